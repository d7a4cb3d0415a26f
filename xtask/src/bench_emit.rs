//! `bench --emit`: the error and speed of emitted code, beside the plain formula.

mod harness;
mod inputs;

use std::fmt::Write;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, anyhow, bail};
use lang::Function;
use numeric::Program;
use wait4::Wait4;

use crate::shell;

/// These are also measured over all finite doubles.
const WHOLE_RANGE: [&str; 6] =
    ["sin(x)", "cos(x)", "exp(x)", "log(x)", "1 - cos(x)", "(1 - cos(x))/sin(x)"];

const REACH: f64 = 100.0;
const ACCURATE: f64 = 4.0;

/// One implementation of a function.
#[derive(Clone, Copy)]
struct Score {
    ulps: f64,
    nanoseconds: f64,
}

struct Row {
    name: String,
    plain: Score,
    /// `None` if the function was refused.
    emitted: Option<Score>,
    /// The CPU time of `identikit emit`, the search for identities included.
    seconds: f64,
}

pub fn run(identikit: &Path, suites: &[PathBuf], out: &Path) -> Result<()> {
    let folder = out.join("emit");
    fs::create_dir_all(&folder)?;
    let mut report = String::new();
    let mut section = |title: String, functions: Vec<Function>, reach: f64| -> Result<()> {
        eprintln!("Measuring {title}");
        let mut rows = Vec::new();
        for function in functions.iter().filter(|function| function.arity() == 1) {
            let row = measure(identikit, function, reach, &folder);
            rows.extend(row.with_context(|| format!("cannot measure {:?}", function.name))?);
        }
        let text = table(&title, &rows);
        print!("{text}");
        report += &text;
        Ok(())
    };
    for suite in suites {
        let text = fs::read_to_string(suite)
            .with_context(|| format!("cannot read {}", suite.display()))?;
        let read = lang::read(&text).map_err(|error| anyhow!("{}: {error}", suite.display()))?;
        let functions = read.into_iter().filter_map(|definition| definition.function.ok());
        section(format!("{} on -{REACH}..{REACH}", suite.display()), functions.collect(), REACH)?;
    }
    let whole = WHOLE_RANGE.iter().map(|formula| Function::parse(formula));
    section("all finite doubles".to_owned(), whole.collect::<Result<_, _>>()?, f64::INFINITY)?;
    let saved = out.join("emit.txt");
    fs::write(&saved, report)?;
    eprintln!("Saved {}", saved.display());
    Ok(())
}

/// `None` if the function has no finite value to measure.
fn measure(
    identikit: &Path,
    function: &Function,
    reach: f64,
    folder: &Path,
) -> Result<Option<Row>> {
    let program = Program::new(&function.body);
    let (cases, timed) = (inputs::cases(&program, reach), inputs::timed(&program, REACH));
    if cases.is_empty() || timed.is_empty() {
        return Ok(None);
    }
    let formula = format!("(FPCore (x) {})", function.body.fpcore(&["x".to_owned()]));
    let source = folder.join("emitted.c");
    let mut command = Command::new(identikit);
    command.args(["emit", &formula, &format!("--domain=-{reach}..{reach}")]);
    command.args(["--lang", "c", "--name", "measured", "--no-cache"]);
    command.stdin(Stdio::null()).stdout(File::create(&source)?).stderr(Stdio::null());
    let done = command.spawn().with_context(|| shell::cannot_start(&command))?.wait4()?;
    let emitted = match done.status.code() {
        Some(0) => Some(harness::score(&source, &cases, &timed)?),
        Some(3) => None,
        _ => bail!("`{}` failed ({})", shell::spelled(&command), done.status),
    };
    let source = folder.join("plain.c");
    fs::write(&source, harness::typed(&function.body))?;
    Ok(Some(Row {
        name: lang::printable(&function.name).chars().take(36).collect(),
        plain: harness::score(&source, &cases, &timed)?,
        emitted,
        seconds: (done.rusage.utime + done.rusage.stime).as_secs_f64(),
    }))
}

fn table(title: &str, rows: &[Row]) -> String {
    if rows.is_empty() {
        return String::new();
    }
    let line = |[name, a, b, c, d, e, f]: [&str; 7]| {
        format!("{name:36} {a:>10} {b:>11} {c:>9} {d:>10} {e:>6} {f:>7}\n")
    };
    let mut text = format!("{title}\n");
    text += &line(["", "plain ULP", "emitted ULP", "plain ns", "emitted ns", "ratio", "emit s"]);
    let ulps = |score: Score| {
        if score.ulps < 1e4 { format!("{:.2}", score.ulps) } else { format!("{:.1e}", score.ulps) }
    };
    let ratio = |row: &Row| Some(row.emitted?.nanoseconds / row.plain.nanoseconds);
    for row in rows {
        text += &line([
            &row.name,
            &ulps(row.plain),
            &row.emitted.map_or("refused".to_owned(), ulps),
            &format!("{:.1}", row.plain.nanoseconds),
            &row.emitted.map_or(String::new(), |score| format!("{:.1}", score.nanoseconds)),
            &ratio(row).map_or(String::new(), |ratio| format!("{ratio:.2}")),
            &format!("{:.2}", row.seconds),
        ]);
    }
    let plain = rows.iter().filter(|row| row.plain.ulps <= ACCURATE).count();
    let emitted = || rows.iter().filter_map(|row| row.emitted);
    let accurate = emitted().filter(|score| score.ulps <= ACCURATE).count();
    let (total, inaccurate) = (rows.len(), emitted().count() - accurate);
    let seconds = || rows.iter().map(|row| row.seconds);
    let _ = writeln!(
        text,
        "Of {total}, within {ACCURATE} ULP: plain {plain}, emitted {accurate}; {inaccurate} emitted but inaccurate.\n\
         Median time {:.2} of the plain formula's. Emitting: median {:.2} s, most {:.2} s.\n",
        median(rows.iter().filter_map(ratio)),
        median(seconds()),
        seconds().fold(0.0, f64::max),
    );
    text
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or(f64::NAN)
}
