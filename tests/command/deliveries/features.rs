//! GeoJSON and DXF as the main input. The other formats give the same features.

use serde_json::{Value, json};

use super::{assert_says, corners};
use crate::support::Folder;

const PLACES: [[f64; 2]; 4] = [[1000.0, 0.0], [1010.0, 1.0], [1004.0, 9.0], [1005.0, 4.0]];

fn collection(features: impl IntoIterator<Item = (&'static str, Value, Value)>) -> String {
    let feature = |(kind, coordinates, properties)| json!({"type": "Feature", "properties": properties, "geometry": {"type": kind, "coordinates": coordinates}});
    let crs = json!({"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::32618"}});
    let features = Vec::from_iter(features.into_iter().map(feature));
    json!({"type": "FeatureCollection", "crs": crs, "features": features}).to_string()
}

/// Four points with this third coordinate, if any, and the properties of each.
fn stations(z: Option<f64>, properties: impl Fn(f64) -> Value) -> Folder {
    let point = |(k, [x, y]): (u8, [f64; 2])| {
        let at = Vec::from_iter([x, y].into_iter().chain(z.map(|it| it * f64::from(k))));
        ("Point", json!(at), properties(f64::from(k) + 0.5))
    };
    Folder::new().with("a.geojson", collection((1..).zip(PLACES).map(point)))
}

fn heights(folder: &Folder, arguments: &str) -> Vec<f64> {
    let mut heights = Vec::from_iter(corners(folder, arguments).iter().map(|it| it[2]));
    heights.sort_by(f64::total_cmp);
    heights
}

fn drawing(entities: &[String]) -> String {
    let block = "0\nBLOCK\n2\nX\n0\nLINE\n10\n-1\n20\n0\n11\n1\n21\n0\n0\nENDBLK\n";
    let entities = entities.concat();
    format!(
        "0\nSECTION\n2\nBLOCKS\n{block}0\nENDSEC\n0\nSECTION\n2\nENTITIES\n{entities}0\nENDSEC\n0\nEOF\n"
    )
}

fn entity(kind: &str, layer: &str, vertices: &[[u32; 3]]) -> String {
    let vertex = |(k, [x, y, z]): (u8, &[u32; 3])| format!("1{k}\n{x}\n2{k}\n{y}\n3{k}\n{z}\n");
    format!(
        "0\n{kind}\n8\n{layer}\n{}",
        String::from_iter((0..).zip(vertices).map(vertex))
    )
}

#[test]
fn points_with_a_height_in_a_property_are_contoured_in_their_system() {
    let folder = stations(None, |z| json!({"z": z}));
    let printed = folder.run("contour a.geojson --levels 3 -o lines.geojson");
    assert_eq!(printed.stderr, "");
    assert!(folder.text("lines.geojson").contains("EPSG::32618"));
    assert_eq!(heights(&folder, "a.geojson"), [1.5, 2.5, 3.5, 4.5]);
    for job in [
        "grid a.geojson --size 5x5 -o a.npy",
        "hull a.geojson",
        "contour a.geojson --density",
    ] {
        folder.run(job);
    }
}

#[test]
fn the_third_coordinate_goes_first_unless_it_is_all_zero_or_an_attribute_is_named() {
    let properties = |z: f64| json!({"zinc": 100.0 * z + 0.25});
    let folder = stations(Some(2.0), properties);
    assert_eq!(heights(&folder, "a.geojson"), [2.0, 4.0, 6.0, 8.0]);
    for columns in ["zinc", "x,y,ZINC"] {
        assert_eq!(
            heights(&folder, &format!("a.geojson --columns {columns}"))[0],
            150.25
        );
    }
    assert_says(
        &folder.refusal(1, "contour a.geojson --columns lead"),
        &["lead", "only zinc"],
    );
    assert_eq!(
        stations(Some(0.0), properties).summary("contour a.geojson")["z"],
        "zinc"
    );
}

#[test]
fn attributes_are_chosen_as_the_columns_of_a_table_are() {
    let folder = stations(
        None,
        |z| json!({"id": z - 0.5, "zinc": 7.0 * z, "elev": z.to_string()}),
    );
    assert_says(
        &folder.run("contour a.geojson").stderr,
        &["took elev for z", "--columns"],
    );
    let folder = stations(None, |z| json!({"zinc": 7.0 * z, "lead": z}));
    assert_says(
        &folder.refusal(1, "contour a.geojson"),
        &["a.geojson: z could be any of", "zinc", "lead"],
    );
    let folder = stations(None, |z| json!({"id": z - 0.5, "name": "well"}));
    assert_says(&folder.refusal(1, "contour a.geojson"), &["no heights"]);
    let folder = stations(None, |z| json!({"elev": (z < 4.0).then_some(z)}));
    assert_says(
        &folder.run("contour a.geojson").stderr,
        &["skipped 1 of 4 features"],
    );
}

#[test]
fn stations_are_labelled_from_their_attributes() {
    let folder = stations(None, |z| json!({"elev": z, "name": format!("Well{z}")}));
    folder.run("contour a.geojson --label name -o a.svg");
    assert!(folder.text("a.svg").contains("Well4.5"));
}

