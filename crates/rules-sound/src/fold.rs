//! Exact values of operations on rationals.

use lang::{Op, Rational};

/// Longer numbers are left as formulas, so that `9^9^9` costs nothing.
const MAX_BITS: usize = 2048;

/// The value of `op`, if it is defined, plainly rational and not too long.
pub(crate) fn fold(op: Op, args: &[&Rational]) -> Option<Rational> {
    let quotient = |a: &Rational, b: &Rational| (!b.is_zero()).then(|| a / b);
    let value = match (op, args) {
        (Op::Add, &[a, b]) => a + b,
        (Op::Sub, &[a, b]) => a - b,
        (Op::Neg, &[a]) => -a,
        (Op::Mul, &[a, b]) => a * b,
        (Op::Div, &[a, b]) => quotient(a, b)?,
        (Op::Fma, &[a, b, c]) => a * b + c,
        (Op::Pow, &[a, b]) if b.is_integer() => a.checked_pow(b, MAX_BITS)?,
        (Op::Pow, &[a, b]) if a.is_positive() => {
            let degree = usize::try_from(b.denominator().to_i64()?).ok()?;
            a.exact_root(degree)?.checked_pow(&b.numerator(), MAX_BITS)?
        }
        (Op::Exp2, &[a]) => Rational::from(2).checked_pow(a, MAX_BITS)?,
        (Op::Sqrt, &[a]) => a.exact_root(2)?,
        (Op::Cbrt, &[a]) => a.exact_root(3)?,
        (Op::Hypot, &[a, b]) => (a * a + b * b).exact_root(2)?,
        (Op::Fabs, &[a]) => a.abs(),
        (Op::Fmin, &[a, b]) => a.min(b).clone(),
        (Op::Fmax, &[a, b]) => a.max(b).clone(),
        (Op::Fdim, &[a, b]) => (a - b).max(Rational::ZERO),
        (Op::Copysign, &[a, b]) => with_sign(a.abs(), b),
        (Op::Floor, &[a]) => a.floor(),
        (Op::Ceil, &[a]) => -(-a).floor(),
        (Op::Trunc, &[a]) => with_sign(a.abs().floor(), a),
        (Op::Round, &[a]) => with_sign((a.abs() + Rational::HALF).floor(), a),
        (Op::Nearbyint, &[a]) => {
            let shifted = a + Rational::HALF;
            let odd_tie = shifted.is_integer() && !shifted.is_even();
            shifted.floor() - Rational::from(i64::from(odd_tie))
        }
        (Op::Fmod, &[a, b]) => a - b * fold(Op::Trunc, &[&quotient(a, b)?])?,
        (Op::Remainder, &[a, b]) => a - b * fold(Op::Nearbyint, &[&quotient(a, b)?])?,
        _ => return None,
    };
    (value.bits() <= MAX_BITS).then_some(value)
}

fn with_sign(magnitude: Rational, of: &Rational) -> Rational {
    if of.is_negative() { -magnitude } else { magnitude }
}
