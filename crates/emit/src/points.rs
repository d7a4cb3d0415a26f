//! The inputs at which code is measured.

use fastrand::Rng;

use crate::landmarks::Landmarks;
use crate::span::{Span, as_double};

/// Why an input was chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Role {
    /// It is a landmark itself, so its value may be unlike its neighbours'.
    Isolated,
    /// It stands for the inputs that programs commonly pass.
    Ordinary,
    Hard,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Point {
    pub x: f64,
    pub role: Role,
}

/// A growing set of inputs within a span, the same on every run.
#[derive(Clone, Debug)]
pub(crate) struct Points {
    span: Span,
    random: Rng,
    all: Vec<Point>,
}

impl Points {
    pub fn new(span: Span, seed: u64) -> Self {
        let mut points = Self { span, random: Rng::with_seed(seed), all: Vec::new() };
        points.add(span.lo, Role::Hard);
        points.add(span.hi, Role::Hard);
        points
    }

    pub fn add(&mut self, x: f64, role: Role) {
        if self.span.contains(x) {
            self.all.push(Point { x: x + 0.0, role });
        }
    }

    /// In order, each input once.
    pub fn sorted(&mut self) -> &[Point] {
        self.all.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.role.cmp(&b.role)));
        self.all.dedup_by_key(|point| point.x);
        &self.all
    }

    /// Random points: evenly spread, or by order of magnitude where the span covers many.
    pub fn scatter(&mut self, span: Span, count: usize, role: Role) {
        let sizes = span.sizes();
        for i in 0..count {
            let x = if sizes.hi > 64.0 * sizes.lo && i % 4 == 3
                || sizes.hi > 1e6 * sizes.lo.max(1.0)
            {
                let least = sizes.lo.max(sizes.hi.min(1.0) * 1e-9);
                let size = f64::from_bits(self.random.u64(least.to_bits()..=sizes.hi.to_bits()));
                if span.contains(size) && (self.random.bool() || span.lo > -size) {
                    size
                } else {
                    -size
                }
            } else {
                span.at(self.random.f64())
            };
            // Sums of short numbers are exact, so the last bits have to be random too.
            let x = f64::from_bits(x.to_bits() ^ self.random.u64(..256));
            self.add(x, role);
        }
    }

    /// Ordinary points at several scales, and one in every few binades from the least double up.
    pub fn survey(&mut self, count: usize) {
        let mut spans: Vec<Span> =
            [1.0, 4.0, 32.0, 1024.0].iter().filter_map(|r| self.span.meet(-r, *r)).collect();
        spans.push(self.span);
        spans.dedup();
        for span in &spans {
            self.scatter(*span, count / spans.len(), Role::Ordinary);
        }
        let sparse = |e: &i32| (-64..64).contains(e) || e.abs() > 1016 && e % 3 == 0 || e % 16 == 0;
        for exponent in (-1074..1024).filter(sparse) {
            for sign in [1.0, -1.0] {
                let x = libm::scalbn(sign * (1.0 + self.random.f64()), exponent);
                self.add(x, Role::Hard);
            }
        }
        for x in [5e-324, f64::MIN_POSITIVE, 0.5, 1.0, 2.0] {
            self.add(x, Role::Hard);
            self.add(-x, Role::Hard);
        }
    }

    /// A double, its neighbours, and points at relative distances about `stride` binades apart.
    pub fn surround(&mut self, centre: f64, stride: usize) {
        for x in [centre.next_down(), centre, centre.next_up()] {
            self.add(x, Role::Hard);
        }
        let first = 2 + self.random.i32(0..stride as i32);
        for binades in (first..52).step_by(stride).filter(|_| centre != 0.0) {
            for sign in [1.0, -1.0] {
                let offset = libm::scalbn(sign * (1.0 + self.random.f64()), -binades);
                self.add(centre + centre * offset, Role::Hard);
            }
        }
    }

    pub fn surround_all(&mut self, landmarks: &Landmarks) {
        let count = landmarks.points.len() + landmarks.spots.len();
        let stride = (1 + count / 8).min(10);
        for landmark in &landmarks.points {
            self.surround(landmark.near, stride);
            as_double(&landmark.at).into_iter().for_each(|x| self.add(x, Role::Isolated));
        }
        for pair in landmarks.points.windows(2) {
            if let Some(gap) = self.span.meet(pair[0].near, pair[1].near) {
                self.scatter(gap, (200 / count).max(2), Role::Hard);
            }
        }
        landmarks.spots.iter().for_each(|spot| self.surround(*spot, stride));
    }
}
