//! E-graphs in which f is an unknown function.

use std::ops::ControlFlow;

use cand::{Search, Stop};
use egg::{Analysis, DidMerge, EGraph, Id};
use lang::Op;
use rules_sound::{Facts, Fault, Head, Limits, Math, RealAnalysis, Ruleset, StopReason};

pub(crate) type Abstract = EGraph<Math, CallFree>;

/// The paper's analysis: whether a class has a term without a call.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct CallFree;

#[derive(Clone, Debug)]
pub(crate) struct Data {
    pub facts: Facts,
    pub call_free: bool,
}

impl Analysis<Math> for CallFree {
    type Data = Data;

    fn make(egraph: &mut Abstract, node: &Math, _: Id) -> Data {
        let calls = match &node.head {
            Head::Opaque(hidden) => hidden.0.has_call(),
            head => *head == Head::Op(Op::Call),
        };
        let call_free = !calls && node.children.iter().all(|&child| egraph[child].data.call_free);
        Data { facts: Facts::of_node(egraph, node), call_free }
    }

    fn merge(&mut self, a: &mut Data, b: Data) -> DidMerge {
        a.facts.merge(b.facts) | egg::merge_max(&mut a.call_free, b.call_free)
    }

    fn modify(egraph: &mut Abstract, class: Id) {
        rules_sound::fold_constant(egraph, class);
    }
}

impl RealAnalysis<Math> for CallFree {
    fn facts(data: &Data) -> &Facts {
        &data.facts
    }

    fn facts_mut(data: &mut Data) -> &mut Facts {
        &mut data.facts
    }
}

/// Saturates, with room for `limits.nodes` more nodes, and adds the run to `search`.
pub(crate) fn saturate(
    egraph: &mut Abstract,
    rules: &Ruleset,
    limits: Limits,
    search: &mut Search,
    step: impl FnMut(&mut Abstract) -> ControlFlow<()>,
) -> Result<(), Fault> {
    let limits = Limits { nodes: limits.nodes + egraph.nodes().len(), ..limits };
    let outcome = rules.saturate_with(egraph, limits, step);
    search.work += egraph.nodes().len() as u64;
    search.stop = match outcome? {
        StopReason::NodeLimit => Stop::NodeLimit,
        StopReason::MatchLimit => Stop::MatchLimit,
        StopReason::IterationLimit => Stop::IterationLimit,
        _ => search.stop,
    };
    Ok(())
}
