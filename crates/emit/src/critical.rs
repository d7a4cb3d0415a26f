//! The terms whose zeros are the special points of a formula.

use lang::{Op, Term};
use rustc_hash::FxHashSet;

/// What may happen to the formula where a term is zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Event {
    /// It may change fast, or a part of it may cancel.
    Feature,
    /// A zero, a pole or a removable singularity.
    ZeroOrPole,
    /// A kink, a jump or an edge of the domain.
    Break,
}

/// Inner terms come first, and products are taken apart.
pub(crate) fn critical_terms(body: &Term) -> Vec<(Term, Event)> {
    let own = body.postorder().into_iter().filter(|term| term.has_var()).flat_map(of_operation);
    let mut found: Vec<(Term, Event)> = Vec::new();
    for (term, event) in own.chain([(body.clone(), Event::ZeroOrPole)]) {
        for factor in factors(term) {
            match found.iter_mut().find(|(known, _)| *known == factor) {
                Some((_, known)) => *known = event.max(*known),
                None => found.push((factor, event)),
            }
        }
    }
    found
}

fn of_operation(term: &Term) -> Vec<(Term, Event)> {
    use Event::{Break, Feature, ZeroOrPole};
    let (Some(op), Some(a)) = (term.op(), term.args().first().cloned()) else { return Vec::new() };
    let b = term.args().get(1).unwrap_or(&a).clone();
    let turn = |op: Op, count: Term| op.of([Op::Pi.of([]) * count]);
    let if_negative = |then: Term| Op::If.of([Op::Lt.of([a.clone(), 0.into()]), then, 1.into()]);
    let one = Term::from(1);
    match op {
        Op::Div => vec![(b, ZeroOrPole)],
        Op::Tan => vec![(Op::Cos.of([a]), ZeroOrPole)],
        Op::Tgamma | Op::Lgamma => {
            vec![(a.clone(), ZeroOrPole), (if_negative(turn(Op::Sin, a.clone())), ZeroOrPole)]
        }
        Op::Pow => match b.number() {
            Some(n) if n.is_integer() => {
                vec![(a, if n.is_negative() { ZeroOrPole } else { Feature })]
            }
            _ if b.has_var() => vec![(a.clone(), Break), (if_negative(turn(Op::Sin, b)), Break)],
            _ => vec![(a, Break)],
        },
        Op::Sqrt | Op::Cbrt | Op::Fabs | Op::Log | Op::Log2 | Op::Log10 => vec![(a, Break)],
        Op::Log1p => vec![(a + one, Break)],
        Op::Acosh => vec![(a - one, Break)],
        Op::Asin | Op::Acos | Op::Atanh => vec![(&a - &one, Break), (a + one, Break)],
        Op::Atan2 | Op::Hypot | Op::Copysign => vec![(a, Break), (b, Break)],
        Op::Floor | Op::Ceil | Op::Trunc => vec![(turn(Op::Sin, a), Break)],
        Op::Round | Op::Nearbyint => vec![(turn(Op::Cos, a), Break)],
        Op::Fmod => vec![(b.clone(), ZeroOrPole), (turn(Op::Sin, a / b), Break)],
        Op::Remainder => vec![(b.clone(), ZeroOrPole), (turn(Op::Cos, a / b), Break)],
        Op::Fmin | Op::Fmax | Op::Fdim => vec![(a - b, Break)],
        Op::If => vec![(b, ZeroOrPole), (term.args()[2].clone(), ZeroOrPole)],
        _ if op.is_comparison() => vec![(a - b, Break)],
        _ if op.is_transcendental() => vec![(a, Feature)],
        _ => Vec::new(),
    }
}

/// Terms that vary and between them have the zeros of `term`, apart from its poles.
fn factors(term: Term) -> Vec<Term> {
    let (mut pending, mut seen, mut factors) = (vec![term], FxHashSet::default(), Vec::new());
    while let Some(term) = pending.pop() {
        if !term.has_var() || !seen.insert(term.clone()) {
            continue;
        }

        let first = term.args().first().cloned();
        match term.op() {
            Some(Op::Mul) => pending.extend_from_slice(term.args()),
            Some(Op::Exp | Op::Exp2 | Op::Cosh | Op::Erfc | Op::Tgamma) => {}
            Some(Op::Log | Op::Log2 | Op::Log10) => {
                pending.extend(first.map(|a| a - Term::from(1)))
            }
            Some(Op::Div | Op::Neg | Op::Fabs | Op::Sqrt | Op::Cbrt | Op::Pow | Op::Expm1)
            | Some(Op::Log1p | Op::Asin | Op::Atan | Op::Sinh | Op::Tanh | Op::Asinh)
            | Some(Op::Atanh | Op::Erf) => pending.extend(first),
            _ => factors.push(term),
        }
    }
    factors
}