#[test]
fn no_triangle_crosses_a_line_with_heights() {
    // Delaunay alone would join the two low points, across the ridge.
    let low = |y: f64| ("Point", json!([1050, y, 1]), json!({}));
    for ridge in [
        ("LineString", json!([[1000, 0, 9], [1100, 0, 9]]), json!({})),
        (
            "LineString",
            json!([[1000, 0], [1100, 0]]),
            json!({"ELEV": 9}),
        ),
    ] {
        let folder = Folder::new().with("a.geojson", collection([low(-5.0), low(5.0), ridge]));
        folder.run("contour a.geojson --levels 5 -o lines.geojson");
        let lines = folder.json("lines.geojson");
        let line = lines["features"][0]["geometry"]["coordinates"]
            .as_array()
            .unwrap();
        assert!(line.iter().all(|it| it[1] == line[0][1]), "{line:?}");
    }
}

#[test]
fn contour_lines_give_a_surface_but_their_lengths_do_not() {
    let rings = |name: &'static str| {
        collection([10.0, 20.0].map(|level: f64| {
            let [a, b] = [1000.0 + level, 1100.0 - level];
            (
                "LineString",
                json!([[a, a], [b, a], [b, b], [a, b], [a, a]]),
                json!({name: level}),
            )
        }))
    };
    let folder = Folder::new()
        .with("a.geojson", rings("Contour"))
        .with("b.geojson", rings("Shape_Leng"));
    let printed = folder.run("contour a.geojson --levels 15 --json");
    assert_eq!(printed.stderr, "");
    let summary: Value = serde_json::from_str(&printed.stdout).unwrap();
    assert_eq!([&summary["points"], &summary["lines"]], [8, 1]);
    assert_says(
        &folder.refusal(1, "contour b.geojson"),
        &["no heights", "--columns one of Shape_Leng"],
    );
}

#[test]
fn a_drawing_gives_its_faces_or_the_layers_that_are_named() {
    let [a, b, c, d] = [[0, 5, 101], [50, 0, 102], [100, 5, 101], [50, 10, 102]];
    let entities = [
        entity("3DFACE", "TIN", &[a, b, c, c]),
        entity("3DFACE", "TIN", &[a, c, d, d]),
        entity("LINE", "kerb", &[[0, 0, 103], [9, 0, 104]]),
        entity("LINE", "kerb", &[[0, 0, 0], [500, 0, 0]]),
        entity("POINT", "spots", &[[4, 8, 105]]),
        entity("INSERT\n2\nX", "spots", &[[4, 20, 106]]),
        entity("TEXT\n1\n105.0", "spots", &[[5, 9, 105]]),
    ];
    let folder = Folder::new().with("a.dxf", drawing(&entities));
    assert_says(
        &folder.run("contour a.dxf").stderr,
        &["2 faces are the surface"],
    );
    assert_eq!(
        folder.summary("contour a.dxf:tin --levels 101.5")["vertices"],
        4
    );
    assert_eq!(
        heights(&folder, "a.dxf:kerb a.dxf:spots"),
        [103.0, 104.0, 105.0, 106.0]
    );
    assert_says(
        &folder.run("contour a.dxf:kerb a.dxf:spots").stderr,
        &["at height 0 are left out"],
    );
    assert_says(
        &folder.refusal(1, "contour a.dxf:roads"),
        &["TIN, kerb, spots"],
    );
    assert_says(
        &folder.refusal(1, "contour a.dxf:TIN a.dxf:spots"),
        &["triangles of its own"],
    );
    assert!(
        !folder
            .command("contour a.dxf:TIN -o a.dxf")
            .output()
            .unwrap()
            .status
            .success()
    );
}

#[test]
fn the_lettering_of_a_flat_drawing_gives_heights_when_asked() {
    let texts = [("7.5", 0, 0), ("8.5", 9, 1), ("9.5", 3, 8), ("Pond", 4, 4)];
    let texts = texts.map(|(text, x, y)| entity(&format!("TEXT\n1\n{text}"), "0", &[[x, y, 0]]));
    let folder = Folder::new().with("a.dxf", drawing(&texts));
    assert_says(&folder.refusal(1, "contour a.dxf"), &["--columns Text"]);
    assert_eq!(heights(&folder, "a.dxf --columns Text"), [7.5, 8.5, 9.5]);
}

#[test]
fn a_layer_of_a_file_that_has_none_is_an_error() {
    let folder = Folder::new().with("a.csv", "x,y,z\n0,0,1\n5,1,2\n2,7,3\n");
    assert_says(
        &folder.refusal(1, "contour a.csv:points"),
        &["has no layers"],
    );
}

#[test]
fn contours_that_were_written_give_their_surface_again() {
    let folder = stations(None, |z| json!({"z": z}));
    for name in ["c.fgb", "c.shp", "c.gpkg", "c.geojson", "c.dxf"] {
        folder.run(&format!("contour a.geojson --levels 3,4 -o {name}"));
        let mut levels = heights(&folder, name);
        levels.dedup();
        assert_eq!(levels, [3.0, 4.0], "{name}");
    }
    folder.run("contour c.fgb -o again.geojson");
    assert!(folder.text("again.geojson").contains("EPSG::32618"));
}
