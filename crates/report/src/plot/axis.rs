//! One axis of a plot: its scale and its ticks.

use std::f64::consts::PI;

use lang::{Op, Rational, Term};
use numeric::Program;

pub(super) struct Axis {
    pub range: (f64, f64),
    pixels: (f64, f64),
    in_pi: bool,
}

impl Axis {
    pub fn new(range: (f64, f64), pixels: (f64, f64), in_pi: bool) -> Self {
        Self { range, pixels, in_pi }
    }

    pub fn contains(&self, value: f64) -> bool {
        (self.range.0..=self.range.1).contains(&value)
    }

    /// To a tenth of a pixel. What is far outside stays outside, but within a renderer's reach.
    pub fn pixel(&self, value: f64) -> f64 {
        let ((lo, hi), (start, end)) = (self.range, self.pixels);
        let share = ((value / 2.0 - lo / 2.0) / (hi / 2.0 - lo / 2.0)).clamp(-4.0, 5.0);
        ((start + share * (end - start)) * 10.0).round() / 10.0
    }

    pub fn clamped(&self, value: f64) -> f64 {
        self.pixel(value.max(self.range.0).min(self.range.1))
    }

    /// Round values with their labels.
    pub fn ticks(&self) -> Vec<(f64, String)> {
        let (lo, hi) = self.range;
        let most = if (self.pixels.1 - self.pixels.0).abs() > 400.0 { 9.5 } else { 6.5 };
        let least = hi / most - lo / most;
        let multiples =
            |step: f64| ((lo / step).ceil() as i64..=(hi / step).floor() as i64).take(12);
        let fractions = [(1, 12), (1, 6), (1, 4), (1, 2), (1, 1), (2, 1), (4, 1)];
        let of_pi = fractions
            .into_iter()
            .map(|(n, d)| Rational::new(n, d))
            .find(|step| step.to_f64() * PI >= least);
        if let Some(step) = of_pi.filter(|_| self.in_pi && least > PI / 30.0 && lo.abs() < 1e3) {
            let tick = |i: i64| {
                let multiple = &step * Rational::from(i);
                (multiple.to_f64() * PI, times_pi(&multiple))
            };
            return multiples(step.to_f64() * PI).map(tick).collect();
        }
        // Far from zero, labels need more digits, so there is room for fewer.
        let least = if lo.abs().max(hi.abs()) > 1e4 * least.min(1.0) && most > 9.0 {
            2.0 * least
        } else {
            least
        };
        let power = libm::log10(least).floor();
        let unit = libm::pow(10.0, power);
        let digit =
            [1, 2, 5, 10].into_iter().find(|&digit| digit as f64 * unit >= least).unwrap_or(10);
        let tick = |i: i64| {
            let value: f64 =
                format!("{}e{power}", i128::from(i) * i128::from(digit)).parse().ok()?;
            let plain = value == 0.0 || (1e-3..1e5).contains(&value.abs());
            let label = if plain { value.to_string() } else { format!("{value:e}") };
            Some((value, label.replace('-', "−")))
        };
        multiples(digit as f64 * unit).filter_map(tick).collect()
    }
}

fn times_pi(multiple: &Rational) -> String {
    let numerator = match multiple.numerator().to_i64() {
        Some(0) => return "0".into(),
        Some(1) => "π".into(),
        Some(-1) => "−π".into(),
        _ => format!("{}π", multiple.numerator()).replace('-', "−"),
    };
    if multiple.is_integer() {
        numerator
    } else {
        format!("{numerator}/{}", multiple.denominator())
    }
}

/// Whether the period, or else that of a sine, cosine or tangent in f, is a simple multiple of π.
pub(super) fn suits_pi(body: &Term, period: Option<f64>) -> bool {
    let is_simple =
        |value: f64| value != 0.0 && (value * 120.0 - (value * 120.0).round()).abs() < 1e-9;
    let is_plain_angle = |part: &&Term| {
        matches!(part.op(), Some(Op::Sin | Op::Cos | Op::Tan))
            && part.args()[0].tree_size() < 20
            && {
                let angle = Program::new(&part.args()[0]);
                let [a, b, c] = [0.0, 1.0, 2.0].map(|x| angle.eval(&[x]));
                is_simple(b - a) && (a + c - 2.0 * b).abs() < 1e-9
            }
    };
    period.map_or_else(
        || body.postorder().iter().any(is_plain_angle),
        |period| is_simple(period / PI),
    )
}
