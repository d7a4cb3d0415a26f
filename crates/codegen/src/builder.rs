//! Statements, and putting them together.

use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use crate::expr::{Expr, Node, Operation, Type, apply};
use crate::{Library, Real, Test, Word};

/// A function from a double to a double.
#[derive(Debug)]
pub struct Routine {
    /// The argument is the first.
    pub(crate) variables: Vec<Variable>,
    pub(crate) tables: Vec<Data>,
    pub(crate) body: Vec<Statement>,
}

#[derive(Debug)]
pub(crate) struct Variable {
    pub name: String,
    pub kind: Type,
    pub mutable: bool,
}

#[derive(Debug)]
pub(crate) struct Data {
    pub name: String,
    pub rows: Vec<Vec<f64>>,
}

#[derive(Debug)]
pub(crate) enum Statement {
    Comment(String),
    Table(usize),
    Let(usize, Expr),
    Assign(usize, Expr),
    If(Expr, Vec<Statement>),
    Return(Expr),
}

/// A table of constants.
#[derive(Clone, Copy, Debug)]
pub struct Table(usize);

impl Table {
    pub fn load(self, row: &Word, column: usize) -> Real {
        Real(apply(Operation::Load { table: self.0, column }, [&row.0]))
    }
}

/// Writes a [`Routine`] from top to bottom. Names get a number where they would clash, and what
/// is never used is left out.
#[derive(Debug)]
pub struct Builder {
    routine: Routine,
    /// How often each name is in use in the open blocks.
    names: HashMap<String, usize>,
}

impl Builder {
    /// An empty function, and its argument.
    pub fn new() -> (Self, Real) {
        let routine = Routine { variables: Vec::new(), tables: Vec::new(), body: Vec::new() };
        let mut builder = Self { routine, names: HashMap::new() };
        let x = builder.declare("x", Type::Real);
        (builder, Real(Rc::new(Node::Variable(x))))
    }

    fn fresh(&mut self, name: &str) -> String {
        let uses = self.names.entry(name.to_owned()).or_default();
        *uses += 1;
        if *uses == 1 { name.to_owned() } else { format!("{name}_{uses}") }
    }

    fn declare(&mut self, name: &str, kind: Type) -> usize {
        let name = self.fresh(name);
        self.routine.variables.push(Variable { name, kind, mutable: false });
        self.routine.variables.len() - 1
    }

    fn define(&mut self, name: &str, kind: Type, value: Expr) -> Expr {
        let variable = self.declare(name, kind);
        self.routine.body.push(Statement::Let(variable, value));
        Rc::new(Node::Variable(variable))
    }

    /// Any text is safe here: it stays inside the comment.
    pub fn comment(&mut self, text: impl Into<String>) {
        self.routine.body.push(Statement::Comment(text.into()));
    }

    /// Names a value, unless it is a literal or has a name.
    pub fn bind(&mut self, name: &str, value: Real) -> Real {
        if matches!(*value.0, Node::Apply(..)) { self.variable(name, value) } else { value }
    }

    pub fn bind_word(&mut self, name: &str, value: Word) -> Word {
        match *value.0 {
            Node::Apply(..) => Word(self.define(name, Type::Word, value.0)),
            _ => value,
        }
    }

    pub fn bind_test(&mut self, name: &str, value: Test) -> Test {
        Test(self.define(name, Type::Test, value.0))
    }

    /// A new variable, which [`Builder::assign`] may change.
    pub fn variable(&mut self, name: &str, value: Real) -> Real {
        Real(self.define(name, Type::Real, value.0))
    }

    /// Panics unless `target` came from [`Builder::variable`].
    pub fn assign(&mut self, target: &Real, value: Real) {
        let Node::Variable(variable @ 1..) = *target.0 else { panic!("not a variable") };
        self.routine.variables[variable].mutable = true;
        self.routine.body.push(Statement::Assign(variable, value.0));
    }

    /// The rows must be equally long.
    pub fn table(&mut self, name: &str, rows: Vec<Vec<f64>>) -> Table {
        let name = self.fresh(name);
        self.routine.body.push(Statement::Table(self.routine.tables.len()));
        self.routine.tables.push(Data { name, rows });
        Table(self.routine.tables.len() - 1)
    }

    pub fn when(&mut self, test: Test, block: impl FnOnce(&mut Self)) {
        let (outer, names) = (std::mem::take(&mut self.routine.body), self.names.clone());
        block(self);
        let inner = std::mem::replace(&mut self.routine.body, outer);
        self.names = names;
        self.routine.body.push(Statement::If(test.0, inner));
    }

    /// Returns a value from the function.
    pub fn give(&mut self, value: impl Into<Real>) {
        self.routine.body.push(Statement::Return(value.into().0));
    }

    /// Like [`Builder::finish`], but a trace of the routine has every variable, used or not.
    pub fn finish_whole(self) -> Routine {
        self.routine
    }

    /// Every path must have ended in [`Builder::give`].
    pub fn finish(mut self) -> Routine {
        prune(&mut self.routine.body, &mut Uses::default());
        self.routine
    }
}

/// What some code refers to.
#[derive(Default)]
pub(crate) struct Uses {
    pub variables: BTreeSet<usize>,
    pub tables: BTreeSet<usize>,
    pub operations: Vec<Operation>,
}

impl Uses {
    fn add(&mut self, expr: &Node) {
        match expr {
            Node::Real(_) | Node::Word(_) => {}
            Node::Variable(variable) => drop(self.variables.insert(*variable)),
            Node::Apply(operation, args) => {
                if let Operation::Load { table, .. } = operation {
                    self.tables.insert(*table);
                } else if !self.operations.contains(operation) {
                    self.operations.push(*operation);
                }
                args.iter().for_each(|arg| self.add(arg));
            }
        }
    }

    fn add_block(&mut self, block: &[Statement]) {
        for statement in block {
            match statement {
                Statement::Comment(_) | Statement::Table(_) => {}
                Statement::Let(_, value) | Statement::Assign(_, value) => self.add(value),
                Statement::Return(value) => self.add(value),
                Statement::If(test, inner) => {
                    self.add(test);
                    self.add_block(inner);
                }
            }
        }
    }
}

fn prune(block: &mut Vec<Statement>, uses: &mut Uses) {
    let mut kept: Vec<Statement> = Vec::new();
    for mut statement in std::mem::take(block).into_iter().rev() {
        let needed = match &mut statement {
            Statement::Comment(_) => !matches!(kept.last(), None | Some(Statement::Comment(_))),
            Statement::Table(table) => uses.tables.contains(table),
            Statement::Let(name, _) | Statement::Assign(name, _) => uses.variables.contains(name),
            Statement::Return(_) => true,
            Statement::If(_, inner) => {
                prune(inner, uses);
                !inner.is_empty()
            }
        };
        if needed {
            uses.add_block(std::slice::from_ref(&statement));
            kept.push(statement);
        }
    }
    // A value that is only named to be returned is returned outright.
    if let [Statement::Return(result), Statement::Let(name, value), ..] = &mut kept[..]
        && matches!(**result, Node::Variable(returned) if returned == *name)
    {
        *result = value.clone();
        kept.remove(1);
    }
    block.extend(kept.into_iter().rev());
}

impl Routine {
    pub(crate) fn uses(&self) -> Uses {
        let mut uses = Uses::default();
        uses.add_block(&self.body);
        uses
    }

    /// The library functions that the code calls, in the order of their first use.
    pub fn calls(&self) -> Vec<Library> {
        let called = |operation| if let Operation::Call(f) = operation { Some(f) } else { None };
        self.uses().operations.into_iter().filter_map(called).collect()
    }
}
