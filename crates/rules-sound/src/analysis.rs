//! The e-class analysis, in pieces that another analysis can call.

use egg::{Analysis, DidMerge, EGraph, Id};
use lang::{Domain, Op};
use numeric::{Range, Signs};
use smallvec::SmallVec;

use crate::language::is_strict;
use crate::{Facts, Fault, RealLanguage};

/// The name of a step of constant folding, in explanations and proofs. No rule can have it.
pub const FOLDING: &str = "constant folding";

/// An analysis whose data holds [`Facts`], from which guards are decided.
///
/// Keep them up to date with [`Facts::of_node`], [`Facts::merge`] and [`fold_constant`], as
/// [`Reals`] does.
pub trait RealAnalysis<L: RealLanguage>: Analysis<L> {
    fn facts(data: &Self::Data) -> &Facts;
    fn facts_mut(data: &mut Self::Data) -> &mut Facts;
}

/// Exact constant folding, signs and ranges, for any [`RealLanguage`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Reals;

impl<L: RealLanguage> Analysis<L> for Reals {
    type Data = Facts;

    fn make(egraph: &mut EGraph<L, Self>, node: &L, _: Id) -> Facts {
        Facts::of_node(egraph, node)
    }

    fn merge(&mut self, a: &mut Facts, b: Facts) -> DidMerge {
        a.merge(b)
    }

    fn modify(egraph: &mut EGraph<L, Self>, class: Id) {
        fold_constant(egraph, class);
    }
}

impl<L: RealLanguage> RealAnalysis<L> for Reals {
    fn facts(data: &Facts) -> &Facts {
        data
    }

    fn facts_mut(data: &mut Facts) -> &mut Facts {
        data
    }
}

impl Facts {
    /// The facts of a node, from those of its children.
    pub fn of_node<L: RealLanguage, N: RealAnalysis<L>>(egraph: &EGraph<L, N>, node: &L) -> Self {
        if let Some(number) = node.number() {
            return Self::of_number(number);
        }
        let children = node.children();
        let usable = |op: &Op| is_strict(*op) && op.arity() == Some(children.len());
        let Some(op) = node.operator().filter(usable) else { return Self::UNKNOWN };
        let args: SmallVec<[_; 4]> =
            children.iter().map(|&id| N::facts(&egraph[id].data)).collect();
        let twins = matches!(*children, [a, b] if egraph.find(a) == egraph.find(b));
        Self::apply(op, &args, twins)
    }
}

/// Leaves a constant class with its number as its only node, as egg's `Analysis::modify` may.
pub fn fold_constant<L: RealLanguage, N: RealAnalysis<L>>(egraph: &mut EGraph<L, N>, class: Id) {
    let literal =
        |egraph: &EGraph<L, N>, id: Id| L::from_number(N::facts(&egraph[id].data).constant()?);
    let Some(number) = literal(egraph, class) else { return };
    if !egraph[class].nodes.contains(&number) {
        let mut folded = class;
        if egraph.are_explanations_enabled() {
            // An explanation must show the operation on literals, not on terms that equal them.
            let folds = |node: &&L| Facts::of_node(egraph, node).constant().is_some();
            let node = egraph[class].iter().find(folds).cloned();
            if let Some(node) = node {
                let on_literals = node.map_children(|id| match literal(egraph, id) {
                    Some(child) => egraph.add_uncanonical(child),
                    None => id,
                });
                folded = egraph.add_uncanonical(on_literals);
            }
        }
        let added = egraph.add_uncanonical(number.clone());
        egraph.union_trusted(folded, added, FOLDING);
    }
    // Zero and one equal endless terms, and matching through them would only make more.
    if egraph[class].nodes.contains(&number) {
        egraph[class].nodes.retain(|node| node.is_leaf());
    }
}

/// The fault of a rebuilt e-graph, if it has one. [`Fault::Undefined`] explains any other.
pub fn find_fault<L: RealLanguage, N: RealAnalysis<L>>(egraph: &EGraph<L, N>) -> Option<Fault> {
    let faults = egraph.classes().filter_map(|class| N::facts(&class.data).fault());
    faults.min_by_key(|fault| **fault != Fault::Undefined).cloned()
}

/// Every node is defined, so its arguments lie in its domain: `log(a)` tells that `a > 0`.
pub(crate) fn learn_domains<L: RealLanguage, N: RealAnalysis<L, Data: Clone>>(
    egraph: &mut EGraph<L, N>,
) {
    let news: Vec<_> = egraph
        .classes()
        .flat_map(|class| class.iter().filter_map(restriction))
        .filter(|&(id, domain)| {
            let known = N::facts(&egraph[id].data).range();
            known.meet(domain) != known
        })
        .collect();
    for (id, domain) in news {
        let mut data = egraph[id].data.clone();
        if N::facts_mut(&mut data).merge(Facts::within(domain)).0 {
            egraph.set_analysis_data(id, data);
        }
    }
}

fn restriction<L: RealLanguage>(node: &L) -> Option<(Id, Range)> {
    let (position, range) = match node.operator()?.domain() {
        Domain::NonzeroDivisor => (1, Range::ALL.with_signs(Signs::NONZERO)),
        Domain::AtLeast(bound) => (0, Range::closed(bound.into(), f64::INFINITY)),
        Domain::Above(bound) => (0, Range::open(bound.into(), f64::INFINITY)),
        Domain::ClosedUnit => (0, Range::closed(-1.0, 1.0)),
        Domain::OpenUnit => (0, Range::open(-1.0, 1.0)),
        _ => return None,
    };
    Some((*node.children().get(position)?, range))
}
