//! Terms into an e-graph, and out again.

use egg::{Analysis, EGraph, Id, RecExpr};
use lang::{Kind, Term};
use rustc_hash::FxHashMap;

use crate::language::is_strict;
use crate::{Head, Math, Opaque};

/// The term as shared e-nodes. Each outermost `if` becomes one opaque node over its variables.
pub fn to_expr(term: &Term) -> RecExpr<Math> {
    let mut expr = RecExpr::default();
    let mut ids: FxHashMap<Term, Id> = FxHashMap::default();
    let mut pending = vec![(term.clone(), None)];
    while let Some((term, parts)) = pending.pop() {
        if ids.contains_key(&term) {
            continue;
        }
        match parts {
            None => {
                let (head, args) = split(&term);
                pending.push((term, Some((head, args.clone()))));
                pending.extend(args.into_iter().rev().map(|arg| (arg, None)));
            }
            Some((head, args)) => {
                let children = args.iter().map(|arg| ids[arg]).collect();
                ids.insert(term, expr.add(Math { head, children }));
            }
        }
    }
    expr
}

fn split(term: &Term) -> (Head, Vec<Term>) {
    match term.kind() {
        Kind::Number(number) => (Head::Number(number.clone()), Vec::new()),
        Kind::Var(position) => (Head::Var(*position), Vec::new()),
        Kind::Op(op) if is_strict(*op) => (Head::Op(*op), term.args().to_vec()),
        Kind::Op(_) => {
            let mut variables = Vec::new();
            let shape = term.rewrite(|part| match part.kind() {
                Kind::Var(_) => {
                    variables.push(part);
                    Term::var(variables.len() - 1)
                }
                _ => part,
            });
            (Head::Opaque(Opaque(shape)), variables)
        }
    }
}

/// Adds a term. From here on the e-graph assumes that it is defined.
pub fn add_term<N: Analysis<Math>>(egraph: &mut EGraph<Math, N>, term: &Term) -> Id {
    egraph.add_expr_uncanonical(&to_expr(term))
}

/// The term that `expr` spells, or `None` if it is empty or has a named symbol.
pub fn to_term(expr: &RecExpr<Math>) -> Option<Term> {
    let mut terms: Vec<Term> = Vec::with_capacity(expr.len());
    for node in expr {
        let args: Vec<_> = node.children.iter().map(|&id| terms[usize::from(id)].clone()).collect();
        terms.push(node.head.over(&args)?);
    }
    terms.pop()
}

impl Head {
    /// The term with this top, or `None` for a named symbol.
    pub fn over(&self, args: &[Term]) -> Option<Term> {
        match self {
            Self::Number(number) => Some(number.clone().into()),
            Self::Var(position) => Some(Term::var(*position)),
            Self::Op(op) => Some(op.of(args.iter().cloned())),
            Self::Opaque(Opaque(shape)) => Some(shape.substitute(args)),
            Self::Symbol(_) => None,
        }
    }
}
