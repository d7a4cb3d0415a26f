mod chains;
mod checker;
mod outside;
mod own_language;
mod reader;
mod saturation;

use lang::Term;

/// An infix formula or condition in x and y.
fn term(text: &str) -> Term {
    lang::infix::parse_term(text, &["x".to_owned(), "y".to_owned()]).unwrap()
}
