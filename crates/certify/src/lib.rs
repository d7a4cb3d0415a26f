//! Decides, explains and replays the claims about a function.
