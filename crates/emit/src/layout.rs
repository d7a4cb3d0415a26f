//! Covering the reduced range with pieces.

use codegen::Builder;

use crate::expansion::{Demands, Expansion};
use crate::formula::Formula;
use crate::gap::{Gap, gaps};
use crate::kernel::{Body, Piece};
use crate::landmarks::Landmarks;
use crate::points::Point;
use crate::reduction::{Argument, Range};
use crate::reference::{Reference, Truth};
use crate::span::Span;
use crate::stretches::{Judge, Stretch};
use crate::table::{self, Care};
use crate::tolerance::Tolerance;
use crate::{Obstacle, Progress};

pub(crate) const MOST_PIECES: usize = 1024;

/// A table with more rows than this is no longer a pleasure to read.
const MANY: usize = 24;

/// Lays pieces from left to right.
pub(crate) struct Layout<'a, 'f> {
    pub f: &'a Reference<'a>,
    pub range: &'a Range,
    pub formulas: &'f [Formula],
    /// Whether to give up unless one formula serves the whole range.
    pub formula_only: bool,
    /// Every piece has to agree with the function at these. In order, and none isolated.
    pub witnesses: &'a [Point],
    pub tolerance: Tolerance,
    pub demands: Demands,
    pub progress: &'a dyn Fn(Progress),
    pub pieces: Vec<Piece<'f>>,
    /// Whether there are so many pieces that fewer, slower ones are better.
    pub is_crowded: bool,
}

