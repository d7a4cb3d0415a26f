//! Why no code was written.

use std::fmt;

use crate::MOST_OPERATIONS;
use crate::layout::MOST_PIECES;
use crate::span::show;

/// Why there is no code.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error(transparent)]
    Plan(#[from] plan::Error),
    #[error("the error bound must be a finite number of at least 1 ULP, not {0}")]
    Bound(f64),
    #[error("the formula has {0} operations, and code is written for at most {MOST_OPERATIONS}")]
    TooLong(usize),
    #[error("the domain contains no double")]
    Empty,
    #[error(transparent)]
    Refused(#[from] Refusal),
}

/// The error bound could not be met.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Refusal {
    pub ulps: f64,
    pub obstacle: Obstacle,
    /// The ends of a smaller domain on which the bound was met.
    pub suggestion: Option<(f64, f64)>,
}

/// What stood in the way of the last attempt.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Obstacle {
    /// The check found this error, which is over the bound or leaves it no margin.
    Inaccurate {
        at: f64,
        ulps: f64,
    },
    /// Neither a formula nor a polynomial serves next to this point.
    Singular {
        at: f64,
    },
    /// The pieces ran out here.
    TooManyPieces {
        at: f64,
    },
    /// The formula's true value cannot be found here.
    Unknown {
        at: f64,
    },
    TooMuchWork,
}

impl fmt::Display for Obstacle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Inaccurate { at, ulps } if ulps > 1e15 => {
                write!(f, "the best code is wrong at {}", show(at))
            }
            Self::Inaccurate { at, ulps } => {
                write!(
                    f,
                    "the best code errs by {ulps:.2} ULP at {}, which leaves no margin",
                    show(at)
                )
            }
            Self::Singular { at } => write!(
                f,
                "next to {} the formula loses accuracy, and the function has no series that a polynomial could follow",
                show(at)
            ),
            Self::TooManyPieces { at } => write!(
                f,
                "the formula loses accuracy, and the function has too many zeros, poles or turns for {MOST_PIECES} polynomials, which run out near {}",
                show(at)
            ),
            Self::Unknown { at } => write!(
                f,
                "near {} the formula cannot be evaluated even at high precision, so nothing can be checked",
                show(at)
            ),
            Self::TooMuchWork => f.write_str("the formula takes too much work to fit and check"),
        }
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "cannot stay within {} ULP: {}\n  ", self.ulps, self.obstacle)?;
        match self.suggestion {
            Some((lo, hi)) => write!(f, "it works with --domain={}..{}", show(lo), show(hi)),
            None => f.write_str("no smaller domain that was tried works either"),
        }
    }
}

impl std::error::Error for Refusal {}
