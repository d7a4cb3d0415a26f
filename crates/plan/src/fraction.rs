//! A term read as a ratio of polynomials in one variable.

use algebra::simplify;
use lang::{Op, Term};

/// Coefficients from the constant term up, the last not zero. They may hold other variables.
pub(crate) type Polynomial = Vec<Term>;

const MAX_DEGREE: usize = 4;

/// Equal to its term wherever that is defined. Common factors are not cancelled.
#[derive(Clone)]
pub(crate) struct Fraction {
    pub numerator: Polynomial,
    pub denominator: Polynomial,
}

impl Fraction {
    /// `None` if the variable is under anything but arithmetic, or the degree is high.
    pub fn of(term: &Term, variable: &Term) -> Option<Self> {
        let (_, fraction) = term.fold(|part, args: &[(bool, Option<Self>)]| {
            if part == variable {
                (true, Some(Self::whole(vec![0.into(), 1.into()])))
            } else if args.iter().any(|arg| arg.0) {
                let args: Option<Vec<_>> = args.iter().map(|arg| arg.1.as_ref()).collect();
                (true, args.and_then(|args| Self::apply(part, &args)))
            } else {
                (false, Some(Self::whole(vec![part.clone()])))
            }
        });
        fraction.map(|f| Self { numerator: trim(f.numerator), denominator: trim(f.denominator) })
    }

    fn whole(numerator: Polynomial) -> Self {
        Self { numerator, denominator: vec![1.into()] }
    }

    fn apply(part: &Term, args: &[&Self]) -> Option<Self> {
        let result = match (part.op()?, args) {
            (Op::Add, [a, b]) => a.plus(b),
            (Op::Sub, [a, b]) => a.plus(&b.negated()),
            (Op::Neg, [a]) => a.negated(),
            (Op::Mul, [a, b]) => a.times(b),
            (Op::Div, [a, b]) => a.times(&b.inverted()),
            (Op::Fma, [a, b, c]) => a.times(b).plus(c),
            (Op::Pow, [a, _]) => {
                let exponent = part.args()[1].number()?.to_i64()?;
                let count = Some(exponent.unsigned_abs()).filter(|&n| n <= MAX_DEGREE as u64)?;
                let base = if exponent < 0 { a.inverted() } else { (*a).clone() };
                (0..count).fold(Self::whole(vec![1.into()]), |power, _| power.times(&base))
            }
            _ => return None,
        };
        (result.degree() <= MAX_DEGREE).then_some(result)
    }

    pub fn degree(&self) -> usize {
        self.numerator.len().max(self.denominator.len()).saturating_sub(1)
    }

    fn negated(&self) -> Self {
        self.times(&Self::whole(vec![(-1).into()]))
    }

    fn inverted(&self) -> Self {
        Self { numerator: self.denominator.clone(), denominator: self.numerator.clone() }
    }

    fn times(&self, other: &Self) -> Self {
        Self {
            numerator: product(&self.numerator, &other.numerator),
            denominator: product(&self.denominator, &other.denominator),
        }
    }

    fn plus(&self, other: &Self) -> Self {
        if self.denominator == other.denominator {
            return Self { numerator: sum(&self.numerator, &other.numerator), ..self.clone() };
        }
        let left = product(&self.numerator, &other.denominator);
        Self {
            numerator: sum(&left, &product(&other.numerator, &self.denominator)),
            denominator: product(&self.denominator, &other.denominator),
        }
    }
}

pub(crate) fn coefficient(polynomial: &[Term], power: usize) -> Term {
    polynomial.get(power).cloned().unwrap_or_else(|| 0.into())
}

fn sum(a: &[Term], b: &[Term]) -> Polynomial {
    trim((0..a.len().max(b.len())).map(|i| coefficient(a, i) + coefficient(b, i)).collect())
}

fn product(a: &[Term], b: &[Term]) -> Polynomial {
    let mut result = vec![Term::from(0); a.len() + b.len()];
    for (i, a) in a.iter().enumerate() {
        for (j, b) in b.iter().enumerate() {
            result[i + j] = &result[i + j] + a * b;
        }
    }
    trim(result)
}

fn trim(polynomial: Polynomial) -> Polynomial {
    let mut polynomial: Polynomial = polynomial.iter().map(simplify).collect();
    while polynomial.last() == Some(&0.into()) {
        polynomial.pop();
    }
    polynomial
}
