//! One rule, and the reader of rule files.

use std::fmt;

use algebra::Claim;
use lang::{Kind, Op, Sort, Term};

use crate::language::is_strict;

/// The longest line of a rule file, in bytes.
const MAX_LINE: usize = 2000;
/// The largest side or guard, counted as a tree. Matching takes time exponential in it.
const MAX_SIZE: u64 = 200;

/// `left => right if guard`. In its terms, variable `i` is `variables[i]`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rule {
    pub name: String,
    pub group: String,
    /// The names of the pattern variables, without their `?`.
    pub variables: Vec<String>,
    pub left: Term,
    pub right: Term,
    pub guard: Term,
    /// Whether the rule also rewrites its right side to its left.
    pub two_way: bool,
}

/// Which way a rule is applied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Backward,
}

/// A line of a rule file that is not a rule.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {message}")]
pub struct SyntaxError {
    /// Counted from 1.
    pub line: usize,
    pub message: String,
}

impl Rule {
    /// Reads a rule file, without checking that its rules are sound.
    pub fn read(group: &str, text: &str) -> Result<Vec<Self>, SyntaxError> {
        // `1e9000` is short to write and long to print, and what is printed must read back.
        Self::read_within(group, text, |rule| rule.to_string().len() <= MAX_LINE)
    }

    pub(crate) fn read_within(
        group: &str,
        text: &str,
        fits: fn(&Self) -> bool,
    ) -> Result<Vec<Self>, SyntaxError> {
        let mut rules: Vec<Self> = Vec::new();
        let mut names = rustc_hash::FxHashSet::default();
        let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n");
        for (index, line) in text.split(['\n', '\r']).enumerate() {
            let code = line.split(';').next().unwrap_or_default().trim();
            if code.is_empty() {
                continue;
            }
            let at = |message| SyntaxError { line: index + 1, message };
            let rule = parse(group, code).map_err(at)?;
            if !fits(&rule) {
                return Err(at(format!("written out, the rule is over {MAX_LINE} bytes long")));
            }
            if !names.insert(rule.name.clone()) {
                return Err(at(format!("an earlier rule is also named `{}`", rule.name)));
            }
            rules.push(rule);
        }
        Ok(rules)
    }

    pub fn directions(&self) -> &'static [Direction] {
        if self.two_way {
            &[Direction::Forward, Direction::Backward]
        } else {
            &[Direction::Forward]
        }
    }

    /// The rule as an equation in infix.
    pub fn statement(&self) -> String {
        let names = &self.variables;
        let equation = format!("{} = {}", self.left.infix(names), self.right.infix(names));
        if self.guard.is_true() {
            equation
        } else {
            format!("{equation} if {}", self.guard.infix(names))
        }
    }

    /// What must hold for the rule to be sound in one direction.
    pub fn claim(&self, direction: Direction) -> Claim {
        let (left, right) = match direction {
            Direction::Forward => (self.left.clone(), self.right.clone()),
            Direction::Backward => (self.right.clone(), self.left.clone()),
        };
        Claim { left, right, condition: self.guard.clone() }
    }
}

/// The rule as a line of a rule file.
impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<_> = self.variables.iter().map(|name| format!("?{name}")).collect();
        let arrow = if self.two_way { "<=>" } else { "=>" };
        write!(
            f,
            "{}: {} {arrow} {}",
            self.name,
            self.left.fpcore(&names),
            self.right.fpcore(&names)
        )?;
        if !self.guard.is_true() {
            write!(f, " if {}", self.guard.fpcore(&names))?;
        }
        Ok(())
    }
}

fn is_name(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || "-_+*/.".contains(c))
}

