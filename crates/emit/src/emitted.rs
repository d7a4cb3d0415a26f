//! Checked code, and its header.

use codegen::{Name, Routine};
use lang::{Function, Op};

use crate::span::{Span, show};

/// Code that has passed the check.
#[derive(Debug)]
pub struct Emitted {
    pub(crate) routine: Routine,
    pub(crate) function: Function,
    pub(crate) domain: Span,
    pub(crate) measurement: Measurement,
}

/// What the check found.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Measurement {
    /// The largest error, and the input that has it.
    pub ulps: f64,
    pub at: f64,
    /// The number of inputs compared with the true value.
    pub points: usize,
    /// The number of further inputs at which the true value could not be found.
    pub unknown: usize,
}

impl Emitted {
    pub fn measurement(&self) -> Measurement {
        self.measurement
    }

    /// The result of the code, run by an interpreter.
    pub fn run(&self, x: f64) -> f64 {
        self.routine.run(x)
    }

    /// One self-contained file, in the name's language.
    pub fn source(&self, name: &Name) -> String {
        self.routine.source(name, &self.header())
    }

    fn header(&self) -> String {
        let Function { arguments, body, .. } = &self.function;
        let Measurement { ulps, at, points, unknown } = self.measurement;
        let mut lines = vec![
            format!("{} = {}", self.function.call().infix(arguments), body.infix(arguments)),
            String::new(),
        ];
        let domain = match self.domain {
            Span { lo: f64::MIN, hi: f64::MAX } => "all finite doubles".to_owned(),
            Span { lo, hi } => format!("the finite doubles from {} to {}", show(lo), show(hi)),
        };
        lines.push(format!("Domain: {domain}. Any other input gives NaN, as does one at which f is undefined. Overflow gives infinity."));
        let ulps = libm::ceil(100.0 * ulps) / 100.0;
        lines.push(format!(
            "Error: measured, not proved. The largest at {points} inputs was {ulps:.2} ULP, at {}.",
            show(at)
        ));
        if unknown > 0 {
            lines.push(format!("At {unknown} more inputs the formula could not be evaluated, so the code is unchecked there."));
        }
        let calls = self.routine.calls().into_iter().map(|function| function.op());
        let names: Vec<&str> =
            calls.filter(|op| op.is_transcendental() || *op == Op::Hypot).map(Op::name).collect();
        lines.push(match names.is_empty() {
            true => "It calls no transcendental function.".to_owned(),
            false => {
                format!("It calls {}, and expects the accuracy of glibc or musl.", names.join(", "))
            }
        });
        lines.push(String::new());
        lines.push("Written by identikit, for IEEE 754 doubles rounded to nearest. The order of operations matters: compile C with -ffp-contract=off, and never with -ffast-math.".to_owned());
        lines.join("\n")
    }
}
