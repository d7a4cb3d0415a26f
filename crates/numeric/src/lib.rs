//! Evaluation of terms: doubles, ranges and multi-precision balls.
//!
//! ```
//! use lang::{Op, Term};
//! use numeric::Program;
//!
//! let versine = Program::new(&(Term::from(1) - Op::Cos.of([Term::var(0)])));
//! assert_eq!(versine.eval(&[1e-10]), 0.0);
//! assert!(!versine.eval_with_error(&[1e-10]).is_within(0.01));
//! ```

mod double;
mod estimate;
mod program;

pub use estimate::Estimate;
pub use program::Program;
