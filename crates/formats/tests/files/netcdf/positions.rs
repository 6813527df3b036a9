//! Auxiliary and two-dimensional coordinates.

use super::writer::{NetCdf, digits};
use super::{kinds, slice};
use crate::support::*;

/// A sheared grid of 4 x 3, with its longitudes and latitudes under these names.
fn sheared(file: NetCdf, [x, y]: [&str; 2], dimensions: &str) -> NetCdf {
    let last_two = |at: &[f64]| [at[at.len() - 1], at[at.len() - 2]];
    file.field(&format!("{x} {dimensions}"), |at| {
        10.0 + last_two(at)[0] + last_two(at)[1] / 4.0
    })
    .field(&format!("{y} {dimensions}"), |at| 50.0 - last_two(at)[1])
}

const CORNERS: [[f64; 2]; 2] = [[10.0, 50.0], [13.5, 48.0]];

#[test]
fn longitudes_and_latitudes_prevail_over_indices_listed_or_not() {
    let indexed = NetCdf::new("j=3 i=4")
        .axis("j", [0, 1, 2], "1")
        .axis("i", [0, 1, 2, 3], "1");
    for names in [
        ["longitude", "latitude"],
        ["nav_lon", "nav_lat"],
        ["lon_rho", "lat_rho"],
    ] {
        let present = sheared(indexed.clone(), names, "j i").field("t j i", digits);
        for file in [
            present.clone().with("coordinates", &*names.join(" ")),
            present,
        ] {
            let raster = slice(&file, "");
            assert_eq!(ends(&raster), CORNERS);
            assert!(raster.header().is_geographic() && raster.header().notes().is_empty());
        }
    }
}

#[test]
fn measured_axes_prevail_over_longitudes_and_latitudes() {
    let projected = NetCdf::new("y=3 x=4")
        .axis("y", [0, 1, 2], "km")
        .axis("x", [0, 1, 2, 3], "km");
    let file = sheared(projected, ["lon", "lat"], "y x").field("t y x", digits);
    assert_eq!(ends(&slice(&file, "")), [[0.0, 0.0], [3.0, 2.0]]);
}

#[test]
fn coordinates_may_be_stored_the_other_way_round_than_the_values() {
    let file = sheared(NetCdf::new("y=3 x=4"), ["lon", "lat"], "y x").field("t x y", digits);
    let raster = slice(&file, "");
    assert_eq!((ends(&raster), values(&raster)[1]), (CORNERS, 10.0));
}

#[test]
fn vectors_of_longitude_and_latitude_say_which_dimension_is_x() {
    for dimensions in ["t ny nx", "t nx ny"] {
        let file = NetCdf::new("ny=3 nx=2")
            .var("lon ny", [10.0, 11.0, 12.0])
            .var("lat nx", [50.0, 49.0])
            .field(dimensions, digits);
        let raster = slice(&file, "");
        assert_eq!(ends(&raster), [[10.0, 50.0], [12.0, 49.0]]);
        assert_eq!(
            values(&raster)[1],
            if dimensions == "t ny nx" { 10.0 } else { 1.0 }
        );
    }
}

#[test]
fn a_weather_model_gives_maps_and_sections() {
    let file = NetCdf::new("Time=2 bottom_top=2 south_north=3 west_east=4");
    let file = sheared(file, ["XLONG", "XLAT"], "Time south_north west_east")
        .field("T Time bottom_top south_north west_east", digits);
    assert_eq!(ends(&slice(&file, "2 bottom_top=1")), CORNERS);
    let section = slice(&file, "2 south_north=2");
    assert_eq!(ends(&section), [[10.5, 0.0], [13.5, 1.0]]);
    assert_eq!(values(&section).pop(), Some(1123.0));
}

#[test]
fn levels_may_follow_the_terrain() {
    let file = NetCdf::new("s_rho=2 x=3")
        .axis("x", [0, 5, 9], "km")
        .field("z_rho s_rho x", |at| -at[0] * (10.0 + at[1]))
        .field("salt s_rho x", digits)
        .with("coordinates", "z_rho");
    assert_eq!(ends(&slice(&file, "")), [[0.0, 0.0], [9.0, -12.0]]);
}

#[test]
fn a_second_pair_of_coordinates_is_warned_of() {
    let file = sheared(NetCdf::new("j=3 i=4"), ["TLONG", "TLAT"], "j i");
    let file = sheared(file, ["ULONG", "ULAT"], "j i").field("t j i", digits);
    assert_eq!(
        kinds(slice(&file, "").header().notes()),
        ["assumed-coordinates"]
    );
    let listed = slice(&file.with("coordinates", "ULONG ULAT"), "");
    assert_eq!(listed.header().meaning().sources()[0], Some("ULONG"));
}

#[test]
fn samples_without_a_position_are_gaps() {
    let holes: [fn(f64, f64) -> bool; 5] = [
        |i, j| i < 2.0 && j < 2.0,
        |i, j| (i - 10.0).hypot(j - 10.0) > 9.0,
        |i, j| (i - 10.0).hypot(j - 10.0) < 6.0,
        |i, j| i < 15.0 && (5.0..12.0).contains(&j),
        |i, j| i == 7.0 || j == 20.0,
    ];
    for (is_lost, mark) in holes
        .into_iter()
        .zip([f64::NAN, -999.0, 1e30, 0.0, f64::NAN])
    {
        let fan = |part: fn(f64) -> f64| {
            move |at: &[f64]| match is_lost(at[1], at[0]) {
                true => mark,
                false => (20.0 + at[0]) * part((at[1] - 10.0) / 20.0),
            }
        };
        let file = NetCdf::new("y=21 x=21")
            .field("lon y x", fan(f64::sin))
            .field("lat y x", fan(f64::cos))
            .field("t y x", digits);
        let raster = slice(&file, "");
        let grid = raster.grid();
        for (i, j) in (0..21).flat_map(|i| (0..21).map(move |j| (i, j))) {
            let at = [j as f64, i as f64];
            assert_eq!(grid.value(i, j).is_none(), is_lost(at[1], at[0]));
            let position = [fan(f64::sin)(&at), fan(f64::cos)(&at)];
            assert!(grid.value(i, j).is_none() || grid.position(i, j) == Some(position));
        }
    }
}

#[test]
fn vectors_do_not_place_a_square_whose_sides_have_no_names() {
    let file = NetCdf::new("dim_2=2 dim_2_2=2")
        .var("lon dim_2", [10.0, 11.0])
        .var("lat dim_2", [50.0, 53.0])
        .field("t dim_2 dim_2_2", digits);
    assert!(!slice(&file, "").header().is_georeferenced());
}
