use lang::{ErrorKind, Function, infix};

use crate::{check, check_error};

#[test]
fn operators_bind_as_usual() {
    check("-x^2", "x: (- (pow x 2))");
    check("2**-x**2", "x: (pow 2 (- (pow x 2)))");
    check("a - b - c/d/2", "a b c d: (- (- a b) (/ (/ c d) 2))");
    check("-1/2*x + .5", "x: (+ (* -1/2 x) 1/2)");
    check("1/0", ": (/ 1 0)");
    check("x!", "x: (tgamma (+ x 1))");
}

#[test]
fn products_need_no_sign() {
    check("2x", "x: (* 2 x)");
    check("2 pi x", "x: (* (* 2 PI) x)");
    check("2πx", "x: (* (* 2 PI) x)");
    check("x(1 - x)(x + 1)", "x: (* (* x (- 1 x)) (+ x 1))");
    check("3x^2y", "x y: (* (* 3 (pow x 2)) y)");
    check("2e-x + 2e-3", "x: (+ (- (* 2 E) x) 1/500)");
    check("e^-x sin 2x cos x", "x: (* (* (exp (- x)) (sin (* 2 x))) (cos x))");
}

#[test]
fn names_come_in_any_case_and_from_any_library() {
    check("LN(X) + ArcTan(X)", "X: (+ (log X) (atan X))");
    check("arcsinh(x) - arcosh(x)", "x: (- (asinh x) (acosh x))");
    check("sec(x)*csc(x)", "x: (* (/ 1 (cos x)) (/ 1 (sin x)))");
    check("cot(x)", "x: (/ (cos x) (sin x))");
    check("np.sin(math.pi*x) + std::abs(M_LN2)", "x: (+ (sin (* PI x)) (fabs (log 2)))");
    check("scipy.special.gamma(x) + Sin[x]", "x: (+ (tgamma x) (sin x))");
    check("expf(0.5f*x);", "x: (exp (* 1/2 x))");
    check("np.round(x) + round(x)", "x: (+ (nearbyint x) (round x))");
    check("max(x, 0, 1)", "x: (fmax (fmax x 0) 1)");
}

#[test]
fn typeset_text_is_read() {
    check("x²\u{a0}−\u{202f}2×x·x⁻¹", "x: (- (pow x 2) (* (* 2 x) (pow x -1)))");
    check("√(x + 1) − √x", "x: (- (sqrt (+ x 1)) (sqrt x))");
    check("sin^2(x) + cos²x", "x: (+ (pow (sin x) 2) (pow (cos x) 2))");
    check("||x| - 2|x||", "x: (fabs (- (fabs x) (* 2 (fabs x))))");
    check("⌊𝑥 + ½⌋", "x: (floor (+ x 1/2))");
    check("cos(x°)", "x: (cos (/ (* x PI) 180))");
}

#[test]
fn arguments_are_declared_or_alphabetical() {
    check("y = atan2(x10, x2)", "x2 x10: (atan2 x10 x2)");
    check("f(y, x) = x - y", "y x: (- x y)");
    check("g(e, f) = e*f + math.e", "e f: (+ (* e f) E)");
    check("gamma*θ + cost", "cost gamma θ: (+ (* gamma θ) cost)");
    assert_eq!(Function::parse("softplus(x) = ln(1 + e^x)").unwrap().name, "softplus");
    assert_eq!(Function::parse("y=SIN( x )").unwrap().name, "sin(x)");
}

#[test]
fn choices_have_four_spellings() {
    let expected = "x: (if (or (< x 0) (and (< 1 x) (<= x 2))) (- x) x)";
    check("if x < 0 or 1 < x <= 2 then -x else x", expected);
    check("x < 0 || 1 < x && x ≤ 2 ? -x : x", expected);
    check("-x if x < 0 or 1 < x <= 2 else x", expected);
    check("IF(x < 0 or 1 < x <= 2, -x, x)", expected);
}

#[test]
fn ambiguity_shows_both_readings() {
    check_error("1/2x", &["`(1/2)*x`", "`1/(2*x)`"]);
    check_error("sin(0,5*x)", &["decimal comma", "`0.5`", "`0, 5`"]);
    check_error("1,000*x", &["`1.000`", "`1000`"]);
    check_error("e^2x", &["`e^(2*x)`", "`(e^2)*x`"]);
    check_error("√2x", &["`sqrt(2)*x`", "`sqrt(2*x)`"]);
    check_error("sin x/2", &["`sin(x)/2`", "`sin(x/2)`"]);
    check_error("sin^-1(x)", &["`arcsin(x)`", "`1/sin(x)`"]);
    check_error("log(x, 2)", &["`log(x)/log(2)`", "`log(2)/log(x)`"]);
    check_error("x % 2", &["`mod(x, 2)`", "`fmod(x, 2)`"]);
    check_error("x // 2", &["floor", "comment"]);
    check_error("sinc(x)", &["`sin(x)/x`", "`sin(pi*x)/(pi*x)`"]);
    check_error("sin2x", &["`sin(2x)`", "variable"]);
    check_error("x + y + xy", &["`x*y`", "variable"]);
    check_error("(- x y)", &["FPCore"]);
}

#[test]
fn mistakes_are_named() {
    check_error("sni(x)", &["unknown function `sni`", "did you mean `sin`"]);
    check_error("a(x + 1)", &["`a*(…)`"]);
    check_error("f(x) = a*x", &["unknown variable `a`"]);
    check_error("atan2(x)", &["takes 2 arguments, not 1"]);
    check_error("x 2", &["expected an operator"]);
    check_error("sin(x))", &["closes nothing"]);
    check_error("1 + (x < 0)", &["a condition"]);
    for text in ["x < 1", "x + inf", "f(x) = x*f(x - 1)"] {
        assert_eq!(check_error(text, &[]).kind(), ErrorKind::Unsupported);
    }
}

#[test]
fn an_error_shows_its_line_with_a_caret() {
    let all = lang::read("# two\r\n\r\nsin(x) // the sine\rπ\t+ \u{1b}\n").unwrap();
    assert_eq!(all.len(), 2);
    assert_eq!(all[0].name, "sin(x)");
    assert_eq!(
        all[1].function.as_ref().unwrap_err().to_string(),
        "unexpected character `\\u{1b}` (line 4, column 5)\n 4 | π + \\u{1b}\n   |     ^^^^^^"
    );
}

#[test]
fn printing_is_as_a_person_writes() {
    let names = ["x".to_owned(), "x*".to_owned()];
    for text in [
        "-f(-x, `x*`)",
        "x - 2π",
        "2*cos(x/2)^2 - 1",
        "4x^3 - 3x",
        "x/(2π) + 0.044715*x^(1/3) - 1e-40",
        "(-2)^x*(-x)",
        "|x| + abs(|x| - 1)",
        "sin(x) != 0 and (x > 0 or not (x == -1))",
        "2*(if x < 0 then -1 else if x > 1 then 1 else x)",
    ] {
        assert_eq!(infix::parse_term(text, &names).unwrap().infix(&names).to_string(), text);
    }
}

#[test]
fn an_identity_is_read_with_its_condition() {
    let names = ["x".to_owned()];
    let term = |text| infix::parse_term(text, &names).unwrap();
    let read = infix::parse_equation("f(x) = π/2 - f(1/x) where x > 0", &names).unwrap();
    let (left, right, condition) = (term("f(x)"), term("pi/2 - f(1/x)"), term("x > 0"));
    assert_eq!(read, infix::Equation { left, right, condition });
    assert!(infix::parse_term("f(x, x)", &names).is_err());
}
