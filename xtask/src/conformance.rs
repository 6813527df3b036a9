//! Runs the suites in `xtask/conformance`, through the harness there.

use std::process::Command;

use crate::{Options, Result, project};

pub fn run(options: &Options) -> Result {
    let folder = project::root().join("xtask/conformance");
    let mut known = project::stems(&folder, ".py")?;
    known.retain(|name| name != "harness" && !name.starts_with('_'));
    let suites = options.choose(known)?;
    project::run(
        Command::new(project::python()?)
            .args(["-c", "import harness; harness.main()"])
            .args(suites)
            .env("PYTHONPATH", folder)
            .env("EPURE", project::build_command(options.dev)?)
            .envs(options.environment()),
    )
    .map_err(|_| "conformance failed".into())
}
