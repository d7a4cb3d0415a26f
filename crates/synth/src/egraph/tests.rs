use algebra::Proof;
use cand::{Identity, Settings, Stop};
use lang::{Function, Op, Term};
use rules_sound::{Fault, Ruleset};

use super::{derive, propose};

fn proposals(function: &Function, paper: bool) -> Vec<Term> {
    let settings = Settings { paper, ..Settings::default() };
    propose(function, Ruleset::shipped(), &settings).unwrap().right_sides
}

/// Each of `expected` is proposed, and nothing proposed is false.
#[track_caller]
fn check(formula: &str, expected: &[&str]) {
    let function = Function::parse(formula).unwrap();
    let found = proposals(&function, false);
    let shown: Vec<_> =
        found.iter().map(|rhs| rhs.infix(&function.arguments).to_string()).collect();
    for rhs in expected {
        assert!(shown.iter().any(|other| other == rhs), "no {rhs} in {shown:?}");
    }
    for (rhs, shown) in found.into_iter().zip(shown) {
        assert_eq!(
            refute::counterexample(&Identity::everywhere(rhs).claim(&function)),
            None,
            "{shown}"
        );
    }
}

#[test]
fn the_root_class_holds_the_identities() {
    check("tan(x) - sin(x)", &["-f(-x)"]);
    check("1 - cos(x)", &["f(-x)", "2 - f(π - x)", "|f(x)|"]);
    check("-exp(x)", &["-|f(x)|"]);
    check("sqrt(x*x + y*y)", &["f(y, x)", "f(-x, y)"]);
}

#[test]
fn domains_are_kept() {
    check("sqrt(x)*sqrt(x)*cos(x)", &["f(x)"]);
    check("cos(x)*(x - 1)/(x - 1)", &["f(x)"]);
    check("if(x < 1e30, cos(x), 0)", &["f(x)"]);
    check("if(x > 0, log(x), log(-x)) + sqrt(x*x)", &["f(x)"]);
}

#[test]
fn an_ignored_argument_stays_as_it_is() {
    check("(FPCore (x y) (cos y))", &["f(x, -y)"]);
    check("(FPCore (x) 3)", &[]);
    check("(FPCore (x) x)", &["f(x)"]);
}

#[test]
fn a_function_that_is_nowhere_defined_is_an_error() {
    let function = Function::parse("x + 0*(1/0)").unwrap();
    let outcome = propose(&function, Ruleset::shipped(), &Settings::default());
    assert_eq!(outcome.err(), Some(Fault::Undefined));
}

#[test]
fn a_long_chain_of_shared_terms_is_not_expanded() {
    let mut function = Function::parse("x").unwrap();
    function.body = (0..5000).fold(Term::var(0), |term, _| Op::Sin.of([term.clone()]) * term);
    let extraction = propose(&function, Ruleset::shipped(), &Settings::default()).unwrap();
    assert_eq!(
        (extraction.right_sides, extraction.search.stop),
        (vec![function.call()], Stop::NodeLimit)
    );
}

#[test]
fn the_paper_budget_reaches_further() {
    let function = Function::parse("exp(x)").unwrap();
    assert!(proposals(&function, true).len() > proposals(&function, false).len());
}

#[test]
fn only_true_right_sides_are_derived() {
    let function = Function::parse("tan(x) - sin(x)").unwrap();
    let sides =
        ["-f(-x)", "f(-x)"].map(|rhs| lang::infix::parse_term(rhs, &function.arguments).unwrap());
    let proofs = derive(&function, Ruleset::shipped(), &Settings::default(), &sides);
    assert!(matches!(proofs[..], [Some(Proof::Rewrites(_)), None]), "{proofs:?}");
}
