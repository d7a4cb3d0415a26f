//! The names of functions and constants, in any letter case.

use super::lexer::Spelling;
use crate::{Op, Sort, Term, constant, fpcore};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Meaning {
    Operator(Op),
    /// An FPCore expression in `a` and, for two arguments, `b`.
    Formula(usize, &'static str),
    /// Two readings, each as the user could write it.
    Ambiguous(&'static str, &'static str),
}
use Meaning::{Ambiguous, Formula, Operator};

const FLOORED_MODULO: Meaning = Formula(2, "(- a (* b (floor (/ a b))))");

/// The names beyond those of the operator table. `arcsin` and `arsinh` go through `asin`, `asinh`.
const ALIASES: &[(&[&str], Meaning)] = &[
    (&["abs", "absolute"], Operator(Op::Fabs)),
    (&["ln", "log_e"], Operator(Op::Log)),
    (&["log_2", "log₂", "lb"], Operator(Op::Log2)),
    (&["log_10", "log₁₀"], Operator(Op::Log10)),
    (&["min", "minimum"], Operator(Op::Fmin)),
    (&["max", "maximum"], Operator(Op::Fmax)),
    (&["gamma", "γ"], Operator(Op::Tgamma)),
    (&["loggamma", "lngamma", "gammaln"], Operator(Op::Lgamma)),
    (&["power", "powi"], Operator(Op::Pow)),
    (&["ceiling"], Operator(Op::Ceil)),
    (&["rint"], Operator(Op::Nearbyint)),
    (&["tg"], Operator(Op::Tan)),
    (&["where", "ifelse"], Operator(Op::If)),
    (&["sec"], Formula(1, "(/ 1 (cos a))")),
    (&["csc", "cosec"], Formula(1, "(/ 1 (sin a))")),
    (&["cot", "cotan", "ctg"], Formula(1, "(/ (cos a) (sin a))")),
    (&["sech"], Formula(1, "(/ 1 (cosh a))")),
    (&["csch", "cosech"], Formula(1, "(/ 1 (sinh a))")),
    (&["coth"], Formula(1, "(/ (cosh a) (sinh a))")),
    (&["asec"], Formula(1, "(acos (/ 1 a))")),
    (&["acsc"], Formula(1, "(asin (/ 1 a))")),
    (&["acot"], Formula(1, "(atan (/ 1 a))")),
    (&["asech"], Formula(1, "(acosh (/ 1 a))")),
    (&["acsch"], Formula(1, "(asinh (/ 1 a))")),
    (&["acoth"], Formula(1, "(atanh (/ 1 a))")),
    (&["sinpi"], Formula(1, "(sin (* PI a))")),
    (&["cospi"], Formula(1, "(cos (* PI a))")),
    (&["tanpi"], Formula(1, "(tan (* PI a))")),
    (&["sind"], Formula(1, "(sin (/ (* a PI) 180))")),
    (&["cosd"], Formula(1, "(cos (/ (* a PI) 180))")),
    (&["tand"], Formula(1, "(tan (/ (* a PI) 180))")),
    (&["radians", "deg2rad"], Formula(1, "(/ (* a PI) 180)")),
    (&["degrees", "rad2deg"], Formula(1, "(/ (* a 180) PI)")),
    (&["exp10"], Formula(1, "(pow 10 a)")),
    (&["square"], Formula(1, "(pow a 2)")),
    (&["rsqrt"], Formula(1, "(/ 1 (sqrt a))")),
    (&["sign", "sgn", "signum"], Formula(1, "(if (< a 0) -1 (if (> a 0) 1 0))")),
    (&["fract"], Formula(1, "(- a (floor a))")),
    (&["factorial"], Formula(1, "(tgamma (+ a 1))")),
    (&["sigmoid", "expit", "logistic"], Formula(1, "(/ 1 (+ 1 (exp (- a))))")),
    (&["logit"], Formula(1, "(log (/ a (- 1 a)))")),
    (&["relu"], Formula(1, "(fmax a 0)")),
    (&["logaddexp"], Formula(2, "(log (+ (exp a) (exp b)))")),
    (&["mod"], FLOORED_MODULO),
    (&["sinc"], Ambiguous("sin(x)/x", "sin(pi*x)/(pi*x)")),
    (&["lg"], Ambiguous("log10(x)", "log2(x)")),
    (&["frac"], Ambiguous("x - floor(x)", "x - trunc(x)")),
];

fn operators() -> impl Iterator<Item = Op> {
    let is_function = |op: &Op| op.sort() == Sort::Real && op.arity().is_some_and(|n| n > 0);
    Op::ALL.iter().copied().filter(is_function)
}

pub(super) fn function_names() -> impl Iterator<Item = &'static str> {
    let aliases = ALIASES.iter().flat_map(|(names, _)| names.iter().copied());
    let inverses = ["arcsin", "arccos", "arctan", "arcsinh", "arccosh", "arctanh"];
    operators().map(Op::name).chain(aliases).chain(inverses).filter(|name| name.len() > 1)
}

