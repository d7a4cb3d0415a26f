//! Library calls, corrected to first order for the low parts of their arguments.

use std::f64::consts::{FRAC_2_SQRT_PI, LN_2, LOG2_E, LOG10_E};

use codegen::{Builder, Library, Real};
use lang::Op;

use crate::pair::Pair;

pub(super) fn is_smooth(op: Op) -> bool {
    op == Op::Cbrt || (op.is_transcendental() && op != Op::Atan2)
}

/// The error to allow for in a call, in ULPs.
pub(super) fn ulps(op: Op) -> f64 {
    if op == Op::Cbrt { 1.2 } else { Library::of(op).map_or(0.5, Library::ulps) }
}

/// The result for the high parts, and the correction.
pub(super) fn write(op: Op, [a, b, _]: [Pair; 3], code: &mut Builder) -> Pair {
    let call = |op: Op, arg: &Real| Real::call(op, [arg]);
    let (x, low) = (a.high, a.low);
    let value = match op {
        Op::Pow => Real::call(op, [&x, &b.high]),
        Op::Cbrt => cube_root(&x, code),
        _ => call(op, &x),
    };
    if low.is_zero() && b.low.is_zero() {
        return value.into();
    }
    let (value, one) = (code.bind("value", value), Real::from(1.0));
    let complement = || (&one - &x) * (&one + &x);
    let correction = match op {
        Op::Exp => low * &value,
        Op::Exp2 => low * &value * LN_2,
        Op::Expm1 => low * (&value + 1.0),
        Op::Log => low / x,
        Op::Log2 => low / x * LOG2_E,
        Op::Log10 => low / x * LOG10_E,
        Op::Log1p => low / (x + 1.0),
        Op::Sin | Op::Cos => unreachable!("a rounded angle is reduced before the call"),
        Op::Tan => low * (&value * &value + 1.0),
        Op::Asin => low / call(Op::Sqrt, &complement()),
        Op::Acos => -(low / call(Op::Sqrt, &complement())),
        Op::Atan => low / (&x * &x + 1.0),
        Op::Sinh => low * call(Op::Cosh, &x),
        Op::Cosh => low * call(Op::Sinh, &x),
        Op::Tanh => low * (&one - &value * &value),
        Op::Asinh => low / call(Op::Sqrt, &(&x * &x + 1.0)),
        Op::Acosh => low / call(Op::Sqrt, &-complement()),
        Op::Atanh => low / complement(),
        Op::Erf => low * call(Op::Exp, &-(&x * &x)) * FRAC_2_SQRT_PI,
        Op::Cbrt => low / x * &value / 3.0,
        _ => (low / &x * b.high + b.low * call(Op::Log, &x.abs())) * &value,
    };
    Pair { high: value, low: code.bind("correction", correction) }
}

/// A step of Newton's method from `pow`: libraries' own `cbrt` can be 3 ULP off.
fn cube_root(x: &Real, code: &mut Builder) -> Real {
    let x = code.bind("cube", x.clone());
    let size = Real::call(Op::Pow, [&x.abs(), &(1.0 / 3.0).into()]);
    let guess = code.bind("guess", Real::call(Op::Copysign, [&size, &x]));
    &guess - (&guess - x / (&guess * &guess)) / 3.0
}

/// The error of a correction, over the correction: its roundings and the second-order term.
pub(super) fn correction_error(op: Op, x: f64, low: f64, value: f64) -> f64 {
    // The distance over which the slope changes by about itself.
    let reach = match op {
        Op::Log | Op::Log2 | Op::Log10 | Op::Cbrt => x.abs(),
        Op::Pow => x.abs() / 1024.0,
        Op::Log1p => (1.0 + x).abs(),
        Op::Asin | Op::Acos | Op::Acosh | Op::Atanh => (1.0 - x.abs()).abs(),
        Op::Tan => 1.0 / (1.0 + value.abs()),
        Op::Atan | Op::Asinh => 1.0 + x.abs(),
        _ => 1.0 / 64.0,
    };
    let roundings = if op == Op::Log { 0.5 } else { 2.0 };
    roundings * f64::EPSILON + low.abs() / reach
}
