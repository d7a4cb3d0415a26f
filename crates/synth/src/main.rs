//! The `synth` binary.

use cand::Phase;
use driver::Stage;

fn main() -> std::process::ExitCode {
    let stage = Stage {
        phase: Phase::Synth,
        run: |analysis, rules, settings| {
            synth::synthesize(&analysis.function, rules, settings).map_err(|why| why.to_string())
        },
    };
    driver::phase_main(stage, env!("CARGO_PKG_DESCRIPTION"))
}
