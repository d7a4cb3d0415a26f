//! The one equality that `thefunc` has: `thefunc(?x) = body(?x)`.
//!
//! egg's matcher walks a pattern as a tree and cannot be stopped, so the body, a DAG of any
//! size, is matched here: bottom-up, with a bounded table for each subterm.

use egg::{Id, Language, RecExpr};
use lang::{Function, Op};
use rules_sound::{Head, Limits, Math, Signs, to_expr};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Graph;

/// A class for each argument that a subterm reads.
type Binding = Vec<Option<Id>>;
/// For each class, the bindings under which it equals one subterm.
type Table = FxHashMap<Id, Vec<Binding>>;

/// An operation with a constant, at the top of the body, that is total and can be undone.
struct Layer {
    node: Math,
    /// Which child varies.
    inner: usize,
}

pub(super) struct Definition {
    body: RecExpr<Math>,
    /// The class of each subterm that has no variable.
    ground: Vec<Option<Id>>,
    arguments: Vec<Id>,
    /// The body is these layers, outermost first, around `kernel`. Matching the kernel alone turns
    /// `cos(t)` into `1 - f(t)` for f = 1 - cos, without waiting for the rules to invent `1 - cos(t)`.
    layers: Vec<Layer>,
    kernel: Id,
    /// The argument lists at which the definition has been applied.
    applied: Vec<Vec<Id>>,
}

impl Definition {
    /// Adds the body to the class of `root`, the call at the function's own arguments.
    pub fn assert(egraph: &mut Graph, function: &Function, root: Id) -> Self {
        let body = to_expr(&function.body);
        let (mut classes, mut ground): (Vec<Id>, Vec<Option<Id>>) = Default::default();
        for node in &body {
            let class = egraph.add(node.clone().map_children(|i| classes[usize::from(i)]));
            let varies =
                matches!(node.head, Head::Var(_)) || node.any(|i| ground[usize::from(i)].is_none());
            classes.push(class);
            ground.push((!varies).then_some(class));
        }
        egraph.union(root, classes[usize::from(body.root())]);

        let (mut layers, mut kernel) = (Vec::new(), body.root());
        while let Some(inner) = undoable(egraph, &body[kernel], &ground) {
            layers.push(Layer { node: body[kernel].clone(), inner });
            kernel = body[kernel].children[inner];
        }
        let arguments =
            (0..function.arity()).map(|i| egraph.add(Math::new(Head::Var(i), &[]))).collect();
        Self { body, ground, arguments, layers, kernel, applied: Vec::new() }
    }

    /// Adds a call for each new instance of the kernel.
    pub fn apply(&mut self, egraph: &mut Graph, limits: Limits) {
        // A table for each subterm costs a pass over the e-graph.
        if self.body.len() > limits.nodes / 2 || self.ground[usize::from(self.kernel)].is_some() {
            return;
        }
        let canonical = |ids: &[Id]| ids.iter().map(|&id| egraph.find(id)).collect::<Vec<_>>();
        let mut seen: FxHashSet<_> = self.applied.iter().map(|point| canonical(point)).collect();
        let mut instances = Vec::new();
        for (class, bindings) in self.instances(egraph, 8 * limits.matches) {
            for binding in bindings {
                // An argument that the body ignores stays as it is.
                let point =
                    binding.iter().zip(&self.arguments).map(|(bound, own)| bound.unwrap_or(*own));
                instances.push((canonical(&point.collect::<Vec<_>>()), class));
            }
        }
        instances.sort_unstable();
        instances.retain(|(point, _)| {
            point.iter().all(|&id| egraph[id].data.constant().is_none())
                && seen.insert(point.clone())
        });
        for (point, kernel) in instances.into_iter().take(limits.matches) {
            self.equate(egraph, &point, kernel);
            self.applied.push(point);
        }
    }

