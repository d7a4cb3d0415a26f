//! Ranges of doubles, and doubles as exact numbers.

use lang::{Op, Term};
use numeric::{Ball, Program};

/// The working precision of centres, periods and other constants.
pub(crate) const BITS: usize = 320;

/// The doubles from `lo` to `hi`, both included and finite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Span {
    pub lo: f64,
    pub hi: f64,
}

impl Span {
    pub fn new(lo: f64, hi: f64) -> Option<Self> {
        (lo <= hi).then_some(Self { lo: lo + 0.0, hi: hi + 0.0 })
    }

    /// The doubles that an interval contains.
    pub fn within(interval: &plan::Interval) -> Option<Self> {
        let (lo, hi) = interval.bounds();
        let inward = |end: &Term, sign: f64| match constant(end) {
            Some(end) => sign * at_least(&if sign < 0.0 { -end } else { end }),
            None => -sign * f64::MAX,
        };
        let lo = if lo.is_finite() { inward(interval.lo(), 1.0) } else { lo.max(f64::MIN) };
        let hi = if hi.is_finite() { inward(interval.hi(), -1.0) } else { hi.min(f64::MAX) };
        Self::new(lo, hi)
    }

    pub fn contains(self, x: f64) -> bool {
        self.lo <= x && x <= self.hi
    }

    pub fn meet(self, lo: f64, hi: f64) -> Option<Self> {
        Self::new(self.lo.max(lo), self.hi.min(hi))
    }

    /// The point at this fraction of the way.
    pub fn at(self, fraction: f64) -> f64 {
        (self.lo * (1.0 - fraction) + self.hi * fraction).clamp(self.lo, self.hi)
    }

    /// Infinite if it overflows.
    pub fn width(self) -> f64 {
        self.hi - self.lo
    }

    /// The least and the greatest size of a point.
    pub fn sizes(self) -> Self {
        let (a, b) = (self.lo.abs(), self.hi.abs());
        Self { lo: if self.contains(0.0) { 0.0 } else { a.min(b) }, hi: a.max(b) }
    }

    /// The double with the fewest bits.
    pub fn simplest(self) -> f64 {
        let Self { lo, hi } = self.sizes();
        let differing =
            (lo.to_bits().saturating_sub(1) ^ hi.to_bits()).checked_ilog2().unwrap_or(0);
        let size = f64::from_bits(hi.to_bits() >> differing.min(52) << differing.min(52));
        if lo == 0.0 { 0.0 } else { size.max(lo).copysign(self.lo) }
    }

    /// A short double near the middle.
    pub fn middle(self) -> f64 {
        Self::new(self.at(0.45), self.at(0.55)).map_or(self.lo, Self::simplest)
    }
}

/// Panics unless `x` is finite.
pub(crate) fn ball(x: f64) -> Ball {
    Ball::from_f64(x).expect("a finite double")
}

/// The value of a constant term.
pub(crate) fn constant(term: &Term) -> Option<Ball> {
    Program::new(term).eval_at(&[], BITS - 64).ok()
}

/// The double that a number is, as far as 140 bits can tell.
pub(crate) fn as_double(number: &Ball) -> Option<f64> {
    let near = number.to_f64();
    let gap = number.midpoint().sub(&Ball::from_f64(near)?, 64);
    (gap.is_zero() || gap.log2_bound() < number.log2_bound() - 140).then_some(near)
}

/// The least double that is not below the number.
pub(crate) fn at_least(number: &Ball) -> f64 {
    let near = number.to_f64().clamp(f64::MIN, f64::MAX);
    let short = || number.midpoint().compare(&ball(near)).is_some_and(|order| order.is_gt());
    if as_double(number).is_none() && short() { near.next_up() } else { near }
}

/// A number as a sum of three doubles. Where `units` gives one, a part is a multiple of it.
pub(crate) fn parts(number: &Ball, units: [Option<i32>; 2]) -> [f64; 3] {
    let mut rest = number.midpoint();
    [units[0], units[1], None].map(|unit| {
        let part = match unit {
            Some(unit) => libm::scalbn(nearest_whole(&rest.clone().scaled((-unit).into())), unit),
            None => rest.to_f64(),
        };
        rest = Ball::from_f64(part).map_or(Ball::ZERO, |part| rest.sub(&part, BITS));
        part + 0.0
    })
}

pub(crate) fn nearest_whole(number: &Ball) -> f64 {
    Ball::apply(Op::Nearbyint, &[&number.midpoint()], 64).map_or(f64::NAN, |whole| whole.to_f64())
}

/// j, if `x` is 2^j.
pub(crate) fn binary_logarithm(x: f64) -> Option<i32> {
    (x.is_normal() && x == libm::scalbn(1.0, libm::ilogb(x))).then(|| libm::ilogb(x))
}

/// A double as a person would write it.
pub(crate) fn show(x: f64) -> String {
    match x.abs() {
        f64::MAX.. => if x < 0.0 { "-inf" } else { "inf" }.to_owned(),
        0.0 | 1e-5..1e16 => format!("{}", x + 0.0),
        _ => format!("{x:e}"),
    }
}
