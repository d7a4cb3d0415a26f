//! Identities, plans and proofs as one HTML page, or as LaTeX.

/// The identities of every function, for pasting into a paper.
pub fn latex(_batch: &cand::Batch) -> String {
    todo!()
}
