//! Exponentials, logarithms, circular and hyperbolic functions, and their inverses.
//!
//! Each keeps its relative accuracy near its zero at 0 or 1, where it is exact.

use std::cmp::Ordering;

use dashu_base::BitTest;
use dashu_int::IBig;

use super::series::{inverse_tangent, sum};
use super::{Ball, Failure, MAX_BITS, MAX_EXPONENT, Magnitude};

type Outcome = Result<Ball, Failure>;

impl Ball {
    pub(super) fn exp(&self, bits: usize) -> Outcome {
        if self.upper() > Magnitude::power(MAX_EXPONENT.ilog2().into()) {
            return match self.lower() > Magnitude::new(0.7 * MAX_EXPONENT as f64, 0) {
                true if self.is_below_zero() => Ok(Self::negligible()),
                true => Err(Failure::OutOfReach),
                false => Err(Failure::Undecided),
            };
        }
        if self.radius > Magnitude::ONE {
            return Err(Failure::Undecided);
        }
        let k = libm::rint(self.to_f64() / std::f64::consts::LN_2) as i64;
        let whole = Self::ln_2(bits + 64).mul(&k.into(), bits + 64);
        let rest = self.midpoint().sub(&whole, bits + 8);
        let value = rest.small_expm1(bits).add(&Self::ONE, bits).scaled(k);
        // e^r - 1 ≤ 2r up to r = 1.
        let spread = value.upper() * self.radius.scaled(1);
        Ok(value.widened(spread))
    }

    /// For |x| ≤ 1/2 with a tiny radius.
    fn small_expm1(&self, bits: usize) -> Self {
        // Doubling the argument, by u → u·(u + 2), is cheaper than the terms that it saves.
        let halvings = ((bits / 2).isqrt() as i64 - 4 + self.top()).max(0);
        let (x, bits) = (self.clone().scaled(-halvings), bits + 8);
        let start = sum(&x, bits, |k| (1, k + 1)).mul(&x, bits);
        (0..halvings).fold(start, |u, _| u.mul(&u.add(&2.into(), bits), bits))
    }

    pub(super) fn expm1(&self, bits: usize) -> Outcome {
        Ok(match self.upper() < Magnitude::power(-1) {
            true => self.midpoint().small_expm1(bits).widened(self.radius.scaled(1)),
            false => self.exp(bits)?.sub(&Self::ONE, bits),
        })
    }

    pub(super) fn log(&self, bits: usize) -> Outcome {
        if self.sign().ok_or(Failure::Undecided)? != Ordering::Greater {
            return Err(Failure::Undefined);
        }
        let low = self.midpoint().scaled(-self.top()).to_f64() < std::f64::consts::FRAC_1_SQRT_2;
        let k = self.top() - i64::from(low);
        let near_one = self.midpoint().scaled(-k).sub(&Self::ONE, bits + 8).small_log1p(bits);
        let value = Self::ln_2(bits).mul(&k.into(), bits).add(&near_one, bits);
        Ok(value.widened(self.radius / self.lower()))
    }

    /// For |x| ≤ 1/2 with a tiny radius.
    fn small_log1p(&self, bits: usize) -> Self {
        let ratio = self.quotient(&self.add(&2.into(), bits + 16), bits + 16);
        inverse_tangent(&ratio, false, bits).scaled(1)
    }

    pub(super) fn log1p(&self, bits: usize) -> Outcome {
        match self.upper() < Magnitude::power(-2) {
            true => Ok(self.midpoint().small_log1p(bits).widened(self.radius.scaled(1))),
            false => self.add(&Self::ONE, bits).log(bits),
        }
    }

    /// The midpoint as r + k·π/2 with |r| < 1: r, and k.
    fn quadrant(&self, bits: usize) -> Result<(Self, IBig), Failure> {
        let whole_bits = match self.top() {
            ..=0 => return Ok((self.midpoint(), IBig::ZERO)),
            top if top > MAX_BITS as i64 && self.accuracy() > 0 => return Err(Failure::OutOfReach),
            top if top > MAX_BITS as i64 => return Err(Failure::Undecided),
            top => top as usize,
        };
        // The extra bits pay for the cancellation at a double next to a multiple of π/2.
        let working = bits + whole_bits + 64;
        let right_angle = Self::pi(working).scaled(-1);
        let k = self.midpoint().quotient(&right_angle, whole_bits + 16).nearest_integer();
        let whole = right_angle.mul(&Self::dyadic(k.clone(), 0), working);
        Ok((self.midpoint().sub(&whole, bits + 24), k))
    }

