//! Several files as one cloud.

use serde_json::json;

use super::lidar::Cloud;
use super::{assert_says, corners, sorted};
use crate::support::Folder;

fn moved(mut cloud: Cloud, east: f64) -> Cloud {
    cloud.points.iter_mut().for_each(|it| it.0[0] += east);
    cloud
}

#[test]
fn the_default_class_is_that_of_the_whole_cloud() {
    let (lake, land) = (
        Cloud::new(20, 50.0, &[9]),
        moved(Cloud::new(40, 50.0, &[2, 5]), 60.0),
    );
    let folder = Folder::new()
        .with("a.las", lake.bytes())
        .with("b.las", land.bytes());
    for inputs in ["a.las b.las", "b.las a.las", "."] {
        assert_eq!(corners(&folder, inputs), sorted(land.of_class(2)));
    }
    assert_eq!(
        folder.summary("contour a.las b.las --class 2,9")["points"],
        40
    );
}

#[test]
fn a_window_passes_over_far_parts_but_still_knows_their_classes() {
    let far = moved(Cloud::new(400, 50.0, &[2]), 1e6).bytes();
    let folder = Folder::new()
        .with("near.las", Cloud::new(400, 50.0, &[2]).bytes())
        .with("lake.las", Cloud::new(400, 50.0, &[9]).bytes())
        .with("cut.las", &far[..far.len() / 2])
        .with("far.las", far);
    assert_eq!(
        folder.summary("contour near.las cut.las --window 10,20,10,20")["classes"],
        json!([2])
    );
    assert_says(
        &folder.refusal(1, "contour near.las cut.las"),
        &["cut.las", "cut short"],
    );
    assert_says(
        &folder.refusal(1, "contour lake.las far.las --window 10,20,10,20"),
        &["no chosen point"],
    );
}

#[test]
fn parts_in_other_systems_or_units_are_an_error_that_names_them() {
    let part = |keys: &[[u16; 2]], east| {
        moved(Cloud::new(9, 50.0, &[2]), east)
            .with_keys(keys)
            .bytes()
    };
    let folder = Folder::new()
        .with("a.las", part(&[[3072, 26910], [4099, 9001]], 0.0))
        .with("b.las", part(&[[3072, 26911]], 60.0))
        .with("c.las", part(&[[3072, 26910], [4099, 9002]], 60.0))
        .with("d.las", part(&[], 60.0));
    assert_says(
        &folder.refusal(1, "contour a.las b.las"),
        &["b.las: it is in EPSG:26911", "a.las is in EPSG:26910"],
    );
    folder.run("contour a.las b.las --crs EPSG:26910");
    assert_says(
        &folder.refusal(1, "contour a.las c.las"),
        &["c.las", "in ft", "a.las", "in m"],
    );
    assert_says(
        &folder.run("contour d.las a.las").stderr,
        &["d.las: it states no system"],
    );
}

#[test]
fn tables_and_features_join_if_they_hold_the_same_quantity() {
    let folder = Folder::new()
        .with(
            "a.csv",
            "east,north,elevation\n500,0,1\n509,1,2\n502,7,NA\n",
        )
        .with("b.csv", "Height;Northing;Easting\n3,5;9;503\n")
        .with(
            "c.geojson",
            r#"{"type": "LineString", "coordinates": [[520, 0, 4], [520, 9, 5]]}"#,
        )
        .with("zinc.csv", "east,north,zinc\n504,4,900\n")
        .with("matrix.csv", "1,2,3,4\n2,3,4,5\n3,4,5,6\n4,5,6,7\n");
    let heights = Vec::from_iter(
        corners(&folder, "a.csv b.csv c.geojson")
            .iter()
            .map(|it| it[2]),
    );
    assert_eq!(heights, [1.0, 3.5, 2.0, 4.0, 5.0]);
    assert_says(
        &folder.run("contour b.csv a.csv").stderr,
        &["a.csv: skipped 1 row"],
    );
    assert_says(
        &folder.refusal(1, "contour a.csv zinc.csv"),
        &["zinc.csv", "zinc", "a.csv", "heights"],
    );
    assert_says(
        &folder.refusal(1, "contour a.csv matrix.csv"),
        &["matrix.csv: this is a matrix"],
    );
}

