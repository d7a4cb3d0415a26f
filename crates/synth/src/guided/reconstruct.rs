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
        ways.into_iter().filter_map(|way| way(self)).filter_map(|weights| self.solved(&weights))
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

    /// One exact point gives the slope of an affine s with no offset, or its offset given the slope.
    fn by_one_point(&self) -> Option<Vec<Term>> {
        let (y, g) = (&self.function.body, self.call.unfold(&self.function.body));
        let at_point = |weight: Term, wanted: f64| {
            let program = Program::new(&weight);
            let fits = |x: &Rational| {
                (program.eval(&vec![x.to_f64(); self.function.arity()]) / wanted - 1.0).abs() < 1e-8
            };
            let x = [1.into(), 0.into(), Rational::HALF, 2.into(), (-1).into()]
                .into_iter()
                .find(fits)?;
            Some(algebra::simplify(&weight.substitute(&vec![x.into(); self.function.arity()])))
                .filter(|constant| constant.tree_size() < 200)
        };
        match (self.relation.shape(), self.relation.0.len()) {
            (Shape::Affine, 2) => {
                Some(vec![at_point(-(y / g), self.relation.weight(0, 1))?, 1.into()])
            }
            (Shape::Affine, 3) => {
                let slope = recognise(self.relation.weight(0, 1))?;
                Some(vec![
                    at_point(-(y + &slope * g), self.relation.weight(0, 0))?,
                    slope,
                    1.into(),
                ])
            }
            _ => None,
        }
    }

    /// The relation solved for y, and tidied.
    fn solved(&self, weights: &[Term]) -> Option<Term> {
        // A spare variable stands for the call, so that tidying leaves t as it is written.
        let g = Term::var(self.function.arity());
        let side = |y: u8, power: Option<u8>| {
            let is_wanted =
                |column: Column| column.y == y && power.is_none_or(|power| column.g == power);
            let terms = self.relation.0.iter().zip(weights).filter(|(term, _)| is_wanted(term.0));
            terms.map(|(term, weight)| weight * product(term.0, &1.into(), &g)).reduce(|a, b| a + b)
        };
        let over =
            |power: Option<u8>| Some(algebra::simplify(&(-side(0, power)? / side(1, None)?)));
        let mut forms: Vec<Term> = over(None).into_iter().collect();
        // With x in the coefficients, s may read better with each power of the call once.
        let has = |wanted: fn(Column) -> bool| self.relation.0.iter().any(|term| wanted(term.0));
        if has(|column| column.x > 0) && !has(|column| column.y > 0 && column.g > 0) {
            let mut parts: Vec<Term> =
                [1, 2, 0].into_iter().filter_map(|power| over(Some(power))).collect();
            parts.sort_by_key(leads_with_minus);
            forms.extend(parts.into_iter().reduce(|sum, part| match leads_with_minus(&part) {
                true => sum - algebra::simplify(&-part),
                false => sum + part,
            }));
        }
        let values = [self.function.variables(), vec![self.call.clone()]].concat();
        forms.iter().map(|s| s.substitute(&values)).min_by_key(Term::tree_size)
    }
}

fn leads_with_minus(term: &Term) -> bool {
    match term.op() {
        Some(Op::Mul | Op::Div) => leads_with_minus(&term.args()[0]),
        op => op == Some(Op::Neg) || term.number().is_some_and(Rational::is_negative),
    }
}

fn product(column: Column, y: &Term, g: &Term) -> Term {
    let powers = [(y.clone(), column.y), (g.clone(), column.g), (Term::var(0), column.x)];
    let factors = powers.into_iter().filter(|power| power.1 > 0);
    factors.fold(1.into(), |product, (base, power)| {
        product * Op::Pow.of([base, i64::from(power).into()])
    })
}
