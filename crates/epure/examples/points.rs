//! Prints the points of a table, however it was saved, as plain comma-separated x, y and z.
//!
//! `cargo run --example points -- survey.xlsx [X Y Z]`, where X, Y and Z choose the columns.

use std::io::{BufWriter, Write};

use epure::formats::Input;
use epure::formats::table::{Options, Table};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args().skip(1);
    let input = Input::open(arguments.next().ok_or("name a table")?)?;
    let points = Table::read(&input, &Options::new().with_columns(arguments))?.points()?;
    for warning in points.warnings() {
        eprintln!("warning: {warning}");
    }
    let mut out = BufWriter::new(std::io::stdout().lock());
    for [x, y, z] in points.xyz() {
        writeln!(out, "{x},{y},{z}")?;
    }
    Ok(out.flush()?)
}
