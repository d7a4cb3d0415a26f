//! The steps of a plan that floating point can take without loss, as code.
//!
//! A reconstruction such as `2 - y` or `1/y` cancels or rounds, and a reflection about a point
//! other than zero rounds the argument, all to save a few rows of a table. So only these are used:
//! a repeated shift or binary scaling, and parity.

mod payne_hanek;
mod rebuild;
mod scaling;
mod shift;

use cand::{Analysis, Fact, Identity};
use codegen::{Builder, Real};
use lang::{Op, Term};
use numeric::{Ball, Program};
use plan::{Plan, StepKind};

use crate::landmarks::{Landmark, Landmarks};
use crate::points::{Points, Role};
use crate::span::{Span, binary_logarithm, parts};
use rebuild::Rebuild;
use scaling::Scaling;
use shift::Shift;

/// The reduced argument in code.
#[derive(Clone, Debug)]
pub(crate) struct Argument {
    /// Their sum is the argument to about 120 bits.
    pub parts: [Real; 3],
    pub rounded: Real,
    /// The second part is a small multiple of 2^this. A centre split likewise subtracts exactly.
    unit: Option<i32>,
}

impl Argument {
    pub fn exact(x: Real) -> Self {
        Self { parts: [x.clone(), 0.0.into(), 0.0.into()], rounded: x, unit: None }
    }

    pub fn is_one_double(&self) -> bool {
        self.unit.is_none()
    }

    pub fn split(&self, centre: &Ball) -> [f64; 3] {
        parts(centre, [None, self.unit])
    }

    /// The argument less a point, with the right sign however close they are.
    pub fn minus(&self, point: &Ball) -> Real {
        let [a, b, c] = self.split(point);
        (&self.parts[0] - a) + (&self.parts[1] - b) + (&self.parts[2] - c)
    }
}

/// Where the reduced argument lies.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Range {
    pub span: Span,
    /// Whether it came from a repeated identity. Then the pieces call no library function.
    pub is_cycle: bool,
    /// Whether the argument also falls between the doubles.
    pub is_continuous: bool,
    /// How far the span reaches past half a period, since k is only nearly the nearest integer.
    pub overshoot: f64,
}

#[derive(Clone, Debug)]
enum Cycle {
    Shift(Shift),
    Scaling(Scaling),
}

#[derive(Clone, Debug)]
struct Parity {
    is_odd: bool,
    identity: String,
}

#[derive(Clone, Debug)]
pub(crate) struct Reduction {
    pub domain: Span,
    cycle: Option<Cycle>,
    parity: Option<Parity>,
}

/// Added to a double below 2^51 in size, this rounds it to an integer, which is then in the low
/// bits of the sum.
const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;

pub(crate) fn nearest_integer(x: Real) -> Real {
    (x + ROUNDER) - ROUNDER
}

/// (-1)^k, from the last bit of k.
pub(crate) fn alternating(k: &Real) -> Real {
    (((k + ROUNDER).bits() << 63) | 1f64.to_bits()).as_bits()
}

/// a and b, if the identity is unconditional and its s is a·y + b.
fn linear(identity: &Identity) -> Option<(f64, f64)> {
    identity.t().filter(|_| identity.condition.is_true())?;
    let s = identity.s(&Term::var(1));
    let at = |y: f64| Program::new(&s).eval(&[f64::NAN, y]);
    let (a, b) = (at(1.0) - at(0.0), at(0.0));
    let close = |x: f64, y: f64| (x - y).abs() <= 1e-9 * y.abs();
    let exact = libm::exp2(libm::rint(libm::log2(a.abs()))).copysign(a);
    (close(at(-7.0), b - 7.0 * a) && close(a, exact)).then_some((exact, b))
}

/// Whether an identity's reconstruction can be exact, or nearly.
pub(crate) fn is_benign(identity: &Identity) -> bool {
    linear(identity).is_some_and(|(a, b)| binary_logarithm(a).is_some() || (a, b) == (-1.0, 0.0))
}

impl Reduction {
    pub fn none(domain: Span) -> Self {
        Self { domain, cycle: None, parity: None }
    }

    /// The plan's repeated step and parity, where it has them and they help on this domain.
    pub fn of(analysis: &Analysis, plan: &Plan, domain: Span) -> Self {
        let equation = |identity: &Identity| identity.equation(&analysis.function);
        let x = Term::var(0);
        let cycle = plan.steps.iter().find_map(|step| match &step.kind {
            StepKind::Shift { coordinate, period, repeat } if *coordinate == x => {
                Shift::new(period, Rebuild::of(repeat)?, domain, equation(&step.identity))
                    .map(Cycle::Shift)
            }
            StepKind::Scaling { coordinate, ratio, repeat } if *coordinate == x => {
                let (body, identity) = (&analysis.function.body, equation(&step.identity));
                Scaling::new(body, ratio, Rebuild::of(repeat)?, domain, identity)
                    .map(Cycle::Scaling)
            }
            _ => None,
        });
        // A plan for a lopsided domain may reflect elsewhere, so the named facts count too.
        let named =
            analysis.facts.iter().filter(|fact| matches!(fact, Fact::Even(_) | Fact::Odd(_)));
        let named = named.map(|fact| &analysis[fact.candidate()].identity);
        let parity =
            plan.steps.iter().map(|step| &step.identity).chain(named).find_map(|identity| {
                let (a, b) = linear(identity)?;
                let mirrors = algebra::simplify(&(&identity.t()?[0] + &x)) == 0.into();
                let useful = (domain.lo < 0.0 && domain.hi > 0.0) || cycle.is_some();
                (mirrors && useful && a.abs() == 1.0 && b == 0.0)
                    .then(|| Parity { is_odd: a < 0.0, identity: equation(identity) })
            });
        Self { domain, cycle, parity }
    }

