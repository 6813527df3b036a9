//! `epure figure`: layers and panels from a file.

mod layers;
mod mistakes;
mod panels;
mod sections;
mod version_1;

use std::fmt::Write;

use epure::figure::{Figure, Layer, Panel};
use epure::{Format, Job, Options};

use crate::support::{Folder, doubles, sampled, scattered};

fn waves(x: f64, y: f64) -> f64 {
    (x * 0.6).sin() * (y * 0.5).cos() + 0.05 * x
}

/// A table of `z` at every `step` degrees of these longitudes and latitudes.
fn field(
    name: &str,
    [west, east, south, north]: [i32; 4],
    step: usize,
    z: impl Fn(f64, f64) -> f64,
) -> String {
    let mut table = format!("lon,lat,{name}\n");
    for y in (south..=north).step_by(step).map(f64::from) {
        for x in (west..=east).step_by(step).map(f64::from) {
            writeln!(table, "{x},{y},{}", z(x, y)).unwrap();
        }
    }
    table
}

const SITE: &str = r#"{"type": "FeatureCollection", "features": [{"type": "Feature",
  "properties": {"name": "Paddock"},
  "geometry": {"type": "Polygon", "coordinates": [[[2,2],[9,2],[9,8],[2,8],[2,2]]]}}]}"#;

fn files() -> Folder {
    let point = |u: f64, v: f64| [11.0 * u, 11.0 * v, waves(11.0 * u, 11.0 * v)];
    Folder::new()
        .with("grid.npy", doubles(&sampled(12, waves)))
        .with("slope.npy", doubles(&sampled(12, |x, y| x + 2.0 * y)))
        .with("points.csv", scattered("x,y,z", 40, point))
        .with("site.geojson", SITE)
        .with(
            "warmth.csv",
            field("Warmth (°C)", [-30, 30, 30, 60], 5, |x, y| {
                60.0 - y + x / 9.0
            }),
        )
}

/// A figure of one panel, with these keys at its top and these in each layer.
fn one_panel(top: &str, layers: &[&str]) -> String {
    format!("version = 1\n{top}\n{}", panel("", layers))
}

/// Keys are separated by semicolons.
fn panel(keys: &str, layers: &[&str]) -> String {
    let layers = layers.iter().map(|it| format!("[[panel.layer]]\n{it}\n"));
    format!("[[panel]]\n{keys}\n{}", String::from_iter(layers)).replace("; ", "\n")
}

/// The SVG of a figure, and the warnings.
#[track_caller]
fn drawn(folder: Folder, figure: &str) -> (String, String) {
    let folder = folder.with("f.toml", figure);
    let warnings = folder.run("figure f.toml -o f.svg").stderr;
    (folder.text("f.svg"), warnings)
}

/// What is in each group whose name starts so. Groups that hold others are not asked for.
fn groups<'a>(svg: &'a str, name: &str) -> Vec<&'a str> {
    let starts = svg.split("<g ").filter(|it| {
        let tag = it.split('>').next().unwrap();
        tag.contains(&format!("label=\"{name}\""))
    });
    starts.map(|it| it.split("</g>").next().unwrap()).collect()
}

/// The words of each piece of text.
fn words(svg: &str) -> Vec<String> {
    let elements = svg
        .split("<text")
        .skip(1)
        .filter_map(|it| it.split_once("</text>"));
    let content = |(element, _): (&str, &str)| {
        let pieces = element
            .split('<')
            .map(|it| it.rsplit('>').next().unwrap().trim_matches('\n'));
        pieces.collect()
    };
    elements.map(content).collect()
}

#[test]
fn one_layer_gives_the_bytes_of_the_command_wherever_its_keys_stand() {
    let folder = files();
    for (flags, data, keys) in [
        ("contour grid.npy", "contour = 'grid.npy'", ""),
        (
            "contour grid.npy --fill --interval 0.25 --title Waves --hillshade --reverse-x",
            "contour = 'grid.npy'",
            "fill = true; interval = 0.25; title = 'Waves'; hillshade = true; reverse-x = true",
        ),
        (
            "contour points.csv --levels 0,0.5 --overlay site.geojson --label name --show points --window 1,10,1,9",
            "contour = 'points.csv'",
            "levels = [0, 0.5]; overlay = 'site.geojson'; label = 'name'; show = ['points']; window = [1, 10, 1, 9]",
        ),
        (
            "contour warmth.csv --fill --projection lambert --coastlines --z-offset 273.15",
            "contour = 'warmth.csv'",
            "fill = true; projection = 'lambert'; coastlines = true; z-offset = 273.15",
        ),
        (
            "contour grid.npy --image --map-scale 100",
            "contour = 'grid.npy'",
            "image = true; map-scale = 100",
        ),
        (
            "contour points.csv --enclosing 50,90 --fill",
            "contour = 'points.csv'",
            "enclosing = [50, 90]; fill = true",
        ),
        (
            "contour --formula x*y --extent -1,1,-1,1 --size 9x9",
            "formula = 'x*y'",
            "extent = [-1, 1, -1, 1]; size = [9, 9]",
        ),
        (
            "contour grid.npy --from -60,30 --min-bend 20 --title Waves",
            "contour = 'grid.npy'",
            "from = [-60, 30]; min-bend = 20; title = 'Waves'",
        ),
        (
            "contour grid.npy --from -60,30 --from 0,0,1",
            "contour = 'grid.npy'",
            "from = [[-60, 30], [0, 0, 1]]",
        ),
        (
            "trace grid.npy --threshold 0.3 --smooth spline",
            "trace = 'grid.npy'",
            "threshold = 0.3; smooth = 'spline'",
        ),
        (
            "curve y=a*x^2 --param a=1,2",
            "curve = 'y=a*x^2'",
            "param = 'a=1,2'",
        ),
    ] {
        let keys = keys.replace("; ", "\n");
        let figures = [
            format!("version = 1\n[[panel]]\n[[panel.layer]]\n{data}\n{keys}"),
            format!("version = 1\n[[panel]]\n{keys}\n[[panel.layer]]\n{data}"),
            format!("version = 1\n{keys}\n[[panel]]\n[[panel.layer]]\n{data}"),
        ];
        for (figure, format) in figures.iter().zip(["pdf", "svg", "hpgl"]) {
            std::fs::write(folder.path("f.toml"), figure).unwrap();
            folder.run(&format!("{flags} -o command.{format}"));
            folder.run(&format!("figure f.toml -o figure.{format}"));
            let [ours, theirs] =
                ["figure", "command"].map(|it| folder.bytes(&format!("{it}.{format}")));
            assert!(ours == theirs, "{figure}");
        }
    }
}

