//! Polynomials in one unknown over the rationals, and their real roots.

use lang::Rational;
use numeric::Signs;

/// Coefficients from the constant up. The last one is not zero.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Dense(Vec<Rational>);

impl Dense {
    pub fn new(mut coefficients: Vec<Rational>) -> Self {
        while coefficients.last().is_some_and(Rational::is_zero) {
            coefficients.pop();
        }
        Self(coefficients)
    }

    /// From pairs of exponent and coefficient, if each exponent is one of 0 to `max_degree`.
    pub fn from_powers(
        powers: impl Iterator<Item = (Rational, Rational)>,
        max_degree: usize,
    ) -> Option<Self> {
        let mut coefficients = Vec::new();
        for (exponent, coefficient) in powers {
            let power = usize::try_from(exponent.to_i64()?).ok().filter(|n| *n <= max_degree)?;
            coefficients.resize(coefficients.len().max(power + 1), Rational::ZERO);
            coefficients[power] = &coefficients[power] + coefficient;
        }
        Some(Self::new(coefficients))
    }

    pub fn coefficients(&self) -> &[Rational] {
        &self.0
    }

    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    pub fn bits(&self) -> usize {
        self.0.iter().map(Rational::bits).max().unwrap_or(0)
    }

    pub fn sign_at(&self, point: &Rational) -> Signs {
        Signs::of(&self.0.iter().rev().fold(Rational::ZERO, |sum, c| sum * point + c))
    }

    fn times(&self, other: &Self) -> Self {
        let mut product = vec![Rational::ZERO; self.0.len() + other.0.len()];
        for (i, a) in self.0.iter().enumerate() {
            for (j, b) in other.0.iter().enumerate() {
                product[i + j] = &product[i + j] + a * b;
            }
        }
        Self::new(product)
    }

    fn derivative(&self) -> Self {
        Self::new(
            self.0.iter().zip(0..).skip(1).map(|(c, power)| c * Rational::from(power)).collect(),
        )
    }

    /// Quotient and remainder. The divisor must not be zero.
    fn divide(&self, divisor: &Self) -> (Self, Self) {
        let mut rest = self.0.clone();
        let mut quotient = vec![Rational::ZERO; rest.len().saturating_sub(divisor.degree())];
        for shift in (0..quotient.len()).rev() {
            quotient[shift] = &rest[shift + divisor.degree()] / &divisor.0[divisor.degree()];
            for (i, c) in divisor.0.iter().enumerate() {
                rest[shift + i] = &rest[shift + i] - c * &quotient[shift];
            }
        }
        (Self::new(quotient), Self::new(rest))
    }

    /// Times the positive number that makes the last coefficient ±1, and then times `sign`.
    fn unit_lead(&self, sign: i64) -> Self {
        let scale = self.0.last().map_or(Rational::ONE, |lead| Rational::from(sign) / lead.abs());
        Self(self.0.iter().map(|c| c * &scale).collect())
    }

    /// Sturm's sequence. It ends in the greatest common divisor of the polynomial and its derivative.
    fn sturm(&self) -> Vec<Self> {
        let mut chain = vec![self.clone()];
        let mut next = self.derivative();
        while !next.0.is_empty() {
            let rest = chain[chain.len() - 1].divide(&next).1.unit_lead(-1);
            chain.push(std::mem::replace(&mut next, rest));
        }
        chain
    }

    /// The same roots, each once.
    fn square_free(&self) -> Self {
        match self.sturm().pop() {
            Some(repeated) if repeated.degree() > 0 => self.divide(&repeated).0,
            _ => self.clone(),
        }
    }

    /// Two factors of positive degree, if a root is rational or repeated.
    pub fn split(&self) -> Option<(Self, Self)> {
        if self.degree() < 2 {
            return None;
        }
        let divisor = match self.rational_root() {
            Some(root) => Self::new(vec![-root, Rational::ONE]),
            None if self.degree() < 4 => return None,
            None => self.sturm().pop().filter(|repeated| repeated.degree() > 0)?,
        };
        Some((self.divide(&divisor).0, divisor))
    }

    fn rational_root(&self) -> Option<Rational> {
        if let [c, b, a] = &self.0[..] {
            let root = (b * b - Rational::from(4) * a * c).exact_root(2)?;
            return Some((root - b) / (a + a));
        }
        let divisors = |c: &Rational| {
            let number = c.to_i64().unwrap_or(1);
            (1..=32).filter(move |d| number % d == 0)
        };
        let (constant, lead) = (self.0.first()?, self.0.last()?);
        let roots =
            divisors(constant).flat_map(|n| divisors(lead).map(move |d| Rational::new(n, d)));
        roots
            .take(32)
            .flat_map(|root| [-&root, root])
            .find(|root| self.sign_at(root) == Signs::ZERO)
    }
}

/// Every combination of signs that the nonzero `polys` take together on the real line.
pub(crate) fn sign_table(polys: &[Dense]) -> Option<Vec<Vec<Signs>>> {
    let simple: Vec<Dense> = polys.iter().map(Dense::square_free).collect();
    let all = simple.iter().fold(Dense(vec![Rational::ONE]), |all, p| all.times(p)).square_free();
    let points = separate_roots(&all)?;
    let row = |point: &Rational| polys.iter().map(|p| p.sign_at(point)).collect();
    let mut rows: Vec<Vec<Signs>> = points.iter().map(row).collect();
    for pair in points.windows(2) {
        // At most one root lies between neighbours. Those that change sign there vanish at it.
        let at_root = polys.iter().zip(&simple).map(|(poly, simple)| {
            if simple.sign_at(&pair[0]) == simple.sign_at(&pair[1]) {
                poly.sign_at(&pair[0])
            } else {
                Signs::ZERO
            }
        });
        rows.push(at_root.collect());
    }
    Some(rows)
}

/// Ascending points, none a root, with all roots between the ends and at most one in each gap.
fn separate_roots(poly: &Dense) -> Option<Vec<Rational>> {
    let chain = poly.sturm();
    let changes = |point: &Rational| {
        let signs: Vec<Signs> =
            chain.iter().map(|p| p.sign_at(point)).filter(|s| *s != Signs::ZERO).collect();
        signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
    };
    // Cauchy's bound.
    let bound = poly.unit_lead(1).0.iter().map(Rational::abs).max()?.floor() + Rational::from(2);
    let mut points = vec![-&bound];
    let mut passed = changes(&points[0]);
    let mut ahead = vec![(changes(&bound), bound)];
    // Each cut lengthens the numbers, so roots that are very close are given up.
    for _ in 0..48 + 8 * poly.degree() {
        let Some((count, high)) = ahead.pop() else { return Some(points) };
        if passed <= count + 1 {
            passed = count;
            points.push(high);
            continue;
        }
        let low = &points[points.len() - 1];
        let cuts = (2..).map(|parts| low + (&high - low) / Rational::from(parts));
        let middle = cuts.take(poly.degree() + 1).find(|cut| poly.sign_at(cut) != Signs::ZERO)?;
        ahead.push((count, high));
        ahead.push((changes(&middle), middle));
    }
    None
}
