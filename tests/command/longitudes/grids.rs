//! Grids along meridians and parallels.

use proptest::prelude::*;

use super::{Features, arc, assert_near, global, steps};
use crate::support::{Folder, npy};

const LOW: [f64; 2] = [0.0, 50.0];

fn from_greenwich() -> Folder {
    global(&steps(0.0, 5.0, 72), |at| arc(LOW, at))
}

#[test]
fn a_global_grid_is_closed_however_its_longitudes_run() {
    let uneven = (0..72).map(|it| f64::from(it) * 5.0 + f64::from(it % 3));
    let single = steps(-179.55, 0.9, 400).into_iter();
    for (x, west) in [
        (steps(0.0, 5.0, 72), 0.0),
        (steps(355.0, -5.0, 72), 0.0),
        (steps(5.0, 5.0, 72), 0.0),
        (steps(-180.0, 5.0, 73), -180.0),
        (steps(-190.0, 5.0, 77), -180.0),
        (steps(-177.5, 5.0, 72), -180.0),
        (steps(20.0, 5.0, 72), 20.0),
        (uneven.collect(), 0.0),
        (single.map(|it| f64::from(it as f32)).collect(), -180.0),
    ] {
        let folder = global(&x, |at| arc([west + 3.0, 20.0], at));
        for flags in ["", "--smooth surface --subdivide 2", "--diagonals data"] {
            let bands = Features::of(&folder, &format!("contour a.nc --fill --count 4 {flags}"));
            assert_near(bands.area(), 64_800.0, 1e-6);
            assert_eq!(bands.range(0), [west, west + 360.0]);
        }
        for flags in ["", "--smooth surface", "--smooth spline", "--period 50"] {
            Features::of(&folder, &format!("contour a.nc --levels 31 {flags}")).assert_seam(west);
        }
        assert_eq!(folder.summary("contour a.nc -o a.csv")["columns"], x.len());
    }
}

#[test]
fn a_grid_that_lacks_a_column_stays_open() {
    let folder = global(&steps(0.0, 5.0, 71), |at| arc(LOW, at));
    assert_eq!(
        Features::of(&folder, "contour a.nc --fill").range(0),
        [0.0, 350.0]
    );
}

#[test]
fn a_repeated_column_that_differs_gets_a_warning() {
    let printed = global(&steps(0.0, 5.0, 73), |at| at[0]).run("contour a.nc -o a.csv");
    assert!(
        printed.stderr.contains("one meridian"),
        "{}",
        printed.stderr
    );
}

#[test]
fn directions_cross_the_seam_the_short_way() {
    let z = |[x, _]: [f64; 2]| if x < 0.0 { 10.0 } else { 350.0 };
    let folder = global(&steps(-177.5, 5.0, 72), z);
    let lines = Features::of(&folder, "contour a.nc --period 360 --levels 5,180");
    assert_eq!(lines.range(0), [-178.75, -1.25]);
}

#[test]
fn a_window_may_lie_across_the_seam() {
    let folder = from_greenwich();
    for (window, west) in [("-30,30", -30.0), ("330,390", 330.0)] {
        let line = format!("contour a.nc --window {window},30,70");
        assert!(Features::of(&folder, &format!("{line} --levels 11")).is_one_ring());
        let bands = Features::of(&folder, &format!("{line} --fill"));
        assert_eq!(bands.range(0), [west, west + 60.0]);
        assert_near(bands.area(), 2400.0, 1e-9);
        folder.run(&format!("{line} --fill -o a.svg"));
    }
    let world = "contour a.nc --window -181,179,-90,90 --levels 140";
    Features::of(&folder, world).assert_seam(-181.0);
}

#[test]
fn a_window_may_be_in_the_other_convention() {
    let regional = global(&steps(240.0, 5.0, 13), |at| arc(LOW, at));
    for folder in [from_greenwich(), regional] {
        let bands = Features::of(&folder, "contour a.nc --window -110,-70,30,70 --fill");
        assert_eq!(bands.range(0), [250.0, 290.0]);
    }
}

