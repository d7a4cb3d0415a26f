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
pub(crate) struct Judge<'a> {
    pub f: &'a Reference<'a>,
    /// In order, from one end of the range to the other, and none of them isolated.
    pub points: &'a [Point],
    pub tolerance: Tolerance,
}

/// A formula earns a branch of its own by serving this share of the ordinary points.
const WORTHWHILE: f64 = 0.1;

impl Judge<'_> {
    /// Spans that do not overlap, in order: large ones, and those that reach one of the `needs`,
    /// where no polynomial would do.
    pub fn stretches<'f>(&self, formulas: &'f [Formula], needs: &[Span]) -> Vec<Stretch<'f>> {
        let mut verdicts: Vec<Vec<bool>> = Vec::new();
        for formula in formulas {
            self.f.work.spend((self.points.len() * formula.size()) as u64);
            let good: Vec<bool> =
                self.points.iter().map(|point| self.is_good(formula, point.x)).collect();
            if good.iter().all(|good| *good) {
                return vec![self.stretch(formula, &good, 0..good.len())];
            }
            verdicts.push(good);
        }
        let ordinary =
            |points: &[Point]| points.iter().filter(|p| p.role == Role::Ordinary).count() as f64;
        let total = ordinary(self.points).max(1.0);
        let (mut free, mut chosen) = (vec![true; self.points.len()], Vec::new());
        loop {
            let mut best: Option<(f64, _, _, _)> = None;
            for (formula, good) in formulas.iter().zip(&verdicts) {
                let open: Vec<bool> =
                    good.iter().zip(&free).map(|(good, free)| *good && *free).collect();
                let mut start = 0;
                for run in open.chunk_by(|a, b| a == b) {
                    let range = start..start + run.len();
                    start = range.end;
                    let points = &self.points[range.clone()];
                    let (lo, hi) = (points[0].x, points[points.len() - 1].x);
                    let needed = needs.iter().any(|need| need.meet(lo, hi).is_some());
                    let discount = if formula.carry == Carry::Nothing { 1.0 } else { 0.5 };
                    let share = (ordinary(points) + 1e-3 * points.len() as f64) / total * discount;
                    let earned = run[0] && run.len() > 8 && (needed || share >= WORTHWHILE);
                    if earned && best.as_ref().is_none_or(|(most, ..)| share > 1.05 * most) {
                        best = Some((share, formula, good, range));
                    }
                }
            }
            let Some((_, formula, good, range)) = best else { break };
            free[range.clone()].fill(false);
            chosen.push(self.stretch(formula, good, range));
        }
        chosen
            .sort_by(|a, b| a.span.lo.total_cmp(&b.span.lo).then(a.span.hi.total_cmp(&b.span.hi)));
        for i in 1..chosen.len() {
            chosen[i].span.lo = chosen[i].span.lo.max(chosen[i - 1].span.hi.next_up());
        }
        chosen.retain(|stretch| stretch.span.lo <= stretch.span.hi);
        chosen
    }

    fn is_good(&self, formula: &Formula, x: f64) -> bool {
        let (result, bound) = formula.run(x);
        match self.f.truth(x) {
            Some(truth) if truth.nearest.is_nan() => result.is_nan(),
            Some(truth) if truth.error(result) > self.tolerance.measured() => false,
            _ => bound <= self.tolerance.bounded(),
        }
    }

    fn stretch<'f>(
        &self,
        formula: &'f Formula,
        good: &[bool],
        range: std::ops::Range<usize>,
    ) -> Stretch<'f> {
        let (first, last) = (self.points[range.start].x, self.points[range.end - 1].x);
        let end = |inside: usize, outside: Option<usize>| match outside.filter(|i| *i < good.len())
        {
            None => self.points[inside].x,
            // Another formula's stretch is next to this one, and may have stopped short.
            Some(outside) if good[outside] => self.points[outside].x,
            Some(outside) => {
                self.boundary(formula, self.points[inside].x, self.points[outside].x, last - first)
            }
        };
        let span = Span {
            lo: end(range.start, range.start.checked_sub(1)),
            hi: end(range.end - 1, Some(range.end)),
        };
        Stretch { span, formula }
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
