//! One function's part of the page.

use cand::{Analysis, CandidateId, Counts, Entry, Fact, Identity, Phase, Stop, Verdict};
use lang::{Op, Term, printable};
use maud::{Markup, html};
use rules_sound::Ruleset;

use crate::layout::Formula;
use crate::plot::Plot;
use crate::proof::proof;
use crate::steps::{badge, table};

const MOST_DISCARDED: usize = 200;

/// All that the page says of one function. Sections are independent, so threads can share them out.
pub struct Section<'a> {
    pub(crate) entry: &'a Entry,
    pub(crate) body: Markup,
    /// Where its plan ends, if that is a gain.
    pub(crate) reduced: Option<plan::Interval>,
}

impl<'a> Section<'a> {
    /// Plans, plots and typesets a function that has been through the cover.
    pub fn new(entry: &'a Entry, rules: &Ruleset) -> Self {
        let analysis = match entry.analysis() {
            Ok(analysis) => analysis,
            Err(message) => return Self::failed(entry, message),
        };
        let function = &analysis.function;
        let plan = (function.arity() == 1).then(|| plan::plan(analysis, None));
        let planned = plan.as_ref().and_then(|plan| plan.as_ref().ok());
        let plot = planned.and_then(|plan| Plot::new(analysis, plan));
        let body = html! {
            div.formula.scroll { (Formula::equation(&function.call(), &function.body, &function.arguments)) }
            div.columns[plot.is_some()] {
                @if let Some(plot) = &plot { (plot.figure()) }
                div { (identities(analysis, rules)) }
            }
            @if let Some(plan) = &plan {
                h3 { "Plan" }
                @match plan {
                    Ok(plan) => (table(analysis, plan)),
                    Err(error) => p.note { "There is none: " (error) "." },
                }
            }
            (discarded(analysis))
        };
        let reduced =
            planned.filter(|plan| !plan.steps.is_empty()).map(|plan| plan.reduced.clone());
        Self { entry, body, reduced }
    }

    /// A section that only says why there is nothing more to show.
    pub fn failed(entry: &'a Entry, message: &str) -> Self {
        let status = if let Entry::Ok(_) = entry { "error" } else { entry.status() };
        let lines: Vec<_> = message.lines().map(printable).collect();
        let body = html! { div.failure { span.tag { (status) } pre { (lines.join("\n")) } } };
        Self { entry, body, reduced: None }
    }

    /// The facts that people look for by name.
    pub(crate) fn tags(&self) -> Vec<String> {
        let Ok(analysis) = self.entry.analysis() else { return vec![self.entry.status().into()] };
        let label = |fact: &Fact| analysis.label(fact.candidate());
        let mut tags: Vec<_> = analysis.facts.iter().filter_map(label).take(4).collect();
        tags.extend((!analysis.conjectures.is_empty()).then(|| "conjecture".into()));
        tags
    }
}

fn statement(
    analysis: &Analysis,
    identity: &Identity,
    layout: fn(&Term, &[String]) -> Formula,
) -> Markup {
    let function = &analysis.function;
    html! {
        div.scroll {
            (layout(&Op::Eq.of([function.call(), identity.rhs.clone()]), &function.arguments))
            @if !identity.condition.is_true() {
                " " span.when { "where " (Formula::flat(&identity.condition, &function.arguments)) }
            }
        }
    }
}

fn identities(analysis: &Analysis, rules: &Ruleset) -> Markup {
    let proved = |id: CandidateId, mark: Markup| {
        html! {
            li {
                (mark)
                div.statement {
                    (statement(analysis, &analysis[id].identity, Formula::of))
                    span.remarks {
                        @if let Some(label) = analysis.label(id) { span.tag { (label) } }
                        @if analysis[id].verdict != Verdict::Core { span.note { (analysis.reason(id)) } }
                    }
                }
                (proof(&analysis.function, &analysis[id], rules))
            }
        }
    };
    let (core, implied) = (analysis.core(), analysis.implied());
    html! {
        h3 { "Identities" }
        @if core.is_empty() {
            p.note {
                "None was found."
                @if analysis.searches.iter().any(|search| search.stop != Stop::Complete) {
                    " A search ran out of budget, which " code { "--effort" } " raises."
                }
            }
        } @else {
            ul.identities {
                @for (i, &id) in core.iter().enumerate() { (proved(id, badge(i + 1))) }
                @for fact in &implied { (proved(fact.candidate(), html! { span.number.implied title="Implied" { "⇒" } })) }
            }
        }
        @if !analysis.conjectures.is_empty() {
            div.conjectures {
                h3 { "Conjectures" }
                p.note { "These hold numerically, but are not proved." }
                ul { @for conjecture in &analysis.conjectures { li { (statement(analysis, conjecture, Formula::of)) } } }
            }
        }
    }
}

fn discarded(analysis: &Analysis) -> Markup {
    let implied: Vec<_> = analysis.implied().iter().map(|fact| fact.candidate()).collect();
    let is_shown =
        |id: &CandidateId| analysis[*id].verdict == Verdict::Core || implied.contains(id);
    let mut discarded: Vec<_> = analysis.ids().filter(|id| !is_shown(id)).collect();
    discarded.sort_by_key(|&id| analysis[id].verdict.name());
    html! {
        details.discarded {
            summary {
                @match discarded.len() {
                    0 => "What was searched",
                    1 => "1 candidate discarded",
                    count => { (count) " candidates discarded" },
                }
            }
            @if !discarded.is_empty() {
                ul {
                    @for &id in discarded.iter().take(MOST_DISCARDED) {
                        li {
                            (statement(analysis, &analysis[id].identity, Formula::literal))
                            div.note.scroll {
                                span.verdict { (analysis[id].verdict.name()) } ": "
                                @match analysis[id].verdict {
                                    Verdict::DuplicateOf(twin) => {
                                        "the same as " (Formula::flat(&analysis[twin].identity.rhs, &analysis.function.arguments))
                                    },
                                    _ => (analysis.reason(id)),
                                }
                            }
                        }
                    }
                }
            }
            @if discarded.len() > MOST_DISCARDED {
                p.note { code { "identikit find --all" } " lists the other " (discarded.len() - MOST_DISCARDED) "." }
            }
            p.note { "Candidates: " (Counts::of([analysis]).through(Phase::Cover)) "." }
            @if !analysis.searches.is_empty() {
                @let searches: Vec<_> = analysis.searches.iter().map(ToString::to_string).collect();
                p.note { "Searches: " (searches.join(", ")) "." }
            }
        }
    }
}
