//! Stations and other features that are points.

use epure_formats::Input;
use epure_formats::raster::Options;
use epure_formats::table::{self, Layout, Points, Samples};

use super::writer::{NetCdf, digits};
use super::{choosing, kinds};

fn samples(file: &NetCdf, options: &Options, table: &table::Options) -> Samples {
    let input = Input::from_bytes("a.nc", file.bytes()).unwrap();
    epure_formats::read(&input, options, table).unwrap()
}

#[track_caller]
fn points(file: &NetCdf, options: &Options) -> Points {
    match samples(file, options, &table::Options::new()) {
        Samples::Points(points) => points,
        other => panic!("{other:?}"),
    }
}

fn heights(file: &NetCdf, words: &str) -> Vec<f64> {
    let points = points(file, &choosing(words));
    points.xyz().iter().map(|point| point[2]).collect()
}

fn network(more: &str) -> NetCdf {
    NetCdf::new(&format!("station=3 {more}"))
        .var("lon station", [10.0, 11.0, 12.0])
        .var("lat station", [50.0, 52.0, 51.0])
}

const DAYS: &str = "days since 2020-01-01";

#[test]
fn stations_are_points_and_those_without_a_value_are_counted() {
    let file = network("unused=1").var("t station", [1.0, f64::NAN, -1.0]);
    let found = points(&file, &Options::new());
    assert_eq!(found.xyz(), [[10.0, 50.0, 1.0], [12.0, 51.0, -1.0]]);
    assert_eq!(found.meaning().sources(), ["lon", "lat", "t"].map(Some));
    assert_eq!(
        (found.numbers(), kinds(found.notes())),
        (vec![1, 3], vec!["skipped-points"])
    );
    assert!(found.is_geographic());
    assert_eq!(
        points(&file, &Options::new().with_nodata(-1.0)).xyz().len(),
        1
    );
}

#[test]
fn series_at_stations_are_cut_at_a_time() {
    let file = || network("time=2").axis("time", [0, 1], DAYS);
    assert_eq!(
        heights(&file().field("t time station", digits), "2"),
        [10.0, 11.0, 12.0]
    );
    let turned = file().field("t station time", digits);
    assert_eq!(heights(&turned, "2020-01-02"), [1.0, 11.0, 21.0]);
    assert_eq!(
        kinds(points(&turned, &Options::new()).notes()),
        ["first-band"]
    );
}

#[test]
fn stations_may_each_have_their_own_times() {
    let times = |file: NetCdf, declaration, times: Vec<i32>| {
        file.var(declaration, times).with("units", DAYS)
    };
    let padded = times(network("obs=2"), "time station obs", vec![0, 1, 1, 2, 0, 1])
        .var("t station obs", [1, 2, 3, 4, 5, 6]);
    let ragged = || {
        times(network("obs=6"), "time obs", vec![0, 1, 1, 2, 0, 1]).var("t obs", [1, 2, 3, 4, 5, 6])
    };
    let counted = ragged()
        .var("size station", [2, 2, 2])
        .with("sample_dimension", "obs");
    let indexed =
        (ragged().var("which obs", [0, 0, 1, 1, 2, 2])).with("instance_dimension", "station");
    let flat = times(NetCdf::new("obs=6"), "time obs", vec![0, 1, 1, 2, 0, 1])
        .var("lon obs", [10, 10, 11, 11, 12, 12])
        .var("lat obs", [50, 50, 52, 52, 51, 51])
        .var("t obs", [1, 2, 3, 4, 5, 6]);
    for file in [padded, counted, indexed, flat] {
        let second = points(&file, &choosing("2020-01-02"));
        assert_eq!(
            second.xyz(),
            [[10.0, 50.0, 2.0], [11.0, 52.0, 3.0], [12.0, 51.0, 6.0]]
        );
        assert!(second.notes().is_empty());
        assert_eq!(heights(&file, ""), [1.0, 5.0]);
    }
}

#[test]
fn a_survey_that_takes_time_keeps_all_its_points() {
    let file = network("unused=1")
        .var("time station", [0, 1, 2])
        .with("units", DAYS);
    assert_eq!(
        heights(&file.field("depth station", digits), ""),
        [0.0, 1.0, 2.0]
    );
}

#[test]
fn the_cells_of_an_unstructured_model_may_be_in_radians() {
    let file = NetCdf::new("cell=2")
        .var("clon cell", [0.0, std::f64::consts::PI])
        .with("units", "radian")
        .var("clat cell", [0.0, 0.0])
        .with("units", "radian")
        .field("t cell", digits);
    assert_eq!(points(&file, &Options::new()).xyz()[1], [180.0, 0.0, 1.0]);
}

#[test]
fn one_station_or_a_measured_track_is_a_section() {
    let file = || network("time=2 depth=4").axis("depth", [0, 5, 10, 20], "m");
    let mooring = file().field("t time depth station", digits);
    let casts = file().field("t depth station", digits);
    let track = casts.clone().axis("station", [0, 12, 30], "km");
    for (file, words, layout, columns) in [
        (&mooring, "station=1", None, 2),
        (&track, "", None, 3),
        (&casts, "", Some(Layout::Grid), 3),
    ] {
        let table = table::Options::new().with_layout(layout);
        let Samples::Grid(grid) = samples(file, &choosing(words), &table) else {
            panic!("{words}");
        };
        assert_eq!(
            [grid.header().columns(), grid.header().rows()],
            [columns, 4]
        );
    }
    assert_eq!(heights(&track, "depth=10"), [20.0, 21.0, 22.0]);
}

#[test]
fn a_choice_that_leaves_one_point_is_refused() {
    let track = network("unused=1").field("t station", digits);
    let input = Input::from_bytes("a.nc", track.bytes()).unwrap();
    let error = epure_formats::read(&input, &choosing("station=1"), &table::Options::new());
    assert!(error.unwrap_err().to_string().contains("only one"));
}

#[test]
fn no_damage_to_one_byte_of_a_network_hangs_or_panics() {
    let whole = network("obs=4")
        .var("size station", [2, 1, 1])
        .with("sample_dimension", "obs")
        .var("time obs", [0, 1, 0, 0])
        .with("units", DAYS)
        .var("t obs", [1, 2, 3, 4])
        .bytes();
    for (at, byte) in (4..whole.len()).flat_map(|at| [0, 0x7f, 0xff].map(|byte| (at, byte))) {
        let mut bytes = whole.clone();
        bytes[at] = byte;
        let input = Input::from_bytes("a.nc", bytes).unwrap();
        if let Err(error) = epure_formats::read(&input, &Options::new(), &table::Options::new()) {
            assert!(!error.to_string().contains("impossible"), "byte {at}");
        }
    }
}
