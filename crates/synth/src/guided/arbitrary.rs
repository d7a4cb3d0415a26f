//! Where every shift or scale works, as for exp or a linear f, the families choose the one that is
//! exact in binary. An e-graph finds whichever others the formula's constants lead it to. None
//! follows from the rest, so they would crowd the core and make it depend on the spelling.

use cand::Family;
use lang::{Kind, Op, Rational, Term};

use super::explorer::Explorer;
use super::fit::Shape;

/// Whether `rhs` calls f with a constant argument, or at a t that could be stretched and would still fit.
pub(super) fn is_arbitrary(explorer: &mut Explorer, rhs: &Term) -> bool {
    let is_variable = |term: &Term| matches!(term.kind(), Kind::Var(_));
    let is_signed_variable = |term: &Term| {
        is_variable(term) || (term.op() == Some(Op::Neg) && is_variable(&term.args()[0]))
    };
    let stretch = Term::from(Rational::new(8, 7));
    explorer.begin(Family::Shift);
    rhs.calls().into_iter().filter(|call| !call.args().iter().all(is_signed_variable)).any(|call| {
        let images = explorer.function.variables().into_iter().zip(call.args());
        let stretched: Vec<Term> = images.map(|(x, image)| &x + &stretch * (image - &x)).collect();
        !call.args().iter().all(Term::has_var)
            || (!stretched.iter().any(Term::has_call)
                && explorer.fit(&stretched, Shape::Mobius).is_some())
    })
}
