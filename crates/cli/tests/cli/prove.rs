//! `identikit prove`.
