//! `identikit find`.
