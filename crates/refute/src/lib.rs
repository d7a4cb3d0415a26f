//! Searches at high precision for a point where a claim fails.
