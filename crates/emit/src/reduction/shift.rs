//! Reduction by a whole number of periods.

use codegen::{Builder, Real};
use lang::{Op, Term};
use numeric::Ball;

use super::payne_hanek::PayneHanek;
use super::rebuild::{MOST_BINADES, Prepared, Rebuild, clamped};
use super::{Argument, Range, nearest_integer};
use crate::landmarks::Landmarks;
use crate::points::{Points, Role};
use crate::span::{BITS, Span, as_double, ball, binary_logarithm, constant, parts};

#[derive(Clone, Debug)]
pub(super) struct Shift {
    pub period: Ball,
    rebuild: Rebuild,
    identity: String,
    /// The period in the parts that k multiplies, the first two exactly.
    parts: [f64; 3],
    /// The last place of the second part, unless the first is the whole period.
    unit: Option<i32>,
    /// The most periods that the parts can take out.
    most: f64,
    domain: Span,
    beyond: Beyond,
}

/// What happens to an argument of more than `most` periods.
#[derive(Clone, Debug)]
enum Beyond {
    /// The domain has none.
    Nothing,
    /// The result has long since overflowed or underflowed.
    Clamp,
    /// The period is a double, so `fmod` is exact.
    Remainder,
    PayneHanek(PayneHanek),
}

/// With more periods than this, three parts would not give 60 bits next to a zero.
const MOST_PERIODS: f64 = 16000.0;

impl Shift {
    pub fn new(period: &Term, rebuild: Rebuild, domain: Span, identity: String) -> Option<Self> {
        let repeats = matches!(rebuild, Rebuild::Same | Rebuild::Sign);
        // Three periods of 1/3 make a double, and only then are the zeros at integers exact.
        let odd_part = |(_, d): (i64, i64)| d >> d.trailing_zeros();
        let times = period
            .number()
            .and_then(|n| n.to_parts())
            .map(odd_part)
            .filter(|n| *n <= 45 && repeats);
        let term = period * Term::from(times.unwrap_or(1));
        let period = constant(&term)?.midpoint();
        let length = period.to_f64();
        let is_narrow = domain.width() < length && domain.sizes().hi < 4.0 * length;
        if is_narrow || !(1e-60..1e60).contains(&length) {
            return None;
        }
        let is_short = as_double(&period).is_some_and(|p| p.to_bits().trailing_zeros() >= 16);
        let needed = domain.sizes().hi / length + 1.0;
        let (most, beyond) = match rebuild {
            Rebuild::Power { binades, .. } => {
                (MOST_BINADES / f64::from(binades.abs()), Beyond::Clamp)
            }
            _ if needed <= MOST_PERIODS => (needed, Beyond::Nothing),
            Rebuild::Offset(_) => return None,
            _ if is_short => (MOST_PERIODS, Beyond::Remainder),
            _ => (MOST_PERIODS, Beyond::PayneHanek(PayneHanek::new(&term, domain.sizes().hi)?)),
        };
        let (most, beyond) =
            if needed <= most { (needed, Beyond::Nothing) } else { (most, beyond) };
        let (top, kept) = (libm::ilogb(length) + 1, 51 - libm::ilogb(most + 1.0));
        let unit = (!is_short).then_some(top - 2 * kept);
        let parts =
            if is_short { [length, 0.0, 0.0] } else { parts(&period, [Some(top - kept), unit]) };
        Some(Self { period, rebuild, identity, parts, unit, most, domain, beyond })
    }

    pub fn range(&self) -> Range {
        let length = self.period.to_f64();
        let exact = self.unit.is_none() && binary_logarithm(length).is_some();
        let overshoot = if exact { 0.0 } else { length / f64::from(1 << 22) };
        let hi = length / 2.0 + overshoot / 2.0;
        Range {
            span: Span { lo: -hi, hi },
            is_cycle: true,
            is_continuous: self.unit.is_some(),
            overshoot,
        }
    }

