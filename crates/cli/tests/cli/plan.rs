//! `identikit plan`.
