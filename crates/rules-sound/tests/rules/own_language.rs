//! The rules on a language and an analysis that this crate has never seen.

use egg::{
    Analysis, AstSize, DidMerge, EGraph, Extractor, Id, Language, Runner, Symbol, define_language,
};
use rules_sound::{
    Facts, Op, Rational, RealAnalysis, RealLanguage, Ruleset, find_fault, fold_constant,
};

define_language! {
    enum Tiny {
        "+" = Add([Id; 2]),
        "*" = Mul([Id; 2]),
        "abs" = Abs(Id),
        Int(i64),
        Name(Symbol),
    }
}

impl RealLanguage for Tiny {
    fn from_operator(op: Op, children: &[Id]) -> Option<Self> {
        match (op, children) {
            (Op::Add, &[a, b]) => Some(Self::Add([a, b])),
            (Op::Mul, &[a, b]) => Some(Self::Mul([a, b])),
            (Op::Fabs, &[a]) => Some(Self::Abs(a)),
            _ => None,
        }
    }

    fn from_number(number: &Rational) -> Option<Self> {
        number.to_i64().map(Self::Int)
    }

    fn operator(&self) -> Option<Op> {
        match self {
            Self::Add(_) => Some(Op::Add),
            Self::Mul(_) => Some(Op::Mul),
            Self::Abs(_) => Some(Op::Fabs),
            Self::Int(_) | Self::Name(_) => None,
        }
    }

    fn number(&self) -> Option<Rational> {
        if let Self::Int(n) = self { Some((*n).into()) } else { None }
    }
}

/// The facts, and the depth of the shallowest term.
#[derive(Default)]
struct Depth;

impl Analysis<Tiny> for Depth {
    type Data = (Facts, usize);

    fn make(egraph: &mut EGraph<Tiny, Self>, node: &Tiny, _: Id) -> Self::Data {
        (Facts::of_node(egraph, node), node.fold(0, |depth, id| depth.max(egraph[id].data.1 + 1)))
    }

    fn merge(&mut self, a: &mut Self::Data, b: Self::Data) -> DidMerge {
        a.0.merge(b.0) | egg::merge_min(&mut a.1, b.1)
    }

    fn modify(egraph: &mut EGraph<Tiny, Self>, class: Id) {
        fold_constant(egraph, class);
    }
}

impl RealAnalysis<Tiny> for Depth {
    fn facts(data: &Self::Data) -> &Facts {
        &data.0
    }

    fn facts_mut(data: &mut Self::Data) -> &mut Facts {
        &mut data.0
    }
}

#[test]
fn another_language_gets_the_rules_that_it_can_spell() {
    let expr = "(+ (abs (* (+ 2 -1) (* x x))) (* 0 (abs y)))".parse().unwrap();
    let runner = Runner::<Tiny, Depth>::default()
        .with_iter_limit(4)
        .with_expr(&expr)
        .run(&Ruleset::shipped().rewrites());
    assert_eq!(find_fault(&runner.egraph), None);
    assert_eq!(
        Extractor::new(&runner.egraph, AstSize).find_best(runner.roots[0]).1.to_string(),
        "(* x x)"
    );
    assert_eq!(runner.egraph[runner.roots[0]].data.1, 1);
}
