//! Compiling, running and timing C code.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use lang::{Kind, Op, Term};
use numeric::Program;

use super::Score;
use super::inputs::Case;
use crate::shell;

/// Prints the best time of a call on the second file's inputs, then the bits of the result for
/// each in the first. It is a file of its own, so that no call is inlined.
const MAIN: &str = r#"
#include <stdio.h>
#include <string.h>
#include <time.h>

double measured(double);
static double xs[1 << 16], ys[1 << 16];

static size_t load(const char *path) {
    FILE *file = fopen(path, "rb");
    return file ? fread(xs, sizeof *xs, sizeof xs / sizeof *xs, file) : 0;
}

int main(int argc, char **argv) {
    size_t count = load(argv[argc - 1]);
    double best = 1e9;
    for (int round = 0; round < 25; round++) {
        clock_t start = clock();
        for (size_t i = 0; i < count; i++) ys[i] = measured(xs[i]);
        double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
        if (seconds < best) best = seconds;
    }
    printf("%f\n", 1e9 * best / count);
    count = load(argv[argc - 2]);
    for (size_t i = 0; i < count; i++) {
        unsigned long long bits;
        ys[i] = measured(xs[i]);
        memcpy(&bits, &ys[i], sizeof bits);
        printf("%llu\n", bits);
    }
    return 0;
}
"#;

/// Measures the function `measured` in a C file.
pub fn score(source: &Path, cases: &[Case], timed: &[f64]) -> Result<Score> {
    let [main, program, checked, clocked] =
        ["main.c", "main", "cases", "timed"].map(|name| source.with_file_name(name));
    fs::write(&main, MAIN)?;
    fs::write(&checked, cases.iter().flat_map(|case| case.x.to_ne_bytes()).collect::<Vec<_>>())?;
    fs::write(&clocked, timed.iter().flat_map(|x| x.to_ne_bytes()).collect::<Vec<_>>())?;
    let flags = ["-std=c99", "-O2", "-ffp-contract=off"];
    shell::run(
        Command::new("cc").args(flags).arg(main).arg(source).args(["-lm", "-o"]).arg(&program),
    )?;
    let output = shell::output(Command::new(program).arg(checked).arg(clocked))?;
    let (time, results) = output.split_once('\n').context("the program printed nothing")?;
    let results: Vec<u64> = results.lines().map(str::parse).collect::<Result<_, _>>()?;
    ensure!(results.len() == cases.len(), "the program skipped inputs");
    let errors = cases.iter().zip(results).map(|(case, bits)| case.ulps(f64::from_bits(bits)));
    Ok(Score { ulps: errors.fold(0.0, f64::max), nanoseconds: time.parse()? })
}

/// The formula typed straight into C, an operation a line.
pub fn typed(body: &Term) -> String {
    let mut lines = Vec::new();
    let result = body.fold(|term, args: &[String]| {
        let value = match (term.kind(), args) {
            _ if !term.has_var() => match Program::new(term).eval(&[]) {
                value if value.is_finite() => format!("{value:?}"),
                value => format!("{:?}/0.0", if value.is_nan() { 0.0 } else { value.signum() }),
            },
            (Kind::Op(Op::If), [test, yes, no]) => format!("{test} ? {yes} : {no}"),
            (Kind::Op(Op::Neg), [a]) => format!("-{a}"),
            (Kind::Op(Op::Not), [a]) => format!("!{a}"),
            (Kind::Op(Op::And), _) => args.join(" && "),
            (Kind::Op(Op::Or), _) => args.join(" || "),
            (Kind::Op(op), _) if op.name().starts_with(char::is_alphabetic) => {
                format!("{}({})", op.name(), args.join(", "))
            }
            (Kind::Op(op), _) => args.join(&format!(" {} ", op.name())),
            _ => "x".to_owned(),
        };
        let name = format!("t{}", lines.len());
        lines.push(format!("    const double {name} = {value};\n"));
        name
    });
    format!(
        "#include <math.h>\ndouble measured(double x) {{\n{}    return {result};\n}}\n",
        lines.concat()
    )
}

#[cfg(test)]
mod tests {
    use super::super::inputs;
    use super::*;

    #[test]
    fn the_plain_formula_is_scored_against_its_true_value() -> Result<()> {
        let folder = tempfile::tempdir()?;
        let ulps = |formula: &str| {
            let body = lang::Function::parse(formula)?.body;
            let source = folder.path().join("plain.c");
            fs::write(&source, typed(&body))?;
            anyhow::Ok(score(&source, &inputs::cases(&Program::new(&body), 100.0), &[1.0])?.ulps)
        };
        // A third of a double is never further than a third of an ULP from the nearest one.
        assert!((0.33..0.34).contains(&ulps("-x/3")?));
        assert!(ulps("1 - cos(x)")? > 1e15);
        Ok(())
    }
}
