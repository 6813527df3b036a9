//! What the values mean: scales, ties, strays and their range.

use serde_json::{Value, json};

use crate::support::{Folder, doubles, sampled, scattered, singles};

fn hill(x: f64, y: f64) -> f64 {
    350.0 + 15.0 * (x / 7.0).sin() * (y / 9.0).cos()
}

/// Terraces, at whole multiples of one part in `parts`.
fn terraces(side: usize, parts: f64, base: f64) -> Vec<f64> {
    let scale = 40.0 / side as f64;
    sampled(side, |x, y| {
        (hill(x * scale, y * scale) / 3.0 + base).round() / parts
    })
}

#[test]
fn single_precision_samples_tie_with_the_levels_that_they_stand_for() {
    for (parts, base, flags) in [
        (10.0, -112.0, "--interval 0.1 --fill"),
        (10.0, -112.0, "--interval 0.1 --ties above"),
        (100.0, 27_000.0, "--interval 0.01 --fill"),
        (20.0, -120.0, "--interval 0.05 --fill --diagonals rising"),
        (10.0, 0.0, "--count 10 --fill"),
        (10.0, -112.0, "--interval 1 --z-scale 10 --z-offset 3"),
    ] {
        let values = terraces(40, parts, base);
        let folder = Folder::new()
            .with("a.npy", singles(&values))
            .with("b.npy", doubles(&values));
        let single = folder.summary(&format!("contour a.npy {flags} -o a.csv"));
        folder.run(&format!("contour b.npy {flags} -o b.csv"));
        assert!(single["levels"].as_array().unwrap().len() > 5, "{flags}");
        assert!(folder.bytes("a.csv") == folder.bytes("b.csv"), "{flags}");
    }
}

#[test]
fn a_stream_is_tied_and_scaled_as_a_whole_grid_is() {
    let mut values = vec![0.2; 2049 * 2049];
    for row in 1000..1040 {
        values[row * 2049 + 500..][..40].fill(0.6);
    }
    values[77] = -5.0;
    let folder = Folder::new().with("a.npy", singles(&values));
    let lines =
        |flags| folder.summary(&format!("contour a.npy --nodata -5 {flags}"))["lines"].take();
    assert_eq!(lines("--levels 0.4,0.6"), 1);
    assert_eq!(lines("--interval 0.2"), 2);
    // A scaled value that equals the nodata value is a value.
    let scaled = folder.summary("contour a.npy --nodata -5 --z-scale 10 --z-offset -7 --levels -3");
    assert_eq!(
        [&scaled["min"], &scaled["max"], &scaled["lines"]],
        [-5.0, -1.0, 1.0]
    );
}

#[test]
fn a_threshold_ties_in_single_precision() {
    let values = terraces(40, 10.0, -112.0);
    let folder = Folder::new()
        .with("a.npy", singles(&values))
        .with("b.npy", doubles(&values));
    let pixels = |name| folder.summary(&format!("trace {name} --threshold 0.6"))["pixels"].take();
    assert_eq!(pixels("a.npy"), pixels("b.npy"));
}

#[test]
fn values_are_scaled_before_levels_are_chosen() {
    let solid = "v 0 0 1\nv 2 0 1\nv 1 2 1\nv 1 1 0\nf 1 2 3\nf 1 4 2\nf 2 4 3\nf 3 4 1\n";
    let folder = Folder::new()
        .with("grid.csv", "0,0,1,1\n0,-1,1,1\n")
        .with(
            "points.csv",
            "x,y,depth (ft)\n0,0,0\n5,1,1\n2,7,1\n9,9,-1\n",
        )
        .with("solid.obj", solid);
    for source in [
        "grid.csv --nodata -1",
        "points.csv --nodata -1",
        "solid.obj",
        "--formula x --extent 0,1,0,1",
    ] {
        let summary = folder.summary(&format!(
            "contour {source} --z-scale -100 --z-offset 7 --interval 50"
        ));
        assert_eq!([&summary["min"], &summary["max"]], [-93.0, 7.0], "{source}");
        assert_eq!(summary["levels"], json!([-50.0, 0.0]), "{source}");
    }
    let range = &folder.summary("grid points.csv --cell 1 --z-scale 0.5")["range"];
    assert_eq!(range, &json!([-0.5, 0.5]));
    folder.run("contour points.csv --z-scale 0.3048 --fill -o a.svg");
    assert!(folder.text("a.svg").contains("Depth") && !folder.text("a.svg").contains("(ft)"));
    assert!(
        folder
            .refusal(2, "contour grid.csv --z-scale 0")
            .contains("--z-scale")
    );
    assert!(
        folder
            .refusal(1, "contour grid.csv --z-scale 1e308 --z-offset 1e308")
            .contains("1e308")
    );
}

