use algebra::Claim;
use lang::Term;

fn names() -> [String; 2] {
    ["x", "y"].map(String::from)
}

/// `LEFT = RIGHT` or `LEFT = RIGHT where CONDITION`.
fn claim(text: &str) -> Claim {
    let term = |text: &str| lang::infix::parse_term(text, &names()).unwrap();
    let (sides, condition) =
        text.split_once(" where ").map_or((text, Term::truth()), |(a, b)| (a, term(b)));
    let (left, right) = sides.split_once(" = ").unwrap();
    Claim { left: term(left), right: term(right), condition }
}

#[track_caller]
fn holds(text: &str) {
    assert_eq!(refute::counterexample(&claim(text)), None);
    assert!(refute::holds_numerically(&claim(text)));
}

#[track_caller]
fn fails(text: &str, expected: &str) {
    let found = refute::counterexample(&claim(text)).expect("no counterexample");
    let described = found.describe(&names()).to_string();
    assert!(described.contains(expected), "{described}");
    assert!(!refute::holds_numerically(&claim(text)));
}

#[test]
fn true_claims_stand() {
    holds("tan(x) = 1/tan(pi/2 - x) where sin(x) != 0");
    holds("atan(x) = pi/2 - atan(1/x) where x > 0");
    holds("sqrt(2 - x*x) = sqrt(sqrt(2) - x)*sqrt(sqrt(2) + x)");
    holds("sin(x)^2 + cos(x)^2 - 1 = 0");
    holds("tgamma(x) = (x - 1)*tgamma(x - 1) where x != 1");
    holds("log(exp(x) + exp(y)) = 1 + log(exp(x - 1) + exp(y - 1))");
    holds("floor(log(exp(x))) = floor(x)");
}

#[test]
fn near_misses_fail() {
    let rounded = "sin(3.14159265358979323846*x) = sin(3.14159265358979323846*(x + 2))";
    fails(rounded, "at x = 0 the left side is 0");
    fails(
        "cos(x) + 1e-40*x = cos(-x) - 1e-40*x",
        "at x = 1 the left side is 0.5403023059 and the right side is less by 2.00e-40",
    );
    fails("cos(x) + 1e-200*x = cos(x)", "less by 1.00e-200");
    fails("2 + exp(-(x - 50)^2) = 2", "at x = 50 the left side is 3");
    fails("if(x < 1e30, cos(x), 0) = cos(x)", "the left side is 0");
    fails("atan(tan(x)) = x where abs(x) < 1.571", "the left side is");
    fails("fmax(0, 1e-9 - abs(x - 123.456)) = 0", "the right side is 0");
}

#[test]
fn holes_are_found_exactly() {
    let hole = |divisor: &str, at: &str| {
        fails(&format!("x = x*({divisor})/({divisor})"), &format!("at x = {at} the left side"));
    };
    hole("7*x - 22", "22/7");
    hole("x - 1234567.891", "1234567.891");
    hole("x*x*x - 5*x*x + x - 5", "5");
    hole("exp(x) - 5", "log(5)");
    hole("x - exp(2)", "exp(2)");
    fails("x = x*(x*x - 2)/(x*x - 2)", "undefined");
    fails("x = x*(x*x - x - 1)/(x*x - x - 1)", "undefined");
    fails("x = x + 0*tan(7*x + 1)", "undefined");
    fails("x = x + 0/(sin(x) - cos(x) + 0*sin(5*x))", "undefined");
    fails("x + y = x + y + 0/(3*x - 7*y - 100)", "undefined");
    fails(
        "tan(x) = 1/tan(pi/2 - x)",
        "at x = 0 the left side is 0 and the right side is undefined",
    );
    fails("sqrt(x) = x/sqrt(x)", "at x = 0");
}

#[test]
fn a_claim_about_nothing_is_not_refuted_and_does_not_hold_numerically() {
    for text in ["sqrt(-1 - x*x) = 0", "x = 0 where x == 0", "f(x, y) = 0"] {
        assert_eq!(refute::counterexample(&claim(text)), None);
        assert!(!refute::holds_numerically(&claim(text)));
    }
}

#[test]
fn a_long_chain_of_shared_terms_is_refuted() {
    let chain = (0..2000).fold(Term::var(0), |term, _| lang::Op::Sin.of([term.clone()]) + term);
    let claim = Claim { left: chain.clone(), right: -chain, condition: Term::truth() };
    assert_eq!(refute::counterexample(&claim).unwrap().point, [Term::from(1)]);
}