#[test]
fn a_backward_window_keeps_its_meaning_with_a_warning() {
    let (folder, line) = (
        from_greenwich(),
        "contour a.nc --window 330,30,30,70 --fill",
    );
    assert_eq!(Features::of(&folder, line).range(0), [30.0, 330.0]);
    let warning = folder.run(&format!("{line} -o a.csv")).stderr;
    assert!(warning.contains("give 330,390"), "{warning}");
}

#[test]
fn a_window_of_many_turns_sets_one_edge() {
    let line = "contour a.nc --window -1e300,100,-90,90 --fill";
    assert_eq!(Features::of(&from_greenwich(), line).range(0), [0.0, 100.0]);
}

#[test]
fn a_window_shows_both_ends_of_a_wide_region_and_nothing_between() {
    let folder = global(&steps(20.0, 5.0, 65), |at| arc(LOW, at));
    let bands = Features::of(&folder, "contour a.nc --window -40,40,0,10 --fill");
    assert_near(bands.area(), 400.0, 1e-9);
}

#[test]
fn a_region_that_was_sorted_apart_is_joined() {
    let x = [steps(-180.0, 5.0, 4), steps(165.0, 5.0, 3)].concat();
    let folder = global(&x, |at| arc([180.0, 0.0], at));
    assert!(Features::of(&folder, "contour a.nc --levels 11").is_one_ring());
}

#[test]
fn zones_follow_a_window_and_cover_the_world_once() {
    let zone = "trace a.nc --threshold 12 --invert --window -30,30,30,70";
    assert!(Features::of(&from_greenwich(), zone).is_one_ring());
    let repeated = global(&steps(0.0, 5.0, 73), |_| 1.0);
    let all = Features::of(&repeated, "trace a.nc --classes");
    assert_eq!(all.range(0), [-2.5, 357.5]);
}

#[test]
fn a_new_grid_may_be_in_the_other_convention() {
    let folder = from_greenwich();
    let own = folder.summary("grid a.nc -o a.npy");
    assert_eq!([&own["columns"], &own["missing"]], [72, 0]);
    let other = folder.summary("grid a.nc --extent -180,180,-90,90 --cell 2 -o a.npy");
    assert_eq!(other["missing"], 0);
}

#[test]
fn a_stream_is_closed_as_a_whole_grid_is() {
    let [rows, columns] = [1200, 3600];
    let z = |it: usize| (it / columns / 10 + (it % columns).abs_diff(1700) / 30) as u8;
    let file = npy("|u1", [rows, columns], (0..rows * columns).map(z));
    let folder = Folder::new().with("a.npy", file);
    let line = "contour a.npy --crs 4326 --extent -179.95,179.95,-60,60 --levels 100.25";
    let streamed = Features::of(&folder, line);
    streamed.assert_seam(-180.0);
    let whole = Features::of(&folder, &format!("{line} -o a.svg"));
    assert_near(streamed.length(), whole.length(), 1e-9);
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(6))]

    #[test]
    fn a_field_turned_about_the_axis_has_the_same_lines_and_bands(
        columns in 0..36_u32,
        latitude in -70.0..70.0,
        smooth in prop::sample::select(&["", "--smooth surface"][..]),
    ) {
        let [turned, unturned] = [f64::from(columns) * 10.0, 180.0].map(|by| {
            let folder = global(&steps(0.0, 10.0, 36), |at| arc([by + 3.3, latitude], at));
            let line = format!("contour a.nc --levels 41.3 {smooth}");
            let mut bands = Features::of(&folder, &format!("{line} --fill"));
            bands.0.retain(|it| it[0].iter().all(|&at| arc([by + 3.3, latitude], at) < 60.0));
            [Features::of(&folder, &line).length(), bands.area()]
        });
        assert_near(turned[0], unturned[0], 1e-6);
        assert_near(turned[1], unturned[1], 1e-6);
    }
}
