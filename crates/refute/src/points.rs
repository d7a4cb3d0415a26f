//! The points at which claims tend to fail, whatever they say.

use lang::{Op, Rational, Term};

/// An exact constant for each variable.
pub(crate) type Point = Vec<Term>;

/// With more variables than this, only this many get points of their own.
pub(crate) const SINGLED_OUT: usize = 8;

/// A fixed stream of numbers (SplitMix64), so that every run tries the same points.
pub(crate) struct Draws(pub u64);

impl Draws {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) % bound as u64) as usize
    }

    /// An odd multiple of 1/1024 between two integers: exact in binary, and special to no formula.
    pub fn between(&mut self, low: i64, high: i64) -> Rational {
        let steps = self.below(512 * (high - low) as usize) as i64;
        Rational::new(1024 * low + 2 * steps + 1, 1024)
    }

    fn pick(&mut self, values: &[Term]) -> Term {
        values[self.below(values.len())].clone()
    }
}

pub(crate) fn ordinary(arity: usize) -> impl Iterator<Item = Point> {
    const SPANS: [(i64, i64); 8] =
        [(0, 1), (-4, 4), (1, 6), (-1, 0), (-12, 12), (-1, 1), (-6, -1), (1, 2)];
    let mut draws = Draws(1);
    SPANS
        .into_iter()
        .cycle()
        .map(move |(low, high)| (0..arity).map(|_| draws.between(low, high).into()).collect())
}

fn both_signs(values: impl IntoIterator<Item = Term>) -> Vec<Term> {
    let negated = |value: &Term| value.number().map_or_else(|| -value, |number| (-number).into());
    values.into_iter().flat_map(|value| [value.clone(), negated(&value)]).collect()
}

/// Zeros, small integers, halves, multiples of π/2, and variables that are equal or opposite.
pub(crate) fn special(arity: usize) -> Vec<Point> {
    let (pi, n) = (Op::Pi.of([]), Term::from);
    let mut values = vec![n(0)];
    values.extend(both_signs([
        n(1),
        n(2),
        Rational::HALF.into(),
        n(3),
        n(4),
        Rational::new(3, 2).into(),
    ]));
    values.extend(both_signs([
        &pi / n(2),
        pi.clone(),
        n(2) * &pi,
        n(3) * &pi / n(2),
        &pi / n(4),
        &pi / n(3),
    ]));
    values.extend([Op::E.of([]), Op::Log.of([n(2)])]);
    if arity <= 1 {
        return values.into_iter().map(|value| vec![value; arity]).collect();
    }

    let side = match arity {
        2 => 7,
        3 => 6,
        4 => 3,
        _ => 1,
    };
    let digit =
        |index: usize, place: usize| values[index / usize::pow(side, place as u32) % side].clone();
    let grid = (0..side.pow(arity as u32))
        .map(|index| (0..arity).map(|place| digit(index, place)).collect());
    let mut points: Vec<Point> = grid.collect();
    let mut draws = Draws(2);
    let mut backgrounds = ordinary(arity);
    for value in &values {
        points.push(vec![value.clone(); arity]);
        points.push((0..arity).map(|_| draws.pick(&values)).collect());
        for (i, mut point) in (0..arity.min(SINGLED_OUT)).zip(&mut backgrounds) {
            point[i] = value.clone();
            points.push(point);
        }
    }
    for j in 1..arity.min(SINGLED_OUT) {
        for (i, base) in (0..j).zip(&mut backgrounds) {
            for twin in both_signs([base[i].clone()]) {
                let mut point = base.clone();
                point[j] = twin;
                points.push(point);
            }
        }
    }
    points
}

/// Tiny and huge points, and points at and near the numbers that `terms` mention.
pub(crate) fn far(arity: usize, terms: &[&Term]) -> Vec<Point> {
    const MENTIONED: usize = 8;
    let mut draws = Draws(3);
    let two_to = |n: i64| Rational::from(2).checked_pow(&n.into(), 1024).unwrap_or(Rational::ONE);
    let mut sizes: Vec<_> =
        [-100, -27, -7, 5, 9, 20, 40, 133].map(|n| two_to(n) * draws.between(1, 2)).into();

    let parts = terms.iter().flat_map(|term| term.postorder());
    let mut numbers: Vec<_> = parts.filter_map(|part| Some(part.number()?.abs())).collect();
    numbers.retain(|number| {
        *number > 4.into() || (number.is_positive() && *number < Rational::new(1, 16))
    });
    numbers.sort();
    numbers.dedup();
    if numbers.len() > MENTIONED {
        numbers.drain(MENTIONED / 4..numbers.len() - MENTIONED * 3 / 4);
    }
    for number in numbers {
        let size = if number < Rational::ONE {
            Rational::ONE / &number
        } else {
            &number + draws.between(0, 1)
        };
        sizes.extend([&number * draws.between(1, 2), number, size]);
    }

    let mut points = Vec::new();
    for (turn, (value, mut point)) in
        both_signs(sizes.into_iter().map(Term::from)).into_iter().zip(ordinary(arity)).enumerate()
    {
        if arity > 1 {
            points.push((0..arity).map(|_| &value * Term::from(draws.between(1, 2))).collect());
        }
        if let Some(variable) = point.get_mut(turn / 2 % arity.max(1)) {
            *variable = value;
        }
        points.push(point);
    }
    points
}
