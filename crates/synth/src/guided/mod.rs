//! Guided synthesis: propose t from the formula's structure, solve for s, and prove the result.

mod constant;
mod explorer;
mod families;
mod fit;
mod reconstruct;
mod samples;
mod structure;

use cand::{Analysis, Search, SearchKind, Settings};

use explorer::Explorer;

pub(crate) fn search(analysis: &mut Analysis, settings: &Settings) {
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
    analysis.candidates.append(&mut explorer.candidates);
    analysis.conjectures.append(&mut explorer.conjectures);
}
