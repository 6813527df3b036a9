//! The system and the range of longitudes of geometry files.

use super::{Features, arc, assert_near, global, steps};
use crate::netcdf::writer::NetCdf;
use crate::support::{Folder, npy, scattered};

fn region(west: f64, low: [f64; 2]) -> Folder {
    global(&steps(west, 5.0, 9), |at| arc(low, at))
}

#[test]
fn geojson_has_longitudes_from_minus_180_and_other_files_keep_theirs() {
    let (folder, line) = (region(240.0, [260.0, 40.0]), "contour a.nc --fill");
    assert_eq!(
        Features::in_geojson(&folder, line).range(0),
        [-120.0, -80.0]
    );
    assert_eq!(Features::of(&folder, line).range(0), [240.0, 280.0]);
    let kept = Features::in_geojson(&folder, &format!("{line} --longitudes keep"));
    assert_eq!(kept.range(0), [240.0, 280.0]);
    let signed = Features::of(&folder, &format!("{line} --longitudes 180"));
    assert_eq!(signed.range(0), [-120.0, -80.0]);
    let positive = Features::of(
        &region(-120.0, [0.0; 2]),
        &format!("{line} --longitudes 360"),
    );
    assert_eq!(positive.range(0), [240.0, 280.0]);
}

#[test]
fn geojson_is_cut_at_the_antimeridian() {
    let folder = region(160.0, [181.0, 0.0]);
    let bands = Features::in_geojson(&folder, "contour a.nc --fill");
    assert_eq!(bands.range(0), [-180.0, 180.0]);
    assert_near(bands.area(), 40.0 * 180.0, 1e-6);
    let line = "contour a.nc --levels 11";
    let halves = Features::in_geojson(&folder, line);
    halves.assert_seam(-180.0);
    assert_eq!(halves.0.len(), 2);
    assert_near(halves.length(), Features::of(&folder, line).length(), 1e-9);
}

#[test]
fn lines_and_bands_run_through_the_seam_of_the_file() {
    let folder = global(&steps(0.0, 5.0, 72), |at| arc([1.0, 50.0], at));
    assert!(Features::in_geojson(&folder, "contour a.nc --levels 11").is_one_ring());
    let bands = Features::in_geojson(&folder, "contour a.nc --levels 11 --fill");
    assert_eq!(bands.0.len(), 2);
    assert_near(bands.area(), 64_800.0, 1e-6);
}

#[test]
fn zones_and_chains_are_cut_too() {
    let folder = region(160.0, [180.0, 0.0]);
    for border in ["edges", "pixels"] {
        let line = format!("trace a.nc --threshold 12 --invert --border {border}");
        let (cut, whole) = (
            Features::in_geojson(&folder, &line),
            Features::of(&folder, &line),
        );
        assert_eq!((cut.range(0), cut.0.len()), ([-180.0, 180.0], 2));
        assert_eq!(cut.range(1), whole.range(1));
    }
    let zone = "trace a.nc --threshold 12 --invert";
    let shifted = Features::in_geojson(&region(240.0, [260.0, 0.0]), zone);
    assert_eq!(shifted.range(0), [-112.5, -87.5]);
}

#[test]
fn a_stream_is_cut_where_its_file_wants() {
    let [rows, columns] = [1200, 3600];
    let z = |it: usize| {
        let [x, y] = [(it + 1800) % columns, it / columns].map(|it| it as f64);
        ((x - 1800.0).hypot(y - 600.0) / 10.0) as u8
    };
    let file = npy("|u1", [rows, columns], (0..rows * columns).map(z));
    let folder = Folder::new().with("a.npy", file);
    let line = "contour a.npy --crs 4326 --extent 0,359.9,-60,60 --levels 9.5";
    assert!(Features::in_geojson(&folder, line).is_one_ring());
    let metres = Features::of(&folder, &format!("{line} --to-crs EPSG:3857"));
    assert!(metres.is_one_ring());
    assert_near(metres.range(0)[1], 1_113_195.0, 12_000.0);
}

