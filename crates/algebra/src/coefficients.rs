//! Reading exact coefficients off normal forms, for those who propose identities.

use lang::{Rational, Term};
use numeric::Signs;

use crate::atom::{Atom, AtomId, variable_bit};
use crate::context::Context;
use crate::hypotheses::Hypotheses;
use crate::monomial::{Monomial, Value};
use crate::poly::{Poly, push_in_basis};

const MAX_DEGREE: i64 = 64;

/// A quotient of polynomials in one variable. Coefficients run from the constant up.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Quotient {
    pub numerator: Vec<Term>,
    pub denominator: Vec<Term>,
}

impl Hypotheses {
    /// `term` as a rational function of one variable, with coefficients that are free of it.
    pub fn quotient(&self, term: &Term, variable: usize) -> Option<Quotient> {
        let (mut cx, values) = self.read(std::slice::from_ref(term))?;
        let value = cx.refine(&values[0]);
        let varies = |id: AtomId| cx.atoms[id].variables & variable_bit(variable) != 0;
        let below: Monomial = value
            .mono
            .powers()
            .iter()
            .filter(|p| varies(p.0) && p.1.is_negative())
            .cloned()
            .collect();
        let above = Value { mono: value.mono.over(&below), ..value };
        Some(Quotient {
            numerator: cx.coefficients(&above, variable)?,
            denominator: cx.coefficients(&below.raised(&(-1).into()).into(), variable)?,
        })
    }

    /// Constants c with `target = Σ c·column` term by term of the normal form, if they are unique.
    /// They are a proposal: only a proof shows that the equation holds.
    pub fn combination(&self, target: &Term, columns: &[Term]) -> Option<Vec<Term>> {
        let (mut cx, values) = self.read(&[columns, std::slice::from_ref(target)].concat())?;
        let mut rows = cx.linear_system(&values);
        for column in 0..columns.len() {
            let is_pivot = |row: &usize| !cx.range(&rows[*row][column]).signs().meets(Signs::ZERO);
            let pivot = (column..rows.len()).find(is_pivot)?;
            rows.swap(column, pivot);
            let lead = rows[column][column].clone();
            let unit: Vec<Value> = rows[column].iter().map(|entry| cx.div(entry, &lead)).collect();
            for row in &mut rows {
                let multiple = row[column].clone();
                for (entry, part) in row.iter_mut().zip(&unit) {
                    let product = cx.mul(&multiple, part);
                    *entry = cx.sub(entry, &product);
                }
            }
            rows[column] = unit;
            cx.spend(0).then_some(())?;
        }
        let (solved, rest) = rows.split_at(columns.len());
        let is_consistent = rest.iter().all(|row| cx.vanishes(&row[columns.len()]).is_some());
        is_consistent.then(|| solved.iter().map(|row| cx.render(&row[columns.len()])).collect())
    }
}

impl Context {
    fn coefficients(&mut self, value: &Value, variable: usize) -> Option<Vec<Term>> {
        let sum = self.argument(value);
        let unknown = self.atoms.intern(Atom::Var(variable), numeric::Range::ALL);
        let others = sum.atoms().into_iter().filter(|id| *id != unknown);
        if self.atoms.variables(others) & variable_bit(variable) != 0 {
            return None;
        }
        let mut coefficients = Vec::new();
        for (power, part) in sum.by_powers_of(unknown) {
            let power = power.to_i64().filter(|power| (0..=MAX_DEGREE).contains(power))? as usize;
            coefficients.resize(coefficients.len().max(power + 1), 0.into());
            let part = self.collect(part);
            coefficients[power] = self.render(&part);
        }
        Some(coefficients)
    }

    /// Over a common denominator, the constant that each value has at each varying monomial.
    fn linear_system(&mut self, values: &[Value]) -> Vec<Vec<Value>> {
        let lowest = values
            .iter()
            .map(|value| value.mono.clone())
            .reduce(|a, b| a.merge(&b, |p, q| p.min(q).clone()));
        let lowest = lowest.unwrap_or_default();
        let mut groups: Vec<(Monomial, Vec<Vec<Value>>)> = Vec::new();
        for (column, value) in values.iter().enumerate() {
            let cleared =
                Value { coefficient: value.coefficient.clone(), mono: value.mono.over(&lowest) };
            for term in self.argument(&cleared).into_terms() {
                let varying = term.mono.filter(|id| self.atoms[id].variables != 0);
                let constant = Value { mono: term.mono.over(&varying), ..term };
                let at = groups.iter().position(|group| group.0 == varying).unwrap_or_else(|| {
                    groups.push((varying, vec![Vec::new(); values.len()]));
                    groups.len() - 1
                });
                groups[at].1[column].push(constant);
            }
        }
        let parts = groups
            .iter()
            .take(64)
            .flat_map(|group| [(&group.1, Rational::ZERO), (&group.1, Rational::new(1, 4))]);
        let rows = parts.map(|(row, turn)| {
            row.iter().map(|terms| self.real_part(terms, &turn)).collect::<Vec<_>>()
        });
        rows.filter(|row| !row.iter().all(Value::is_zero)).collect()
    }

    /// Twice the real part of e^(2πi·turn) times a sum.
    fn real_part(&mut self, terms: &[Value], turn: &Rational) -> Value {
        let mut sum = Vec::new();
        for term in terms {
            let mono = term.mono.times(&Monomial::power(AtomId::TURN, turn.clone()));
            let conjugate = mono.filter(AtomId::is_real).over(&mono.filter(|id| !id.is_real()));
            for mono in [mono, conjugate] {
                push_in_basis(Value { coefficient: term.coefficient.clone(), mono }, &mut sum);
            }
        }
        self.collect(Poly::new(sum))
    }
}
