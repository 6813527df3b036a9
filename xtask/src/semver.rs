//! Checks that programs written against the last release still compile.

use std::env;
use std::path::PathBuf;
use std::process::Command;

use crate::{Options, Result, project};

const RELEASE: &str = "01cffa9";
const CHECKER: &str = "cargo-semver-checks";
const CHECKER_VERSION: &str = "0.51.0";

pub fn run(options: &Options) -> Result {
    let packages = options.choose(released_libraries()?)?;
    let tools = install()?;
    let others = env::var_os("PATH").unwrap_or_default();
    let path = env::join_paths([tools].into_iter().chain(env::split_paths(&others)))?;
    project::run(
        project::cargo()
            .env("PATH", path)
            .args(["semver-checks", "--baseline-rev", RELEASE])
            // Whatever the version numbers say, nothing may break.
            .args(["--release-type", "minor", "--all-features"])
            .args(packages.iter().flat_map(|name| ["--package", name])),
    )
}

/// Builds the checker under `target/` unless it is there, and returns its folder.
fn install() -> Result<PathBuf> {
    let root = project::target().join("tools");
    project::run(
        project::cargo()
            .args(["install", CHECKER, "--version", CHECKER_VERSION])
            // Optimising it would take far longer than it ever runs.
            .args(["--locked", "--debug", "--root"])
            .arg(&root),
    )?;
    Ok(root.join("bin"))
}

/// The packages that had a library at the release. Later ones have promised nothing yet.
fn released_libraries() -> Result<Vec<String>> {
    let files = git(&[
        "ls-tree",
        "-r",
        "--name-only",
        RELEASE,
        "crates",
        "backends",
    ])?;
    let mut names = Vec::new();
    for folder in files
        .lines()
        .filter_map(|file| file.strip_suffix("/src/lib.rs"))
    {
        let manifest = git(&["show", &format!("{RELEASE}:{folder}/Cargo.toml")])?;
        let name = manifest
            .lines()
            .find_map(|line| line.strip_prefix("name = "));
        let name = name.ok_or_else(|| format!("{folder} names no package"))?;
        names.push(name.trim_matches('"').to_owned());
    }
    Ok(names)
}

fn git(arguments: &[&str]) -> Result<String> {
    let mut git = Command::new("git");
    let output = git.args(arguments).current_dir(project::root()).output();
    let output = output.map_err(|cause| format!("cannot run git: {cause}"))?;
    if !output.status.success() {
        let cause = String::from_utf8_lossy(&output.stderr);
        return Err(format!("the history must hold {RELEASE}: {}", cause.trim()).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}