fn parse(group: &str, code: &str) -> Result<Rule, String> {
    const SHAPE: &str =
        "expected `name: LEFT => RIGHT` or `name: LEFT <=> RIGHT`, then an optional `if GUARD`";
    if code.len() > MAX_LINE {
        return Err(format!("a rule may be at most {MAX_LINE} bytes long"));
    }
    let (name, rest) = code.split_once(':').ok_or(SHAPE)?;
    let name = name.trim();
    if !is_name(name) {
        return Err("a rule's name is made of letters, digits and `-_+*/.`".into());
    }
    let (left, arrow, right, guard) = match items(rest)?[..] {
        [left, arrow @ ("=>" | "<=>"), right] => (left, arrow, right, "TRUE"),
        [left, arrow @ ("=>" | "<=>"), right, "if", guard] => (left, arrow, right, guard),
        _ => return Err(SHAPE.into()),
    };
    let two_way = arrow == "<=>";

    let names = variables(left);
    for (part, text) in [("right side", right), ("guard", guard)] {
        if let Some(new) = variables(text).iter().find(|name| !names.contains(name)) {
            return Err(format!("the {part} has {new:?}, which the left side lacks"));
        }
    }
    if let Some(odd) = names.iter().find(|name| !is_name(&name[1..])) {
        return Err(format!("{odd:?} is not a variable: write `?` and a name, as in `?a`"));
    }
    let rule = Rule {
        name: name.to_owned(),
        group: group.to_owned(),
        variables: names.iter().map(|name| name[1..].to_owned()).collect(),
        left: term("left side", left, &names, Sort::Real)?,
        right: term("right side", right, &names, Sort::Real)?,
        guard: term("guard", guard, &names, Sort::Boolean)?,
        two_way,
    };
    for (part, side, matched) in [("left", &rule.left, true), ("right", &rule.right, two_way)] {
        let parts = side.postorder();
        let unbound = |i: &usize| !parts.iter().any(|part| part.kind() == &Kind::Var(*i));
        if let Some(i) = (0..names.len()).find(|i| matched && unbound(i)) {
            return Err(format!("the {part} side lacks {:?}, so it cannot be matched", names[i]));
        }
    }
    Ok(rule)
}

/// The words and bracketed groups of a line.
fn items(text: &str) -> Result<Vec<&str>, String> {
    let mut items = Vec::new();
    let mut rest = text.trim_start();
    while !rest.is_empty() {
        let mut depth = 0;
        let mut end = None;
        for (at, c) in rest.char_indices() {
            match c {
                _ if depth == 0 && at > 0 && (c == '(' || c.is_whitespace()) => end = Some(at),
                '(' => depth += 1,
                ')' if depth == 0 => return Err("a `)` closes nothing".into()),
                ')' if depth == 1 => end = Some(at + 1),
                ')' => depth -= 1,
                _ => {}
            }
            if end.is_some() {
                break;
            }
        }
        let end = end.or((depth == 0).then_some(rest.len())).ok_or("a `(` is never closed")?;
        items.push(&rest[..end]);
        rest = rest[end..].trim_start();
    }
    Ok(items)
}

fn variables(text: &str) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for word in text.split(|c: char| c.is_whitespace() || "()[]".contains(c)) {
        if word.starts_with('?') && !names.iter().any(|name| name == word) {
            names.push(word.to_owned());
        }
    }
    names
}

fn term(part: &str, text: &str, names: &[String], sort: Sort) -> Result<Term, String> {
    let term = lang::fpcore::parse_term(text, names)
        .map_err(|error| format!("in the {part}: {}", error.message()))?;
    if term.sort() != sort {
        let wanted = if sort == Sort::Real { "a real formula" } else { "a condition" };
        return Err(format!("the {part} must be {wanted}"));
    }
    if term.tree_size() > MAX_SIZE {
        return Err(format!("the {part} has more than {MAX_SIZE} nodes"));
    }
    let allowed = |op: Op| op != Op::Call && (is_strict(op) || op.sort() == Sort::Boolean);
    match term.postorder().iter().filter_map(|part| part.op()).find(|&op| !allowed(op)) {
        Some(op) => Err(format!("`{}` cannot appear in the {part} of a rule", op.name())),
        None => Ok(term),
    }
}
