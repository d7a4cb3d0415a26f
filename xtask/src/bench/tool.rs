//! The release binary, run and timed as a user would run it.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result};
use lang::Function;
use serde::Deserialize;
use tempfile::TempDir;
use wait4::Wait4;

use super::record::{Outcome, Phases, Usage};
use crate::shell;

pub struct Identikit {
    binary: PathBuf,
    /// Holds inputs, outputs and the cache, so that the user's own cache is left alone.
    scratch: TempDir,
}

pub struct Found {
    pub functions: Vec<Outcome>,
    pub seconds: Vec<Phases>,
    pub usage: Usage,
    pub text: String,
}

#[derive(Deserialize)]
struct Listing<T> {
    functions: Vec<T>,
}

impl Identikit {
    pub fn new(binary: PathBuf) -> Result<Self> {
        Ok(Self { binary, scratch: tempfile::tempdir()? })
    }

    pub fn command(&self) -> Command {
        let mut command = Command::new(&self.binary);
        command.env("IDENTIKIT_CACHE_DIR", self.scratch.path().join("cache")).stdin(Stdio::null());
        command
    }

    pub fn find(&self, file: &Path, flags: &[&str]) -> Result<Found> {
        let timings = self.scratch.path().join("timings.json");
        let mut command = self.command();
        command.arg("find").arg(file).args(["--json", "--no-cache"]).args(flags);
        // A function that fails changes the exit code, and is reported in its place.
        let (text, usage) = self.time(command.arg("--timings").arg(&timings))?;
        let no_results = || format!("no results from `{}`", shell::spelled(&command));
        let Listing { functions } = serde_json::from_str(&text).with_context(no_results)?;
        let Listing { functions: seconds } = serde_json::from_slice(&fs::read(timings)?)?;
        Ok(Found { functions, seconds, usage, text })
    }

    pub fn find_each<'a>(
        &self,
        functions: impl IntoIterator<Item = &'a Function>,
        flags: &[&str],
    ) -> Result<Found> {
        let fpcore = |function: &Function| {
            let names: Vec<_> = (0..function.arity()).map(|i| format!("x{i}")).collect();
            format!("(FPCore ({}) {})\n", names.join(" "), function.body.fpcore(&names))
        };
        let file = self.scratch.path().join("input.fpcore");
        fs::write(&file, functions.into_iter().map(fpcore).collect::<String>())?;
        self.find(&file, flags)
    }

    pub fn report(&self, files: &[PathBuf], page: &Path) -> Result<()> {
        shell::run(
            self.command().arg("report").args(files).arg("-o").arg(page).stdout(Stdio::null()),
        )
    }

    /// What the command prints, and what it took from start to exit.
    pub fn time(&self, command: &mut Command) -> Result<(String, Usage)> {
        let output = self.scratch.path().join("output");
        command.stdout(File::create(&output)?);
        let start = Instant::now();
        let used = command.spawn().with_context(|| shell::cannot_start(command))?.wait4()?.rusage;
        let usage = Usage {
            wall_seconds: start.elapsed().as_secs_f64(),
            cpu_seconds: (used.utime + used.stime).as_secs_f64(),
            peak_bytes: used.maxrss,
        };
        Ok((fs::read_to_string(output)?, usage))
    }
}
