//! t(x) = x/k and k/x about a centre: multiple angles, power laws, homogeneity and inversion.

use lang::{Function, Op, Term};

use crate::guided::constant::{Constant, distinct, fraction};
use crate::guided::explorer::Explorer;
use crate::guided::fit::Shape;
use crate::guided::structure::{Axis, common_measure};

/// Up to this many arguments, pairs of them are scaled too.
const MAX_PAIRED: usize = 4;

pub(super) fn explore(explorer: &mut Explorer) {
    let used = explorer.used.clone();
    if used.len() > 1 {
        return of_several(explorer, &used);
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

/// Scalings of one argument, of two, of all that are not angles, and of all.
fn of_several(explorer: &mut Explorer, used: &[usize]) {
    let scales = |explorer: &mut Explorer, variables: &[usize]| {
        homogeneous(explorer, variables, &Constant::integer(0), Shape::Affine)
    };
    let lengths: Vec<usize> =
        used.iter().copied().filter(|variable| explorer.axes[*variable].waves.is_empty()).collect();
    if !scales(explorer, used) && (2..used.len()).contains(&lengths.len()) {
        scales(explorer, &lengths);
    }
    let mut leaders = explorer.leading_arguments();
    let alone: Vec<usize> =
        leaders.iter().copied().filter(|variable| scales(explorer, &[*variable])).collect();
    leaders.retain(|variable| !alone.contains(variable) && used.len() <= MAX_PAIRED);
    for a in leaders {
        for &b in lengths.iter().filter(|b| a < **b && !alone.contains(b)) {
            let _ = scales(explorer, &[a, b]) || weighted(explorer, a, b);
        }
    }
}

/// Two arguments that occur as a²/b, b²/a or ab.
fn weighted(explorer: &mut Explorer, a: usize, b: usize) -> bool {
    let (half, quarter) = (|x: Term| x / Term::from(2), |x: Term| x / Term::from(4));
    let (x, y) = (Term::var(a), Term::var(b));
    let images = [
        (half(x.clone()), quarter(y.clone())),
        (quarter(x.clone()), half(y.clone())),
        (half(x), Term::from(2) * y),
    ];
    images.into_iter().any(|images| {
        let mut t = explorer.function.variables();
        (t[a], t[b]) = images;
        explorer.attempt(&t, Shape::Affine)
    })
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

/// t(x) = c + k/(x - c), where k is 1 or the product of two lengths that the formula shows.
fn invert(explorer: &mut Explorer, variable: usize, centres: &[Constant]) {
    let lengths = &explorer.axes[variable].scales;
    let lengths = &lengths[..lengths.len().min(3)];
    let products = lengths.iter().flat_map(|a| lengths.iter().map(move |b| a * b));
    let exact = products.filter_map(|product| Constant::new(fraction(product, 1e-12)?.into()));
    let areas = distinct(std::iter::once(Constant::integer(1)).chain(exact), 5);
    let inversions: Vec<(&Term, Vec<Term>)> = centres
        .iter()
        .flat_map(|centre| areas.iter().map(move |area| (&centre.term, &area.term)))
        .map(|(centre, area)| {
            (centre, explorer.moving(&[variable], |x| centre + area / (x - centre)))
        })
        .collect();
    // An arctangent's s differs on the two sides of the centre.
    let has_sides = explorer.applies(&[Op::Atan]);
    let with_x = explorer.with_x(&[Shape::Linear, Shape::Recurrence]);
    let _ = [Shape::Affine, Shape::Mobius].into_iter().chain(with_x).any(|shape| {
        inversions.iter().any(|(centre, t)| {
            let beyond = Op::Gt.of([Term::var(variable), (*centre).clone()]);
            explorer.attempt(t, shape)
                || (has_sides
                    && explorer
                        .fit_within(t, shape, &beyond)
                        .is_some_and(|fit| explorer.offer(&fit)))
        })
    });
}
