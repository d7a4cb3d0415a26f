//! Searches at high precision for a point where a claim fails.
//!
//! ```
//! use algebra::Claim;
//! use lang::{Op, Term};
//!
//! let x = Term::var(0);
//! let left = Op::Cos.of([x.clone()]);
//! let right = &left * (&x - Term::from(7)) / (&x - Term::from(7));
//! let hole = refute::counterexample(&Claim { left, right, condition: Term::truth() }).unwrap();
//! assert_eq!((hole.point, hole.right), (vec![Term::from(7)], None));
//! ```

mod edges;
mod points;
mod roots;
mod trial;

use std::collections::HashSet;
use std::fmt;
use std::iter::once_with;

use algebra::Claim;
use lang::{Kind, Term};
use numeric::Ball;

use trial::{Outcome, Trial};

/// Agreement is sought at this many ordinary points, and needed at half as many.
const ORDINARY: usize = 16;
/// How many ordinary points are drawn in the hope that they are claimed.
const DRAWN: usize = 400;

/// A point at which a claim certainly fails: the left side is defined and the condition holds.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Counterexample {
    /// An exact constant for each variable, up to the last that the claim mentions.
    pub point: Vec<Term>,
    pub left: Ball,
    /// `None` at a hole, where the right side is undefined.
    pub right: Option<Ball>,
}

impl Counterexample {
    /// A sentence such as `at x = 0 the left side is 1 and the right side is undefined`.
    pub fn describe<'a>(&'a self, variables: &'a [String]) -> impl fmt::Display + 'a {
        Description(self, variables)
    }
}

struct Description<'a>(&'a Counterexample, &'a [String]);

impl fmt::Display for Description<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(Counterexample { point, left, right }, names) = self;
        let value = |(i, value): (usize, &Term)| {
            format!("{} = {}", Term::var(i).infix(names), value.infix(&[]))
        };
        if !point.is_empty() {
            write!(
                f,
                "at {} ",
                point.iter().enumerate().map(value).collect::<Vec<_>>().join(", ")
            )?;
        }
        write!(f, "the left side is {} and the right side is ", decimal(left))?;
        let Some(right) = right else { return f.write_str("undefined") };
        if decimal(right) != decimal(left) {
            return f.write_str(&decimal(right));
        }
        let gap = right.sub(left, 64);
        let way = if gap.sign().is_some_and(|sign| sign.is_gt()) { "more" } else { "less" };
        write!(f, "{way} by {:.2}", gap.abs())
    }
}

/// About ten digits, without an exponent where that is short.
fn decimal(ball: &Ball) -> String {
    let rounded: f64 = format!("{:.9e}", ball.to_f64()).parse().unwrap_or(f64::NAN);
    if ball.sign().is_none_or(|sign| sign.is_eq()) {
        "0".to_owned()
    } else if (1e-5..1e12).contains(&rounded.abs()) {
        rounded.to_string()
    } else {
        format!("{ball:.9}")
    }
}

/// The number of variables, or `None` if the claim has a call, which cannot be evaluated.
fn arity(terms: &[&Term]) -> Option<usize> {
    let position = |part: &Term| if let Kind::Var(i) = part.kind() { i + 1 } else { 0 };
    let parts = terms.iter().flat_map(|term| term.postorder());
    terms.iter().all(|term| !term.has_call()).then(|| parts.map(position).max().unwrap_or(0))
}

/// The points where formulas break, made only when they are asked for.
fn notable(arity: usize, terms: &[&Term]) -> impl Iterator<Item = Vec<Term>> {
    let edges = once_with(move || edges::on_edges(arity, terms)).flatten();
    let mut seen = HashSet::new();
    points::special(arity).into_iter().chain(edges).filter(move |point| seen.insert(point.clone()))
}

/// Looks for a point where the claim fails, trying the simplest points first.
///
/// `None` proves nothing. A claim with a call is never refuted: unfold it first.
pub fn counterexample(claim: &Claim) -> Option<Counterexample> {
    let terms = [&claim.right, &claim.left, &claim.condition];
    let (arity, trial) = (arity(&terms)?, Trial::new(claim));
    let mut ordinary = 0;
    let refutes = |point: Vec<Term>, agreed: &mut usize| match trial.at(&point) {
        Outcome::Differ { left, right } => Some(Counterexample { point, left, right: Some(right) }),
        Outcome::Hole { left } => Some(Counterexample { point, left, right: None }),
        outcome => {
            *agreed += usize::from(!matches!(outcome, Outcome::Unclaimed));
            None
        }
    };
    notable(arity, &terms)
        .find_map(|point| refutes(point, &mut 0))
        .or_else(|| {
            let mut drawn = points::ordinary(arity).take(DRAWN);
            drawn.find_map(|point| (ordinary < ORDINARY).then(|| refutes(point, &mut ordinary))?)
        })
        .or_else(|| points::far(arity, &terms).into_iter().find_map(|point| refutes(point, &mut 0)))
}

/// Whether the sides agree to at least 60 digits at ordinary, far and special points, with no hole.
///
/// It is `false` too if few ordinary points are claimed, or if a special point may be a hole.
pub fn holds_numerically(claim: &Claim) -> bool {
    let terms = [&claim.right, &claim.left, &claim.condition];
    let Some(arity) = arity(&terms) else { return false };
    let trial = Trial::new(claim);
    let fails =
        |outcome: &Outcome| matches!(outcome, Outcome::Differ { .. } | Outcome::Hole { .. });
    let (mut agreed, mut tried) = (0, 0);
    for point in points::ordinary(arity).take(DRAWN) {
        match trial.at(&point) {
            Outcome::Unclaimed => continue,
            Outcome::Agree => agreed += 1,
            Outcome::Unknown => {}
            _ => return false,
        }
        tried += 1;
        if tried == ORDINARY {
            break;
        }
    }
    let is_clear = |outcome| !fails(&outcome) && !matches!(outcome, Outcome::Doubtful);
    2 * agreed >= ORDINARY
        && points::far(arity, &terms).iter().all(|point| !fails(&trial.at(point)))
        && notable(arity, &terms).all(|point| is_clear(trial.at(&point)))
}