    /// States the definition at `point` as it is written, and solved for the kernel.
    fn equate(&self, egraph: &mut Graph, point: &[Id], kernel: Id) {
        let call = egraph.add(Math::apply(Op::Call, point));
        let constant = |id: Id| self.ground[usize::from(id)];
        let body = self.layers.iter().rev().fold(kernel, |inner, layer| {
            egraph.add(layer.node.clone().map_children(|id| constant(id).unwrap_or(inner)))
        });
        let solved = self.layers.iter().fold(call, |outer, layer| {
            let other = layer.node.children.iter().find_map(|&id| constant(id));
            egraph.add(match (&layer.node.head, other) {
                (Head::Op(Op::Add), Some(c)) => Math::apply(Op::Sub, &[outer, c]),
                (Head::Op(Op::Sub), Some(c)) if layer.inner == 0 => {
                    Math::apply(Op::Add, &[outer, c])
                }
                (Head::Op(Op::Sub), Some(c)) => Math::apply(Op::Sub, &[c, outer]),
                (Head::Op(Op::Mul), Some(c)) => Math::apply(Op::Div, &[outer, c]),
                (Head::Op(Op::Div), Some(c)) => Math::apply(Op::Mul, &[c, outer]),
                _ => Math::apply(Op::Neg, &[outer]),
            })
        });
        egraph.union(call, body);
        egraph.union(kernel, solved);
    }

    /// The classes that equal the kernel at some arguments. Each table holds about `room` rows.
    fn instances(&self, egraph: &Graph, room: usize) -> Table {
        let mut classes: Vec<_> = egraph.classes().collect();
        classes.sort_unstable_by_key(|class| class.id);
        let unbound: Binding = vec![None; self.arguments.len()];
        if let Head::Var(_) = self.body[self.kernel].head {
            let bind = |id| (id, self.extend(egraph, &[], self.kernel, id, &unbound));
            return classes.iter().take(room).map(|class| bind(class.id)).collect();
        }
        let mut by_head: FxHashMap<&Head, Vec<(Id, &Math)>> = FxHashMap::default();
        for class in classes {
            for node in class.iter() {
                by_head.entry(&node.head).or_default().push((class.id, node));
            }
        }

        let mut tables: Vec<Table> = Vec::new();
        for (pattern, ground) in
            self.body.iter().zip(&self.ground).take(usize::from(self.kernel) + 1)
        {
            let (mut table, mut rows) = (Table::default(), 0);
            let varying = ground.is_none() && !pattern.is_leaf();
            for (class, node) in
                by_head.get(&pattern.head).filter(|_| varying).into_iter().flatten()
            {
                let mut bindings = vec![unbound.clone()];
                for (&part, &child) in pattern.children.iter().zip(&node.children) {
                    let extended = bindings
                        .iter()
                        .flat_map(|old| self.extend(egraph, &tables, part, child, old));
                    bindings = extended.take(room).collect();
                }
                for binding in bindings {
                    let known = table.entry(*class).or_default();
                    if !known.contains(&binding) {
                        known.push(binding);
                        rows += 1;
                    }
                }
                if rows >= room {
                    break;
                }
            }
            tables.push(table);
        }
        tables.pop().unwrap_or_default()
    }

    /// The ways to extend `old` so that the subterm `part` equals `class`.
    fn extend(
        &self,
        egraph: &Graph,
        tables: &[Table],
        part: Id,
        class: Id,
        old: &Binding,
    ) -> Vec<Binding> {
        let class = egraph.find(class);
        if let Some(ground) = self.ground[usize::from(part)] {
            return Vec::from_iter((egraph.find(ground) == class).then(|| old.clone()));
        }
        if let Head::Var(position) = self.body[part].head {
            let mut new = old.clone();
            let agrees = *new[position].get_or_insert(class) == class;
            return Vec::from_iter(agrees.then_some(new));
        }
        let agrees = |new: &&Binding| {
            old.iter().zip(*new).all(|(a, b)| a.is_none() || b.is_none() || a == b)
        };
        let rows = tables[usize::from(part)].get(&class).into_iter().flatten().filter(agrees);
        rows.map(|new| old.iter().zip(new).map(|(a, b)| a.or(*b)).collect()).collect()
    }
}

/// The varying child of `node`, if the rest is a constant and the node is one-to-one and total in it.
fn undoable(egraph: &Graph, node: &Math, ground: &[Option<Id>]) -> Option<usize> {
    let Head::Op(op) = node.head else { return None };
    let parts: Vec<_> = node.children.iter().map(|&id| ground[usize::from(id)]).collect();
    let nonzero = |id: Id| !egraph[id].data.signs().meets(Signs::ZERO);
    match (op, &parts[..]) {
        (Op::Neg, [None]) | (Op::Add | Op::Sub | Op::Div, [None, Some(_)]) => Some(0),
        (Op::Add | Op::Sub, [Some(_), None]) => Some(1),
        (Op::Mul, &[None, Some(factor)]) if nonzero(factor) => Some(0),
        (Op::Mul, &[Some(factor), None]) if nonzero(factor) => Some(1),
        _ => None,
    }
}
