//! How a function behaves on one side of a point, or toward infinity.

use lang::Op;
use numeric::Ball;

use crate::reference::Reference;
use crate::span::BITS;

/// The power of the distance, or of its reciprocal, in which the function has a series.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Power {
    #[default]
    First,
    Square,
    Root,
}

/// f ≈ z^(`halves`/2)·P(v) + `log`·log|z|, where z is the distance and v a power of it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Shape {
    pub halves: i32,
    pub power: Power,
    /// Whether v is a power of 1/z.
    pub reciprocal: bool,
    pub log: Option<Ball>,
    /// P(0), roughly.
    lead: f64,
}

/// The probes are this many binades apart.
const STRIDE: i64 = 8;
const HIGHEST_ORDER: f64 = 12.0;

impl Shape {
    /// On the side of `centre` that `side` (±1) gives, where nothing else happens within `room`.
    pub fn near(f: &Reference, centre: &Ball, side: i64, room: f64) -> Option<Self> {
        let probe = |depth: i64| {
            let first = i64::from(libm::ilogb(room)) - depth;
            let steps = [0, 1, 2].map(|i| Ball::from(side).scaled(first - i * STRIDE));
            Self::probe(f, centre, steps, false)
        };
        // Shallow probes forgive the error in the centre; a logarithm's weight needs deep ones.
        probe(40).filter(|shape| shape.log.is_none()).or_else(|| probe(72))
    }

    /// Toward the infinity that `side` gives, where nothing else happens beyond `start`.
    pub fn far(f: &Reference, side: i64, start: f64) -> Option<Self> {
        // The nearer probes serve where an exponential is out of reach at the farther.
        [72, 22].into_iter().find_map(|beyond| {
            let first = i64::from(libm::ilogb(start.abs().max(1.0))) + beyond;
            let steps = [0, 1, 2].map(|i| Ball::from(side).scaled(first + i * STRIDE));
            let shape = Self::probe(f, &Ball::ZERO, steps, true)?;
            (beyond == 72 || shape.log.is_none()).then_some(shape)
        })
    }

    fn probe(f: &Reference, centre: &Ball, steps: [Ball; 3], reciprocal: bool) -> Option<Self> {
        let value = |z: &Ball| f.value_between(&centre.add(z, 2 * BITS), 220, 400, 2500).ok();
        let values = [value(&steps[0])?, value(&steps[1])?, value(&steps[2])?];
        let toward = if reciprocal { -1.0 } else { 1.0 };
        let mut shape = Self { reciprocal, ..Self::default() };
        if halves_between(&gaps(&values)) == Some(0) {
            let log = |z: &Ball| Ball::apply(Op::Log, &[&z.abs()], BITS).ok();
            let run = log(&steps[1])?.sub(&log(&steps[2])?, BITS);
            shape.log = Some(gaps(&values)[1].div(&run, BITS).ok()?.midpoint());
        } else {
            shape.halves = (toward
                * f64::from(halves_between(&[&values[1], &values[2]].map(Ball::clone))?))
                as i32;
        }
        let rest = |i: usize| Some(shape.divided(&values[i], &steps[i])?.0);
        let rests = [rest(0)?, rest(1)?, rest(2)?];
        let change = gaps(&rests);
        let flat = change[1].log2_bound() < rests[2].log2_bound() - 200 || shape.log.is_some();
        shape.power = match if flat { 2 } else { halves_between(&change)? } {
            next if next % 2 == 1 => Power::Root,
            4 => Power::Square,
            _ => Power::First,
        };
        shape.lead = rests[2].to_f64();
        Some(shape)
    }

    /// What is left of a value for P, and the whole value in the same units.
    pub fn divided(&self, value: &Ball, z: &Ball) -> Option<(Ball, Ball)> {
        let apply = |op: Op, args: &[&Ball]| Ball::apply(op, args, BITS).ok();
        if let Some(log) = &self.log {
            let singular = apply(Op::Log, &[&z.abs()])?.mul(log, BITS);
            return Some((value.sub(&singular, BITS), value.clone()));
        }
        let mut rest = value.clone();
        if self.halves != 0 {
            let whole = apply(Op::Pow, &[z, &i64::from(self.halves.div_euclid(2)).into()])?;
            rest = rest.div(&whole, BITS).ok()?;
        }
        if self.halves % 2 != 0 {
            rest = rest.div(&apply(Op::Sqrt, &[&z.abs()])?, BITS).ok()?;
        }
        Some((rest.clone(), rest))
    }

    pub fn in_first_power(&self) -> Self {
        Self { power: Power::First, ..self.clone() }
    }

    /// Whether the function has an ordinary Taylor series here, and is not zero.
    pub fn is_regular(&self) -> bool {
        self.halves == 0 && self.power != Power::Root && self.log.is_none()
    }

    /// Whether this side and the other look like one analytic function.
    pub fn continues(&self, other: &Self) -> bool {
        let plain = |s: &Self| s.halves % 2 == 0 && s.power != Power::Root && s.log.is_none();
        let same = self.halves == other.halves && (self.lead / other.lead - 1.0).abs() < 1e-9;
        plain(self) && plain(other) && same
    }
}

fn gaps(values: &[Ball; 3]) -> [Ball; 2] {
    [0, 1].map(|i| values[i].sub(&values[i + 1], BITS))
}

/// n, if the first number is 2^(n·STRIDE/2) times the second.
fn halves_between([first, second]: &[Ball; 2]) -> Option<i32> {
    let ratio = first.div(second, 64).ok().filter(|ratio| ratio.accuracy() > 16)?.to_f64();
    let halves = 2.0 * libm::log2(ratio) / STRIDE as f64;
    let whole = libm::rint(halves);
    ((halves - whole).abs() < 1e-4 && whole.abs() <= 2.0 * HIGHEST_ORDER).then_some(whole as i32)
}
