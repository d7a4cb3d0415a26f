//! Finding the zeros, poles, kinks and edges of a formula, to far more than double precision.

use lang::Term;
use numeric::Ball;

use crate::critical::{Event, critical_terms};
use crate::reference::{Reference, Work};
use crate::span::{BITS, Span, as_double, ball};

/// A point at which a piece must end.
#[derive(Clone, Debug)]
pub(crate) struct Landmark {
    pub at: Ball,
    pub near: f64,
    /// Whether the two sides may have nothing in common.
    pub is_break: bool,
}

impl Landmark {
    pub fn new(at: &Ball, is_break: bool) -> Self {
        Self { at: as_double(at).map_or(at.midpoint(), ball), near: at.to_f64(), is_break }
    }
}

/// The special points in and just around a span.
#[derive(Debug)]
pub(crate) struct Landmarks {
    /// In order. Zero is always one.
    pub points: Vec<Landmark>,
    /// Places that only deserve a close look.
    pub spots: Vec<f64>,
    /// Whether the grid could resolve the span, and every zero on it was followed up.
    pub is_complete: bool,
}

/// Of more zeros than this in one term, only a selection is followed up.
const MOST_ZEROS: usize = 320;

/// A wider span is only searched by orders of magnitude.
const WIDEST: f64 = 1e15;

impl Landmarks {
    pub fn find(body: &Term, span: Span, work: &Work) -> Self {
        let points = vec![Landmark::new(&Ball::ZERO, false)];
        let mut found = Self { points, spots: Vec::new(), is_complete: span.width() < WIDEST };
        let grid = grid(span);
        for (term, event) in critical_terms(body) {
            if work.is_spent() {
                break;
            }
            found.search(&Reference::new(&term, work), event, &grid);
        }
        found.spots.sort_by(f64::total_cmp);
        found.spots.dedup();
        found.spots = selection(found.spots, |x| *x, MOST_ZEROS / 4);
        found
    }

    pub fn add(&mut self, landmark: Landmark) {
        match self.points.binary_search_by(|known| known.near.total_cmp(&landmark.near)) {
            Ok(i) => self.points[i].is_break |= landmark.is_break,
            Err(i) => self.points.insert(i, landmark),
        }
    }

    fn search(&mut self, term: &Reference, event: Event, grid: &[f64]) {
        // A zero can hide beside a pole, as those of x - tan(x) do.
        let mut places = grid.to_vec();
        for near in self.points.iter().map(|landmark| landmark.near) {
            let offsets = (1..12).map(|k| libm::scalbn(near, -4 * k));
            places.extend(offsets.flat_map(|offset| [near - offset, near + offset]));
        }
        places.retain(|x| (grid[0]..=grid[grid.len() - 1]).contains(x));
        places.sort_by(f64::total_cmp);
        places.dedup();

        term.spend_on_doubles(2 * places.len());
        let mut brackets = Vec::new();
        for bracket in brackets_of(&values(term, &places)) {
            let first = self.points.partition_point(|landmark| landmark.near < bracket.lo);
            match self.points.get_mut(first).filter(|known| known.near <= bracket.hi) {
                Some(known) => known.is_break |= event == Event::Break,
                None => brackets.push(bracket),
            }
        }
        self.is_complete &= brackets.len() <= MOST_ZEROS * 7 / 8;
        for bracket in selection(brackets, |bracket| bracket.lo, MOST_ZEROS) {
            term.spend_on_doubles(200);
            for (x, is_zero) in narrowed(term, bracket) {
                let wanted = is_zero && event != Event::Feature && x.abs() < 1e300;
                match wanted.then(|| polished(term, x, bracket)).flatten() {
                    Some(zero) => self.add(Landmark::new(&zero, event == Event::Break)),
                    None => self.spots.push(x),
                }
            }
        }
    }
}

/// At most `most` items: chiefly those nearest to zero, and some of the rest.
fn selection<T>(mut items: Vec<T>, place: impl Fn(&T) -> f64, most: usize) -> Vec<T> {
    items.sort_by(|a, b| place(a).abs().total_cmp(&place(b).abs()));
    let near = most * 7 / 8;
    let stride = items.len().saturating_sub(near).div_ceil(most - near).max(1);
    let kept = items.into_iter().enumerate().filter(|(i, _)| *i < near || i % stride == 0);
    kept.map(|(_, item)| item).collect()
}

