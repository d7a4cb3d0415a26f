//! `identikit report`.
