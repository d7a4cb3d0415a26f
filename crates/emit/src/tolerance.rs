//! The error that is allowed, and the margins kept below it.

use approx::Goal;

use crate::expansion::Demands;

/// The most error in ULPs at any input, tested or not.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tolerance(pub f64);

impl Tolerance {
    /// The most that a check may find. Untested inputs can be a little worse than tested ones.
    pub fn measured(self) -> f64 {
        0.75 * self.0
    }

    /// An error at which more careful code is not worth its time.
    pub fn comfortable(self) -> f64 {
        0.65 * self.0
    }

    /// The most that a worst-case bound may be.
    pub fn bounded(self) -> f64 {
        0.98 * self.0
    }

    /// The most that the rough worst case of a polynomial piece may be. It needs so many roundings
    /// to be extreme at once that it may be a little over.
    pub fn conceivable(self) -> f64 {
        1.125 * self.0
    }

    /// The most error of a constant piece.
    pub fn constant(self) -> f64 {
        0.5 + self.0 / 8.0
    }

    /// What polynomials must meet after this many failed checks.
    pub fn demands(self, failures: u32) -> Demands {
        let ulps = self.0 / f64::from(1 << failures);
        let goal = Goal { tolerance: (ulps * f64::EPSILON / 32.0).min(1e-4), max_degree: 13 };
        Demands { goal, sensitivity: (0.19 * ulps).min(2.0), steepness: f64::INFINITY }
    }
}
