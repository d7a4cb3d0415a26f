//! Evaluation of terms: doubles, ranges and multi-precision balls.
