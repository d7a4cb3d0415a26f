//! The facts that people ask for by name: parity, and the smallest period in each argument.

use algebra::Normalizer;
use cand::Fact;
use lang::{Function, Op, Term};
use numeric::Program;

use crate::confirm::have_one_form;
use crate::member::Member;

/// Doubles pick the candidates; the normal form decides.
pub(crate) fn facts(members: &[Member], function: &Function) -> Vec<Fact> {
    let mut normalizer = Normalizer::new();
    let mut says =
        |member: &Member, rhs: &Term| have_one_form(&mut normalizer, &member.identity.rhs, rhs);
    let point: Vec<_> = (0..function.arity()).map(|i| 0.7 + 0.31 * i as f64).collect();
    let plain = members.iter().filter(|member| !member.flaws.conditional);

    let opposite: Vec<_> = point.iter().map(|x| -x).collect();
    let negates = |member: &&Member| {
        let near = |(a, b): (&f64, &f64)| (a - b).abs() < 1e-9;
        member.reduction.image(&point).is_some_and(|image| image.iter().zip(&opposite).all(near))
    };
    let mirrored = Op::Call.of(function.variables().into_iter().map(|x| -x));
    let mut parity =
        |rhs: &Term| plain.clone().filter(negates).find(|m| says(m, rhs)).map(|m| m.id);
    let mut facts = Vec::from_iter(parity(&mirrored).map(Fact::Even));
    facts.extend(parity(&-&mirrored).map(Fact::Odd));

    let mut shifts: Vec<_> = plain.filter_map(|member| Shift::of(member, function)).collect();
    shifts
        .sort_by(|a, b| a.argument.cmp(&b.argument).then(a.value.abs().total_cmp(&b.value.abs())));
    for shifts in shifts.chunk_by(|a, b| a.argument == b.argument) {
        if let Some(shift) = shifts.iter().find(|shift| says(shift.member, &shift.rhs(function))) {
            let size = if shift.value < 0.0 { -&shift.by } else { shift.by.clone() };
            let period = algebra::simplify(&size);
            facts.push(Fact::Period {
                candidate: shift.member.id,
                argument: shift.argument,
                period,
            });
        }
    }
    facts
}

/// A t that seems to add a constant to one argument.
struct Shift<'a> {
    member: &'a Member,
    argument: usize,
    by: Term,
    value: f64,
}

impl<'a> Shift<'a> {
    fn of(member: &'a Member, function: &Function) -> Option<Self> {
        let t = member.reduction.t()?;
        let [argument] = *member.reduction.changed_arguments() else { return None };
        let by = t[argument].substitute(&vec![Term::from(0); function.arity()]);
        let value = Program::new(&by).eval(&[]);
        let twice = member.reduction.image(&vec![value; function.arity()])?[argument];
        let shifts = value != 0.0 && (twice / value - 2.0).abs() < 1e-9;
        shifts.then_some(Self { member, argument, by, value })
    }

    /// The right side that would make it a period.
    fn rhs(&self, function: &Function) -> Term {
        let mut point = function.variables();
        point[self.argument] = &point[self.argument] + &self.by;
        Op::Call.of(point)
    }
}
