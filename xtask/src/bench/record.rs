//! A saved run.

use std::fs;
use std::iter::Sum;
use std::path::Path;

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub struct Run {
    pub suites: Vec<Suite>,
    pub scaling: Option<Scaling>,
}

#[derive(Serialize, Deserialize)]
pub struct Suite {
    pub name: String,
    /// Of one process for the whole file, on one thread.
    pub usage: Usage,
    pub paper_usage: Option<Usage>,
    pub functions: Vec<Measured>,
}

#[derive(Serialize, Deserialize)]
pub struct Measured {
    #[serde(flatten)]
    pub result: Outcome,
    pub seconds: Phases,
    pub peak_bytes: Option<u64>,
    pub key: Option<Score>,
}

/// An entry of `identikit find --json`.
#[derive(Serialize, Deserialize)]
pub struct Outcome {
    pub name: String,
    pub status: Status,
    #[serde(default)]
    pub counts: Counts,
    #[serde(default)]
    pub identities: Vec<Identity>,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Ok,
    Unsupported,
    Error,
}

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Counts {
    pub extracted: u64,
    pub with_call: u64,
    pub candidates: u64,
    pub after_dedup: u64,
    pub core: u64,
}

#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Identity {
    pub rhs: String,
    #[serde(rename = "where")]
    pub condition: String,
}

/// CPU seconds.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Phases {
    pub synth: f64,
    pub dedup: f64,
    pub cover: f64,
}

/// How many entries an answer key has, and how many follow from the core.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Score {
    pub entries: usize,
    pub found: usize,
    pub found_by_paper: Option<usize>,
}

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Usage {
    pub cpu_seconds: f64,
    pub wall_seconds: f64,
    pub peak_bytes: u64,
}

/// Pairs of seconds: before and after the change that each field names.
#[derive(Serialize, Deserialize)]
pub struct Scaling {
    pub second_thread: [f64; 2],
    pub tenfold_functions: [f64; 2],
    pub tenfold_formula: [f64; 2],
    pub cached_sine: [f64; 2],
}

impl Run {
    pub fn load(path: &Path) -> Result<Self> {
        let path = if path.is_dir() { &path.join("run.json") } else { path };
        let read = || -> Result<Self> { Ok(serde_json::from_slice(&fs::read(path)?)?) };
        read().with_context(|| format!("cannot read {} as a saved run", path.display()))
    }

    pub fn save(&self, path: &Path) -> Result<()> {
        let partial = path.with_extension("partial");
        fs::write(&partial, serde_json::to_string_pretty(self)?)?;
        Ok(fs::rename(partial, path)?)
    }
}

impl Counts {
    pub fn in_order(self) -> [u64; 5] {
        let Self { extracted, with_call, candidates, after_dedup, core } = self;
        [extracted, with_call, candidates, after_dedup, core]
    }
}

impl Phases {
    pub fn in_order(self) -> [f64; 3] {
        [self.synth, self.dedup, self.cover]
    }

    pub fn total(self) -> f64 {
        self.in_order().iter().sum()
    }
}

impl Sum for Phases {
    fn sum<I: Iterator<Item = Self>>(all: I) -> Self {
        all.fold(Self::default(), |a, b| Self {
            synth: a.synth + b.synth,
            dedup: a.dedup + b.dedup,
            cover: a.cover + b.cover,
        })
    }
}
