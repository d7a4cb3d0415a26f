//! The field operations, roots and whole powers. A result that fits in the bits is exact.

use std::cmp::Ordering;

use dashu_base::{DivRem, SquareRootRem, UnsignedAbs};

use super::{Ball, Failure, Magnitude, length};

impl Ball {
    pub fn add(&self, other: &Self, bits: usize) -> Self {
        let (large, small) = if self.top() < other.top() { (other, self) } else { (self, other) };
        let radius = self.radius + other.radius;
        // Aligning with a number far below the last bit would take unbounded room.
        if small.top() < large.exponent.min(large.top() - bits as i64 - 2) {
            return Self { radius: radius + small.size(), ..large.clone() }.rounded(bits);
        }
        let (high, low) =
            if self.exponent < other.exponent { (other, self) } else { (self, other) };
        let mantissa = high.fixed(-low.exponent) + &low.mantissa;
        Self { mantissa, exponent: low.exponent, radius }.rounded(bits)
    }

    pub fn sub(&self, other: &Self, bits: usize) -> Self {
        self.add(&-other, bits)
    }

    pub fn mul(&self, other: &Self, bits: usize) -> Self {
        let radius = match self.is_exact() && other.is_exact() {
            true => Magnitude::ZERO,
            false => self.upper() * other.radius + other.size() * self.radius,
        };
        let mantissa = &self.mantissa * &other.mantissa;
        Self { mantissa, exponent: self.exponent + other.exponent, radius }.rounded(bits)
    }

    pub fn div(&self, other: &Self, bits: usize) -> Result<Self, Failure> {
        match other.sign() {
            None => Err(Failure::Undecided),
            Some(Ordering::Equal) => Err(Failure::Undefined),
            Some(_) => Ok(self.quotient(other, bits)),
        }
    }

    /// Division by a ball that does not contain zero.
    pub(super) fn quotient(&self, other: &Self, bits: usize) -> Self {
        let shift = (bits as i64 + 1 + length(&other.mantissa) - length(&self.mantissa)).max(0);
        let (whole, rest) = (&self.mantissa << shift as usize).div_rem(&other.mantissa);
        let mut result = Self::dyadic(whole, self.exponent - shift - other.exponent);
        if !rest.is_zero() {
            result.radius = Magnitude::power(result.exponent);
        }
        let spread = (self.radius + result.upper() * other.radius) / other.lower();
        result.widened(spread).rounded(bits)
    }

    pub(super) fn sqrt(&self, bits: usize) -> Result<Self, Failure> {
        match self.sign().ok_or(Failure::Undecided)? {
            Ordering::Less => return Err(Failure::Undefined),
            Ordering::Equal => return Ok(Self::ZERO),
            Ordering::Greater => {}
        }
        let exponent = self.root_exponent(2, bits);
        let (root, rest) = self.fixed(-2 * exponent).unsigned_abs().sqrt_rem();
        Ok(self.root_from(Self::dyadic(root.into(), exponent), rest.is_zero(), bits))
    }

    pub(super) fn cbrt(&self, bits: usize) -> Self {
        if self.is_zero() {
            return Self::ZERO;
        } else if self.sign().is_none() {
            return Self::ZERO.widened(Magnitude::power(self.log2_bound().div_euclid(3) + 1));
        }
        let exponent = self.root_exponent(3, bits);
        let cube = self.fixed(-3 * exponent).unsigned_abs();
        let root = cube.nth_root(3);
        let exact = root.pow(3) == cube;
        let root = self.root_from(Self::dyadic(root.into(), exponent), exact, bits);
        if self.is_below_zero() { -root } else { root }
    }

    /// An exponent that leaves the `n`-th root enough bits and the radicand whole.
    fn root_exponent(&self, n: i64, bits: usize) -> i64 {
        (self.top().div_euclid(n) - bits as i64 - 1).min(self.exponent.div_euclid(n))
    }

    /// A root of the ball from the truncated root of its midpoint. Taking a root never raises the
    /// relative error.
    fn root_from(&self, mut root: Self, exact: bool, bits: usize) -> Self {
        if !exact {
            root.radius = Magnitude::power(root.exponent);
        }
        let spread = root.upper() * self.radius / self.midpoint().lower();
        root.widened(spread).rounded(bits)
    }

    /// The caller keeps the result's exponent within range.
    pub(super) fn power(&self, n: u64, bits: usize) -> Self {
        let steps = u64::BITS - n.leading_zeros();
        let working = bits + steps as usize + 2;
        let raise = |power: Self, i: u32| {
            let square = power.mul(&power, working);
            if n >> i & 1 == 1 { square.mul(self, working) } else { square }
        };
        (0..steps).rev().fold(Self::ONE, raise).rounded(bits)
    }
}
