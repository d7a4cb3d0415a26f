//! `identikit rules`.
