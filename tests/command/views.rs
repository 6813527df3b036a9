//! Views in space, through the command.

use serde_json::Value;

use crate::netcdf::writer::NetCdf;
use crate::support::{Folder, JACKSBORO, doubles, sampled};

const BALL: &str =
    "isosurface --formula 'x^2+y^2+z^2' --extent -2,2,-2,2,-2,2 --size 12x12x12 --width 70";

fn hill() -> Folder {
    let hill = sampled(12, |x, y| {
        40.0 * (-((x - 5.0).powi(2) + (y - 6.0).powi(2)) / 9.0).exp()
    });
    Folder::new().with("hill.npy", doubles(&hill))
}

#[test]
fn degrees_are_weighed_against_metres_and_the_exaggeration_is_stated() {
    let folder = Folder::new();
    let line =
        format!("contour {JACKSBORO} --window -84.3,-84.25,36.5,36.55 --from -60,30 -o a.svg");
    // The ground is 5.6 km long, and rises by about a tenth of that.
    assert_eq!(folder.summary(&line)["exaggeration"], 1.0);
    assert_eq!(
        folder.summary(&format!("{line} --exaggeration 2.5"))["exaggeration"],
        2.5
    );
    let drawing = folder.text("a.svg");
    assert!(drawing.contains("Vertical exaggeration 2.5×") && drawing.contains("84°1"));
    assert!(!drawing.contains("<image"));
    assert_eq!(
        folder.summary(&format!("{line} --aspect free"))["exaggeration"],
        Value::Null
    );
}

#[test]
fn a_layer_of_water_is_drawn_higher_and_pressure_at_a_scale_of_its_own() {
    for (unit, is_stated) in [("m", true), ("hPa", false)] {
        let file = NetCdf::new("level=2 lat=2 lon=2")
            .axis("level", [0.0, 900.0], unit)
            .axis("lat", [40.0, 45.0], "degrees_north")
            .axis("lon", [0.0, 5.0], "degrees_east")
            .field("t level lat lon", |at| at.iter().sum());
        let summary = Folder::new()
            .with("a.nc", file.bytes())
            .summary("isosurface a.nc -o a.tek");
        assert_eq!(
            summary["exaggeration"].as_f64().is_some_and(|it| it > 50.0),
            is_stated
        );
    }
}

#[test]
fn fill_shades_a_page_and_leaves_a_plotter_its_lines() {
    let folder = hill();
    let line = "contour hill.npy --from -60,30 --width 70";
    let warning = folder
        .run(&format!("{line} --fill -o a.svg -o a.tek"))
        .stderr;
    assert!(warning.contains("shading is left out") && folder.text("a.svg").contains("<image"));
    folder.run(&format!("{line} -o b.tek --threads 1"));
    assert!(folder.bytes("a.tek") == folder.bytes("b.tek"));
}

#[test]
fn a_mesh_that_overhangs_has_bands_only_in_a_view() {
    let solid = "v 0 0 0\nv 2 0 0\nv 0 2 0\nv 0.5 0.5 2\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 3 1 4\n";
    let (folder, line) = (
        Folder::new().with("a.obj", solid),
        "contour a.obj --from 20,20 --fill",
    );
    assert!(
        folder
            .refusal(1, &format!("{line} -o a.svg -o a.csv"))
            .contains("overhangs")
    );
    assert_eq!(
        folder.summary(&format!("{line} --width 70 -o a.svg"))["exaggeration"],
        1.0
    );
}

#[test]
fn level_surfaces_have_sections_and_a_legend() {
    let folder = Folder::new();
    folder.run(&format!(
        "{BALL} --levels 1.25,5.75 --sections 0.4 --fill -o a.svg"
    ));
    let drawing = folder.text("a.svg");
    assert!(
        ["every 0.4 in z", ">1.25<", ">5.75<"]
            .iter()
            .all(|it| drawing.contains(it))
    );
    assert!(
        folder
            .refusal(1, &format!("{BALL} --levels -1 -o b.svg"))
            .contains("no surface")
    );
}

