//! Formulas as people type them, read and printed.
//!
//! What is printed reads back as the same term, except that a negated number and a quotient of two
//! integers come back as the one number that they are written as.

mod application;
mod formula;
mod lexer;
mod parser;
mod print;
mod vocabulary;

pub(crate) use formula::drafts;

use crate::error::Parsed;
use crate::{Error, Op, Rational, Sort, Term, limits};
use lexer::{Keyword, Symbol};
use parser::Parser;

/// `left = right where condition`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Equation {
    pub left: Term,
    pub right: Term,
    pub condition: Term,
}

/// Reads one formula or condition over `arguments`. It may call `f`.
pub fn parse_term(text: &str, arguments: &[String]) -> Result<Term, Error> {
    parse(text, arguments, |parser| parser.expression())
}

/// Reads an identity as it is printed: `f(x) = π/2 - f(1/x)`, perhaps with `where x > 0`.
pub fn parse_equation(text: &str, arguments: &[String]) -> Result<Equation, Error> {
    parse(text, arguments, |parser| {
        let left = parser.sorted(Sort::Real, Parser::sum)?;
        if !parser.eat(Symbol::Compare(Op::Eq)) {
            parser.expect(Symbol::Equals, "`=`")?;
        }
        let right = parser.sorted(Sort::Real, Parser::expression)?;
        let condition = match parser.eat(Symbol::Keyword(Keyword::Where)) {
            true => parser.sorted(Sort::Boolean, Parser::expression)?,
            false => Term::truth(),
        };
        Ok(Equation { left, right, condition })
    })
}

fn parse<T: Send>(
    text: &str,
    arguments: &[String],
    rule: impl Fn(&mut Parser) -> Parsed<T> + Sync,
) -> Result<T, Error> {
    let run = || {
        limits::check_length(text)?;
        limits::within(|allowance| {
            let tokens = lexer::tokens(text, 0..text.len(), allowance)?;
            let mut parser = Parser::new(text, &tokens, allowance);
            parser.declare(arguments.to_vec());
            parser.may_call = true;
            let result = rule(&mut parser)?;
            parser.finish().map(|()| result)
        })
    };
    run().map_err(|fault| fault.locate(text))
}

/// Infix has no negative or fractional literals of its own: `-2` and `1/2` are those numbers.
fn as_literal(term: Term) -> Term {
    fn integer(term: &Term) -> Option<&Rational> {
        term.number().filter(|number| number.is_integer())
    }
    let number = match (term.op(), term.args()) {
        (Some(Op::Neg), [a]) => a.number().map(|a| -a),
        (Some(Op::Div), [a, b]) => {
            integer(a).zip(integer(b).filter(|b| !b.is_zero())).map(|(a, b)| a / b)
        }
        _ => None,
    };
    number.map_or(term, Term::from)
}
