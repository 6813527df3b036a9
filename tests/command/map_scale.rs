//! `--map-scale`.

use epure::pen::kurbo::{BezPath, PathEl, Shape};

use crate::support::{Folder, scattered};

/// A survey whose columns have this header, over 2,000 by 1,000 units from `origin`.
fn survey(header: &str, [x, y]: [f64; 2], unit: f64) -> Folder {
    let point = |u: f64, v: f64| {
        [
            x + 2200.0 * unit * (u - 0.05),
            y + 1200.0 * unit * (v - 0.08),
            u + v * v,
        ]
    };
    Folder::new().with("s.csv", scattered(header, 60, point))
}

/// The frame's width and height in millimetres, and the warnings.
fn frame(folder: &Folder, flags: &str) -> ([f64; 2], String) {
    let warnings = folder
        .run(&format!("contour s.csv {flags} --plotter large -o s.hpgl"))
        .stderr;
    folder.run(&format!("contour s.csv {flags} -o s.svg"));
    let svg = folder.text("s.svg");
    let axes = svg.split("label=\"Axes\"").nth(1).unwrap();
    let paths = axes
        .split(" d=\"")
        .skip(1)
        .map(|it| it.split('"').next().unwrap());
    let elements = Vec::from_iter(paths.flat_map(|it| BezPath::from_svg(it).unwrap()));
    let figures = elements.chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_)));
    let mut sizes = figures.map(|it| it.bounding_box().size());
    // Ticks, and the blocks of a chequered frame, are all small.
    let size = sizes.find(|it| it.min_side() > 10.0).unwrap();
    ([size.width, size.height], warnings)
}

#[track_caller]
fn assert_size(found: [f64; 2], expected: [f64; 2], slack: f64) {
    assert!(
        (0..2).all(|k| (found[k] - expected[k]).abs() < slack),
        "{found:?} is not {expected:?}"
    );
}

#[test]
fn the_frame_is_the_ground_divided_by_the_scale_whatever_the_unit() {
    let window = "--window 500000,502000,4000000,4001000 --map-scale 10000";
    for (header, crs, metres) in [
        ("x,y,z", "--crs EPSG:32616", 1.0),
        ("x (ft),y (ft),z", "", 0.3048),
        ("east_m,north_m,z", "", 1.0),
    ] {
        let (size, warnings) = frame(&survey(header, [5e5, 4e6], 1.0), &format!("{window} {crs}"));
        assert_size(size, [200.0 * metres, 100.0 * metres], 0.01);
        assert_eq!(warnings, "");
    }
    let (size, warnings) = frame(&survey("x,y,z", [5e5, 4e6], 1.0), window);
    assert_size(size, [200.0, 100.0], 0.01);
    assert!(warnings.contains("takes them for metres"), "{warnings}");
}

#[test]
fn degrees_and_a_stretching_projection_are_true_at_the_middle_of_the_map() {
    // At 60° north a degree of longitude is 55,800 m, and one of latitude 111,412 m.
    let folder = survey("lon,lat,z", [10.0, 59.995], 1e-5);
    let window = "--window 10,10.02,59.995,60.005 --map-scale 10000";
    assert_size(frame(&folder, window).0, [111.6, 111.412], 0.02);
    assert_size(
        frame(&folder, &format!("{window} --projection mercator")).0,
        [111.6, 111.412],
        0.3,
    );
}

#[test]
fn a_page_that_is_too_small_is_refused_with_one_that_will_do() {
    let folder = survey("east_m,north_m,z", [0.0; 2], 1.0);
    for device in [
        "--page a4 -o s.pdf",
        "--width 180 -o s.svg",
        "--plotter large --page a4 -o s.hpgl",
    ] {
        let line = "contour s.csv --fill --title 'A sheet' --map-scale 2500";
        let message = folder.refusal(1, &format!("{line} {device}"));
        let page = message
            .split("give --page ")
            .nth(1)
            .unwrap()
            .split(',')
            .next()
            .unwrap();
        let rest = device.replace("--page a4", "").replace("--width 180", "");
        folder.run(&format!("{line} --page {page} {rest}"));
    }
}

#[test]
fn a_scale_that_makes_no_map_is_refused() {
    let folder = survey("east_m,north_m,z", [1000.0; 2], 1.0);
    for (flags, status, words) in [
        ("--map-scale 1", 1, "a side must be from 1 to"),
        ("--map-scale 1e9", 1, "a side must be from 1 to"),
        ("--map-scale 5000 --xscale log", 1, "no distances"),
        ("--map-scale 5000 --aspect free", 2, "cannot be used with"),
    ] {
        let message = folder.refusal(status, &format!("contour s.csv {flags} -o s.svg"));
        assert!(message.contains(words), "{message}");
    }
}
