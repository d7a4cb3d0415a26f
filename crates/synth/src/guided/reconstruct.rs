//! From a fitted relation to exact right sides worth trying to prove.

use algebra::Hypotheses;
use lang::{Function, Op, Rational, Term};
use numeric::Program;

use super::constant::recognise;
use super::fit::{Column, Relation, Shape};

/// A relation between f(x) and `call`, whose weights are yet to be made exact.
pub(super) struct Reconstruction<'a> {
    pub function: &'a Function,
    pub call: Term,
    pub condition: &'a Term,
    pub relation: &'a Relation,
}

impl Reconstruction<'_> {
    /// The cheapest way to get the weights comes first.
    pub fn right_sides(&self) -> impl Iterator<Item = Term> {
        let ways = [Self::recognised, Self::by_coefficients, Self::by_one_point];
        ways.into_iter().filter_map(|way| way(self)).map(|weights| self.solved(&weights))
    }

    fn recognised(&self) -> Option<Vec<Term>> {
        self.relation.0.iter().map(|term| recognise(term.1)).collect()
    }

    /// Compares like terms in the normal form.
    fn by_coefficients(&self) -> Option<Vec<Term>> {
        let (y, g) = (&self.function.body, self.call.unfold(&self.function.body));
        let mut columns: Vec<Term> =
            self.relation.0.iter().map(|term| product(term.0, y, &g)).collect();
        let unit = self.relation.0.iter().position(|term| term.0.y > 0)?;
        let target = -columns.remove(unit);
        let mut weights =
            Hypotheses::new([self.condition.clone(), y.clone()]).combination(&target, &columns)?;
        weights.insert(unit, 1.into());
        Some(weights)
    }

    /// With the slope of an affine s known, one exact point gives its offset.
    fn by_one_point(&self) -> Option<Vec<Term>> {
        if self.relation.shape() != Shape::Affine || self.relation.0.len() != 3 {
            return None;
        }
        let slope = recognise(self.relation.weight(0, 1))?;
        let offset = -(&self.function.body + &slope * self.call.unfold(&self.function.body));
        let program = Program::new(&offset);
        let fits = |x: &Rational| {
            let value = program.eval(&vec![x.to_f64(); self.function.arity()]);
            (value / self.relation.weight(0, 0) - 1.0).abs() < 1e-8
        };
        let x =
            [1.into(), 0.into(), Rational::HALF, 2.into(), (-1).into()].into_iter().find(fits)?;
        Some(vec![offset.substitute(&vec![x.into(); self.function.arity()]), slope, 1.into()])
    }

    /// The relation solved for y, and tidied.
    fn solved(&self, weights: &[Term]) -> Term {
        // A spare variable stands for the call, so that tidying leaves t as it is written.
        let g = Term::var(self.function.arity());
        let side = |y: u8| {
            let terms = self.relation.0.iter().zip(weights).filter(|(term, _)| term.0.y == y);
            terms.fold(Term::from(0), |sum, (term, weight)| {
                sum + weight * product(term.0, &1.into(), &g)
            })
        };
        let s = algebra::simplify(&(-side(0) / side(1)));
        s.substitute(&[self.function.variables(), vec![self.call.clone()]].concat())
    }
}

fn product(column: Column, y: &Term, g: &Term) -> Term {
    let powers = [(y.clone(), column.y), (g.clone(), column.g), (Term::var(0), column.x)];
    let factors = powers.into_iter().filter(|power| power.1 > 0);
    factors.fold(1.into(), |product, (base, power)| {
        product * Op::Pow.of([base, i64::from(power).into()])
    })
}
