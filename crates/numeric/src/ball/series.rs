//! Power series summed in fixed point, and the constants that come from them.

use std::sync::OnceLock;

use dashu_int::IBig;

use super::{Ball, Magnitude, length};

/// Σ tₖ, where t₀ = 1, tₖ = tₖ₋₁·z·p/q and (p, q) = `ratio(k)`, to about `bits` places.
///
/// It needs p ≤ q, and either |z| ≤ 1/2, or a ratio that falls with k and has brought |z|·p/q to
/// 1/2 by the time that the terms are below 1. The radius of z must be tiny: callers pass a
/// function of a midpoint and bound the rest by a derivative.
pub(super) fn sum(z: &Ball, bits: usize, ratio: impl Fn(u64) -> (u64, u64)) -> Ball {
    let places = bits + 24;
    // Leaving a short z short makes each product cheap.
    let shift = (-z.exponent).clamp(0, places as i64);
    let factor = z.fixed(shift);
    let mut term = IBig::ONE << places;
    let (mut total, mut longest, mut count) = (term.clone(), length(&term), 0);
    while !term.is_zero() {
        count += 1;
        let (p, q) = ratio(count);
        term *= &factor;
        term >>= shift as usize;
        if p != 1 {
            term *= p;
        }
        term /= q;
        longest = longest.max(length(&term));
        total += &term;
    }
    // A step errs by 2 units and by the error in z. That grows by at most the largest term on its
    // way to each later term, and the tail is no larger than the error in the last.
    let step = Magnitude::power(2 - places as i64) + z.radius;
    let growth = Magnitude::new(((count + 2) * (count + 2)) as f64, longest - places as i64);
    Ball::dyadic(total, -(places as i64)).widened(step * growth)
}

/// atanh x, or atan x if `circular`, for |x| ≤ 1/2 with a tiny radius.
pub(super) fn inverse_tangent(x: &Ball, circular: bool, bits: usize) -> Ball {
    let square = x.mul(x, bits + 24);
    let z = if circular { -square } else { square };
    sum(&z, bits, |k| (2 * k - 1, 2 * k + 1)).mul(x, bits)
}

/// A constant at each power of two of precision. A request always reads the same entry, so its
/// answer does not depend on what was asked before.
struct Cache([OnceLock<Ball>; usize::BITS as usize]);

impl Cache {
    const fn new() -> Self {
        Self([const { OnceLock::new() }; usize::BITS as usize])
    }

    fn get(&self, bits: usize, compute: fn(usize) -> Ball) -> Ball {
        let size = bits.max(256).next_power_of_two();
        self.0[size.ilog2() as usize].get_or_init(|| compute(size + 32)).clone().rounded(bits)
    }
}

/// atanh(1/n), or atan(1/n) if `circular`.
fn of_reciprocal(n: u64, circular: bool, bits: usize) -> Ball {
    // With the powers of n moved into the ratio, no step needs a long product.
    let z = Ball::from(if circular { -1 } else { 1 }).scaled(-1);
    let series = sum(&z, bits, |k| (2 * (2 * k - 1), (2 * k + 1) * n * n));
    series.quotient(&Ball::from(n as i64), bits)
}

impl Ball {
    pub fn pi(bits: usize) -> Self {
        static PI: Cache = Cache::new();
        PI.get(bits, |bits| {
            let arctangent = |n| of_reciprocal(n, true, bits);
            arctangent(5).scaled(4).sub(&arctangent(239).scaled(2), bits)
        })
    }

    pub(super) fn ln_2(bits: usize) -> Self {
        static LN_2: Cache = Cache::new();
        LN_2.get(bits, |bits| of_reciprocal(3, false, bits).scaled(1))
    }
}
