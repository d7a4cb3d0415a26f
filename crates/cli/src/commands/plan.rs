//! `identikit plan`.

use driver::{Exit, Failure};

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_: Args) -> Result<Exit, Failure> {
    Err(Failure::bad_input("`plan` is not built yet"))
}
