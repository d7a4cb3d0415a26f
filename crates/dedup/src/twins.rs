//! Which of several equal candidates is kept.

use algebra::Hypotheses;
use lang::Function;

use crate::classes::AbstractClasses;
use crate::subject::Subject;

/// For each subject, a kept one that is equal to it and holds wherever it does.
pub(crate) fn simpler_twins(
    subjects: &[Subject],
    classes: &AbstractClasses,
    function: &Function,
) -> Vec<Option<usize>> {
    let replaces = |kept: usize, other: usize| {
        classes.are_equal(kept, other)
            && subjects[kept].is_useful() >= subjects[other].is_useful()
            && holds_wherever(&subjects[kept], &subjects[other], function)
    };
    let mut twins = vec![None; subjects.len()];
    let mut kept: Vec<usize> = Vec::new();
    for i in (0..subjects.len()).filter(|&i| !classes.is_trivial(i)) {
        twins[i] = kept.iter().copied().find(|&simpler| replaces(simpler, i));
        if twins[i].is_some() {
            continue;
        }
        // A weaker condition is worth more than a simpler formula.
        for ousted in kept.extract_if(.., |&mut simpler| replaces(i, simpler)) {
            twins.iter_mut().filter(|twin| **twin == Some(ousted)).for_each(|twin| *twin = Some(i));
            twins[ousted] = Some(i);
        }
        kept.push(i);
    }
    twins
}

fn holds_wherever(wide: &Subject, narrow: &Subject, function: &Function) -> bool {
    let [wide, narrow] = [wide, narrow].map(|subject| &subject.identity.condition);
    let body = &function.body;
    wide.is_true()
        || wide == narrow
        || Hypotheses::new([body.clone(), narrow.unfold(body)]).implies(&wide.unfold(body))
}