    pub fn has_parity(&self) -> bool {
        self.parity.is_some()
    }

    pub fn has_cycle(&self) -> bool {
        self.cycle.is_some()
    }

    pub fn without_cycle(&self) -> Self {
        let parity = self.parity.clone().filter(|_| self.domain.lo < 0.0 && self.domain.hi > 0.0);
        Self { domain: self.domain, cycle: None, parity }
    }

    pub fn range(&self) -> Range {
        let whole = Range {
            span: self.domain,
            is_cycle: self.has_cycle(),
            is_continuous: false,
            overshoot: 0.0,
        };
        let range = match &self.cycle {
            Some(Cycle::Scaling(scaling)) => return Range { span: scaling.window, ..whole },
            Some(Cycle::Shift(shift)) => shift.range(),
            None => whole,
        };
        if self.parity.is_some() { Range { span: range.span.sizes(), ..range } } else { range }
    }

    /// A function with a period and a parity is symmetric about half the period as well.
    pub fn second_mirror(&self) -> Option<Landmark> {
        match (&self.cycle, &self.parity) {
            (Some(Cycle::Shift(shift)), Some(_)) => {
                Some(Landmark::new(&shift.period.clone().scaled(-1), false))
            }
            _ => None,
        }
    }

    /// Writes the reduction. Returns the reduced argument, and the reconstruction.
    pub fn write(
        &self,
        code: &mut Builder,
        x: &Real,
    ) -> (Argument, impl Fn(&mut Builder, Real) + use<>) {
        let mirrored = |code: &mut Builder, r: Argument| match &self.parity {
            Some(parity) => parity.write(code, r),
            None => (r, 1.0.into()),
        };
        let whole = Argument::exact(x.clone());
        let (r, signs, rebuild) = match &self.cycle {
            Some(Cycle::Shift(shift)) => {
                let (r, rebuild) = shift.write(code, x);
                let (r, sign) = mirrored(code, r);
                (r, [sign, 1.0.into()], Some(rebuild))
            }
            Some(Cycle::Scaling(scaling)) => {
                let (size, sign) = mirrored(code, whole);
                if self.parity.is_none() && self.domain.lo < 0.0 {
                    code.when(x.less(0.0), |code| code.give(f64::NAN));
                }
                let (r, rebuild) = scaling.write(code, &size.rounded);
                (r, [1.0.into(), sign], Some(rebuild))
            }
            None => {
                let (r, sign) = mirrored(code, whole);
                (r, [sign, 1.0.into()], None)
            }
        };
        let finish = move |code: &mut Builder, y: Real| {
            let y = if y.is_zero() { y } else { &signs[0] * y };
            let y = match &rebuild {
                Some(rebuild) => rebuild.apply(code, y),
                None => y,
            };
            code.give(&signs[1] * y);
        };
        (r, finish)
    }

    /// Adds to `points` the inputs that reduce to `core`, and the hardest ones for the reduction.
    pub fn lift(&self, core: &mut Points, landmarks: &Landmarks, points: &mut Points) {
        let signs: &[f64] = if self.parity.is_some() { &[1.0, -1.0] } else { &[1.0] };
        for (i, point) in core.sorted().iter().enumerate() {
            let isolated = point.role == Role::Isolated;
            let role = if self.has_cycle() { Role::Hard } else { point.role };
            points.add(point.x, role);
            if isolated || i % 4 == 0 {
                points.add(signs[signs.len() - 1] * point.x, role);
            }
        }
        match &self.cycle {
            Some(Cycle::Shift(shift)) => shift.lift(core, landmarks, signs, points),
            Some(Cycle::Scaling(scaling)) => scaling.lift(core, signs, points),
            None => {}
        }
    }
}

impl Parity {
    /// The size of the argument, and the factor that restores the result.
    fn write(&self, code: &mut Builder, r: Argument) -> (Argument, Real) {
        code.comment(format!("{}: work on the positive side.", self.identity));
        let sign = code.bind("sign", Real::call(Op::Copysign, [&1.0.into(), &r.rounded]));
        let rounded = code.bind("a", r.rounded.abs());
        let size = match r.unit {
            None => Argument::exact(rounded),
            unit => Argument {
                parts: [0, 1, 2].map(|i| code.bind(&format!("a{i}"), &sign * &r.parts[i])),
                rounded,
                unit,
            },
        };
        (size, if self.is_odd { sign } else { 1.0.into() })
    }
}
