//! From characters to tokens. Typographic and programming spellings become one symbol here.

use std::ops::Range;

use crate::error::{Fault, Parsed, is_blank, quoted};
use crate::limits::{self, Allowance};
use crate::{Op, Rational, fpcore, literal};

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Token {
    pub lexeme: Lexeme,
    pub span: Range<usize>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Lexeme {
    Number(Rational),
    Name(Box<str>, Spelling),
    Symbol(Symbol),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Spelling {
    Plain,
    /// Between backquotes: always a variable.
    Quoted,
    /// After `math.` or the like: never a variable.
    Library,
    /// After `np.` or the like, where a few names mean something else than in C.
    NumPy,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Symbol {
    Plus,
    Minus,
    Times,
    Slash,
    Percent,
    Caret,
    Root(Op),
    Bang,
    Degree,
    Compare(Op),
    Equals,
    Question,
    Colon,
    Comma,
    Bar,
    /// An opening bracket, with the one that closes it.
    Open(char),
    Close(char),
    Keyword(Keyword),
    End,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Keyword {
    And,
    Or,
    Not,
    If,
    Then,
    Else,
    Let,
    In,
    Where,
}

const KEYWORDS: &[(&str, Keyword)] = &[
    ("and", Keyword::And),
    ("or", Keyword::Or),
    ("not", Keyword::Not),
    ("if", Keyword::If),
    ("then", Keyword::Then),
    ("else", Keyword::Else),
    ("let", Keyword::Let),
    ("in", Keyword::In),
    ("where", Keyword::Where),
];

/// A spelling comes before those that it starts with.
const SYMBOLS: &[(&[&str], Symbol)] = &[
    (&["**", "^", ".^", "ˆ"], Symbol::Caret),
    (&["+", "＋"], Symbol::Plus),
    (&["-", "−", "–", "—", "‐", "‑", "‒", "－"], Symbol::Minus),
    (&["*", "×", "·", "⋅", "∙", "•", "∗", ".*"], Symbol::Times),
    (&["/", "÷", "∕", "⁄", "./"], Symbol::Slash),
    (&["(", "（"], Symbol::Open(')')),
    (&[")", "）"], Symbol::Close(')')),
    (&[","], Symbol::Comma),
    (&["["], Symbol::Open(']')),
    (&["]"], Symbol::Close(']')),
    (&["{"], Symbol::Open('}')),
    (&["}"], Symbol::Close('}')),
    (&["⌊"], Symbol::Open('⌋')),
    (&["⌋"], Symbol::Close('⌋')),
    (&["⌈"], Symbol::Open('⌉')),
    (&["⌉"], Symbol::Close('⌉')),
    (&["<=", "≤", "⩽"], Symbol::Compare(Op::Le)),
    (&[">=", "≥", "⩾"], Symbol::Compare(Op::Ge)),
    (&["!=", "≠", "<>"], Symbol::Compare(Op::Ne)),
    (&["=="], Symbol::Compare(Op::Eq)),
    (&["<"], Symbol::Compare(Op::Lt)),
    (&[">"], Symbol::Compare(Op::Gt)),
    (&["=", ":=", "≔"], Symbol::Equals),
    (&["&&", "∧"], Symbol::Keyword(Keyword::And)),
    (&["∨"], Symbol::Keyword(Keyword::Or)),
    (&["¬"], Symbol::Keyword(Keyword::Not)),
    (&["|", "∣"], Symbol::Bar),
    (&["√"], Symbol::Root(Op::Sqrt)),
    (&["∛"], Symbol::Root(Op::Cbrt)),
    (&["!"], Symbol::Bang),
    (&["°"], Symbol::Degree),
    (&["%"], Symbol::Percent),
    (&["?"], Symbol::Question),
    (&[":"], Symbol::Colon),
];

const LIBRARIES: &str = "math std numbers consts f32 f64 libm mp mpmath sp sym sympy scipy special \
                         base mathf";
const NUMPY_LIKE: &str = "np numpy jnp jax torch tf cupy";
const FRACTIONS: &[(char, i64, i64)] =
    &[('½', 1, 2), ('⅓', 1, 3), ('⅔', 2, 3), ('¼', 1, 4), ('¾', 3, 4), ('⅙', 1, 6), ('⅛', 1, 8)];

fn lowered(superscript: char) -> Option<char> {
    if superscript.is_ascii() {
        return None;
    }
    let position = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ˣʸᵗⁿ".chars().position(|c| c == superscript)?;
    "0123456789+-()xytn".chars().nth(position)
}

/// The plain letter for a mathematical italic one, as copied from a typeset page.
fn upright(c: char) -> char {
    match c {
        '𝑎'..='𝑧' => char::from(b'a' + (c as u32 - '𝑎' as u32) as u8),
        '𝐴'..='𝑍' => char::from(b'A' + (c as u32 - '𝐴' as u32) as u8),
        'ℎ' => 'h',
        'ℯ' | 'ⅇ' => 'e',
        '𝜋' => 'π',
        _ => c,
    }
}

/// `π` and `∞` are words by themselves, so that `2πx` is a product.
fn stands_alone(c: char) -> bool {
    matches!(upright(c), 'π' | '∞')
}

fn word_length(text: &str) -> usize {
    let is_letter = |c: char| (c.is_alphabetic() || c == '_') && c != 'ˆ' && lowered(c).is_none();
    match text.chars().next() {
        Some(first) if stands_alone(first) => first.len_utf8(),
        Some(first) if is_letter(first) => {
            let continues = |c| is_letter(c) || matches!(c, '0'..='9' | '₀'..='₉');
            text.find(|c| stands_alone(c) || !continues(c)).unwrap_or(text.len())
        }
        _ => 0,
    }
}

fn keyword(word: &str) -> Option<Keyword> {
    KEYWORDS.iter().find(|(name, _)| name.eq_ignore_ascii_case(word)).map(|row| row.1)
}

/// Whether `name` reads back as itself without backquotes.
pub(super) fn is_plain_name(name: &str) -> bool {
    word_length(name) == name.len()
        && keyword(name).is_none()
        && name.chars().all(|c| upright(c) == c)
}

/// The tokens in the bytes `span` of `text`, up to any comment. The last is [`Symbol::End`].
pub(super) fn tokens(
    text: &str,
    span: Range<usize>,
    allowance: &mut Allowance,
) -> Parsed<Vec<Token>> {
    let (text, at) = (&text[..span.end], span.start);
    let mut lexer = Lexer { text, at, tokens: vec![], bars: 0, compared: false, allowance };
    lexer.run()?;
    let end = lexer.tokens.last().map_or(span.start, |last| last.span.end);
    lexer.tokens.push(Token { lexeme: Lexeme::Symbol(Symbol::End), span: end..end });
    Ok(lexer.tokens)
}

struct Lexer<'a> {
    text: &'a str,
    at: usize,
    tokens: Vec<Token>,
    bars: usize,
    compared: bool,
    allowance: &'a mut Allowance,
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn next(&self, length: usize) -> Range<usize> {
        self.at..self.at + length
    }

    fn push(&mut self, lexeme: Lexeme, length: usize) {
        self.tokens.push(Token { lexeme, span: self.next(length) });
        self.at += length;
    }

    fn run(&mut self) -> Parsed<()> {
        loop {
            self.at = self.text.len() - self.rest().trim_start_matches(is_blank).len();
            let Some(first) = self.rest().chars().next() else { return Ok(()) };
            if self.at_comment()? {
                return Ok(());
            }
            if self.tokens.len() > 3 * limits::OPERATIONS {
                let what = "operations in one input";
                return Err(limits::exceeded(&self.next(0), limits::OPERATIONS, what));
            }
            match first {
                _ if literal::length(self.rest()) > 0 => self.number()?,
                _ if word_length(self.rest()) > 0 => self.word(),
                _ if lowered(first).is_some() => self.superscript()?,
                '`' => self.quoted_name()?,
                _ => self.symbol(first)?,
            }
        }
    }

    fn at_comment(&self) -> Parsed<bool> {
        let rest = self.rest();
        if rest.starts_with('#') || (self.tokens.is_empty() && rest.starts_with([';', '%'])) {
            return Ok(true);
        }
        if let Some(after) = rest.strip_prefix(';').map(|r| r.trim_start_matches(is_blank)) {
            if after.is_empty() || after.starts_with(['#', '%', ';']) || after.starts_with("//") {
                return Ok(true);
            }
            let message = "unexpected `;`: write one formula a line, and start a comment with `#`";
            return Err(Fault::syntax(&self.next(1), message));
        }
        let Some(after) = rest.strip_prefix("//").map(str::trim_start) else { return Ok(false) };
        let word = &after[..word_length(after)];
        let is_used = |t: &Token| matches!(&t.lexeme, Lexeme::Name(name, _) if **name == *word);
        let is_operand = after.starts_with('(')
            || literal::length(after) > 0
            || word.ends_with("pi")
            || (word.chars().count() == 1 && !after[word.len()..].starts_with(' '))
            || self.tokens.iter().any(is_used);
        if is_operand && !self.tokens.is_empty() {
            let message = "`a // b` is ambiguous: write `floor(a/b)`, or `a # b` for a comment";
            return Err(Fault::syntax(&self.next(2), message));
        }
        Ok(true)
    }

    fn number(&mut self) -> Parsed<()> {
        let (digits, after) = self.rest().split_at(literal::length(self.rest()));
        let number = literal::parse(digits, &self.next(digits.len()))?.unwrap_or(Rational::ZERO);
        self.allowance.spend_on(&number, &self.next(digits.len()))?;
        let has_c_suffix = digits.contains('.')
            && matches!(&after[..word_length(after)], "f" | "F")
            && !after[1..].starts_with('(');
        self.push(Lexeme::Number(number), digits.len() + usize::from(has_c_suffix));
        Ok(())
    }

    fn word(&mut self) {
        let (mut rest, mut spelling) = (self.rest(), Spelling::Plain);
        let word = loop {
            let (word, after) = rest.split_at(word_length(rest));
            rest = after;
            let member = after.strip_prefix('.').or_else(|| after.strip_prefix("::"));
            let Some(member) = member.filter(|member| word_length(member) > 0) else { break word };
            let among = |list: &str| list.split(' ').any(|name| name.eq_ignore_ascii_case(word));
            spelling = match spelling {
                _ if among(NUMPY_LIKE) => Spelling::NumPy,
                _ if !among(LIBRARIES) => break word,
                Spelling::NumPy => Spelling::NumPy,
                _ => Spelling::Library,
            };
            rest = member;
        };
        let lexeme = match keyword(word) {
            Some(keyword) if spelling == Spelling::Plain => {
                Lexeme::Symbol(Symbol::Keyword(keyword))
            }
            _ => Lexeme::Name(word.chars().map(upright).collect(), spelling),
        };
        self.push(lexeme, self.rest().len() - rest.len());
    }

    fn quoted_name(&mut self) -> Parsed<()> {
        match self.rest()[1..].split_once('`') {
            Some((name, _)) if fpcore::is_symbol(name) => {
                self.push(Lexeme::Name(name.into(), Spelling::Quoted), name.len() + 2);
                Ok(())
            }
            _ => Err(Fault::syntax(&self.next(1), "expected a variable between backquotes")),
        }
    }

    /// `x⁻²` is `x^(-2)`.
    fn superscript(&mut self) -> Parsed<()> {
        let length = self.rest().find(|c| lowered(c).is_none()).unwrap_or(self.rest().len());
        let span = self.next(length);
        let plain: String = self.rest().chars().map_while(lowered).collect();
        let plain = format!("^({plain})");
        let mut inner = tokens(&plain, 0..plain.len(), self.allowance)
            .map_err(|e| Fault { span: span.clone(), ..e })?;
        inner.pop();
        self.tokens.extend(inner.into_iter().map(|token| Token { span: span.clone(), ..token }));
        self.at = span.end;
        Ok(())
    }

    fn symbol(&mut self, first: char) -> Parsed<()> {
        let rest = self.rest();
        if rest.starts_with("||") && self.at_disjunction() {
            self.push(Lexeme::Symbol(Symbol::Keyword(Keyword::Or)), 2);
            return Ok(());
        }
        for (spellings, symbol) in SYMBOLS {
            if let Some(spelling) = spellings.iter().find(|spelling| rest.starts_with(**spelling)) {
                self.bars += usize::from(*symbol == Symbol::Bar);
                self.compared |= matches!(symbol, Symbol::Compare(_));
                self.push(Lexeme::Symbol(*symbol), spelling.len());
                return Ok(());
            }
        }
        let length = first.len_utf8();
        if let Some(&(_, above, below)) = FRACTIONS.iter().find(|row| row.0 == first) {
            self.push(Lexeme::Number(Rational::new(above, below)), length);
            return Ok(());
        }
        let hint = if first == '\\' { ": LaTeX is not read; write `sin(x)/2`" } else { "" };
        let message = format!("unexpected character {}{hint}", quoted(&rest[..length]));
        Err(Fault::syntax(&self.next(length), message))
    }

    /// `||` is "or" only after a whole comparison; elsewhere it is two bars.
    fn at_disjunction(&self) -> bool {
        let after_operand = self.tokens.last().is_some_and(|last| match last.lexeme {
            Lexeme::Symbol(symbol) => matches!(symbol, Symbol::Close(_) | Symbol::Bar),
            _ => true,
        });
        self.compared && self.bars.is_multiple_of(2) && after_operand
    }
}
