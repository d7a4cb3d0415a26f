//! A text of any number of functions, in either syntax.

use crate::error::{Fault, Lines, Parsed, clipped};
use crate::{Error, Function, Op, Sort, Term, fpcore, infix, limits};

/// One function of a text, whether or not it could be read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Definition {
    pub name: String,
    pub arguments: Vec<String>,
    pub function: Result<Function, Error>,
    properties: Vec<(String, String)>,
}

impl Definition {
    /// The text of an FPCore property, such as `property(":precision")`.
    pub fn property(&self, key: &str) -> Option<&str> {
        self.properties.iter().find(|(name, _)| name == key).map(|(_, value)| value.as_str())
    }
}

/// What either reader has of one function.
pub(crate) struct Draft {
    pub name: Option<String>,
    /// Its text, which names a function that has neither a name nor a body.
    pub span: std::ops::Range<usize>,
    pub arguments: Vec<String>,
    pub body: Parsed<Term>,
    pub pre: Option<Term>,
    pub properties: Vec<(String, String)>,
}

impl Draft {
    fn finish(self, text: &str, lines: &Lines) -> Definition {
        const NAME_LENGTH: usize = 100;
        let Self { name, span, arguments, body, pre, properties } = self;
        let body = body.and_then(|body| match why_not_real(&body) {
            Some(reason) => Err(Fault::unsupported(&span, reason)),
            None => Ok(body),
        });
        let name = name.unwrap_or_else(|| match &body {
            Ok(body) if body.tree_size() < 1000 => {
                clipped(&body.infix(&arguments).to_string(), NAME_LENGTH)
            }
            _ => {
                let start = clipped(&text[span], NAME_LENGTH);
                start.split_whitespace().collect::<Vec<_>>().join(" ")
            }
        });
        let function = body
            .map(|body| Function { name: name.clone(), arguments: arguments.clone(), body, pre })
            .map_err(|fault| lines.locate(fault));
        Definition { name, arguments, function, properties }
    }
}

fn why_not_real(body: &Term) -> Option<String> {
    if body.sort() == Sort::Boolean {
        return Some("its value is a condition, not a real number".into());
    }
    let mut operators = body.postorder().into_iter().filter_map(Term::op);
    let special = operators.find(|op| matches!(op, Op::Infinity | Op::Nan))?;
    Some(format!("`{}` is a floating-point value, not a real number", special.name()))
}

/// Reads FPCore, or infix formulas one to a line.
///
/// It fails as a whole only where the functions cannot be told apart, or the text is too large.
pub fn read(text: &str) -> Result<Vec<Definition>, Error> {
    limits::check_length(text).map_err(|fault| Error::from_start(text, fault))?;
    let lines = Lines::of(text);
    let drafts =
        if fpcore::is_fpcore(text) { fpcore::drafts(text) } else { infix::drafts(text, &lines) };
    let drafts = drafts.map_err(|fault| lines.locate(fault))?;
    Ok(drafts.into_iter().map(|draft| draft.finish(text, &lines)).collect())
}

impl Error {
    /// For a text too long to index.
    fn from_start(text: &str, fault: Fault) -> Self {
        fault.locate(&clipped(text, 100))
    }
}

impl Function {
    /// Reads one function, infix or FPCore.
    pub fn parse(text: &str) -> Result<Self, Error> {
        match <[Definition; 1]>::try_from(read(text)?) {
            Ok([only]) => only.function,
            Err(all) => {
                Err(Error::at(text, 0..0, format!("expected one function, found {}", all.len())))
            }
        }
    }
}
