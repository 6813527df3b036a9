//! Prints what a raster holds, and converts it to GeoTIFF, ESRI ASCII or `.npy`.
//!
//! `cargo run --example convert -- INPUT [OUTPUT [BAND [VARIABLE]]]`

use std::error::Error;
use std::path::Path;
use std::process::ExitCode;

use epure::formats::output::Output;
use epure::formats::raster::{Encoding, Options, Raster};
use epure::formats::{Crs, Input};

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match convert(&arguments) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

fn convert(arguments: &[String]) -> Result<(), Box<dyn Error>> {
    let from = arguments
        .first()
        .ok_or("give INPUT [OUTPUT [BAND [VARIABLE]]]")?;
    let mut options =
        Options::new().with_band(arguments.get(2).map(|band| band.parse()).transpose()?);
    if let Some(name) = arguments.get(3) {
        options = options.with_variable(name);
    }
    let input = Input::open(from)?;
    let raster = Raster::read(&input, &options)?;
    let (header, grid) = (raster.header(), raster.grid());
    let (right, bottom) = (grid.columns() - 1, grid.rows() - 1);
    let corners = [(0, 0), (right, 0), (0, bottom), (right, bottom)];
    let description = serde_json::json!({
        "format": input.format().to_string(),
        "size": [grid.columns(), grid.rows()],
        "range": grid.range(),
        "corners": corners.map(|(column, row)| grid.position(column, row)),
        "georeferenced": header.is_georeferenced(),
        "geographic": header.is_geographic(),
        "epsg": header.crs().and_then(Crs::epsg),
        "warnings": header.warnings(),
    });
    println!("{description}");

    if let Some(to) = arguments.get(1).map(Path::new) {
        let encoding = to
            .extension()
            .and_then(|extension| Encoding::from_extension(extension.to_str()?));
        let mut output = Output::create(to)?;
        raster.write(encoding.ok_or("write .tif, .asc or .npy")?, &mut output)?;
        output.commit()?;
    }
    Ok(())
}
