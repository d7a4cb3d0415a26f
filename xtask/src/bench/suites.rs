//! Which files are measured.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, anyhow, ensure};
use lang::Definition;

use crate::setup::{self, Tool};
use crate::shell;

const HOW_TO_FETCH: &str = "FPBench is not included. To fetch it, once:
    cargo xtask bench --fpbench https://github.com/FPBench/FPBench";

/// With no `paths`, those in `data`, and FPBench if it has been fetched there.
pub fn files(paths: &[PathBuf], fpbench: Option<&str>, data: &Path) -> Result<Vec<PathBuf>> {
    let clone = data.join("fpbench");
    let fpbench = match fpbench {
        Some(url) if is_url(url) => Some(fetch(url, clone)?),
        Some(folder) => Some(PathBuf::from(folder)),
        None if !paths.is_empty() => None,
        None if clone.is_dir() => Some(clone),
        None => {
            eprintln!("{HOW_TO_FETCH}");
            None
        }
    };
    // The rest of that repository is tests of its own tools.
    let benchmarks =
        fpbench.map(|top| Some(top.join("benchmarks")).filter(|b| b.is_dir()).unwrap_or(top));
    let own = if paths.is_empty() { &[data.to_owned()] } else { paths };
    let lists: Result<Vec<_>> = own.iter().chain(&benchmarks).map(|path| listed(path)).collect();
    Ok(lists?.concat())
}

pub fn read(file: &Path) -> Result<Vec<Definition>> {
    let text =
        fs::read_to_string(file).with_context(|| format!("cannot read {}", file.display()))?;
    lang::read(&text).map_err(|error| anyhow!("{}: {error}", file.display()))
}

fn is_url(place: &str) -> bool {
    !Path::new(place).exists() && (place.contains(':') || place.ends_with(".git"))
}

/// Replaces an earlier clone only once the new one is whole.
fn fetch(url: &str, clone: PathBuf) -> Result<PathBuf> {
    setup::ensure(&[Tool::Git])?;
    let staging = tempfile::tempdir_in(clone.parent().context("the clone has no folder")?)?;
    let fresh = staging.path().join("new");
    shell::run(
        Command::new("git").args(["clone", "--quiet", "--depth", "1", "--", url]).arg(&fresh),
    )?;
    if clone.exists() {
        fs::rename(&clone, staging.path().join("old"))?;
    }
    fs::rename(fresh, &clone)?;
    Ok(clone)
}

fn listed(path: &Path) -> Result<Vec<PathBuf>> {
    if path.is_file() {
        return Ok(vec![path.to_owned()]);
    }
    let entries = fs::read_dir(path).with_context(|| format!("cannot read {}", path.display()))?;
    let mut files = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    files.retain(|file| file.extension().is_some_and(|extension| extension == "fpcore"));
    files.sort();
    ensure!(!files.is_empty(), "{} holds no .fpcore file", path.display());
    Ok(files)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_url_is_cloned_once_and_covered_from_then_on() -> Result<()> {
        let top = tempfile::tempdir()?;
        let (data, remote) = (top.path().join("data"), top.path().join("remote"));
        for file in ["data/own.fpcore", "remote/benchmarks/theirs.fpcore", "remote/tests/no.fpcore"]
        {
            fs::create_dir_all(top.path().join(file).parent().unwrap())?;
            fs::write(top.path().join(file), "(FPCore (x) (sin x))")?;
        }
        let commit = "-c user.name=test -c user.email=test@example.invalid commit --quiet -m add";
        for line in ["init --quiet", "add .", commit] {
            shell::run(Command::new("git").current_dir(&remote).args(line.split(' ')))?;
        }
        let own = data.join("own.fpcore");
        let both = [own.clone(), data.join("fpbench/benchmarks/theirs.fpcore")];
        let url = format!("file://{}", remote.display());

        assert_eq!(files(&[], None, &data)?, both[..1]);
        assert_eq!(files(&[], remote.to_str(), &data)?[1], remote.join("benchmarks/theirs.fpcore"));
        assert_eq!(files(&[], Some(&url), &data)?, both);
        assert!(files(&[], Some(&format!("{url}-missing")), &data).is_err());
        assert_eq!(files(&[], None, &data)?, both);
        assert_eq!(files(&[own], None, &data)?, both[..1]);
        Ok(())
    }
}
