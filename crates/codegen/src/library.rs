//! The functions of the math library that code may call.

use lang::Op;

use crate::Real;
use crate::expr::{Operation, apply};

/// A function of C's math library.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Library(usize);

struct Row {
    op: Op,
    /// The method of `f64` that calls the C function. Without one, Rust declares the function.
    method: Option<&'static str>,
    ulps: f64,
    run: fn(f64, f64) -> f64,
}

macro_rules! rows {
    ($($op:ident $method:expr, $ulps:literal, $run:expr;)*) => {
        &[$(Row { op: Op::$op, method: $method, ulps: $ulps, run: $run }),*]
    };
}

// erfc and the gamma functions are left out: common libraries miss them by several ULP.
const ROWS: &[Row] = rows! {
    Fabs Some("abs"), 0.0, |a, _| a.abs();
    Copysign Some("copysign"), 0.0, f64::copysign;
    Floor Some("floor"), 0.0, |a, _| libm::floor(a);
    Ceil Some("ceil"), 0.0, |a, _| libm::ceil(a);
    Trunc Some("trunc"), 0.0, |a, _| libm::trunc(a);
    Round Some("round"), 0.0, |a, _| libm::round(a);
    Nearbyint Some("round_ties_even"), 0.0, |a, _| libm::rint(a);
    Fmod None, 0.0, libm::fmod;
    Remainder None, 0.0, libm::remainder;
    Sqrt Some("sqrt"), 0.5, |a, _| a.sqrt();
    Hypot Some("hypot"), 1.0, libm::hypot;
    Pow Some("powf"), 0.8, libm::pow;
    Exp Some("exp"), 0.8, |a, _| libm::exp(a);
    Exp2 Some("exp2"), 0.8, |a, _| libm::exp2(a);
    Expm1 Some("exp_m1"), 0.85, |a, _| libm::expm1(a);
    Log Some("ln"), 0.8, |a, _| libm::log(a);
    Log2 Some("log2"), 0.8, |a, _| libm::log2(a);
    Log10 Some("log10"), 2.0, |a, _| libm::log10(a);
    Log1p Some("ln_1p"), 0.85, |a, _| libm::log1p(a);
    Sin Some("sin"), 0.8, |a, _| libm::sin(a);
    Cos Some("cos"), 0.8, |a, _| libm::cos(a);
    Tan Some("tan"), 0.8, |a, _| libm::tan(a);
    Asin Some("asin"), 0.9, |a, _| libm::asin(a);
    Acos Some("acos"), 0.9, |a, _| libm::acos(a);
    Atan Some("atan"), 0.85, |a, _| libm::atan(a);
    Atan2 Some("atan2"), 1.5, libm::atan2;
    Sinh Some("sinh"), 2.0, |a, _| libm::sinh(a);
    Cosh Some("cosh"), 2.0, |a, _| libm::cosh(a);
    Tanh Some("tanh"), 2.2, |a, _| libm::tanh(a);
    Asinh None, 2.0, |a, _| libm::asinh(a);
    Acosh None, 2.2, |a, _| libm::acosh(a);
    Atanh None, 2.0, |a, _| libm::atanh(a);
    Erf None, 1.0, |a, _| libm::erf(a);
};

impl Library {
    /// The function for an operator, unless there is none or libraries are not accurate enough.
    pub fn of(op: Op) -> Option<Self> {
        ROWS.iter().position(|row| row.op == op).map(Self)
    }

    pub fn op(self) -> Op {
        ROWS[self.0].op
    }

    /// The error to allow for, in ULPs, in a library as good as glibc or musl.
    pub fn ulps(self) -> f64 {
        ROWS[self.0].ulps
    }

    pub(crate) fn method(self) -> Option<&'static str> {
        ROWS[self.0].method
    }

    pub(crate) fn run(self, a: f64, b: f64) -> f64 {
        (ROWS[self.0].run)(a, b)
    }
}

impl Real {
    /// Calls the library. Panics unless [`Library::of`] has the operator.
    pub fn call<'a>(op: Op, args: impl IntoIterator<Item = &'a Real>) -> Real {
        let function = Library::of(op).expect("an operator of the library");
        let args: Vec<&Real> = args.into_iter().collect();
        match args.iter().map(|arg| arg.constant()).collect::<Option<Vec<f64>>>() {
            // A compiler would fold the call with arithmetic of its own.
            Some(values) => function.run(values[0], values[values.len() - 1]).into(),
            None => Real(apply(Operation::Call(function), args.iter().map(|arg| &arg.0))),
        }
    }

    pub fn abs(&self) -> Real {
        Self::call(Op::Fabs, [self])
    }
}
