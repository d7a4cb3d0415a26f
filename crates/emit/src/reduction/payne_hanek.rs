//! Reduction of huge arguments: x/period modulo 1, from just those digits of 1/period that matter
//! at the exponent of x. Digits have 24 bits, so sums of their products are exact in doubles.

use codegen::{Builder, Real, Word};
use lang::{Op, Term};
use numeric::{Ball, Program};

use super::nearest_integer;
use crate::span::constant;

#[derive(Clone, Debug)]
pub(super) struct PayneHanek {
    /// Digit i has the weight 2^(-24·(i - BIAS)).
    inverse: Vec<f64>,
    /// Digit j has the weight 2^(top - 24·(j + 1)).
    period: Vec<f64>,
    top: i32,
    largest: f64,
}

const BASE: f64 = (1 << 24) as f64;
const BIAS: i32 = 45;
/// The digits of x, and of the fraction.
const LIMBS: usize = 4;
const PLACES: usize = 7;

/// q + BIAS, where x is an integer below 2^77 times 2^(24q).
fn block(x: f64) -> usize {
    ((x.to_bits() >> 52) as usize + 5) / 24
}

/// The digit of a positive number that has the weight 2^`place`.
fn digit(number: &Ball, place: i32) -> Option<f64> {
    let whole = Ball::apply(Op::Floor, &[&number.midpoint().scaled((-place).into())], 2400).ok()?;
    Some(Ball::apply(Op::Fmod, &[&whole, &(1 << 24).into()], 2400).ok()?.to_f64())
}

impl PayneHanek {
    pub fn new(period: &Term, largest: f64) -> Option<Self> {
        let inverse = Program::new(&(Term::from(1) / period)).eval_at(&[], 1600).ok()?;
        let period = constant(period)?;
        let top = libm::ilogb(period.to_f64()) + 1;
        let count = (block(largest) + LIMBS + PLACES) as i32;
        Some(Self {
            inverse: (0..count)
                .map(|i| digit(&inverse, -24 * (i - BIAS)))
                .collect::<Option<_>>()?,
            period: (1..PLACES as i32)
                .map(|j| digit(&period, top - 24 * j))
                .collect::<Option<_>>()?,
            top,
            largest,
        })
    }

    /// Sets the parts of r, the second a multiple of 2^`unit`, and a `count` with the parity of k.
    pub fn write(
        &self,
        code: &mut Builder,
        x: &Real,
        least: f64,
        unit: i32,
        r: &[Real; 3],
        count: Option<&Real>,
    ) {
        let two_to = |n: i32| libm::scalbn(1.0, n);
        code.comment(
            "Too many steps for that (Payne-Hanek). Write x = m*2^(24q), and m in base 2^24.",
        );
        let q = code.bind_word("q", ((x.abs().bits() >> 52) + 5) / 24);
        let shift = (Word::from(1023 + 24 * BIAS as u64) - &q * 24) << 52;
        let mut rest = code.bind("m", x * shift.as_bits());
        let mut limbs = Vec::new();
        for i in (1..LIMBS as i32).rev() {
            let limb = code.bind(&format!("m{i}"), nearest_integer(&rest * two_to(-24 * i)));
            rest = code.bind(if i == 1 { "m0" } else { "m" }, rest - &limb * two_to(24 * i));
            limbs.insert(0, limb);
        }
        limbs.insert(0, rest);

        code.comment("Multiply by the digits of 1/step. Earlier ones only add even integers.");
        let first = block(least);
        let digits =
            code.table("digits", self.inverse[first..].iter().map(|digit| vec![*digit]).collect());
        let at = code.bind_word("at", q - first as u64);
        let mut sums = Vec::new();
        for j in 0..=PLACES {
            let product =
                |(i, limb): (usize, &Real)| limb * digits.load(&(&at + (i + j) as u64), 0);
            let sum = limbs.iter().enumerate().map(product).fold(Real::from(0.0), |a, b| a + b);
            sums.push(code.bind(&format!("s{j}"), sum));
        }

        code.comment("Carry, leaving signed digits of a fraction between -1/2 and 1/2.");
        let (mut carry, mut fraction) = (Real::from(0.0), Vec::new());
        for j in (1..=PLACES).rev() {
            let total = &sums[j] + carry;
            carry = code.bind(&format!("carry{j}"), nearest_integer(&total * (1.0 / BASE)));
            fraction.insert(0, code.bind(&format!("f{j}"), total - &carry * BASE));
        }
        if let Some(count) = count {
            code.assign(count, &sums[0] + carry);
        }

        code.comment(
            "Multiply the fraction by the digits of the step, and regroup in three parts.",
        );
        let mut terms = Vec::new();
        for n in 0..PLACES - 1 {
            let sum =
                (0..=n).fold(Real::from(0.0), |sum, i| sum + &fraction[i] * self.period[n - i]);
            terms.push(
                code.bind(&format!("u{}", n + 1), sum * two_to(self.top - 24 * (n as i32 + 2))),
            );
        }
        let rounder = super::ROUNDER * two_to(unit);
        let middle = code.bind("middle", (&terms[2] + rounder) - rounder);
        code.assign(&r[0], &terms[0] + &terms[1]);
        code.assign(&r[1], (&terms[0] - &r[0]) + &terms[1] + &middle);
        code.assign(&r[2], (&terms[2] - middle) + (&terms[3] + (&terms[4] + &terms[5])));
    }

    /// The doubles that come closest to a multiple of a quarter period: for each exponent, the
    /// denominator of a convergent of the continued fraction of 2^exponent·4/period.
    pub fn hardest(&self) -> Vec<f64> {
        let bit = |place: i32| {
            let index = BIAS - place.div_euclid(24);
            let digit = usize::try_from(index).ok().and_then(|i| self.inverse.get(i));
            digit.map_or(0, |digit| *digit as u128 >> place.rem_euclid(24) & 1)
        };
        let mut found: Vec<(u128, f64)> = Vec::new();
        for exponent in self.top - 52..=libm::ilogb(self.largest) - 52 {
            let fraction = (1..=127).fold(0, |sum, i| sum << 1 | bit(-i - exponent - 2));
            let ([mut above, mut gap], [mut before, mut multiple]) =
                ([1u128 << 127, fraction], [0, 1u128]);
            while let Some(next) =
                above.checked_div(gap).map(|n| n.saturating_mul(multiple).saturating_add(before))
                && next < 1 << 53
            {
                ([above, gap], [before, multiple]) = ([gap, above % gap], [multiple, next]);
            }
            found.push((gap, libm::scalbn(multiple as f64, exponent)));
        }
        found.sort_by_key(|(gap, _)| *gap);
        found.into_iter().take(100).flat_map(|(_, x)| [x, 2.0 * x, 4.0 * x]).collect()
    }
}
