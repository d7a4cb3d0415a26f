//! A run, as text.

use super::record::{Measured, Phases, Run, Scaling, Score, Status, Suite};

const NAME_WIDTH: usize = 30;
const HEADINGS: [&str; 11] = [
    "extracted",
    "with f",
    "proved",
    "deduped",
    "core",
    "synth ms",
    "dedup ms",
    "cover ms",
    "peak MB",
    "key",
    "--paper",
];
/// Briggs and Panchekha's counts over their 61 formulas. Their last two still hold what is trivial,
/// and most of what is definitional.
const PAPER: [&str; 5] = ["7215", "4302", "4302", "231", "125"];

pub fn show(run: &Run) -> String {
    let mut lines = Vec::new();
    for suite in &run.suites {
        lines.push(row(&suite.name, HEADINGS));
        lines.extend(suite.functions.iter().map(function_row));
        lines.push(String::new());
    }
    lines.push(row("totals", HEADINGS));
    lines
        .extend(run.suites.iter().map(|suite| total_row(&suite.name, std::slice::from_ref(suite))));
    lines.push(total_row("all", &run.suites));
    lines.extend([row("the paper, on its 61", PAPER), String::new()]);
    lines.extend(summary(&run.suites));
    lines.extend(run.scaling.iter().flat_map(scaling));
    lines.join("\n") + "\n\n"
}

fn row(name: &str, cells: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let name = lang::printable(name).to_string();
    let cell = |(text, heading): (_, &str)| {
        format!(" {:>1$}", AsRef::<str>::as_ref(&text), heading.len().max(7))
    };
    let cells: String = cells.into_iter().zip(HEADINGS).map(cell).collect();
    format!("{name:NAME_WIDTH$.NAME_WIDTH$}{cells}").trim_end().to_owned()
}

fn function_row(function: &Measured) -> String {
    let name = &function.result.name;
    match function.result.status {
        Status::Ok => row(name, cells(&[function], function.peak_bytes)),
        Status::Unsupported => row(name, ["unsupported"]),
        Status::Error => row(name, ["error"]),
    }
}

fn total_row(name: &str, suites: &[Suite]) -> String {
    let peak = suites.iter().map(|suite| suite.usage.peak_bytes).max();
    row(name, cells(&functions(suites), peak))
}

fn functions(suites: &[Suite]) -> Vec<&Measured> {
    suites.iter().flat_map(|suite| &suite.functions).collect()
}

fn cells(functions: &[&Measured], peak_bytes: Option<u64>) -> Vec<String> {
    let count = |i: usize| functions.iter().map(|f| f.result.counts.in_order()[i]).sum::<u64>();
    let mut cells: Vec<_> = (0..5).map(|i| count(i).to_string()).collect();
    let seconds: Phases = functions.iter().map(|function| function.seconds).sum();
    cells.extend(seconds.in_order().map(|seconds| format!("{:.1}", 1e3 * seconds)));
    cells.push(peak_bytes.map_or_else(String::new, |bytes| format!("{:.1}", bytes as f64 / 1e6)));
    if let Some(key) = key(functions) {
        let found = [Some(key.found), key.found_by_paper].into_iter().flatten();
        cells.extend(found.map(|found| format!("{found}/{}", key.entries)));
    }
    cells
}

fn key(functions: &[&Measured]) -> Option<Score> {
    functions.iter().filter_map(|function| function.key).reduce(|a, b| Score {
        entries: a.entries + b.entries,
        found: a.found + b.found,
        found_by_paper: a.found_by_paper.zip(b.found_by_paper).map(|(a, b)| a + b),
    })
}

fn summary(suites: &[Suite]) -> Vec<String> {
    let mut all = functions(suites);
    let [ok, unsupported, failed] = [Status::Ok, Status::Unsupported, Status::Error]
        .map(|status| all.iter().filter(|function| function.result.status == status).count());
    let mut lines = vec![format!(
        "{} functions: {ok} ok, {unsupported} unsupported, {failed} failed",
        all.len()
    )];
    if let Some(key) = key(&all).filter(|key| key.entries > 0) {
        let share = |found: usize| format!("{:.1}%", 100.0 * found as f64 / key.entries as f64);
        let paper = key.found_by_paper.map(|found| format!(", and {} with --paper", share(found)));
        lines.push(format!(
            "Key: {} follows from the core{}",
            share(key.found),
            paper.unwrap_or_default()
        ));
    }
    let cpu: f64 = suites.iter().map(|suite| suite.usage.cpu_seconds).sum();
    let paper =
        suites.iter().filter_map(|suite| Some(suite.paper_usage?.cpu_seconds)).reduce(|a, b| a + b);
    let paper =
        paper.map(|seconds| format!(" ({} with --paper, on the files with keys)", time(seconds)));
    lines.push(format!("CPU time: {}{}", time(cpu), paper.unwrap_or_default()));
    all.retain(|function| function.result.status == Status::Ok);
    all.sort_by(|a, b| a.seconds.total().total_cmp(&b.seconds.total()));
    if let Some(last) = all.last() {
        let [median, slowest] =
            [all[all.len() / 2], last].map(|function| time(function.seconds.total()));
        let name = lang::printable(&last.result.name);
        lines.push(format!("Per function: median {median}, slowest {slowest} ({name})"));
    }
    lines
}

fn scaling(scaling: &Scaling) -> [String; 4] {
    let longer = |[before, after]: [f64; 2]| {
        format!("{:.1} times the CPU time ({} to {})", after / before, time(before), time(after))
    };
    let ([one, two], [cold, cached]) = (scaling.second_thread, scaling.cached_sine);
    [
        format!(
            "Two threads: {:.2} times as fast ({} to {}), same output",
            one / two,
            time(one),
            time(two)
        ),
        format!("Ten times the functions: {}", longer(scaling.tenfold_functions)),
        format!("A formula ten times as large: {}", longer(scaling.tenfold_formula)),
        format!("sin(x) from start to exit: {}, and {} from the cache", time(cold), time(cached)),
    ]
}

pub fn time(seconds: f64) -> String {
    if seconds < 1.0 { format!("{:.1} ms", 1e3 * seconds) } else { format!("{seconds:.2} s") }
}
