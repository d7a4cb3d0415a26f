//! The true values of a formula, and errors measured against them.

use std::cell::{Cell, RefCell};

use lang::{Op, Rational, Term};
use numeric::{Ball, Failure, Program};
use rustc_hash::FxHashMap;

use crate::span::ball;

/// What is left to spend, in about the cost of one product at 128 bits.
#[derive(Debug)]
pub(crate) struct Work(Cell<u64>);

impl Work {
    pub fn new(amount: u64) -> Self {
        Self(Cell::new(amount))
    }

    pub fn spend(&self, amount: u64) {
        self.0.set(self.0.get().saturating_sub(amount));
    }

    pub fn is_spent(&self) -> bool {
        self.0.get() == 0
    }
}

/// The value of f at a double.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Truth {
    /// NaN where f is undefined, and infinite where it overflows.
    pub nearest: f64,
    /// How far above `nearest` the value is, in ULPs.
    excess: f64,
}

/// The distance from a double to the next larger one in size.
pub(crate) fn ulp(x: f64) -> f64 {
    libm::scalbn(1.0, libm::ilogb(x.abs().clamp(f64::MIN_POSITIVE, f64::MAX)) - 52)
}

impl Truth {
    const UNDEFINED: Self = Self { nearest: f64::NAN, excess: 0.0 };

    fn of(value: &Ball) -> Self {
        let nearest = value.to_f64();
        let in_ulps = |nearest: Ball, unit: i32| value.sub(&nearest, 64).scaled((-unit).into());
        let excess = Ball::from_f64(nearest).map(|near| in_ulps(near, libm::ilogb(ulp(nearest))));
        Self { nearest, excess: excess.map_or(0.0, |excess| excess.to_f64()) }
    }

    /// The error of `y` in ULPs. A NaN or an infinity must be matched.
    pub fn error(self, y: f64) -> f64 {
        if y.is_finite() && self.nearest.is_finite() {
            ((y - self.nearest) / ulp(self.nearest) - self.excess).abs()
        } else if y == self.nearest || (y.is_nan() && self.nearest.is_nan()) {
            0.0
        } else {
            f64::INFINITY
        }
    }
}

/// A formula, evaluated as precisely as each point takes.
pub(crate) struct Reference<'a> {
    pub program: Program,
    pub work: &'a Work,
    cost: u64,
    /// The bits that cancelled last time. The next point is often a neighbour.
    lost: Cell<usize>,
    known: RefCell<FxHashMap<u64, Option<Truth>>>,
}

/// Enough for a fifth-order zero to be seen at the least double.
const MOST_BITS: usize = 6000;

/// Values below 2^this are zero for every purpose here.
const NEGLIGIBLE: i64 = -1200;

impl<'a> Reference<'a> {
    pub fn new(term: &Term, work: &'a Work) -> Self {
        let cost = |term: &&Term| match term.op() {
            Some(Op::Tgamma | Op::Lgamma) => 300,
            Some(Op::Erf | Op::Erfc) => 100,
            Some(op) if op.is_transcendental() => 40,
            _ => 2,
        };
        let cost = term.postorder().iter().map(cost).sum();
        Self {
            program: Program::new(term),
            work,
            cost,
            lost: Cell::new(0),
            known: RefCell::default(),
        }
    }

    /// Pays for this many evaluations in doubles.
    pub fn spend_on_doubles(&self, count: usize) {
        self.work.spend(self.cost * count as u64 / 64);
    }

    /// One evaluation, at a fixed precision.
    pub fn at_precision(&self, x: &Ball, bits: usize) -> Result<Ball, Failure> {
        if self.work.is_spent() {
            return Err(Failure::OutOfReach);
        }
        self.work.spend(self.cost * (bits as u64 / 128 + (bits as u64 / 256).pow(2)).max(1));
        self.program.eval_ball(std::slice::from_ref(x), bits)
    }

    /// The value to `accuracy` bits, unless it is negligible.
    pub fn value(&self, x: &Ball, accuracy: usize) -> Result<Ball, Failure> {
        self.value_between(x, accuracy, accuracy + 32 + self.lost.get(), MOST_BITS)
    }

    pub fn value_between(
        &self,
        x: &Ball,
        accuracy: usize,
        mut bits: usize,
        most: usize,
    ) -> Result<Ball, Failure> {
        while bits <= most {
            let right = match self.at_precision(x, bits) {
                Ok(value) if is_settled(&value, accuracy) => {
                    let lost = bits as i64 - 16 - value.accuracy().clamp(0, bits as i64);
                    self.lost.set(lost.clamp(0, 1300) as usize);
                    return Ok(value);
                }
                Ok(value) => value.accuracy(),
                Err(Failure::Undecided) => 0,
                Err(failure) => return Err(failure),
            };
            let missing = if right > 2 { accuracy - right as usize + 24 } else { 3 * bits / 2 };
            bits = if bits < most { (bits + missing).min(most) } else { usize::MAX };
        }
        Err(Failure::Undecided)
    }

    /// `None` where the formula cannot be evaluated, as when a part of it is beyond 2^(2^40).
    pub fn truth(&self, x: f64) -> Option<Truth> {
        const ACCURACY: usize = 62;
        if let Some(known) = self.known.borrow().get(&x.to_bits()) {
            return *known;
        }
        // Cancellation at a tiny x costs a multiple of its exponent.
        let (point, smallness) = (ball(x), -libm::ilogb(x.abs().clamp(1e-323, 1.0)) as usize);
        let start = 96 + self.lost.get();
        let mut outcome = self.value_between(&point, ACCURACY, start, start.max(400));
        if outcome == Err(Failure::Undecided)
            && (x == 0.0 || (smallness < 30 && x.to_bits().trailing_zeros() > 16))
        {
            // No precision settles sin(πx) at an integer, but exact arithmetic does.
            self.work.spend(8 * self.cost);
            let exact = [Term::from(Rational::from_f64(x)?)];
            let settled = |value: Ball| Some(value).filter(|value| is_settled(value, ACCURACY));
            let value = self.program.eval_at(&exact, ACCURACY);
            outcome = value.and_then(|value| settled(value).ok_or(Failure::Undecided));
        }
        if outcome == Err(Failure::Undecided) && x != 0.0 {
            outcome = self.value_between(&point, ACCURACY, 2 * smallness.max(250) + 100, MOST_BITS);
        }
        let truth = match outcome {
            Ok(value) => Some(Truth::of(&value)),
            Err(failure) => (failure == Failure::Undefined).then_some(Truth::UNDEFINED),
        };
        self.known.borrow_mut().insert(x.to_bits(), truth);
        truth
    }
}

fn is_settled(value: &Ball, accuracy: usize) -> bool {
    value.accuracy() >= accuracy as i64 || value.log2_bound() < NEGLIGIBLE
}
