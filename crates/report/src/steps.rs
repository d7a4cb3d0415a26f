//! A plan as a table.

use cand::Analysis;
use lang::{Op, Term};
use maud::{Markup, html};
use plan::{Plan, Step, Variable};

use crate::layout::Formula;

pub(crate) fn table(analysis: &Analysis, plan: &Plan) -> Markup {
    let names = Variable::names(analysis.function.arguments.first().map_or("x", |name| name));
    html! {
        @if let Some(pre) = &analysis.function.pre {
            p.note.scroll { "The input range comes from the precondition " (Formula::flat(pre, &names)) "." }
        }
        @if !plan.steps.is_empty() {
            table.steps {
                thead { tr {
                    @for heading in ["Step", "From", "To", "Reduction t", "Reconstruction s"] { th scope="col" { (heading) } }
                } }
                tbody { @for step in &plan.steps { (row(step, &step.sources(analysis), &names)) } }
            }
        }
        p.outcome { (plan.outcome()) " " (Formula::interval(&plan.reduced)) "." }
        @for number in plan.halving_numbers(analysis) {
            p.note { "Option: identity " (badge(number)) " shrinks the range further each time that it is applied, at a price." }
        }
    }
}

pub(crate) fn badge(number: usize) -> Markup {
    html! { span.number { (number) } }
}

fn row(step: &Step, sources: &[usize], names: &[String]) -> Markup {
    let equation = |left: &Term, right: &Term| Formula::equation(left, right, names);
    let value = Op::Call.of([Variable::X.term()]);
    html! {
        tr {
            th scope="row" { (step.kind) " " span.sources title="The identities that it follows from" { @for &number in sources { (badge(number)) } } }
            td data-name="From" { div.scroll { (Formula::interval(&step.from)) } }
            td data-name="To" { div.scroll { (Formula::interval(&step.to)) } }
            td data-name="t" { div.scroll {
                div {
                    (equation(&Variable::R.term(), &step.t))
                    @if !step.guard.is_true() { " " span.when { "if " (Formula::flat(&step.guard, names)) } }
                }
                @if let Some(count) = &step.count {
                    div { (equation(&Variable::K.term(), count)) }
                }
            } }
            td data-name="s" { div.scroll {
                div { (equation(&value, &step.reconstruction())) }
                @for exception in &step.exceptions {
                    div { (equation(&value, &exception.value)) " " span.when { "if " (Formula::flat(&exception.test(), names)) } }
                }
            } }
        }
    }
}
