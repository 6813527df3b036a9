//! Curved grids that go round the Earth or over a pole.

use std::ops::Range;

use super::{Features, arc, assert_near};
use crate::netcdf::writer::NetCdf;
use crate::support::Folder;

const LOW: [f64; 2] = [-170.0, 84.0];

/// `a.nc`, in which the samples of these columns and rows lie at `place`.
fn curved(
    [columns, rows]: [Range<i32>; 2],
    place: impl Fn(f64, f64) -> [f64; 2],
    z: impl Fn([f64; 2]) -> f64,
) -> Folder {
    let at = |index: &[f64]| {
        let [i, j] = [
            index[1] + f64::from(columns.start),
            index[0] + f64::from(rows.start),
        ];
        place(i, j).map(|it| f64::from(it as f32))
    };
    let file = NetCdf::new(&format!("y={} x={}", rows.len(), columns.len()))
        .field("lon y x", |it| at(it)[0])
        .with("units", "degrees_east")
        .field("lat y x", |it| at(it)[1])
        .with("units", "degrees_north")
        .field("v y x", |it| z(at(it)))
        .with("coordinates", "lon lat");
    Folder::new().with("a.nc", file.bytes())
}

/// The place of a point of the stereographic plane round the north pole.
fn northern(x: f64, y: f64) -> [f64; 2] {
    let latitude = 90.0 - 2.0 * x.hypot(y).atan().to_degrees();
    [y.atan2(x).to_degrees(), latitude]
}

/// Confocal ellipses, of which row 0 is folded flat over the pole, and 60 columns go round.
fn tripolar(column: f64, row: f64) -> [f64; 2] {
    let (angle, out) = ((column * 6.0).to_radians(), -row / 10.0);
    northern(
        0.2 * out.cosh() * angle.cos(),
        0.2 * out.sinh() * angle.sin(),
    )
}

#[test]
fn an_ocean_grid_has_no_gap_or_overlap_at_its_seam_fold_or_pole() {
    for (columns, rows, shift) in [
        (0..60, -20..1, 0.0),
        (-1..61, -20..2, 0.0),
        (0..60, -20..0, 0.5),
        (-1..61, -20..1, 0.5),
    ] {
        let place = |i, j| tripolar(i + shift, j + shift);
        let folder = curved([columns, rows], place, |at| arc(LOW, at));
        let cap = Features::of(&folder, "contour a.nc --fill --window -180,180,40,90");
        assert_near(cap.area(), 18_000.0, 1e-6);
        let circle = Features::of(&folder, "contour a.nc --levels 15");
        circle.assert_seam(-180.0);
        assert_near(circle.stray(LOW, 15.0), 0.0, 0.1);
    }
}

#[test]
fn land_stays_empty_and_may_be_folded() {
    let place = |i, j| match (i, j) {
        (15.0, -10.0) => tripolar(18.0, -13.0),
        _ => tripolar(i, j),
    };
    let land = tripolar(16.0, -11.0);
    let z = |at| {
        if arc(land, at) < 15.0 {
            f64::NAN
        } else {
            arc(LOW, at)
        }
    };
    let folder = curved([0..60, -20..1], place, z);
    let bands = Features::of(&folder, "contour a.nc --fill");
    assert!(bands.points().all(|it| arc(land, it) > 14.0));
    let sea = curved([0..60, -20..1], place, |at| arc(LOW, at));
    let message = sea.refusal(1, "contour a.nc -o a.csv");
    assert!(message.contains("folded over"), "{message}");
}

#[test]
fn a_square_grid_may_hold_a_pole() {
    for shift in [0.0, 0.5, 0.3] {
        let place = |i: f64, j: f64| northern((i + shift) / 40.0, (j + shift) / 40.0);
        let folder = curved([-12..12, -12..12], place, |at| arc(LOW, at));
        for flags in ["", "--smooth surface"] {
            let line = format!("contour a.nc --fill --count 4 --window 0,360,70,90 {flags}");
            assert_near(Features::of(&folder, &line).area(), 7200.0, 1e-6);
        }
        let grid = folder.summary("grid a.nc --extent -180,180,70,90 -o a.npy");
        assert_eq!(grid["missing"], 0);
    }
}

#[test]
fn a_curved_region_across_the_date_line_stays_a_grid() {
    let place = |i: f64, j: f64| northern(i / 100.0 - 0.5, j / 100.0);
    let middle = place(0.0, 0.0);
    let folder = curved([-9..9, -9..9], place, |at| arc(middle, at));
    assert_eq!(folder.summary("contour a.nc -o a.csv")["columns"], 18);
    assert!(Features::of(&folder, "contour a.nc --levels 4").is_one_ring());
}

#[test]
fn samples_without_a_position_are_gaps_in_an_ocean() {
    let place = |i: f64, j: f64| match (20.0..25.0).contains(&i) && (-12.0..-8.0).contains(&j) {
        true => [1e20; 2],
        false => tripolar(i, j + 0.5),
    };
    let folder = curved([0..60, -20..0], place, |at| at[1].min(90.0));
    let area =
        |window| Features::of(&folder, &format!("contour a.nc --fill --window {window}")).area();
    assert_near(area("-180,180,80,90"), 3600.0, 1e-6);
    assert!(area("-180,180,40,90") < 17_900.0);
}

#[test]
fn pixels_over_a_pole_are_refused_with_a_way_out() {
    let folder = curved([0..60, -20..1], tripolar, |at| arc(LOW, at));
    let message = folder.refusal(1, "trace a.nc -o a.csv");
    assert!(message.contains("make a regular grid"), "{message}");
}
