//! Reading tables from a file, up to the points or the grid that is contoured.

use std::env;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use epure_benches::{Random, Target, compare, figure, is_quick, peer, run, scratch, time, wants};
use epure_formats::table::{Options, Samples, Table};
use epure_formats::{Input, raster};

/// Names a table that this program is only to read.
const TABLE: &str = "EPURE_BENCH_TABLE";

fn read(path: &Path) -> Samples {
    let input = Input::open(path).expect("the file was just written");
    let table = Table::read(&input, &Options::new()).expect("it is a table");
    table
        .samples(&raster::Options::new())
        .expect("it holds samples")
}

/// Writes a survey of so many rows, scattered or on a lattice a thousand wide.
fn survey(rows: usize, kind: &str) -> PathBuf {
    let mut random = Random(5);
    let mut text = String::from("x,y,z\n");
    for row in 0..rows {
        let [x, y] = match kind {
            "lattice" => [row % 1000, row / 1000].map(|index| 2.5 * index as f64),
            _ => [(); 2].map(|()| 2500.0 * random.uniform()),
        };
        let z = 900.0 * random.uniform();
        writeln!(text, "{:.2},{:.2},{z:.3}", 5e5 + x, 5e6 + y).expect("a string takes any text");
    }
    if kind == "semicolons" {
        text = text
            .replace(',', ";")
            .replace('.', ",")
            .replace('\n', "\r\n");
    }
    let path = scratch(&format!("{kind}-{rows}.csv"));
    std::fs::write(&path, text).expect("there is room for the table");
    path
}

fn main() {
    if let Some(path) = env::var_os(TABLE) {
        return drop(read(path.as_ref()));
    }
    let rows = if is_quick() { 100_000 } else { 1_000_000 };
    for (kind, what) in [
        ("scattered", "scattered points"),
        ("semicolons", "points with semicolons and decimal commas"),
        ("lattice", "a lattice, to a grid"),
    ] {
        if wants(kind) {
            let path = survey(rows, kind);
            let megabytes = path.metadata().expect("the file exists").len() as f64 / 1e6;
            let seconds = time(|| read(&path));
            let title = format!("Reading {rows} rows of {what}");
            figure(&title, megabytes / seconds, " MB/s", Target::AtLeast(150.0));
            if kind == "scattered" {
                let theirs = peer("tables", "load", &[&path.display()]);
                compare(&title, seconds, "numpy.loadtxt", theirs.seconds, None);
            }
        }
    }
    if wants("growth") {
        let [small, large] = [rows, 10 * rows].map(|rows| {
            let path = survey(rows, "scattered");
            // A process for each, since a repeated small read would reuse memory that a large one must
            // get from the system.
            let mut child = Command::new(env::current_exe().expect("this program has a path"));
            let measure = run(child.env(TABLE, &path), || ());
            std::fs::remove_file(path).expect("the file exists");
            [measure.seconds, measure.megabytes]
        });
        for (index, what) in ["Time", "Memory"].into_iter().enumerate() {
            let title = format!("{what} to read a table of ten times {rows} rows");
            figure(
                &title,
                large[index] / small[index],
                "x",
                Target::AtMost(12.0),
            );
        }
    }
}
