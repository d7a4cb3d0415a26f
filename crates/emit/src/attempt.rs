//! Building code for one reduction, and checking it.

use codegen::{Builder, Real, Routine};
use lang::Function;

use crate::formula::Formula;
use crate::kernel::{Exception, Kernel, Piece, write_exceptions};
use crate::landmarks::Landmarks;
use crate::layout::Layout;
use crate::points::{Point, Points, Role};
use crate::reduction::{Argument, Reduction};
use crate::reference::Reference;
use crate::span::Span;
use crate::table::Care;
use crate::tolerance::Tolerance;
use crate::{Emitted, Measurement, Obstacle, Progress};

pub(crate) struct Attempt<'a> {
    pub function: &'a Function,
    pub f: &'a Reference<'a>,
    pub reduction: &'a Reduction,
    pub formulas: &'a [Formula],
    pub tolerance: Tolerance,
    pub progress: &'a dyn Fn(Progress),
}

/// The pieces are laid at most this often, each time smaller, and knowing where the last failed.
const ROUNDS: u32 = 3;

impl Attempt<'_> {
    /// With `formula_only`, it gives up unless one formula serves the whole domain.
    pub fn run(&self, formula_only: bool) -> Result<Emitted, Obstacle> {
        (self.progress)(Progress::Surveying);
        let range = self.reduction.range();
        let mut landmarks = Landmarks::find(&self.function.body, range.span, self.f.work);
        self.reduction.second_mirror().into_iter().for_each(|mirror| landmarks.add(mirror));
        let mut core = Points::new(range.span, 1);
        core.survey(600);
        core.surround_all(&landmarks);
        if self.f.work.is_spent() {
            return Err(Obstacle::TooMuchWork);
        }
        let mut failures = 0;
        loop {
            let (isolated, witnesses): (Vec<Point>, _) =
                core.sorted().iter().partition(|p| p.role == Role::Isolated);
            let layout = Layout {
                f: self.f,
                range: &range,
                formulas: if range.is_cycle { &[] } else { self.formulas },
                formula_only,
                witnesses: &witnesses,
                tolerance: self.tolerance,
                demands: self.tolerance.demands(failures),
                progress: self.progress,
                pieces: Vec::new(),
                is_crowded: false,
            };
            let pieces = layout.cover(&landmarks)?;
            for piece in &pieces {
                // A polynomial rounds worst at its ends.
                let (span, count) = (piece.span, (600 / pieces.len()).max(4));
                for part in
                    [span, Span { hi: span.at(0.1), ..span }, Span { lo: span.at(0.9), ..span }]
                {
                    core.scatter(part, count, Role::Hard);
                }
                core.surround(piece.span.lo, if pieces.len() < 32 { 8 } else { 64 });
            }
            let mut points = Points::new(self.reduction.domain, 2 + u64::from(failures));
            points.survey(2000);
            self.reduction.lift(&mut core, &landmarks, &mut points);
            let isolated = if range.is_continuous { &[] } else { &isolated[..] };
            let emitted = self.best(&pieces, isolated, points.sorted())?;
            let Measurement { ulps, at, .. } = emitted.measurement;
            failures += 1;
            if ulps <= self.tolerance.measured() {
                return Ok(emitted);
            } else if failures == ROUNDS {
                return Err(Obstacle::Inaccurate { at, ulps });
            }
            let wrong = |x: &f64| {
                self.error(&emitted.routine, *x).is_some_and(|e| e > self.tolerance.measured())
            };
            for x in points.sorted().iter().map(|point| point.x).filter(wrong).take(200) {
                core.add(if range.span.contains(x) { x } else { -x }, Role::Hard);
            }
        }
    }

    fn error(&self, routine: &Routine, x: f64) -> Option<f64> {
        Some(self.f.truth(x)?.error(routine.run(x)))
    }

    /// The fastest code for the pieces that is comfortably accurate, or else the most accurate.
    fn best(
        &self,
        pieces: &[Piece],
        isolated: &[Point],
        points: &[Point],
    ) -> Result<Emitted, Obstacle> {
        (self.progress)(Progress::Checking { points: points.len() });
        let rows = || pieces.iter().filter_map(Piece::expansion);
        let is_exact = !self.reduction.range().is_continuous;
        let may_do = |care: &Care| {
            rows().all(|row| care.worst_case(row, is_exact) <= self.tolerance.conceivable())
        };
        let mut best: Option<Emitted> = None;
        for care in [Care::Plain, Care::Corrected].into_iter().filter(may_do).chain([Care::Paired])
        {
            let (mut code, x) = Builder::new();
            let (r, names) = (&Argument::exact(x), &self.function.arguments);
            Kernel { r, care, names, finish: &|code, y| code.give(y) }.write(&mut code, pieces);
            let inner = self.exceptions(&code.finish(), isolated);
            let outer = self.exceptions(&self.routine(pieces, care, &inner, &[]), points);
            let routine = self.routine(pieces, care, &inner, &outer);
            let measurement = self.measure(&routine, points)?;
            if best.as_ref().is_none_or(|best| {
                measurement.ulps < 0.9 * best.measurement.ulps.max(self.tolerance.measured() / 0.9)
            }) {
                let (function, domain) = (self.function.clone(), self.reduction.domain);
                best = Some(Emitted { routine, function, domain, measurement });
            }
            if rows().next().is_none() || measurement.ulps <= self.tolerance.comfortable() {
                break;
            }
        }
        best.ok_or(Obstacle::TooMuchWork)
    }

    /// The isolated points that the routine gets wrong.
    fn exceptions(&self, routine: &Routine, points: &[Point]) -> Vec<Exception> {
        let exception = |point: &Point| {
            let truth = self.f.truth(point.x)?;
            let wrong = truth.error(routine.run(point.x)) > self.tolerance.comfortable();
            wrong.then_some(Exception { at: point.x, value: truth.nearest })
        };
        points.iter().filter(|point| point.role == Role::Isolated).filter_map(exception).collect()
    }

    fn routine(
        &self,
        pieces: &[Piece],
        care: Care,
        inner: &[Exception],
        outer: &[Exception],
    ) -> Routine {
        let (mut code, x) = Builder::new();
        let Span { lo, hi } = self.reduction.domain;
        let inside = match (lo, hi) {
            (f64::MIN, f64::MAX) => x.is_finite(),
            _ if lo == -hi => x.abs().at_most(hi),
            _ => x.at_least(lo) & x.at_most(hi),
        };
        code.when(!inside, |code| code.give(f64::NAN));
        write_exceptions(&mut code, &x, outer, &|code, y: Real| code.give(y));
        let (r, finish) = self.reduction.write(&mut code, &x);
        write_exceptions(&mut code, &r.rounded, inner, &finish);
        Kernel { r: &r, care, names: &self.function.arguments, finish: &finish }
            .write(&mut code, pieces);
        code.finish()
    }

    fn measure(&self, routine: &Routine, points: &[Point]) -> Result<Measurement, Obstacle> {
        let mut found = Measurement { ulps: 0.0, at: points[0].x, points: 0, unknown: 0 };
        let mut unknown = None;
        for point in points {
            let Some(error) = self.error(routine, point.x) else {
                found.unknown += 1;
                unknown =
                    Some(unknown.filter(|x: &f64| x.abs() < point.x.abs()).unwrap_or(point.x));
                continue;
            };
            found.points += 1;
            if error > found.ulps {
                (found.ulps, found.at) = (error, point.x);
            }
        }
        match unknown {
            _ if self.f.work.is_spent() => Err(Obstacle::TooMuchWork),
            Some(at) if found.unknown > found.points => Err(Obstacle::Unknown { at }),
            _ => Ok(found),
        }
    }
}
