//! Reduction by the binary exponent.

use codegen::{Builder, Real};
use lang::Term;
use numeric::Program;

use super::Argument;
use super::rebuild::{Prepared, Rebuild};
use crate::points::{Points, Role};
use crate::span::{Span, as_double, binary_logarithm, constant};

#[derive(Clone, Debug)]
pub(super) struct Scaling {
    /// Each step divides the argument by 2^this.
    binades: i32,
    rebuild: Rebuild,
    identity: String,
    pub window: Span,
}

impl Scaling {
    pub fn new(
        body: &Term,
        ratio: &Term,
        rebuild: Rebuild,
        domain: Span,
        identity: String,
    ) -> Option<Self> {
        let ratio = as_double(&constant(ratio)?)?;
        let binades = binary_logarithm(ratio).filter(|binades| (1..=16).contains(binades))?;
        // Centring the window on the zero of a logarithm keeps the sum y + k·offset from cancelling.
        let centre = match &rebuild {
            Rebuild::Offset(offset) => {
                libm::pow(ratio, -Program::new(body).eval(&[1.0]) / offset.to_f64())
            }
            _ => ratio.sqrt(),
        };
        let lo = Span::new(0.99 * centre / ratio.sqrt(), 1.01 * centre / ratio.sqrt())?.simplest();
        let helps = domain.sizes().hi > ratio * domain.sizes().lo && (1e-200..1e200).contains(&lo);
        let window = Span { lo, hi: (lo * ratio).next_down() };
        helps.then_some(Self { binades, rebuild, identity, window })
    }

    /// For an `x` that is not negative. Zero comes out wrong, and is left to the exceptions.
    pub fn write(&self, code: &mut Builder, x: &Real) -> (Argument, Prepared) {
        let (binades, start) = (self.binades as u64, self.window.lo.to_bits());
        // This many steps are added, so that the count is never negative.
        let (bias, lift) = ((start >> 52) / binades + 1, 54u64.div_ceil(binades));
        code.comment("A subnormal argument has no exponent of its own yet.");
        let (t, zero) =
            (code.variable("t", x.clone()), code.variable("bias", (bias as f64).into()));
        code.when(x.less(f64::MIN_POSITIVE), |code| {
            code.assign(&t, x.abs() * libm::scalbn(1.0, (lift * binades) as i32));
            code.assign(&zero, &zero + lift as f64);
        });
        let Span { lo, hi } = self.window;
        let ratio = 1u32 << binades;
        code.comment(format!(
            "{}, k times over: r = x/{ratio}^k is in [{lo}, {}).",
            self.identity,
            hi.next_up()
        ));
        let biased = code.bind_word("biased", t.bits() + ((bias * binades) << 52));
        let steps = code.bind_word("steps", ((&biased - start) >> 52) / binades);
        let r = code.bind("r", (biased - ((&steps * binades) << 52)).as_bits());
        let k = code.bind("k", steps.to_real() - zero);
        let most = f64::from(1076 + libm::ilogb(lo).abs()) / binades as f64 + 1.0;
        (Argument::exact(r), self.rebuild.prepare(code, &k, most))
    }

    pub fn lift(&self, core: &mut Points, signs: &[f64], points: &mut Points) {
        points.add(0.0, Role::Isolated);
        for (i, point) in core.sorted().iter().enumerate() {
            let near = [1, -1, 2, -2, 3, -3][i % 6];
            let far = (i * 37 % 2100) as i32 - 1076;
            for binades in [near * self.binades, far] {
                points.add(signs[i / 6 % signs.len()] * libm::scalbn(point.x, binades), Role::Hard);
            }
        }
    }
}
