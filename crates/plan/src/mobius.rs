//! Maps `v ↦ (a·v + b)/(c·v + d)`, as matrices of exact terms.
//!
//! Every t that a plan uses is one, with constant entries. So is every s that it inverts or
//! repeats, with entries that may depend on x.

use algebra::simplify;
use lang::{Op, Term};
use numeric::Program;

use crate::Interval;
use crate::constant::{Constant, is_zero, sign};
use crate::fraction::{Fraction, coefficient};
use crate::solve::polynomial_roots;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Mobius(pub [Term; 4]);

impl Mobius {
    pub fn affine(slope: Term, offset: Term) -> Self {
        Self([slope, offset, 0.into(), 1.into()])
    }

    pub fn identity() -> Self {
        Self::affine(1.into(), 0.into())
    }

    /// Reads a term as an invertible map of one variable.
    pub fn of(term: &Term, variable: &Term) -> Option<Self> {
        let linear = |term: &Term| Fraction::of(term, variable).filter(|f| f.degree() == 1);
        let Fraction { numerator, denominator } =
            linear(term).or_else(|| linear(&simplify(term)))?;
        let entries = [(&numerator, 1), (&numerator, 0), (&denominator, 1), (&denominator, 0)];
        let map = Self(entries.map(|(polynomial, power)| coefficient(polynomial, power)));
        (!is_zero(&map.determinant())).then_some(map)
    }

    /// The same map with c = 1, or with c = 0 and d = 1.
    pub fn normalised(&self) -> Self {
        let [_, _, c, d] = &self.0;
        let scale = if is_zero(c) { d } else { c };
        self.map(|entry| simplify(&(entry / scale)))
    }

    pub fn map(&self, change: impl FnMut(&Term) -> Term) -> Self {
        Self(self.0.each_ref().map(change))
    }

    pub fn determinant(&self) -> Term {
        let [a, b, c, d] = &self.0;
        simplify(&(a * d - b * c))
    }

    pub fn is_affine(&self) -> bool {
        is_zero(&self.0[2])
    }

    pub fn inverse(&self) -> Self {
        let [a, b, c, d] = &self.0;
        Self([d.clone(), -b, -c, a.clone()])
    }

    /// `self ∘ first`
    pub fn after(&self, first: &Self) -> Self {
        let ([a, b, c, d], [e, f, g, h]) = (&self.0, &first.0);
        Self([a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h]).map(simplify)
    }

    pub fn at(&self, value: &Term) -> Term {
        let [a, b, c, d] = &self.0;
        simplify(&((a * value + b) / (c * value + d)))
    }
}

/// `a·p + b·q` for constants a and b, with no factor 1, no term 0 and no needless minus.
pub(crate) fn combination([(a, p), (b, q)]: [(&Term, &Term); 2]) -> Term {
    let one = Term::from(1);
    let part = |factor: &Term, value: &Term| {
        let negative = sign(factor).filter(|sign| sign.is_ne())?.is_lt();
        let size = if negative { simplify(&-factor) } else { factor.clone() };
        let leads = size.number().is_some() || size.op() == Some(Op::Mul);
        Some((
            negative,
            match () {
                _ if size == one => value.clone(),
                _ if *value == one => size,
                _ if leads => size * value,
                _ => value * size,
            },
        ))
    };
    match (part(a, p), part(b, q)) {
        (None, None) => 0.into(),
        (Some((negative, only)), None) | (None, Some((negative, only))) => {
            if negative {
                -only
            } else {
                only
            }
        }
        (Some((true, p)), Some((false, q))) => q - p,
        (Some((first, p)), Some((second, q))) => {
            let p = if first { -p } else { p };
            if second { p - q } else { p + q }
        }
    }
}

/// For maps with constant entries.
impl Mobius {
    /// The numerator and denominator at `top/bottom`, with the fewer minus signs.
    pub fn parts(&self, top: &Term, bottom: &Term) -> [Term; 2] {
        let balance: i8 =
            self.0.iter().chain([&self.0[3]]).filter_map(sign).map(|sign| sign as i8).sum();
        let Self([a, b, c, d]) =
            if balance < 0 { self.map(|entry| simplify(&-entry)) } else { self.map(simplify) };
        [combination([(&a, top), (&b, bottom)]), combination([(&c, top), (&d, bottom)])]
    }

