//! `identikit emit`.
