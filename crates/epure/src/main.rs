//! The `epure` command: arguments in, library calls, messages out.

mod args;
mod commands;
mod console;
mod failure;
mod figure;
mod output;
mod summary;
mod survey;

use std::process::ExitCode;

use clap::Parser;

use crate::commands::Command;
use crate::console::Console;
use crate::failure::Failure;

/// Contour lines and bands, raster borders, implicit curves and convex hulls, as exact geometry
/// or as figures for the page, the pen plotter and the storage tube.
#[derive(Debug, Parser)]
#[command(
    name = "epure",
    version,
    max_term_width = 100,
    after_help = "\
Examples:
  epure contour dem.tif --interval 50 --fill -o map.pdf
  epure demo -o gallery

`epure COMMAND --help` gives the flags of each, with examples."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,

    /// Print the summary as JSON
    #[arg(long, global = true, help_heading = "General")]
    json: bool,

    /// Print no warnings or progress, and no summary when files are written
    #[arg(short, long, global = true, help_heading = "General")]
    quiet: bool,

    /// How many threads to use [default: all cores]
    #[arg(long, global = true, help_heading = "General", value_name = "N")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

fn run(cli: &Cli) -> Result<(), Failure> {
    let mut pool = rayon::ThreadPoolBuilder::new().use_current_thread();
    if let Some(threads) = cli.threads {
        pool = pool.num_threads(threads.into());
    }
    pool.build_global()
        .map_err(|cause| Failure::input(format!("{cause}; try --threads 1")))?;
    let console = Console::new(cli.quiet, cli.json);
    let summary = cli.command.run(&console)?;
    console.report(&summary)
}

fn main() -> ExitCode {
    let cli = Cli::try_parse().unwrap_or_else(|error| console::exit_with_usage(&error));
    match run(&cli) {
        Ok(()) | Err(Failure::ClosedPipe) => ExitCode::SUCCESS,
        Err(failure) => {
            console::complain(&failure);
            ExitCode::from(if matches!(failure, Failure::Usage(_)) {
                2
            } else {
                1
            })
        }
    }
}
