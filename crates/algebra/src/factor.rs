//! Exact division, and as much factoring as comes cheap.

use lang::Rational;

use crate::atom::{AtomId, Class};
use crate::context::Context;
use crate::dense::Dense;
use crate::monomial::{Monomial, Value};
use crate::poly::{Poly, push_in_basis};

/// How many of the latest divisors a new factor is tried against.
const RECENT: usize = 24;
const MAX_SPLIT_DEGREE: usize = 12;

/// Whether an atom is an indeterminate for division. Signs and roots of unity are coefficients.
fn is_free(id: AtomId) -> bool {
    id.class >= Class::Root
}

impl Context {
    /// A polynomial q with `dividend = q · divisor`, if one is found.
    pub fn divide(&mut self, dividend: &Poly, divisor: &Poly) -> Option<Poly> {
        let [lead, second, ..] = divisor.terms() else { return None };
        // With a unit for its leading coefficient, the divisor is no zero divisor.
        if lead.mono.filter(is_free) == second.mono.filter(is_free) {
            return None;
        }
        let floor = dividend.lowest().over(&divisor.lowest()).filter(is_free);
        let ceiling = dividend.highest().over(&divisor.highest()).filter(is_free);
        let at_most =
            |a: &Monomial, b: &Monomial| b.over(a).powers().iter().all(|p| p.1.is_positive());
        let is_whole =
            |(id, exponent): &(AtomId, Rational)| id.class >= Class::Exp || exponent.is_positive();
        if !self.spend(dividend.len())
            || !at_most(&floor, &ceiling)
            || !floor.powers().iter().all(is_whole)
        {
            return None;
        }
        let mut rest = dividend.clone();
        let mut quotient = Vec::new();
        for _ in 0..4 * dividend.len() + 24 {
            let Some(top) = rest.terms().first() else { return Some(Poly::new(quotient)) };
            let mono = top.mono.over(&lead.mono);
            let free = mono.filter(is_free);
            if !at_most(&floor, &free) || !at_most(&free, &ceiling) || !self.spend(rest.len()) {
                return None;
            }
            let term = self.product(&top.coefficient / &lead.coefficient, mono);
            let mut terms = rest.into_terms();
            terms.extend(self.multiply(&term.negated().into(), divisor).into_terms());
            rest = Poly::new(terms);
            push_in_basis(term, &mut quotient);
        }
        None
    }

    /// The same sum with the whole part taken out of each fraction: x/(x - 1) is 1 + 1/(x - 1).
    pub fn proper_fractions(&mut self, mut sum: Poly) -> Poly {
        for _ in 0..16 {
            let improper = sum.terms().iter().find_map(|term| {
                let (id, _) = term
                    .mono
                    .powers()
                    .iter()
                    .find(|p| p.0.class == Class::Factor && p.1.is_negative())?;
                let divisor =
                    self.atoms.factor(*id).filter(|divisor| (2..=8).contains(&divisor.len()))?;
                let lead = &divisor.terms()[0];
                let is_plain = divisor
                    .atoms()
                    .iter()
                    .all(|atom| matches!(atom.class, Class::Plain | Class::Exp));
                let divides = lead
                    .mono
                    .powers()
                    .iter()
                    .all(|(atom, power)| term.mono.exponent(*atom) >= *power);
                let multiple = Value {
                    coefficient: &term.coefficient / &lead.coefficient,
                    mono: term.mono.over(&lead.mono),
                };
                (is_plain && divides).then_some((*id, divisor, multiple))
            });
            let Some((id, divisor, multiple)) = improper else { break };
            // The factor less its own terms is zero, and that multiple of it cancels the term.
            let zero = Poly::new([&[Value::from(id)], divisor.negated().terms()].concat());
            let change = self.multiply(&multiple.into(), &zero);
            sum = Poly::new([sum.terms(), change.terms()].concat());
        }
        sum
    }

