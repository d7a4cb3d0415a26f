//! The range that a plan starts from.

use lang::{Function, Term};
use numeric::{Failure, Program};

use crate::constant::{Constant, domain_conditions};
use crate::solve::{comparisons, edges};
use crate::{Error, Interval};

const MOST_CONDITIONS: usize = 64;

/// `wanted`, else the hull of `:pre`, else every real; less the ends where f is undefined.
pub(crate) fn input_range(
    function: &Function,
    wanted: Option<&Interval>,
) -> Result<Interval, Error> {
    let wanted = wanted.cloned().or_else(|| {
        let pre = function.pre.as_ref()?;
        let program = Program::new(pre);
        hull(std::slice::from_ref(pre), |piece| samples(piece).any(|x| program.eval(&[x]) == 1.0))
    });
    let f = Program::new(&function.body);
    let conditions = [domain_conditions(&function.body), vec![function.body.clone()]].concat();
    // Doubles that overflow look undefined, so an exact point has the last word.
    let defined = hull(&conditions, |piece| {
        samples(piece).any(|x| !f.eval(&[x]).is_nan())
            || f.eval_at(&[piece.middle()], 1) != Err(Failure::Undefined)
    });
    let defined = defined.unwrap_or_else(Interval::all);
    defined.meet(&wanted.unwrap_or_else(Interval::all)).ok_or(Error::Undefined)
}

fn samples(piece: &Interval) -> impl Iterator<Item = f64> {
    piece.samples(256, 1e6)
}

/// The hull of the pieces that pass `test`, once the line is cut wherever a
/// comparison in `conditions` can be solved. One that cannot be solved only leaves the hull wider.
fn hull(conditions: &[Term], test: impl Fn(&Interval) -> bool) -> Option<Interval> {
    let line = Interval::all();
    let solvable = conditions.iter().flat_map(comparisons).take(MOST_CONDITIONS);
    let mut cuts: Vec<Constant> = solvable.filter_map(|c| edges(c, &line)).flatten().collect();
    cuts.sort();
    cuts.dedup();
    line.cut(&cuts).into_iter().filter(test).reduce(|a, b| a.hull(&b))
}
