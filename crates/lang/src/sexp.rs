//! S-expressions, with round or square brackets, strings and `;` comments.

use std::ops::Range;

use crate::error::{Fault, Parsed, is_blank, is_line_end};
use crate::{Error, limits};

/// One expression. It is at most [`limits::NESTING`] deep.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sexp<'a> {
    pub form: Form<'a>,
    /// Its bytes in the text.
    pub span: Range<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Form<'a> {
    /// A symbol or a number.
    Atom(&'a str),
    /// What stands between double quotes, still escaped.
    Quoted(&'a str),
    List(Box<[Sexp<'a>]>),
}

impl<'a> Sexp<'a> {
    pub fn atom(&self) -> Option<&'a str> {
        match self.form {
            Form::Atom(atom) => Some(atom),
            _ => None,
        }
    }

    pub fn list(&self) -> Option<&[Sexp<'a>]> {
        match &self.form {
            Form::List(items) => Some(items),
            _ => None,
        }
    }

    /// The contents of a string.
    pub fn string(&self) -> Option<String> {
        let Form::Quoted(escaped) = self.form else { return None };
        let (mut string, mut chars) = (String::new(), escaped.chars().peekable());
        while let Some(c) = chars.next() {
            string.push(chars.next_if(|next| c == '\\' && "\\\"".contains(*next)).unwrap_or(c));
        }
        Some(string)
    }
}

/// Every expression in `text`.
pub fn read(text: &str) -> Result<Vec<Sexp<'_>>, Error> {
    parse(text).map_err(|fault| fault.locate(text))
}

/// `text` from its first character that is neither blank nor in a comment.
pub(crate) fn skip_blanks(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(is_blank);
        if !text.starts_with(';') {
            return text;
        }
        text = text.trim_start_matches(|c| !is_line_end(c));
    }
}

pub(crate) fn parse(text: &str) -> Parsed<Vec<Sexp<'_>>> {
    limits::check_length(text)?;
    let mut items = Vec::new();
    // For each open bracket, its place in the text and that of its first item.
    let mut open: Vec<(usize, usize)> = Vec::new();
    let mut rest = skip_blanks(text);
    while let Some(first) = rest.chars().next() {
        let start = text.len() - rest.len();
        let here = start..start + 1;
        let length = match first {
            '(' | '[' if open.len() == limits::NESTING => return Err(limits::too_deep(&here)),
            '(' | '[' => {
                open.push((start, items.len()));
                1
            }
            ')' | ']' => {
                let unopened = || Fault::syntax(&here, format!("this `{first}` closes nothing"));
                let (from, first_item) = open.pop().ok_or_else(unopened)?;
                if text[from..].starts_with('(') != (first == ')') {
                    let message = format!("this `{first}` closes a `{}`", &text[from..=from]);
                    return Err(Fault::syntax(&here, message));
                }
                let form = Form::List(items.drain(first_item..).collect());
                items.push(Sexp { form, span: from..here.end });
                1
            }
            '"' => {
                let unclosed = || Fault::syntax(&here, "this string is never closed");
                let end = closing_quote(rest).ok_or_else(unclosed)?;
                items
                    .push(Sexp { form: Form::Quoted(&rest[1..end]), span: start..start + end + 1 });
                end + 1
            }
            _ => {
                let end = rest.find(|c| is_blank(c) || "()[]\";".contains(c)).unwrap_or(rest.len());
                items.push(Sexp { form: Form::Atom(&rest[..end]), span: start..start + end });
                end
            }
        };
        rest = skip_blanks(&rest[length..]);
    }
    match open.last() {
        Some(&(at, _)) => Err(Fault::syntax(&(at..at + 1), "this bracket is never closed")),
        None => Ok(items),
    }
}

fn closing_quote(string: &str) -> Option<usize> {
    let mut escaped = true;
    string.bytes().position(|byte| {
        let closes = !escaped && byte == b'"';
        escaped = !escaped && byte == b'\\';
        closes
    })
}
