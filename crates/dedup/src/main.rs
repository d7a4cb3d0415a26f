//! The `dedup` binary.

use cand::Phase;
use driver::Stage;

fn main() -> std::process::ExitCode {
    let stage = Stage {
        phase: Phase::Dedup,
        run: |analysis, rules, settings| {
            dedup::deduplicate(analysis, rules, settings).map_err(|why| why.to_string())
        },
    };
    driver::phase_main(stage, env!("CARGO_PKG_DESCRIPTION"))
}
