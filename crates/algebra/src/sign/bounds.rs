//! Interval arithmetic on normal forms.

use lang::{Op, Rational};
use numeric::Range;

use super::raised;
use crate::atom::{Atom, AtomId, Class};
use crate::context::Context;
use crate::monomial::{Monomial, Value, is_odd};
use crate::poly::Poly;

impl Context {
    /// Holds the value, or its real part if it has roots of unity or waves.
    pub fn range(&self, value: &Value) -> Range {
        let range = self.monomial_range(&value.mono);
        if value.coefficient.is_one() { range } else { Range::of(&value.coefficient) * range }
    }

    pub fn monomial_range(&self, mono: &Monomial) -> Range {
        let mut product: Option<Range> = None;
        let mut angle: Option<Range> = None;
        for (id, exponent) in mono.powers() {
            let base = self.atoms[*id].range;
            if !id.is_real() {
                let part = base * Range::of(exponent);
                angle = Some(angle.map_or(part, |sum| sum + part));
                continue;
            }
            // An atom times its own sign is its magnitude.
            let signed =
                |sign: AtomId| matches!(self.atoms[sign].atom, Atom::Sign(of) if of == *id);
            let power = match self.atoms[*id].atom {
                Atom::Sign(of) if is_odd(&mono.exponent(of)) => continue,
                _ if is_odd(exponent)
                    && mono.atoms().any(|a| a.class == Class::Sign && signed(a)) =>
                {
                    power_range(base.abs(), exponent)
                }
                _ => power_range(base, exponent),
            };
            product = Some(product.map_or(power, |product| product * power));
        }
        let product = product.unwrap_or(Range::point(1.0));
        match (angle, mono.powers().len() > 1) {
            (Some(angle), _) => product * Range::apply(Op::Cos, &[angle]),
            (None, true) => self.products.get(mono).map_or(product, |known| product.meet(*known)),
            (None, false) => product,
        }
    }

    pub fn poly_range(&self, poly: &Poly) -> Range {
        poly.terms()
            .iter()
            .map(|term| self.range(term))
            .reduce(|a, b| a + b)
            .unwrap_or(Range::point(0.0))
    }

    /// Notes that `value` lies in `range`.
    pub fn confine(&mut self, value: &Value, range: Range) {
        if value.mono.is_one() {
            return;
        }
        let range = range * Range::of(&(Rational::ONE / &value.coefficient));
        if let Some(id) = value.mono.as_atom() {
            self.atoms.narrow(id, range);
        } else if value.mono.powers().len() > 1 {
            let known = self.monomial_range(&value.mono);
            if known.meet(range) != known {
                self.products.insert(value.mono.clone(), known.meet(range));
            }
        }
    }
}

pub(super) fn power_range(base: Range, exponent: &Rational) -> Range {
    match exponent.to_i64() {
        Some(whole) => base.powi(whole),
        None if exponent.is_integer() => Range::ALL.with_signs(raised(base.signs(), exponent)),
        None if *exponent == Rational::HALF => Range::apply(Op::Sqrt, &[base]),
        None => Range::apply(Op::Pow, &[base, Range::of(exponent)]),
    }
}
