//! The `dedup` binary.

use cand::Phase;
use driver::{Refusal, Stage};

fn main() -> std::process::ExitCode {
    let stage = Stage {
        phase: Phase::Dedup,
        run: |analysis, rules, settings| {
            dedup::deduplicate(analysis, rules, settings).map_err(Refusal::failed)
        },
    };
    driver::phase_main(stage, env!("CARGO_PKG_DESCRIPTION"))
}
