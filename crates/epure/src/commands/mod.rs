//! The subcommands.

mod contour;
mod curve;
mod demo;
mod grid;
mod hull;
mod replay;
mod trace;

use std::io::Write;

use clap::{CommandFactory, Subcommand};

use crate::console::Console;
use crate::failure::{About, Failure};
use crate::summary::Summary;

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Contour lines or bands of a grid, an image, scattered points, a mesh or a formula
    Contour(Box<contour::Args>),
    /// Interpolate scattered points onto a regular grid
    Grid(Box<grid::Args>),
    /// Trace the borders between the zones of a raster
    Trace(Box<trace::Args>),
    /// Find the curve f(x, y) = g(x, y)
    Curve(Box<curve::Args>),
    /// The convex hull of 3-D points: a report, and a drawing in two views
    Hull(Box<hull::Args>),
    /// Read a Tektronix or HP-GL stream and draw it on another device
    Replay(Box<replay::Args>),
    /// Draw the gallery from embedded data
    Demo(Box<demo::Args>),
    /// Print a script that completes these commands in a shell
    #[command(after_help = "Example:\n  epure completions bash > epure.bash")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

impl Command {
    pub fn run(&self, console: &Console) -> Result<Summary, Failure> {
        match self {
            Self::Contour(args) => contour::run(args, console),
            Self::Grid(args) => grid::run(args, console),
            Self::Trace(args) => trace::run(args, console),
            Self::Curve(args) => curve::run(args, console),
            Self::Hull(args) => hull::run(args, console),
            Self::Replay(args) => replay::run(args, console),
            Self::Demo(args) => demo::run(args, console),
            Self::Completions { shell } => completions(*shell, console),
        }
    }
}

fn completions(shell: clap_complete::Shell, console: &Console) -> Result<Summary, Failure> {
    if console.is_json() {
        return Err(Failure::usage("completions have no JSON form"));
    }
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut crate::Cli::command(), "epure", &mut script);
    std::io::stdout()
        .write_all(&script)
        .about("standard output")?;
    Ok(Summary::new())
}
