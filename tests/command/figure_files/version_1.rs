//! The promise that a figure file of version 1 keeps opening.

use epure::{Mention, Task, figure};
use serde_json::json;

use super::files;
use crate::netcdf::writer::four_dimensions;

const EVERY_KEY: &str = include_str!("version-1.toml");
const VIEW: &str = include_str!("version-1-view.toml");
const LIDAR: &str = include_str!("version-1-lidar.toml");

#[test]
fn a_file_with_every_key_opens_and_means_what_it_did() {
    let ridge = r#"{"type": "LineString", "coordinates": [[3, 3, 1], [8, 7, 1]]}"#;
    let folder = files()
        .with("f.toml", EVERY_KEY)
        .with("serif.ttf", dejavu::serif::regular())
        .with("cube.nc", four_dimensions().bytes())
        .with("ridge.geojson", ridge)
        .with(
            "picture.ppm",
            "P3 2 2 255  255 0 0  0 0 0  0 0 0  255 255 255\n",
        )
        .with("heights.csv", "x,y,elevation\n0,0,1\n4,0,2\n1,3,9\n")
        .with("triangles.csv", "1,2,3\n");
    let printed = folder.run("figure f.toml -o f.svg -o f.png -o f.hpgl -o f.tek --json");
    let idle = Vec::from_iter(
        printed
            .stderr
            .lines()
            .filter(|it| it.contains("has no effect")),
    );
    assert!(
        matches!(idle[..], [only] if only.contains("`sheet`")),
        "{idle:?}"
    );

    let summary: serde_json::Value = serde_json::from_str(&printed.stdout).unwrap();
    let panels = summary["panels"].as_array().unwrap();
    let kinds = panels.iter().map(|panel| {
        let layers = panel["layers"].as_array().unwrap().iter();
        Vec::from_iter(layers.map(|it| it["kind"].as_str().unwrap())).join(" ")
    });
    let expected = "contour contour text, contour overlay, contour, image contour, trace trace trace, curve, contour, contour";
    assert_eq!(Vec::from_iter(kinds).join(", "), expected);
    let slice = &panels[0]["layers"][0];
    assert_eq!(slice["slice"], json!({"time": 2.0, "level": 500.0}));
    assert_eq!(
        slice["levels"],
        json!([50.25, 52.25, 54.25, 56.25, 58.25, 60.25])
    );
    assert_eq!(panels[1]["layers"][0]["map_scale"], 300.0);
    assert!(folder.text("f.svg").contains("width=\"270mm\""));
}

#[test]
fn a_file_with_the_keys_of_a_view_opens() {
    let (drawing, warnings) = super::drawn(files(), VIEW);
    assert!(drawing.contains("From above") && drawing.contains("exaggeration 2×"));
    assert_eq!(warnings, "");
}

#[test]
fn those_files_have_every_flag_of_a_map_that_is_a_key() {
    let options = [Task::Contour, Task::Trace, Task::Curve]
        .into_iter()
        .flat_map(Task::options);
    for option in options {
        let key = figure::spelling(&Mention::Option(option.name())).replace('`', "");
        let read = figure::Figure::read(epure::Source::bytes(
            "",
            format!("version = 1\n{key} = false"),
        ));
        assert_eq!(
            [EVERY_KEY, VIEW, LIDAR]
                .concat()
                .contains(&format!("\n{key} = ")),
            read.is_ok(),
            "{key}"
        );
    }
}

#[test]
fn a_file_with_the_keys_of_a_lidar_cloud_opens() {
    let folder = files().with("cloud.las", crate::deliveries::forest());
    let summary = folder
        .with("f.toml", LIDAR)
        .summary("figure f.toml -o f.svg");
    assert_eq!(summary["panels"][0]["layers"][0]["classes"], json!([2, 9]));
}
