//! t(x) = x/k and k/x about a centre: multiple angles, power laws, homogeneity and inversion.

use lang::{Function, Op, Rational, Term};

use crate::guided::constant::{Constant, distinct, fraction};
use crate::guided::explorer::Explorer;
use crate::guided::fit::Shape;
use crate::guided::structure::{Axis, common_measure};

pub(super) fn explore(explorer: &mut Explorer) {
    let origin = Constant::integer(0);
    let used = explorer.used.clone();
    if used.len() > 1 {
        homogeneous(explorer, &used, &origin, Shape::Affine);
        for variable in explorer.leading_arguments() {
            homogeneous(explorer, &[variable], &origin, Shape::Affine);
        }
        return;
    }
    let Some(&variable) = used.first() else { return };
    let axes = explorer.axes.clone();
    let axis = &axes[variable];
    let landmarks = explorer.findings[variable].centre.iter().chain(&axis.anchors).cloned();
    let centres = distinct(landmarks, 4);
    let with_x = explorer.with_x(&[Shape::Doubling]);
    // A triple angle is listed only where there is no double one, as for the sine.
    let _ = centres.iter().any(|centre| {
        homogeneous(explorer, &used, centre, Shape::Mobius)
            || [2, 3].into_iter().any(|parts| {
                explorer.attempt(&divided(explorer, &used, centre, parts), Shape::Rational)
            })
    }) || with_x.into_iter().any(|shape| {
        centres.iter().any(|centre| explorer.attempt(&divided(explorer, &used, centre, 2), shape))
    });
    if axis.waves.is_empty() && axis.rates.is_empty() {
        invert(explorer, variable, &centres);
        log_periodic(explorer, variable);
    }
}

/// A wave in log x repeats under a scaling, as sin(log x) does.
fn log_periodic(explorer: &mut Explorer, variable: usize) {
    let body = &explorer.function.body;
    let has = |ops: &[Op]| explorer.applies(ops);
    if body.tree_size() > 200
        || !has(&[Op::Sin, Op::Cos, Op::Tan, Op::Floor])
        || !has(&[Op::Log, Op::Log2, Op::Log10])
    {
        return;
    }
    let in_log =
        algebra::simplify(&body.substitute(&explorer.moving(&[variable], |x| Op::Exp.of([x]))));
    let waves = Axis::of(&Function { body: in_log, ..explorer.function.clone() }, variable).waves;
    let Some(period) =
        common_measure(&waves.into_iter().map(|wave| wave.period).collect::<Vec<_>>(), true)
    else {
        return;
    };
    let _ = [4, 2, 1].into_iter().any(|parts| {
        let t = explorer.moving(&[variable], |x| x / Op::Exp.of([period.over(parts).term]));
        explorer.attempt(&t, Shape::Affine)
    });
}

fn divided(explorer: &Explorer, variables: &[usize], centre: &Constant, divisor: i64) -> Vec<Term> {
    explorer.moving(variables, |x| &centre.term + (x - &centre.term) / Term::from(divisor))
}

/// Where every scale works, takes the least power of two whose s is exact in binary too.
fn homogeneous(
    explorer: &mut Explorer,
    variables: &[usize],
    centre: &Constant,
    shape: Shape,
) -> bool {
    let Some(halving) = explorer.fit(&divided(explorer, variables, centre, 2), shape) else {
        return false;
    };
    let degree = halving.relation.doublings().and_then(|degree| fraction(degree, 1e-8));
    match degree
        .and_then(|degree| degree.denominator().to_i64())
        .filter(|halvings| (2..=24).contains(halvings))
    {
        Some(halvings) => {
            explorer.attempt(&divided(explorer, variables, centre, 1 << halvings), shape)
        }
        None => explorer.offer(&halving),
    }
}

/// t(x) = c + r²/(x - c), where r is 1 or a length that the formula shows.
fn invert(explorer: &mut Explorer, variable: usize, centres: &[Constant]) {
    let lengths =
        explorer.axes[variable].scales.iter().filter_map(|length| fraction(length * length, 1e-12));
    let mut squares = vec![Rational::ONE];
    for square in lengths.take(4) {
        if square.is_positive() && !squares.contains(&square) {
            squares.push(square);
        }
    }
    let inversions: Vec<Vec<Term>> = centres
        .iter()
        .flat_map(|centre| {
            squares.iter().map(move |square| (&centre.term, Term::from(square.clone())))
        })
        .map(|(centre, square)| explorer.moving(&[variable], |x| centre + &square / (x - centre)))
        .collect();
    let with_x = explorer.with_x(&[Shape::Linear, Shape::Recurrence]);
    let _ = [Shape::Affine, Shape::Mobius]
        .into_iter()
        .chain(with_x)
        .any(|shape| inversions.iter().any(|t| explorer.attempt(t, shape)));
}
