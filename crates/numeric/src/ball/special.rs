//! The error functions and the gamma functions.

use std::cmp::Ordering;
use std::sync::OnceLock;

use dashu_int::IBig;

use super::series::sum;
use super::{Ball, Failure, Magnitude};

type Outcome = Result<Ball, Failure>;

/// The cost of Stirling's coefficients is cubic in the precision.
const MAX_GAMMA_BITS: usize = 4400;

impl Ball {
    pub(super) fn erf(&self, bits: usize) -> Outcome {
        self.odd(|x| {
            let middle = x.midpoint();
            // Only as many bits of erfc matter as are not below the last bit of 1.
            let hidden = (1.44 * middle.to_f64() * middle.to_f64()) as usize;
            let shown = bits.saturating_sub(hidden).max(32);
            let value = match middle.is_in_tail(shown) {
                true => Self::ONE.sub(&middle.erfc_tail(shown)?, bits),
                false => middle.erf_series(bits)?,
            };
            Ok(value.widened(x.erf_spread()?))
        })
    }

    pub(super) fn erfc(&self, bits: usize) -> Outcome {
        let x = self.midpoint();
        let value = if x.is_below_zero() {
            Self::ONE.sub(&x.erf(bits)?, bits)
        } else if x.is_in_tail(bits) {
            x.erfc_tail(bits)?
        } else {
            let cancelled = (1.5 * x.to_f64() * x.to_f64()) as usize + 8;
            Self::ONE.sub(&x.erf_series(bits + cancelled)?, bits)
        };
        Ok(value.widened(self.erf_spread()?))
    }

    /// The radius times a bound on the slope, 2·exp(-x²).
    fn erf_spread(&self) -> Result<Magnitude, Failure> {
        if self.is_exact() {
            return Ok(Magnitude::ZERO);
        }
        let least = Self::from(self.lower());
        Ok((-least.mul(&least, 128)).exp(32)?.upper() * self.radius.scaled(1))
    }

    /// Whether the least term of the asymptotic series, about exp(-x²), is below the last bit.
    fn is_in_tail(&self, bits: usize) -> bool {
        self.to_f64() > (0.7 * (bits + 16) as f64).sqrt()
    }

    /// exp(-x²)/√π
    fn bell(&self, bits: usize) -> Outcome {
        (-self.mul(self, bits + 48)).exp(bits)?.div(&Self::pi(bits).sqrt(bits)?, bits)
    }

    /// 2x·exp(-x²)/√π · Σ (2x²)ᵏ/(2k + 1)!!, whose terms are all positive.
    fn erf_series(&self, bits: usize) -> Outcome {
        let series = sum(&self.mul(self, bits + 48).scaled(1), bits + 8, |k| (1, 2 * k + 1));
        Ok(series.mul(self, bits).mul(&self.bell(bits)?, bits).scaled(1))
    }

    /// exp(-x²)/(x√π) · Σ (2k - 1)!!/(-2x²)ᵏ, which errs by less than the first term left out.
    fn erfc_tail(&self, bits: usize) -> Outcome {
        let step = -self.mul(self, bits).scaled(1);
        let (mut term, mut total, mut odd) = (Self::ONE, Self::ZERO, 1);
        while term.top() > -(bits as i64) {
            total = total.add(&term, bits);
            term = term.mul(&odd.into(), bits).div(&step, bits)?;
            odd += 2;
        }
        total.widened(term.upper()).mul(&self.bell(bits)?, bits).div(self, bits)
    }

    pub(super) fn gamma(&self, bits: usize) -> Outcome {
        if let Some(factorial) = self.factorial() {
            return Ok(factorial);
        }
        let (logarithm, factor) = self.gamma_parts(bits + 12 + self.top().clamp(0, 40) as usize)?;
        Ok(logarithm.exp(bits)?.mul(&factor, bits))
    }

    pub(super) fn log_gamma(&self, bits: usize) -> Outcome {
        if let Some(factorial) = self.factorial() {
            return factorial.log(bits);
        }
        let (logarithm, factor) = self.gamma_parts(bits + 16)?;
        Ok(logarithm.add(&factor.abs().log(bits + 16)?, bits))
    }

