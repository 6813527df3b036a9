//! Noisy and rounded values, and the blur that smooths them.

use crate::support::{Folder, doubles, sampled, scattered};

/// A low hill under the noise of a scanner.
fn noisy(x: f64, y: f64) -> f64 {
    let noise = ((x * 12.9898 + y * 78.233).sin() * 43758.5).fract();
    12.0 + (-((x - 50.0).powi(2) + (y - 50.0).powi(2)) / 900.0).exp() + 0.05 * noise
}

#[test]
fn a_blur_leaves_the_lines_of_the_ground_under_the_noise() {
    let folder = Folder::new().with("scan.npy", doubles(&sampled(100, noisy)));
    let lines = |flag| {
        let summary = folder.summary(&format!("contour scan.npy --interval 0.1 {flag}"));
        summary["lines"].as_u64().unwrap()
    };
    assert!(lines("") > 500);
    assert!((9..20).contains(&lines("--blur 3")));
}

#[test]
fn a_window_has_the_lines_of_the_whole_blurred_raster() {
    let folder = Folder::new().with("scan.npy", doubles(&sampled(100, noisy)));
    let job = "contour scan.npy --blur 3 --levels 12.9";
    folder.run(&format!("{job} -o whole.csv"));
    folder.run(&format!("{job} --window 40,60,40,60 -o part.csv"));
    assert!(folder.text("part.csv").lines().count() > 50);
    assert_eq!(folder.text("part.csv"), folder.text("whole.csv"));
}

#[test]
fn smoothing_rounded_values_names_the_blur() {
    for (step, is_terraced) in [(1.0, true), (0.7, true), (0.01, false)] {
        let plain = |x: f64, y: f64| ((0.07 * x + (y / 9.0).sin()) / step).round() * step;
        let folder = Folder::new().with("plain.npy", doubles(&sampled(60, plain)));
        let job = "contour plain.npy --interval 1 --smooth surface";
        let said = folder.run(job).stderr;
        assert_eq!(said.contains("--blur"), is_terraced);
        if let Some((_, sigma)) = said.split_once("--blur") {
            assert_eq!(folder.run(&format!("{job} --blur {sigma}")).stderr, "");
            let said = folder.run(&format!("{job} --blur 0.5")).stderr;
            assert!(said.contains("a larger --blur"), "{said}");
        }
    }
}

#[test]
fn specks_go_from_zones_and_from_classes() {
    let dusty = |x: f64, y: f64| f64::from(x > 19.0 || (x % 7.0 == 3.0 && y % 7.0 == 3.0));
    let folder = Folder::new().with("dusty.npy", doubles(&sampled(40, dusty)));
    for (flag, zones) in [("--threshold 0.5", 1), ("--classes", 2)] {
        let summary = folder.summary(&format!("trace dusty.npy {flag} --blur 1"));
        assert_eq!(summary["zones"], zones);
    }
}

#[test]
fn a_mark_of_gaps_is_still_pointed_out_once_it_is_smeared() {
    let marked = |x, y| if [x, y] == [5.0; 2] { -9999.0 } else { x + y };
    let folder = Folder::new().with("gap.npy", doubles(&sampled(20, marked)));
    let said = folder.run("contour gap.npy --blur 2").stderr;
    assert!(said.contains("--nodata -9999"), "{said}");
}

#[test]
fn points_are_blurred_only_as_a_grid() {
    let table = scattered("x,y,z", 300, |u, v| [u, v, noisy(99.0 * u, 99.0 * v)]);
    let folder = Folder::new().with("points.csv", table);
    let said = folder.run("contour points.csv --blur 2").stderr;
    assert!(said.contains("--blur has no effect on points"), "{said}");
    let highest = |flag| {
        let summary = folder.summary(&format!("grid points.csv -o a.npy {flag}"));
        summary["range"][1].as_f64().unwrap()
    };
    assert!(highest("--blur 2") < highest(""));
}

#[test]
fn a_blur_too_wide_is_refused_and_one_too_narrow_is_warned_of() {
    let folder = Folder::new().with("scan.npy", doubles(&sampled(9, noisy)));
    folder.run("contour scan.npy --blur 250");
    assert!((folder.refusal(2, "contour scan.npy --blur 251")).contains("at most 250"));
    for job in ["contour scan.npy", "grid scan.npy -o a.npy"] {
        let said = folder.run(&format!("{job} --blur 0.1")).stderr;
        assert!(said.contains("--blur has no effect below"), "{said}");
    }
}