#[test]
fn flags_overrule_the_keys_of_the_page() {
    let folder = files().with(
        "f.toml",
        one_panel("width = 120\ndpi = 20", &["contour = 'grid.npy'"]),
    );
    for (flags, same) in [
        ("", "--width 120 --dpi 20"),
        ("--page 90x80 --dpi 30", "--page 90x80 --dpi 30"),
    ] {
        folder.run(&format!("figure f.toml {flags} -o figure.png"));
        folder.run(&format!("contour grid.npy {same} -o command.png"));
        assert!(folder.bytes("figure.png") == folder.bytes("command.png"));
    }
}

#[test]
fn a_figure_built_in_rust_is_that_of_its_file() {
    let text = format!(
        "version = 1\nshared-key = true\npanels-per-row = 1\nfill = true\n{}{}",
        panel(
            "title = 'One'",
            &["contour = 'grid.npy'", "overlay = 'site.geojson'"]
        ),
        panel(
            "",
            &[
                "image = 'grid.npy'",
                "contour = 'slope.npy'; fill = false",
                "text = 'Here'; at = [5, 5]"
            ]
        ),
    );
    let folder = files().with("f.toml", text);
    let path = |name| folder.path(name);
    let one = Panel::new()
        .with_options(Options::new().with_title("One"))
        .with_layer(Layer::contour(path("grid.npy")))
        .with_layer(Layer::overlay(path("site.geojson")));
    let other = Panel::new()
        .with_layer(Layer::image(path("grid.npy")))
        .with_layer(Layer::contour(path("slope.npy")).without("fill"))
        .with_layer(Layer::text("Here", [5.0, 5.0]));
    let built = Figure::new()
        .with_options(Options::new().with_fill(true))
        .with_shared_key(true)
        .with_panels_per_row(1)
        .with_panel(one)
        .with_panel(other);
    folder.run("figure f.toml -o f.svg");
    for figure in [built, Figure::read(path("f.toml")).unwrap()] {
        let report = Job::figure(figure).with_output(Format::Svg).run().unwrap();
        assert!(report.bytes(Format::Svg) == Some(&folder.bytes("f.svg")[..]));
    }
}

#[test]
fn paths_start_from_the_folder_of_the_file() {
    let figure = one_panel(
        "font = '../serif.ttf'",
        &["contour = '../points.csv'; boundary = '../site.geojson'; crs = 'grid.prj'"],
    );
    let folder = files().with("serif.ttf", dejavu::serif::regular());
    std::fs::create_dir(folder.path("figures")).unwrap();
    let folder = folder
        .with("figures/f.toml", figure)
        .with("figures/grid.prj", "+proj=longlat +datum=WGS84");
    folder.run("figure figures/f.toml -o figure.svg");
    folder.run("contour points.csv --boundary site.geojson --crs figures/grid.prj --font serif.ttf -o command.svg");
    assert!(folder.bytes("figure.svg") == folder.bytes("command.svg"));
}

#[test]
fn it_is_read_as_windows_saves_it() {
    let plain = one_panel(
        "title = '''Température\nand more'''",
        &["contour = 'grid.npy'"],
    );
    let windows = format!("\u{feff}{}", plain.replace('\n', "\r\n"));
    let wide = Vec::from_iter(windows.encode_utf16().flat_map(u16::to_le_bytes));
    let (expected, _) = drawn(files(), &plain);
    for bytes in [windows.into_bytes(), wide] {
        let folder = files().with("f.toml", bytes);
        folder.run("figure f.toml -o f.svg");
        assert!(folder.text("f.svg") == expected);
    }
}

#[test]
fn the_summary_tells_what_was_chosen_for_each_layer() {
    let figure = format!(
        "version = 1\n{}{}",
        panel("", &["contour = 'warmth.csv'"]),
        panel("", &["trace = 'grid.npy'", "curve = 'x = y'"])
    );
    let folder = files().with("f.toml", figure);
    let panels = &folder.summary("figure f.toml -o f.svg")["panels"];
    assert_eq!(panels[0]["layers"][0]["z"], "Warmth (°C)");
    assert_eq!(panels[1]["layers"][1]["kind"], "curve");
    let printed = folder.run("figure f.toml -o f.svg").stdout;
    assert!(
        printed.contains("a1") && printed.contains("x = lon, y = lat"),
        "{printed}"
    );
}
