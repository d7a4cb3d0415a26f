//! Minimax polynomial approximation at high precision.
//!
//! ```
//! use approx::{Goal, Sample, minimax};
//! use numeric::Ball;
//!
//! let exp = |x: f64| {
//!     let value = Ball::apply(lang::Op::Exp, &[&Ball::from_f64(x)?], 100).ok()?;
//!     Some(Sample::relative(value))
//! };
//! let goal = Goal { tolerance: 1e-17, max_degree: 13 };
//! let polynomial = minimax(-0.35, 0.35, goal, exp).unwrap();
//! assert_eq!(polynomial.coefficients.len(), 12);
//! ```

mod remez;
mod wide;

use numeric::Ball;

use remez::{Point, exchange};
use wide::Wide;

/// What a polynomial has to achieve.
#[derive(Clone, Copy, Debug)]
pub struct Goal {
    /// The largest error, in units of each sample's scale, before the coefficients are rounded.
    pub tolerance: f64,
    pub max_degree: usize,
}

/// A value of the function, and the size that an error there is measured against.
#[derive(Clone, Debug)]
pub struct Sample {
    pub value: Ball,
    pub scale: f64,
}

impl Sample {
    /// A sample for an approximation in relative error.
    pub fn relative(value: Ball) -> Self {
        Self { scale: value.to_f64(), value }
    }
}

/// A polynomial with coefficients rounded to doubles.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Polynomial {
    /// From the constant term up.
    pub coefficients: Vec<f64>,
    /// What rounding took from the constant term, the one whose error is not damped.
    pub constant_low: f64,
    /// The largest Σ i·|cᵢxⁱ|/scale: how much of the rounding in the later terms shows in the sum.
    pub sensitivity: f64,
}

/// Samples beyond the degree: a polynomial that also fits these has converged.
const SPARE_SAMPLES: usize = 7;
const GRID: usize = 120;

/// The minimax polynomial of least degree that meets the goal on `lo..hi`.
///
/// The function is sampled only at Chebyshev points inside the interval, and the exchange runs on
/// their interpolant. `None` if no degree does, a sample is missing, or a scale changes sign.
pub fn minimax(
    lo: f64,
    hi: f64,
    goal: Goal,
    mut function: impl FnMut(f64) -> Option<Sample>,
) -> Option<Polynomial> {
    // Working in x/unit, for a power of two, keeps high powers in range and rounds nothing.
    let unit = libm::scalbn(1.0, libm::ilogb(lo.abs().max(hi.abs())));
    let place = |turn: f64| {
        (lo / unit + hi / unit) / 2.0
            - (hi / unit - lo / unit) / 2.0 * libm::cos(turn * std::f64::consts::PI)
    };
    let count = goal.max_degree + SPARE_SAMPLES;
    let nodes: Vec<f64> = (0..count).map(|i| place((i as f64 + 0.5) / count as f64)).collect();
    let samples: Vec<Sample> = nodes.iter().map(|t| function(t * unit)).collect::<Option<_>>()?;
    let values = Interpolant::new(&nodes, samples.iter().map(|s| Wide::of(&s.value)));
    let scales = Interpolant::new(&nodes, samples.iter().map(|s| s.scale.into()));
    let point = |at: f64| Point { at, value: values.at(at), scale: scales.at(at).high };
    let grid: Vec<Point> = (0..=GRID).map(|i| point(place(i as f64 / GRID as f64))).collect();
    if !grid.iter().all(|point| point.scale / grid[0].scale > 0.0) {
        return None;
    }

    let mut best = exchange(&grid, goal.max_degree, goal.tolerance)?;
    let mut least = 0;
    while least + 1 < best.len() {
        let degree = (least + best.len() - 1) / 2;
        match exchange(&grid, degree, goal.tolerance) {
            Some(shorter) => best = shorter,
            None => least = degree + 1,
        }
    }
    let sensitivity = |point: &Point| {
        let terms = best.iter().enumerate().rev();
        terms.fold(0.0, |sum, (i, c)| sum * point.at.abs() + i as f64 * c.high.abs()) / point.scale
    };
    let smallest = grid.iter().map(|point| point.scale.abs()).fold(f64::INFINITY, f64::min);
    let significant = |c: f64| if c.abs() < smallest * goal.tolerance / 64.0 { 0.0 } else { c };
    let unscaled = |(c, i): (&Wide, i32)| libm::scalbn(c.high, -i * libm::ilogb(unit));
    Some(Polynomial {
        coefficients: best.iter().zip(0..).map(unscaled).collect(),
        constant_low: significant(best[0].low),
        sensitivity: grid.iter().map(|point| sensitivity(point).abs()).fold(0.0, f64::max),
    })
}

/// The polynomial through some points, in Newton's form.
struct Interpolant<'a> {
    nodes: &'a [f64],
    differences: Vec<Wide>,
}

impl<'a> Interpolant<'a> {
    fn new(nodes: &'a [f64], values: impl Iterator<Item = Wide>) -> Self {
        let mut differences: Vec<Wide> = values.collect();
        for order in 1..nodes.len() {
            for i in (order..nodes.len()).rev() {
                let run = Wide::from(nodes[i]) - nodes[i - order].into();
                differences[i] = (differences[i] - differences[i - 1]) / run;
            }
        }
        Self { nodes, differences }
    }

    fn at(&self, x: f64) -> Wide {
        let terms = self.differences.iter().zip(self.nodes).rev();
        terms.fold(0.0.into(), |sum, (c, node)| sum * (Wide::from(x) - (*node).into()) + *c)
    }
}
