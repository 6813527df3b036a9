//! The density of a table's points.

use serde_json::Value;

use crate::support::{Folder, doubles, scattered};

/// Two normal deviates from two even ones, by Box and Muller's method.
fn normal(u: f64, v: f64) -> [f64; 2] {
    let (radius, angle) = ((-2.0 * u.ln()).sqrt(), std::f64::consts::TAU * v);
    [radius * angle.cos(), radius * angle.sin()]
}

fn cloud(header: &str, place: impl Fn(f64, f64) -> [f64; 2]) -> Folder {
    let point = |u, v| {
        let [a, b] = normal(u, v);
        let [x, y] = place(a, b);
        [x, y, u]
    };
    Folder::new().with("cloud.csv", scattered(header, 400, point))
}

fn numbers(value: &Value) -> Vec<f64> {
    value
        .as_array()
        .unwrap()
        .iter()
        .filter_map(Value::as_f64)
        .collect()
}

#[test]
fn all_lines_are_closed_and_none_is_drawn_round_nothing() {
    let folder = cloud("x,y,z", |a, b| [a, 50.0 * a + 20.0 * b]);
    for levels in ["", "--log", "--interval 0.001", "--enclosing 99.9,10"] {
        let summary = folder.summary(&format!("contour cloud.csv --density {levels} -o a.csv"));
        assert_eq!(summary["lines"], summary["closed"], "{levels}");
        assert!(numbers(&summary["levels"])[0] > 0.0, "{levels}");
        assert_eq!(
            (&summary["points"], &summary["z"]),
            (&400.into(), &Value::Null)
        );
    }
}

#[test]
fn enclosing_names_its_lines_and_leaves_the_outside_unfilled() {
    let folder = cloud("x,y,z", |a, b| [a, b]);
    let summary = folder
        .summary("contour cloud.csv --enclosing 50,90 --fill --no-key --show points -o a.svg");
    assert_eq!(numbers(&summary["enclosing"]), [90.0, 50.0]);
    let drawing = folder.text("a.svg");
    assert!(drawing.contains(">90%<") && drawing.contains(">50%<"));
    let [bands, points, lines] =
        ["Bands", "Points", "Contours"].map(|it| drawing.find(&format!("id=\"{it}\"")).unwrap());
    assert!(bands < points && points < lines);
    assert_eq!(drawing[bands..points].matches("<path").count(), 2);
    assert!(
        folder
            .refusal(2, "contour cloud.csv --enclosing 50 --count 3")
            .contains("--count")
    );
    assert!(
        folder
            .refusal(2, "contour cloud.csv --enclosing 100")
            .contains("99.99")
    );
}

#[test]
fn a_window_crops_the_density_of_all_the_points() {
    let folder = cloud("x,y,z", |a, b| [a, b]);
    let [whole, part] = ["", "--window -0.5,4,-4,4"]
        .map(|it| folder.summary(&format!("contour cloud.csv --enclosing 50 {it}")));
    assert_eq!(
        (&whole["levels"], &whole["bandwidth"]),
        (&part["levels"], &part["bandwidth"])
    );
    assert_eq!(part["closed"], 0);
}

#[test]
fn logarithmic_axes_take_the_density_of_the_logarithms() {
    let plain = cloud("x,y,z", |a, b| [a, b]).summary("contour cloud.csv --enclosing 50");
    let folder = cloud("x,y,z", |a, b| [10_f64.powf(a), b]);
    let logged = folder.summary("contour cloud.csv --enclosing 50 --xscale log -o a.svg");
    assert!((numbers(&logged["levels"])[0] / numbers(&plain["levels"])[0] - 1.0).abs() < 1e-6);
    let warning = folder
        .run("contour cloud.csv --density --yscale log")
        .stderr;
    assert!(warning.contains("not above 0"), "{warning}");
}

