use approx::{Goal, Polynomial, Sample, minimax};
use numeric::{Ball, Program};

fn fit(text: &str, (lo, hi): (f64, f64), tolerance: f64, relative: bool) -> Option<Polynomial> {
    let program = Program::new(&lang::Function::parse(text).unwrap().body);
    minimax(lo, hi, Goal { tolerance, max_degree: 13 }, |x| {
        let value = program.eval_ball(&[Ball::from_f64(x)?], 128).ok()?;
        Some(if relative { Sample::relative(value) } else { Sample { value, scale: 1.0 } })
    })
}

#[track_caller]
fn check(found: Option<Polynomial>, expected: &[f64]) {
    let found = found.unwrap().coefficients;
    let close = found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-3);
    assert!(found.len() == expected.len() && close, "{found:?}");
}

#[test]
fn known_minimax_polynomials_are_found() {
    // x⁴ - T₄(x)/8, with an error of 1/8.
    check(fit("x^4", (-1.0, 1.0), 0.13, false), &[-0.125, 0.0, 1.0]);
    // The chord's slope; interpolation or least squares would give another.
    check(fit("exp(x)", (0.0, 1.0), 0.11, false), &[0.894_07, 1.718_28]);
    // In relative error the best constant is the harmonic mean of the ends.
    check(fit("x", (1.0, 3.0), 0.51, true), &[1.5]);
}

#[test]
fn the_constant_term_keeps_what_rounding_takes() {
    let found = fit("1/3 + x", (-0.1, 0.1), 1e-20, true).unwrap();
    assert_eq!(found.coefficients, [1.0 / 3.0, 1.0]);
    assert!((found.constant_low * 3.0 * 2f64.powi(54) - 1.0).abs() < 1e-9);
}

#[test]
fn what_no_polynomial_can_follow_is_refused() {
    assert_eq!(fit("abs(x) + 1", (-1.0, 1.0), 1e-6, true), None);
    assert_eq!(fit("sin(x)", (-1.0, 2.0), 1e-6, true), None);
    assert_eq!(fit("log(x)", (-1.0, 2.0), 1e-6, false), None);
}
