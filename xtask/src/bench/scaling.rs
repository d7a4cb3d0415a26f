//! How time changes with threads, with the size of the input, and with the cache.

use anyhow::{Result, ensure};
use lang::{Definition, Function, Op, Term};

use super::record::Scaling;
use super::tool::Identikit;

/// How many functions are repeated ten times.
const REPEATED: usize = 20;
const ONE_THREAD: &[&str] = &["--jobs", "1"];

pub fn measure(identikit: &Identikit, definitions: &[Definition]) -> Result<Scaling> {
    let all: Vec<_> = definitions.iter().filter_map(|d| d.function.as_ref().ok()).collect();
    ensure!(!all.is_empty(), "none of the functions can be measured");
    let one = identikit.find_each(all.iter().copied(), ONE_THREAD)?;
    let two = identikit.find_each(all.iter().copied(), &["--jobs", "2"])?;
    ensure!(one.text == two.text, "the output on two threads differs from that on one");

    let cpu = |functions: &[&Function]| {
        Ok::<_, anyhow::Error>(
            identikit.find_each(functions.iter().copied(), ONE_THREAD)?.usage.cpu_seconds,
        )
    };
    let some: Vec<_> = all.iter().copied().step_by(all.len().div_ceil(REPEATED)).collect();
    let sine = |flags: &[&str]| {
        median(|| {
            let (text, usage) = identikit.time(identikit.command().arg("sin(x)").args(flags))?;
            ensure!(!text.is_empty(), "identikit printed nothing for sin(x)");
            Ok(usage.wall_seconds)
        })
    };
    Ok(Scaling {
        second_thread: [one.usage.wall_seconds, two.usage.wall_seconds],
        tenfold_functions: [cpu(&some)?, cpu(&some.repeat(10))?],
        tenfold_formula: [median(|| cpu(&[&sawtooth(5)]))?, median(|| cpu(&[&sawtooth(50)]))?],
        cached_sine: [sine(&["--no-cache"])?, sine(&[])?],
    })
}

/// The first terms of the sum of sin(kx)/k.
fn sawtooth(terms: i64) -> Function {
    let term = |k: i64| Op::Sin.of([Term::from(k) * Term::var(0)]) / Term::from(k);
    let body = (2..=terms).fold(term(1), |sum, k| sum + term(k));
    Function { name: "sawtooth".into(), arguments: vec!["x".into()], body, pre: None }
}

/// Of five runs, so that the one that fills the cache does not count.
fn median(run: impl Fn() -> Result<f64>) -> Result<f64> {
    let mut seconds = (0..5).map(|_| run()).collect::<Result<Vec<_>>>()?;
    seconds.sort_by(f64::total_cmp);
    Ok(seconds[2])
}
