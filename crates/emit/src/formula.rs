//! A formula evaluated as it stands, on the math library.

mod bound;
mod calls;
mod circular;
mod equal;

use codegen::{Builder, Library, Real, Routine, Test};
use lang::{Kind, Op, Sort, Term};
use numeric::Ball;
use rustc_hash::FxHashMap;

use crate::pair::{Pair, scales_exactly};
use crate::span::{BITS, constant, parts};
use circular::Unit;

/// Which operations keep their rounding errors in a second double.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Carry {
    Nothing,
    /// Those that lead to an argument of a library function.
    Arguments,
    Everything,
}

/// One way to write a formula as code.
#[derive(Debug)]
pub(crate) struct Formula {
    /// The function's body, or a term proved equal to it.
    pub term: Term,
    pub carry: Carry,
    nodes: Vec<Node>,
    /// The code on its own, and each node's value in it.
    alone: (Routine, Vec<Value>),
}

#[derive(Debug)]
struct Node {
    what: What,
    /// Whether the node's value is kept in two doubles.
    wide: bool,
    uses: usize,
}

#[derive(Clone, Copy, Debug)]
enum What {
    Argument,
    Constant([f64; 3]),
    /// Positions past the operator's arity repeat its first argument.
    Apply(Op, [usize; 3]),
    /// A sine or a cosine that does its own reduction.
    Circular(Op, usize, Unit),
}

#[derive(Clone, Debug)]
enum Value {
    /// With the library's own result and the correction to it, if the node is a call.
    Number(Pair, Option<Pair>),
    Truth(Test),
}

impl Value {
    fn pair(&self) -> Pair {
        match self {
            Self::Number(pair, _) => pair.clone(),
            Self::Truth(test) => test.select(1.0, 0.0).into(),
        }
    }

    fn test(&self) -> Test {
        match self {
            Self::Number(pair, _) => pair.high.equals(1.0),
            Self::Truth(test) => test.clone(),
        }
    }
}

/// Longer formulas are only approximated.
const MOST_NODES: usize = 400;

impl Formula {
    /// The ways to write a body, cheapest first.
    pub fn all(body: &Term) -> Vec<Self> {
        let terms = equal::forms(body);
        let carries = [Carry::Nothing, Carry::Arguments, Carry::Everything];
        let ways =
            carries.into_iter().flat_map(|carry| terms.iter().map(move |term| (term, carry)));
        ways.filter_map(|(term, carry)| Self::new(term, carry)).collect()
    }

    fn new(term: &Term, carry: Carry) -> Option<Self> {
        let mut nodes = nodes_of(&equal::lowered(term, carry != Carry::Nothing))?;
        for here in (0..nodes.len()).rev() {
            nodes[here].wide |= carry == Carry::Everything;
            if let What::Apply(op, args) = nodes[here].what {
                let is_call = carry != Carry::Nothing && calls::is_smooth(op);
                let wanted = is_call || (nodes[here].wide && is_arithmetic(op));
                args.into_iter().for_each(|arg| nodes[arg].wide |= wanted);
            }
        }
        if carry != Carry::Nothing {
            (0..nodes.len()).for_each(|here| nodes[here].what = reducing(&nodes, here));
        }
        let (mut code, x) = Builder::new();
        let values = write(&nodes, &mut code, &x, true);
        code.give(values.last()?.pair().rounded());
        Some(Self { term: term.clone(), carry, nodes, alone: (code.finish_whole(), values) })
    }

    pub fn write(&self, code: &mut Builder, x: &Real) -> Real {
        write(&self.nodes, code, x, false)[self.nodes.len() - 1].pair().rounded()
    }

    pub fn size(&self) -> usize {
        self.nodes.len()
    }
}

/// The node, as a sine or a cosine with its own reduction if its angle is rounded.
fn reducing(nodes: &[Node], here: usize) -> What {
    let What::Apply(op @ (Op::Sin | Op::Cos), [angle, ..]) = nodes[here].what else {
        return nodes[here].what;
    };
    let constant =
        |i: usize| if let What::Constant(parts) = nodes[i].what { Some(parts) } else { None };
    let is_exact = |factor: usize| {
        constant(factor).is_some_and(|[c, rest, _]| rest == 0.0 && scales_exactly(&c.into()))
    };
    let is_argument = |i: usize| matches!(nodes[i].what, What::Argument);
    match nodes[angle].what {
        What::Apply(Op::Mul, [pi, turns, _])
            if constant(pi) == Some(parts(&Ball::pi(BITS), [None; 2])) =>
        {
            What::Circular(op, turns, Unit::HalfTurns)
        }
        What::Argument => nodes[here].what,
        What::Apply(Op::Mul | Op::Div, [x, c, _]) | What::Apply(Op::Mul, [c, x, _])
            if is_argument(x) && is_exact(c) =>
        {
            nodes[here].what
        }
        _ => What::Circular(op, angle, Unit::Radians),
    }
}

/// Whether the operator has a version on pairs.
fn is_arithmetic(op: Op) -> bool {
    matches!(op, Op::Add | Op::Sub | Op::Mul | Op::Div | Op::Neg | Op::Sqrt | Op::Fabs | Op::If)
}

