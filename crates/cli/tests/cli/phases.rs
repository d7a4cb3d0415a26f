//! `synth`, `dedup` and `ilp-cover`, and the files between them.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Once;

use crate::sandbox::{Run, Sandbox, in_repository};

const FORMULAS: &[&str] = &["tan(x) - sin(x)", "-a*b"];

/// Cargo builds only this package's binary for its tests, so the others are built here.
fn binary(name: &str) -> PathBuf {
    static BUILD: Once = Once::new();
    BUILD.call_once(|| {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.current_dir(in_repository("")).args(["build", "--quiet", "--bins"]);
        cargo.args(["synth", "dedup", "ilp-cover", "cli"].map(|name| format!("--package={name}")));
        cargo.args((!cfg!(debug_assertions)).then_some("--release"));
        assert!(cargo.status().unwrap().success());
    });
    Path::new(env!("CARGO_BIN_EXE_identikit")).with_file_name(name)
}

fn run(sandbox: &Sandbox, name: &str, args: &[&str]) -> Run {
    sandbox.program(binary(name)).args(args).output().unwrap().into()
}

#[test]
fn three_files_a_pipe_and_find_give_the_same_core() {
    let sandbox = Sandbox::new();
    run(&sandbox, "synth", &[FORMULAS, &["-o", "a.cand"]].concat()).success();
    run(&sandbox, "dedup", &["a.cand", "-o", "b.cand"]).success();
    run(&sandbox, "ilp-cover", &["b.cand", "-o", "c.cand"]).success();

    let start = |name| sandbox.program(binary(name));
    let mut synth = start("synth").args(FORMULAS).spawn().unwrap();
    let mut dedup = start("dedup").stdin(synth.stdout.take().unwrap()).spawn().unwrap();
    let piped = start("ilp-cover").stdin(dedup.stdout.take().unwrap()).output().unwrap();
    assert!(synth.wait().unwrap().success() && dedup.wait().unwrap().success());
    assert!(piped.stdout == sandbox.read("c.cand"));

    let found = sandbox.run(&[FORMULAS, &["--json", "--all"]].concat()).json();
    assert_eq!(found["functions"][0]["identities"][0]["label"], "odd");
    assert_eq!(sandbox.run(&["inspect", "c.cand", "--json", "--all"]).json(), found);
    assert_eq!(sandbox.run(&["find", "a.cand", "--json", "--all"]).json(), found);

    let early = sandbox.run(&["inspect", "a.cand"]).success();
    assert!(early.starts_with("after synth;") && early.contains("f(x) = -f(-x)"), "{early}");
    run(&sandbox, "ilp-cover", &["a.cand"]).fails(2, "takes the output of dedup");
}

#[test]
#[cfg(target_os = "linux")]
fn at_a_terminal_each_phase_picks_up_the_file_before() {
    use rustix::pty::{self, OpenptFlags};
    let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC;
    let master = pty::openpt(flags).unwrap();
    pty::unlockpt(&master).unwrap();
    let terminal = || pty::ioctl_tiocgptpeer(&master, flags).unwrap();
    let sandbox = Sandbox::new();
    let run = |name, args: &[&str]| {
        let mut command = sandbox.program(binary(name));
        Run::from(command.args(args).stdin(terminal()).stdout(terminal()).output().unwrap())
    };
    run("dedup", &[]).fails(2, "synth.cand: No such file");
    run("synth", &["sin(x)", "-o", "-"]).fails(2, "binary");
    for (name, args) in [("synth", &["sin(x)"][..]), ("dedup", &[]), ("ilp-cover", &[])] {
        run(name, args).fails(0, &format!("wrote {name}.cand"));
    }
    let inspected = sandbox.run(&["inspect", "ilp-cover.cand", "--json"]).json();
    assert_eq!(inspected, sandbox.run(&["sin(x)", "--json"]).json());
}
