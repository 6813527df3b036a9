//! Axes and pages: logarithms, directions, dates, labels, windows and widths.

use serde_json::Value;

use crate::netcdf::writer::NetCdf;
use crate::support::{Folder, doubles, sampled, scattered};

/// The texts of an SVG file's axes, each with its place on the page. y runs down.
fn axes(folder: &Folder, line: &str) -> Vec<(String, [f64; 2])> {
    folder.run(&format!("{line} -o a.svg"));
    let svg = folder.text("a.svg");
    let elements = svg
        .split("<text")
        .skip(1)
        .filter_map(|it| it.split_once("</text>"));
    let read = |(element, _): (&str, &str)| {
        let (attributes, content) = element.split_once('>').unwrap();
        let pieces = content
            .split('<')
            .map(|it| it.rsplit('>').next().unwrap().trim_matches('\n'));
        (pieces.collect(), place(attributes))
    };
    elements.map(read).collect()
}

fn attribute<'a>(attributes: &'a str, name: &str) -> Option<&'a str> {
    attributes
        .split_once(&format!(" {name}=\""))?
        .1
        .split('"')
        .next()
}

fn place(attributes: &str) -> [f64; 2] {
    ["x", "y"].map(|name| attribute(attributes, name).map_or(f64::NAN, |it| it.parse().unwrap()))
}

fn has(texts: &[(String, [f64; 2])], text: &str) -> bool {
    texts.iter().any(|it| it.0 == text)
}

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

/// The width and height of an SVG file, in millimetres.
fn page(folder: &Folder, line: &str) -> [f64; 2] {
    folder.run(&format!("{line} -o a.svg"));
    let svg = folder.text("a.svg");
    ["width", "height"].map(|name| {
        attribute(&svg, name)
            .unwrap()
            .trim_end_matches("mm")
            .parse()
            .unwrap()
    })
}

fn vertices(folder: &Folder, line: &str) -> Vec<[f64; 2]> {
    fn collect(value: &Value, all: &mut Vec<[f64; 2]>) {
        match &value.as_array().unwrap()[..] {
            [Value::Number(x), Value::Number(y)] => all.push([x, y].map(|it| it.as_f64().unwrap())),
            parts => parts.iter().for_each(|part| collect(part, all)),
        }
    }
    folder.run(&format!("{line} -o a.geojson"));
    let mut all = Vec::new();
    for feature in folder.json("a.geojson")["features"].as_array().unwrap() {
        collect(&feature["geometry"]["coordinates"], &mut all);
    }
    assert!(!all.is_empty(), "{line}");
    all
}

