//! From identities to a range-reduction plan.
#![allow(dead_code)]

mod step;

use cand::{Analysis, CandidateId, Identity};
use lang::Term;
pub use step::{Exception, Repeat, Step, StepKind, Variable};

/// The steps from an input range to the shortest interval that the identities reach.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Plan {
    pub domain: Interval,
    /// Each starts where the one before ends.
    pub steps: Vec<Step>,
    pub reduced: Interval,
    /// Identities that would shrink any interval further, at a price. They are not applied.
    pub halvings: Vec<CandidateId>,
}

/// A closed interval whose ends are exact constants or infinite.
#[derive(Clone, Debug, PartialEq)]
pub struct Interval(Term, Term);

impl Interval {
    /// Reads `LO..HI`, where each end is a constant formula, `inf` or `-inf`.
    pub fn parse(_text: &str) -> Result<Self, Error> {
        todo!()
    }
    pub fn new(_lo: Term, _hi: Term) -> Result<Self, Error> {
        todo!()
    }
    pub fn lo(&self) -> &Term {
        &self.0
    }
    pub fn hi(&self) -> &Term {
        &self.1
    }
    /// The ends as doubles.
    pub fn bounds(&self) -> (f64, f64) {
        todo!()
    }
    pub fn is_bounded(&self) -> bool {
        todo!()
    }
}

/// Why there is no plan.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("a plan needs a function of one argument, and this one has {0}")]
    Arity(usize),
}

/// Plans over `domain`, else over the function's `:pre`, else over the hull of its domain.
pub fn plan(analysis: &Analysis, domain: Option<&Interval>) -> Result<Plan, Error> {
    plan_with(analysis, domain, |_| true)
}

/// Plans with only those steps whose [`Step::identity`] is accepted.
pub fn plan_with(
    _analysis: &Analysis,
    _domain: Option<&Interval>,
    _accept: impl Fn(&Identity) -> bool,
) -> Result<Plan, Error> {
    todo!()
}
