//! f = |f| and f = -|f|.

use cand::Identity;
use lang::Op;

use crate::guided::explorer::Explorer;
use crate::guided::samples;

/// A sign can fail on a small set, so a conjecture has to survive many more points than a fit.
const WIDER_SEARCH: usize = 600;

pub(super) fn explore(explorer: &mut Explorer) {
    let has = |sign: f64| explorer.samples.iter().any(|sample| sample.value * sign > 0.0);
    let (is_positive, is_negative) = (has(1.0), has(-1.0));
    if !explorer.may_try() || is_positive == is_negative || explorer.used.is_empty() {
        return;
    }
    let magnitude = Op::Fabs.of([explorer.function.call()]);
    let (sign, rhs) = if is_positive { (1.0, magnitude) } else { (-1.0, -magnitude) };
    let Err(unproved) = explorer.establish(Identity::everywhere(rhs)) else { return };
    let is_crossed = samples::points(&explorer.axes).take(WIDER_SEARCH).any(|point| {
        let estimate = explorer.program.eval_with_error(&point);
        estimate.value * sign < -estimate.error
    });
    if !is_crossed {
        explorer.conjecture(unproved);
    }
}
