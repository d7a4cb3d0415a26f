//! `identikit input`.
