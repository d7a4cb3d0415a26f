//! Terms, the operator table, and FPCore and infix in and out.

mod function;
mod op;
mod print;
mod rational;
mod term;
mod wire;

pub use function::Function;
pub use op::{Domain, Op, Sort};
pub use rational::Rational;
pub use term::{Kind, Term};
