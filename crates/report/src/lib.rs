//! Identities, plans and proofs as one HTML page, or as LaTeX.
