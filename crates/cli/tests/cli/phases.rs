//! `identikit phases`.
