//! `identikit faults`.
