//! Where a formula can be trusted.

use crate::formula::{Carry, Formula};
use crate::points::{Point, Role};
use crate::reference::Reference;
use crate::span::Span;
use crate::tolerance::Tolerance;

/// A span on which a formula is accurate.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stretch<'a> {
    pub span: Span,
    pub formula: &'a Formula,
}

/// Judges formulas at the points of a survey.
pub(crate) struct Judge<'a, 'f> {
    f: &'a Reference<'a>,
    /// In order, and none of them isolated.
    points: &'a [Point],
    range: Span,
    tolerance: Tolerance,
    /// Whether each formula is good at each point. None is judged after one that is good at all.
    verdicts: Vec<(&'f Formula, Vec<bool>)>,
}

/// A formula earns a branch of its own by serving this share of the ordinary points.
const WORTHWHILE: f64 = 0.1;

/// Positions in the list of points.
type Run = std::ops::Range<usize>;

/// The runs of good points that are long enough to mean something.
fn runs(good: &[bool]) -> impl Iterator<Item = Run> {
    let runs = good.chunk_by(|a, b| a == b).scan(0, |end, run| {
        *end += run.len();
        Some(*end - run.len()..*end)
    });
    runs.filter(|run| good[run.start] && run.len() >= good.len().min(6))
}

impl<'a, 'f> Judge<'a, 'f> {
    pub fn new(
        f: &'a Reference<'a>,
        formulas: &'f [Formula],
        points: &'a [Point],
        range: Span,
        tolerance: Tolerance,
    ) -> Self {
        let mut judge = Self { f, points, range, tolerance, verdicts: Vec::new() };
        for formula in formulas {
            f.work.spend((points.len() * formula.size()) as u64 / 2);
            let good: Vec<bool> =
                points.iter().map(|point| judge.is_good(formula, point.x)).collect();
            if good.iter().all(|good| *good) {
                judge.verdicts = vec![(formula, good)];
                break;
            }
            judge.verdicts.push((formula, good));
        }
        judge
    }

    /// The share of the ordinary points in a run. Those where a constant would do count little.
    fn share(&self, run: Run) -> f64 {
        let weight = |point: &Point| {
            let varies = self.f.truth(point.x).is_some_and(|truth| truth.nearest.is_normal());
            if point.role == Role::Ordinary && varies { 1.0 } else { 1e-3 }
        };
        self.points[run].iter().map(weight).sum()
    }

    /// Spans that do not overlap, in order: large ones, and those that reach one of the `needs`,
    /// where no polynomial would do.
    pub fn stretches(&self, needs: &[Span]) -> Vec<Stretch<'f>> {
        let total = self.share(0..self.points.len());
        let mut chosen: Vec<Stretch> = Vec::new();
        loop {
            let is_free = |x: f64| !chosen.iter().any(|stretch| stretch.span.contains(x));
            let mut best: Option<(f64, Stretch)> = None;
            for (formula, good) in &self.verdicts {
                let open: Vec<bool> = good
                    .iter()
                    .zip(self.points)
                    .map(|(good, point)| *good && is_free(point.x))
                    .collect();
                for run in runs(&open) {
                    let stretch = self.stretch(formula, good, run.clone());
                    let Span { lo, hi } = stretch.span;
                    let reached =
                        |need: &Span| need.meet(lo, hi).is_some_and(|part| is_free(part.at(0.5)));
                    let share = self.share(run.clone()) / total
                        * if formula.carry == Carry::Nothing { 1.0 } else { 0.7 };
                    let is_new =
                        self.points[run].iter().any(|point| stretch.span.contains(point.x));
                    let earned = is_new && (share >= WORTHWHILE || needs.iter().any(reached));
                    if earned && best.as_ref().is_none_or(|(most, ..)| share > 1.05 * most) {
                        best = Some((share, stretch));
                    }
                }
            }
            let Some((_, stretch)) = best else { return disjoint(chosen) };
            chosen.push(stretch);
        }
    }

    /// Every stretch of one formula, if it serves most of the ordinary points.
    pub fn patchwork(&self) -> Option<Vec<Stretch<'f>>> {
        let total = self.share(0..self.points.len());
        let served = |good: &[bool]| runs(good).map(|run| self.share(run)).sum::<f64>() / total;
        let most = self.verdicts.iter().map(|(_, good)| served(good)).fold(0.5, f64::max);
        let (formula, good) = self.verdicts.iter().find(|(_, good)| served(good) >= 0.9 * most)?;
        Some(disjoint(runs(good).map(|run| self.stretch(formula, good, run)).collect()))
    }

    fn is_good(&self, formula: &Formula, x: f64) -> bool {
        let (result, bound) = formula.run(x);
        match self.f.truth(x) {
            Some(truth) if truth.nearest.is_nan() => result.is_nan(),
            Some(truth) if truth.error(result) > self.tolerance.measured() => false,
            _ => bound <= self.tolerance.bounded(),
        }
    }

    fn stretch(&self, formula: &'f Formula, good: &[bool], run: Run) -> Stretch<'f> {
        let (first, last) = (self.points[run.start].x, self.points[run.end - 1].x);
        let end = |inside: f64, outside: usize| match good[outside] {
            // Another formula's stretch begins there.
            true => self.points[outside].x,
            false => self.boundary(formula, inside, self.points[outside].x, last - first),
        };
        let lo = if run.start == 0 { self.range.lo } else { end(first, run.start - 1) };
        let hi = if run.end == good.len() { self.range.hi } else { end(last, run.end) };
        Stretch { span: Span { lo, hi }, formula }
    }

    /// Where to stop between a good point and a bad one: exactly at an overflow or an edge of the
    /// domain, and otherwise at a short number on the safe side.
    fn boundary(&self, formula: &Formula, mut good: f64, mut bad: f64, width: f64) -> f64 {
        let (start, inward) = (good, (good - bad).signum());
        if formula.run(bad).0.is_normal() {
            let retreat = good + inward * (good.abs().min(width) / 16.0);
            let room = Span { lo: good.min(retreat), hi: good.max(retreat) };
            let touches = (good - bad).abs() <= 2.0 * crate::reference::ulp(good);
            let stop = room.simplest();
            return if touches {
                good
            } else if inward < 0.0 {
                stop.next_down()
            } else {
                stop
            };
        }
        for _ in 0..64 {
            let between = f64::from_bits(u64::midpoint(good.abs().to_bits(), bad.abs().to_bits()));
            let between = between.copysign(start);
            if between == good || between == bad || good * bad.signum() < 0.0 {
                break;
            }
            *if self.is_good(formula, between) { &mut good } else { &mut bad } = between;
        }
        good
    }
}

/// The stretches in order, each cut short where the one before it ends.
fn disjoint(mut stretches: Vec<Stretch>) -> Vec<Stretch> {
    stretches.sort_by(|a, b| a.span.lo.total_cmp(&b.span.lo));
    let mut next = f64::MIN;
    stretches.retain_mut(|Stretch { span, .. }| {
        span.lo = span.lo.max(next);
        next = next.max(span.hi.next_up());
        span.lo <= span.hi
    });
    stretches
}
