//! Random formulas, and random ways to write one differently.

use fastrand::Rng;
use lang::{Op, Rational, Term};

pub fn pick<T: Clone>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.u32(..choices.len() as u32) as usize].clone()
}

pub fn number(rng: &mut Rng) -> Term {
    Rational::new(rng.i64(1..8) * pick(rng, &[1, 1, -1]), pick(rng, &[1, 1, 1, 2, 3, 4, 10])).into()
}

/// A formula in which `x` occurs. A `rough` one may also jump, or be undefined on whole intervals.
pub fn formula(rng: &mut Rng, x: &Term, depth: u32, rough: bool) -> Term {
    use Op::*;
    if depth == 0 {
        return if rng.bool() { x.clone() } else { number(rng) * x + number(rng) };
    }
    let a = formula(rng, x, depth - 1, rough);
    let other = |rng: &mut Rng| {
        let depth = rng.u32(..depth);
        formula(rng, x, depth, rough)
    };
    match rng.u32(..if rough { 13 } else { 10 }) {
        0..4 => pick(rng, &[Sin, Cos, Exp, Tanh, Atan, Erf, Cosh, Asinh, Fabs, Cbrt]).of([a]),
        4 => Pow.of([a, rng.i64(2..4).into()]),
        5 => pick(rng, &[Log, Sqrt]).of([&a * &a + Term::from(rng.i64(1..4))]),
        6 => pick(rng, &[Add, Mul]).of([number(rng), a]),
        7..10 => pick(rng, &[Add, Sub, Mul, Div]).of([a, other(rng)]),
        10 => pick(rng, &[Log, Sqrt, Tan, Asin, Acosh, Atanh, Floor, Round, Tgamma, Log1p]).of([a]),
        11 => pick(rng, &[Fmax, Copysign, Fmod, Atan2, Pow, Hypot]).of([a, other(rng)]),
        _ => If.of([pick(rng, &[Lt, Ge]).of([other(rng), number(rng)]), a, other(rng)]),
    }
}

/// The same function on the same domain: reordered, expanded, and through other functions.
pub fn disguise(rng: &mut Rng, term: &Term) -> Term {
    // Folding the constants of each linear part hides the centre that it was built around.
    let folded = term.rewrite(|part| {
        let is_plain = part.tree_size() < 16 && !part.is_partial() && !part.is_transcendental();
        if is_plain && part.sort() == lang::Sort::Real { algebra::simplify(&part) } else { part }
    });
    folded.rewrite(|part| if rng.u32(..3) > 0 { respell(&part).unwrap_or(part) } else { part })
}

fn respell(term: &Term) -> Option<Term> {
    use Op::*;
    let of = |op: Op, a: &Term| op.of([a.clone()]);
    let (one, two) = (Term::from(1), Term::from(2));
    let sum = |term: &Term| match (term.op(), term.args()) {
        (Some(Add), [a, b]) => Some((a.clone(), b.clone())),
        (Some(Sub), [a, b]) => Some((a.clone(), -b)),
        _ => None,
    };
    Some(match (term.op()?, term.args()) {
        (Sin, [u]) => sum(u).map(|(a, b)| of(Sin, &a) * of(Cos, &b) + of(Cos, &a) * of(Sin, &b))?,
        (Cos, [u]) => sum(u).map(|(a, b)| of(Cos, &a) * of(Cos, &b) - of(Sin, &a) * of(Sin, &b))?,
        (Exp, [u]) => sum(u).map(|(a, b)| of(Exp, &a) * of(Exp, &b))?,
        (Tan, [u]) => of(Sin, u) / of(Cos, u),
        (Tanh, [u]) => &one - &two / (of(Exp, &(&two * u)) + &one),
        (Cosh, [u]) => (of(Exp, u) + of(Exp, &-u)) / two,
        (Asinh, [u]) => of(Log, &(u + of(Sqrt, &(u * u + one)))),
        (Erf, [u]) => one - of(Erfc, u),
        (Fabs, [u]) => of(Sqrt, &(u * u)),
        (Pow, [u, n]) if *n == two => {
            sum(u).map_or(u * u, |(a, b)| &a * &a + two * &a * &b + &b * &b)
        }
        (Mul, [u, v]) => sum(u).map_or(v * u, |(a, b)| a * v + b * v),
        (Add, [u, v]) => v + u,
        (Sub, [u, v]) => -v + u,
        _ => return None,
    })
}