fn exactly(name: &str) -> Option<Meaning> {
    let alias = || ALIASES.iter().find(|(names, _)| names.contains(&name)).map(|row| row.1);
    operators().find(|op| op.name() == name).map(Operator).or_else(alias)
}

pub(super) fn function(name: &str, spelling: Spelling) -> Option<Meaning> {
    let name = name.to_lowercase();
    match (name.as_str(), spelling) {
        (_, Spelling::Quoted) => return None,
        ("round", Spelling::NumPy) => return Some(Operator(Op::Nearbyint)),
        ("remainder", Spelling::NumPy) => return Some(FLOORED_MODULO),
        _ => {}
    }
    let inverse = |prefix| exactly(&format!("a{}", name.strip_prefix(prefix)?));
    let c_variant = || exactly(name.strip_suffix(['f', 'l'])?).filter(|m| matches!(m, Operator(_)));
    exactly(&name).or_else(|| inverse("arc")).or_else(|| inverse("ar")).or_else(c_variant)
}

/// Whether the name is a function's even with no bracket after it: `sin x`, but not `gamma x`.
pub(super) fn applies_bare(name: &str, meaning: Meaning) -> bool {
    let everyday =
        ["gamma", "γ", "lb", "lg", "tg", "sign", "square", "degrees", "radians", "logit"];
    matches!(meaning, Formula(1, _) | Ambiguous(..) | Operator(_))
        && meaning.arity() == 1
        && !everyday.contains(&name.to_lowercase().as_str())
}

impl Meaning {
    pub fn arity(self) -> usize {
        match self {
            Operator(op) => op.arity().unwrap_or(0),
            Formula(arity, _) => arity,
            Ambiguous(..) => 1,
        }
    }

    /// `None` for the wrong number of operands.
    pub fn apply(self, operands: &[Term]) -> Option<Term> {
        match self {
            Operator(op) => fpcore::spread(op, self.arity(), operands),
            Formula(arity, text) if arity == operands.len() => {
                let formula = fpcore::parse_term(text, &["a".into(), "b".into()]).ok()?;
                Some(formula.rewrite(|term| match term.kind() {
                    crate::Kind::Var(i) => operands[*i].clone(),
                    _ => super::as_literal(term),
                }))
            }
            _ => None,
        }
    }
}

pub(super) fn constant(name: &str, spelling: Spelling) -> Option<Term> {
    let op = match name.to_lowercase().as_str() {
        _ if spelling == Spelling::Quoted => return None,
        "pi" => Op::Pi,
        "π" if name == "π" => Op::Pi,
        "e" => Op::E,
        "inf" | "infinity" | "∞" => Op::Infinity,
        "nan" => Op::Nan,
        "true" => Op::True,
        "false" => Op::False,
        "tau" if spelling != Spelling::Plain => return Some(Term::from(2) * Op::Pi.of([])),
        _ => {
            let name = name.to_uppercase();
            return constant::named(&name).or_else(|| constant::named(name.strip_prefix("M_")?));
        }
    };
    Some(op.of([]))
}