impl<'f> Layout<'_, 'f> {
    pub fn cover(mut self, landmarks: &Landmarks) -> Result<Vec<Piece<'f>>, Obstacle> {
        let gaps = gaps(self.range.span, &landmarks.points);
        let judge =
            Judge::new(self.f, self.formulas, self.witnesses, self.range.span, self.tolerance);
        let mut stretches = judge.stretches(&[]);
        if stretches.first().is_none_or(|first| first.span != self.range.span) {
            if self.formula_only {
                return Err(Obstacle::TooManyPieces { at: self.range.span.lo });
            }
            let is_served =
                |gap: &&Gap| stretches.iter().any(|s| s.span.contains(gap.span.at(0.5)));
            let open = gaps.len() - gaps.iter().filter(is_served).count();
            // Patching the bad places is only safe if all of them are known.
            let may_patch =
                open > MANY && landmarks.is_complete && gaps.iter().all(|gap| self.keeps_sign(gap));
            let patchwork = if may_patch { judge.patchwork() } else { None };
            stretches = match patchwork {
                Some(patchwork) => patchwork,
                None if self.formulas.is_empty() => stretches,
                None => judge.stretches(&self.needs(&gaps, &stretches)),
            };
            self.is_crowded = open > MANY;
        }
        let mut next = self.range.span.lo;
        for stretch in stretches {
            self.approximate(&gaps, next, stretch.span.lo.next_down())?;
            self.push(stretch.span, Body::Formula(stretch.formula))?;
            next = stretch.span.hi.next_up();
        }
        self.approximate(&gaps, next, self.range.span.hi)?;
        if self.pieces.is_empty() {
            let only = self.constant(self.range.span).ok_or(Obstacle::Unknown { at: next })?;
            self.push(self.range.span, Body::Constant(only))?;
        }
        Ok(self.pieces)
    }

    fn keeps_sign(&self, gap: &Gap) -> bool {
        let values: Vec<f64> =
            self.witnesses_in(gap.span).filter_map(|x| Some(self.f.truth(x)?.nearest)).collect();
        !(values.iter().any(|y| *y < 0.0) && values.iter().any(|y| *y > 0.0))
    }

    /// The places, not yet served, at which the function has no expansion.
    fn needs(&self, gaps: &[Gap], served: &[Stretch]) -> Vec<Span> {
        let mut needs = Vec::new();
        for (gap, side) in gaps.iter().flat_map(|gap| [(gap, 0), (gap, 1)]) {
            let (end, inward) = [(gap.span.lo, 1.0), (gap.span.hi, -1.0)][side];
            let inside = end + inward * (end.abs() * 1e-12).max(1e-300);
            let is_served = served.iter().any(|stretch| stretch.span.contains(inside));
            let matters = gap.ends[side].is_some() || end.abs() > 1e6;
            let defined = || self.f.truth(inside).is_none_or(|truth| !truth.nearest.is_nan());
            if !is_served && matters && defined() && gap.shape(self.f, side).is_none() {
                needs.extend(Span::new(end.min(inside), end.max(inside)));
            }
        }
        needs
    }

    fn push(&mut self, span: Span, body: Body<'f>) -> Result<(), Obstacle> {
        self.pieces.push(Piece { span, edge: None, body });
        self.is_crowded |= self.pieces.len() > MANY;
        (self.progress)(Progress::Fitting { pieces: self.pieces.len() });
        if self.pieces.len() > MOST_PIECES {
            Err(Obstacle::TooManyPieces { at: span.lo })
        } else {
            Ok(())
        }
    }

    fn approximate(&mut self, gaps: &[Gap], lo: f64, hi: f64) -> Result<(), Obstacle> {
        let open =
            || gaps.iter().enumerate().filter_map(|(i, gap)| Some((i, gap.span.meet(lo, hi)?)));
        if let Some((_, span)) = open().nth(MOST_PIECES / 3) {
            return Err(Obstacle::TooManyPieces { at: span.lo });
        }
        for (i, span) in open() {
            let gap = &gaps[i];
            let smooth = || {
                let shapes = (gaps[i.checked_sub(1)?].shape(self.f, 1)?, gap.shape(self.f, 0)?);
                Some(!gap.ends[0]?.is_break && shapes.0.continues(shapes.1))
            };
            let edge = gap.ends[0].filter(|_| self.range.is_cycle && smooth() != Some(true));
            // The sliver by which a reduced argument can overshoot is served by its neighbour.
            let is_sliver = span.width() < self.range.overshoot;
            if is_sliver && i > 0 && i + 1 == gaps.len() && edge.is_none() {
                continue;
            }
            let first = self.pieces.len();
            self.fill(gap, span)?;
            self.pieces[first].edge = edge.map(|landmark| landmark.at.clone());
        }
        Ok(())
    }

    fn fill(&mut self, gap: &Gap, whole: Span) -> Result<(), Obstacle> {
        let mut pending = vec![whole];
        while let Some(span) = pending.pop() {
            if self.f.work.is_spent() {
                return Err(Obstacle::TooMuchWork);
            }
            if let Some(body) =
                self.constant(span).map(Body::Constant).or_else(|| self.fit(gap, span))
            {
                self.push(span, body)?;
                continue;
            }
            if [0.0, 0.5, 1.0].iter().all(|fraction| self.f.truth(span.at(*fraction)).is_none()) {
                let overflow = self
                    .overflow_around(gap.span, span)
                    .ok_or(Obstacle::Unknown { at: span.lo })?;
                self.push(span, Body::Constant(overflow))?;
                continue;
            }
            let least = if self.range.is_continuous { 1e-9 * self.range.span.width() } else { 0.0 };
            let stuck =
                span.width() <= least || span.sizes().hi < 1e-60 * whole.sizes().hi.min(1.0);
            if stuck {
                return Err(Obstacle::Singular { at: span.simplest() });
            }
            let cut = cut(span);
            pending.extend([Span { lo: cut, ..span }, Span { hi: cut.next_down(), ..span }]);
        }
        Ok(())
    }

    fn witnesses_in(&self, span: Span) -> impl Iterator<Item = f64> {
        let first = self.witnesses.partition_point(|point| point.x < span.lo);
        self.witnesses[first..].iter().map(|point| point.x).take_while(move |x| *x <= span.hi)
    }

    /// The infinity that the function has already reached on each side of a span that is beyond
    /// the reference, as exp(1/x) is next to 0.
    fn overflow_around(&self, whole: Span, span: Span) -> Option<f64> {
        let known = |x: f64| Some(self.f.truth(x)?.nearest);
        let below = self.witnesses_in(Span { hi: span.lo, ..whole }).filter_map(known).last();
        let above = self.witnesses_in(Span { lo: span.hi, ..whole }).find_map(known);
        below
            .or(above)
            .filter(|value| value.is_infinite() && above.is_none_or(|other| other == *value))
    }

    /// The one double that serves a whole span, if there is one.
    fn constant(&self, span: Span) -> Option<f64> {
        let inside = (1..16).map(|i| span.at((f64::from(i) * 0.618_034).fract()));
        let places =
            inside.chain(self.witnesses_in(span)).chain([span.lo.next_up().min(span.hi), span.hi]);
        let mut truths = places.filter_map(|x| self.f.truth(x));
        let value = truths.next()?.nearest;
        let serves = |truth: Truth| truth.error(value) <= self.tolerance.constant();
        truths.all(serves).then_some(value)
    }

    fn fit(&self, gap: &Gap, span: Span) -> Option<Body<'f>> {
        let mut demands = self.demands;
        if self.is_crowded {
            demands.goal.max_degree += 4;
        }
        // An exponential costs a call, so the first must save many pieces.
        let recent = self.pieces.iter().rev().take(8).filter_map(Piece::expansion);
        let was_tilted = recent.into_iter().any(|row| row.tilt != 0.0);
        if !self.range.is_cycle {
            demands.steepness = if was_tilted {
                0.3
            } else if self.is_crowded {
                1.0
            } else {
                4.0
            };
        }
        let mut rows = gap
            .guesses(self.f, span)
            .into_iter()
            .filter_map(|ansatz| Expansion::fit(self.f, span, &ansatz, demands));
        rows.find(|row| self.agrees(row, span)).map(Body::Expansion)
    }

    fn agrees(&self, row: &Expansion, span: Span) -> bool {
        let (mut code, x) = Builder::new();
        let y = table::write(&mut code, &[row], 0.into(), &Argument::exact(x), Care::Paired);
        code.give(y);
        let routine = code.finish();
        let error = |x: f64| self.f.truth(x).map_or(0.0, |truth| truth.error(routine.run(x)));
        self.witnesses_in(span).all(|x| error(x) <= self.tolerance.measured())
    }
}

/// Where to divide a span of several doubles: the first of the upper part.
fn cut(span: Span) -> f64 {
    let Span { lo: least, hi: most } = span.sizes();
    let size = if most > 16.0 * least.max(1.0) {
        // Far out, the steps grow, so that a long tail takes few of them.
        4.0 * least.max(0.5)
            * if least > 1e4 { least.min(most / least).sqrt() / 8.0 } else { 1.0 }.max(1.0)
    } else if least > 1e-300 && most > 64.0 * least {
        least.sqrt() * most.sqrt()
    } else {
        return span.middle().max(span.lo.next_up());
    };
    Span { lo: size * 0.7, hi: size }
        .simplest()
        .copysign(span.at(0.5))
        .clamp(span.lo.next_up(), span.hi)
}
