//! Other ways to write a formula, which do not cancel where it does.

use algebra::{Budget, Claim, prove, simplify};
use lang::{Op, Rational, Term};
use numeric::Program;

/// The body, then the rewritings of it that are proved equal to it.
pub(super) fn forms(body: &Term) -> Vec<Term> {
    let mut forms = vec![body.clone()];
    let simple = simplify(body);
    let near_one = |term: Term| match term.op() {
        Some(Op::Log) => Op::Log1p.of([simplify(&(&term.args()[0] - Term::from(1)))]),
        _ => term,
    };
    let direct = body.rewrite(uncancelled);
    let in_turn = direct.rewrite(divided_in_turn);
    let guesses = [
        body.rewrite(recognised),
        direct,
        simple.rewrite(uncancelled),
        simple.rewrite(near_one),
        in_turn,
    ];
    for right in guesses {
        let claim = Claim { left: body.clone(), right, condition: Term::truth() };
        if !forms.contains(&claim.right) && prove(&claim, Budget::default()).is_ok() {
            forms.push(claim.right);
        }
    }
    forms
}

/// A guess, from two values, that a term spells out a hyperbolic function or an inverse of one.
fn recognised(term: Term) -> Term {
    if !matches!(term.op(), Some(Op::Log | Op::Div | Op::Sub))
        || !(5..40).contains(&term.tree_size())
    {
        return term;
    }
    let program = Program::new(&term);
    let multiple = |op: Op| {
        let call = op.of([Term::var(0)]);
        let places = if op == Op::Acosh { [1.37, 2.61] } else { [0.37, 0.61] };
        let ratios = places.map(|x| program.eval(&[x]) / Program::new(&call).eval(&[x]));
        let factor = [1.0, -1.0, 2.0, -2.0]
            .into_iter()
            .find(|c| ratios.iter().all(|r| (r - c).abs() < 1e-12))?;
        Some(match factor {
            1.0 => call,
            -1.0 => -call,
            _ => Term::from(factor as i64) * call,
        })
    };
    [Op::Sinh, Op::Tanh, Op::Asinh, Op::Acosh, Op::Atanh]
        .into_iter()
        .find_map(multiple)
        .unwrap_or(term)
}

fn uncancelled(term: Term) -> Term {
    let is_one = |term: &Term| term.number().is_some_and(Rational::is_one);
    let inner = |term: &Term, op: Op| (term.op() == Some(op)).then(|| term.args()[0].clone());
    let twice_square = |op: Op, angle: Term| {
        Term::from(2) * Op::Pow.of([op.of([simplify(&(angle / Term::from(2)))]), 2.into()])
    };
    let rewritten = match (term.op(), term.args()) {
        (Some(Op::Log), [sum]) => match (sum.op(), sum.args()) {
            (Some(Op::Add), [one, a] | [a, one]) if is_one(one) => Some(Op::Log1p.of([a.clone()])),
            (Some(Op::Sub), [one, a]) if is_one(one) => Some(Op::Log1p.of([-a])),
            _ => None,
        },
        (Some(Op::Add), [one, a] | [a, one]) if is_one(one) => {
            inner(a, Op::Cos).map(|angle| twice_square(Op::Cos, angle))
        }
        (Some(Op::Sub), [a, one]) if is_one(one) => (inner(a, Op::Exp).map(|a| Op::Expm1.of([a])))
            .or_else(|| inner(a, Op::Cos).map(|angle| -twice_square(Op::Sin, angle))),
        (Some(Op::Sub), [one, a]) if is_one(one) => (inner(a, Op::Exp).map(|a| -Op::Expm1.of([a])))
            .or_else(|| inner(a, Op::Cos).map(|angle| twice_square(Op::Sin, angle))),
        (Some(Op::Sub), [left, right]) => difference(left, right),
        _ => None,
    };
    rewritten.unwrap_or(term)
}

/// g(a) - g(b), through a - b.
fn difference(left: &Term, right: &Term) -> Option<Term> {
    let logarithm_of = |term: &Term| match term.op()? {
        Op::Log => Some(term.args()[0].clone()),
        Op::Log1p => Some(&term.args()[0] + Term::from(1)),
        _ => None,
    };
    if let (Some(a), Some(b)) = (logarithm_of(left), logarithm_of(right)) {
        return Some(Op::Log1p.of([simplify(&(a - &b)) / b]));
    }
    let square_of = |term: &Term| match term.op() {
        Some(Op::Sqrt) => term.args()[0].clone(),
        _ => term * term,
    };
    let has_root = [left, right].iter().any(|term| term.op() == Some(Op::Sqrt));
    has_root.then(|| simplify(&(square_of(left) - square_of(right))) / (left + right))
}

/// a/(b·c) as a/b/c, which overflows later.
fn divided_in_turn(term: Term) -> Term {
    let (Some(Op::Div), [a, divisor]) = (term.op(), term.args()) else { return term };
    match (divisor.op(), divisor.args()) {
        (Some(Op::Mul), [b, c]) if b.has_var() && c.has_var() => a / b / c,
        (Some(Op::Pow), [b, two]) if *two == 2.into() => a / b / b,
        _ => term,
    }
}

/// The same formula in the operators that code has. With `half_turns`, an angle that is a multiple
/// of π is written as one.
pub(super) fn lowered(term: &Term, half_turns: bool) -> Term {
    let pi = Op::Pi.of([]);
    let has_pi = |term: &Term| term.postorder().contains(&&pi);
    term.rewrite(|term| {
        let choose = |op: Op, a: &Term, b: &Term, then: Term, otherwise: Term| {
            Op::If.of([op.of([a.clone(), b.clone()]), then, otherwise])
        };
        match (term.op(), term.args()) {
            (Some(op @ (Op::Sin | Op::Cos)), [angle])
                if half_turns && angle.has_var() && has_pi(angle) =>
            {
                let turns = simplify(&(angle / &pi));
                if has_pi(&turns) { term.clone() } else { op.of([&pi * lowered(&turns, false)]) }
            }
            (Some(Op::Fma), [a, b, c]) => a * b + c,
            (Some(Op::Fmin), [a, b]) => choose(Op::Lt, a, b, a.clone(), b.clone()),
            (Some(Op::Fmax), [a, b]) => choose(Op::Gt, a, b, a.clone(), b.clone()),
            (Some(Op::Fdim), [a, b]) => choose(Op::Le, a, b, 0.into(), a - b),
            (Some(Op::Pow), [a, _]) if a.op() == Some(Op::E) => {
                Op::Exp.of([term.args()[1].clone()])
            }
            (Some(Op::Pow), [a, n]) => match n.number().and_then(Rational::to_parts) {
                Some((1, 1)) => a.clone(),
                Some((2, 1)) => a * a,
                Some((3, 1)) => a * a * a,
                Some((4, 1)) => (a * a) * (a * a),
                Some((-1, 1)) => Term::from(1) / a,
                Some((-2, 1)) => Term::from(1) / (a * a),
                Some((1, 2)) => Op::Sqrt.of([a.clone()]),
                _ => term.clone(),
            },
            _ => term.clone(),
        }
    })
}
