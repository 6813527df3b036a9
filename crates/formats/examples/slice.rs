//! Prints one slice of a NetCDF variable as JSON, with the position of each sample.
//!
//! `cargo run --features netcdf --example slice -- INPUT VARIABLE [STEP | DATE] [DIM=VALUE ..]`

use std::error::Error;

use epure_formats::raster::{Options, Time};
use epure_formats::table::{self, Samples};
use epure_formats::{Input, Meaning};
use serde_json::{Map, Value, json};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [path, variable, choices @ ..] = &arguments[..] else {
        return Err("give INPUT VARIABLE [STEP | DATE] [DIM=VALUE ..]".into());
    };
    let mut options = Options::new().with_variable(variable);
    for choice in choices {
        options = match choice.contains('=') {
            true => options.with_selection(choice.parse()?),
            false => options.with_time(choice.parse::<Time>()?),
        };
    }
    match epure_formats::read(&Input::open(path)?, &options, &table::Options::new())? {
        Samples::Grid(raster) => {
            let (header, grid) = (raster.header(), raster.grid());
            let at = |i, j, k| match k {
                2 => grid.value(i, j),
                _ => grid.position(i, j).map(|position| position[k]),
            };
            let row = |j, k| Value::from_iter((0..grid.columns()).map(|i| at(i, j, k)));
            let xyz = [0, 1, 2].map(|k| (0..grid.rows()).map(|j| row(j, k)).collect());
            print(xyz, header.meaning(), header.warnings());
        }
        Samples::Points(points) => {
            let xyz = [0, 1, 2].map(|k| points.xyz().iter().map(|point| point[k]).collect());
            print(xyz, points.meaning(), points.warnings());
        }
        _ => return Err("this is neither a grid nor points".into()),
    }
    Ok(())
}

fn print([x, y, z]: [Value; 3], meaning: &Meaning, warnings: &[String]) {
    let cuts = || meaning.slice().iter();
    let slice = cuts().map(|cut| (cut.dimension().to_owned(), cut.value().into()));
    let description = json!({
        "sources": meaning.sources(),
        "slice": Map::from_iter(slice),
        "cuts": Vec::from_iter(cuts().map(ToString::to_string)),
        "warnings": warnings,
        "x": x,
        "y": y,
        "z": z,
    });
    println!("{description}");
}
