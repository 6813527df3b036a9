//! Maps on plotters and terminals.

use crate::support::Folder;

fn hills() -> Folder {
    let height = |x: i32, y: i32| (f64::from(x) * 0.6).sin() * (f64::from(y) * 0.5).cos() * 50.0;
    let row = |y| {
        (0..30)
            .map(|x| format!("{:.1}", height(x, y)))
            .collect::<Vec<_>>()
            .join(",")
            + "\n"
    };
    Folder::new().with("hills.csv", (0..24).map(row).collect::<String>())
}

#[test]
fn a_hostile_title_is_lettered_and_none_of_its_bytes_reach_the_device() {
    let folder = hills();
    let title = "</text><b>&\"\u{3}\u{1b};PDTempérature Изолинии −5 µm²";
    let drawn = |title: &str| {
        let summary = folder.summary(&format!(
            "contour hills.csv --levels 45 --no-sort --title '{title}' -o map.hpgl -o map.tek"
        ));
        summary["pen_down_mm"].as_f64().unwrap()
    };
    let boxed = drawn(&title.replace(char::is_control, "\u{4e2d}"));
    assert!(drawn(&title.replace("Изолинии", " ")) + 20.0 < boxed);
    assert_eq!(drawn(title), boxed);

    for line in folder.text("map.hpgl").lines() {
        let (name, parameters) = line.strip_suffix(';').unwrap().split_at(2);
        assert!(["IN", "PS", "SP", "PU", "PD"].contains(&name), "{line}");
        assert!(
            parameters
                .bytes()
                .all(|byte| byte.is_ascii_digit() || byte == b','),
            "{line}"
        );
    }
    let stream = folder.bytes("map.tek");
    let body = stream
        .strip_prefix(b"\x1b\x0c")
        .unwrap()
        .strip_suffix(b"\x1f")
        .unwrap();
    let is_drawing = |pair: &[u8]| matches!(pair, [0x1d | 0x20..=0x7f, _] | [0x1b, b'`'..=b'd']);
    assert!(body.windows(2).all(is_drawing));
}

#[test]
fn sorting_shortens_travel_and_draws_the_same_length() {
    let folder = hills();
    let distances = |flags| {
        let summary = folder.summary(&format!("contour hills.csv -o map.plt {flags}"));
        ["pen_down_mm", "pen_up_mm"].map(|name| summary[name].as_f64().unwrap())
    };
    let ([down, up], [given_down, given_up]) = (distances(""), distances("--no-sort"));
    assert!((down - given_down).abs() < 1e-3);
    assert!(2.0 * up < given_up, "{up} against {given_up}");
}

#[test]
fn filled_bands_are_hatched_and_each_pen_is_fetched_once() {
    let folder = hills();
    let ink = |flags| {
        folder.summary(&format!("contour hills.csv -o map.hpgl {flags}"))["pen_down_mm"]
            .as_f64()
            .unwrap()
    };
    assert!(1.5 * ink("") < ink("--fill --no-sort"));
    let plot = folder.text("map.hpgl");
    let pens: Vec<_> = plot.lines().filter(|line| line.starts_with("SP")).collect();
    assert!(
        pens.len() > 2 && pens[..pens.len() - 1].is_sorted_by(|a, b| a < b),
        "{pens:?}"
    );
}

#[test]
fn a_live_drawing_hands_the_terminal_back_and_prints_nothing_else() {
    let stream = hills()
        .run("contour hills.csv -o - --format tek --xterm")
        .stdout;
    assert!(stream.starts_with("\x1b[?38h\x1b\x0c") && stream.ends_with("\x1f\x1b\x03"));
}

#[test]
fn a_paper_that_the_plotter_does_not_take_is_refused() {
    let message = hills().refusal(2, "contour hills.csv -o map.hpgl --plotter 7470a --page a3");
    assert!(message.contains("A4, Letter"), "{message}");
}