#[test]
fn every_job_points_out_a_mark_for_missing_samples() {
    for mark in [-9999.0, -999.0, -99.9, -999.25, 9999.0, 1e20] {
        let mut values = sampled(20, hill);
        values.iter_mut().step_by(3).for_each(|value| *value = mark);
        let folder = Folder::new().with("a.npy", singles(&values));
        for job in ["contour", "grid", "trace", "contour --z-scale 0.3048"] {
            let warning = folder.run(&format!("{job} a.npy")).stderr;
            assert!(
                warning.contains(&format!("--nodata {mark:?}")),
                "{job}: {warning}"
            );
            let mended = folder.run(&format!("{job} a.npy --nodata {mark:?}")).stderr;
            assert_eq!(mended, "");
        }
    }
    let survey = scattered("x,y,z", 40, |u, v| [u, v, 30.0 + u]) + "0.5,0.5,-999\n";
    let warning = Folder::new()
        .with("a.csv", survey)
        .run("contour a.csv")
        .stderr;
    assert!(warning.contains("--nodata -999"), "{warning}");
}

#[test]
fn depths_that_happen_to_reach_a_mark_get_no_warning() {
    let folder = Folder::new()
        .with(
            "sea.npy",
            doubles(&sampled(100, |x, y| -999.0 + 3.0 * x + y)),
        )
        .with(
            "mask.npy",
            doubles(&sampled(20, |x, _| if x < 9.0 { 0.0 } else { 99.0 })),
        );
    assert_eq!(folder.run("contour sea.npy").stderr, "");
    assert_eq!(folder.run("contour mask.npy").stderr, "");
}

#[test]
fn an_outlier_that_flattens_the_map_is_named() {
    for (side, spikes) in [
        (40, &[100_000.0][..]),
        (300, &[-4000.0, -3800.0]),
        (12, &[3505.0, -900.0]),
    ] {
        let mut values = sampled(side, hill);
        for (index, &spike) in spikes.iter().enumerate() {
            values[(index + 2) * side + 5] = spike;
        }
        let folder = Folder::new().with("a.npy", doubles(&values));
        let warning = folder.run("contour a.npy").stderr;
        assert!(
            warning.contains(&format!("{} is an outlier", spikes[0])),
            "{warning}"
        );
        assert_eq!(folder.run("contour a.npy --levels 350").stderr, "");
    }
    let typed = scattered("x,y,z", 30, |u, v| [u, v, 31.0 + 9.0 * u]) + "0.5,0.5,357.6\n";
    let warning = Folder::new()
        .with("a.csv", typed)
        .run("contour a.csv")
        .stderr;
    assert!(warning.contains("357.6 is an outlier"), "{warning}");
}

fn plume(width: f64) -> Vec<u8> {
    doubles(&sampled(61, |x, y| {
        1000.0 * (-((x - 30.0).powi(2) + (y - 30.0).powi(2)) / width).exp()
    }))
}

#[test]
fn a_steep_peak_is_no_outlier() {
    assert_eq!(
        Folder::new()
            .with("a.npy", plume(14.0))
            .run("contour a.npy")
            .stderr,
        ""
    );
}

#[test]
fn logarithmic_levels_cover_at_most_the_top_eight_decades() {
    for (width, flags) in [(14.0, ""), (4.0, "--count 30"), (60.0, "--count 4")] {
        let folder = Folder::new().with("a.npy", plume(width));
        let line = format!("contour a.npy --log {flags}");
        let levels = folder.summary(&line)["levels"].take();
        let levels = levels.as_array().unwrap();
        assert!(
            levels.len() >= 4 && levels[0].as_f64() >= Some(1e-5),
            "{levels:?}"
        );
        assert!(folder.run(&line).stderr.contains("eight decades"));
    }
    let shallow = Folder::new().with("a.npy", plume(200.0));
    assert_eq!(shallow.run("contour a.npy --log").stderr, "");
}

#[test]
fn data_that_is_constant_but_for_rounding_is_called_constant() {
    let one = sampled(20, |x, y| (x + y).sin().powi(2) + (x + y).cos().powi(2));
    let sums = sampled(20, |x, y| (-273.15 - 0.1 * x * y) + 0.1 * x * y);
    let flicker = sampled(20, |x, _| {
        if x % 2.0 == 0.0 {
            1013.25
        } else {
            1013.25_f32.next_up().into()
        }
    });
    for file in [doubles(&one), doubles(&sums), singles(&flicker)] {
        let folder = Folder::new().with("a.npy", file);
        assert!(
            folder
                .run("contour a.npy --fill -o a.svg")
                .stderr
                .contains("constant")
        );
        assert_eq!(folder.summary("contour a.npy")["lines"], 0);
    }
    let asked = Folder::new().with("a.npy", doubles(&one));
    assert!(
        asked
            .run("contour a.npy --levels 1")
            .stderr
            .contains("constant")
    );
}

