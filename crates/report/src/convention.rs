//! The same term as a book would write it: x² for x·x, and numbers first.

use lang::{Op, Rational, Term};

/// Equal to `term`, and defined at the same points.
pub(crate) fn conventional(term: &Term) -> Term {
    term.rewrite(|part| {
        let changed = match (part.op(), part.args()) {
            (Some(Op::Mul), [a, b]) => product(a, b),
            (Some(Op::Div), [a, b]) => a
                .number()
                .filter(|n| is_ratio(n) && b.number().is_none())
                .map(|n| Term::from(n.numerator()) / (Term::from(n.denominator()) * b)),
            _ => None,
        };
        changed.unwrap_or(part)
    })
}

fn is_ratio(number: &Rational) -> bool {
    number.literal().contains('/')
}

fn product(a: &Term, b: &Term) -> Option<Term> {
    if a.number().is_some() {
        return None;
    }
    match (b.number(), a.op(), a.args()) {
        (Some(n), ..) if is_ratio(n) && n.numerator().is_one() => {
            Some(a / Term::from(n.denominator()))
        }
        (Some(_), ..) => Some(b * a),
        (None, Some(Op::Mul), [rest, last]) => power(a, b).or_else(|| Some(rest * power(last, b)?)),
        _ => power(a, b),
    }
}

/// `a·b` as a power, if `a` is `b` or a whole power of it.
fn power(a: &Term, b: &Term) -> Option<Term> {
    let exponent = match (a.op(), a.args()) {
        _ if a == b => Rational::ONE,
        (Some(Op::Pow), [base, n]) if base == b => {
            n.number().filter(|n| n.is_integer() && n.is_positive())?.clone()
        }
        _ => return None,
    };
    Some(Op::Pow.of([b.clone(), (exponent + Rational::ONE).into()]))
}
