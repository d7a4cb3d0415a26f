//! Which subterms a printer names, so that its output is linear in the DAG and never deep.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use crate::Term;

/// A tree up to this size is written out, whatever it repeats.
const SMALL_TREE: u64 = 300;
/// So is one up to this many times as large as its DAG.
const REPETITION: u64 = 4;
const MAX_DEPTH: usize = 200;

impl Term {
    /// The subterms to name when printing, each after those that it uses. A term of ordinary size
    /// has none. With them named, what is left is linear in size and at most 200 levels deep.
    pub fn abbreviations(&self) -> Vec<&Term> {
        if self.tree_size() <= MAX_DEPTH as u64 {
            return Vec::new();
        }
        let order = self.postorder();
        let repetitive = self.tree_size() > SMALL_TREE.max(REPETITION * order.len() as u64);
        let mut uses: FxHashMap<&Term, usize> = FxHashMap::default();
        for arg in order.iter().flat_map(|term| term.args()) {
            *uses.entry(arg).or_default() += 1;
        }
        let mut depths: FxHashMap<&Term, usize> = FxHashMap::default();
        let mut named = Vec::new();
        for term in order.into_iter().filter(|term| *term != self) {
            let depth = 1 + term.args().iter().map(|arg| depths[arg]).max().unwrap_or(0);
            let long = term.tree_size() > 1 || term.number().is_some_and(|n| n.bits() > 256);
            let name = depth == MAX_DEPTH || (repetitive && long && uses[term] > 1);
            depths.insert(term, if name { 1 } else { depth });
            named.extend(name.then_some(term));
        }
        named
    }
}

/// The names in use while one term is printed.
pub(crate) struct Names<'a> {
    arguments: &'a [String],
    pub abbreviated: Vec<&'a Term>,
    numbers: FxHashMap<&'a Term, usize>,
    prefix: String,
}

impl<'a> Names<'a> {
    pub fn new(term: &'a Term, arguments: &'a [String]) -> Self {
        let abbreviated = term.abbreviations();
        let mut prefix = String::from("t");
        let numbered = |rest: &str| rest.starts_with(|c: char| c.is_ascii_digit());
        while arguments.iter().any(|name| name.strip_prefix(&prefix).is_some_and(numbered)) {
            prefix.push('_');
        }
        let numbers = abbreviated.iter().copied().zip(1..).collect();
        Self { arguments, abbreviated, numbers, prefix }
    }

    pub fn abbreviation(&self, term: &Term) -> Option<String> {
        self.numbers.get(term).map(|number| format!("{}{number}", self.prefix))
    }

    /// A variable without a name goes by its position.
    pub fn variable(&self, position: usize) -> Cow<'a, str> {
        self.arguments.get(position).map_or_else(|| format!("x{position}").into(), Cow::from)
    }

    pub fn is_argument(&self, name: &str) -> bool {
        self.arguments.iter().any(|argument| argument == name)
    }
}