    pub fn write(&self, code: &mut Builder, x: &Real) -> (Argument, Prepared) {
        let length = self.period.to_f64();
        let limit = Span { lo: 0.9 * self.most * length, hi: self.most * length }.simplest();
        let huge = x.abs().greater(limit);
        let x = &match self.beyond {
            Beyond::Clamp => {
                code.comment("Beyond this the result no longer changes.");
                clamped(code, "t", x.clone(), limit)
            }
            Beyond::Remainder => {
                code.comment("Taking pairs of periods out of a large argument is exact.");
                code.bind("t", huge.select(Real::call(Op::Fmod, [x, &(2.0 * length).into()]), x))
            }
            _ => x.clone(),
        };
        let how = match self.unit {
            None => "which is exact",
            Some(_) => "with the step in three parts so that the products are exact (Cody-Waite)",
        };
        code.comment(format!("{}, k times over: r = x - k*{length:?}, {how}.", self.identity));
        let k = code.variable("k", nearest_integer(x * (1.0 / length)));
        let first = x - &k * self.parts[0];
        let r = match self.unit {
            None => Argument::exact(code.bind("r", first)),
            Some(unit) => {
                let values = [first, &k * -self.parts[1], &k * -self.parts[2]];
                let parts = [0, 1, 2].map(|i| code.variable(&format!("r{i}"), values[i].clone()));
                if let Beyond::PayneHanek(large) = &self.beyond {
                    let count = matches!(self.rebuild, Rebuild::Sign).then_some(&k);
                    code.when(huge, |code| large.write(code, x, limit, unit, &parts, count));
                }
                let rounded = code.bind("r", &parts[0] + &parts[1] + &parts[2]);
                Argument { rounded, parts, unit: self.unit }
            }
        };
        (r, self.rebuild.prepare(code, &k, self.most + 1.0))
    }

    /// Multiples of the period in the domain: all of the nearest, then ever fewer.
    fn counts(&self) -> Vec<f64> {
        let count = |end: f64| libm::rint(end / self.period.to_f64()).clamp(-1e15, 1e15);
        let (first, last) = (count(self.domain.lo), count(self.domain.hi));
        let nearest = 0f64.clamp(first, last);
        let far = (0..70).map(|i| libm::rint(40.0 * libm::pow(1.5, i.into())));
        let counts =
            (0..40).map(f64::from).chain(far).flat_map(|step| [nearest + step, nearest - step]);
        counts.chain([first, last]).filter(|k| (first..=last).contains(k)).collect()
    }

    pub fn lift(
        &self,
        core: &mut Points,
        landmarks: &Landmarks,
        signs: &[f64],
        points: &mut Points,
    ) {
        let (counts, window) = (self.counts(), self.range().span);
        let image = |r: &Ball, k: f64| self.period.mul(&ball(k), BITS).add(r, BITS);
        let inside = landmarks.points.iter().filter(|landmark| window.contains(landmark.near));
        let mut centres: Vec<Ball> = inside.map(|landmark| landmark.at.clone()).collect();
        centres.push(self.period.clone().scaled(-1));
        for (centre, sign) in
            centres.iter().flat_map(|centre| signs.iter().map(move |sign| (centre, sign)))
        {
            for (i, k) in counts.iter().enumerate() {
                let x = image(&centre.mul(&ball(*sign), BITS), *k);
                if i < 8 || centres.len() <= 8 || i % (centres.len() / 4) == 0 {
                    points.surround(x.to_f64(), if i < 8 { 8 } else { 50 });
                }
                if let (Some(x), Some(_)) = (as_double(&x), self.unit) {
                    points.add(x, Role::Isolated);
                }
            }
        }
        for (i, point) in core.sorted().iter().enumerate().step_by(2) {
            let (k, sign) = (counts[i / 2 % counts.len()], signs[i / 6 % signs.len()]);
            points.add(image(&ball(sign * point.x), k).to_f64(), Role::Hard);
        }
        if let Rebuild::Power { binades, .. } = self.rebuild {
            // Where the result overflows, and where it turns subnormal.
            let [lo, hi] =
                [960.0, 1100.0].map(|n| n * self.period.to_f64() / f64::from(binades.abs()));
            points.scatter(Span { lo, hi }, 300, Role::Hard);
            points.scatter(Span { lo: -hi, hi: -lo }, 300, Role::Hard);
        }
        if let Beyond::PayneHanek(large) = &self.beyond {
            for x in large.hardest() {
                points.add(x, Role::Hard);
                points.add(-x, Role::Hard);
            }
        }
    }
}
