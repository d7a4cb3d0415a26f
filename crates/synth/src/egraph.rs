//! The paper's synthesis: saturate `thefunc(x)` under its definition, and read off its class.

mod definition;
mod extract;
#[cfg(test)]
mod tests;

use std::ops::ControlFlow;

use algebra::Proof;
use cand::{Identity, Search, SearchKind, Settings, Stop};
use egg::EGraph;
use lang::{Function, Op, Term};
use rules_sound::{Fault, Limits, Math, Reals, Ruleset, Signs, StopReason, add_term};

use definition::Definition;

type Graph = EGraph<Math, Reals>;

/// Alone, the e-graph has to find everything.
const PAPER: Limits = Limits { nodes: 5000, matches: 16, iterations: 14 };
/// Beside guided synthesis it adds only what lies a few rewrites away.
const BESIDE_GUIDED: Limits = Limits { nodes: 400, matches: 6, iterations: 4 };
/// Each derivation takes an e-graph of its own.
const DERIVATIONS: usize = 8;

/// What the root class held.
pub(crate) struct Extraction {
    /// The terms that call `thefunc`, smallest first. None is proved yet.
    pub right_sides: Vec<Term>,
    /// All terms extracted, with a call or without.
    pub extracted: u64,
    pub search: Search,
}

fn limits(settings: &Settings) -> Limits {
    let Limits { nodes, matches, iterations } = if settings.paper { PAPER } else { BESIDE_GUIDED };
    let effort = settings.synth_effort.max(1) as usize;
    Limits {
        nodes: nodes.saturating_mul(effort),
        matches: matches.saturating_mul(effort),
        iterations: iterations + 2 * effort.ilog2() as usize,
    }
}

/// Fails if the e-graph merges two constants, or shows that the function is defined nowhere.
pub(crate) fn propose(
    function: &Function,
    rules: &Ruleset,
    settings: &Settings,
) -> Result<Extraction, Fault> {
    let limits = limits(settings);
    let mut egraph = Graph::default();
    let root = add_term(&mut egraph, &function.call());
    let mut definition = Definition::assert(&mut egraph, function, root);
    let reason = rules.saturate_with(&mut egraph, limits, |egraph| {
        definition.apply(egraph, limits);
        ControlFlow::Continue(())
    })?;

    let mut terms = extract::every_node(&egraph, root);
    let magnitude = magnitude(function, egraph[root].data.signs());
    terms.extend(magnitude.filter(|term| !terms.contains(term)));
    terms.sort_by_key(Term::tree_size);
    let extracted = terms.len() as u64;
    terms.retain(Term::has_call);
    let stop = match reason {
        StopReason::Saturated | StopReason::Requested => Stop::Complete,
        StopReason::NodeLimit => Stop::NodeLimit,
        StopReason::MatchLimit => Stop::MatchLimit,
        StopReason::IterationLimit => Stop::IterationLimit,
    };
    let search = Search { kind: SearchKind::Synthesis, work: egraph.nodes().len() as u64, stop };
    Ok(Extraction { right_sides: terms, extracted, search })
}

/// `|f|` or `-|f|`, if the range analysis shows f to equal it. As a rule it would wrap every class.
fn magnitude(function: &Function, signs: Signs) -> Option<Term> {
    let magnitude = Op::Fabs.of([function.call()]);
    match signs {
        _ if signs.within(Signs::NONNEGATIVE) => Some(magnitude),
        _ if signs.within(Signs::NONPOSITIVE) => Some(-magnitude),
        _ => None,
    }
}

/// For each right side, a chain of rewrites that proves it, if one is found and replays.
pub(crate) fn derive(
    function: &Function,
    rules: &Ruleset,
    settings: &Settings,
    right_sides: &[Term],
) -> Vec<Option<Proof>> {
    let attempts = DERIVATIONS.saturating_mul(settings.synth_effort.max(1) as usize);
    let prove = |rhs: &Term| {
        rules.derive(&Identity::everywhere(rhs.clone()).claim(function), limits(settings))
    };
    right_sides.iter().enumerate().map(|(i, rhs)| (i < attempts).then(|| prove(rhs))?).collect()
}
