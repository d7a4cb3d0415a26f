//! Sign changes of one, two or all of several arguments.

use std::collections::BTreeSet;

use cand::Identity;
use lang::Op;

use crate::guided::explorer::Explorer;
use crate::guided::fit::Shape;

/// The arguments whose signs change.
type Flip = BTreeSet<usize>;

/// The flips that follow from those proved: a vector space over GF(2), in echelon form.
#[derive(Default)]
struct Span(Vec<Flip>);

impl Span {
    fn residue(&self, flip: &Flip) -> Flip {
        let cancel = |rest: Flip, row: &Flip| {
            if row.first().is_some_and(|lead| rest.contains(lead)) { &rest ^ row } else { rest }
        };
        self.0.iter().fold(flip.clone(), cancel)
    }

    /// Adds a flip, and its images under the permutations.
    fn insert(&mut self, flip: Flip, permutations: &[Vec<usize>]) {
        let mut pending = vec![flip];
        while let Some(flip) = pending.pop() {
            let residue = self.residue(&flip);
            if !residue.is_empty() {
                self.0.push(residue);
                pending.extend(
                    permutations
                        .iter()
                        .map(|images| flip.iter().map(|i| images[*i]).collect::<Flip>()),
                );
            }
        }
    }
}

pub(super) fn explore(explorer: &mut Explorer) {
    let used = explorer.used.clone();
    if explorer.is_blind() {
        return parity_unseen(explorer);
    }
    if explorer.function.arity() < 2 || used.is_empty() {
        return;
    }
    let leaders = explorer.leading_arguments();
    let singles = leaders.iter().map(|a| vec![*a]);
    let pairs =
        leaders.iter().flat_map(|a| used.iter().filter(move |b| a < b).map(move |b| vec![*a, *b]));
    let mut span = Span::default();
    for variables in singles.chain(pairs) {
        let flip: Flip = variables.iter().copied().collect();
        let before = explorer.candidates.len();
        if !span.residue(&flip).is_empty()
            && explorer.attempt(&explorer.moving(&variables, |x| -x), Shape::Mobius)
            && explorer.candidates.get(before).is_none_or(|new| new.identity.condition.is_true())
        {
            span.insert(flip, &explorer.permutations);
        }
    }
    // Parity is asked for by name, so it is offered even where it follows.
    explorer.attempt(&explorer.moving(&used, |x| -x), Shape::Mobius);
}

/// Where doubles overflow or lose every digit, nothing can be fitted, but parity can be proved.
fn parity_unseen(explorer: &mut Explorer) {
    let mirrored = Op::Call.of(explorer.function.variables().into_iter().map(|x| -x));
    let _ = [mirrored.clone(), -mirrored]
        .into_iter()
        .any(|rhs| explorer.may_try() && explorer.establish(Identity::everywhere(rhs)).is_ok());
}
