//! Which reductions to try, in what order, and which domain to suggest when none works.

use cand::Analysis;
use lang::{Op, Rational, Term};
use plan::Plan;

use crate::attempt::Attempt;
use crate::formula::Formula;
use crate::points::{Points, Role};
use crate::reduction::Reduction;
use crate::reference::{Reference, Work};
use crate::span::Span;
use crate::tolerance::Tolerance;
use crate::{Emitted, Obstacle, Progress};

/// For the domain that was asked for: about twice what the gamma function takes on -100..100.
pub(crate) const WORK: u64 = 30_000_000;
const MOST_SUGGESTIONS: usize = 5;

pub(crate) struct Search<'a> {
    pub analysis: &'a Analysis,
    pub plan: &'a Plan,
    pub formulas: Vec<Formula>,
    pub tolerance: Tolerance,
    pub progress: &'a dyn Fn(Progress),
}

impl Search<'_> {
    pub fn run(&self, domain: Span, work: u64) -> Result<Emitted, Obstacle> {
        let (function, work) = (&self.analysis.function, Work::new(work));
        let f = &Reference::new(&function.body, &work);
        let attempt = |reduction: &Reduction, formula_only: bool| {
            let (formulas, tolerance, progress) =
                (&self.formulas[..], self.tolerance, self.progress);
            Attempt { function, f, reduction, formulas, tolerance, progress }.run(formula_only)
        };
        let reduction = Reduction::of(self.analysis, self.plan, domain);
        let by_formula =
            || self.may_suffice(domain).then(|| attempt(&Reduction::none(domain), true).ok())?;
        let by_cycle = || reduction.has_cycle().then(|| attempt(&reduction, false).ok())?;
        let first = match needs_library(&function.body) {
            true => by_cycle().or_else(by_formula),
            false => by_formula().or_else(by_cycle),
        };
        first.map_or_else(|| attempt(&reduction.without_cycle(), false), Ok)
    }

    /// A cheap test, without the reference, of whether one formula might serve the whole domain.
    fn may_suffice(&self, domain: Span) -> bool {
        let mut points = Points::new(domain, 0);
        points.survey(200);
        points.add(0.0, Role::Isolated);
        let inside = |x: &f64| *x != 0.0 && *x != domain.lo && *x != domain.hi;
        let places: Vec<f64> = points.sorted().iter().map(|point| point.x).filter(inside).collect();
        let is_short = |x: f64| x.to_bits().trailing_zeros() > 40;
        self.formulas.iter().any(|formula| {
            places.iter().all(|x| {
                let (result, bound) = formula.run(*x);
                result.is_nan() || is_short(*x) || bound <= self.tolerance.bounded()
            })
        })
    }

    /// A smaller domain on which emitting was tried and worked.
    pub fn suggestion(&self, mut obstacle: Obstacle) -> Option<Span> {
        let mut domain = Span::within(&self.plan.domain)?;

        for _ in 0..MOST_SUGGESTIONS {
            let is_symmetric = Reduction::of(self.analysis, self.plan, domain).has_parity();
            domain = narrowed(domain, obstacle, is_symmetric)?;
            (self.progress)(Progress::Narrowing { lo: domain.lo, hi: domain.hi });
            match self.run(domain, WORK / 6) {
                Ok(_) => return Some(domain),

                Err(next) => obstacle = next,
            }
        }
        None
    }
}

/// Whether the formula as it stands would need more than the processor's own operations.
fn needs_library(body: &Term) -> bool {
    body.postorder().iter().filter(|term| term.has_var()).any(|term| match term.op() {
        Some(Op::Pow) => {
            !term.args()[1].number().is_some_and(|n| n.is_integer() || *n == Rational::HALF)
        }
        Some(op) => op == Op::Cbrt || op.is_transcendental(),
        None => false,
    })
}

/// A part of the domain that avoids the obstacle, with short decimals for its new ends.
fn narrowed(domain: Span, obstacle: Obstacle, is_symmetric: bool) -> Option<Span> {
    let home = 0f64.clamp(domain.lo, domain.hi);
    let around = |reach: f64| (home - reach, home + reach);
    let (lo, hi) = match obstacle {
        _ if domain.width() > 1000.0 * home.abs().max(1.0) => around(100.0 * home.abs().max(1.0)),
        Obstacle::Singular { at } | Obstacle::Unknown { at } | Obstacle::Inaccurate { at, .. }
            if domain.contains(at) =>
        {
            let margin = domain.width() / 128.0;
            // The side nearer to zero is the likelier wish, unless it is a sliver.
            let (below, above) = (at - domain.lo, domain.hi - at);
            let is_open = below.min(above) > 8.0 * margin && at != home;
            let downward = if is_open { at > home } else { below > above };
            if downward { (domain.lo, at - margin) } else { (at + margin, domain.hi) }
        }
        Obstacle::TooManyPieces { at } if !is_symmetric && at < home && home < domain.hi => {
            (home, domain.hi)
        }
        _ => around(domain.width() / 20.0),
    };
    let span = domain.meet(lo, hi)?;
    let digits = libm::ceil(libm::log10(200.0 / span.width()));
    let decimal = |count: f64| format!("{count}e{}", -digits).parse().ok();
    let lo = if span.lo == domain.lo {
        span.lo
    } else {
        decimal(libm::ceil(span.lo * libm::exp10(digits)))?
    };
    let hi = if span.hi == domain.hi {
        span.hi
    } else {
        decimal(libm::floor(span.hi * libm::exp10(digits)))?
    };
    domain.meet(lo, hi).filter(|smaller| smaller.lo < smaller.hi && *smaller != domain)
}
