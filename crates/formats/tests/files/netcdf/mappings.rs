//! Coordinate systems in grid mappings.

use epure_formats::epure_globe::System;

use super::*;

/// A field on axes in this unit, whose `grid_mapping` is `list`. The last variable is `crs`.
fn mapped(unit: &str, list: &str) -> NetCdf {
    let file = NetCdf::new("y=2 x=2 one=1")
        .axis("y", [10, 20], unit)
        .axis("x", [10, 20], unit);
    let file = file.var("t y x", [1, 2, 3, 4]).with("grid_mapping", list);
    file.var("other one", [0])
        .with("grid_mapping_name", "latitude_longitude")
        .var("crs one", [0])
}

fn cone(unit: &str) -> NetCdf {
    (mapped(unit, "crs").with("grid_mapping_name", "lambert_conformal_conic"))
        .with("standard_parallel", [33.0, 45.0])
        .with("longitude_of_central_meridian", [-97.0])
        .with("latitude_of_projection_origin", [40.0])
        .with("false_easting", [5.0])
}

#[track_caller]
fn assert_system(file: &NetCdf, expected: &str) {
    let found = slice(file, "")
        .header()
        .crs()
        .map(|crs| crs.system().unwrap());
    assert_eq!(found, Some(expected.parse().unwrap()));
}

fn wkt(code: u32) -> String {
    System::from_epsg(code).unwrap().to_wkt2()
}

#[test]
fn parameters_give_a_system_in_the_unit_of_the_axes() {
    let proj = "+proj=lcc +lat_1=33 +lat_2=45 +lat_0=40 +lon_0=-97 +R=6371229";
    for (unit, rest) in [("m", "+x_0=5"), ("kilometres", "+x_0=5000 +units=km")] {
        assert_system(
            &cone(unit).with("earth_radius", [6_371_229.0]),
            &format!("{proj} {rest}"),
        );
    }
}

#[test]
fn a_missing_ellipsoid_is_told_of() {
    assert_eq!(
        kinds(slice(&cone("m"), "").header().notes()),
        ["assumed-datum"]
    );
}

#[test]
fn text_goes_before_parameters_and_is_scaled_to_kilometres() {
    assert_system(&cone("m").with("crs_wkt", &*wkt(32618)), "EPSG:32618");
    assert_system(
        &cone("km").with("spatial_ref", &*wkt(32618)),
        "+proj=utm +zone=18 +units=km",
    );
}

#[test]
fn the_extended_form_gives_the_mapping_of_the_axes_that_are_used() {
    for list in [
        "crs: x y",
        "other: lat lon crs: y x",
        "crs:x y other:lat lon",
    ] {
        assert_system(
            &mapped("m", list).with("crs_wkt", &*wkt(27700)),
            "EPSG:27700",
        );
    }
}

#[test]
fn axes_without_units_may_be_degrees() {
    assert_system(&mapped("", "crs").with("crs_wkt", &*wkt(4269)), "EPSG:4269");
}

#[test]
fn a_pole_may_be_rotated() {
    let file = (mapped("degrees", "crs").with("grid_mapping_name", "rotated_latitude_longitude"))
        .with("grid_north_pole_latitude", [39.25])
        .with("grid_north_pole_longitude", [-162.0]);
    assert_system(
        &file,
        "+proj=ob_tran +o_proj=longlat +o_lat_p=39.25 +lon_0=18",
    );
}

#[test]
fn a_satellites_angles_are_lengths_at_its_height() {
    let file = (mapped("rad", "crs").with("grid_mapping_name", "geostationary"))
        .with("perspective_point_height", [35_786_023.0])
        .with("longitude_of_projection_origin", [-75.0])
        .with("sweep_angle_axis", "x");
    assert_system(
        &file,
        "+proj=geos +h=35786023 +lon_0=-75 +sweep=x +to_meter=35786023",
    );
}

#[test]
fn a_mapping_that_cannot_be_used_is_told_of_with_the_cause() {
    for (file, cause) in [
        (
            mapped("m", "crs").with("grid_mapping_name", "healpix"),
            "healpix",
        ),
        (
            mapped("m", "crs").with("grid_mapping_name", "transverse_mercator"),
            "central_meridian",
        ),
        (mapped("m", "other"), "axes in m"),
        (
            mapped("furlong", "crs").with("crs_wkt", &*wkt(27700)),
            "furlong",
        ),
    ] {
        let raster = slice(&file, "");
        assert_eq!(raster.header().crs(), None);
        crate::support::assert_says(&raster.header().warnings()[0], &[cause]);
    }
}
