//! Logarithmic axes.

use super::{axes, has, lattice, vertices};
use crate::support::{Folder, scattered};

const LOG: &str = "--xscale log --yscale log";

/// Its lines are straight on logarithmic axes.
fn log_product(x: f64, y: f64) -> f64 {
    (x * y).log10()
}

pub(super) fn power_laws() -> Folder {
    let station = |u: f64, v: f64| {
        [
            10_f64.powf(4.0 * u - 3.0),
            10_f64.powf(3.0 * v),
            4.0 * u - 3.0 + 3.0 * v,
        ]
    };
    let grid = lattice("x,y,z", &[1e-3, 0.03, 10.0], &[1.0, 7.0, 1e3], log_product);
    Folder::new()
        .with("grid.csv", grid)
        .with("points.csv", scattered("x,y,z", 30, station))
}

#[test]
fn on_logarithmic_axes_lines_are_interpolated_in_the_logarithm() {
    let folder = power_laws();
    for input in [
        "contour grid.csv --levels 0.5",
        "contour grid.csv --levels 0.5 --diagonals data",
        "contour grid.csv --levels 0.5 --smooth spline",
        "contour grid.csv --levels 0.5 --simplify 0.1",
        "contour points.csv --levels 0.5",
        "contour points.csv --levels 0.5 --smooth surface",
        "contour points.csv --levels 0.5 --window 0.01,1,2,500",
        "contour --formula log10(x*y) --extent 0.001,10,1,1000 --size 4x4 --levels 0.5",
        "curve x*y=sqrt(10) --extent 0.001,10,1,1000",
    ] {
        for [x, y] in vertices(&folder, &format!("{input} {LOG}")) {
            assert!((log_product(x, y) - 0.5).abs() < 1e-3, "{input}: {x}, {y}");
        }
    }
}

#[test]
fn geometry_follows_a_line_that_is_straight_only_in_the_logarithm() {
    let line = vertices(&Folder::new(), &format!("curve y=x^2 {LOG}"));
    for side in line.windows(2) {
        let [x, y] = [0, 1].map(|axis| side[0][axis].midpoint(side[1][axis]));
        assert!((y / (x * x) - 1.0).abs() < 1e-3);
    }
}

#[test]
fn samples_come_back_from_the_logarithm_exactly() {
    let folder = power_laws();
    let corners = vertices(
        &folder,
        &format!("contour grid.csv --fill --levels 9 {LOG}"),
    );
    assert!(corners.contains(&[0.03, 1e3]) && corners.contains(&[1e-3, 7.0]));
    let summary = folder.summary(&format!("contour grid.csv --diagonals data {LOG} -o a.obj"));
    assert!(folder.text("a.obj").contains("v 0.03 7.0 "));
    assert!((summary["area"].as_f64().unwrap() - 9.999 * 999.0).abs() < 1e-6);
}

#[test]
fn on_logarithmic_axes_pixels_meet_at_the_geometric_mean_of_their_samples() {
    let decades = [0.01, 1.0, 100.0];
    let table = lattice("x,y,z", &decades, &decades, |x, y| f64::from(x * y > 1.0));
    let folder = Folder::new().with("a.csv", table);
    let line = format!("trace a.csv --threshold 0.5 {LOG}");
    for value in vertices(&folder, &line).concat() {
        let is_edge = |edge: &f64| (value / edge - 1.0).abs() < 1e-12;
        assert!([0.1, 10.0, 1e3].iter().any(is_edge), "{value}");
    }
    let chains = format!("{line} --border pixels");
    assert!((vertices(&folder, &chains).concat().iter()).all(|it| decades.contains(it)));
    for line in [chains, format!("{line} --smooth spline"), line] {
        assert!(has(&axes(&folder, &line), "10⁻³"), "{line}");
    }
}

#[test]
fn a_logarithmic_axis_refuses_zero_unless_a_window_leaves_it_out() {
    let point = |u: f64, v: f64| [10.0 * u - 1.0, v, u + v];
    let folder = Folder::new()
        .with(
            "grid.csv",
            lattice("x,y,z", &[0.0, 2.0, 4.0, 8.0], &[0.0, 1.0], |x, y| x + y),
        )
        .with("points.csv", scattered("x,y,z", 40, point));
    for file in ["grid.csv", "points.csv"] {
        let message = folder.refusal(1, &format!("contour {file} --xscale log -o b.svg"));
        assert!(
            message.contains("--xscale log needs x above 0") && message.contains("--window"),
            "{message}"
        );
        folder.run(&format!(
            "contour {file} --xscale log --window 1,8,0,1 -o a.svg"
        ));
    }
    let message = folder.refusal(1, "trace grid.csv --xscale log -o b.svg");
    assert!(message.contains("such as from x = 2"), "{message}");
    let sunk = lattice("x,y,z", &[1.0, 2.0], &[-9.0, -1.0], |x, y| x + y);
    let folder = folder.with("sunk.csv", sunk);
    let message = folder.refusal(1, "contour sunk.csv --yscale log");
    assert!(message.contains("leave out --yscale"), "{message}");
    let message = folder.refusal(2, "curve y=x --yscale log --extent 1,2,-1,1");
    assert!(
        message.contains("y above 0") && message.contains("--extent"),
        "{message}"
    );
}
