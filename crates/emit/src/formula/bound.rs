//! A worst-case bound on the rounding error of a formula's code at one input.
//!
//! Unlike a measured error it varies smoothly, and holds for any good math library. So it can tell
//! where a formula stops being safe.

use std::f64::consts::PI;

use codegen::Trace;
use lang::{Op, Sort};
use numeric::Estimate;

use super::circular::{self, Unit};
use super::{Carry, Formula, Node, Value, What, calls, is_arithmetic};
use crate::pair::{SMALLEST, scales_exactly};

/// The largest relative error of one rounding.
const UNIT: f64 = f64::EPSILON / 2.0;
const LEAST: f64 = 5e-324;

/// The last rounding is kept apart, since in ULPs it counts half of what an earlier one can.
#[derive(Clone, Copy)]
struct Bound {
    value: f64,
    low: f64,
    earlier: f64,
    last_ulps: f64,
}

impl Bound {
    fn estimate(self) -> Estimate {
        let error = self.earlier + self.last_ulps * f64::EPSILON * self.value.abs();
        Estimate { value: self.value, error: if error.is_finite() { error } else { f64::INFINITY } }
    }
}

impl Formula {
    /// The code's result, and a bound on its error in ULPs.
    pub fn run(&self, x: f64) -> (f64, f64) {
        let (routine, values) = &self.alone;
        let trace = routine.trace(x);
        let mut bounds: Vec<Bound> = Vec::with_capacity(values.len());
        for (node, value) in self.nodes.iter().zip(values) {
            bounds.push(bound_of(node, value, &trace, &bounds, values));
        }
        let (result, last) = (trace.result(), bounds[bounds.len() - 1]);
        // An overflow in the very last operation is the function's own.
        let sound = |bound: &Bound| bound.estimate().is_within(1e-15);
        if let (true, What::Apply(_, args)) =
            (result.is_infinite(), self.nodes[bounds.len() - 1].what)
            && self.carry == Carry::Nothing
            && args.iter().all(|arg| sound(&bounds[*arg]))
        {
            return (result, 0.0);
        }
        let rounding = if last.low == 0.0 { 0.0 } else { 0.5 };
        let ulps = last.earlier / (UNIT * result.abs()).max(LEAST) + last.last_ulps + rounding;
        (result, if result.is_finite() && !ulps.is_nan() { ulps } else { f64::INFINITY })
    }
}

fn bound_of(node: &Node, own: &Value, trace: &Trace, bounds: &[Bound], all: &[Value]) -> Bound {
    let pair = own.pair();
    let (value, low) = (trace.value(&pair.high), trace.value(&pair.low));
    let mut bound = Bound { value, low, earlier: 0.0, last_ulps: 0.0 };
    let (op, positions) = match node.what {
        What::Apply(op, positions) => (op, positions),
        What::Argument => return bound,
        What::Circular(op, angle, unit) => {
            let (angle, slope) = (bounds[angle], if unit == Unit::Radians { 1.0 } else { PI });
            let earlier = slope * angle.estimate().error
                + circular::error(angle.value, angle.low, unit, value);
            let underflow =
                if value.abs() < SMALLEST && angle.value.abs() < SMALLEST && angle.value != 0.0 {
                    2.0 * LEAST
                } else {
                    0.0
                };
            return Bound { earlier: earlier + underflow, last_ulps: calls::ulps(op), ..bound };
        }
        What::Constant([_, second, third]) => {
            return Bound { earlier: (second - low).abs() + third.abs(), ..bound };
        }
    };
    let on_pairs = node.wide && is_arithmetic(op);
    let [a, b, c] = positions.map(|i| bounds[i]);
    let args = [a, b, c].map(|arg| {
        let Estimate { value, error } = arg.estimate();
        let dropped = if on_pairs || calls::is_smooth(op) { 0.0 } else { arg.low.abs() };
        Estimate { value, error: error + dropped }
    });
    let exact_factor =
        |i: usize| scales_exactly(&all[positions[i]].pair().high) && args[i].error == 0.0;
    let scaled = match op {
        Op::Neg | Op::Fabs => Some(a),
        Op::Mul | Op::Div if exact_factor(1) => Some(a),
        Op::Mul if exact_factor(0) => Some(b),
        _ => None,
    };
    bound.earlier = Estimate::carried(op, args, value);
    match (op, scaled) {
        (_, Some(source)) if source.value != 0.0 && (on_pairs || source.low == 0.0) => {
            bound.earlier = source.earlier * (value / source.value).abs();
            bound.last_ulps = source.last_ulps;
        }
        (Op::If | Op::Neg | Op::Fabs, _) => {}
        _ if op.sort() == Sort::Boolean => {}
        (Op::Add | Op::Sub, _) if on_pairs => {
            bound.earlier += 2.0 * UNIT * (a.low.abs() + b.low.abs());
        }
        (Op::Mul, _) if on_pairs && a.low == 0.0 && b.low == 0.0 => {}
        (Op::Sqrt, _) if on_pairs && a.value <= SMALLEST => bound.last_ulps = 1.0,
        (Op::Div, _) if on_pairs && a.value != 0.0 && a.value.abs() <= SMALLEST => {
            bound.earlier += 2.0 * LEAST / b.value.abs() + 16.0 * UNIT * UNIT * value.abs();
        }
        _ if on_pairs => bound.earlier += 16.0 * UNIT * UNIT * value.abs(),
        // A difference no larger than either operand is exact (Sterbenz).
        (Op::Add | Op::Sub, _) if value.abs() <= a.value.abs().min(b.value.abs()) => {}
        _ => match own {
            Value::Number(_, Some(call)) if !call.low.is_zero() => {
                let (plain, correction) = (trace.value(&call.high), trace.value(&call.low));
                let relative = calls::correction_error(op, a.value, a.low, plain);

                let cancelled = (plain.abs() - value.abs()).max(0.0) * f64::EPSILON;
                bound.earlier += relative * correction.abs() + calls::ulps(op) * cancelled;
                bound.last_ulps = calls::ulps(op) + if pair.low.is_zero() { 0.5 } else { 0.0 };
            }
            _ => bound.last_ulps = calls::ulps(op),
        },
    }
    // Sums do not underflow, and sin(x) and its like return a tiny x as it is.
    let rounds = !matches!(op, Op::Add | Op::Sub | Op::Neg | Op::Fabs | Op::If);
    let is_one = |arg: Bound| arg.value.abs() == 1.0 && op == Op::Mul;
    let untouched =
        (value.abs() == a.value.abs() && op.arity() == Some(1)) || is_one(a) || is_one(b);
    let vanishes = value == 0.0 && (a.value == 0.0 || b.value == 0.0 || calls::ulps(op) == 0.0);
    let least_normal = if on_pairs && scaled.is_none() { SMALLEST } else { f64::MIN_POSITIVE };
    if value.abs() < least_normal && rounds && !vanishes && op.sort() == Sort::Real {
        bound.last_ulps = 0.0;
        bound.earlier += if untouched {
            0.0
        } else if on_pairs {
            2.0 * LEAST
        } else {
            LEAST
        };
    }
    if !(value + low).is_finite() {
        bound.earlier = f64::INFINITY;
    }
    bound
}
