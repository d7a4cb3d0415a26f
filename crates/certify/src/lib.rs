//! Decides, explains and replays the claims about a function.

mod explain;

pub use explain::{Citation, Explanation, Line, Span};
