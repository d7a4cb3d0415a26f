//! The `synth` binary.

use cand::Phase;
use driver::{Refusal, Stage};

fn main() -> std::process::ExitCode {
    let stage = Stage {
        phase: Phase::Synth,
        run: |analysis, rules, settings| {
            synth::synthesize(&analysis.function, rules, settings).map_err(Refusal::from)
        },
    };
    driver::phase_main(stage, env!("CARGO_PKG_DESCRIPTION"))
}
