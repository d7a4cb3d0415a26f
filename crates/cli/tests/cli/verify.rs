//! `identikit verify`.
