use lang::{ErrorKind, Function, Op};

use crate::{check, check_error};

#[test]
fn numbers_are_exact() {
    check("(FPCore () (+ 0.1 -5/4 1E3 +.5e-1))", ": (+ (+ (+ 0.1 -5/4) 1000) 1/20)");
    check("(FPCore () (- -0xf.8p-4 0X10 (digits 3 -1 2)))", ": (- (- -31/32 16) 3/2)");
    check_error("(FPCore () 1/0)", &["denominator 0"]);
    check_error("(FPCore () 1.2.3)", &["malformed number"]);
    check_error("(FPCore () (digits 1 1 1))", &["at least 2"]);
}

#[test]
fn operators_take_many_operands() {
    check("(FPCore (a) (* (/ a) (+ a) (/ a 2 3)))", "a: (* (* (/ 1 a) a) (/ (/ a 2) 3))");
    check("(FPCore (a) (if (< 0 a 1) a 0))", "a: (if (and (< 0 a) (< a 1)) a 0)");
    check("(FPCore (a) (if (!= 0 a 1) a 0))", "a: (if (and (and (!= 0 a) (!= 0 1)) (!= a 1)) a 0)");
}

#[test]
fn let_binds_at_once_and_let_star_in_turn() {
    check("(FPCore (a b) (let ([a b] [b a]) (- a b)))", "a b: (- b a)");
    check("(FPCore (a b) (+ (let* ([a b] [b a]) (- a b)) a))", "a b: (+ (- b b) a)");
    check("(FPCore (a) (let ([p (< a 0)]) (if p 1 LN2)))", "a: (if (< a 0) 1 (log 2))");
}

#[test]
fn annotations_and_comments_are_skipped() {
    let text = r#"; one
        [FPCore name ((! :precision (float 8 32) x-1*)) :name "a \"b\" ; c" :odd (1 "2")
          :pre (< 0 x-1* INFINITY) (cast (! :round toZero x-1*))] ; two"#;
    check(text, "x-1*: x-1*");
    let definition = lang::read(text).unwrap().remove(0);
    assert_eq!(definition.name, r#"a "b" ; c"#);
    assert_eq!(definition.property(":odd"), Some(r#"(1 "2")"#));
    let pre = definition.function.unwrap().pre.unwrap();
    assert_eq!(format!("{pre:?}"), "(and (< 0 x0) (< x0 INFINITY))");
}

#[test]
fn an_argument_may_hide_a_constant_or_share_an_operator_s_name() {
    check(
        "(FPCore (PI sin) (sin (* PI sin PI_2)))",
        "PI sin: (sin (* (* PI sin) (/ (acos -1) 2)))",
    );
    let names = ["TRUE".to_owned()];
    assert_eq!(Op::True.of([]).fpcore(&names).to_string(), "(< 0 1)");
}

#[test]
fn functions_call_one_another_in_any_order() {
    let all = lang::read(
        "(FPCore (x) (if (small x) (twice (sin x)) 0))
         (FPCore twice (y) (+ y y))
         (FPCore small (y) (< y 1))
         (FPCore ping (n) (pong n)) (FPCore pong (n) (ping n))
         (FPCore (x) (twice x x))",
    )
    .unwrap();
    let outcome = |function: &Result<Function, lang::Error>| match function {
        Ok(function) => format!("{:?}", function.body),
        Err(error) => error.message().to_owned(),
    };
    assert_eq!(
        all.iter().map(|definition| outcome(&definition.function)).collect::<Vec<_>>(),
        [
            "(if (< x0 1) (+ (sin x0) (sin x0)) 0)",
            "(+ x0 x0)",
            "its value is a condition, not a real number",
            "`ping` is recursive",
            "`ping` is recursive",
            "`twice` takes 1 argument, not 2",
        ]
    );
}

#[test]
fn what_is_not_a_scalar_real_function_is_unsupported() {
    for (text, reason) in [
        ("(FPCore (n) (while (< i n) ([i 0 (+ i 1)]) i))", "loop"),
        ("(FPCore ((A n)) n)", "tensor"),
        ("(FPCore (x) (ref (array x) 0))", "tensor"),
        ("(FPCore (x) (if (isnan x) 0 x))", "floating-point"),
        ("(FPCore (x) (fmin x INFINITY))", "floating-point"),
    ] {
        assert_eq!(check_error(text, &[reason]).kind(), ErrorKind::Unsupported);
    }
}

#[test]
fn mistakes_are_named() {
    check_error("(FPCore (x) (sqr x))", &["did you mean `sqrt`"]);
    check_error("(FPCore (x) (thefunc x))", &["unknown function"]);
    check_error("(FPCore (x) y)", &["unknown variable `y`"]);
    check_error("(FPCore (x x) x)", &["two arguments"]);
    check_error("(FPCore (x) (sin x])", &["`]` closes a `(`"]);
    check_error("(FPCore (x) (if x 1 2))", &["expected a condition"]);
    check_error("(FPCore (x) :name \"x x)", &["never closed"]);
    check_error("(FPCore (x) x x)", &["the one body"]);
}
