//! Reading the root class: every e-node, each with its cheapest children.

use egg::{CostFunction, Extractor, Id, Language};
use lang::{Op, Term};
use rules_sound::{Head, Math, Reals};
use rustc_hash::FxHashSet;

use super::Graph;

/// Nothing this large is a reduction. Leaving it out also bounds the recursion below.
const TOO_LARGE: u32 = 200;

fn own_cost(node: &Math) -> u32 {
    match &node.head {
        Head::Opaque(opaque) => opaque.0.tree_size().min(TOO_LARGE.into()) as u32,
        // A reconstruction that needs one is no use, so any small way round it is better.
        Head::Op(op) if op.is_transcendental() && *op != Op::Pow => 4,
        _ => 1,
    }
}

/// The cost of a call's argument, in which there must be no further call.
struct ArgumentCost;

impl CostFunction<Math> for ArgumentCost {
    type Cost = u32;

    fn cost<C: FnMut(Id) -> u32>(&mut self, node: &Math, mut costs: C) -> u32 {
        let own = if node.head == Head::Op(Op::Call) { TOO_LARGE } else { own_cost(node) };
        node.fold(own, |sum, child| sum + costs(child)).min(TOO_LARGE)
    }
}

type Arguments<'a> = Extractor<'a, ArgumentCost, Math, Reals>;

/// The size outside calls, which cost nothing; then, to break ties, the size of their arguments.
struct FreeCalls<'a>(&'a Arguments<'a>);

impl CostFunction<Math> for FreeCalls<'_> {
    type Cost = (u32, u32);

    fn cost<C: FnMut(Id) -> (u32, u32)>(&mut self, node: &Math, mut costs: C) -> (u32, u32) {
        let (outside, inside) = if node.head == Head::Op(Op::Call) {
            (0, node.fold(0, |sum, child| sum + self.0.find_best_cost(child)))
        } else {
            node.children
                .iter()
                .map(|&child| costs(child))
                .fold((own_cost(node), 0), |a, b| (a.0 + b.0, a.1 + b.1))
        };
        if outside.max(inside) >= TOO_LARGE { (TOO_LARGE, TOO_LARGE) } else { (outside, inside) }
    }
}

/// The distinct terms, in the order of their nodes.
pub(super) fn every_node(egraph: &Graph, root: Id) -> Vec<Term> {
    let arguments = Extractor::new(egraph, ArgumentCost);
    let cheapest = Extractor::new(egraph, FreeCalls(&arguments));
    let small = |node: &&Math| {
        FreeCalls(&arguments).cost(node, |id| cheapest.find_best_cost(id)).0 < TOO_LARGE
    };
    let spelled = egraph[root]
        .iter()
        .filter(small)
        .filter_map(|node| spell(node, false, &arguments, &cheapest));
    let mut seen = FxHashSet::default();
    spelled.filter(|term| seen.insert(term.clone())).collect()
}

fn spell(
    node: &Math,
    in_call: bool,
    arguments: &Arguments,
    cheapest: &Extractor<FreeCalls, Math, Reals>,
) -> Option<Term> {
    let in_call = in_call || node.head == Head::Op(Op::Call);
    let best =
        |id| if in_call { arguments.find_best_node(id) } else { cheapest.find_best_node(id) };
    let args: Option<Vec<_>> =
        node.children.iter().map(|&id| spell(best(id), in_call, arguments, cheapest)).collect();
    node.head.over(&args?)
}
