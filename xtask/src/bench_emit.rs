//! `bench --emit`: the error and speed of emitted code, beside the plain formula.

use std::path::{Path, PathBuf};

pub fn run(_identikit: &Path, _suites: &[PathBuf], _out: &Path) -> anyhow::Result<()> {
    anyhow::bail!("`--emit` is not built yet")
}
