//! Proofs as chains of rewrites: found with egg's explanations, replayed without an e-graph.

use std::ops::ControlFlow;

use algebra::{Claim, Hypotheses, Proof, Rewrite};
use egg::{EGraph, FlatTerm};
use lang::{Kind, Term};

use crate::compile::REVERSED;
use crate::fold::fold;
use crate::language::is_strict;
use crate::{FOLDING, Limits, Math, Reals, Rule, Ruleset, add_term};

/// egg spells explanations as trees, so it is asked only about sides up to this size.
const MAX_SIDE: u64 = 400;
const MAX_STEPS: u32 = 200;

/// One step of a chain, located in its term.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Link {
    /// The subterm that the step replaces.
    pub from: Term,
    pub to: Term,
    /// The rule's guard at this use.
    pub guard: Term,
    /// Whether a one-way rule is read backward, so that `to` must be shown defined.
    pub needs_domain: bool,
}

/// Why a chain proves nothing. Steps are counted from 1.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BrokenChain {
    #[error("step {0} uses the unknown rule {1:?}")]
    UnknownRule(usize, String),
    #[error("step {0} is not one use of its rule")]
    Mismatch(usize),
    #[error("the guard of step {0} is not shown to hold")]
    Guard(usize),
    #[error("the result of step {0} is not shown to be defined")]
    Domain(usize),
    #[error("the chain does not end in the right side")]
    WrongEnd,
}

impl Ruleset {
    /// Looks for a chain of rewrites that proves the claim, and returns it only if it replays.
    pub fn derive(&self, claim: &Claim, limits: Limits) -> Option<Proof> {
        if claim.left.tree_size().max(claim.right.tree_size()) > MAX_SIDE {
            return None;
        }
        // Adding the right side assumes that it is defined. The replay does not.
        let mut egraph = EGraph::<Math, Reals>::default().with_explanations_enabled();
        let (left, right) =
            (add_term(&mut egraph, &claim.left), add_term(&mut egraph, &claim.right));
        let met = |egraph: &EGraph<Math, Reals>| egraph.find(left) == egraph.find(right);
        let until_met = |egraph: &mut _| {
            if met(egraph) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        self.saturate_with(&mut egraph, limits, until_met).ok().filter(|_| met(&egraph))?;
        let mut explanation = egraph.explain_id_equivalence(left, right);
        if explanation.get_tree_size() > MAX_STEPS.into() {
            return None;
        }

        let mut chain: Vec<Rewrite> = Vec::new();
        for flat in explanation.make_flat_explanation().iter().skip(1) {
            let (rule, result) = (rule_in(flat)?, spell(flat)?);
            let before = chain.last().map_or(&claim.left, |step| &step.result);
            let backward = locate(self.get(&rule), before, &result).is_none();
            chain.push(Rewrite { rule, backward, result });
        }
        self.replay(claim, &chain).is_ok().then_some(Proof::Rewrites(chain))
    }

    /// Checks a chain, and tells what each step did.
    ///
    /// Each term is defined and equal to the left side: the first by assumption, and the next
    /// because the rule is sound, or because it is shown defined and the rule leads back from it.
    pub fn replay(&self, claim: &Claim, chain: &[Rewrite]) -> Result<Vec<Link>, BrokenChain> {
        let mut links = Vec::new();
        let mut before = &claim.left;
        for (step, number) in chain.iter().zip(1..) {
            let rule = self.get(&step.rule);
            if rule.is_none() && step.rule != FOLDING {
                return Err(BrokenChain::UnknownRule(number, step.rule.clone()));
            }
            let link = match (locate(rule, before, &step.result), step.backward) {
                (Some(link), false) => Some(link),
                (None, true) => locate(rule, &step.result, before).map(|link| Link {
                    from: link.to,
                    to: link.from,
                    guard: link.guard,
                    needs_domain: rule.is_some_and(|rule| !rule.two_way),
                }),
                _ => None,
            };
            let link = link.ok_or(BrokenChain::Mismatch(number))?;
            if link.needs_domain || !link.guard.is_true() {
                let known =
                    Hypotheses::new([claim.left.clone(), claim.condition.clone(), before.clone()]);
                if link.needs_domain && !known.defines(&link.to) {
                    return Err(BrokenChain::Domain(number));
                } else if !known.implies(&link.guard) {
                    return Err(BrokenChain::Guard(number));
                }
            }
            links.push(link);
            before = &step.result;
        }
        if *before == claim.right { Ok(links) } else { Err(BrokenChain::WrongEnd) }
    }
}

fn rule_in(flat: &FlatTerm<Math>) -> Option<String> {
    let here = flat.forward_rule.or(flat.backward_rule);
    let name = here.map(|name| name.as_str().trim_end_matches(REVERSED).to_owned());
    name.or_else(|| flat.children.iter().find_map(rule_in))
}

fn spell(flat: &FlatTerm<Math>) -> Option<Term> {
    flat.node.head.over(&flat.children.iter().map(spell).collect::<Option<Vec<_>>>()?)
}

/// Finds the one place where `rule` (constant folding if `None`) turns `from` into `to`.
fn locate(rule: Option<&Rule>, mut from: &Term, mut to: &Term) -> Option<Link> {
    loop {
        if let Some((_, guard)) = rewrite(rule, from).filter(|(result, _)| result == to) {
            return Some(Link { from: from.clone(), to: to.clone(), guard, needs_domain: false });
        }
        // Only the argument of a strict operation is sure to be defined wherever the whole is.
        from.op().filter(|&op| {
            is_strict(op) && to.op() == Some(op) && from.args().len() == to.args().len()
        })?;
        let mut changed = from.args().iter().zip(to.args()).filter(|(a, b)| a != b);
        let (Some(only), None) = (changed.next(), changed.next()) else { return None };
        (from, to) = only;
    }
}

/// The result of the rule at the top of `term`, and its guard there.
fn rewrite(rule: Option<&Rule>, term: &Term) -> Option<(Term, Term)> {
    let Some(rule) = rule else {
        let numbers: Option<Vec<_>> = term.args().iter().map(Term::number).collect();
        return Some((fold(term.op()?, &numbers?)?.into(), Term::truth()));
    };
    let mut values = vec![None; rule.variables.len()];
    let mut pending = vec![(&rule.left, term)];
    while let Some((pattern, term)) = pending.pop() {
        match pattern.kind() {
            Kind::Var(i) if values[*i].get_or_insert_with(|| term.clone()) == term => {}
            Kind::Var(_) => return None,
            kind if kind == term.kind() => pending.extend(pattern.args().iter().zip(term.args())),
            _ => return None,
        }
    }
    let values: Vec<_> = values.into_iter().collect::<Option<_>>()?;
    Some((rule.right.substitute(&values), rule.guard.substitute(&values)))
}
