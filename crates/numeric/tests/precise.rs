//! Balls and doubles against reference values, which are from mpmath at 800 bits or more.

use lang::{Op, Rational, Term};
use numeric::{Ball, Failure, Program};

fn program(text: &str) -> Program {
    Program::new(&lang::infix::parse_term(text, &["x".to_owned()]).unwrap())
}

#[track_caller]
fn check(text: &str, digits: &str) {
    assert_eq!(format!("{:.44}", program(text).eval_at(&[], 200).unwrap()), digits, "{text}");
}

#[test]
fn every_function_has_its_first_45_digits() {
    check("exp(1)", "2.71828182845904523536028747135266249775724709e0");
    check("exp(-12345.678)", "2.18861436617239831946402056504514994069104545e-5362");
    check("exp(1e9)", "8.00298177066097253304190937436500068878231500e434294481");
    check("exp2(0.3)", "1.23114441334491628449939306916774310987613776e0");
    check("expm1(1e-70)", "1.00000000000000000000000000000000000000000000e-70");
    check("log(10)", "2.30258509299404568401799145468436420760110149e0");
    check("log(1 + 1e-90)", "1.00000000000000000000000000000000000000000000e-90");
    check("log2(3)", "1.58496250072115618145373894394781650875981441e0");
    check("log10(2)", "3.01029995663981195213738894724493026768189881e-1");
    check("log1p(-0.999)", "-6.90775527898213705205397436405309262280330447e0");
    check("sin(1e300)", "-9.85750425160376996609047531429895469077715313e-1");
    check("cos(355/226)", "-1.33382094531210760689146648544253361652051482e-7");
    check("tan(-11)", "2.25950846454195142025795483203453153951657510e2");
    check("asin(0.999)", "1.52607123962616318798162545896820037219440414e0");
    check("acos(-0.3)", "1.87548898081029412720332465286728060905314473e0");
    check("atan(1e20)", "1.57079632679489661922132169163975144209858470e0");
    check("atan2(-1, -7)", "-2.99969559898562931564979176617694980118938764e0");
    check("sinh(-1e-30)", "-1.00000000000000000000000000000000000000000000e-30");
    check("cosh(40)", "1.17692633418509992703949955374517404378612936e17");
    check("tanh(0.7)", "6.04367777117163496308687183103826475015566647e-1");
    check("asinh(-1e10)", "-2.37189981105004021495996466683018186440865056e1");
    check("acosh(1.001)", "4.47176336083093095717699036137973973479731806e-2");
    check("atanh(0.9)", "1.47221948958322023000451371594392676861868963e0");
    check("erf(-0.4)", "-4.28392355046668455103603845320172444121862929e-1");
    check("1 - erf(12)", "1.35626116920590421278030615659041757266678223e-64");
    check("erfc(5)", "1.53745979442803485018834348538337889011805031e-12");
    check("erfc(300)", "5.90106099370893336391735022930169398408060926e-39090");
    check("tgamma(1/3)", "2.67893853470774763365569294097467764412868938e0");
    check("tgamma(-70.5)", "-3.11802978372702964301799148380604963642852528e-101");
    check("tgamma(1000.25)", "2.26257770643999407363252982226379829963551057e2565");
    check("lgamma(1.000001)", "-5.77214842434900121857099784260882611178771915e-7");
    check("lgamma(-2.4)", "1.02583615968277098666837875339205464300082401e-1");
    check("sqrt(2)", "1.41421356237309504880168872420969807856967188e0");
    check("cbrt(-5)", "-1.70997594667669698935310887254386010986805511e0");
    check("hypot(1, pi)", "3.29690830947561515876058918031518884506499714e0");
    check("pi^e", "2.24591577183610454734271522045437350275893151e1");
    check("(-1.1)^(-301)", "-3.47377565633072788909296918019249108649517433e-13");
    check("fmod(-100, pi)", "-2.61062773871640960765805511833541058988774862e0");
    check("remainder(100, pi)", "-5.30964914873383630804588264944092294309420780e-1");
}