    /// sin(x + `quarter_turns`·π/2).
    pub(super) fn sin(&self, quarter_turns: u8, bits: usize) -> Outcome {
        if self.radius >= Magnitude::ONE {
            return Ok(Self::ZERO.widened(Magnitude::ONE));
        }
        let (r, k) = self.quadrant(bits)?;
        let (k, square) = (k + quarter_turns, -r.mul(&r, bits + 24));
        let (value, slope) = if k.bit(0) {
            let versine = sum(&square, bits, |k| (1, (2 * k + 1) * (2 * k + 2))).mul(&square, bits);
            (versine.scaled(-1).add(&Self::ONE, bits), r.upper() + self.radius)
        } else {
            (sum(&square, bits, |k| (1, 2 * k * (2 * k + 1))).mul(&r, bits), Magnitude::ONE)
        };
        Ok(if k.bit(1) { -value } else { value }.widened(slope * self.radius))
    }

    pub(super) fn atan(&self, bits: usize) -> Outcome {
        let (mut x, mut halvings) = (self.midpoint(), 0);
        let working = bits + 16;
        while x.top() > -2 {
            let secant = x.mul(&x, working).add(&Self::ONE, working).sqrt(working)?;
            x = x.div(&secant.add(&Self::ONE, working), working)?;
            halvings += 1;
        }
        let least = if self.lower() > Magnitude::ONE { self.lower() } else { Magnitude::ONE };
        Ok(inverse_tangent(&x, true, bits).scaled(halvings).widened(self.radius / least / least))
    }

    pub(super) fn atan2(&self, x: &Self, bits: usize) -> Outcome {
        use Ordering::{Equal, Greater, Less};
        let steep =
            |quarter: Self| Ok(quarter.scaled(-1).sub(&x.div(self, bits)?.atan(bits)?, bits));
        match (self.sign(), x.sign()) {
            (_, Some(Greater)) => self.div(x, bits)?.atan(bits),
            (Some(Greater), _) => steep(Self::pi(bits)),
            (Some(Less), _) => steep(-Self::pi(bits)),
            (Some(Equal), Some(Less)) => Ok(Self::pi(bits)),
            (Some(Equal), Some(Equal)) => Err(Failure::Undefined),
            _ => Err(Failure::Undecided),
        }
    }

    /// √(1 - x²), without cancellation.
    pub(super) fn cathetus(&self, bits: usize) -> Outcome {
        Self::ONE.sub(self, bits).mul(&Self::ONE.add(self, bits), bits).sqrt(bits)
    }

    /// Extends an odd function from the positive side.
    pub(super) fn odd(&self, f: impl Fn(&Self) -> Outcome) -> Outcome {
        if self.is_below_zero() { Ok(-f(&-self)?) } else { f(self) }
    }

    pub(super) fn sinh(&self, bits: usize) -> Outcome {
        self.odd(|x| {
            let u = x.expm1(bits)?;
            Ok(u.div(&u.add(&Self::ONE, bits), bits)?.add(&u, bits).scaled(-1))
        })
    }

    pub(super) fn cosh(&self, bits: usize) -> Outcome {
        let growth = self.abs().exp(bits)?;
        Ok(Self::ONE.div(&growth, bits)?.add(&growth, bits).scaled(-1))
    }

    pub(super) fn tanh(&self, bits: usize) -> Outcome {
        self.odd(|x| {
            let u = (-x).scaled(1).expm1(bits)?;
            Ok(-u.div(&u.add(&2.into(), bits), bits)?)
        })
    }

    pub(super) fn asinh(&self, bits: usize) -> Outcome {
        self.odd(|x| {
            let square = x.mul(x, bits);
            let root = square.add(&Self::ONE, bits).sqrt(bits)?;
            square.div(&root.add(&Self::ONE, bits), bits)?.add(x, bits).log1p(bits)
        })
    }

    pub(super) fn acosh(&self, bits: usize) -> Outcome {
        let excess = self.sub(&Self::ONE, bits);
        let root = excess.sqrt(bits)?.mul(&self.add(&Self::ONE, bits).sqrt(bits)?, bits);
        excess.add(&root, bits).log1p(bits)
    }

    pub(super) fn atanh(&self, bits: usize) -> Outcome {
        self.odd(|x| Ok(x.div(&Self::ONE.sub(x, bits), bits)?.scaled(1).log1p(bits)?.scaled(-1)))
    }
}
