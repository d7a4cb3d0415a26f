//! Sets of signs.

use std::ops::{BitAnd, BitOr, Mul, Neg, Not};

use lang::{Op, Rational};

/// The signs that a value may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Signs(u8);

impl Signs {
    pub const NONE: Self = Self(0);
    pub const NEGATIVE: Self = Self(1);
    pub const ZERO: Self = Self(2);
    pub const POSITIVE: Self = Self(4);
    pub const NONPOSITIVE: Self = Self(3);
    pub const NONZERO: Self = Self(5);
    pub const NONNEGATIVE: Self = Self(6);
    pub const ALL: Self = Self(7);
    /// The single signs, in ascending order.
    pub const EACH: [Self; 3] = [Self::NEGATIVE, Self::ZERO, Self::POSITIVE];

    const COMPARISONS: [(Op, Self); 6] = [
        (Op::Lt, Self::NEGATIVE),
        (Op::Le, Self::NONPOSITIVE),
        (Op::Gt, Self::POSITIVE),
        (Op::Ge, Self::NONNEGATIVE),
        (Op::Eq, Self::ZERO),
        (Op::Ne, Self::NONZERO),
    ];

    pub fn of(number: &Rational) -> Self {
        Self::EACH[usize::from(!number.is_negative()) + usize::from(number.is_positive())]
    }

    /// The signs of `a - b` for which the comparison of `a` with `b` holds.
    pub fn satisfying(comparison: Op) -> Option<Self> {
        Self::COMPARISONS.iter().find(|row| row.0 == comparison).map(|row| row.1)
    }

    /// The comparison with zero that holds for just these signs.
    pub fn comparison(self) -> Option<Op> {
        Self::COMPARISONS.iter().find(|row| row.1 == self).map(|row| row.0)
    }

    pub fn within(self, other: Self) -> bool {
        self.0 & !other.0 == 0
    }

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    /// `signs` if `condition` holds, and none otherwise.
    fn when(condition: bool, signs: Self) -> Self {
        if condition { signs } else { Self::NONE }
    }

    /// The signs of the absolute value.
    pub fn abs(self) -> Self {
        self & Self::ZERO | Self::when(self.meets(Self::NONZERO), Self::POSITIVE)
    }
}

impl BitAnd for Signs {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Signs {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Not for Signs {
    type Output = Self;
    fn not(self) -> Self {
        Self(!self.0 & 7)
    }
}

impl Neg for Signs {
    type Output = Self;
    fn neg(self) -> Self {
        self & Self::ZERO
            | Self::when(self.meets(Self::NEGATIVE), Self::POSITIVE)
            | Self::when(self.meets(Self::POSITIVE), Self::NEGATIVE)
    }
}

impl Mul for Signs {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        Self::when(self.meets(Self::POSITIVE), other)
            | Self::when(self.meets(Self::NEGATIVE), -other)
            | Self::when(self.meets(Self::ZERO) && other != Self::NONE, Self::ZERO)
    }
}