#[test]
fn exact_values_stay_exact() {
    let check = |text: &str, value: f64| {
        let ball = program(text).eval_at(&[], 64).unwrap();
        assert!(ball.is_exact() && ball.to_f64() == value, "{text} is {ball:?}");
    };
    check("1/3 + 1/6", 0.5);
    check("sin(7*pi) + cos(pi/3) + tan(-pi/4)", -0.5);
    check("acos(-1)/pi + 8^(2/3)", 5.0);
    check("log10(1000) + log2(0.125) + lgamma(2) + exp(0)", 1.0);
    check("tgamma(6) + 0^0", 121.0);
    check("round(-2.5)*10 + nearbyint(2.5) + trunc(-0.9) + ceil(pi)", -24.0);
    check("copysign(2, 0) + fdim(1, 3) + fmod(0.3, 0.1)", 2.0);
}

#[test]
fn a_failure_says_why() {
    let check = |texts: &[&str], failure: Failure| {
        for text in texts {
            assert_eq!(program(text).eval_at(&[], 64), Err(failure), "{text}");
        }
    };
    let edges =
        ["1/(0.1*10 - 1)", "log(0)", "sqrt(-1e-400)", "atanh(1)", "acosh(0.5)", "asin(1.5)"];
    check(&edges, Failure::Undefined);
    let poles = ["tan(3*pi/2)", "tgamma(-3)", "lgamma(0)", "atan2(0, 0)", "0^(-1)", "(-8)^(1/3)"];
    check(&poles, Failure::Undefined);
    check(&["0*log(-1)", "exp(exp(100)) + 1/0"], Failure::Undefined);
    check(&["1/(sqrt(2)^2 - 2)", "floor(log(exp(1)))"], Failure::Undecided);
    check(&["exp(1e30)", "sin(2^100000)", "9^(9^(9^9))", "log(exp(-1e30))"], Failure::OutOfReach);
}

#[test]
fn only_the_branch_taken_has_to_be_defined() {
    let x = Term::var(0);
    let test = Op::Gt.of([x.clone(), 0.into()]);
    let program = Program::new(&Op::If.of([test, Op::Log.of([x]), 7.into()]));
    assert_eq!(program.eval(&[-1.0]), 7.0);
    assert_eq!(program.eval_with_error(&[-1.0]).error, 0.0);
    assert_eq!(program.eval_ball(&[Ball::from(-1)], 64), Ok(Ball::from(7)));
}

#[test]
fn doubles_round_to_nearest_at_both_ends_of_the_range() {
    let check = |text: &str, value: f64| {
        assert_eq!(program(text).eval_at(&[], 80).unwrap().to_f64(), value)
    };
    check("2^(-1075)", 0.0);
    check("1.001*2^(-1075)", 5e-324);
    check("-3*2^(-1075)", -1e-323);
    check("2^1024 - 2^970 - 2^960", f64::MAX);
    check("2^1024 - 2^970", f64::INFINITY);
}

/// A rough ball and a double's error bound must both hold the precise value, for every operator.
#[test]
fn enclosures_hold_for_every_operator() {
    let thirds =
        [-700, -20, -7, -2, -1, 0, 1, 2, 3, 4, 11, 50].map(|n| Term::from(Rational::new(n, 3)));
    let mut enclosed = 0;
    for &op in Op::ALL.iter().filter(|op| op.argument_sort(0) == lang::Sort::Real) {
        let Some(arity) = op.arity() else { continue };
        for (a, b) in thirds.iter().flat_map(|a| thirds.iter().map(move |b| (a, b))) {
            let term = op.of([a, b, a].into_iter().take(arity).cloned());
            let program = Program::new(&term);
            let (truth, estimate) = (program.eval_at(&[], 100), program.eval_with_error(&[]));
            match (program.eval_ball(&[], 20), &truth) {
                (Ok(rough), Ok(truth)) => {
                    assert!(rough.compare(truth).is_none_or(|order| order.is_eq()), "{term:?}");
                    let miss = (estimate.value - truth.to_f64()).abs();
                    assert!(
                        miss <= 2.0 * estimate.error || estimate.error.is_infinite(),
                        "{term:?}"
                    );
                    enclosed += 1;
                }
                (Err(Failure::Undecided), _) => {}
                (rough, _) => {
                    assert_eq!(rough, truth, "{term:?}");
                    assert!(estimate.value.is_nan(), "{term:?}");
                }
            }
        }
    }
    assert!(enclosed > 5000, "{enclosed}");
}