#[test]
fn a_cloud_across_the_antimeridian_stays_whole() {
    let folder = cloud("longitude,latitude,z", |a, b| {
        [(360.0 + 3.0 * a) % 360.0 - 180.0, 3.0 * b]
    });
    let summary = folder.summary("contour cloud.csv --enclosing 80 --projection robinson -o a.svg");
    assert!(numbers(&summary["bandwidth"])[0] < 1.5);
    assert_eq!(summary["lines"], 1);
}

#[test]
fn the_grid_of_a_density_sums_to_one() {
    let folder = cloud("x,y,z", |a, b| [a, a + b]);
    folder.run("grid cloud.csv --density --cell 0.25 -o a.asc");
    let text = folder.text("a.asc");
    let rows = text
        .lines()
        .filter(|it| !it.starts_with(char::is_alphabetic));
    let sum: f64 = rows
        .flat_map(str::split_whitespace)
        .map(|it| it.parse::<f64>().unwrap())
        .sum();
    assert!((sum / 16.0 - 1.0).abs() < 1e-3, "{sum}");
}

#[test]
fn the_columns_are_two_named_chosen_or_dates() {
    let rows = |row: fn(u32) -> String| String::from_iter((1..28).map(row));
    let folder = Folder::new()
        .with("two.txt", rows(|it| format!("{it} {}\n", it * it % 11)))
        .with(
            "dates.csv",
            format!(
                "day,rain\n{}",
                rows(|it| format!("2020-02-{it:02},{}\n", it * it % 11))
            ),
        )
        .with(
            "wide.csv",
            format!(
                "a,b,c,d\n{}",
                rows(|it| format!("{it}.5,{},{},2.5\n", it % 5, it % 7))
            ),
        );
    for line in ["two.txt", "dates.csv", "wide.csv --columns c,a"] {
        assert_eq!(
            folder
                .run(&format!("contour {line} --density -o a.svg"))
                .stderr,
            ""
        );
    }
    assert!(
        folder
            .refusal(1, "contour wide.csv --density")
            .contains("--columns 1,2")
    );
    assert!(
        folder
            .refusal(1, "contour wide.csv --density --columns a,b,c")
            .contains("two columns")
    );
}

#[test]
fn what_has_no_density_is_refused_with_its_cause() {
    let folder = Folder::new()
        .with("few.csv", "x,y\n1,2\n3,5\n")
        .with("same.csv", "x,y\n1,2\n1,2\n1,2\n")
        .with("level.csv", "x,y\n1,2\n3,2\n4,2\n")
        .with("line.csv", "x,y\n0.1,0.3\n0.2,0.6\n0.7,2.1\n")
        .with("vast.csv", "x,y\n1e300,1\n-1e300,2\n0,7\n")
        .with("grey.pgm", "P2 2 2 9\n1 2 3 4\n")
        .with("grid.npy", doubles(&[1.5; 144]));
    for (file, cause) in [
        ("few.csv", "at least 3 points"),
        ("same.csv", "are the same"),
        ("level.csv", "every y is 2"),
        ("line.csv", "on one line"),
        ("vast.csv", "too far apart"),
        ("grey.pgm", "a table of x and y"),
        ("grid.npy", "which of the columns"),
    ] {
        let message = folder.refusal(1, &format!("contour {file} --density -o a.svg"));
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn rows_with_the_missing_value_do_not_count() {
    let folder = Folder::new().with("a.csv", "x,y\n1,2\n3,5\n-99,4\n4,1\n1,2\n");
    assert_eq!(
        folder.summary("contour a.csv --density --nodata -99")["points"],
        4
    );
}

#[test]
fn enclosing_bands_leave_out_what_is_outside() {
    let folder = cloud("x,y,z", |a, b| [a, b]);
    let summary = folder.summary("contour cloud.csv --enclosing 50,90 --fill -o bands.geojson");
    assert_eq!(summary["bands"], 2);
    let features = folder.json("bands.geojson")["features"].clone();
    let lowest = |it: &Value| it["properties"]["min"].as_f64();
    let lowest = Vec::from_iter(features.as_array().unwrap().iter().map(lowest));
    assert_eq!(summary["polygons"], lowest.len());
    assert!(lowest.iter().all(|&it| it > Some(0.0)));
}
