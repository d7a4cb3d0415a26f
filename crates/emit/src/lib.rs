//! From a formula and its plan to accurate code.
//!
//! ```
//! use emit::{Language, Name, Options, emit};
//!
//! let analysis = cand::Analysis::new(lang::Function::parse("(1 - cos(x))/x^2")?);
//! let options = Options::default().with_domain(plan::Interval::parse("-1..1")?);
//! let code = emit(&analysis, &options, &|_progress| ())?;
//! assert_eq!(code.run(1e-10), 0.5);
//! assert!(code.source(&Name::new("cosc", Language::C)?).contains("double cosc(double x)"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod attempt;
mod critical;
mod emitted;
mod expansion;
mod formula;
mod gap;
mod kernel;
mod landmarks;
mod layout;
mod local;
mod pair;
mod points;
mod reduction;
mod reference;
mod refusal;
mod search;
mod span;
mod stretches;
mod table;
mod tolerance;

use cand::Analysis;
pub use codegen::{BadName, Language, Name};
pub use emitted::{Emitted, Measurement};
use lang::{Op, Term};
use plan::Interval;
pub use refusal::{Error, Obstacle, Refusal};

use formula::Formula;
use search::Search;
use span::Span;
use tolerance::Tolerance;

/// A longer formula could not be checked at enough points.
const MOST_OPERATIONS: usize = 1000;

/// What the code has to do.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Without one: the function's `:pre`, else all of its domain.
    pub domain: Option<Interval>,
    /// The most error, in units in the last place.
    pub ulps: f64,
}

impl Default for Options {
    fn default() -> Self {
        Self { domain: None, ulps: 4.0 }
    }
}

impl Options {
    pub fn with_domain(self, domain: Interval) -> Self {
        Self { domain: Some(domain), ..self }
    }
}

/// What is being done.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Progress {
    Surveying,
    Fitting {
        pieces: usize,
    },
    Checking {
        points: usize,
    },
    /// The domain was refused, and this smaller one is being tried for a suggestion.
    Narrowing {
        lo: f64,
        hi: f64,
    },
}

impl std::fmt::Display for Progress {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match *self {
            Self::Surveying => f.write_str("looking for zeros and poles"),
            Self::Fitting { pieces } => write!(f, "fitting piece {}", pieces + 1),
            Self::Checking { points } => write!(f, "checking {points} inputs"),
            Self::Narrowing { lo, hi } => {
                write!(f, "trying {}..{}", span::show(lo), span::show(hi))
            }
        }
    }
}

/// Builds code for a function of one argument, and checks it against the formula at high precision.
pub fn emit(
    analysis: &Analysis,
    options: &Options,
    progress: &dyn Fn(Progress),
) -> Result<Emitted, Error> {
    let ulps = options.ulps;
    if !(1.0..f64::INFINITY).contains(&ulps) {
        return Err(Error::Bound(ulps));
    }
    let subterms = analysis.function.body.postorder();
    let operations = subterms.iter().filter(|term| term.op().is_some()).count();
    if operations > MOST_OPERATIONS {
        return Err(Error::TooLong(operations));
    }
    let plan = &plan::plan_with(analysis, options.domain.as_ref(), reduction::is_benign)?;
    // A plan leaves out ends where f is undefined, though (-2)^x has values scattered among them.
    let is_scattered = |term: &&Term| term.op() == Some(Op::Pow) && term.args()[1].has_var();
    let asked = options.domain.as_ref().filter(|_| subterms.iter().any(is_scattered));
    let domain = Span::within(asked.unwrap_or(&plan.domain)).ok_or(Error::Empty)?;
    let formulas = Formula::all(&analysis.function.body);
    let search = Search { analysis, plan, formulas, tolerance: Tolerance(ulps), progress };
    search.run(domain, search::WORK).map_err(|obstacle| {
        let suggestion = search.suggestion(obstacle).map(|span| (span.lo, span.hi));
        Refusal { ulps, obstacle, suggestion }.into()
    })
}
