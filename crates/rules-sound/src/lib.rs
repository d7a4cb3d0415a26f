//! Sound rewrite rules over the reals for egg, with their analysis and checker.