/// The operations that vary, over constants worked out exactly. `None` if one cannot be written.
fn nodes_of(term: &Term) -> Option<Vec<Node>> {
    let varying: Vec<&Term> = term.postorder().into_iter().filter(|term| term.has_var()).collect();
    if varying.is_empty() || varying.len() > MOST_NODES {
        return None;
    }
    let mut nodes: Vec<Node> = Vec::new();
    let mut positions: FxHashMap<&Term, usize> = FxHashMap::default();
    for term in varying {
        let mut args = Vec::new();
        for arg in term.args() {
            if !arg.has_var() {
                let value = parts(&constant(arg)?, [None; 2]);
                value[0].is_finite().then_some(())?;
                positions.insert(arg, nodes.len());
                nodes.push(Node { what: What::Constant(value), wide: false, uses: 0 });
            }
            nodes[positions[arg]].uses += 1;
            args.push(positions[arg]);
        }
        let what = match *term.kind() {
            Kind::Op(op) => {
                let own = is_arithmetic(op) || op == Op::Cbrt || op.sort() == Sort::Boolean;
                (own || Library::of(op).is_some()).then_some(())?;
                What::Apply(op, [0, 1, 2].map(|i| *args.get(i).unwrap_or(&args[0])))
            }
            _ => What::Argument,
        };
        positions.insert(term, nodes.len());
        nodes.push(Node { what, wide: false, uses: 0 });
    }
    Some(nodes)
}

/// Writes every node. Unless `name_all`, one that is used once stays inside its user's expression.
fn write(nodes: &[Node], code: &mut Builder, x: &Real, name_all: bool) -> Vec<Value> {
    let mut values: Vec<Value> = Vec::new();
    for (here, node) in nodes.iter().enumerate() {
        let (op, args) = match node.what {
            What::Apply(op, args) => (op, args.map(|arg| &values[arg])),
            What::Circular(op, angle, unit) => {
                let value = circular::write(op, &values[angle].pair(), unit, code);
                values.push(Value::Number(code.bind("t", value).into(), None));
                continue;
            }
            What::Argument => {
                values.push(Value::Number(x.clone().into(), None));
                continue;
            }
            What::Constant([high, low, _]) => {
                let low = if node.wide { low } else { 0.0 };
                values.push(Value::Number(Pair { high: high.into(), low: low.into() }, None));
                continue;
            }
        };
        let value = if op.sort() == Sort::Boolean {
            let test = condition(op, args);
            Value::Truth(if name_all || node.uses > 1 {
                code.bind_test("holds", test)
            } else {
                test
            })
        } else if node.wide && is_arithmetic(op) {
            Value::Number(on_pairs(op, args, code), None)
        } else {
            let call = calls::is_smooth(op).then(|| calls::write(op, args.map(Value::pair), code));
            let pair = match &call {
                Some(call) if node.wide && !call.low.is_zero() && node.uses > 0 => {
                    Pair::sum(code, "t", &call.high, &call.low)
                }
                Some(call) => call.rounded().into(),
                None => on_doubles(op, args).into(),
            };
            // A bound on nesting keeps lines readable, and compilers within their limits.
            let named = name_all || node.wide || node.uses > 1 || here % 12 == 11;
            let high = if named && node.uses > 0 { code.bind("t", pair.high) } else { pair.high };
            Value::Number(Pair { high, low: pair.low }, call)
        };
        values.push(value);
    }
    values
}

fn condition(op: Op, args: [&Value; 3]) -> Test {
    let [a, b, _] = args.map(|arg| arg.pair().rounded());
    match op {
        Op::Lt => a.less(b),
        Op::Le => a.at_most(b),
        Op::Gt => a.greater(b),
        Op::Ge => a.at_least(b),
        Op::Eq => a.equals(b),
        Op::Ne => a.differs(b),
        Op::And => args[0].test() & args[1].test(),
        Op::Or => args[0].test() | args[1].test(),
        _ => !args[0].test(),
    }
}

fn on_doubles(op: Op, args: [&Value; 3]) -> Real {
    let [a, b, c] = args.map(|arg| arg.pair().rounded());
    match op {
        Op::Add => a + b,
        Op::Sub => a - b,
        Op::Mul => a * b,
        Op::Div => a / b,
        Op::Neg => -a,
        Op::If => args[0].test().select(b, c),
        _ => Real::call(op, &[a, b][..op.arity().unwrap_or(1)]),
    }
}

fn on_pairs(op: Op, args: [&Value; 3], code: &mut Builder) -> Pair {
    let [a, b, c] = args.map(Value::pair);
    match op {
        Op::Add => a.plus(&b, code, "t"),
        Op::Sub => a.plus(&b.negated(), code, "t"),
        Op::Mul => a.times(&b, code, "t"),
        Op::Div => a.over(&b, code, "t"),
        Op::Sqrt => a.sqrt(code, "t"),
        Op::Fabs => a.abs(code, "t"),
        Op::Neg => a.negated(),
        _ => {
            let test = args[0].test();
            let exact = b.low.is_zero() && c.low.is_zero();
            let low = if exact { b.low } else { test.select(b.low, c.low) };
            Pair::bound(code, "t", test.select(b.high, c.high), low)
        }
    }
}