#[test]
fn what_is_for_flat_maps_is_named() {
    let folder = hill();
    for flag in [
        "--hillshade",
        "--image",
        "--scale-bar",
        "--map-scale 100",
        "--overlay b.csv",
    ] {
        let warning = folder
            .run(&format!("contour hill.npy --from 9,9 -o a.tek {flag}"))
            .stderr;
        let name = flag.split(' ').next().unwrap();
        assert!(
            warning.contains(&format!("{name} has no effect with --from")),
            "{warning}"
        );
    }
    for (status, flags, words) in [
        (2, "--xscale log", "--xscale log cannot"),
        (1, "--period 20", "--period none"),
    ] {
        let message = folder.refusal(
            status,
            &format!("contour hill.npy --from 9,9 {flags} -o b.svg"),
        );
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn several_directions_give_several_views_under_one_title() {
    let folder = hill();
    let flags = "--from -60,30 --from 0,0,1 --from -60,30 --from 0,1,0 --title Both -o a.svg";
    for line in ["contour hill.npy", &format!("{BALL} --levels 2")] {
        folder.run(&format!("{line} {flags}"));
        let drawing = folder.text("a.svg");
        for heading in ["From −60°, 30°", "From above", "From 90°, 0°"] {
            assert_eq!(drawing.matches(heading).count(), 1, "{heading}");
        }
        assert_eq!(drawing.matches(">Both</text>").count(), 1);
    }
    let many = String::from_iter((0..13).map(|it| format!(" --from {it},5")));
    let message = folder.refusal(2, &format!("contour hill.npy {many} -o b.svg"));
    assert!(message.contains("limit of 12 views"));
}

#[test]
fn an_axis_of_time_shows_dates() {
    let file = NetCdf::new("time=2 lat=2 lon=2")
        .axis("time", [0.0, 120.0], "days since 2020-01-01")
        .axis("lat", [40.0, 45.0], "degrees_north")
        .axis("lon", [0.0, 5.0], "degrees_east")
        .field("t time lat lon", |at| at.iter().sum());
    let folder = Folder::new().with("a.nc", file.bytes());
    for line in ["isosurface a.nc", "contour a.nc --select lat=40"] {
        folder.run(&format!("{line} --from -60,30 -o a.svg"));
        let drawing = folder.text("a.svg");
        assert!(
            drawing.contains("Mar") && !drawing.contains("since"),
            "{line}"
        );
    }
}

#[test]
fn no_exaggeration_is_claimed_for_a_grid_whose_cells_have_no_size() {
    let stated = |flags| {
        let line = format!("contour hill.npy --from 9,9 {flags} -o a.tek");
        hill().summary(&line)["exaggeration"].as_f64()
    };
    assert_eq!(stated(""), None);
    assert_eq!(stated("--exaggeration 2"), Some(2.0));
    assert_eq!(stated("--extent 0,90,0,90"), Some(1.0));
}

#[test]
fn sections_that_would_be_a_blot_are_refused_by_name() {
    let line = format!("{BALL} --levels 2 --sections 0.0002 -o a.svg");
    assert!(
        Folder::new()
            .refusal(1, &line)
            .contains("larger --sections")
    );
}

#[test]
fn scattered_points_have_no_creases_but_a_mesh_of_them_has() {
    let mesh = "v 0 0 0\nv 9 1 0\nv 4 8 0\nv 4 3 5\nf 1 2 4\nf 2 3 4\nf 3 1 4\n";
    let points = "x,y,z\n0,0,0\n9,1,0\n4,8,0\n4,3,5\n";
    let folder = Folder::new().with("a.obj", mesh).with("a.csv", points);
    let drawn = |words: &str| {
        folder.run(&format!("contour {words} --from -60,70 -o a.tek"));
        folder.bytes("a.tek")
    };
    for (name, has_creases) in [("a.csv", false), ("a.obj", true)] {
        assert_eq!(
            drawn(name) != drawn(&format!("{name} --min-bend 180")),
            has_creases
        );
    }
    assert!(drawn("a.csv") != drawn("a.csv --min-bend 40"));
}
