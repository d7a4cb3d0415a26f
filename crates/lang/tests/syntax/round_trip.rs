//! Seeded properties: what is printed is read back, and no text causes a panic.

use lang::{Op, Rational, Sort, Term, fpcore, infix};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

const NAMES: &[&str] =
    &["x", "y", "e", "f", "pi", "π", "sin", "if", "x*", "-", "t1", "θ", "thefunc", "inf", "E1"];

fn number() -> impl Strategy<Value = Rational> {
    let power = |exponent: i64| Rational::from(10).checked_pow(&exponent.into(), 999).unwrap();
    prop_oneof![
        (-4i64..5, 1i64..4).prop_map(|(n, d)| Rational::new(n, d)),
        (any::<i64>(), 1..i64::MAX).prop_map(|(n, d)| Rational::new(n, d)),
        (-9999i64..9999, -30i64..30).prop_map(move |(n, e)| Rational::from(n) * power(e)),
    ]
}

/// A DAG over two variables: each step applies an operator to recent terms of the right sorts.
fn term() -> impl Strategy<Value = Term> {
    let common = select(&[Op::Add, Op::Sub, Op::Neg, Op::Mul, Op::Div, Op::Pow, Op::Fabs][..]);
    let step = (prop_oneof![common, select(Op::ALL)], any::<[Index; 3]>());
    (prop::collection::vec(number(), 2), prop::collection::vec(step, 1..70)).prop_map(
        |(numbers, steps)| {
            let mut terms = vec![Term::truth(), Term::var(0), Term::var(1), Op::Pi.of([])];
            terms.extend(numbers.into_iter().map(Term::from));
            for (op, picks) in steps {
                let pick = |position: usize| {
                    let fits = |term: &&Term| term.sort() == op.argument_sort(position);
                    let recent: Vec<_> = terms.iter().rev().filter(fits).take(7).collect();
                    (*picks[position].get(&recent)).clone()
                };
                terms.push(op.of((0..op.arity().unwrap_or(2)).map(pick).collect::<Vec<_>>()));
            }
            terms.pop().unwrap()
        },
    )
}

fn names() -> impl Strategy<Value = Vec<String>> {
    prop::sample::subsequence(NAMES, 2)
        .prop_map(|names| names.into_iter().map(Into::into).collect())
}

/// Infix writes `(- 2)` and `-2` alike, and `(/ 1 2)` and `1/2`.
fn with_literals(term: &Term) -> Term {
    term.rewrite(|term| {
        let numbers: Option<Vec<_>> = term.args().iter().map(Term::number).collect();
        match (term.op(), numbers.as_deref()) {
            (Some(Op::Neg), Some([a])) => (-*a).into(),
            (Some(Op::Div), Some([a, b])) if a.is_integer() && b.is_integer() && !b.is_zero() => {
                (*a / *b).into()
            }
            _ => term,
        }
    })
}

fn text() -> impl Strategy<Value = String> {
    let words = "( ) ( ) ( ) [ ] | || , + - * / ^ ** ! = < ? : ; # // ` \" \\ ² ⁻ √ π ⌊ . 0 1 2 .5 \
                 1e 0x x y e f sin log max np. if then else let let* in and not FPCore :pre digits";
    let word = prop_oneof![
        12 => select(words.split(' ').collect::<Vec<_>>()).prop_map(String::from),
        4 => Just(String::from(" ")),
        1 => any::<char>().prop_map(String::from),
    ];
    (select(&["", "f(x) = ", "(FPCore (x) "][..]), prop::collection::vec(word, 0..14))
        .prop_map(|(start, words)| start.to_owned() + &words.concat())
}

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn fpcore_reads_back(term in term(), names in names()) {
        let text = term.fpcore(&names).to_string();
        prop_assert_eq!(fpcore::parse_term(&text, &names), Ok(term), "{}", text);
    }

    #[test]
    fn infix_reads_back(term in term(), names in names()) {
        let text = term.infix(&names).to_string();
        prop_assert_eq!(infix::parse_term(&text, &names), Ok(with_literals(&term)), "{}", text);
    }
}

proptest! {
    #![proptest_config(seeded(40_000))]

    #[test]
    fn any_text_is_a_real_function_or_an_error_with_a_place(text in text()) {
        let outcomes: Vec<_> = match lang::read(&text) {
            Ok(definitions) => definitions.into_iter().map(|d| d.function).collect(),
            Err(error) => vec![Err(error)],
        };
        for outcome in outcomes {
            match outcome {
                Ok(f) => prop_assert!(f.body.sort() == Sort::Real && !f.body.has_call()),
                Err(error) => prop_assert_eq!(error.to_string().lines().count(), 3),
            }
        }
    }
}
