//! Sound rewrite rules over the reals for [egg], with their analysis and their checker.
//!
//! ```
//! use egg::{AstSize, EGraph, Extractor};
//! use rules_sound::{Limits, Math, Reals, Ruleset};
//!
//! let mut egraph = EGraph::<Math, Reals>::default();
//! let root = egraph.add_expr(&"(* (cos x) (tan x))".parse()?);
//! Ruleset::shipped().saturate(&mut egraph, Limits::default())?;
//! let (_, simplest) = Extractor::new(&egraph, AstSize).find_best(root);
//! assert_eq!(simplest.to_string(), "(sin x)");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # The guarantee
//!
//! Wherever a rule's left side is defined and its guard holds, its right side is defined and
//! equal to it. So at every point where **all the terms that you added** are defined, every term
//! in the e-graph is defined, and the terms of one class are equal.
//!
//! # Its limits
//!
//! - The numbers are real, not floating-point: a rewrite can change rounding and overflow.
//! - A result may be defined at more points than its input: `sin(x)` above is, and `x/x` becomes 1.
//! - Terms in one e-graph share their assumptions. `log(x)` beside `log(-x)` assumes something
//!   false, from which anything follows. Where that shows, [`Ruleset::saturate`] returns a
//!   [`Fault`]; it need not show.
//! - A node must be undefined wherever a child is. Keep the branches of a lazy `if` out of the
//!   e-graph, as [`add_term`] does.
//!
//! # Your own language, analysis or runner
//!
//! [`Ruleset::only`] picks groups of rules. [`Ruleset::rewrites`] gives them as egg `Rewrite`s for
//! any [`RealLanguage`] and [`RealAnalysis`]; call [`find_fault`] after the run.

mod analysis;
mod chain;
mod check;
mod compile;
mod facts;
mod fold;
mod guard;
mod language;
mod rule;
mod ruleset;
mod saturate;
mod terms;

pub use analysis::{FOLDING, RealAnalysis, Reals, find_fault, fold_constant};
pub use chain::{BrokenChain, Link};
pub use check::Standing;
pub use facts::{Facts, Fault};
pub use lang::{Op, Rational, Term};
pub use language::{Head, Math, Opaque, RealLanguage};
pub use numeric::{Range, Signs};
pub use rule::{Direction, Rule, SyntaxError};
pub use ruleset::{RulesError, Ruleset};
pub use saturate::{Limits, StopReason};
pub use terms::{add_term, to_expr, to_term};
