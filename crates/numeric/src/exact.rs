//! Numbers a + b·π with rational a and b: where most zeros, poles and jumps are. A ball can only
//! come close to them.

use std::cmp::Ordering;

use lang::{Op, Rational};

use crate::{Ball, Failure};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Exact {
    plain: Rational,
    pi: Rational,
}

/// Longer numbers are left to the balls.
const MAX_LENGTH: usize = 4096;

impl Exact {
    pub fn new(plain: Rational) -> Self {
        Self { plain, pi: Rational::ZERO }
    }

    fn times_pi(pi: Rational) -> Self {
        Self { plain: Rational::ZERO, pi }
    }

    fn rational(&self) -> Option<&Rational> {
        self.pi.is_zero().then_some(&self.plain)
    }

    pub fn ball(&self, bits: usize) -> Ball {
        let plain = Ball::from_rational(&self.plain, bits);
        match self.rational() {
            Some(_) => plain,
            None => {
                Ball::from_rational(&self.pi, bits).mul(&Ball::pi(bits), bits).add(&plain, bits)
            }
        }
    }

    fn scaled(&self, by: &Rational) -> Self {
        Self { plain: &self.plain * by, pi: &self.pi * by }
    }

    fn plus(&self, other: &Self) -> Self {
        Self { plain: &self.plain + &other.plain, pi: &self.pi + &other.pi }
    }

    fn negated(&self) -> Self {
        Self { plain: -&self.plain, pi: -&self.pi }
    }

    fn times(&self, other: &Self) -> Option<Self> {
        self.rational().map(|by| other.scaled(by)).or(other.rational().map(|by| self.scaled(by)))
    }

    fn over(&self, other: &Self) -> Option<Self> {
        if let Some(divisor) = other.rational() {
            return (!divisor.is_zero()).then(|| self.scaled(&(Rational::ONE / divisor)));
        }
        let ratio = &self.pi / &other.pi;
        (other.scaled(&ratio) == *self).then(|| Self::new(ratio))
    }

    fn compare(&self, other: &Self) -> Option<Ordering> {
        let gap = self.plus(&other.negated());
        gap.rational().map(|gap| gap.cmp(&Rational::ZERO)).or_else(|| gap.ball(128).sign())
    }

    /// The number as a multiple of π/12, modulo 2π.
    fn twelfths(&self) -> Option<i64> {
        let count = &self.pi * Rational::from(12);
        let turns = (&count / Rational::from(24)).floor();
        (count - turns * Rational::from(24)).to_i64().filter(|_| self.plain.is_zero())
    }

    /// `None` leaves the case to the balls, which also see every exact edge of a domain but tan's.
    pub fn apply(op: Op, args: &[&Self]) -> Result<Option<Self>, Failure> {
        if op == Op::Tan && args[0].twelfths().is_some_and(|n| n % 12 == 6) {
            return Err(Failure::Undefined);
        }
        Ok(Self::value(op, args).filter(|x| x.plain.bits().max(x.pi.bits()) <= MAX_LENGTH))
    }

    fn value(op: Op, args: &[&Self]) -> Option<Self> {
        let [a, b, c] = [0, 1, 2].map(|i| move || args[i]);
        let holds = |test: fn(Ordering) -> bool| Some(whole(test(a().compare(b())?).into()));
        let remainder = |round: Op| {
            let count = Self::value(round, &[&a().over(b())?])?;
            Some(a().plus(&count.times(b())?.negated()))
        };
        match op {
            Op::Pi => Some(Self::times_pi(Rational::ONE)),
            Op::Add => Some(a().plus(b())),
            Op::Sub => Some(a().plus(&b().negated())),
            Op::Neg => Some(a().negated()),
            Op::Mul => a().times(b()),
            Op::Div => a().over(b()),
            Op::Fma => Some(a().times(b())?.plus(c())),
            Op::Fabs if a().compare(&whole(0))?.is_lt() => Some(a().negated()),
            Op::Fabs => Some(a().clone()),
            Op::Fmin => Some(if a().compare(b())?.is_lt() { a() } else { b() }.clone()),
            Op::Fmax => Some(if a().compare(b())?.is_lt() { b() } else { a() }.clone()),
            Op::Fmod => remainder(Op::Trunc),
            Op::Remainder => remainder(Op::Nearbyint),
            Op::Lt => holds(Ordering::is_lt),
            Op::Le => holds(Ordering::is_le),
            Op::Gt => holds(Ordering::is_gt),
            Op::Ge => holds(Ordering::is_ge),
            Op::Eq => holds(Ordering::is_eq),
            Op::Ne => holds(Ordering::is_ne),
            Op::Sin => sine(a().twelfths()?),
            Op::Cos => sine(a().twelfths()? + 6),
            Op::Tan => [(0, 0), (3, 1), (9, -1)]
                .into_iter()
                .find(|(angle, _)| a().twelfths().is_some_and(|n| n % 12 == *angle))
                .map(|(_, value)| whole(value)),
            Op::Asin => inverse(Op::Sin, a(), -6..=6),
            Op::Acos => inverse(Op::Cos, a(), 0..=12),
            Op::Atan => inverse(Op::Tan, a(), -3..=3),
            Op::Pow => power(a().rational()?, b().rational()?).map(Self::new),
            _ => of_rational(op, args.first()?.rational()?).map(Self::new),
        }
    }
}

fn whole(n: i64) -> Exact {
    Exact::new(n.into())
}

/// sin(n·π/12), where that is rational.
fn sine(n: i64) -> Option<Exact> {
    let halves = match n % 12 {
        0 => 0,
        2 | 10 => 1,
        6 => 2,
        _ => return None,
    };
    Some(Exact::new(Rational::new(if n % 24 < 12 { halves } else { -halves }, 2)))
}

fn inverse(op: Op, value: &Exact, twelfths: std::ops::RangeInclusive<i64>) -> Option<Exact> {
    value.rational().filter(|value| value.bits() <= 2)?;
    let mut angles = twelfths.map(|n| Exact::times_pi(Rational::new(n, 12)));
    angles.find(|angle| Exact::value(op, &[angle]).as_ref() == Some(value))
}

fn power(base: &Rational, exponent: &Rational) -> Option<Rational> {
    let (n, d) = exponent.to_parts().filter(|(_, d)| *d == 1 || !base.is_negative())?;
    let root = if d == 1 { base.clone() } else { base.exact_root(usize::try_from(d).ok()?)? };
    root.checked_pow(&n.into(), MAX_LENGTH)
}

fn of_rational(op: Op, a: &Rational) -> Option<Rational> {
    let signed = |size: Rational| if a.is_negative() { -size } else { size };
    match op {
        Op::Sqrt => a.exact_root(2),
        Op::Cbrt => a.exact_root(3),
        Op::Floor => Some(a.floor()),
        Op::Ceil => Some(-(-a).floor()),
        Op::Trunc => Some(signed(a.abs().floor())),
        Op::Round => Some(signed((a.abs() + Rational::HALF).floor())),
        Op::Nearbyint => {
            let up = (a + Rational::HALF).floor();
            Some(if &up - a == Rational::HALF && !up.is_even() { up - Rational::ONE } else { up })
        }
        _ => None,
    }
}
