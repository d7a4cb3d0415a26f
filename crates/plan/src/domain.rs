//! The range that a plan starts from.

use lang::{Function, Term};
use numeric::Program;

use crate::constant::{Constant, domain_conditions};
use crate::solve::{comparisons, edges};
use crate::{Error, Interval};

const MOST_CONDITIONS: usize = 64;
const SAMPLES: usize = 256;

/// `wanted`, else the hull of `:pre`, else every real; less the ends where f is undefined.
pub(crate) fn input_range(
    function: &Function,
    wanted: Option<&Interval>,
) -> Result<Interval, Error> {
    let wanted = wanted.cloned().or_else(|| {
        let pre = function.pre.as_ref()?;
        let program = Program::new(pre);
        hull(std::slice::from_ref(pre), |x| program.eval(&[x]) == 1.0)
    });
    let program = Program::new(&function.body);
    let conditions = [domain_conditions(&function.body), vec![function.body.clone()]].concat();
    let defined = hull(&conditions, |x| !program.eval(&[x]).is_nan()).unwrap_or_else(Interval::all);
    defined.meet(&wanted.unwrap_or_else(Interval::all)).ok_or(Error::Undefined)
}

/// The hull of the pieces in which a sample passes `test`, once the line is cut wherever a
/// comparison in `conditions` can be solved. One that cannot be solved only leaves the hull wider.
fn hull(conditions: &[Term], test: impl Fn(f64) -> bool) -> Option<Interval> {
    let line = Interval::all();
    let solvable = conditions.iter().flat_map(comparisons).take(MOST_CONDITIONS);
    let mut cuts: Vec<Constant> = solvable.filter_map(|c| edges(c, &line)).flatten().collect();
    cuts.sort();
    cuts.dedup();
    let pieces = line.cut(&cuts).into_iter();
    pieces.filter(|piece| piece.samples(SAMPLES, 1e6).any(&test)).reduce(|a, b| a.hull(&b))
}
