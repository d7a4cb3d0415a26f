//! The one operator table.

use crate::Term;

/// What a term denotes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Real,
    Boolean,
}

/// Where an operation on defined arguments is defined. `a` and `b` are its first two arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Domain {
    Everywhere,
    Nowhere,
    /// b ≠ 0
    NonzeroDivisor,
    /// a ≥ bound
    AtLeast(i8),
    /// a > bound
    Above(i8),
    /// -1 ≤ a ≤ 1
    ClosedUnit,
    /// -1 < a < 1
    OpenUnit,
    /// cos a ≠ 0
    OffTangentPoles,
    /// a ≠ 0 or b ≠ 0
    OffOrigin,
    /// a is not 0, -1, -2, …
    OffGammaPoles,
    /// a > 0, or a = 0 and b ≥ 0, or a < 0 and b is an integer
    Power,
}

impl Domain {
    /// The domain as a condition on `args`, or `None` if it is everything.
    pub fn condition(self, args: &[Term]) -> Option<Term> {
        let compare = |op: Op, i: usize, bound: i64| op.of([args[i].clone(), bound.into()]);
        let whole = |op: Op, i: usize| op.of([args[i].clone(), Op::Floor.of([args[i].clone()])]);
        Some(match self {
            Self::Everywhere => return None,
            Self::Nowhere => Op::False.of([]),
            Self::NonzeroDivisor => compare(Op::Ne, 1, 0),
            Self::AtLeast(bound) => compare(Op::Ge, 0, bound.into()),
            Self::Above(bound) => compare(Op::Gt, 0, bound.into()),
            Self::ClosedUnit => Op::And.of([compare(Op::Ge, 0, -1), compare(Op::Le, 0, 1)]),
            Self::OpenUnit => Op::And.of([compare(Op::Gt, 0, -1), compare(Op::Lt, 0, 1)]),
            Self::OffTangentPoles => Op::Ne.of([Op::Cos.of([args[0].clone()]), 0.into()]),
            Self::OffOrigin => Op::Or.of([compare(Op::Ne, 0, 0), compare(Op::Ne, 1, 0)]),
            Self::OffGammaPoles => Op::Or.of([compare(Op::Gt, 0, 0), whole(Op::Ne, 0)]),
            Self::Power => {
                let at_zero = Op::And.of([compare(Op::Eq, 0, 0), compare(Op::Ge, 1, 0)]);
                let negative = Op::And.of([compare(Op::Lt, 0, 0), whole(Op::Eq, 1)]);
                Op::Or.of([compare(Op::Gt, 0, 0), Op::Or.of([at_zero, negative])])
            }
        })
    }
}

/// What kind of job an operator does.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Class {
    Algebraic,
    Transcendental,
    Comparison,
    Connective,
}

struct Row {
    name: &'static str,
    arity: Option<usize>,
    class: Class,
    domain: Domain,
}

