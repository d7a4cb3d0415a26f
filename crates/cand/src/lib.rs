//! Candidate files: what the phases hand to each other.

mod batch;
mod candidate;

pub use batch::{Analysis, Batch, Entry, Phase, Search, SearchKind, Settings, Stop};
pub use candidate::{Candidate, CandidateId, Fact, Family, Identity, Origin, Restatement, Verdict};