    /// The map at `top/bottom`, as a person would write it.
    pub fn formula(&self, top: &Term, bottom: &Term) -> Term {
        let one = Term::from(1);
        if self.is_affine() {
            let Self([slope, offset, ..]) = self.normalised();
            let value = if *bottom == one { top.clone() } else { top / bottom };
            return combination([(&slope, &value), (&offset, &one)]);
        }
        let [numerator, denominator] = self.parts(top, bottom);
        numerator / denominator
    }

    pub fn sketch(&self) -> Sketch {
        Sketch::new(self.0.each_ref().map(|entry| Program::new(entry).eval(&[])))
    }

    pub fn is_increasing(&self) -> bool {
        sign(&self.determinant()).is_some_and(|sign| sign.is_gt())
    }

    pub fn pole(&self) -> Option<Constant> {
        (!self.is_affine()).then(|| Constant::new(&(-&self.0[3] / &self.0[2]))).flatten()
    }

    /// The finite fixed points, ascending.
    pub fn fixed_points(&self) -> Vec<Constant> {
        let [a, b, c, d] = &self.0;
        let mut points = polynomial_roots(&[-b, d - a, c.clone()]).unwrap_or_default();
        points.sort();
        points.dedup();
        points
    }

    /// The image of an interval that has no pole inside.
    pub fn image(&self, interval: &Interval) -> Option<Interval> {
        let (pole, increasing) = (self.pole(), self.is_increasing());
        if pole.as_ref().is_some_and(|pole| interval.surrounds(pole)) {
            return None;
        }
        let limit = |end: &Constant, upper: bool| match &pole {
            Some(pole) if pole == end => Some(Constant::infinity(upper == increasing)),
            _ if end.is_finite() => Constant::new(&self.at(&end.term)),
            Some(_) => Constant::new(&(&self.0[0] / &self.0[2])),
            None => Some(Constant::infinity(upper == increasing)),
        };
        Some(Interval::between(limit(&interval.lo, false)?, limit(&interval.hi, true)?))
    }
}

/// A map in doubles, with determinant ±1: enough to tell maps apart and to classify them.
/// It only steers the search; what a step claims is worked out exactly.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sketch([f64; 4]);

/// How a map moves points.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Motion {
    /// Decreasing, and its own inverse.
    Mirror,
    /// A shift by this much, in some coordinate.
    Shift(f64),
    /// A scaling by e to this power, in some coordinate.
    Scaling(f64),
    Other,
}

const CLOSE: f64 = 1e-10;

impl Sketch {
    fn new(entries: [f64; 4]) -> Self {
        let [a, b, c, d] = entries;
        let scale = (a * d - b * c).abs().sqrt();
        Self(entries.map(|entry| entry / scale))
    }

    pub fn after(self, first: Self) -> Self {
        let ([a, b, c, d], [e, f, g, h]) = (self.0, first.0);
        let add = |p: f64, q: f64| if (p + q).abs() <= CLOSE * p.abs() { 0.0 } else { p + q };
        Self::new([add(a * e, b * g), add(a * f, b * h), add(c * e, d * g), add(c * f, d * h)])
    }

    pub fn matches(self, other: Self) -> bool {
        let alike = |sign: f64| {
            self.0.iter().zip(other.0).all(|(p, q)| (p - sign * q).abs() <= CLOSE * p.abs())
        };
        alike(1.0) || alike(-1.0)
    }

    pub fn is_identity(self) -> bool {
        self.matches(Self([1.0, 0.0, 0.0, 1.0]))
    }

    pub fn motion(self) -> Motion {
        let [a, b, c, d] = self.0;
        let (trace, increasing) = ((a + d).abs(), a * d > b * c);
        match increasing {
            false if trace <= CLOSE * a.abs() => Motion::Mirror,
            true if (trace - 2.0).abs() <= CLOSE => {
                Motion::Shift(if c == 0.0 { b } else { c }.abs())
            }
            true if trace > 2.0 => Motion::Scaling(2.0 * libm::acosh(trace / 2.0)),
            _ => Motion::Other,
        }
    }
}
