//! The rule checker: a proof where the algebra has one, and a search for a counterexample.

use std::fmt;

use algebra::{Budget, Claim};
use lang::Term;
use refute::Counterexample;

use crate::{Direction, Rule};

/// What the checker makes of a rule.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Standing {
    /// The right side is proved defined, and equal to the left.
    Proved,
    /// The right side is proved defined. That it equals the left is tested.
    DomainProved,
    /// Neither is proved, and no counterexample was found.
    TestedOnly,
    Refuted {
        direction: Direction,
        counterexample: Box<Counterexample>,
    },
}

impl Standing {
    pub fn is_refuted(&self) -> bool {
        matches!(self, Self::Refuted { .. })
    }

    /// The standing in words. `rule` gives the names of the variables.
    pub fn describe(&self, rule: &Rule) -> impl fmt::Display + use<> {
        match self {
            Self::Proved => "domain proved, equality proved".to_owned(),
            Self::DomainProved => "domain proved, equality tested".to_owned(),
            Self::TestedOnly => "tested only".to_owned(),
            Self::Refuted { direction, counterexample } => {
                let way = if *direction == Direction::Backward {
                    "with its sides exchanged, "
                } else {
                    ""
                };
                format!("{way}{}", counterexample.describe(&rule.variables))
            }
        }
    }
}

impl Rule {
    /// Checks each direction. The search runs even on a proved rule, as a check on the prover.
    pub fn check(&self) -> Standing {
        self.refutation().unwrap_or_else(|| {
            if self.is_proved() {
                Standing::Proved
            } else if self.claims().all(|claim| proves(&domain_of(claim))) {
                Standing::DomainProved
            } else {
                Standing::TestedOnly
            }
        })
    }

    /// The first counterexample, as a [`Standing::Refuted`].
    pub(crate) fn refutation(&self) -> Option<Standing> {
        self.directions().iter().find_map(|&direction| {
            let counterexample = Box::new(refute::counterexample(&self.claim(direction))?);
            Some(Standing::Refuted { direction, counterexample })
        })
    }

    /// Whether the algebra proves the whole rule. This searches for no counterexample.
    pub fn is_proved(&self) -> bool {
        self.claims().all(|claim| proves(&claim))
    }

    fn claims(&self) -> impl Iterator<Item = Claim> {
        self.directions().iter().map(|&direction| self.claim(direction))
    }
}

fn proves(claim: &Claim) -> bool {
    algebra::prove(claim, Budget::default()).is_ok()
}

/// `0*left = 0*right` claims nothing but that the right side is defined.
fn domain_of(claim: Claim) -> Claim {
    Claim { left: Term::from(0) * claim.left, right: Term::from(0) * claim.right, ..claim }
}
