//! The range between two landmarks, and the expansions that its ends suggest.

use std::cell::OnceCell;

use numeric::Ball;

use crate::expansion::Ansatz;
use crate::landmarks::Landmark;
use crate::local::{Power, Shape};
use crate::reference::Reference;
use crate::span::{Span, as_double, at_least, ball};

/// What lies between two landmarks, or beyond the last.
pub(crate) struct Gap<'a> {
    pub span: Span,
    /// Below and above.
    pub ends: [Option<&'a Landmark>; 2],
    /// How the function behaves at each; where there is none, toward infinity.
    shapes: [OnceCell<Option<Shape>>; 2],
}

impl Gap<'_> {
    pub fn shape(&self, f: &Reference, side: usize) -> Option<&Shape> {
        let inward = [1, -1][side];
        let analyse = || match self.ends.map(|end| end.map(|end| end.near)) {
            ends if ends[side].is_none() => Shape::far(f, -inward, ends[1 - side]?),
            ends => {
                let here = self.ends[side]?;
                let room = ends[1 - side].map_or(1.0, |other| (other - here.near).abs().min(1.0));
                Shape::near(f, &here.at, inward, room.max(here.near.abs() * 1e-16))
            }
        };
        self.shapes[side].get_or_init(analyse).as_ref()
    }

    /// The expansions worth trying on a part of the gap, cheapest first.
    pub fn guesses(&self, f: &Reference, span: Span) -> Vec<Ansatz> {
        let about =
            |centre: &Ball, shape: Shape| Ansatz { centre: centre.clone(), origin: None, shape };
        let distance = |side: usize| {
            self.ends[side].map_or(f64::INFINITY, |end| (end.near - [span.lo, span.hi][side]).abs())
                / span.width()
        };
        let side = usize::from(distance(1) < distance(0));
        let nearest = self.ends[side].filter(|_| distance(side) <= 4.0);
        let mut guesses = Vec::new();
        let mut is_smooth = true;
        if let Some((end, shape)) = nearest.and_then(|end| Some((end, self.shape(f, side)?))) {
            let touches = distance(side) <= 0.25;
            is_smooth = shape.is_regular() || !touches;
            if touches && (!shape.is_regular() || shape.power == Power::Square || end.near == 0.0) {
                guesses.push(about(&end.at, shape.clone()));
            }
            // A missing linear term suggests a series in the square, but does not prove it.
            if shape.halves != 0 && (shape.power != Power::Root || !touches) {
                guesses.push(Ansatz {
                    origin: Some(span.middle()),
                    ..about(&end.at, shape.in_first_power())
                });
            }
        }
        if is_smooth {
            guesses.insert(
                if distance(side) > 1.5 { 0 } else { guesses.len() },
                about(&ball(span.middle()), Shape::default()),
            );
        }
        let (sizes, outer) = (span.sizes(), usize::from(span.lo > 0.0));
        if self.ends[outer].is_none()
            && sizes.lo > 0.0
            && sizes.hi > 3.0 * sizes.lo
            && let Some(shape) = self.shape(f, outer)
        {
            guesses.push(about(&Ball::ZERO, shape.clone()));
            guesses.extend(
                (shape.power == Power::Square).then(|| about(&Ball::ZERO, shape.in_first_power())),
            );
        }
        guesses
    }
}

pub(crate) fn gaps(span: Span, landmarks: &[Landmark]) -> Vec<Gap<'_>> {
    let ends: Vec<_> = [None].into_iter().chain(landmarks.iter().map(Some)).chain([None]).collect();
    let gap = |pair: &[Option<&Landmark>]| {
        let lo = pair[0].map_or(f64::MIN, |below| at_least(&below.at));
        let span =
            span.meet(lo, pair[1].map_or(f64::MAX, |above| at_least(&above.at).next_down()))?;
        // A landmark on its own is left to the exceptions.
        (pair[0].and_then(|below| as_double(&below.at)) != Some(span.hi)).then_some(span)
    };
    let with_ends = |pair: &[_]| {
        Some(Gap { span: gap(pair)?, ends: [pair[0], pair[1]], shapes: Default::default() })
    };
    ends.windows(2).filter_map(with_ends).collect()
}
