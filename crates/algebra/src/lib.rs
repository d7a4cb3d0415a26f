//! An exact normal form for real formulas, and the proofs that it gives.

mod proof;

pub use proof::{Claim, Law, Proof, Rewrite, Source, Step};
