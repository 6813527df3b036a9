//! Lists the features of a vector file as JSON: `cargo run --example features -- FILE[:LAYER]`.

use std::path::{Path, PathBuf};

use epure::formats::Input;
use epure::formats::vector::{Attribute, Feature, Features};
use serde_json::{Value, json};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let name = PathBuf::from(std::env::args_os().nth(1).ok_or("name a file")?);
    let (path, layer) = Input::split_layer(&name, Path::exists);
    let features = Features::read(&Input::open(path)?.with_layer(layer))?;
    for note in features.notes() {
        eprintln!("{note}");
    }
    let value = |it: &Attribute| it.number().map_or(json!(it.text()), Value::from);
    let described = |feature: &Feature| {
        let named = |(column, it): (usize, _)| (features.columns()[column].clone(), value(it));
        json!({
            "points": feature.points(),
            "lines": feature.lines(),
            "polygons": feature.polygons(),
            "attributes": Value::from_iter(feature.attributes().map(named)),
        })
    };
    let listing = json!({
        "name": features.name(),
        "system": features.crs().map(|crs| crs.wkt()),
        "features": Value::from_iter(features.as_slice().iter().map(described)),
    });
    println!("{listing}");
    Ok(())
}
