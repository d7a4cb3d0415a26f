//! Rules as egg patterns.

use std::sync::LazyLock;

use egg::{Applier, EGraph, ENodeOrVar, Id, Pattern, PatternAst, Rewrite, Subst, Symbol, Var};
use lang::{Kind, Term};

use crate::guard::Guard;
use crate::{Direction, RealAnalysis, RealLanguage, Rule};

/// What egg's explanations add to the name of a two-way rule that was used from right to left.
pub(crate) const REVERSED: &str = "<-";

/// One direction of one rule.
pub(crate) struct Compiled<L> {
    name: Symbol,
    pub left: Pattern<L>,
    right: PatternAst<L>,
    guard: Guard,
}

pub(crate) fn variable(position: usize) -> Var {
    static FIRST: LazyLock<[Var; 4]> = LazyLock::new(|| std::array::from_fn(named));
    fn named(position: usize) -> Var {
        format!("?x{position}").parse().expect("it starts with a question mark")
    }
    FIRST.get(position).copied().unwrap_or_else(|| named(position))
}

/// Recursion is safe here: the reader bounds the size of a rule.
fn add_pattern<L: RealLanguage>(ast: &mut PatternAst<L>, term: &Term) -> Option<Id> {
    let node = match term.kind() {
        Kind::Var(position) => ENodeOrVar::Var(variable(*position)),
        Kind::Number(number) => ENodeOrVar::ENode(L::from_number(number)?),
        Kind::Op(op) => {
            let children: Option<Vec<_>> =
                term.args().iter().map(|arg| add_pattern(ast, arg)).collect();
            ENodeOrVar::ENode(L::from_operator(*op, &children?)?)
        }
    };
    Some(ast.add(node))
}

fn pattern<L: RealLanguage>(term: &Term) -> Option<PatternAst<L>> {
    let mut ast = PatternAst::default();
    add_pattern(&mut ast, term).map(|_| ast)
}

impl<L: RealLanguage> Compiled<L> {
    pub fn all(rules: &[Rule]) -> Vec<Self> {
        let directed =
            rules.iter().flat_map(|rule| rule.directions().iter().map(move |&way| (rule, way)));
        directed.filter_map(|(rule, direction)| Self::new(rule, direction)).collect()
    }

    fn new(rule: &Rule, direction: Direction) -> Option<Self> {
        let claim = rule.claim(direction);
        let suffix = if direction == Direction::Backward { REVERSED } else { "" };
        Some(Self {
            name: format!("{}{suffix}", rule.name).into(),
            left: Pattern::new(pattern(&claim.left)?),
            right: pattern(&claim.right)?,
            guard: Guard::new(&claim.condition),
        })
    }

    /// Whether the rule may rewrite `class`, which its left side matches under `subst`.
    pub fn allows<N: RealAnalysis<L>>(
        &self,
        egraph: &EGraph<L, N>,
        class: Id,
        subst: &Subst,
    ) -> bool {
        let facts = |id: Id| N::facts(&egraph[id].data);
        facts(class).fault().is_none()
            && self.guard.holds(|position| facts(subst[variable(position)]))
    }

    /// Whether the right side is in `class` already.
    pub fn is_applied<N: RealAnalysis<L>>(
        &self,
        egraph: &EGraph<L, N>,
        class: Id,
        subst: &Subst,
    ) -> bool {
        let mut ids = smallvec::SmallVec::<[Id; 16]>::new();
        for node in &self.right {
            let found = match node {
                ENodeOrVar::Var(var) => Some(subst[*var]),
                ENodeOrVar::ENode(node) => {
                    egraph.lookup(node.clone().map_children(|i| ids[usize::from(i)]))
                }
            };
            match found {
                Some(id) => ids.push(id),
                None => return false,
            }
        }
        ids.last() == Some(&class)
    }

    /// Returns whether two classes merged.
    pub fn apply<N: RealAnalysis<L>>(
        &self,
        egraph: &mut EGraph<L, N>,
        class: Id,
        subst: &Subst,
    ) -> bool {
        if egraph.are_explanations_enabled() {
            return egraph.union_instantiations(&self.left.ast, &self.right, subst, self.name).1;
        }
        let right = egraph.add_instantiation(&self.right, subst);
        egraph.union(class, right)
    }

    pub fn into_rewrite<N: RealAnalysis<L>>(self) -> Rewrite<L, N>
    where
        L: Send + Sync + 'static,
    {
        Rewrite::new(self.name, self.left.clone(), self).expect("the applier asks for no variables")
    }
}

impl<L: RealLanguage, N: RealAnalysis<L>> Applier<L, N> for Compiled<L> {
    fn apply_one(
        &self,
        egraph: &mut EGraph<L, N>,
        class: Id,
        subst: &Subst,
        _: Option<&PatternAst<L>>,
        _: Symbol,
    ) -> Vec<Id> {
        let merged = self.allows(egraph, class, subst) && self.apply(egraph, class, subst);
        if merged { vec![class] } else { Vec::new() }
    }

    fn get_pattern_ast(&self) -> Option<&PatternAst<L>> {
        Some(&self.right)
    }
}
