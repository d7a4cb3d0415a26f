//! The text of the code. The command line's tests compile and run it.

use codegen::{BadName, Builder, Language, Name, Real};

fn source(language: Language, header: &str, body: impl Fn(&mut Builder, Real) -> Real) -> String {
    let (mut code, x) = Builder::new();
    let result = body(&mut code, x);
    code.give(result);
    code.finish().source(&Name::new("f", language).unwrap(), header)
}

#[track_caller]
fn check(body: fn(Real) -> Real, c: &str, rust: &str) {
    let text = |language| source(language, "", |_, x| body(x));
    assert!(text(Language::C).ends_with(&format!("return {c};\n}}\n")), "{}", text(Language::C));
    assert!(text(Language::Rust).ends_with(&format!(" {rust}\n}}\n")), "{}", text(Language::Rust));
}

#[test]
fn constants_are_exact_and_the_order_of_operations_is_kept() {
    check(|x| x * 0.1, "x * 0x1.999999999999ap-4", "x * 0.1");
    check(|x| x + -5e-324, "x - 0x0.0000000000001p-1022", "x - 5e-324");
    check(|x| &x + (&x + 1.0), "x + (x + 1.0)", "x + (x + 1.0)");
    check(|x| x * -1.0, "-x", "-x");
    check(|x| &x / (&x * &x), "x / (x * x)", "x / (x * x)");
    check(|x| (x - 2.0).abs() * 1.0, "fabs(x - 2.0)", "f64::abs(x - 2.0)");
}

#[test]
fn what_is_unused_is_left_out() {
    let text = source(Language::C, "", |code, x| {
        code.comment("unused");
        let table = code.table("unused", vec![vec![1.0]]);
        code.bind("unused", table.load(&0.into(), 0));
        code.comment("used");
        x
    });
    assert!(!text.contains("unused") && text.contains("// used"), "{text}");
}

#[test]
fn no_text_leaves_a_comment() {
    let text = source(Language::C, "a\\\nb??/\nc\rd\u{202e}*/", |_, x| x);
    assert!(
        text.starts_with("// a<U+005C>\n// b?<U+003F>/\n// c<U+000D>d<U+202E>*/\n\n"),
        "{text}"
    );
}

#[test]
fn a_name_is_an_identifier_that_the_language_leaves_free() {
    for text in ["", "1f", "a b", "f()", "é", "_f"] {
        assert!(matches!(Name::new(text, Language::C), Err(BadName::NotAnIdentifier(_))), "{text}");
    }
    for (text, in_c, in_rust) in
        [("sin", false, true), ("expf", false, true), ("fn", true, false), ("if", false, false)]
    {
        assert_eq!(Name::new(text, Language::C).is_ok(), in_c, "{text}");
        assert_eq!(Name::new(text, Language::Rust).is_ok(), in_rust, "{text}");
    }
}
