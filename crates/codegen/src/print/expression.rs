//! Expressions as text, with the parentheses that keep the order of operations.

use lang::Op;

use super::Printer;
use crate::expr::{Expr, Infix, Node, Operation};

/// How tightly an expression binds. Whatever compilers warn about mixing is `Loose`.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Loose,
    Comparison,
    Sum,
    Product,
    Prefix,
    Atom,
}

use Binding::{Atom, Comparison, Loose, Prefix, Product, Sum};

fn spelling(infix: Infix) -> (&'static str, Binding) {
    match infix {
        Infix::Add => ("+", Sum),
        Infix::Sub => ("-", Sum),
        Infix::Mul => ("*", Product),
        Infix::Div => ("/", Product),
        Infix::Shl => ("<<", Loose),
        Infix::Shr => (">>", Loose),
        Infix::And => ("&", Loose),
        Infix::Or => ("|", Loose),
        Infix::Less => ("<", Comparison),
        Infix::AtMost => ("<=", Comparison),
        Infix::Greater => (">", Comparison),
        Infix::AtLeast => (">=", Comparison),
        Infix::Equal => ("==", Comparison),
        Infix::Unequal => ("!=", Comparison),
    }
}

impl Printer<'_> {
    pub(super) fn expression(&self, expr: &Node) -> String {
        self.spelled(expr).0
    }

    /// `= value`, or `+= value` and the like.
    pub(super) fn assignment(&self, variable: usize, value: &Node) -> String {
        match value {
            Node::Apply(Operation::Real(infix), args) if matches!(*args[0], Node::Variable(first) if first == variable) =>
            {
                format!("{}= {}", spelling(*infix).0, self.expression(&args[1]))
            }
            _ => format!("= {}", self.expression(value)),
        }
    }

    /// C gets hexadecimal, which every compiler reads exactly, unless a short decimal is exact.
    /// Rust has only decimals, and reads them correctly rounded.
    pub(super) fn literal(&self, x: f64) -> String {
        let sign = if x.is_sign_negative() { "-" } else { "" };
        let short = x.abs() < 1e9 && (x * 1024.0).fract() == 0.0 && (x == 0.0 || x.abs() > 1e-4);
        match (x.is_nan(), x.is_infinite(), self.is_c()) {
            (true, _, true) => "NAN".to_owned(),
            (true, _, false) => "f64::NAN".to_owned(),
            (_, true, true) => format!("{sign}INFINITY"),
            (_, true, false) => format!("{sign}f64::INFINITY"),
            (_, _, true) if !short => {
                let (biased, fraction) = (x.abs().to_bits() >> 52, x.to_bits() & ((1 << 52) - 1));
                let digits = format!("{}.{fraction:013x}", biased.min(1));
                let digits = digits.trim_end_matches('0').trim_end_matches('.');
                format!("{sign}0x{digits}p{:+}", biased.max(1) as i64 - 1023)
            }
            _ => format!("{x:?}"),
        }
    }

    fn operand(&self, expr: &Node, least: Binding) -> String {
        let (text, binding) = self.spelled(expr);
        if binding < least { format!("({text})") } else { text }
    }

    /// What a Rust method is called on. A literal, or a choice of literals, needs its type.
    fn receiver(&self, expr: &Node) -> Option<String> {
        let typed = matches!(expr, Node::Variable(0) | Node::Apply(Operation::Call(_), _));
        typed.then(|| self.operand(expr, Atom))
    }

    fn index(&self, expr: &Node) -> String {
        match expr {
            _ if self.is_c() => self.expression(expr),
            Node::Word(_) => self.expression(expr),
            Node::Apply(Operation::TestToWord, test) => {
                format!("usize::from({})", self.expression(&test[0]))
            }
            _ => format!("{} as usize", self.operand(expr, Atom)),
        }
    }

    fn list(&self, args: &[Expr]) -> String {
        args.iter().map(|arg| self.expression(arg)).collect::<Vec<_>>().join(", ")
    }

    fn spelled(&self, expr: &Node) -> (String, Binding) {
        match expr {
            Node::Real(x) => (self.literal(*x), if x.is_sign_negative() { Prefix } else { Atom }),
            Node::Word(n @ ..4096) => (n.to_string(), Atom),
            Node::Word(n) => (format!("{n:#x}{}", if self.is_c() { "ULL" } else { "" }), Atom),
            Node::Variable(variable) => (self.routine.variables[*variable].name.clone(), Atom),
            Node::Apply(operation, args) => self.applied(*operation, args),
        }
    }

    fn applied(&self, operation: Operation, args: &[Expr]) -> (String, Binding) {
        let (is_c, name) = (self.is_c(), self.name);
        let call = |function: &str| (format!("{function}({})", self.list(args)), Atom);
        let method = |method: &str| match self.receiver(&args[0]) {
            Some(receiver) => (format!("{receiver}.{method}({})", self.list(&args[1..])), Atom),
            None => call(&format!("f64::{method}")),
        };
        let between = |symbol: &str, left: Binding, right: Binding| {
            format!("{} {symbol} {}", self.operand(&args[0], left), self.operand(&args[1], right))
        };
        match operation {
            Operation::Real(infix) | Operation::Word(infix) => match spelling(infix) {
                // Only a plain sum of terms goes without parentheses: elsewhere the order is the point.
                (symbol, Sum) => {
                    let adds =
                        |expr: &Node| matches!(expr, Node::Apply(Operation::Real(Infix::Add), _));
                    let left = if infix == Infix::Add && adds(&args[0]) { Sum } else { Product };
                    (between(symbol, left, Product), Sum)
                }
                (symbol, Product) => (between(symbol, Product, Prefix), Product),
                (symbol, Comparison) => (between(symbol, Sum, Sum), Comparison),
                (symbol, _) => (between(symbol, Atom, Atom), Loose),
            },
            Operation::Test(infix) => {
                (between(&spelling(infix).0.repeat(2), Comparison, Comparison), Loose)
            }
            Operation::Negate => (format!("-{}", self.operand(&args[0], Atom)), Prefix),
            Operation::Not => (format!("!{}", self.operand(&args[0], Atom)), Prefix),
            Operation::IsFinite if is_c => call("isfinite"),
            Operation::IsFinite => method("is_finite"),
            Operation::Call(function) => match function.method() {
                // LLVM turns a power of a constant into another function, which rounds otherwise.
                Some(_)
                    if !is_c && function.op() == Op::Pow && matches!(*args[0], Node::Real(_)) =>
                {
                    let (base, exponent) = (self.expression(&args[0]), self.expression(&args[1]));
                    (format!("f64::powf(std::hint::black_box({base}), {exponent})"), Atom)
                }
                Some(name) if !is_c => method(name),
                _ => call(function.op().name()),
            },
            Operation::Bits if is_c => call(&format!("{name}_bits")),
            Operation::Bits => method("to_bits"),
            Operation::FromBits if is_c => call(&format!("{name}_real")),
            Operation::FromBits => call("f64::from_bits"),
            Operation::WordToReal if is_c => {
                (format!("(double)(int){}", self.operand(&args[0], Atom)), Prefix)
            }
            Operation::WordToReal => {
                (format!("f64::from({} as i32)", self.operand(&args[0], Atom)), Atom)
            }
            Operation::TestToWord if is_c => (self.operand(&args[0], Atom), Atom),
            Operation::TestToWord => call("u64::from"),
            Operation::Select => {
                let [test, yes, no] = [0, 1, 2].map(|i| match is_c {
                    true => self.operand(&args[i], Comparison),
                    false => self.expression(&args[i]),
                });
                match is_c {
                    true => (format!("{test} ? {yes} : {no}"), Loose),
                    false => (format!("if {test} {{ {yes} }} else {{ {no} }}"), Loose),
                }
            }
            Operation::Pick => {
                let (values, index) = (self.list(&args[1..]), self.index(&args[0]));
                match is_c {
                    true => (format!("(const double[]){{{values}}}[{index}]"), Atom),
                    false => (format!("[{values}][{index}]"), Atom),
                }
            }
            Operation::Load { table, column } => {
                let table = &self.routine.tables[table];
                let row = format!("{}[{}]", self.table_name(table), self.index(&args[0]));
                (if table.rows[0].len() == 1 { row } else { format!("{row}[{column}]") }, Atom)
            }
        }
    }
}
