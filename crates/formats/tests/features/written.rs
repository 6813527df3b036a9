//! What a writer makes reads back.

use epure_formats::Crs;
use epure_formats::vector::{Encoding, FieldType, Layer, Writer};

use crate::support::*;

const SHELL: &[[f64; 2]] = &[[0., 0.], [9., 0.], [0., 9.], [0., 0.]];
const HOLE: &[[f64; 2]] = &[[1., 1.], [1., 2.], [2., 1.], [1., 1.]];

pub fn sample(extension: &str) -> Option<Vec<u8>> {
    let layer = Layer::new("site").with_field("name", FieldType::Text);
    let (layer, mut bytes) = (layer.with_crs(Crs::from_epsg(28992)), Vec::new());
    let mut writer = Writer::new(&mut bytes, Encoding::from_extension(extension)?, &layer).ok()?;
    writer.point([0.5, -2.0], &["=Öl, \"A\"".into()]).unwrap();
    writer.line(&SHELL[..3], &["b".into()]).unwrap();
    writer
        .multi_polygon([vec![SHELL, HOLE], vec![HOLE]], &["c".into()])
        .unwrap();
    writer.finish().unwrap();
    Some(bytes)
}

#[test]
fn geometry_attributes_and_systems_read_back() {
    for extension in ["geojson", "gpkg", "csv"] {
        let Some(bytes) = sample(extension) else {
            assert!(extension == "gpkg" && !cfg!(feature = "geopackage"));
            continue;
        };
        let features = read(&format!("a.{extension}"), bytes);
        let polygons = "[(0 0,9 0,0 9,0 0)(1 1,1 2,2 1,1 1)];[(1 1,1 2,2 1,1 1)]";
        assert_eq!(sketches(&features), ["0.5 -2", "(0 0,9 0,0 9)", polygons]);
        assert_eq!(column(&features, "name"), ["=Öl, \"A\"", "b", "c"]);
        assert_eq!(
            features.crs().and_then(Crs::epsg),
            (extension != "csv").then_some(28992)
        );
        assert_eq!(notes(&features), "");
    }
}

#[test]
fn a_drawing_reads_back_as_lines() {
    let features = read("a.dxf", sample("dxf").unwrap());
    assert_eq!(
        sketches(&features)[..3],
        [
            "0.5 -2 0",
            "(0 0 0,9 0 0,0 9 0)",
            "(0 0 0,9 0 0,0 9 0,0 0 0)"
        ]
    );
    assert_eq!(column(&features, "layer"), ["SITE"; 5]);
}

#[test]
fn closed_contours_in_a_table_stay_lines() {
    let rows = String::from_iter(SHELL.iter().map(|[x, y]| format!("1,1,1,5,{x},{y}\n")));
    let features = read("a.csv", format!("feature,part,ring,level,x,y\n{rows}"));
    assert_eq!(sketches(&features), ["(0 0,9 0,0 9,0 0)"]);
}
