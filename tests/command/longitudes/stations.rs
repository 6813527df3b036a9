//! Scattered longitudes and latitudes.

use proptest::prelude::*;

use super::{Features, arc, assert_near};
use crate::support::{Folder, scattered};

/// `a.csv`, whose values are the distance from a `low`.
fn stations(count: usize, low: [f64; 2], place: impl Fn(f64, f64) -> [f64; 2]) -> Folder {
    let station = |u, v| {
        let [x, y] = place(u, v);
        [x, y, arc(low, [x, y])]
    };
    Folder::new().with("a.csv", scattered("lon,lat,p", count, station))
}

fn everywhere(u: f64, v: f64) -> [f64; 2] {
    [360.0 * u - 180.0, (2.0 * v - 1.0).asin().to_degrees()]
}

#[test]
fn stations_across_a_seam_stay_together() {
    for (middle, start) in [(180.0, -180.0), (0.0, 0.0)] {
        let x = |u: f64| (middle - 10.0 + 20.0 * u - start).rem_euclid(360.0) + start;
        let folder = stations(200, [middle, -17.0], |u, v| [x(u), -23.0 + 12.0 * v]);
        assert_near(
            Features::of(&folder, "contour a.csv --fill").area(),
            225.0,
            15.0,
        );
        assert!(Features::of(&folder, "contour a.csv --levels 4").is_one_ring());
        let grid = folder.summary("grid a.csv -o a.npy");
        assert_near(grid["extent"][0].as_f64().unwrap(), middle - 10.0, 0.5);
        let window = format!("--window {},{},-19,-15", middle - 365.0, middle - 355.0);
        let part = Features::of(&folder, &format!("contour a.csv --fill {window}"));
        assert_near(part.area(), 40.0, 1e-9);
    }
}

#[test]
fn stations_round_a_pole_cover_it() {
    for sign in [1.0, -1.0] {
        let low = [170.0, 87.0 * sign];
        let place = |u: f64, v: f64| [360.0 * u, (90.0 - 25.0 * v.sqrt()) * sign];
        let folder = stations(400, low, place);
        for (flags, tolerance) in [("", 0.3), ("--smooth surface", 0.1)] {
            let circle = Features::of(&folder, &format!("contour a.csv --levels 10 {flags}"));
            circle.assert_seam(0.0);
            assert_near(circle.stray(low, 10.0), 0.0, tolerance);
        }
        let [near, pole] = [75.0 * sign, 90.0 * sign];
        let cap = format!("contour a.csv --fill --window 0,360,{near},{pole}");
        assert_near(Features::of(&folder, &cap).area(), 5400.0, 1e-6);
    }
}

#[test]
fn stations_on_one_parallel_cover_their_cap() {
    let folder = Folder::new().with("a.csv", "lon,lat,p\n0,80,1\n120,80,2\n-120,80,3\n");
    let bands = Features::of(&folder, "contour a.csv --fill");
    assert_eq!(
        [bands.range(0), bands.range(1)],
        [[-180.0, 180.0], [80.0, 90.0]]
    );
}

#[test]
fn stations_all_over_the_globe_leave_no_gap() {
    let low = [175.0, 10.0];
    let folder = stations(500, low, everywhere);
    assert_eq!(folder.summary("contour a.csv -o b.csv")["points"], 500);
    for flags in ["", "--smooth surface --subdivide 3", "--period 100"] {
        Features::of(&folder, &format!("contour a.csv --levels 40 {flags}")).assert_seam(-180.0);
    }
    let pacific = "contour a.csv --levels 40 --window 100,260,-60,60";
    assert!(Features::of(&folder, pacific).is_one_ring());
    for method in ["linear", "natural", "akima"] {
        let grid = folder.summary(&format!("grid a.csv --method {method} -o a.npy"));
        assert_eq!(grid["missing"], 0);
        assert_eq!(
            grid["extent"],
            serde_json::json!([-180.0, 180.0, -90.0, 90.0])
        );
    }
}

#[test]
fn a_belt_of_stations_leaves_the_poles_alone() {
    let folder = stations(300, [0.0; 2], |u, v| [360.0 * u, 30.0 * v - 15.0]);
    let bands = Features::of(&folder, "contour a.csv --fill");
    assert_eq!(bands.range(0), [0.0, 360.0]);
    assert!(bands.range(1)[1] < 25.0, "{:?}", bands.range(1));
}

#[test]
fn one_place_under_two_longitudes_is_one_station() {
    let rows = "180,0,1\n-180,0,3\n0,0,2\n90,0,4\n-90,0,5\n10,90,6\n50,90,6\n0,-90,7\n";
    let folder = Folder::new().with("a.csv", format!("lon,lat,p\n{rows}"));
    let line = "contour a.csv --as points --fill";
    assert_near(Features::of(&folder, line).area(), 64_800.0, 1e-6);
    let message = folder.refusal(1, &format!("{line} --duplicates error -o b.csv"));
    assert!(message.contains("two points lie at"), "{message}");
}

#[test]
fn given_triangles_may_go_round_the_earth() {
    let nodes = "lon,lat,p\n45,0,1\n135,0,2\n-135,0,3\n-45,0,4\n0,90,5\n0,-90,6\n";
    let faces = "1,2,5\n2,3,5\n3,4,5\n4,1,5\n1,2,6\n2,3,6\n3,4,6\n4,1,6\n";
    let folder = Folder::new().with("a.csv", nodes).with("t.csv", faces);
    let bands = Features::of(&folder, "contour a.csv --triangles t.csv --fill");
    assert_near(bands.area(), 64_800.0, 1e-6);
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(8))]

    #[test]
    fn stations_turned_about_the_axis_give_the_same_lines(by in 0.0..360.0, count in 40..200_usize) {
        let [turned, unturned] = [by, 0.0].map(|by| {
            let place = |u: f64, v| everywhere((u + by / 360.0) % 1.0, v);
            let folder = stations(count, [by, 20.0], place);
            let bands = Features::of(&folder, "contour a.csv --levels 50 --fill");
            assert_near(bands.area(), 64_800.0, 1e-6);
            Features::of(&folder, "contour a.csv --levels 50").length()
        });
        assert_near(turned, unturned, unturned / 500.0);
    }
}
