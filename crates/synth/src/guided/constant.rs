//! Exact constants beside their doubles, and guessing the first from the second.

use std::f64::consts::{E, LN_2, PI, SQRT_2};

use lang::{Op, Rational, Term};
use numeric::Program;

/// A term without variables, and its value.
#[derive(Clone, Debug)]
pub(super) struct Constant {
    pub term: Term,
    pub value: f64,
}

impl Constant {
    /// `None` if the term varies, is undefined or is out of the range of doubles.
    pub fn new(term: Term) -> Option<Self> {
        let value = if term.has_var() { f64::NAN } else { Program::new(&term).eval(&[]) };
        value.is_finite().then_some(Self { term, value })
    }

    pub fn integer(value: i32) -> Self {
        Self { term: i64::from(value).into(), value: value.into() }
    }

    pub fn times(&self, factor: &Rational) -> Self {
        if factor.is_one() {
            return self.clone();
        }
        Self { term: Term::from(factor.clone()) * &self.term, value: factor.to_f64() * self.value }
    }

    pub fn over(&self, divisor: i64) -> Self {
        self.times(&Rational::new(1, divisor))
    }

    pub fn plus(&self, other: &Self) -> Self {
        Self { term: &self.term + &other.term, value: self.value + other.value }
    }

    pub fn abs(&self) -> Self {
        self.times(&Rational::from(if self.value < 0.0 { -1 } else { 1 }))
    }

    pub fn is_near(&self, other: &Self) -> bool {
        (self.value - other.value).abs() <= 1e-12 * (self.value.abs() + other.value.abs()) + 1e-15
    }
}

/// Keeps the first of each value.
pub(super) fn distinct(
    constants: impl IntoIterator<Item = Constant>,
    most: usize,
) -> Vec<Constant> {
    let mut kept: Vec<Constant> = Vec::new();
    for constant in constants {
        if kept.len() == most {
            break;
        }
        if !kept.iter().any(|other| other.is_near(&constant)) {
            kept.push(constant);
        }
    }
    kept
}

pub(super) fn ln2() -> Term {
    Op::Log.of([2.into()])
}

/// The first convergent of `value` within the relative `tolerance`, if it is short enough that
/// chance would rarely give it.
pub(super) fn fraction(value: f64, tolerance: f64) -> Option<Rational> {
    let (mut earlier, mut last) = ([0.0, 1.0], [1.0, 0.0]);
    let mut rest = value;
    loop {
        let whole = rest.round();
        (earlier, last) = (last, [whole * last[0] + earlier[0], whole * last[1] + earlier[1]]);
        let [numerator, denominator] = last;
        if !whole.is_finite() || numerator.abs().max(1.0) * denominator.abs() * tolerance > 1e-3 {
            return None;
        }
        if (numerator / denominator - value).abs() <= tolerance * value.abs() {
            return Some(Rational::new(numerator as i64, denominator as i64));
        }
        rest = 1.0 / (rest - whole);
    }
}

/// A guess at a fitted coefficient: a short fraction, perhaps times a well-known constant.
pub(super) fn recognise(value: f64) -> Option<Term> {
    const TOLERANCE: f64 = 1e-9;
    let units: [(f64, fn() -> Term); 6] = [
        (PI, || Op::Pi.of([])),
        (LN_2, ln2),
        (PI * PI, || Op::Pow.of([Op::Pi.of([]), 2.into()])),
        (SQRT_2, || Op::Sqrt.of([2.into()])),
        (1.0 / PI, || Term::from(1) / Op::Pi.of([])),
        (E, || Op::E.of([])),
    ];
    let multiple = |(size, unit): (f64, fn() -> Term)| {
        Some(Term::from(fraction(value / size, TOLERANCE).filter(|q| q.bits() <= 9)?) * unit())
    };
    fraction(value, TOLERANCE).map(Term::from).or_else(|| units.into_iter().find_map(multiple))
}
