//! Marks the candidates that are trivial, duplicate or definitional.
