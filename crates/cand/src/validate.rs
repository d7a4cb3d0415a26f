//! What every reader of a decoded file may rely on. A checksum only shows accidental damage.

use lang::{Function, Kind, Op, Sort, Term, fpcore, limits};

use crate::{Analysis, CandidateId, Entry, Fact, Identity, Settings, Verdict};

type Checked = Result<(), &'static str>;

fn require(holds: bool, fault: &'static str) -> Checked {
    if holds { Ok(()) } else { Err(fault) }
}

pub(crate) fn settings(settings: &Settings) -> Checked {
    let efforts = [settings.synth_effort, settings.dedup_effort, settings.cover_effort];
    let is_allowed = |effort| (1..=Settings::MAX_EFFORT).contains(effort);
    require(efforts.iter().all(is_allowed), "an effort is out of range")
}

/// `nodes` are all the subterms in the entry, those of its proofs too.
pub(crate) fn entry(entry: &Entry, nodes: &[Term]) -> Checked {
    let Entry::Ok(analysis) = entry else { return Ok(()) };
    function(&analysis.function)?;
    let arity = analysis.function.arity();
    let fits = |node: &Term| match node.kind() {
        Kind::Var(position) => *position < arity,
        Kind::Op(Op::Call) => node.args().len() == arity,
        _ => true,
    };
    require(nodes.iter().all(fits), "a term does not fit its function's arguments")?;
    let proved = analysis.candidates.iter().map(|candidate| &candidate.identity);
    let is_sorted =
        |it: &Identity| (it.rhs.sort(), it.condition.sort()) == (Sort::Real, Sort::Boolean);
    require(proved.chain(&analysis.conjectures).all(is_sorted), "an identity is malformed")?;
    references(analysis)
}

fn function(function: &Function) -> Checked {
    let Function { arguments, body, pre, .. } = function;
    let is_named =
        |(i, name): (usize, &String)| fpcore::is_symbol(name) && !arguments[..i].contains(name);
    require(
        arguments.len() <= limits::ARGUMENTS && arguments.iter().enumerate().all(is_named),
        "a function's arguments are malformed",
    )?;
    let is_closed = |term: &Term, sort| term.sort() == sort && !term.has_call();
    require(
        is_closed(body, Sort::Real) && pre.iter().all(|pre| is_closed(pre, Sort::Boolean)),
        "a function is malformed",
    )
}

fn references(analysis: &Analysis) -> Checked {
    let exists = |id: &CandidateId| id.0 < analysis.candidates.len();
    let verdict_fits = |id| match &analysis[id].verdict {
        Verdict::DuplicateOf(twin) => exists(twin),
        Verdict::Covered(parts) => parts.iter().all(exists),
        _ => true,
    };
    require(analysis.ids().all(verdict_fits), "a verdict refers to no candidate")?;
    let fact_fits = |fact: &Fact| match fact {
        _ if !exists(&fact.candidate()) => false,
        Fact::Period { argument, period, .. } => {
            let is_constant =
                period.sort() == Sort::Real && !period.has_var() && !period.has_call();
            is_constant && *argument < analysis.function.arity()
        }
        _ => true,
    };
    require(analysis.facts.iter().all(fact_fits), "a named fact is malformed")
}
