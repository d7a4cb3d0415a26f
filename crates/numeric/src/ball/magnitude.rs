//! Rough sizes with a wide exponent, for radii. Every operation says which way it rounds.

use std::ops::{Add, Div, Mul};

use dashu_base::BitTest;
use dashu_int::IBig;

/// `fraction`·2^`exponent`, with the fraction in [1, 2) or zero. The operators round up.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(super) struct Magnitude {
    exponent: i64,
    fraction: f64,
}

/// These outweigh the rounding of one operation on fractions.
const UP: f64 = 1.0 + 4.0 * f64::EPSILON;
const DOWN: f64 = 1.0 - 4.0 * f64::EPSILON;

impl Magnitude {
    pub const ZERO: Self = Self { exponent: i64::MIN / 4, fraction: 0.0 };
    pub const ONE: Self = Self::power(0);

    pub const fn power(exponent: i64) -> Self {
        Self { exponent, fraction: 1.0 }
    }

    /// `value`·2^`exponent`, for a normal positive value or zero.
    pub fn new(value: f64, exponent: i64) -> Self {
        if value == 0.0 {
            return Self::ZERO;
        }
        let bits = value.to_bits();
        let fraction = f64::from_bits(bits & ((1 << 52) - 1) | 1f64.to_bits());
        Self { exponent: exponent + (bits >> 52) as i64 - 1023, fraction }
    }

    /// Lower and upper bounds on |`whole`·2^`exponent`|.
    pub fn around(whole: &IBig, exponent: i64) -> [Self; 2] {
        let (top, shift) = leading(whole);
        [top, top + u64::from(shift > 0)].map(|top| Self::new(top as f64, exponent + shift))
    }

    pub fn is_zero(self) -> bool {
        self.fraction == 0.0
    }

    /// The least e with self < 2^e.
    pub fn bits(self) -> i64 {
        self.exponent + 1
    }

    pub fn scaled(self, by: i64) -> Self {
        Self::new(self.fraction, self.exponent + by)
    }

    /// The value as an integer and an exponent.
    pub fn parts(self) -> (i64, i64) {
        ((self.fraction * (1u64 << 52) as f64) as i64, self.exponent - 52)
    }

    pub fn to_f64(self) -> f64 {
        libm::scalbn(self.fraction, self.exponent.clamp(-2000, 2000) as i32)
    }

    /// A lower bound on self - other, or zero.
    pub fn less(self, other: Self) -> Self {
        if self <= other {
            return Self::ZERO;
        }
        Self::new((self.fraction - other.fraction_at(self.exponent)) * DOWN, self.exponent)
    }

    /// At least the value over 2^`exponent`, which must not be below the value's own.
    fn fraction_at(self, exponent: i64) -> f64 {
        let gap = (exponent - self.exponent).min(100);
        self.fraction * f64::from_bits(((1023 - gap) as u64) << 52)
    }
}

/// The number of bits in |`whole`|.
pub(super) fn length(whole: &IBig) -> i64 {
    let words = whole.as_sign_words().1;
    let full = |last: &dashu_int::Word| (words.len() - 1) * size_of_val(last) * 8 + last.bit_len();
    words.last().map_or(0, full) as i64
}

/// The top 52 bits of |`whole`|, and how many bits are below them.
fn leading(whole: &IBig) -> (u64, i64) {
    const WIDTH: usize = dashu_int::Word::BITS as usize;
    let words = whole.as_sign_words().1;
    let skipped = words.len().saturating_sub(128 / WIDTH);
    let top = words[skipped..].iter().rev().fold(0, |top, word| top << WIDTH | u128::from(*word));
    let shift = top.bit_len().saturating_sub(52);
    ((top >> shift) as u64, (shift + skipped * WIDTH) as i64)
}

impl Add for Magnitude {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        let (large, small) = if self < other { (other, self) } else { (self, other) };
        if small.is_zero() {
            return large;
        }
        Self::new((large.fraction + small.fraction_at(large.exponent)) * UP, large.exponent)
    }
}

impl Mul for Magnitude {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        Self::new(self.fraction * other.fraction * UP, self.exponent + other.exponent)
    }
}

impl Div for Magnitude {
    type Output = Self;
    /// The divisor must not be zero.
    fn div(self, other: Self) -> Self {
        Self::new(self.fraction / other.fraction * UP, self.exponent - other.exponent)
    }
}
