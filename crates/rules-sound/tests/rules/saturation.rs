use egg::EGraph;
use rules_sound::{
    Fault, Limits, Math, Reals, Ruleset, Signs, StopReason, add_term, to_expr, to_term,
};

use crate::term;

type Graph = EGraph<Math, Reals>;

const SMALL: Limits = Limits { nodes: 1500, matches: 30, iterations: 6 };

/// Whether saturating `from` alone puts `to` in its class.
#[track_caller]
fn reaches(from: &str, to: &str) -> bool {
    let mut egraph = Graph::default();
    let root = add_term(&mut egraph, &term(from));
    Ruleset::shipped().saturate(&mut egraph, SMALL).unwrap();
    egraph.lookup_expr(&to_expr(&term(to))) == Some(egraph.find(root))
}

fn fault(text: &str) -> Option<Fault> {
    let mut egraph = Graph::default();
    add_term(&mut egraph, &term(text));
    Ruleset::shipped().saturate(&mut egraph, SMALL).err()
}

#[test]
fn constants_fold_exactly() {
    for (from, to) in [
        ("0.1 + 0.2", "0.3"),
        ("8^(2/3) + sqrt(6.25) + cbrt(-27)", "3.5"),
        ("round(2.5) + nearbyint(2.5) + trunc(-1.5) + ceil(-1.5)", "3"),
        ("fmod(-7, 2) + remainder(7, 2) + 5", "3"),
    ] {
        assert!(reaches(from, to), "{from}");
    }
}

#[test]
fn huge_powers_stay_formulas() {
    let mut egraph = Graph::default();
    let root = add_term(&mut egraph, &term("9^(9^9)"));
    assert_eq!(egraph[root].data.constant(), None);
    assert_eq!(egraph[root].data.signs(), Signs::POSITIVE);
}

#[test]
fn guards_follow_the_ranges() {
    assert!(reaches("abs(1 - cos(x))", "1 - cos(x)"));
    assert!(reaches("abs(x*x)", "x*x"));
    assert!(reaches("log(exp(x)*y)", "x + log(y)"));
    assert!(!reaches("log(x*y)", "log(x) + log(y)"));
    assert!(!reaches("sqrt(x*x)", "x"));
}

#[test]
fn a_domain_tells_a_sign() {
    assert!(reaches("log(x) + abs(x)", "log(x) + x"));
}

#[test]
fn the_branches_of_an_if_tell_nothing() {
    let choice = "if(x > 0, log(x), log(-x))";
    assert_eq!(fault(choice), None);
    assert!(!reaches(&format!("{choice} + abs(x)"), &format!("{choice} + x")));
    let nested = term(&format!("y*{choice} + x"));
    assert_eq!(to_term(&to_expr(&nested)), Some(nested));
}

#[test]
fn an_undefined_term_never_proves_that_zero_is_one() {
    for text in ["0 * (1/0)", "(x - x) * (1/(x - x))", "log(x) + log(-x)", "sqrt(-1 - x*x)"] {
        assert_eq!(fault(text), Some(Fault::Undefined), "{text}");
    }
    let expr = "(* 0 (/ 1 0))".parse().unwrap();
    let runner =
        egg::Runner::<Math, Reals>::default().with_expr(&expr).run(&Ruleset::shipped().rewrites());
    let [zero, one] = ["0", "1"].map(|text| runner.egraph.lookup_expr(&text.parse().unwrap()));
    assert_ne!(zero, one);
}

#[test]
fn merging_two_constants_is_an_error() {
    let mut egraph = Graph::default();
    let [a, b] = ["x - x", "x/x"].map(|text| add_term(&mut egraph, &term(text)));
    egraph.union(a, b);
    let fault = Ruleset::shipped().saturate(&mut egraph, SMALL).unwrap_err();
    let Fault::Constants(a, b) = fault else { panic!("{fault}") };
    assert!((a - b).abs().is_one());
}

#[test]
fn each_limit_is_kept_and_reported() {
    let run = |text, limits| {
        let mut egraph = Graph::default();
        add_term(&mut egraph, &term(text));
        (Ruleset::shipped().saturate(&mut egraph, limits).unwrap(), egraph.nodes().len())
    };
    assert_eq!(run("x + y", SMALL).0, StopReason::Saturated);
    assert_eq!(run("sin(x)", Limits { iterations: 1, ..SMALL }).0, StopReason::IterationLimit);
    let (reason, nodes) = run("exp(x)", Limits { nodes: 300, matches: 1000, iterations: 100 });
    assert_eq!(reason, StopReason::NodeLimit);
    assert!((300..330).contains(&nodes), "{nodes}");
}

#[test]
fn groups_can_be_picked() {
    let trig = Ruleset::shipped().only(&["trig"]).unwrap();
    assert_eq!(trig.groups(), ["trig"]);
    assert!(trig.get("sin-odd").is_some() && trig.get("add-commute").is_none());
    assert_ne!(trig.hash(), Ruleset::shipped().hash());
    assert!(Ruleset::shipped().only(&["trigg"]).is_err());
}