#[test]
fn a_part_that_was_never_classified_is_left_out_with_a_warning() {
    let part = |classes: &[u8], east| moved(Cloud::new(20, 50.0, classes), east).bytes();
    let folder = Folder::new()
        .with("raw.las", part(&[0, 1, 7], 0.0))
        .with("land.las", part(&[1, 2], 60.0))
        .with("lake.las", part(&[1, 9], 120.0));
    for inputs in ["raw.las land.las", "land.las raw.las --class 2"] {
        let warning = folder.run(&format!("contour {inputs}")).stderr;
        assert_says(&warning, &["raw.las: its points are not classified"]);
    }
    for inputs in [
        "land.las lake.las",
        "raw.las land.las --class all",
        "raw.las",
    ] {
        let warning = folder.run(&format!("contour {inputs}")).stderr;
        assert!(!warning.contains("not classified"), "{warning}");
    }
}

#[test]
fn a_part_without_a_system_of_heights_does_not_reconcile_two_others() {
    let part = |keys: &[[u16; 2]]| Cloud::new(9, 50.0, &[2]).with_keys(keys).bytes();
    let folder = Folder::new()
        .with("a.las", part(&[[3072, 26910]]))
        .with("b.las", part(&[[3072, 26910], [4096, 5703]]))
        .with("c.las", part(&[[3072, 26910], [4096, 5773]]));
    folder.run("contour a.las b.las");
    assert_says(
        &folder.refusal(1, "contour ."),
        &["c.las", "+5773", "b.las", "+5703"],
    );
}

#[test]
fn the_order_of_unlike_parts_makes_no_difference() {
    let folder = Folder::new()
        .with("far.las", moved(Cloud::new(400, 50.0, &[2]), 1e6).bytes())
        .with("a.csv", "x,y,h\n0,0,1\n9,0,2\n0,9,3\n9,9,4\n");
    for inputs in ["far.las a.csv", "a.csv far.las"] {
        let options = "--columns x,y,h --nodata 7 --class 2 --window 0,9,0,9";
        assert_eq!(
            folder.run(&format!("contour {inputs} {options}")).stderr,
            ""
        );
        let warning = folder
            .run(&format!("contour {inputs} {options} --sheet 2"))
            .stderr;
        assert_says(&warning, &["--sheet has no effect"]);
    }
}

#[test]
fn parts_that_cannot_join_are_named() {
    let entity = |layer: &str, z: u8| format!("0\nPOINT\n8\n{layer}\n10\n1\n20\n2\n30\n{z}\n");
    let entities = entity("spots", 5) + &entity("plan", 0);
    let folder = Folder::new()
        .with(
            "a.dxf",
            format!("0\nSECTION\n2\nENTITIES\n{entities}0\nENDSEC\n0\nEOF\n"),
        )
        .with("degrees.csv", "lon,lat,z\n10,50,1\n11,50,2\n10,51,3\n")
        .with("metres.csv", "x,y,z\n500000,5500000,1\n")
        .with(
            "a.asc",
            "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2\n3 4\n",
        );
    for (inputs, cause) in [
        (
            "a.dxf:spots a.dxf:plan",
            "a.dxf:plan: its features have no heights",
        ),
        (
            "metres.csv degrees.csv",
            "metres.csv: its x and y are no degrees",
        ),
        ("a.dxf:spots a.asc", "cannot be a part of a cloud"),
    ] {
        assert_says(&folder.refusal(1, &format!("contour {inputs}")), &[cause]);
    }
    assert!(!folder.refusal(1, "trace a.dxf").contains("--as"));
}
