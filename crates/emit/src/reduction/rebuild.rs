//! Reconstruction after an identity was applied k times.

use codegen::{Builder, Real};
use numeric::Ball;
use plan::Repeat;

use super::{ROUNDER, alternating, nearest_integer};
use crate::span::{as_double, binary_logarithm, constant, parts};

#[derive(Clone, Debug)]
pub(super) enum Rebuild {
    Same,
    Sign,
    /// fixed + 2^(k·binades)·(y - fixed)
    Power {
        binades: i32,
        fixed: f64,
    },
    /// y + k·offset
    Offset(Ball),
}

/// Two factors of 2^1020 take any ordinary value out of the range of doubles.
pub(super) const MOST_BINADES: f64 = 2040.0;

/// The values that the reconstruction needs, worked out ahead of the polynomial.
pub(super) enum Prepared {
    /// (y·first + offset)·second
    Scaled { first: Real, offset: Real, second: Real },
    /// (y + low) + high
    Shifted { high: Real, low: Real },
}

impl Rebuild {
    pub fn of(repeat: &Repeat) -> Option<Self> {
        let binades =
            |factor| binary_logarithm(as_double(&constant(factor)?)?).filter(|n| n.abs() <= 64);
        Some(match repeat {
            Repeat::Same => Self::Same,
            Repeat::Sign => Self::Sign,
            Repeat::Factor(factor) => Self::Power { binades: binades(factor)?, fixed: 0.0 },
            Repeat::Affine { factor, fixed } => {
                Self::Power { binades: binades(factor)?, fixed: constant(fixed)?.to_f64() }
            }
            Repeat::Offset(offset) => {
                Self::Offset(constant(offset).filter(|c| c.to_f64().is_normal())?)
            }
            _ => return None,
        })
    }

    /// `most` bounds the size of k.
    pub fn prepare(&self, code: &mut Builder, k: &Real, most: f64) -> Prepared {
        let scaled =
            |first: Real| Prepared::Scaled { first, offset: 0.0.into(), second: 1.0.into() };
        match self {
            Self::Same => scaled(1.0.into()),
            Self::Sign => {
                code.comment("(-1)^k, from the last bit of k.");
                scaled(code.bind("flip", alternating(k)))
            }
            Self::Power { binades, fixed } => {
                let power = |n: Real| ((n + (ROUNDER + 1023.0)).bits() << 52).as_bits();
                let (mut n, most) = (k * f64::from(*binades), most * f64::from(binades.abs()));
                if most <= 1000.0 {
                    code.comment("The power of two, made from its exponent.");
                    let first = code.bind("two_k", power(n));
                    let offset = (&first - 1.0) * -fixed;
                    return Prepared::Scaled { first, offset, second: 1.0.into() };
                }
                code.comment(
                    "The power of two in two factors, so that only the result can overflow.",
                );
                if most > MOST_BINADES + 2.0 {
                    n = clamped(code, "n", n, MOST_BINADES);
                }
                let half = code.bind("half", nearest_integer(&n * 0.5));
                let first = code.bind("two_k", power(n - &half));
                let offset = (&first - power(-&half)) * -fixed;
                Prepared::Scaled { first, offset, second: code.bind("two_k", power(half)) }
            }
            Self::Offset(offset) => {
                let unit = libm::ilogb(offset.to_f64()) + libm::ilogb(most) - 51;
                let [high, low, _] = parts(offset, [Some(unit), None]);
                Prepared::Shifted { high: k * high, low: k * low }
            }
        }
    }
}

/// The nearest value no larger than `most` in size.
pub(super) fn clamped(code: &mut Builder, name: &str, value: Real, most: f64) -> Real {
    let value = code.bind(name, value);
    let limit = Real::call(lang::Op::Copysign, [&most.into(), &value]);
    code.bind(name, value.abs().greater(most).select(limit, &value))
}

impl Prepared {
    pub fn apply(&self, code: &mut Builder, y: Real) -> Real {
        match self {
            Self::Scaled { first, offset, second } => (y * first + offset) * second,
            Self::Shifted { high, low } => {
                let y = code.bind("y", y);
                code.comment("Add the k offsets, the exact leading part last.");
                (y + low) + high
            }
        }
    }
}
