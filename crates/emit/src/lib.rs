//! From a formula and its plan to accurate code.
