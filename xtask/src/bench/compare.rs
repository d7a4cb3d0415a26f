//! What changed between two runs.

use super::record::{Identity, Measured, Phases, Run};
use super::table::time;

/// A function's time is worth a line if it changed by this factor and this many seconds.
const NOTABLE: (f64, f64) = (1.5, 0.01);

pub fn changes(before: &Run, after: &Run) -> String {
    let (mut unmatched, mut pairs, mut added) = (labelled(before), Vec::new(), 0);
    for (label, new) in labelled(after) {
        match unmatched.iter().position(|(old, _)| *old == label) {
            Some(position) => pairs.push((label, unmatched.remove(position).1, new)),
            None => added += 1,
        }
    }
    let (common, gone) = (pairs.len(), unmatched.len());
    let mut lines = vec![format!(
        "Against the saved run ({common} functions in both, {added} new, {gone} gone):"
    )];
    let old: Phases = pairs.iter().map(|pair| pair.1.seconds).sum();
    let new: Phases = pairs.iter().map(|pair| pair.2.seconds).sum();
    for (i, phase) in ["synth", "dedup", "cover"].into_iter().enumerate() {
        lines.push(format!("  {phase}: {}", change(old.in_order()[i], new.in_order()[i])));
    }
    for (label, old, new) in &pairs {
        let news = differences(old, new).into_iter();
        lines.extend(news.map(|line| lang::printable(&format!("  {label}: {line}")).to_string()));
    }
    if pairs.iter().all(|(_, old, new)| old.result.identities == new.result.identities) {
        lines.push("  The identities are the same.".into());
    }
    lines.join("\n") + "\n\n"
}

fn labelled(run: &Run) -> Vec<(String, &Measured)> {
    let all = run.suites.iter().flat_map(|suite| suite.functions.iter().map(move |f| (suite, f)));
    all.map(|(suite, function)| (format!("{}, {}", suite.name, function.result.name), function))
        .collect()
}

fn differences(old: &Measured, new: &Measured) -> Vec<String> {
    let only = |verb: &str, here: &[Identity], there: &[Identity]| -> Vec<String> {
        let line = |identity: &Identity| match identity.condition.as_str() {
            "TRUE" => format!("{verb} {}", identity.rhs),
            condition => format!("{verb} {} where {condition}", identity.rhs),
        };
        here.iter().filter(|identity| !there.contains(identity)).map(line).collect()
    };
    let (before, after) = (&old.result.identities, &new.result.identities);
    let mut lines = [only("lost", before, after), only("gained", after, before)].concat();
    let (before, after) = (old.seconds.total(), new.seconds.total());
    if before.max(after) > NOTABLE.0 * before.min(after) && (after - before).abs() > NOTABLE.1 {
        lines.push(change(before, after));
    }
    lines
}

fn change(before: f64, after: f64) -> String {
    let percent = if before > 0.0 { 100.0 * (after / before - 1.0) } else { 0.0 };
    format!("{} to {} ({percent:+.0}%)", time(before), time(after))
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn run(rhs: &str, synth: f64) -> Run {
        let function = json!({
            "name": "cos", "status": "ok", "identities": [{"rhs": rhs, "where": "TRUE"}],
            "seconds": {"synth": synth, "dedup": 0.001, "cover": 0.002},
        });
        let usage = json!({"cpu_seconds": 1, "wall_seconds": 1, "peak_bytes": 1});
        let suite = json!({"name": "libm", "usage": usage, "functions": [function]});
        serde_json::from_value(json!({"suites": [suite]})).unwrap()
    }

    #[test]
    fn shows_changes_in_time_and_identities() {
        let expected = "Against the saved run (1 functions in both, 0 new, 0 gone):
  synth: 97.0 ms to 47.0 ms (-52%)
  dedup: 1.0 ms to 1.0 ms (+0%)
  cover: 2.0 ms to 2.0 ms (+0%)
  libm, cos: lost (thefunc (- x))
  libm, cos: gained (thefunc (fabs x))
  libm, cos: 100.0 ms to 50.0 ms (-50%)\n\n";
        assert_eq!(
            changes(&run("(thefunc (- x))", 0.097), &run("(thefunc (fabs x))", 0.047)),
            expected
        );
    }
}
