//! Minimax polynomial approximation at high precision.
