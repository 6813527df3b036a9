//! What a file's names and units decide: which way is up, labels and dates.

use super::{axes, has, lattice, vertices};
use crate::netcdf::writer::NetCdf;
use crate::support::{Folder, doubles, sampled};

/// The way on the page from one text to another.
#[track_caller]
fn way(texts: &[(String, [f64; 2])], from: &str, to: &str) -> [f64; 2] {
    let at = |text: &str| {
        texts
            .iter()
            .find(|it| it.0 == text)
            .unwrap_or_else(|| panic!("{text} in {texts:?}"))
            .1
    };
    [0, 1].map(|axis| at(to)[axis] - at(from)[axis])
}

/// Temperatures against latitude and a vertical coordinate from 200 to 1000.
fn section(name: &str, units: &str, positive: &str) -> Folder {
    let file = NetCdf::new(&format!("{name}=3 lat=3"))
        .axis("lat", [-30.0, 0.0, 30.0], "degrees_north")
        .axis(name, [200.0, 600.0, 1000.0], units)
        .with("positive", positive)
        .field(&format!("temp {name} lat"), |at| at[0] + at[1] / 4.0)
        .with("units", "degC");
    Folder::new().with("a.nc", file.bytes())
}

#[test]
fn depth_and_pressure_grow_downward_where_the_file_says_what_they_are() {
    let is_downward = |folder: &Folder, flags: &str| {
        way(
            &axes(folder, &format!("contour a.nc {flags}")),
            "200",
            "1000",
        )[1] > 0.0
    };
    for (name, units, positive, expected) in [
        ("k", "m", "down", true),
        ("depth", "m", "", true),
        ("lev", "hPa", "", true),
        ("lev", "Pa", "", true),
        ("depth", "m", "up", false),
        ("z", "m", "", false),
    ] {
        let folder = section(name, units, positive);
        assert_eq!(is_downward(&folder, ""), expected, "{name} {units}");
        assert!(is_downward(&folder, "--reverse-y") && !is_downward(&folder, "--no-reverse-y"));
    }
}

#[test]
fn a_table_s_depths_grow_downward_unless_they_are_negative() {
    let table = |sign: f64| {
        lattice(
            "distance,depth,temp",
            &[0.0, 7.0, 9.0],
            &[200.0 * sign, 1e3 * sign],
            |x, _| x,
        )
    };
    let folder = Folder::new()
        .with("a.csv", table(1.0))
        .with("b.csv", table(-1.0));
    assert!(way(&axes(&folder, "contour a.csv"), "200", "1000")[1] > 0.0);
    assert!(way(&axes(&folder, "contour b.csv"), "−200", "−1000")[1] > 0.0);
    assert!(
        folder
            .run("contour a.csv -o a.svg")
            .stdout
            .contains("y grows downward")
    );
}

#[test]
fn reversing_an_axis_moves_no_value_but_flipping_the_rows_does_and_warns() {
    let folder = section("z", "m", "").with("a.npy", doubles(&sampled(3, |x, y| x + y)));
    let texts = axes(&folder, "contour a.nc --reverse-x");
    assert!(way(&texts, "−30°", "30°")[0] < 0.0);
    let lines = |flags: &str| vertices(&folder, &format!("contour a.nc {flags}"));
    assert!(lines("--reverse-x --reverse-y") == lines("") && lines("--flip-y") != lines(""));
    assert!(
        folder
            .run("contour a.nc --flip-y")
            .stderr
            .contains("--reverse-y")
    );
    assert!(
        !folder
            .run("contour a.npy --flip-y")
            .stderr
            .contains("--reverse-y")
    );
}

#[test]
fn labels_read_as_a_person_would_write_them_and_fields_keep_the_raw_names() {
    let table = lattice(
        "x_km,y_km,wind_m_s",
        &[0.0, 1.0, 2.0],
        &[0.0, 1.0],
        |x, _| x,
    );
    let folder = section("lev", "millibars", "").with("a.csv", table);
    let texts = axes(&folder, "contour a.nc --fill");
    for label in ["Latitude (°N)", "Pressure (hPa)", "Temperature (°C)"] {
        assert!(has(&texts, label), "{label} in {texts:?}");
    }
    let texts = axes(&folder, "contour a.csv --fill");
    assert!(
        has(&texts, "x (km)") && has(&texts, "Wind (m s⁻¹)"),
        "{texts:?}"
    );
    assert!(has(
        &axes(&folder, "contour a.csv --fill --z-scale 3.6"),
        "Wind"
    ));
    assert_eq!(folder.summary("contour a.csv")["z"], "wind_m_s");
}

#[test]
fn times_are_dates_in_the_file_s_own_calendar() {
    let hovmoller = |units: &str, calendar: &str, times: [f64; 2]| {
        let file = NetCdf::new("time=2 lon=2")
            .axis("lon", [60.0, 180.0], "degrees_east")
            .axis("time", times, units)
            .with("calendar", calendar)
            .field("u time lon", |at| at[0] + at[1]);
        axes(&Folder::new().with("a.nc", file.bytes()), "contour a.nc")
    };
    let texts = hovmoller(
        "hours since 1800-01-01",
        "standard",
        [1_928_520.0, 1_929_912.0],
    );
    let days = |from, to| -way(&texts, from, to)[1];
    assert!((days("1 Feb", "1 Mar") / days("10 Jan", "20 Jan") - 2.9).abs() < 1e-3);
    assert_eq!(texts.iter().filter(|it| it.0.contains("2020")).count(), 1);
    assert!(!texts.iter().any(|it| it.0.contains("since")));
    assert!(has(
        &hovmoller("microseconds since 2020-01-01", "standard", [0.0, 300.0]),
        "Microseconds since 2020-01-01"
    ));
    assert!(has(
        &hovmoller("days since 2001-02-27", "360_day", [0.0, 5.0]),
        "30 Feb"
    ));
    assert!(has(
        &hovmoller("months since 1958-01", "noleap", [0.0, 229.0]),
        "1970"
    ));
}

#[test]
fn a_column_of_dates_is_an_axis_of_dates_and_stays_days_in_geometry() {
    let table = "date,depth,temp\n2023-12-04,0,9\n2023-12-04,5,7\n2024-01-29,0,5\n2024-01-29,5,4\n";
    let folder = Folder::new().with("a.csv", table);
    for job in ["contour", "trace"] {
        let message = folder.refusal(2, &format!("{job} a.csv --xscale log"));
        assert!(message.contains("x is dates"), "{message}");
    }
    let texts = axes(&folder, "hull a.csv");
    assert!(has(&texts, "Time (days since 1970-01-01)"), "{texts:?}");
    let texts = axes(&folder, "contour a.csv");
    assert!(way(&texts, "20 Dec", "1 Jan")[0] > 0.0 && has(&texts, "2023") && has(&texts, "2024"));
    assert!(
        vertices(&folder, "contour a.csv")
            .iter()
            .all(|it| (19_695.0..=19_751.0).contains(&it[0]))
    );
}
