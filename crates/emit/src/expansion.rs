//! One polynomial piece, fitted to a function.

use approx::{Goal, Polynomial, Sample, minimax};
use lang::Op;
use numeric::Ball;

use crate::local::{Power, Shape};
use crate::reference::Reference;
use crate::span::{BITS, Span, ball};

/// f = `scale`·exp(`tilt`·z)·z^order·P(v) + log term, where z is the distance from the centre and
/// v is the shape's power of `stretch` times the distance from the origin.
#[derive(Clone, Debug)]
pub(crate) struct Expansion {
    pub centre: Ball,
    /// The origin is the centre, or else the centre with this for its leading double. So a zero or
    /// a pole can be factored out of a piece that does not reach it.
    pub origin: Option<f64>,
    pub shape: Shape,
    pub tilt: f64,
    /// These are powers of two that keep the coefficients within range. Mostly they are 1.
    pub stretch: f64,
    pub scale: f64,
    pub polynomial: Polynomial,
}

/// What a piece has to meet.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Demands {
    pub goal: Goal,
    /// The most [`Polynomial::sensitivity`].
    pub sensitivity: f64,
    /// An exponential is factored out where the function changes by more than e to this.
    pub steepness: f64,
}

/// The most that the argument of the exponential may be.
const MOST_TILT: f64 = 256.0;

/// Where the function is looked at before a fit is tried, as fractions of the range of v.
const PROBES: [f64; 3] = [0.004, 0.5, 0.996];

/// A way to expand a function on a span.
#[derive(Clone, Debug)]
pub(crate) struct Ansatz {
    pub centre: Ball,
    pub origin: Option<f64>,
    pub shape: Shape,
}

impl Expansion {
    /// Whether one table can hold both.
    pub fn is_like(&self, other: &Self) -> bool {
        let kind = |row: &Self| (row.shape.reciprocal, row.shape.log.is_some());
        kind(self) == kind(other)
    }

    pub fn fit(f: &Reference, span: Span, ansatz: &Ansatz, demands: Demands) -> Option<Self> {
        let Ansatz { centre, origin, shape } = ansatz;
        let offset =
            origin.map_or(Ball::ZERO, |origin| ball(origin).sub(&ball(centre.to_f64()), BITS));
        let from = |point: &Ball| [span.lo, span.hi].map(|x| ball(x).sub(point, 64).to_f64());
        let (reach, distances) = (from(centre).map(f64::abs), from(&centre.add(&offset, BITS)));
        let sizes = Span::new(distances[0], distances[1])?.sizes();
        let unit = libm::ilogb(if shape.reciprocal { sizes.lo } else { sizes.hi }.max(5e-324));
        let unit = if unit.abs() > 24 { unit.clamp(-1000, 1000) } else { 0 };
        let frame =
            Frame { f, centre, offset, shape, unit, negative: distances[0] + distances[1] < 0.0 };
        let [a, b] = distances.map(|z| frame.variable(z));
        let range = Span::new(a.min(b), a.max(b)).filter(|range| range.width() > 0.0)?;

        let probe = |i: usize| frame.at(range.at(PROBES[i]));
        let probes = [probe(0)?, probe(1)?, probe(2)?];
        let heights = probes.each_ref().map(|probe| logarithm(&probe.whole));
        let places = probes.each_ref().map(|probe| probe.z.to_f64());
        let rise = heights[2] - heights[0];
        let steep = rise.abs() > demands.steepness && !shape.reciprocal && shape.log.is_none();
        let tilt = if steep { f64::from((rise / (places[2] - places[0])) as f32) } else { 0.0 };
        let levels = [0, 1, 2].map(|i| heights[i] - tilt * places[i]);
        let spread = (levels[0] - levels[1]).abs().max((levels[2] - levels[1]).abs());
        let hopeless = match shape.log {
            // The logarithm and the polynomial must not cancel.
            Some(_) => {
                probes.iter().any(|p| !(-0.3..1.1).contains(&(p.rest.to_f64() / p.whole.to_f64())))
            }
            None => spread > 1.2 * demands.sensitivity,
        };
        if hopeless || !tilt.is_finite() || tilt.abs() * reach[0].max(reach[1]) > MOST_TILT {
            return None;
        }

        let exponent = (levels[1] / std::f64::consts::LN_2) as i32;
        let exponent = if exponent.abs() > 300 && shape.log.is_none() {
            exponent.clamp(-1000, 1000)
        } else {
            0
        };
        let smallest = probes.iter().map(|p| p.whole.to_f64().abs()).fold(f64::INFINITY, f64::min);
        let polynomial = minimax(range.lo, range.hi, demands.goal, |v| {
            let Probe { z, rest, .. } = frame.at(v)?;
            let level = Ball::apply(Op::Exp, &[&z.mul(&ball(-tilt), 128)], 96).ok()?;
            let value = rest.mul(&level, 128).scaled((-exponent).into());
            Some(if shape.log.is_some() {
                Sample { value, scale: smallest }
            } else {
                Sample::relative(value)
            })
        })?;
        let is_finite = polynomial.coefficients.iter().all(|c| c.is_finite());
        (is_finite && polynomial.sensitivity <= demands.sensitivity).then(|| Self {
            centre: centre.clone(),
            origin: *origin,
            shape: shape.clone(),
            tilt,
            stretch: libm::scalbn(1.0, -unit),
            scale: libm::scalbn(1.0, exponent),
            polynomial,
        })
    }
}

/// The change of variable from x to v.
struct Frame<'a> {
    f: &'a Reference<'a>,
    centre: &'a Ball,
    /// From the centre to the origin.
    offset: Ball,
    shape: &'a Shape,
    unit: i32,
    /// The side of the centre, which an even power forgets.
    negative: bool,
}

struct Probe {
    z: Ball,
    /// What P must be, and the whole function in the same units.
    rest: Ball,
    whole: Ball,
}

impl Frame<'_> {
    fn variable(&self, z: f64) -> f64 {
        let w = libm::scalbn(z, -self.unit);
        let w = if self.shape.reciprocal { 1.0 / w } else { w };
        match self.shape.power {
            Power::First => w,
            Power::Square => w * w,
            Power::Root => w.abs().sqrt(),
        }
    }

    fn at(&self, v: f64) -> Option<Probe> {
        let v = Ball::from_f64(v)?;
        let signed = |size: Ball| if self.negative { -size } else { size };
        let w = match self.shape.power {
            Power::First => v,
            Power::Square => signed(Ball::apply(Op::Sqrt, &[&v], 128).ok()?),
            Power::Root => signed(v.mul(&v, 128)),
        };
        let w = if self.shape.reciprocal { Ball::ONE.div(&w, 128).ok()? } else { w };
        let z = w.scaled(self.unit.into()).add(&self.offset, BITS).midpoint();
        let value = self.f.value(&self.centre.add(&z, BITS).midpoint(), 72).ok()?;
        let (rest, whole) = self.shape.divided(&value, &z).filter(|_| value.accuracy() >= 72)?;
        (!whole.is_zero()).then_some(Probe { z, rest, whole })
    }
}

/// log|value|, which may be far beyond the range of doubles.
fn logarithm(value: &Ball) -> f64 {
    let binades = value.log2_bound();
    libm::log(value.clone().scaled(-binades).to_f64().abs())
        + binades as f64 * std::f64::consts::LN_2
}
