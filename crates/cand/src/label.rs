//! The everyday name of an identity, such as "odd" or "period 2π". It goes by form alone.

use lang::{Kind, Op, Rational, Term};

use crate::wording::listed;
use crate::{Analysis, CandidateId, Fact};

impl Analysis {
    /// The everyday name of a candidate, if it has one.
    pub fn label(&self, id: CandidateId) -> Option<String> {
        let named = self.facts.iter().find(|fact| fact.candidate() == id);
        let by_form = self.label_by_form(id);
        match named {
            Some(Fact::Even(_) | Fact::Odd(_)) if by_form.is_some() => by_form,
            Some(fact) => Some(self.fact_label(fact)),
            None => by_form,
        }
    }

    fn fact_label(&self, fact: &Fact) -> String {
        match fact {
            Fact::Even(_) => "even".into(),
            Fact::Odd(_) => "odd".into(),
            Fact::Period { argument, period, .. } => {
                format!("period {}{}", self.infix(period), self.within(&[*argument]))
            }
        }
    }

    fn infix(&self, term: &Term) -> String {
        term.infix(&self.function.arguments).to_string()
    }

    /// ` in x and y`, unless there is only the one argument.
    fn within(&self, positions: &[usize]) -> String {
        match self.function.arity() {
            1 => String::new(),
            all if all > 2 && all == positions.len() => " in all arguments".into(),
            _ => format!(" in {}", listed(positions.iter().map(|&i| self.infix(&Term::var(i))))),
        }
    }

    fn label_by_form(&self, id: CandidateId) -> Option<String> {
        let identity = &self[id].identity;
        if !identity.condition.is_true() {
            return None;
        }
        let magnitude = Op::Fabs.of([self.function.call()]);
        if identity.rhs == magnitude {
            return Some("never negative".into());
        } else if identity.rhs == -magnitude {
            return Some("never positive".into());
        }
        let t = identity.t()?;
        let call = Op::Call.of(t.iter().cloned());
        let negated = [call.clone(), -call].iter().position(|plain| *plain == identity.rhs)? == 1;
        let either = |plain: &'static str, anti: &'static str| if negated { anti } else { plain };
        let moved: Vec<usize> = (0..t.len()).filter(|&i| t[i] != Term::var(i)).collect();
        let within = self.within(&moved);
        match moved[..] {
            [] => None,
            _ if moved.iter().all(|&i| t[i] == -Term::var(i)) => {
                let jointly = if moved.len() > 1 { " together" } else { "" };
                Some(format!("{}{within}{jointly}", either("even", "odd")))
            }
            [i] => {
                let x = Term::var(i);
                let is_constant = |term: &Term| !term.has_var() && !term.has_call();
                match (t[i].op()?, t[i].args()) {
                    (Op::Sub, [twice, b]) if *b == x && is_constant(twice) => {
                        let centre = self.infix(&half(twice));
                        Some(format!("{} about {centre}{within}", either("even", "odd")))
                    }
                    (Op::Sub | Op::Add, [a, step]) if *a == x && is_constant(step) => {
                        let step = self.infix(step);
                        let name = either("period", "antiperiod");
                        (!step.starts_with('-')).then(|| format!("{name} {step}{within}"))
                    }
                    _ => None,
                }
            }
            [i, j] if (&t[i], &t[j]) == (&Term::var(j), &Term::var(i)) => {
                Some(format!("{}{within}", either("symmetric", "antisymmetric")))
            }
            _ if !negated && t.iter().all(|arg| matches!(arg.kind(), Kind::Var(_))) => {
                Some(format!("unchanged by a permutation{}", within.replacen(" in ", " of ", 1)))
            }
            _ => None,
        }
    }
}

/// Half of a constant, as tidy as the constant is.
fn half(constant: &Term) -> Term {
    let two = Rational::from(2);
    if let Some(number) = constant.number() {
        return (number / two).into();
    }
    let even = |term: &Term| term.number().filter(|n| n.is_even()).map(|n| n / &two);
    let halved = |product: &Term| match (product.op(), product.args()) {
        (Some(Op::Mul), [n, rest]) => even(n).map(|n| match n.to_i64() {
            Some(1) => rest.clone(),
            Some(-1) => -rest,
            _ => Term::from(n) * rest,
        }),
        _ => None,
    };
    let tidy = match (constant.op(), constant.args()) {
        (Some(Op::Div), [above, below]) => match halved(above) {
            Some(above) => Some(above / below),
            None => below.number().map(|n| above / Term::from(n * &two)),
        },
        _ => halved(constant),
    };
    tidy.unwrap_or_else(|| constant / Term::from(2))
}
