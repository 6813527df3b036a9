//! Axes and pages: logarithms, directions, dates, labels, windows and widths.

mod logarithms;
mod meaning;
mod page;

use serde_json::Value;

use crate::support::Folder;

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
