//! The e-graph language, and the trait through which any other can take its place.

use std::cmp::Ordering;
use std::fmt;
use std::hash::BuildHasher;

use egg::{FromOp, FromOpError, Id, Language, Symbol};
use lang::{Op, Rational, Sort, Term};
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

/// What the rules need to know of an egg language.
///
/// A node that is neither an operator nor a number is an unknown real function of its children.
pub trait RealLanguage: Language {
    /// The node for `op`. If the language has none, the rules that mention `op` are left out.
    fn from_operator(op: Op, children: &[Id]) -> Option<Self>;
    /// The node for a number, if the language can hold it exactly.
    fn from_number(number: &Rational) -> Option<Self>;
    fn operator(&self) -> Option<Op>;
    fn number(&self) -> Option<Rational>;
}

/// An e-node of real arithmetic, written as in FPCore.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Math {
    pub head: Head,
    pub children: SmallVec<[Id; 4]>,
}

/// The top of a [`Math`] node.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Head {
    Number(Rational),
    /// A variable of a [`Term`], by position.
    Var(usize),
    Op(Op),
    /// A named variable, or with children an unknown function.
    Symbol(Symbol),
    /// A term that the rules do not enter. Its variable `i` is child `i`.
    Opaque(Opaque),
}

/// An `if`, kept whole because its branches are not defined wherever it is.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Opaque(pub Term);

impl Ord for Opaque {
    fn cmp(&self, other: &Self) -> Ordering {
        let key = |term: &Term| (term.tree_size(), FxBuildHasher.hash_one(term));
        key(&self.0).cmp(&key(&other.0))
    }
}

impl PartialOrd for Opaque {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Math {
    pub fn new(head: Head, children: &[Id]) -> Self {
        Self { head, children: SmallVec::from_slice(children) }
    }

    pub fn apply(op: Op, children: &[Id]) -> Self {
        Self::new(Head::Op(op), children)
    }
}

/// Whether `op` is a real function that evaluates all its arguments.
pub(crate) fn is_strict(op: Op) -> bool {
    op != Op::If && op.sort() == Sort::Real
}

impl Language for Math {
    type Discriminant = Option<Op>;

    fn discriminant(&self) -> Option<Op> {
        self.operator()
    }

    fn matches(&self, other: &Self) -> bool {
        self.head == other.head && self.children.len() == other.children.len()
    }

    fn children(&self) -> &[Id] {
        &self.children
    }

    fn children_mut(&mut self) -> &mut [Id] {
        &mut self.children
    }
}

impl RealLanguage for Math {
    fn from_operator(op: Op, children: &[Id]) -> Option<Self> {
        Some(Self::apply(op, children))
    }

    fn from_number(number: &Rational) -> Option<Self> {
        Some(Self::new(Head::Number(number.clone()), &[]))
    }

    fn operator(&self) -> Option<Op> {
        match self.head {
            Head::Op(op) => Some(op),
            _ => None,
        }
    }

    fn number(&self) -> Option<Rational> {
        match &self.head {
            Head::Number(number) => Some(number.clone()),
            _ => None,
        }
    }
}

impl FromOp for Math {
    type Error = FromOpError;

    fn from_op(name: &str, children: Vec<Id>) -> Result<Self, FromOpError> {
        let is_operator = Op::ALL.iter().any(|op| op.name() == name);
        let literal = lang::fpcore::parse_term(name, &[]).ok();
        let head = match (Op::named(name, children.len()), literal.as_ref().and_then(Term::number))
        {
            (Some(op), _) if is_strict(op) => Head::Op(op),
            (None, Some(number)) if children.is_empty() => Head::Number(number.clone()),
            (None, None) if !is_operator => Head::Symbol(name.into()),
            _ => return Err(FromOpError::new(name, children)),
        };
        Ok(Self::new(head, &children))
    }
}

impl fmt::Display for Math {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.head {
            Head::Number(number) => number.fmt(f),
            Head::Var(position) => write!(f, "x{position}"),
            Head::Op(op) => op.name().fmt(f),
            Head::Symbol(symbol) => symbol.fmt(f),
            Head::Opaque(_) => f.write_str("opaque"),
        }
    }
}
