//! A named formula of n arguments.

use serde::{Deserialize, Serialize};

use crate::{Op, Term};

/// A real function. In its terms, variable `i` is `arguments[i]`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Function {
    pub name: String,
    pub arguments: Vec<String>,
    pub body: Term,
    /// FPCore's `:pre`: only the default input range of a plan, never a hypothesis.
    pub pre: Option<Term>,
}

impl Function {
    pub fn arity(&self) -> usize {
        self.arguments.len()
    }

    /// The arguments, as terms.
    pub fn variables(&self) -> Vec<Term> {
        (0..self.arity()).map(Term::var).collect()
    }

    /// `thefunc(x)`: the left side of every identity.
    pub fn call(&self) -> Term {
        Op::Call.of(self.variables())
    }
}