#[test]
fn close_levels_are_printed_so_that_they_differ() {
    let folder = Folder::new().with("a.npy", doubles(&sampled(9, |x, _| 5e6 + x / 100.0)));
    let printed = folder.run("contour a.npy --interval 0.03");
    assert!(
        printed.stdout.contains("5000000.01, 5000000.04"),
        "{}",
        printed.stdout
    );
    assert_eq!(printed.stderr, "");
}

/// A wind that turns from 335° to 25° as x goes from 0 to 10.
fn veering(x: f64) -> f64 {
    (335.0 + 5.0 * x) % 360.0
}

#[test]
fn directions_go_the_short_way_round() {
    let table = scattered("x,y,z", 60, |u, v| [10.0 * u, 10.0 * v, veering(10.0 * u)]);
    let radians = sampled(11, |x, _| veering(x).to_radians());
    let folder = Folder::new()
        .with("grid.npy", doubles(&sampled(11, |x, _| veering(x))))
        .with("radians.npy", doubles(&radians))
        .with("points.csv", table + "5,5,350\n5,5,10\n");
    for line in [
        "grid.npy --period 360 --interval 30",
        "grid.npy --period 360 --interval 30 --smooth surface",
        "radians.npy --period 2pi --levels 0",
        "radians.npy --z-scale 57.29577951308232 --period 360 --interval 30",
        "points.csv --period 360 --interval 30",
        "points.csv --period 360 --interval 30 --window 2,8,2,8 --smooth surface",
    ] {
        let summary = folder.summary(&format!("contour {line} -o a.geojson"));
        assert_eq!(summary["lines"], 1, "{line}");
        let feature = folder.json("a.geojson")["features"][0].take();
        assert_eq!(feature["properties"]["level"], 0.0);
        let points = feature["geometry"]["coordinates"].as_array().unwrap();
        let is_north = |point: &Value| (point[0].as_f64().unwrap() - 5.0).abs() < 0.05;
        assert!(points.iter().all(is_north), "{line}: {points:?}");
    }
    assert_eq!(
        folder.summary("contour grid.npy --period none --interval 30")["lines"],
        11
    );
}

#[test]
fn directions_are_gridded_the_short_way_round() {
    let folder = Folder::new().with("a.csv", "x,y,z\n0,0,350\n2,0,10\n0,2,350\n2,2.5,10\n");
    folder.run("grid a.csv --period 360 --size 5x2 --extent 0,2,0,1 -o a.asc");
    let row = folder.text("a.asc").lines().last().unwrap().to_owned();
    let row = Vec::from_iter(row.split_whitespace().map(|it| it.parse::<f64>().unwrap()));
    for (found, expected) in row.iter().zip([350.0, 355.0, 0.0, 5.0, 10.0]) {
        let miss = (found - expected + 180.0).rem_euclid(360.0) - 180.0;
        assert!(miss.abs() < 0.1, "{row:?}");
    }
}

#[test]
fn a_whole_column_of_outliers_is_named() {
    let values = sampled(300, |x, y| if x == 299.0 { 1e5 } else { hill(x, y) });
    let warning = Folder::new()
        .with("a.npy", doubles(&values))
        .run("contour a.npy")
        .stderr;
    assert!(warning.contains("100000 is an outlier"), "{warning}");
}

#[test]
fn the_mark_of_flat_ground_does_not_turn_south_negative() {
    let aspect = sampled(20, |x, y| if x + y < 3.0 { -1.0 } else { 170.0 + x });
    let folder = Folder::new().with("a.npy", doubles(&aspect));
    let line = "contour a.npy --period 360 --interval 30";
    assert!(folder.run(line).stderr.contains("--nodata -1"));
    assert!(
        folder.summary(line)["levels"]
            .as_array()
            .unwrap()
            .contains(&json!(180.0))
    );
}

#[test]
fn an_elevation_tile_keeps_its_unit() {
    let tile = (0..1201 * 1201).flat_map(|index: i32| ((index / 120_100) as i16).to_be_bytes());
    let folder = Folder::new().with("N44W072.hgt", Vec::from_iter(tile));
    folder.run("contour N44W072.hgt --interval 4 -o a.svg");
    assert!(folder.text("a.svg").contains("Elevation (m)"));
}
