//! A crate outside the workspace, which depends on this one by git URL.

use std::fs;
use std::path::Path;
use std::process::Command;

const MAIN: &str = r#"
use egg::{AstSize, Extractor, Runner};
use rules_sound::{Math, Reals, Ruleset};

fn main() {
    let rules = Ruleset::shipped().only(&["trig", "fractions", "arithmetic"]).unwrap().rewrites();
    let expr = "(* (cos x) (tan x))".parse().unwrap();
    let runner = Runner::<Math, Reals>::default().with_iter_limit(3).with_expr(&expr).run(&rules);
    println!("{}", Extractor::new(&runner.egraph, AstSize).find_best(runner.roots[0]).1);
}
"#;

#[track_caller]
fn run(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn copy(from: &Path, to: &Path) {
    if from.is_dir() {
        fs::create_dir_all(to).unwrap();
        for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
            copy(&entry.path(), &to.join(entry.file_name()));
        }
    } else {
        fs::copy(from, to).unwrap();
    }
}

#[test]
fn an_outside_crate_simplifies_an_expression() {
    let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR")).join("outside");
    let (repository, user) = (scratch.join("repository"), scratch.join("user"));

    // The working tree, not its last commit. Fixed dates keep the revision, and so cargo's cache.
    if repository.exists() {
        fs::remove_dir_all(&repository).unwrap();
    }
    fs::create_dir_all(&repository).unwrap();
    for name in ["Cargo.toml", "crates", "rulesets", "xtask"] {
        copy(&workspace.join(name), &repository.join(name));
    }
    let identity =
        ["-c", "user.name=test", "-c", "user.email=test@invalid", "-c", "commit.gpgsign=false"];
    let date = "2000-01-01T00:00:00Z";
    for args in [&["init", "-q"][..], &["add", "-A"], &["commit", "-qm", "Snapshot", "--no-verify"]]
    {
        let mut git = Command::new("git");
        // Under a git hook these would point at the real repository.
        git.env_remove("GIT_DIR").env_remove("GIT_WORK_TREE").env_remove("GIT_INDEX_FILE");
        git.envs([("GIT_AUTHOR_DATE", date), ("GIT_COMMITTER_DATE", date)]);
        run(git.current_dir(&repository).args(identity).args(args));
    }

    fs::create_dir_all(user.join("src")).unwrap();
    let url = format!("file://{}", repository.display());
    let manifest = format!(
        "[package]\nname = \"user\"\nedition = \"2024\"\n[workspace]\n[profile.dev]\ndebug = false\n\
         [dependencies]\negg = \"0.11\"\nrules-sound = {{ git = {url:?} }}\n"
    );
    fs::write(user.join("Cargo.toml"), manifest).unwrap();
    fs::write(user.join("src/main.rs"), MAIN).unwrap();
    fs::copy(workspace.join("Cargo.lock"), user.join("Cargo.lock")).unwrap();
    let mut cargo = Command::new(env!("CARGO"));
    cargo
        .current_dir(&user)
        .args(["run", "--quiet"])
        .env("CARGO_TARGET_DIR", scratch.join("target"));
    assert_eq!(run(&mut cargo), "(sin x)\n");

    let lock = fs::read_to_string(user.join("Cargo.lock")).unwrap();
    for native in ["highs-sys", "cmake", "bindgen"] {
        assert!(!lock.contains(&format!("name = \"{native}\"")), "it depends on {native}");
    }
}
