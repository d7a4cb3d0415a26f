//! The normal form of each operator, on arguments where it is defined.

mod angles;
mod exponential;
mod gamma;
mod maximum;
mod powers;
mod rounding;
mod trigonometric;

use lang::{Domain, Op, Rational, Term};
use numeric::{Range, Signs};

use crate::atom::{Atom, AtomId};
use crate::context::Context;
use crate::monomial::Value;
use crate::poly::Poly;
use crate::proof::Law;

pub(crate) use trigonometric::Complex;

/// The law that a proof cites for the top of a term.
pub(crate) fn law(term: &Term) -> Law {
    match (term.op(), term.args()) {
        (Some(Op::Pow), [_, exponent]) if exponent.number().is_some_and(Rational::is_integer) => {
            Law::Field
        }
        (op, _) => op.map_or(Law::Field, law_of),
    }
}

fn law_of(op: Op) -> Law {
    use Op::*;
    match op {
        Pow => Law::Powers,
        Sqrt | Cbrt | Hypot => Law::Roots,
        Exp | Exp2 | Expm1 => Law::Exponentials,
        Log | Log2 | Log10 | Log1p => Law::Logarithms,
        Sin | Cos | Tan => Law::Trigonometry,
        Asin | Acos | Atan | Atan2 => Law::InverseTrigonometry,
        Sinh | Cosh | Tanh | Asinh | Acosh | Atanh => Law::Hyperbolic,
        Erf | Erfc => Law::ErrorFunction,
        Tgamma | Lgamma => Law::Gamma,
        Fabs | Fmin | Fmax | Fdim | Copysign => Law::AbsoluteValue,
        Floor | Ceil | Trunc | Round | Nearbyint | Fmod | Remainder => Law::Rounding,
        If => Law::Branch,
        _ => Law::Field,
    }
}

impl Context {
    pub fn apply(&mut self, op: Op, args: &[Value]) -> Value {
        use Op::*;
        match (op, args) {
            (Pi, []) => AtomId::PI.into(),
            (E, []) => self.exp(&1.into()),
            (Add, [a, b]) => self.add(a, b),
            (Sub, [a, b]) => self.sub(a, b),
            (Neg, [a]) => a.negated(),
            (Mul, [a, b]) => self.mul(a, b),
            (Div, [a, b]) => self.div(a, b),
            (Fma, [a, b, c]) => {
                let product = self.mul(a, b);
                self.add(&product, c)
            }
            (Pow, [a, b]) => self.pow(a, b),
            (Sqrt, [a]) => self.sqrt(a),
            (Cbrt, [a]) => {
                self.through_magnitude(a, |cx, size| cx.root(size, &Rational::new(1, 3)))
            }
            (Hypot, [a, b]) => self.hypot(a, b),
            (Exp | Exp2 | Expm1 | Sinh | Cosh | Tanh, [a]) => self.exponential(op, a),
            (Log | Log2 | Log10 | Log1p | Asinh | Acosh | Atanh, [a]) => self.logarithm(op, a),
            (Sin, [a]) => self.cis(a).im,
            (Cos, [a]) => self.cis(a).re,
            (Tan, [a]) => {
                let point = self.cis(a);
                self.div(&point.im, &point.re)
            }
            (Asin | Atan, [a]) => self.angle(op, a),
            (Acos, [a]) => {
                let complement = self.angle(Asin, a);
                self.sub(&Value::pi_times(&Rational::HALF), &complement)
            }
            (Atan2, [y, x]) => self.atan2(y, x),
            (Erf, [a]) => self.odd(a, |cx, arg| cx.atom(Erf, vec![arg])),
            (Erfc, [a]) => {
                let erf = self.apply(Erf, std::slice::from_ref(a));
                self.plus(&erf.negated(), 1)
            }
            (Tgamma, [a]) => self.gamma(a),
            (Lgamma, [a]) => {
                let gamma = self.gamma(a);
                self.log(&gamma)
            }
            (Fabs, [a]) => self.abs(a),
            (Fmax, [a, b]) => self.max(a, b),
            (Fmin, [a, b]) => self.max(&a.negated(), &b.negated()).negated(),
            (Fdim, [a, b]) => {
                let larger = self.max(a, b);
                self.sub(&larger, b)
            }
            (Copysign, [a, b]) => self.copysign(a, b),
            (Floor | Ceil | Trunc | Round | Nearbyint, [a]) => self.rounded(op, a),
            (Fmod | Remainder, [a, b]) => {
                let quotient = self.div(a, b);
                let whole = self.rounded(if op == Fmod { Trunc } else { Nearbyint }, &quotient);
                let multiple = self.mul(b, &whole);
                self.sub(a, &multiple)
            }
            _ => self.uninterpreted(op, args),
        }
    }

    /// Leaves alone the operators whose laws draw on another term's being defined.
    pub fn apply_formally(&mut self, op: Op, args: &[Value]) -> Value {
        let varies = |value: &Value| self.atoms.variables(value.mono.atoms()) != 0;
        let is_safe = match law_of(op) {
            Law::Gamma => false,
            Law::Powers => {
                args[1].number().is_some() || self.range(&args[0]).signs() == Signs::POSITIVE
            }
            Law::Logarithms | Law::InverseTrigonometry | Law::Hyperbolic
                if op.domain() != Domain::Everywhere =>
            {
                !args.iter().any(varies)
            }
            _ => true,
        };
        if is_safe { self.apply(op, args) } else { self.uninterpreted(op, args) }
    }

    fn uninterpreted(&mut self, op: Op, args: &[Value]) -> Value {
        let args = args.iter().map(|arg| self.argument(arg)).collect();
        self.atom(op, args)
    }

    fn atom(&mut self, op: Op, args: Vec<Poly>) -> Value {
        let ranges: Vec<Range> = args.iter().map(|arg| self.poly_range(arg)).collect();
        self.atoms.intern(Atom::Apply(op, args), Range::apply(op, &ranges)).into()
    }

    /// An odd function, given on arguments whose leading coefficient is positive.
    fn odd(&mut self, value: &Value, on_positive: impl FnOnce(&mut Self, Poly) -> Value) -> Value {
        match self.argument(value) {
            arg if arg.is_empty() => 0.into(),
            arg if arg.leads_negative() => on_positive(self, arg.negated()).negated(),
            arg => on_positive(self, arg),
        }
    }

    /// An odd function that is zero at zero, given on magnitudes.
    fn through_magnitude(
        &mut self,
        value: &Value,
        on_magnitude: impl FnOnce(&mut Self, &Value) -> Value,
    ) -> Value {
        let (unit, magnitude) = (self.orientation(value), self.abs(value));
        let image = on_magnitude(self, &magnitude);
        self.mul(&unit, &image)
    }

    fn copysign(&mut self, a: &Value, b: &Value) -> Value {
        let (magnitude, signs) = (self.abs(a), self.signs(b));
        if signs.within(Signs::NONNEGATIVE) {
            return magnitude;
        }
        // The orientation of b is its sign except where b is zero, and there a must be too.
        let b = self.refine(b);
        let is_harmless = |id: AtomId| {
            !self.atoms[id].range.signs().meets(Signs::ZERO)
                || magnitude.mono.exponent(id).is_positive()
        };
        if !signs.meets(Signs::ZERO) || b.mono.atoms().all(is_harmless) {
            let unit = self.orientation(&b);
            return self.mul(&unit, &magnitude);
        }
        self.doubt(&b, true);
        let unit = self.uninterpreted(Op::Copysign, &[1.into(), b]);
        self.mul(&unit, &magnitude)
    }
}
