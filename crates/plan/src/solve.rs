//! The exact points at which a condition on x can change.

use std::cmp::Ordering;

use algebra::simplify;
use lang::{Op, Term};

use crate::Interval;
use crate::constant::{Constant, is_zero, sign};
use crate::fraction::{Fraction, coefficient};
use crate::mobius::Mobius;

const LARGEST_SOLVED: u64 = 120;
const MOST_ROOTS: f64 = 600.0;

/// Ascending points of `range` between which `condition` keeps its truth, where it is defined.
pub(crate) fn edges(condition: &Term, range: &Interval) -> Option<Vec<Constant>> {
    let mut points = Vec::new();
    for comparison in comparisons(condition) {
        let [left, right] = comparison.args() else { return None };
        let difference = if right.op() == Some(Op::Floor) && right.args()[0] == *left {
            // Both differences vanish just at the integers.
            Op::Sin.of([Op::Pi.of([]) * left])
        } else {
            left - right
        };
        if difference.tree_size() > LARGEST_SOLVED {
            return None;
        }
        points.extend(crossings(&difference, &0.into(), range)?);
    }
    points.retain(|point| range.contains(point));
    points.sort();
    points.dedup();
    Some(points)
}

pub(crate) fn comparisons(condition: &Term) -> Vec<&Term> {
    let parts = condition.postorder().into_iter();
    parts.filter(|part| part.has_var() && part.op().is_some_and(Op::is_comparison)).collect()
}

/// Points that include all where `term` meets a constant `level`, or jumps across it.
fn crossings(term: &Term, level: &Term, range: &Interval) -> Option<Vec<Constant>> {
    if !term.has_var() {
        return Some(Vec::new());
    }
    if let Some(fraction) = Fraction::of(&(term - level), &Term::var(0))
        && let Some(zeros) = polynomial_roots(&fraction.numerator)
        && let Some(poles) = polynomial_roots(&fraction.denominator)
    {
        return Some([zeros, poles].concat());
    }
    let zero = Term::from(0);
    let all = |goals: &[(&Term, Term)]| {
        let each = goals.iter().map(|(part, level)| crossings(part, &simplify(level), range));
        Some(each.collect::<Option<Vec<_>>>()?.concat())
    };
    let (c, order) = (level.clone(), sign(level)?);
    let of = |op: Op| op.of([level.clone()]);
    let power = |base: i64| Op::Pow.of([base.into(), level.clone()]);
    match (term.op()?, term.args()) {
        (Op::Neg, [a]) => all(&[(a, -c)]),
        (Op::Add, [a, b] | [b, a]) if !b.has_var() => all(&[(a, c - b)]),
        (Op::Sub, [a, b]) if !b.has_var() => all(&[(a, c + b)]),
        (Op::Sub, [a, b]) if !a.has_var() => all(&[(b, a - c)]),
        (Op::Mul | Op::Div, [a, b]) if order.is_eq() => all(&[(a, c), (b, zero)]),
        (Op::Mul, [a, b] | [b, a]) if !b.has_var() => all(&[(a, c / b)]),
        (Op::Div, [a, b]) if !b.has_var() => all(&[(a, c * b)]),
        (Op::Div, [a, b]) if !a.has_var() => all(&[(b, a / c), (b, zero)]),
        (Op::Pow, [a, b]) if !b.has_var() && order.is_le() => {
            let even = b.number().is_some_and(|n| n.is_even());
            (order.is_eq() || even).then(|| all(&[(a, zero)]))?
        }
        (Op::Pow, [a, b]) if !b.has_var() => {
            let root = Op::Pow.of([c, Term::from(1) / b]);
            all(&[(a, -&root), (a, root), (a, zero)])
        }
        (Op::Fabs, [a]) => all(&[(a, -&c), (a, c)]),
        (Op::Sqrt, [a]) => all(&[(a, &c * &c), (a, zero)]),
        (Op::Cbrt, [a]) => all(&[(a, &c * &c * &c)]),
        (Op::Exp | Op::Exp2, [a]) if order.is_le() => all(&[(a, zero)]),
        (Op::Exp, [a]) => all(&[(a, of(Op::Log))]),
        (Op::Exp2, [a]) => all(&[(a, of(Op::Log2))]),
        (Op::Log, [a]) => all(&[(a, of(Op::Exp)), (a, zero)]),
        (Op::Log2, [a]) => all(&[(a, power(2)), (a, zero)]),
        (Op::Log10, [a]) => all(&[(a, power(10)), (a, zero)]),
        (Op::Log1p, [a]) => all(&[(a, of(Op::Expm1)), (a, (-1).into())]),
        (Op::Sinh, [a]) => all(&[(a, of(Op::Asinh))]),
        (Op::Expm1 | Op::Tanh | Op::Atan | Op::Asinh | Op::Erf, [a]) if order.is_eq() => {
            all(&[(a, zero)])
        }
        (op @ (Op::Sin | Op::Cos | Op::Tan), [a]) => angles(op, a, level, range),
        _ => None,
    }
}