/// A kilometre square of UTM zone 18, round 75°W 36.145°N.
fn survey() -> Folder {
    let point = |u: f64, v: f64| [499_500.0 + 1e3 * u, 3_999_500.0 + 1e3 * v, u * v];
    Folder::new().with("a.csv", scattered("x,y,z", 200, point))
}

#[test]
fn geometry_and_meshes_are_reprojected() {
    let (folder, line) = (
        survey(),
        "contour a.csv --crs EPSG:32618 --to-crs EPSG:4326",
    );
    let bands = Features::in_geojson(&folder, &format!("{line} --fill -o a.obj"));
    assert_near(bands.range(0)[0], -75.0055, 1e-4);
    assert_near(bands.range(1)[0], 36.1402, 2e-4);
    assert!(bands.area() > 0.0 && folder.json("out.geojson")["crs"].is_null());
    assert!(folder.text("a.obj").contains("v -75.00"));
    Features::in_geojson(&region(-80.0, [0.0; 2]), "trace a.nc --to-crs EPSG:3857");
}

#[test]
fn the_file_names_the_new_system() {
    let folder = region(-95.0, [-75.0, 40.0]);
    let line = "contour a.nc --window -80,-70,30,50 --to-crs EPSG:32618 --levels 3";
    let ring = Features::in_geojson(&folder, line);
    assert_near(ring.range(0).iter().sum(), 1e6, 1e-3);
    let name = &folder.json("out.geojson")["crs"]["properties"]["name"];
    assert_eq!(name, "urn:ogc:def:crs:EPSG::32618");
}

#[test]
fn what_a_system_cannot_hold_is_left_out_with_a_warning() {
    let folder = global(&steps(0.0, 5.0, 72), |at| arc([0.0; 2], at));
    let printed = folder.run("contour a.nc --fill --to-crs EPSG:32618 -o a.csv");
    assert!(
        printed.stderr.contains("cut at its edge"),
        "{}",
        printed.stderr
    );
}

#[test]
fn data_of_no_system_cannot_be_reprojected() {
    let message = survey().refusal(1, "contour a.csv --to-crs EPSG:4326 -o b.csv");
    assert!(message.contains("name it with --crs"), "{message}");
}

#[test]
fn a_range_or_system_that_changes_nothing_is_named() {
    for flags in ["--longitudes 180", "--crs 32618 --to-crs 32618"] {
        let warning = survey()
            .run(&format!("contour a.csv {flags} -o b.csv"))
            .stderr;
        assert!(warning.contains("has no effect"), "{warning}");
    }
}

#[test]
fn geojson_has_true_longitudes_for_a_rotated_pole() {
    let file = NetCdf::new("rlat=5 rlon=5")
        .axis("rlon", [-2.0, -1.0, 0.0, 1.0, 2.0], "degrees")
        .with("standard_name", "grid_longitude")
        .axis("rlat", [-2.0, -1.0, 0.0, 1.0, 2.0], "degrees")
        .with("standard_name", "grid_latitude")
        .var("pole", [0.0])
        .with("grid_mapping_name", "rotated_latitude_longitude")
        .with("grid_north_pole_longitude", [-162.0])
        .with("grid_north_pole_latitude", [39.25])
        .field("v rlat rlon", |at| (at[0] - 2.0).hypot(at[1] - 2.0))
        .with("grid_mapping", "pole");
    let (folder, line) = (
        Folder::new().with("a.nc", file.bytes()),
        "contour a.nc --levels 0.5",
    );
    assert_near(
        Features::in_geojson(&folder, line).stray([18.0, 50.75], 0.5),
        0.0,
        0.15,
    );
    assert_eq!(Features::of(&folder, line).range(0), [-0.5, 0.5]);
}

#[test]
fn a_shift_of_datum_that_lacks_its_grid_gets_a_warning() {
    let warning = survey()
        .run("contour a.csv --crs 26718 --to-crs 4326 -o b.csv")
        .stderr;
    assert!(warning.contains(" m off"), "{warning}");
}