/// Where to look: evenly at a human scale and over the span, and at every order of magnitude.
fn grid(span: Span) -> Vec<f64> {
    let margin = (span.hi / 64.0 - span.lo / 64.0).max(span.sizes().hi * 1e-12);
    let span = Span { lo: (span.lo - margin).max(f64::MIN), hi: (span.hi + margin).min(f64::MAX) };
    // Uneven steps keep the grid from falling into step with a period.
    let evenly = |span: Span| {
        (0..4096)
            .map(f64::from)
            .map(move |i| span.at((i + ((i + 1.0) * (i + 1.0) * 0.381_966).fract() / 2.0) / 4096.0))
    };
    let mut places = vec![span.lo, span.hi];
    places.extend(Some(span).filter(|span| span.width() < WIDEST).into_iter().flat_map(evenly));
    places
        .extend(span.meet(-128.0, 128.0).filter(|near| *near != span).into_iter().flat_map(evenly));
    let exponents = (-8 * 1070..8 * 1024).filter(|i: &i32| i.abs() < 8 * 30 || i % 64 == 0);
    let sizes = exponents.map(|i| libm::exp2((f64::from(i) + 0.381_966) / 8.0));
    places.extend(sizes.flat_map(|size| [size, -size]).filter(|x| span.contains(*x)));
    places.sort_by(f64::total_cmp);
    places
}

/// The term at those places where its sign is sure, or NaN where it is undefined.
fn values(term: &Reference, places: &[f64]) -> Vec<(f64, f64)> {
    let mut doubtful = 0;
    let value = |&x: &f64| {
        let estimate = term.program.eval_with_error(&[x]);
        if estimate.error == 0.0 || estimate.is_within(0.01) {
            return Some((x, estimate.value));
        }
        doubtful += 1;
        let worthwhile = doubtful % 8 == 0 && (1e-9..1e9).contains(&x.abs());
        let value = worthwhile.then(|| term.value_between(&ball(x), 8, 160, 160).ok())??;
        Some((x, value.to_f64())).filter(|(_, value)| value.is_normal())
    };
    places.iter().filter_map(value).collect()
}

/// Spans in which the sign changes, or the size dips.
fn brackets_of(values: &[(f64, f64)]) -> Vec<Span> {
    let agree = |a: f64, b: f64| (a < 0.0 && b < 0.0) || (a > 0.0 && b > 0.0);
    let crossings = values.windows(2).filter(|pair| agree(pair[0].1, -pair[1].1));
    let dips = values.windows(3).filter(|three| {
        let [left, middle, right] = [0, 1, 2].map(|i| three[i].1);
        let least = middle.abs() < left.abs().min(right.abs());
        let deep = middle.abs() < 0.9 * left.abs().max(right.abs());
        least && deep && (middle == 0.0 || (agree(left, middle) && agree(middle, right)))
    });
    crossings.chain(dips).map(|run| Span { lo: run[0].0, hi: run[run.len() - 1].0 }).collect()
}

/// The zeros in a bracket as far as doubles tell, or else its lowest point, marked as no zero.
fn narrowed(term: &Reference, bracket: Span) -> Vec<(f64, bool)> {
    let sign = term.program.eval(&[bracket.lo]).signum();
    let height = |x: f64| sign * term.program.eval(&[x]);
    let crossing = |mut above: f64, mut below: f64| {
        for _ in 0..64 {
            let middle = above / 2.0 + below / 2.0;
            *if height(middle) > 0.0 { &mut above } else { &mut below } = middle;
        }
        (below, true)
    };
    if height(bracket.hi) < 0.0 {
        return vec![crossing(bracket.lo, bracket.hi)];
    }
    let mut low = bracket;
    for _ in 0..72 {
        let (left, right) = (low.at(0.4), low.at(0.6));
        low = if height(left) < height(right) {
            Span { hi: right, ..low }
        } else {
            Span { lo: left, ..low }
        };
    }
    match height(low.lo) {
        depth if depth < -term.program.eval_with_error(&[low.lo]).error => {
            vec![crossing(bracket.lo, low.lo), crossing(bracket.hi, low.lo)]
        }
        depth => vec![(low.lo, depth < 1e-3 * height(bracket.lo).max(height(bracket.hi)))],
    }
}

/// Newton's method on g/g′, which converges as fast at a multiple zero as at a simple one.
fn polished(term: &Reference, start: f64, bracket: Span) -> Option<Ball> {
    const WORKING: usize = 768;
    let size = i64::from(libm::ilogb(start.abs().max(f64::MIN_POSITIVE)));
    let (mut x, nudge) = (ball(start), Ball::ONE.scaled(size - 200));
    for _ in 0..7 {
        let at = |x: &Ball| term.at_precision(x, WORKING).ok();
        let value = at(&x)?;
        if value.sign().is_none_or(|sign| sign.is_eq()) {
            return Some(x);
        }
        let (left, right) = (at(&x.sub(&nudge, WORKING))?, at(&x.add(&nudge, WORKING))?);
        let slope = right.sub(&left, WORKING).scaled(-1);
        let bend = right.add(&left, WORKING).sub(&value.clone().scaled(1), WORKING);
        let divisor = slope.mul(&slope, WORKING).sub(&value.mul(&bend, WORKING), WORKING);
        let step = value.mul(&slope, WORKING).div(&divisor.midpoint(), WORKING).ok()?;
        let step = step.mul(&nudge, WORKING).midpoint();
        x = x.sub(&step, BITS).midpoint();
        if !bracket.contains(x.to_f64()) {
            return None;
        } else if step.log2_bound() < size - 110 {
            return Some(x);
        }
    }
    None
}
