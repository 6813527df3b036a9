//! The library gives what the command gives.

use std::fs;

use epure::{Contouring, FIGURE_LIMIT, Format, Job, Options, Source};

use super::program;
use crate::support::{Folder, JACKSBORO};

const SURVEY: &str = "lon,lat,depth (m)\n7,46,1\n7.9,46.1,2\n7.4,46.35,9\n7.3,46.8,4\n8,47,3\n";

/// A classic NetCDF file of `double lon(lon), lat(lat), sst(lat, lon)`, each with its units.
fn netcdf() -> Vec<u8> {
    let ints =
        |values: &[usize]| Vec::from_iter(values.iter().flat_map(|&n| (n as u32).to_be_bytes()));
    let text = |text: &str| {
        let padding = vec![0; text.len().next_multiple_of(4) - text.len()];
        [&ints(&[text.len()])[..], text.as_bytes(), &padding].concat()
    };
    let variables: [(&str, &[usize], &str, &[f64]); 3] = [
        ("lon", &[1], "degrees_east", &[10.0, 11.0, 12.0]),
        ("lat", &[0], "degrees_north", &[40.0, 41.0]),
        (
            "sst",
            &[0, 1],
            "K",
            &[281.0, 284.0, 288.0, 283.0, 291.0, 286.0],
        ),
    ];
    // The tags of the lists of dimensions, variables and attributes, and of two number types.
    let [dimensions, listed, attributes, char, double] = [10, 11, 12, 2, 6];
    let header = |mut at: usize| {
        let mut bytes = [b"CDF\x01".to_vec(), ints(&[0, dimensions, 2])].concat();
        bytes.extend(
            [
                text("lat"),
                ints(&[2]),
                text("lon"),
                ints(&[3, 0, 0, listed, 3]),
            ]
            .concat(),
        );
        for (name, shape, units, values) in variables {
            bytes.extend([text(name), ints(&[shape.len()]), ints(shape)].concat());
            bytes.extend(
                [
                    ints(&[attributes, 1]),
                    text("units"),
                    ints(&[char]),
                    text(units),
                ]
                .concat(),
            );
            bytes.extend(ints(&[double, 8 * values.len(), at]));
            at += 8 * values.len();
        }
        bytes
    };
    let values = variables.iter().flat_map(|(.., values)| *values);
    let mut file = header(header(0).len());
    file.extend(values.flat_map(|value| value.to_be_bytes()));
    file
}

/// A GeoTIFF, a NetCDF file, a PNG and a point table, all small enough to draw unoptimised.
fn inputs() -> Folder {
    let folder = Folder::new()
        .with("sea.nc", netcdf())
        .with("survey.csv", SURVEY);
    folder.run("grid survey.csv --size 12x9 --crs EPSG:4326 -o dem.tif");
    folder.run("curve 'y = x^2' --bare --page 30x20 --dpi 30 -o picture.png");
    folder
}

#[test]
fn the_readme_s_program_draws_the_pdf_of_the_command() {
    let folder = inputs();
    for input in ["dem.tif", "sea.nc", "picture.png", "survey.csv"] {
        folder.run(&format!("contour {input} --fill -o command.pdf"));
        program::draw(&folder.path(input), &folder.path("library.pdf")).unwrap();
        assert!(
            folder.bytes("library.pdf") == folder.bytes("command.pdf"),
            "{input}"
        );
    }
}

#[test]
fn the_readme_shows_that_program_and_it_is_short() {
    let source = include_str!("../../../crates/epure/examples/figure.rs");
    let (_, code) = source.split_once("\n\n").unwrap();
    let (_, section) = include_str!("../../../README.md")
        .split_once("## The library")
        .unwrap();
    let (_, block) = section.split_once("```rust,no_run\n").unwrap();
    assert!(block.starts_with(code));
    let body = &code[code.find("fn draw").unwrap()..];
    assert!(body.matches(';').count() + body.matches("for ").count() <= 6);
    assert!(!code.contains("epure_"));
}

#[test]
fn the_map_of_a_contouring_is_that_of_the_command() {
    let (folder, options) = (
        inputs(),
        Options::new().with_fill(true).with_spot_heights(true),
    );
    for input in ["dem.tif", "sea.nc", "picture.png", "survey.csv"] {
        folder.run(&format!(
            "contour {input} --fill --spot-heights -o command.svg"
        ));
        let contouring = Contouring::new(folder.path(input), &options).unwrap();
        let map = contouring.map().unwrap();
        let report = epure::draw(&map, map.fit_page(FIGURE_LIMIT), &options, [Format::Svg]);
        assert!(
            report.unwrap().bytes(Format::Svg) == Some(&folder.bytes("command.svg")),
            "{input}"
        );
    }
}

#[test]
fn bytes_in_memory_are_those_of_the_files() {
    let folder = Folder::new().with("survey.csv", SURVEY);
    folder.run("contour survey.csv -o plot.hpgl");
    let source = |name| Source::bytes(name, folder.bytes(name));
    type MakeJob<'a> = &'a dyn Fn() -> Job;
    let jobs: [(&str, MakeJob<'_>, &[&str]); 6] = [
        (
            "contour survey.csv",
            &|| Job::contour(source("survey.csv")),
            &["tek", "gpkg", "dxf"],
        ),
        (
            "grid survey.csv",
            &|| Job::grid(source("survey.csv")),
            &["tif", "asc", "npy"],
        ),
        (
            "hull survey.csv",
            &|| Job::hull(source("survey.csv")),
            &["json", "stl", "svg"],
        ),
        (
            "trace out.asc",
            &|| Job::trace(source("out.asc")),
            &["geojson", "hpgl"],
        ),
        ("curve xy=1", &|| Job::curve("xy=1"), &["csv"]),
        (
            "replay plot.hpgl",
            &|| Job::replay(source("plot.hpgl")),
            &["svg"],
        ),
    ];
    for (line, job, extensions) in jobs {
        let formats = extensions
            .iter()
            .map(|it| Format::from_extension(it).unwrap());
        let outputs = String::from_iter(extensions.iter().map(|it| format!(" -o out.{it}")));
        let mut summary = folder.summary(&format!("{line}{outputs}"));
        let report = formats.clone().fold(job(), Job::with_output).run().unwrap();
        for format in formats {
            let file = folder.bytes(&format!("out.{format}"));
            assert!(report.bytes(format) == Some(&file), "{line}: {format}");
        }
        summary["outputs"] = serde_json::json!([]);
        assert_eq!(serde_json::to_value(report.summary()).unwrap(), summary);
        // Bytes in memory have no file beside them.
        fs::remove_file(folder.path("out.prj")).ok();
    }
}

#[test]
fn a_header_gives_the_map_its_degrees() {
    let input = epure::formats::Input::from_bytes("dem.tif", fs::read(JACKSBORO).unwrap()).unwrap();
    let rows = epure::formats::raster::Rows::open(&input, &Default::default()).unwrap();
    let map = epure::base_map(&rows.header().into()).with_window([-84.3, -84.2], [36.5, 36.6]);
    let report = epure::draw(&map, (90.0, 90.0), &Options::new(), [Format::Svg]).unwrap();
    let svg = String::from_utf8_lossy(report.bytes(Format::Svg).unwrap());
    assert!(svg.contains("84°") && svg.contains('W'));
}
