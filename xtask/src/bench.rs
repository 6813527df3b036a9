//! Runs the benchmarks in `benches`, which print the rows of one Markdown table.

use std::process::Command;

use crate::{Options, Result, project};

/// The topics that time the whole command.
const NEED_COMMAND: [&str; 6] = [
    "command", "figures", "hulls", "survey", "terminal", "volumes",
];

pub fn run(options: &Options) -> Result {
    let topics = options.choose(project::stems(&project::root().join("benches"), ".rs")?)?;
    if topics.iter().any(|topic| topic == "volumes") {
        let mut pip = Command::new(project::python()?);
        pip.args([
            "-m",
            "pip",
            "install",
            "--quiet",
            "--no-compile",
            "--requirement",
        ]);
        project::run(pip.arg(project::root().join("benches/peers/requirements.txt")))?;
    }
    let mut cargo = project::cargo();
    cargo
        .args([
            "bench",
            "--quiet",
            "--package",
            "epure-benches",
            "--features",
            &topics.join(","),
        ])
        .args(topics.iter().flat_map(|topic| ["--bench", topic]))
        .env("EPURE_PYTHON", project::python()?)
        .envs(options.environment());
    if topics
        .iter()
        .any(|topic| NEED_COMMAND.contains(&topic.as_str()))
    {
        cargo.env("EPURE", project::build_command(false)?);
    }
    println!("| Workload | Epure | Compared with | | Result | Target |\n|---|--:|---|--:|--:|---|");
    project::run(&mut cargo)
}
