//! The gamma function, by its recurrence and its reflection.

use lang::{Op, Rational};
use numeric::Signs;

use crate::atom::{Atom, AtomId};
use crate::context::Context;
use crate::monomial::Value;

const MAX_SHIFT: i64 = 32;

/// How an argument relates to the argument `a` of a gamma atom.
enum Kinship {
    /// It is a + n.
    Shifted(i64),
    /// It is 1 - a + n.
    Reflected(i64),
}

impl Context {
    fn gamma_kin(&mut self, value: &Value) -> Option<(AtomId, Value, Kinship)> {
        let latest = self.atoms.entries().iter().rev().take(4096);
        let gammas = latest.filter_map(|entry| match &entry.atom {
            Atom::Apply(Op::Tgamma, args) => Some((entry.id, args[0].clone())),
            _ => None,
        });
        let small = |value: Value| value.number()?.to_i64().filter(|n| n.abs() <= MAX_SHIFT);
        let mut reflected = None;
        for (id, arg) in gammas.take(16).collect::<Vec<_>>() {
            let a = self.collect(arg);
            if let Some(n) = small(self.sub(value, &a)) {
                return Some((id, a, Kinship::Shifted(n)));
            }
            if let Some(n) = small(self.add(value, &a)) {
                reflected = Some((id, a, Kinship::Reflected(n - 1)));
            }
        }
        reflected
    }

    /// The values that must not be zero for Γ(value) to be defined.
    pub fn gamma_guards(&mut self, value: &Value) -> Vec<Value> {
        if self.has_signs(value, Signs::POSITIVE) {
            return Vec::new();
        }
        match self.gamma_kin(value) {
            Some((_, a, Kinship::Shifted(n))) => (n..0).map(|k| self.plus(&a, k)).collect(),
            _ => {
                self.doubt(value, false);
                vec![self.sin_pi(value)]
            }
        }
    }

    fn sin_pi(&mut self, value: &Value) -> Value {
        let angle = self.mul(value, &AtomId::PI.into());
        self.cis(&angle).im
    }

    pub(super) fn gamma(&mut self, value: &Value) -> Value {
        if let Some(doubled) =
            value.number().and_then(|number| (number * Rational::from(2)).to_i64())
            && doubled.abs() <= 4 * MAX_SHIFT
        {
            // From Γ(1) = 1 or Γ(1/2) = √π.
            let (start, at_start) =
                if doubled % 2 == 0 { (2, 1.into()) } else { (1, self.sqrt(&AtomId::PI.into())) };
            return self.shift_gamma(
                &at_start,
                &Rational::new(start, 2).into(),
                (doubled - start) / 2,
            );
        }
        match self.gamma_kin(value) {
            Some((id, a, Kinship::Shifted(n))) => return self.shift_gamma(&id.into(), &a, n),
            Some((id, a, Kinship::Reflected(n))) => {
                // For n ≤ 0, an integer a would make a or the value a pole.
                let sine = self.sin_pi(&a);
                if n <= 0 || self.has_signs(&sine, Signs::NONZERO) {
                    self.assume_signs(&sine, Signs::NONZERO);
                    let (divisor, start) =
                        (self.mul(&sine, &id.into()), self.plus(&a.negated(), 1));
                    let at_start = self.div(&AtomId::PI.into(), &divisor);
                    return self.shift_gamma(&at_start, &start, n);
                }
            }
            None => {}
        }
        self.uninterpreted(Op::Tgamma, std::slice::from_ref(value))
    }

    /// Γ(a + n) from Γ(a), both being defined.
    fn shift_gamma(&mut self, at_a: &Value, a: &Value, n: i64) -> Value {
        let mut gamma = at_a.clone();
        for k in n.min(0)..n.max(0) {
            let factor = self.plus(a, k);
            self.assume_signs(&factor, Signs::NONZERO);
            gamma = if n > 0 { self.mul(&gamma, &factor) } else { self.div(&gamma, &factor) };
        }
        gamma
    }
}
