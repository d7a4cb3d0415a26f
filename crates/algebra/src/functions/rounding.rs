//! Rounding to an integer.

use lang::{Op, Rational};
use numeric::{Range, Signs};

use crate::atom::Atom;
use crate::context::Context;
use crate::monomial::Value;
use crate::poly::Poly;

impl Context {
    pub(super) fn rounded(&mut self, op: Op, value: &Value) -> Value {
        match op {
            Op::Ceil => self.floor(&value.negated()).negated(),
            Op::Trunc => self.through_magnitude(value, Self::floor),
            Op::Round => self.through_magnitude(value, |cx, size| {
                let raised = cx.add(size, &Rational::HALF.into());
                cx.floor(&raised)
            }),
            Op::Nearbyint => self.nearest(value),
            _ => self.floor(value),
        }
    }

    /// Splits a sum into a multiple of `step` and the rest.
    fn split_whole(&mut self, sum: &Poly, step: i64) -> (Value, Poly) {
        let step = Rational::from(step);
        let is_whole = |term: &&Value| self.atoms.is_integer(&term.mono.clone().into());
        let whole: Vec<Value> = sum
            .terms()
            .iter()
            .filter(is_whole)
            .map(|term| {
                Value::from(term.mono.clone())
                    .scaled(&((&term.coefficient / &step).floor() * &step))
            })
            .collect();
        let rest = sum.terms().iter().cloned().chain(whole.iter().map(Value::negated)).collect();
        (self.collect(Poly::new(whole)), Poly::new(rest))
    }

    pub fn floor(&mut self, value: &Value) -> Value {
        if let Some(number) = value.number() {
            return number.floor().into();
        }
        let sum = self.argument(value);
        let (whole, rest) = self.split_whole(&sum, 1);
        let fraction = self.collect(rest.clone());
        let range = Range::apply(Op::Floor, &[self.range(&fraction)]);
        let floor = match Rational::from_f64(range.low()).filter(|_| range.low() == range.high()) {
            Some(constant) => constant.into(),
            None if rest.is_empty() => 0.into(),
            None => {
                match rest.leads_negative().then(|| self.floor_by_mirror(&fraction)).flatten() {
                    Some(floor) => floor,
                    None => self
                        .floor_by_neighbour(&rest)
                        .unwrap_or_else(|| self.atom(Op::Floor, vec![rest])),
                }
            }
        };
        let gap = self.sub(&fraction, &floor);
        self.confine(&gap, Range::open(-1.0, 1.0).with_signs(Signs::NONNEGATIVE));
        if let Some(id) = gap.mono.as_atom().filter(|id| !self.gaps.contains(id)) {
            self.gaps.push(id);
            self.gaps.drain(..self.gaps.len().saturating_sub(8));
        }
        self.add(&whole, &floor)
    }

    /// floor(a) is a if a is an integer, and -floor(-a) - 1 if it is not.
    fn floor_by_mirror(&mut self, value: &Value) -> Option<Value> {
        let mirrored = self.nested(20, |cx| cx.floor(&value.negated()))?;
        let gap = self.add(value, &mirrored);
        match self.signs(&gap) {
            Signs::ZERO => Some(mirrored.negated()),
            Signs::NEGATIVE => Some(self.plus(&mirrored.negated(), -1)),
            _ => {
                self.doubt(&gap, false);
                None
            }
        }
    }

    /// The floor of a sum that differs by a constant from the argument of a known floor.
    fn floor_by_neighbour(&mut self, sum: &Poly) -> Option<Value> {
        let varying = |poly: &Poly| poly.filter(|term| !term.mono.is_one());
        let latest = &self.atoms.entries()[self.atoms.entries().len().saturating_sub(256)..];
        let known = latest.iter().find_map(|entry| match &entry.atom {
            Atom::Apply(Op::Floor, args) if varying(&args[0]) == varying(sum) => {
                Some((entry.id, args[0] == *sum))
            }
            _ => None,
        });
        let (id, _) = known.filter(|(_, is_same)| !is_same)?;
        // Both constants are in [0, 1), so the floors differ by at most 1.
        let value = self.collect(sum.clone());
        let above = self.sub(&value, &id.into());
        let beyond = self.plus(&above, -1);
        let step = match (self.signs(&above), self.signs(&beyond)) {
            (Signs::NEGATIVE, _) => -1,
            (_, signs) if signs.within(Signs::NONNEGATIVE) => 1,
            (signs, Signs::NEGATIVE) if signs.within(Signs::NONNEGATIVE) => 0,
            _ => {
                self.doubt(&above, true);
                self.doubt(&beyond, true);
                return None;
            }
        };
        Some(self.plus(&id.into(), step))
    }

    /// Rounding halves to even is odd, and commutes with adding an even integer.
    fn nearest(&mut self, value: &Value) -> Value {
        self.odd(value, |cx, sum| {
            let (whole, rest) = cx.split_whole(&sum, 2);
            let fraction = cx.collect(rest.clone());
            let raised = cx.add(&fraction, &Rational::HALF.into());
            let floor = cx.floor(&raised);
            let gap = cx.sub(&raised, &floor);
            let nearest = match fraction.number() {
                _ if cx.has_signs(&gap, Signs::POSITIVE) => floor,
                Some(tie) if gap.is_zero() => Value::from(if *tie < Rational::ONE { 0 } else { 2 }),
                _ => {
                    cx.doubt(&gap, false);
                    cx.atom(Op::Nearbyint, vec![rest])
                }
            };
            cx.add(&whole, &nearest)
        })
    }
}