/// A table of `z(x, y)` on a lattice.
fn lattice(header: &str, xs: &[f64], ys: &[f64], z: impl Fn(f64, f64) -> f64) -> String {
    let rows = ys.iter().flat_map(|&y| xs.iter().map(move |&x| (x, y)));
    rows.fold(format!("{header}\n"), |table, (x, y)| {
        table + &format!("{x},{y},{}\n", z(x, y))
    })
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

const LOG: &str = "--xscale log --yscale log";

/// Its lines are straight on logarithmic axes.
fn log_product(x: f64, y: f64) -> f64 {
    (x * y).log10()
}

fn power_laws() -> Folder {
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
    let message = folder.refusal(2, "curve y=x --yscale log --extent 1,2,-1,1");
    assert!(
        message.contains("y above 0") && message.contains("--extent"),
        "{message}"
    );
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
fn only_like_units_are_drawn_to_one_scale() {
    let height = |header: &str| {
        let table = lattice(header, &[1.0, 5.0, 21.0], &[1.0, 3.0], |x, _| x);
        page(
            &Folder::new().with("a.csv", table),
            "contour a.csv --columns 1,2,3 --width 100",
        )[1]
    };
    for header in ["x,y,z", "r,z,stress", "offset_m,height [metres],z"] {
        assert!(height(header) < 35.0, "{header}");
    }
    for header in [
        "x_km,y_m,z",
        "lat,height,z",
        "speed,load,z",
        "distance,depth,z",
    ] {
        assert!(height(header) > 60.0, "{header}");
    }
}

#[test]
fn a_hull_keeps_one_scale_for_one_unit_unless_its_aspect_is_free() {
    let width_of_b = |header: &str, flags: &str| {
        let table = scattered(header, 12, |u, v| {
            [50.0 * u + 100.0, 2.4 * v + 6.8, 50.0 * u * v + 200.0]
        });
        let [width, _] = page(
            &Folder::new().with("a.csv", table),
            &format!("hull a.csv {flags}"),
        );
        width
    };
    assert!(width_of_b("a_mm,b_mm,c_mm", "") < 80.0);
    assert!(width_of_b("a_mm,b_mm,c_mm", "--aspect free") > 100.0);
    assert!(width_of_b("a_mm,b_kg,c_mm", "") > 100.0);
    assert!(width_of_b("a_mm,b_kg,c_mm", "--aspect true") < 80.0);

    let plane = |header: &str| Folder::new().with("a.csv", format!("{header}\n1,50\n4,60\n2,90\n"));
    assert!(page(&plane("x,y"), "hull a.csv")[0] < 80.0);
    assert!(page(&plane("eruptions,waiting"), "hull a.csv")[0] > 100.0);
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
    assert!(
        folder
            .refusal(2, "contour a.csv --xscale log")
            .contains("x is dates")
    );
    let texts = axes(&folder, "contour a.csv");
    assert!(way(&texts, "20 Dec", "1 Jan")[0] > 0.0 && has(&texts, "2023") && has(&texts, "2024"));
    assert!(
        vertices(&folder, "contour a.csv")
            .iter()
            .all(|it| (19_695.0..=19_751.0).contains(&it[0]))
    );
}

#[test]
fn a_window_is_drawn_to_its_frame_and_geometry_keeps_to_the_samples_within_it() {
    use epure::formats::raster::Raster;
    use epure::iso::Placement;
    use epure::pen::kurbo::{Shape, Size};
    use epure::pen::{Call, Device, Feature, Recorder};
    use epure::render::map::Scale;
    use epure::{Contouring, Options, Source};

    for (placement, scale) in [
        (Placement::regular([10.0, 10.0], [1.0, 1.0]), Scale::Linear),
        (Placement::regular([10.0, 21.0], [1.0, -1.0]), Scale::Log),
        (
            Placement::geotransform([10.0, 1.0, -0.2, 9.0, 0.2, 1.0]),
            Scale::Linear,
        ),
    ] {
        let is_turned = matches!(
            placement,
            Placement::Affine {
                row_step: [-0.2, _],
                ..
            }
        );
        let raster = Raster::new(sampled(12, |x, y| x + 2.0 * y), 12, 12, placement).unwrap();
        let options = Options::new()
            .with_window([12.5, 16.5], [13.2, 17.7])
            .with_fill(true)
            .with_bare(true);
        let traced =
            Contouring::new(Source::raster("slope", raster), &options.with_yscale(scale)).unwrap();
        let bounds = traced.contours().bounds().unwrap();
        assert!(
            is_turned || bounds == [[13.0, 14.0], [16.0, 17.0]],
            "{bounds:?}"
        );

        let map = traced
            .map()
            .unwrap()
            .with_aspect(epure::render::map::Aspect::Free);
        let mut pen =
            Recorder::new(Device::new(Size::new(50.0, 50.0), 0.01).with_features(Feature::ALL));
        map.draw(&mut pen).unwrap();
        for corner in [(1.1, 1.1), (48.9, 1.1), (1.1, 48.9), (48.9, 48.9)] {
            let covers =
                |call: &Call| matches!(call, Call::Fill(path, _) if path.contains(corner.into()));
            assert!(pen.calls().iter().any(covers), "{corner:?}");
        }
    }
}

#[test]
fn a_width_gives_the_page_of_every_kind_of_figure() {
    let folder = power_laws().with("a.npy", doubles(&sampled(9, |x, y| x * y)));
    for job in [
        "contour a.npy --fill",
        "trace a.npy",
        "curve x^2+y^2=50",
        "hull points.csv --aspect free",
    ] {
        let [narrow, wide] =
            [89, 180].map(|width| page(&folder, &format!("{job} --width {width}")));
        assert_eq!([narrow[0], wide[0]], [89.0, 180.0], "{job}");
        assert!(
            (1.8..2.5).contains(&(wide[1] / narrow[1])),
            "{job}: {narrow:?} {wide:?}"
        );
    }
    let tall = folder.run("curve x^2+y^2=1 --extent -1,1,-9,9 --width 89 -o a.svg");
    assert!(
        tall.stderr.contains("mm tall; give --aspect free"),
        "{}",
        tall.stderr
    );
    folder.run("contour a.npy --width 89 -o a.hpgl");
    let size = &folder.summary("replay a.hpgl")["size_mm"][0];
    assert!((83.0..89.0).contains(&size.as_f64().unwrap()), "{size}");
    assert!(
        folder
            .refusal(2, "contour a.npy --width 89 --page a4")
            .contains("--page")
    );
    assert!(
        folder
            .run("contour a.npy --width 89 -o a.tek")
            .stderr
            .contains("--width has no effect")
    );
}
