//! Sines and cosines of an angle in two doubles.
//!
//! Next to a zero the low part is as large as the result, so a correction after the call would
//! cancel. The angle is reduced first instead.

use codegen::{Builder, Real};
use lang::Op;
use numeric::Ball;

use crate::pair::Pair;
use crate::reduction::{alternating, nearest_integer};
use crate::span::{BITS, parts};

/// The unit of an angle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Unit {
    Radians,
    /// Multiples of π, which reduce exactly.
    HalfTurns,
}

/// The first two parts of π have 36 bits, so their products with k are exact up to here.
const MOST_RADIANS: f64 = 2e5;

pub(super) fn write(op: Op, angle: &Pair, unit: Unit, code: &mut Builder) -> Real {
    // cos(a) = sin(a + π/2)
    let phase = if op == Op::Cos { 0.5 } else { 0.0 };
    let (k, r) = match unit {
        Unit::Radians => {
            let pi = parts(&Ball::pi(BITS), [Some(-34), Some(-70)]);
            let k =
                code.bind("n", nearest_integer(&angle.high * std::f64::consts::FRAC_1_PI + phase));
            let turns = code.bind("turns", &k - phase);
            let near = Pair::sum(code, "near", &(&angle.high - &turns * pi[0]), &(&turns * -pi[1]));
            let sum = Pair::sum(code, "sum", &near.high, &angle.low);
            (k, sum.high + (sum.low + near.low - turns * pi[2]))
        }
        Unit::HalfTurns => {
            let [high, low, _] = parts(&Ball::pi(BITS), [None; 2]).map(Real::from);
            let y = code.bind("turns", angle.high.clone());
            let y = code.bind(
                "turns",
                y.abs().greater(1e15).select(Real::call(Op::Fmod, [&y, &2.0.into()]), &y),
            );
            let k = code.bind("n", nearest_integer(&y + phase));
            let rest = Pair::sum(code, "part", &(y - (&k - phase)), &angle.low);
            (k, rest.times(&Pair { high, low }, code, "angle").rounded())
        }
    };
    let sign = code.bind("parity", alternating(&k));
    sign * Real::call(Op::Sin, [&code.bind("angle", r)])
}

/// The error that reducing the angle `high + low` leaves in `value`.
pub(super) fn error(high: f64, low: f64, unit: Unit, value: f64) -> f64 {
    let rounding = value.abs() * f64::EPSILON / 2.0;
    match unit {
        Unit::Radians if high.abs() < MOST_RADIANS => {
            rounding + high.abs() * libm::scalbn(1.0, -123)
        }
        Unit::HalfTurns if low.abs() < 0.01 => rounding,
        _ => f64::INFINITY,
    }
}
