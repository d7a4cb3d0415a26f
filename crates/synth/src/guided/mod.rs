//! Guided synthesis: propose t from the formula's structure, solve for s, and prove the result.

mod arbitrary;
mod constant;
mod explorer;
mod families;
mod fit;
mod reconstruct;
mod samples;
mod structure;

use cand::{Analysis, Search, SearchKind, Settings};
use lang::Term;

use explorer::Explorer;

/// Adds its candidates and conjectures to `analysis`, and takes from the e-graph's `proposals` those
/// that are arbitrary members of a family.
pub(crate) fn search(analysis: &mut Analysis, settings: &Settings, proposals: &mut Vec<Term>) {
    let function = analysis.function.clone();
    let mut explorer = Explorer::new(&function, settings.synth_effort);
    for (family, explore) in families::ALL {
        let _span = tracing::debug_span!("guided", ?family).entered();
        explorer.begin(*family);
        explore(&mut explorer);
        let (work, stop) = explorer.outcome();
        if work > 0 {
            analysis.searches.push(Search { kind: SearchKind::Guided(*family), work, stop });
        }
    }
    proposals.retain(|rhs| !arbitrary::is_arbitrary(&mut explorer, rhs));
    analysis.candidates.append(&mut explorer.candidates);
    analysis.conjectures.append(&mut explorer.conjectures);
}
