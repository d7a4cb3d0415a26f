//! Replaying the proofs in a candidate file, with no e-graph and no search.

use std::collections::BTreeSet;

use algebra::{Claim, Hypotheses, Proof};
use cand::{Analysis, Candidate, CandidateId, Fact};
use lang::{Function, Op, Term};
use rules_sound::{BrokenChain, Rule, Ruleset};

/// Why a proof does not prove its claim.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Invalid {
    #[error(transparent)]
    Steps(#[from] algebra::Rejected),
    #[error(transparent)]
    Chain(#[from] BrokenChain),
    #[error("its condition is not the one that was proved")]
    Condition,
}

/// Something that an analysis states and does not prove.
#[derive(Clone, Debug)]
pub enum Flaw {
    Proof(CandidateId, Invalid),
    /// A named fact that its candidate does not state.
    Fact(Fact),
}

/// Checks a proof of any kind.
pub fn replay(claim: &Claim, proof: &Proof, rules: &Ruleset) -> Result<(), Invalid> {
    match proof {
        Proof::Rewrites(chain) => drop(rules.replay(claim, chain)?),
        _ => drop(algebra::replay(claim, proof)?),
    }
    Ok(())
}

/// Replays the proof of every candidate, whatever its verdict, and checks each named fact.
pub fn verify(analysis: &Analysis, rules: &Ruleset) -> Vec<Flaw> {
    let check = |Candidate { identity, proof, .. }: &Candidate| match proof {
        // A chain does not record a condition, so synthesis derives none under one.
        Proof::Rewrites(_) if !identity.condition.is_true() => Err(Invalid::Condition),
        _ => replay(&identity.claim(&analysis.function), proof, rules),
    };
    let candidates = analysis.candidates.iter().enumerate();
    let proofs = candidates
        .filter_map(|(i, candidate)| Some(Flaw::Proof(CandidateId(i), check(candidate).err()?)));
    let facts = analysis.facts.iter().filter(|fact| !is_stated(analysis, fact));
    proofs.chain(facts.cloned().map(Flaw::Fact)).collect()
}

/// The added rules that `proofs` use and that the algebra does not prove. These are taken on trust.
pub fn unproved_rules<'a, 'b>(
    proofs: impl IntoIterator<Item = &'b Proof>,
    rules: &'a Ruleset,
) -> Vec<&'a Rule> {
    let steps =
        |proof: &'b Proof| if let Proof::Rewrites(chain) = proof { &chain[..] } else { &[] };
    let used: BTreeSet<_> = proofs.into_iter().flat_map(steps).map(|step| &step.rule).collect();
    let added = used.into_iter().filter(|name| Ruleset::shipped().get(name).is_none());
    added.filter_map(|name| rules.get(name)).filter(|rule| !rule.is_proved()).collect()
}

fn is_stated(analysis: &Analysis, fact: &Fact) -> bool {
    let id = fact.candidate();
    let Some(Candidate { identity, .. }) = analysis.candidates.get(id.0) else { return false };
    let known = Hypotheses::new([identity.rhs.clone()]);
    identity.condition.is_true()
        && wordings(&analysis.function, fact).iter().any(|rhs| known.equates(&identity.rhs, rhs))
}

/// The right sides that would state the fact.
fn wordings(function: &Function, fact: &Fact) -> Vec<Term> {
    let mirrored = || Op::Call.of(function.variables().into_iter().map(|x| -x));
    match fact {
        Fact::Even(_) => vec![mirrored()],
        Fact::Odd(_) => vec![-mirrored()],
        Fact::Period { argument, period, .. } => {
            let positive = Op::Gt.of([period.clone(), 0.into()]);
            let is_constant = !period.has_var() && !period.has_call();
            if *argument >= function.arity()
                || !is_constant
                || !Hypotheses::new([]).implies(&positive)
            {
                return Vec::new();
            }
            let shifted = |op: Op| {
                let mut point = function.variables();
                point[*argument] = op.of([Term::var(*argument), period.clone()]);
                Op::Call.of(point)
            };
            vec![shifted(Op::Sub), shifted(Op::Add)]
        }
    }
}
