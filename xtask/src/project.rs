//! The checkout, its builds, and the Python environment of the peers.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use crate::Result;

pub fn root() -> &'static Path {
    let xtask = Path::new(env!("CARGO_MANIFEST_DIR"));
    xtask.parent().unwrap_or(xtask)
}

pub fn target() -> PathBuf {
    root().join(env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into()))
}

pub fn cargo() -> Command {
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    cargo.current_dir(root());
    // `cargo run` sets these for us; build scripts that watch them would be run again.
    for (name, _) in env::vars_os() {
        let text = name.to_string_lossy();
        if text.starts_with("CARGO_PKG_") || text.starts_with("CARGO_MANIFEST_") {
            cargo.env_remove(name);
        }
    }
    cargo
}

pub fn run(command: &mut Command) -> Result {
    let program = command.get_program().display().to_string();
    match command.status() {
        Ok(status) if status.success() => Ok(()),
        Ok(status) => Err(format!("{program} failed ({status})").into()),
        Err(cause) => Err(format!("cannot run {program}: {cause}").into()),
    }
}

/// Builds the command, and returns its path.
pub fn build_command(dev: bool) -> Result<PathBuf> {
    let (profile, folder) = if dev {
        ("dev", "debug")
    } else {
        ("release", "release")
    };
    run(cargo().args([
        "build",
        "--quiet",
        "--package",
        "epure",
        "--profile",
        profile,
    ]))?;
    Ok(target().join(folder).join("epure"))
}

/// The names, without `extension`, of the files in `folder` that have it.
pub fn stems(folder: &Path, extension: &str) -> Result<Vec<String>> {
    let mut stems = Vec::new();
    for entry in fs::read_dir(folder)? {
        let name = entry?.file_name();
        stems.extend(
            name.to_string_lossy()
                .strip_suffix(extension)
                .map(String::from),
        );
    }
    stems.sort();
    Ok(stems)
}

/// Lints the scripts that `ruff.toml` does not exempt.
pub fn ruff() -> Result {
    let mut python = Command::new(python()?);
    run(python.args(["-m", "ruff", "check"]).current_dir(root()))
}

/// Checks the types of the scripts that are neither tests nor benchmarks.
pub fn mypy() -> Result {
    let mut python = Command::new(python()?);
    python
        .args(["-m", "mypy", "--strict", "--cache-dir"])
        .arg(target().join("mypy"));
    run(python.arg("xtask/atlas.py").current_dir(root()))
}

/// An interpreter that has the peers, as far as they can be installed.
pub fn python() -> Result<PathBuf> {
    if let Some(python) = env::var_os("EPURE_PYTHON") {
        return Ok(python.into());
    }
    let home = target().join("peers");
    let python = home.join("bin/python");
    let (list, installed) = (
        root().join("xtask/requirements.txt"),
        home.join("installed.txt"),
    );
    let wanted = fs::read_to_string(&list)?;
    if fs::read_to_string(&installed).is_ok_and(|text| text == wanted) {
        return Ok(python);
    }
    eprintln!("Installing the Python peers in {}", home.display());
    run(Command::new("python3").args(["-m", "venv"]).arg(&home))?;
    let pip = [
        "-m",
        "pip",
        "install",
        "--quiet",
        "--no-compile",
        "--requirement",
    ];
    match run(Command::new(&python).args(pip).arg(list)) {
        Ok(()) => fs::write(installed, wanted)?,
        Err(error) => eprintln!("{error}; cases that need a missing peer will be skipped"),
    }
    Ok(python)
}
