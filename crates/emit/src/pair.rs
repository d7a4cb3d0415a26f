//! Code for numbers carried in two doubles. It needs no fused multiply-add.

use codegen::{Builder, Real};
use lang::Op;

use crate::span::binary_logarithm;

/// Below this, the low part of a product underflows.
pub(crate) const SMALLEST: f64 = 1e-290;

/// `high + low`, unevaluated.
#[derive(Clone, Debug)]
pub(crate) struct Pair {
    pub high: Real,
    pub low: Real,
}

impl From<Real> for Pair {
    fn from(high: Real) -> Self {
        Self { high, low: 0.0.into() }
    }
}

impl Pair {
    pub fn bound(code: &mut Builder, name: &str, high: Real, low: Real) -> Self {
        Self { high: code.bind(name, high), low: code.bind(&format!("{name}_low"), low) }
    }

    pub fn rounded(&self) -> Real {
        &self.high + &self.low
    }

    pub fn negated(&self) -> Self {
        Self { high: -&self.high, low: -&self.low }
    }

    /// a + b exactly (Knuth).
    pub fn sum(code: &mut Builder, name: &str, a: &Real, b: &Real) -> Self {
        let (a, b) = (code.bind("term", a.clone()), code.bind("term", b.clone()));
        let high = code.bind(name, &a + &b);
        if a.is_zero() || b.is_zero() {
            return high.into();
        }
        let part = code.bind("part", &high - &a);
        let low = (a - (&high - &part)) + (b - part);
        Self::bound(code, name, high, low)
    }

    /// a + b exactly, if a is zero or has the larger exponent (Dekker).
    pub fn ordered_sum(code: &mut Builder, name: &str, a: &Real, b: &Real) -> Self {
        let (a, b) = (code.bind("term", a.clone()), code.bind("term", b.clone()));
        let high = code.bind(name, &a + &b);
        let low = if b.is_zero() { b } else { (a - &high) + b };
        Self::bound(code, name, high, low)
    }

    /// a·b exactly, from products of halves (Dekker).
    pub fn product(code: &mut Builder, name: &str, a: &Real, b: &Real) -> Self {
        let high = code.bind(name, a * b);
        if scales_exactly(a) || scales_exactly(b) {
            return high.into();
        }
        let (a1, a2) = halves(code, a);
        let (b1, b2) = if a.is_same(b) { (a1.clone(), a2.clone()) } else { halves(code, b) };
        let low = (&a1 * &b1 - &high) + a1 * &b2 + &a2 * b1 + a2 * b2;
        Self::bound(code, name, high, low)
    }

    pub fn plus(&self, other: &Self, code: &mut Builder, name: &str) -> Self {
        if self.low.is_zero() && other.low.is_zero() {
            return Self::sum(code, name, &self.high, &other.high);
        }
        let highs = Self::sum(code, "sum", &self.high, &other.high);
        Self::ordered_sum(code, name, &highs.high, &(highs.low + (&self.low + &other.low)))
    }

    pub fn times(&self, other: &Self, code: &mut Builder, name: &str) -> Self {
        let highs = Self::product(code, name, &self.high, &other.high);
        let cross = &self.high * &other.low + &self.low * &other.high;
        Self::bound(code, name, highs.high, highs.low + cross)
    }

    pub fn over(&self, other: &Self, code: &mut Builder, name: &str) -> Self {
        let high = code.bind(name, &self.high / &other.high);
        let rest = if scales_exactly(&other.high) {
            self.low.clone()
        } else {
            let back = Self::product(code, "back", &high, &other.high);
            (&self.high - back.high) - back.low + &self.low
        };
        let low = (rest - &high * &other.low) / &other.high;
        Self::bound(code, name, high, low)
    }

    /// The low part is left out where finding it would underflow.
    pub fn sqrt(&self, code: &mut Builder, name: &str) -> Self {
        let high = code.bind(name, Real::call(Op::Sqrt, [&self.high]));
        let back = Self::product(code, "back", &high, &high);
        let low = ((&self.high - back.high) - back.low + &self.low) / (&high + &high);
        let low = self.high.greater(SMALLEST).select(low, 0.0);
        Self::bound(code, name, high, low)
    }

    pub fn abs(&self, code: &mut Builder, name: &str) -> Self {
        let sign = Real::call(Op::Copysign, [&1.0.into(), &self.high]);
        Self::bound(code, name, self.high.abs(), sign * &self.low)
    }
}

/// Whether this is a literal that multiplies without rounding.
pub(crate) fn scales_exactly(factor: &Real) -> bool {
    factor.constant().is_some_and(|c| c == 0.0 || binary_logarithm(c.abs()).is_some())
}

/// Two parts of 26 bits each. A split by multiplication would overflow long before this does.
fn halves(code: &mut Builder, a: &Real) -> (Real, Real) {
    const HALF: u64 = 1 << 26;
    const MASK: u64 = !(2 * HALF - 1);
    let head = match a.constant() {
        Some(a) => f64::from_bits((a.to_bits() + HALF) & MASK).into(),
        None => code.bind("head", ((a.bits() + HALF) & MASK).as_bits()),
    };
    let tail = code.bind("tail", a - &head);
    (head, tail)
}
