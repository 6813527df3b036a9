//! `epure contour`.

use crate::console::Console;
use crate::failure::Failure;
use crate::summary::Summary;

#[derive(Debug, clap::Args)]
pub struct Args {}

pub fn run(_: &Args, _: &Console) -> Result<Summary, Failure> {
    Err(Failure::usage("this command is not built yet"))
}