    /// The same value with its factors split further, so that common ones show.
    pub fn refine(&mut self, value: &Value) -> Value {
        let mut refined = value.clone();
        // Denominators go first, so that numerators are tried against them.
        for negative in [true, false] {
            for (id, exponent) in value.mono.powers().iter().take(RECENT / 2).rev() {
                if id.class != Class::Factor || exponent.is_negative() != negative {
                    continue;
                }
                let parts = self.nested(40, |cx| cx.split(*id)).flatten();
                if let Some(parts) = parts {
                    let change = Value {
                        coefficient: parts.coefficient,
                        mono: parts.mono.over(&Value::from(*id).mono),
                    };
                    let change = self.power(&change, exponent);
                    refined = self.mul(&refined, &change);
                } else if !self.divisors.iter().rev().take(RECENT).any(|known| known == id) {
                    self.divisors.push(*id);
                }
            }
        }
        refined
    }

    /// A factor as a product of smaller ones.
    fn split(&mut self, id: AtomId) -> Option<Value> {
        let poly = self.atoms.factor(id).filter(|poly| (2..=200).contains(&poly.len()))?;
        let atoms = poly.atoms();
        let recent: Vec<AtomId> = self.divisors.iter().rev().take(RECENT).copied().collect();
        for other in recent.into_iter().filter(|other| *other != id) {
            let divisor = self.atoms.factor(other)?;
            let fits =
                divisor.terms()[0].mono.atoms().all(|atom| !is_free(atom) || atoms.contains(&atom));
            if fits && let Some(quotient) = self.divide(&poly, &divisor) {
                // A constant quotient would let two factors stand for each other without end.
                if quotient.atoms().into_iter().any(is_free) {
                    let rest = self.collect(quotient);
                    let rest = self.refine(&rest);
                    return Some(self.mul(&rest, &other.into()));
                }
            }
        }
        self.split_univariate(&poly).or_else(|| self.split_content(&poly, &atoms))
    }

    /// Repeated factors and rational roots of a polynomial in one monomial.
    fn split_univariate(&mut self, poly: &Poly) -> Option<Value> {
        let direction = poly.terms()[0].mono.clone();
        if !direction.atoms().all(AtomId::is_real) {
            return None;
        }
        let multiples = poly.terms().iter().map(|term| multiple_of(&term.mono, &direction));
        let multiples: Vec<Rational> = multiples.collect::<Option<_>>()?;
        let mut step = multiples.iter().fold(Rational::ZERO, |gcd, multiple| multiple.gcd(&gcd));
        if let [(id, exponent)] = direction.powers()
            && id.class == Class::Plain
        {
            step = Rational::ONE / exponent;
        }
        let powers = multiples
            .iter()
            .zip(poly.terms())
            .map(|(m, term)| (m / &step, term.coefficient.clone()));
        let dense = Dense::from_powers(powers, MAX_SPLIT_DEGREE).filter(|_| poly.bits() < 256)?;
        self.spend(dense.degree().pow(2));
        let (first, second) = dense.split()?;
        let generator = direction.raised(&step);
        let [first, second] = [first, second].map(|part| {
            let terms = part.coefficients().iter().zip(0..).map(|(coefficient, power)| Value {
                coefficient: coefficient.clone(),
                mono: generator.raised(&Rational::from(power)),
            });
            let value = self.collect(Poly::new(terms.collect()));
            self.refine(&value)
        });
        Some(self.mul(&first, &second))
    }

    /// A factor that is free of some atom divides the coefficient of each of its powers.
    fn split_content(&mut self, poly: &Poly, atoms: &[AtomId]) -> Option<Value> {
        if poly.len() < 4 || poly.len() > 24 {
            return None;
        }
        for id in atoms.iter().filter(|id| id.is_real()).take(6) {
            let shortest =
                poly.by_powers_of(*id).into_iter().map(|part| part.1).min_by_key(Poly::len)?;
            let lowest = shortest.lowest().filter(AtomId::is_real);
            let divisor = shortest.over(&lowest);
            if let Some(quotient) = self.divide(poly, &divisor) {
                let [first, second] = [divisor, quotient].map(|part| self.collect(part));
                let product = self.mul(&first, &second);
                return Some(self.refine(&product));
            }
        }
        None
    }
}

/// The rational k with `mono = direction^k`.
pub(crate) fn multiple_of(mono: &Monomial, direction: &Monomial) -> Option<Rational> {
    let (id, exponent) = direction.powers().first()?;
    let multiple = mono.exponent(*id) / exponent;
    (direction.raised(&multiple) == *mono).then_some(multiple)
}
