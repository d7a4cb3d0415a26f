//! The inputs of the benchmark. They owe nothing to those that `emit` checks.

use fastrand::Rng;
use lang::Rational;
use numeric::{Ball, Program};

/// An input at which the function has a finite value.
pub struct Case {
    pub x: f64,
    value: Ball,
}

impl Case {
    pub fn ulps(&self, result: f64) -> f64 {
        let size = self.value.to_f64().abs();
        let error = |result: Ball| {
            result.sub(&self.value, 64).div(&Ball::from_f64(size.next_up() - size)?, 64).ok()
        };
        Ball::from_f64(result).and_then(error).map_or(f64::INFINITY, |ulps| ulps.to_f64().abs())
    }
}

/// Ordinary inputs, ones of every size, and the neighbours of multiples of 1/2 and of π/4.
pub fn cases(program: &Program, reach: f64) -> Vec<Case> {
    let mut random = Rng::with_seed(8);
    let mut sizes: Vec<f64> = Vec::new();
    for scale in [1.0, 4.0, 100.0] {
        sizes.extend((0..1000).map(|_| scale * (random.f64() + random.f64() * 1e-9)));
    }
    let top = reach.min(f64::MAX).to_bits();
    sizes.extend(
        (0..if reach.is_finite() { 200 } else { 3000 }).map(|_| f64::from_bits(random.u64(..top))),
    );
    for multiple in (1..128).map(f64::from) {
        for centre in [multiple / 2.0, multiple * std::f64::consts::FRAC_PI_4] {
            sizes.extend([
                centre,
                centre.next_up(),
                centre * (1.0 - f64::from(random.i32(-50..-4)).exp2()),
            ]);
        }
    }
    let case = |x: f64| {
        let point = [Rational::from_f64(x)?.into()];
        let mut values =
            [64, 640].into_iter().map_while(|accuracy| program.eval_at(&point, accuracy).ok());
        let value = values.find(|value| value.accuracy() >= 64 || value.log2_bound() < -1100)?;
        (value.to_f64().abs() < f64::MAX).then_some(Case { x, value })
    };
    let signed = sizes
        .into_iter()
        .filter(|size| *size <= reach)
        .map(|size| if random.bool() { size } else { -size });
    signed.filter_map(case).collect()
}

/// Inputs spread evenly over where the function is finite: too many for a processor to learn the
/// branches that they take.
pub fn timed(program: &Program, reach: f64) -> Vec<f64> {
    const COUNT: usize = 1 << 16;
    let mut random = Rng::with_seed(9);
    let tries = (0..256 * COUNT).map(|_| reach * (2.0 * random.f64() - 1.0));
    tries.filter(|x| program.eval(&[*x]).is_finite()).take(COUNT).collect()
}
