//! Whole functions, one to a line, each with or without `f(x) =` in front.

use std::ops::Range;

use super::lexer::{self, Lexeme, Spelling, Symbol, Token};
use super::parser::Parser;
use super::vocabulary;
use crate::error::{Fault, Lines, Parsed, quoted};
use crate::limits::{self, Allowance};
use crate::read::Draft;
use crate::{Term, sexp};

pub(crate) fn drafts(text: &str, lines: &Lines) -> Parsed<Vec<Draft>> {
    limits::within(|allowance| {
        let mut drafts = Vec::new();
        for line in &lines.spans {
            let Some(draft) = draft(text, line, allowance) else { continue };
            if drafts.len() == limits::FUNCTIONS {
                return Err(limits::exceeded(line, limits::FUNCTIONS, "functions in one input"));
            }
            match draft.body {
                Err(fault) if allowance.is_spent() => return Err(fault),
                _ => drafts.push(draft),
            }
        }
        Ok(drafts)
    })
}

/// `None` for a line with no formula.
fn draft(text: &str, line: &Range<usize>, allowance: &mut Allowance) -> Option<Draft> {
    let (mut name, mut arguments) = (None, Vec::new());
    let body = match lexer::tokens(text, line.clone(), allowance) {
        Ok(tokens) if tokens.len() == 1 => return None,
        Ok(_) if is_prefix_notation(&text[line.clone()]) => Err(Fault::syntax(
            line,
            "this is an FPCore expression, not infix: write it as (FPCore (arguments…) body)",
        )),
        Ok(tokens) => {
            let mut parser = Parser::new(text, &tokens, allowance);
            let body = parser.head().and_then(|head| {
                name = head.filter(|name| name.chars().count() > 1).map(str::to_owned);
                parser.body(head)
            });
            if body.is_ok() || parser.declared {
                arguments = parser.arguments;
            }
            body
        }
        Err(fault) => Err(fault),
    };
    Some(Draft { name, span: line.clone(), arguments, body, pre: None, properties: Vec::new() })
}

/// Read as infix, `(- x y)` would quietly be -x times y.
fn is_prefix_notation(line: &str) -> bool {
    let is_operator = |item: &sexp::Sexp| matches!(item.atom(), Some("+" | "-" | "*" | "/" | "^"));
    line.trim_start().starts_with('(')
        && matches!(sexp::parse(line).as_deref(), Ok([only]) if only.list().is_some_and(|items| {
            items.len() > 2 && is_operator(&items[0]) && !items[1..].iter().any(is_operator)
        }))
}

impl<'a> Parser<'a> {
    /// Takes a leading `y =` or `f(x, y) =`, and gives the name in it.
    fn head(&mut self) -> Parsed<Option<&'a str>> {
        let is = |token: &Token, symbol| token.lexeme == Lexeme::Symbol(symbol);
        let Some(equals) = self.tokens.iter().position(|token| is(token, Symbol::Equals)) else {
            return Ok(None);
        };
        let [Token { lexeme: Lexeme::Name(name, _), .. }, rest @ ..] = &self.tokens[..equals]
        else {
            return Ok(None);
        };
        if let [open, listed @ .., close] = rest
            && is(open, Symbol::Open(')'))
            && is(close, Symbol::Close(')'))
        {
            let mut arguments: Vec<String> = Vec::new();
            for part in
                listed.split(|token| is(token, Symbol::Comma)).filter(|_| !listed.is_empty())
            {
                let [Token { lexeme: Lexeme::Name(argument, _), span }] = part else {
                    return Ok(None);
                };
                if arguments.iter().any(|earlier| **earlier == **argument) {
                    let message = format!("two arguments are named {}", quoted(argument));
                    return Err(Fault::syntax(span, message));
                }
                if !crate::fpcore::is_symbol(argument) {
                    return Err(Fault::syntax(span, "expected the name of an argument"));
                }
                if arguments.len() == limits::ARGUMENTS {
                    return Err(limits::exceeded(span, limits::ARGUMENTS, "arguments"));
                }
                arguments.push(argument.to_string());
            }
            self.declare(arguments);
        } else if !rest.is_empty() {
            return Ok(None);
        }
        self.at = equals + 1;
        Ok(Some(name))
    }

    fn body(&mut self, head: Option<&str>) -> Parsed<Term> {
        if let Some(head) = head
            && let Some(call) = self.recursive_call(head)
        {
            return Err(Fault::unsupported(&call.span, format!("{} is recursive", quoted(head))));
        }
        let body = self.expression()?;
        self.finish()?;
        if self.declared {
            return Ok(body);
        }
        let found = self.arguments.clone();
        self.arguments.sort_by(|a, b| alphabetical(a).cmp(&alphabetical(b)));
        if found == self.arguments {
            return Ok(body);
        }
        let position = |name| self.arguments.iter().position(|sorted| sorted == name);
        Ok(body.substitute(&found.iter().filter_map(position).map(Term::var).collect::<Vec<_>>()))
    }

    fn recursive_call(&self, head: &str) -> Option<&'a Token> {
        let is_free = vocabulary::function(head, Spelling::Plain).is_none()
            && !self.arguments.iter().any(|argument| argument == head);
        let call = self.tokens[self.at..].windows(2).find(|pair| {
            matches!(&pair[0].lexeme, Lexeme::Name(name, Spelling::Plain) if **name == *head)
                && pair[1].lexeme == Lexeme::Symbol(Symbol::Open(')'))
        });
        call.filter(|_| is_free).map(|pair| &pair[0])
    }
}

/// Puts x2 before x10.
fn alphabetical(name: &str) -> (&str, usize, &str) {
    (name.trim_end_matches(|c: char| c.is_ascii_digit()), name.len(), name)
}