    /// Γ at a small positive integer, exactly.
    fn factorial(&self) -> Option<Self> {
        let n = self.small_integer().filter(|n| (1..=256).contains(n))?;
        Some(Self::dyadic((1..n).map(IBig::from).product(), 0))
    }

    /// l and c with Γ(x) = c·exp(l).
    fn gamma_parts(&self, bits: usize) -> Result<(Self, Self), Failure> {
        if bits > MAX_GAMMA_BITS {
            return Err(Failure::OutOfReach);
        }
        if self.sign() == Some(Ordering::Less) {
            // Γ(x)·Γ(1 - x) = π/sin(πx). Taking out the nearest integer keeps a pole exact.
            let whole = self.midpoint().round_to_even()?;
            let sine = self.sub(&whole, bits).mul(&Self::pi(bits), bits).sin(0, bits)?;
            let factor = Self::pi(bits).div(&sine, bits)?;
            let (logarithm, mirrored) = Self::ONE.sub(self, bits).gamma_parts(bits)?;
            let factor = factor.div(&mirrored, bits)?;
            return Ok((-logarithm, if whole.is_multiple(1) { factor } else { -factor }));
        }
        if self.sign().is_none() {
            return Err(Failure::Undecided);
        }
        let (mut z, mut rising) = (self.clone(), Self::ONE);
        for _ in 0..((bits / 3 + 8) as f64 - self.to_f64()) as usize {
            rising = rising.mul(&z, bits);
            z = z.add(&Self::ONE, bits);
        }
        let factor = Self::pi(bits).scaled(1).sqrt(bits)?.div(&rising, bits)?;
        Ok((z.stirling(bits)?, factor))
    }

    /// log(Γ(z)/√(2π)). For z > 0 the series errs by less than the first term left out.
    fn stirling(&self, bits: usize) -> Outcome {
        let lead = self.sub(&Self::ONE.scaled(-1), bits).mul(&self.log(bits)?, bits);
        let mut power = Self::ONE.div(self, bits)?;
        let (step, mut total) = (power.mul(&power, bits), lead.sub(self, bits));
        for coefficient in stirling_coefficients(bits) {
            let term = coefficient.mul(&power, bits);
            if term.log2_bound() < -(bits as i64) {
                return Ok(total.widened(term.upper()));
            }
            total = total.add(&term, bits);
            power = power.mul(&step, bits);
        }
        Err(Failure::Undecided)
    }
}

/// B₂ₖ/(2k·(2k - 1)) for k = 1, 2, …: enough of them for z ≥ bits/3.
fn stirling_coefficients(bits: usize) -> &'static [Ball] {
    const STEP: usize = 256;
    static TABLES: [OnceLock<Vec<Ball>>; MAX_GAMMA_BITS / STEP + 1] =
        [const { OnceLock::new() }; _];
    TABLES[bits / STEP].get_or_init(|| {
        let bits = (bits / STEP + 1) * STEP;
        let count = bits / 7 + 4;
        // The tangent numbers Tₖ, by a triangle of integer sums; B₂ₖ = ±2k·Tₖ/(4ᵏ·(4ᵏ - 1)).
        let mut tangent = vec![IBig::ONE; count];
        for k in 1..count {
            tangent[k] = &tangent[k - 1] * k;
        }
        for k in 1..count {
            for j in k..count {
                tangent[j] = &tangent[j - 1] * (j - k) + &tangent[j] * (j - k + 2);
            }
        }
        let coefficient = |(number, k): (IBig, usize)| {
            let divisor = ((IBig::ONE << (2 * k)) - 1u8) * (2 * k - 1);
            let size = Ball::dyadic(number, 0).quotient(&Ball::dyadic(divisor, 2 * k as i64), bits);
            if k % 2 == 1 { size } else { -size }
        };
        tangent.into_iter().zip(1..).map(coefficient).collect()
    })
}
