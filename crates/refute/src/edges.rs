//! The points that a claim's own formulas single out: roots of divisors, poles and domain edges.

use lang::{Domain, Kind, Op, Rational, Term};
use numeric::Program;

use crate::points::{Point, SINGLED_OUT, ordinary};
use crate::roots::roots;

const MAX_EDGES: usize = 48;
const MAX_POINTS: usize = 400;
/// Larger formulas are not solved for their roots.
const MAX_SIZE: usize = 400;

/// Formulas that are zero where the top of `term` is undefined, jumps or has a corner.
fn edges(term: &Term) -> Vec<Term> {
    let (Some(op), args) = (term.op(), term.args()) else { return Vec::new() };
    let at = |i: usize, values: &[i64]| {
        values.iter().map(|&value| &args[i] - Term::from(value)).collect()
    };
    let halves =
        |arg: Term| (-3..=3).map(|k| &arg - Term::from(Rational::new(k, 2))).collect::<Vec<_>>();
    match (op, op.domain()) {
        (Op::Fmod | Op::Remainder, _) => {
            [vec![args[1].clone()], halves(&args[0] / &args[1])].concat()
        }
        (_, Domain::NonzeroDivisor) => at(1, &[0]),
        (_, Domain::AtLeast(bound) | Domain::Above(bound)) => at(0, &[bound.into()]),
        (_, Domain::ClosedUnit | Domain::OpenUnit) => at(0, &[1, -1]),
        (_, Domain::OffTangentPoles) => vec![Op::Cos.of([args[0].clone()])],
        (_, Domain::OffGammaPoles) => at(0, &[0, -1, -2]),
        (_, Domain::OffOrigin) => args.to_vec(),
        (_, Domain::Power) => [at(0, &[0]), at(1, &[0, 1, 2, -1])].concat(),
        (Op::Fabs | Op::Copysign, _) => args.to_vec(),
        (Op::Floor | Op::Ceil | Op::Trunc | Op::Round | Op::Nearbyint, _) => {
            halves(args[0].clone())
        }
        (Op::Fmin | Op::Fmax | Op::Fdim, _) => vec![&args[0] - &args[1]],
        _ if op.is_comparison() => vec![&args[0] - &args[1]],
        // A narrow bump sits where its exponent is zero.
        (Op::Exp | Op::Exp2, _) => args.to_vec(),
        _ => Vec::new(),
    }
}

/// Points on the edges of `terms`, and beside and between them, each variable solved for in turn.
pub(crate) fn on_edges(arity: usize, terms: &[&Term]) -> Vec<Point> {
    let mut formulas: Vec<Term> = Vec::new();
    for edge in terms.iter().flat_map(|term| term.postorder()).flat_map(edges) {
        if formulas.len() == MAX_EDGES {
            break;
        } else if edge.has_var() && !formulas.contains(&edge) {
            formulas.push(edge);
        }
    }
    formulas.retain(|edge| edge.postorder().len() <= MAX_SIZE);

    let (mut on, mut beside) = (Vec::new(), Vec::new());
    for background in ordinary(arity).take(if (2..=3).contains(&arity) { 3 } else { 1 }) {
        for variable in 0..arity.min(SINGLED_OUT) {
            let with = |value: Term| {
                let mut point = background.clone();
                point[variable] = value;
                point
            };
            let reads = |edge: &&Term| {
                edge.postorder().iter().any(|part| part.kind() == &Kind::Var(variable))
            };
            let line = with(Term::var(0));
            let mut found: Vec<_> = formulas
                .iter()
                .filter(reads)
                .flat_map(|edge| roots(&edge.substitute(&line)))
                .collect();
            found.sort_by(|a, b| {
                a.near.total_cmp(&b.near).then(size(&a.exact).cmp(&size(&b.exact)))
            });
            found.dedup_by(|a, b| a.exact == b.exact && a.near == b.near);

            let mut places: Vec<f64> = found.iter().map(|root| root.near).collect();
            places.dedup();
            let outer = places
                .first()
                .zip(places.last())
                .map(|(a, b)| [a - 0.5 - a.abs() / 8.0, b + 0.5 + b.abs() / 8.0]);
            let between = places.windows(2).map(|pair| pair[0] + (pair[1] - pair[0]) * 0.375);
            let numbers = between.chain(outer.into_iter().flatten()).filter_map(Rational::from_f64);
            beside.extend(numbers.map(|number| with(number.into())));
            on.extend(found.into_iter().filter_map(|root| root.exact).map(with));
        }
    }
    // Where there are too many, those nearest the origin make the best counterexamples.
    for points in [&mut on, &mut beside] {
        let distance =
            |point: &Point| point.iter().map(|x| Program::new(x).eval(&[]).abs()).sum::<f64>();
        points.sort_by_cached_key(|point| distance(point).to_bits());
        points.truncate(MAX_POINTS / 2);
    }
    on.append(&mut beside);
    on
}

fn size(term: &Option<Term>) -> u64 {
    term.as_ref().map_or(u64::MAX, Term::tree_size)
}
