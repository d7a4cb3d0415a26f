//! Conditions: assuming them, and deciding them from the hypotheses.

use lang::{Op, Term};
use numeric::Signs;

use crate::context::Context;
use crate::monomial::Value;
use crate::normalize::{Mode, Unproved};

/// How deeply conditions may nest, in themselves and through `if`.
const MAX_NESTING: usize = 200;

impl Context {
    /// Recurs into a condition. Sign questions below it count their own depth.
    fn within<T>(
        &mut self,
        inner: impl FnOnce(&mut Self) -> Result<T, Unproved>,
    ) -> Result<T, Unproved> {
        if self.nesting >= MAX_NESTING || !self.spend(2) {
            return Err(Unproved::Budget);
        }
        self.nesting += 1;
        let result = inner(self);
        self.nesting -= 1;
        result
    }

    /// The left side of a comparison minus the right.
    fn difference(&mut self, sides: &[Term], mode: Mode) -> Result<Value, Unproved> {
        let (left, right) = (self.normal(&sides[0], mode)?, self.normal(&sides[1], mode)?);
        let difference = self.sub(&left.value, &right.value);
        self.confine(&difference, left.range - right.range);
        Ok(difference)
    }

    /// Whether `condition` is true, or `None` if the hypotheses leave that open.
    pub fn truth(&mut self, condition: &Term, mode: Mode) -> Result<Option<bool>, Unproved> {
        let key = (condition.clone(), mode);
        if let Some(known) = self.truths.get(&key) {
            return Ok(*known);
        }
        let truth = self.within(|cx| cx.evaluate(condition, mode))?;
        self.truths.insert(key, truth);
        Ok(truth)
    }

    fn evaluate(&mut self, condition: &Term, mode: Mode) -> Result<Option<bool>, Unproved> {
        let args = condition.args();
        Ok(match condition.op() {
            Some(Op::True) => Some(true),
            Some(Op::False) => Some(false),
            Some(Op::Not) => self.truth(&args[0], mode)?.map(|truth| !truth),
            Some(op @ (Op::And | Op::Or)) => {
                let decisive = Some(op == Op::Or);
                let first = self.truth(&args[0], mode)?;
                // Languages that short-circuit may skip the second operand: never assume it then.
                let second = match mode {
                    Mode::Assume if first == decisive => return Ok(first),
                    Mode::Assume if first.is_none() => {
                        self.truth(&args[1], Mode::Show).unwrap_or(None)
                    }
                    _ => self.truth(&args[1], mode)?,
                };
                if first == decisive || second == decisive { decisive } else { first.and(second) }
            }
            op => {
                let wanted = op.and_then(Signs::satisfying).ok_or(Unproved::Unequal)?;
                let difference = self.difference(args, mode)?;
                let mut signs = self.signs(&difference);
                if signs.meets(wanted)
                    && signs.meets(!wanted)
                    && self.vanishes(&difference).is_some()
                {
                    signs = Signs::ZERO;
                }
                if signs.meets(wanted) && signs.meets(!wanted) {
                    self.doubt(&difference, true);
                    return Ok(None);
                }
                Some(signs.within(wanted))
            }
        })
    }

    /// Takes it as given that `condition` is defined and has the value `truth`.
    pub fn assume(&mut self, condition: &Term, truth: bool) -> Result<(), Unproved> {
        let args = condition.args();
        self.within(|cx| match condition.op() {
            Some(op @ (Op::True | Op::False)) => {
                cx.impossible |= (op == Op::True) != truth;
                Ok(())
            }
            Some(Op::Not) => cx.assume(&args[0], !truth),
            Some(op @ (Op::And | Op::Or)) if (op == Op::And) == truth => {
                args.iter().try_for_each(|arg| cx.assume(arg, truth))
            }
            // One of two holds: that says something only once the other is ruled out.
            Some(Op::And | Op::Or) => match cx.truth(&args[0], Mode::Assume)? {
                Some(first) if first != truth => cx.assume(&args[1], truth),
                None if cx.truth(&args[1], Mode::Show) == Ok(Some(!truth)) => {
                    cx.assume(&args[0], truth)
                }
                _ => Ok(()),
            },
            op => {
                let signs = op.and_then(Signs::satisfying).ok_or(Unproved::Unequal)?;
                let difference = cx.difference(args, Mode::Assume)?;
                let signs = if truth { signs } else { !signs };
                cx.impossible |= !cx.signs(&difference).meets(signs);
                cx.assume_signs(&difference, signs);
                Ok(())
            }
        })
    }
}
