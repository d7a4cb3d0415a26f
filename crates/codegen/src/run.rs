//! The interpreter. It calls the `libm` crate, so it gives the same result on every machine.

use crate::builder::Statement;
use crate::expr::{Infix, Node, Operation};
use crate::{Real, Routine};

/// One run of a routine, with the values that its variables ended with.
#[derive(Debug)]
pub struct Trace<'a> {
    routine: &'a Routine,
    /// Values of every type are kept as bits.
    registers: Vec<u64>,
    result: f64,
}

impl Routine {
    pub fn run(&self, x: f64) -> f64 {
        self.trace(x).result
    }

    pub fn trace(&self, x: f64) -> Trace<'_> {
        let registers = vec![x.to_bits(); self.variables.len()];
        let mut trace = Trace { routine: self, registers, result: f64::NAN };
        trace.result = trace.block(&self.body).expect("every path returns");
        trace
    }
}

impl Trace<'_> {
    pub fn result(&self) -> f64 {
        self.result
    }

    /// The value of an expression whose variables the run has set.
    pub fn value(&self, expr: &Real) -> f64 {
        f64::from_bits(self.bits(&expr.0))
    }

    fn block(&mut self, block: &[Statement]) -> Option<f64> {
        block.iter().find_map(|statement| match statement {
            Statement::Let(variable, value) | Statement::Assign(variable, value) => {
                self.registers[*variable] = self.bits(value);
                None
            }
            Statement::If(test, inner) if self.bits(test) == 1 => self.block(inner),
            Statement::Return(value) => Some(f64::from_bits(self.bits(value))),
            _ => None,
        })
    }

    fn bits(&self, expr: &Node) -> u64 {
        let (operation, args) = match expr {
            Node::Real(value) => return value.to_bits(),
            Node::Word(value) => return *value,
            Node::Variable(variable) => return self.registers[*variable],
            Node::Apply(operation, args) => (*operation, args),
        };
        let first = self.bits(&args[0]);
        let (a, b) = (f64::from_bits(first), || args.get(1).map_or(0, |arg| self.bits(arg)));
        match operation {
            Operation::Real(infix) => on_reals(infix, a, f64::from_bits(b())),
            Operation::Word(infix) | Operation::Test(infix) => on_words(infix, first, b()),
            Operation::Negate => (-a).to_bits(),
            Operation::Not => 1 - first,
            Operation::IsFinite => a.is_finite().into(),
            Operation::Call(function) => function.run(a, f64::from_bits(b())).to_bits(),
            Operation::Bits | Operation::FromBits | Operation::TestToWord => first,
            Operation::WordToReal => (first as f64).to_bits(),
            Operation::Select => self.bits(&args[2 - first as usize]),
            Operation::Pick => self.bits(&args[1 + first as usize]),
            Operation::Load { table, column } => {
                self.routine.tables[table].rows[first as usize][column].to_bits()
            }
        }
    }
}

pub(crate) fn on_reals(infix: Infix, a: f64, b: f64) -> u64 {
    match infix {
        Infix::Add => (a + b).to_bits(),
        Infix::Sub => (a - b).to_bits(),
        Infix::Mul => (a * b).to_bits(),
        Infix::Div => (a / b).to_bits(),
        Infix::Less => (a < b).into(),
        Infix::AtMost => (a <= b).into(),
        Infix::Greater => (a > b).into(),
        Infix::AtLeast => (a >= b).into(),
        Infix::Equal => (a == b).into(),
        Infix::Unequal => (a != b).into(),
        _ => unreachable!("{infix:?} is not built on doubles"),
    }
}

fn on_words(infix: Infix, a: u64, b: u64) -> u64 {
    match infix {
        Infix::Add => a + b,
        Infix::Sub => a - b,
        Infix::Mul => a * b,
        Infix::Div => a / b,
        Infix::Shl => a << b,
        Infix::Shr => a >> b,
        Infix::And => a & b,
        Infix::Or => a | b,
        Infix::Equal => (a == b).into(),
        _ => unreachable!("{infix:?} is not built on words"),
    }
}
