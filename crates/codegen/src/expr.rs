//! Expressions. The operators drop additions of 0 and products by 0 or 1, so that general code
//! shrinks to what a case needs.

use std::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Not, Shl, Shr, Sub};
use std::rc::Rc;

use crate::Library;

pub(crate) type Expr = Rc<Node>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Type {
    Real,
    Word,
    Test,
}

#[derive(Debug)]
pub(crate) enum Node {
    Real(f64),
    Word(u64),
    Variable(usize),
    Apply(Operation, Vec<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Operation {
    Real(Infix),
    Word(Infix),
    Test(Infix),
    Negate,
    Not,
    IsFinite,
    Call(Library),
    Bits,
    FromBits,
    WordToReal,
    TestToWord,
    /// A test, then the values if it holds and if it fails.
    Select,
    /// An index, then the values. Unlike `Select`, it never compiles to a branch.
    Pick,
    /// The argument is the row.
    Load {
        table: usize,
        column: usize,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Infix {
    Add,
    Sub,
    Mul,
    Div,
    Shl,
    Shr,
    And,
    Or,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
    Unequal,
}

/// An expression for a double.
#[derive(Clone, Debug)]
pub struct Real(pub(crate) Expr);

/// An expression for an unsigned 64-bit integer. Its arithmetic must not overflow.
#[derive(Clone, Debug)]
pub struct Word(pub(crate) Expr);

/// An expression for a truth value.
#[derive(Clone, Debug)]
pub struct Test(pub(crate) Expr);

pub(crate) fn apply<'a>(operation: Operation, args: impl IntoIterator<Item = &'a Expr>) -> Expr {
    Rc::new(Node::Apply(operation, args.into_iter().cloned().collect()))
}

macro_rules! comparisons {
    ($($method:ident $infix:ident),*) => {$(
        pub fn $method(&self, other: impl Into<Real>) -> Test {
            Test(apply(Operation::Real(Infix::$infix), [&self.0, &other.into().0]))
        }
    )*};
}

impl Real {
    comparisons!(less Less, at_most AtMost, greater Greater, at_least AtLeast, equals Equal, differs Unequal);

    /// The value, if the expression is a literal.
    pub fn constant(&self) -> Option<f64> {
        if let Node::Real(value) = *self.0 { Some(value) } else { None }
    }

    pub fn is_zero(&self) -> bool {
        self.constant() == Some(0.0)
    }

    /// Whether one is a clone of the other.
    pub fn is_same(&self, other: &Real) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    pub fn is_finite(&self) -> Test {
        Test(apply(Operation::IsFinite, [&self.0]))
    }

    pub fn bits(&self) -> Word {
        Word(apply(Operation::Bits, [&self.0]))
    }

    /// The value at `index`, without a branch.
    pub fn pick(index: &Word, values: &[Real]) -> Real {
        let args = [&index.0].into_iter().chain(values.iter().map(|value| &value.0));
        Real(apply(Operation::Pick, args))
    }

    /// e, if the expression is -e or a negative literal.
    fn negated(&self) -> Option<Real> {
        match &*self.0 {
            Node::Real(value) if *value < 0.0 => Some((-value).into()),
            Node::Apply(Operation::Negate, args) => Some(Real(args[0].clone())),
            _ => None,
        }
    }

    fn infix(infix: Infix, a: Real, b: Real) -> Real {
        match (infix, a.constant(), b.constant(), b.negated()) {
            (_, Some(a), Some(b), _) => f64::from_bits(crate::run::on_reals(infix, a, b)).into(),
            (Infix::Add | Infix::Sub, _, Some(0.0), _) => a,
            (Infix::Mul | Infix::Div, _, Some(1.0), _) => a,
            (Infix::Mul | Infix::Div, Some(0.0), ..) => a,
            (Infix::Add, Some(0.0), ..) | (Infix::Mul, Some(1.0), ..) => b,
            (Infix::Mul, _, Some(0.0), _) => b,
            (Infix::Sub, Some(0.0), ..) | (Infix::Mul, Some(-1.0), ..) => -b,
            (Infix::Mul | Infix::Div, _, Some(-1.0), _) => -a,
            (Infix::Add, .., Some(b)) => a - b,
            (Infix::Sub, .., Some(b)) => a + b,
            _ => Real(apply(Operation::Real(infix), [&a.0, &b.0])),
        }
    }
}

impl Word {
    pub fn is_zero(&self) -> Test {
        Test(apply(Operation::Word(Infix::Equal), [&self.0, &Word::from(0).0]))
    }

    /// The double with these bits.
    pub fn as_bits(&self) -> Real {
        Real(apply(Operation::FromBits, [&self.0]))
    }

    /// The double with this value, which must be below 2^31.
    pub fn to_real(&self) -> Real {
        Real(apply(Operation::WordToReal, [&self.0]))
    }

    fn infix(infix: Infix, a: Word, b: Word) -> Word {
        match (infix, &*a.0, &*b.0) {
            (Infix::Add, Node::Word(0), _) => b,
            (Infix::Add | Infix::Sub | Infix::Shl, _, Node::Word(0)) => a,
            (Infix::Mul | Infix::Div, _, Node::Word(1)) => a,
            _ => Word(apply(Operation::Word(infix), [&a.0, &b.0])),
        }
    }
}

impl Test {
    /// 1 or 0.
    pub fn to_word(&self) -> Word {
        Word(apply(Operation::TestToWord, [&self.0]))
    }

    pub fn select(&self, then: impl Into<Real>, otherwise: impl Into<Real>) -> Real {
        Real(apply(Operation::Select, [&self.0, &then.into().0, &otherwise.into().0]))
    }

    fn infix(infix: Infix, a: Test, b: Test) -> Test {
        Test(apply(Operation::Test(infix), [&a.0, &b.0]))
    }
}

impl From<f64> for Real {
    fn from(value: f64) -> Self {
        Self(Rc::new(Node::Real(value)))
    }
}

impl From<u64> for Word {
    fn from(value: u64) -> Self {
        Self(Rc::new(Node::Word(value)))
    }
}

macro_rules! operators {
    ($Type:ident: $($Trait:ident $method:ident $infix:ident),*) => {
        impl From<&$Type> for $Type {
            fn from(borrowed: &$Type) -> Self {
                borrowed.clone()
            }
        }
        $(
            impl<T: Into<$Type>> $Trait<T> for $Type {
                type Output = $Type;
                fn $method(self, other: T) -> $Type {
                    $Type::infix(Infix::$infix, self, other.into())
                }
            }
            impl<T: Into<$Type>> $Trait<T> for &$Type {
                type Output = $Type;
                fn $method(self, other: T) -> $Type {
                    $Type::infix(Infix::$infix, self.clone(), other.into())
                }
            }
        )*
    };
}

operators!(Real: Add add Add, Sub sub Sub, Mul mul Mul, Div div Div);
operators!(Word: Add add Add, Sub sub Sub, Mul mul Mul, Div div Div);
operators!(Test: BitAnd bitand And, BitOr bitor Or);

macro_rules! bitwise {
    ($($Trait:ident $method:ident $infix:ident),*) => {$(
        impl $Trait<u64> for Word {
            type Output = Word;
            fn $method(self, other: u64) -> Word {
                Word::infix(Infix::$infix, self, other.into())
            }
        }
    )*};
}

bitwise!(Shl shl Shl, Shr shr Shr, BitAnd bitand And, BitOr bitor Or);

impl Neg for Real {
    type Output = Real;
    fn neg(self) -> Real {
        match (self.negated(), self.constant()) {
            (Some(positive), _) => positive,
            (_, Some(value)) => (0.0 - value).into(),
            _ => Real(apply(Operation::Negate, [&self.0])),
        }
    }
}

impl Neg for &Real {
    type Output = Real;
    fn neg(self) -> Real {
        -self.clone()
    }
}

impl Not for Test {
    type Output = Test;
    fn not(self) -> Test {
        Test(apply(Operation::Not, [&self.0]))
    }
}
