//! Terms as text.

use std::fmt;

use crate::{Kind, Term};

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.fold(|term, args: &[String]| match term.kind() {
            Kind::Number(number) => number.to_string(),
            Kind::Var(i) => format!("x{i}"),
            Kind::Op(op) if args.is_empty() => op.name().to_owned(),
            Kind::Op(op) => format!("({} {})", op.name(), args.join(" ")),
        }))
    }
}
