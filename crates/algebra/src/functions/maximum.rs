//! The greatest of several values, in a form that does not depend on their order or nesting.

use lang::{Op, Rational};
use numeric::{Range, Signs};

use crate::atom::Atom;
use crate::context::Context;
use crate::monomial::Value;
use crate::poly::Poly;

/// Longer lists are not searched for members that can be dropped, nor flattened further.
const MAX_COMPARED: usize = 6;
const MAX_MEMBERS: usize = 256;

impl Context {
    pub(super) fn max(&mut self, a: &Value, b: &Value) -> Value {
        let mut members = self.members(a);
        for member in self.members(b) {
            let mut is_needed = !members.contains(&member);
            if members.len() < MAX_COMPARED {
                members.retain(|other| {
                    let excess =
                        self.collect(Poly::new([member.terms(), other.negated().terms()].concat()));
                    let signs = self.signs(&excess);
                    if Signs::NONZERO.within(signs) {
                        self.doubt(&excess, true);
                    }
                    // Only a member that stays may push out another.
                    is_needed &= !signs.within(Signs::NONPOSITIVE);
                    !is_needed || !signs.within(Signs::NONNEGATIVE)
                });
            }
            members.extend(is_needed.then_some(member));
        }
        self.greatest(members)
    }

    /// The sums of which `value` is the greatest: several, if it is a positive multiple of a
    /// maximum plus a number.
    fn members(&mut self, value: &Value) -> Vec<Poly> {
        let sum = self.argument(value);
        let (varying, number) =
            (sum.filter(|term| !term.mono.is_one()), sum.filter(|term| term.mono.is_one()));
        if let [only] = varying.terms()
            && let Some(Atom::Apply(Op::Fmax, members)) =
                only.mono.as_atom().map(|id| &self.atoms[id].atom)
            && only.coefficient.is_positive()
            && members.len() < MAX_MEMBERS
        {
            let restored = |member: &Poly| {
                Poly::new([member.scaled(&only.coefficient).terms(), number.terms()].concat())
            };
            return members.iter().map(restored).collect();
        }
        vec![sum]
    }

    /// A common offset and a common positive factor move outside.
    fn greatest(&mut self, mut members: Vec<Poly>) -> Value {
        if members.len() == 1 {
            return self.collect(members.remove(0));
        }
        self.spend(members.len());
        let number = |poly: &Poly| {
            poly.terms().iter().find_map(Value::number).cloned().unwrap_or(Rational::ZERO)
        };
        let offset = Value::from(members.iter().map(number).min().unwrap_or(Rational::ZERO));
        members
            .iter_mut()
            .for_each(|member| *member = Poly::new([member.terms(), &[offset.negated()]].concat()));
        let scale = members.iter().fold(Rational::ZERO, |gcd, member| member.content().gcd(&gcd));
        if scale.is_zero() {
            return offset;
        }
        members.iter_mut().for_each(|member| *member = member.scaled(&(Rational::ONE / &scale)));
        members.sort();
        let ranges = members.iter().map(|member| self.poly_range(member));
        let range = ranges.reduce(|a, b| Range::apply(Op::Fmax, &[a, b])).unwrap_or(Range::ALL);
        let atom = Value::from(self.atoms.intern(Atom::Apply(Op::Fmax, members), range));
        self.add(&atom.scaled(&scale), &offset)
    }
}