macro_rules! operators {
    ($($(#[$doc:meta])* $op:ident $name:literal $arity:tt $class:ident $domain:expr;)*) => {
        /// An operator or a named constant.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Op { $($(#[$doc])* $op),* }

        impl Op {
            pub const ALL: &[Op] = &[$(Op::$op),*];

            const fn row(self) -> Row {
                use Domain::*;
                match self {
                    $(Op::$op => Row {
                        name: $name,
                        arity: operators!(@arity $arity),
                        class: Class::$class,
                        domain: $domain,
                    }),*
                }
            }
        }
    };
    (@arity any) => { None };
    (@arity $n:literal) => { Some($n) };
}

operators! {
    Add "+" 2 Algebraic Everywhere;
    Sub "-" 2 Algebraic Everywhere;
    Neg "-" 1 Algebraic Everywhere;
    Mul "*" 2 Algebraic Everywhere;
    Div "/" 2 Algebraic NonzeroDivisor;
    Fma "fma" 3 Algebraic Everywhere;
    /// Algebraic only while its exponent is constant.
    Pow "pow" 2 Transcendental Power;
    Sqrt "sqrt" 1 Algebraic AtLeast(0);
    Cbrt "cbrt" 1 Algebraic Everywhere;
    Hypot "hypot" 2 Algebraic Everywhere;
    Exp "exp" 1 Transcendental Everywhere;
    Exp2 "exp2" 1 Transcendental Everywhere;
    Expm1 "expm1" 1 Transcendental Everywhere;
    Log "log" 1 Transcendental Above(0);
    Log2 "log2" 1 Transcendental Above(0);
    Log10 "log10" 1 Transcendental Above(0);
    Log1p "log1p" 1 Transcendental Above(-1);
    Sin "sin" 1 Transcendental Everywhere;
    Cos "cos" 1 Transcendental Everywhere;
    Tan "tan" 1 Transcendental OffTangentPoles;
    Asin "asin" 1 Transcendental ClosedUnit;
    Acos "acos" 1 Transcendental ClosedUnit;
    Atan "atan" 1 Transcendental Everywhere;
    /// `atan2(y, x)`, in (-π, π].
    Atan2 "atan2" 2 Transcendental OffOrigin;
    Sinh "sinh" 1 Transcendental Everywhere;
    Cosh "cosh" 1 Transcendental Everywhere;
    Tanh "tanh" 1 Transcendental Everywhere;
    Asinh "asinh" 1 Transcendental Everywhere;
    Acosh "acosh" 1 Transcendental AtLeast(1);
    Atanh "atanh" 1 Transcendental OpenUnit;
    Erf "erf" 1 Transcendental Everywhere;
    Erfc "erfc" 1 Transcendental Everywhere;
    Tgamma "tgamma" 1 Transcendental OffGammaPoles;
    /// log |Γ(a)|
    Lgamma "lgamma" 1 Transcendental OffGammaPoles;
    Fabs "fabs" 1 Algebraic Everywhere;
    Fmin "fmin" 2 Algebraic Everywhere;
    Fmax "fmax" 2 Algebraic Everywhere;
    Fdim "fdim" 2 Algebraic Everywhere;
    /// |a| if b ≥ 0, else -|a|.
    Copysign "copysign" 2 Algebraic Everywhere;
    Floor "floor" 1 Algebraic Everywhere;
    Ceil "ceil" 1 Algebraic Everywhere;
    Trunc "trunc" 1 Algebraic Everywhere;
    /// Halves go away from zero.
    Round "round" 1 Algebraic Everywhere;
    /// Halves go to the even neighbour.
    Nearbyint "nearbyint" 1 Algebraic Everywhere;
    /// a - b·trunc(a/b)
    Fmod "fmod" 2 Algebraic NonzeroDivisor;
    /// a - b·nearbyint(a/b)
    Remainder "remainder" 2 Algebraic NonzeroDivisor;
    Pi "PI" 0 Algebraic Everywhere;
    E "E" 0 Algebraic Everywhere;
    /// Not a real number: it only marks the end of a range.
    Infinity "INFINITY" 0 Algebraic Nowhere;
    Nan "NAN" 0 Algebraic Nowhere;
    /// Evaluates only the branch that it takes.
    If "if" 3 Algebraic Everywhere;
    Lt "<" 2 Comparison Everywhere;
    Le "<=" 2 Comparison Everywhere;
    Gt ">" 2 Comparison Everywhere;
    Ge ">=" 2 Comparison Everywhere;
    Eq "==" 2 Comparison Everywhere;
    Ne "!=" 2 Comparison Everywhere;
    And "and" 2 Connective Everywhere;
    Or "or" 2 Connective Everywhere;
    Not "not" 1 Connective Everywhere;
    True "TRUE" 0 Connective Everywhere;
    False "FALSE" 0 Connective Everywhere;
    /// A call of the function under study, defined where its body is.
    Call "thefunc" any Algebraic Everywhere;
}

impl Op {
    /// The name in FPCore. `Sub` and `Neg` share theirs.
    pub const fn name(self) -> &'static str {
        self.row().name
    }

    /// `None` for `Call`, which takes as many arguments as the function has.
    pub const fn arity(self) -> Option<usize> {
        self.row().arity
    }

    pub const fn domain(self) -> Domain {
        self.row().domain
    }

    pub fn named(name: &str, arity: usize) -> Option<Self> {
        Self::ALL
            .iter()
            .copied()
            .find(|op| op.name() == name && op.arity().is_none_or(|n| n == arity))
    }

    pub fn is_transcendental(self) -> bool {
        self.row().class == Class::Transcendental
    }

    pub fn is_comparison(self) -> bool {
        self.row().class == Class::Comparison
    }

    /// The sort of the result. `If` is real: a choice between conditions is written with `And` and `Or`.
    pub fn sort(self) -> Sort {
        match self.row().class {
            Class::Comparison | Class::Connective => Sort::Boolean,
            Class::Algebraic | Class::Transcendental => Sort::Real,
        }
    }

    pub fn argument_sort(self, position: usize) -> Sort {
        let boolean = self.row().class == Class::Connective || (self == Self::If && position == 0);
        if boolean { Sort::Boolean } else { Sort::Real }
    }

    /// Applies the operator. Panics on the wrong number of arguments.
    pub fn of(self, args: impl IntoIterator<Item = Term>) -> Term {
        Term::apply(self, args.into_iter().collect())
    }
}
