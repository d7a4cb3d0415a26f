use lang::limits::{ARGUMENTS, DIGITS, FUNCTIONS, NESTING, TEXT_BYTES};
use lang::{ErrorKind, Function, fpcore, infix};

use crate::{check, check_error};

#[track_caller]
fn check_limit(text: &str, what: &str) {
    assert_eq!(check_error(text, &[what]).kind(), ErrorKind::Limit);
}

fn listed(count: usize, item: impl Fn(usize) -> String, separator: &str) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(separator)
}

#[test]
fn nesting_is_limited_and_safe_up_to_the_limit() {
    for (open, close) in [("(", ")"), ("sin(", ")"), ("-", ""), ("x^", ""), ("√", ""), ("sin ", "")]
    {
        let nest = |depth: usize| format!("{}x{}", open.repeat(depth), close.repeat(depth));
        assert!(Function::parse(&nest(NESTING)).is_ok(), "{open}");
        check_limit(&nest(NESTING + 1), "nesting");
    }
    let nest = |depth| format!("(FPCore (x) {}x{})", "(sin ".repeat(depth), ")".repeat(depth));
    assert_eq!(Function::parse(&nest(NESTING - 1)).unwrap().body.tree_size(), NESTING as u64);
    check_limit(&nest(NESTING), "nesting");
}

#[test]
fn sizes_are_limited() {
    check_limit(&" ".repeat(TEXT_BYTES + 1), "MiB");
    check_limit(&"x\n".repeat(FUNCTIONS + 1), "functions");
    check_limit(&"7".repeat(DIGITS + 1), "digits");
    for number in ["1e10001", "1e-99999999999999999999", "0x1p99999", "(digits 1 9999 9999)"] {
        check_limit(&format!("(FPCore () {number})"), "exponent");
    }
    let name = |i| format!("x{i}");
    assert!(Function::parse(&listed(ARGUMENTS, name, "+")).is_ok());
    check_limit(&listed(ARGUMENTS + 1, name, "+"), "arguments");
    check_limit(&format!("(FPCore ({}) 1)", listed(ARGUMENTS + 1, name, " ")), "arguments");
}

#[test]
fn short_texts_that_stand_for_huge_terms_are_refused() {
    let doubling = |i| format!("(FPCore f{} (x) (f{i} (f{i} x)))", i + 1);
    check_limit(&format!("(FPCore f0 (x) (sin x)) {}", listed(60, doubling, "")), "operations");
    let distinct = listed(2000, |i| i.to_string(), " ");
    check_limit(&format!("(FPCore () (if (!= {distinct}) 1 0))"), "operations");
    check_limit(&listed(1000, |i| format!("{i}e9999"), "+"), "operations");
    // Long numbers count even on lines that turn out to be malformed.
    check_limit(&"1e9999 $\n".repeat(1000), "operations");
}

#[test]
fn a_number_at_the_limit_is_printed_within_it() {
    check("24e10000 + 0.024e-10000 + 24e9000", ": (+ (+ 24e10000 0.024e-10000) 2.4e9001)");
}

#[test]
fn powers_are_not_expanded() {
    check("(sin(x) + x)^5000", "x: (pow (+ (sin x) x) 5000)");
    check("x^(9^9^9)", "x: (pow x (pow 9 (pow 9 9)))");
}

#[test]
fn a_long_chain_of_bindings_stays_linear() {
    for step in ["(* t (sin t))", "(+ t 1)"] {
        let bindings = listed(5000, |_| format!("[t {step}]"), " ");
        let f = Function::parse(&format!("(FPCore (t1) (let* ([t t1] {bindings}) t))")).unwrap();
        let names = &f.arguments;
        let (prefix, plain) = (f.body.fpcore(names).to_string(), f.body.infix(names).to_string());
        assert!(prefix.len().max(plain.len()) < 40 * 5000);
        assert!(fpcore::parse_term(&prefix, names).unwrap() == f.body);
        assert!(infix::parse_term(&plain, names).unwrap() == f.body);
    }
}
