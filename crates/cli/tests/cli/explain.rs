//! `identikit explain`.