/// [`crossings`] for a sine, cosine or tangent of a linear angle, over a bounded range.
fn angles(op: Op, angle: &Term, level: &Term, range: &Interval) -> Option<Vec<Constant>> {
    let pi = Op::Pi.of([]);
    let bases = match op {
        Op::Tan => [Op::Atan.of([level.clone()]), &pi / Term::from(2)],
        _ if sign(&(level * level - Term::from(1)))?.is_gt() => {
            return Mobius::of(angle, &Term::var(0))?.is_affine().then(Vec::new);
        }
        _ => {
            let base = if op == Op::Sin { Op::Asin } else { Op::Acos }.of([level.clone()]);
            [-&base, base]
        }
    };
    let map = Mobius::of(angle, &Term::var(0))?;
    let (lo, hi) = map.0.iter().all(|entry| !entry.has_var()).then(|| map.image(range))??.bounds();
    let [first, last] = [lo, hi].map(|end| end / std::f64::consts::PI);
    if !(last - first <= MOST_ROOTS && first.abs() < 1e12) {
        return None;
    }
    let inverse = map.inverse();
    let turns = first as i64 - 2..=last as i64 + 2;
    let solutions = turns.flat_map(|n| bases.each_ref().map(|base| base + Term::from(n) * &pi));
    Some(solutions.filter_map(|angle| Constant::new(&inverse.at(&angle))).collect())
}

/// The real roots of a polynomial with constant coefficients, if it is at most quadratic in x or
/// in x², powers of x aside.
pub(crate) fn polynomial_roots(polynomial: &[Term]) -> Option<Vec<Constant>> {
    if polynomial.iter().any(Term::has_var) {
        return None;
    }
    let degree = polynomial.iter().rposition(|c| !is_zero(c)).unwrap_or(0);
    let [c, b, a] = [0, 1, 2].map(|power| coefficient(polynomial, power));
    let roots = match degree {
        0 => Vec::new(),
        _ if is_zero(&c) => {
            return Some(
                [vec![Constant::exactly(0.0)], polynomial_roots(&polynomial[1..])?].concat(),
            );
        }
        1 => vec![-c / b],
        2 => {
            let discriminant = &b * &b - Term::from(4) * &a * c;
            let middle = -b / (Term::from(2) * &a);
            let spread = square_roots(&(discriminant / (Term::from(4) * &a * &a)))?;
            spread.iter().map(|offset| &middle + offset).collect()
        }
        4 if is_zero(&b) && is_zero(&polynomial[3]) => {
            let squares = polynomial_roots(&[c, a, polynomial[4].clone()])?;
            squares.iter().map(|s| square_roots(&s.term)).collect::<Option<Vec<_>>>()?.concat()
        }
        _ => return None,
    };
    roots.iter().map(Constant::new).collect()
}

fn square_roots(square: &Term) -> Option<Vec<Term>> {
    let root = Op::Sqrt.of([simplify(square)]);
    Some(match sign(square)? {
        Ordering::Less => Vec::new(),
        Ordering::Equal => vec![0.into()],
        Ordering::Greater => vec![-&root, root],
    })
}
