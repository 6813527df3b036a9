//! Layers whose axes count in other units, and text on such axes.

use std::fmt::Write;

use super::layers::places;
use super::{drawn, field, files, groups, one_panel, words};
use crate::support::Folder;

/// A slope, with x and y multiplied by these factors.
fn section(header: &str, [along, down]: [f64; 2]) -> String {
    let mut table = format!("{header},warmth\n");
    for (x, y) in (0..25).map(|it| (f64::from(it % 5), f64::from(it / 5))) {
        writeln!(table, "{},{},{}", x * along, y * down, x + y).unwrap();
    }
    table
}

fn sections() -> Folder {
    Folder::new()
        .with("m.csv", section("distance_m,depth_m", [1000.0, 500.0]))
        .with("km.csv", section("distance_km,depth_km", [1.0, 0.5]))
        .with("dbar.csv", section("distance_m,pres_dbar", [1000.0, 500.0]))
}

#[test]
fn a_layer_in_other_units_lies_where_it_would_in_those_of_the_panel() {
    for layer in [
        "contour = 'FILE'; levels = 3.5; zlabel = 'Warmth'",
        "trace = 'FILE'; threshold = 3.5",
        "trace = 'FILE'; threshold = 3.5; border = 'pixels'",
    ] {
        let [own, other] = ["m.csv", "km.csv"].map(|file| {
            let layers = ["contour = 'm.csv'", &layer.replace("FILE", file)];
            drawn(sections(), &one_panel("", &layers))
        });
        assert_eq!(own.0, other.0, "{layer}");
        assert!(!other.1.contains("frame") && !other.1.contains("panel's"));
    }
}

#[test]
fn units_that_cannot_be_converted_get_a_warning() {
    let layers = ["contour = 'm.csv'", "contour = 'dbar.csv'"];
    let (_, warnings) = drawn(sections(), &one_panel("", &layers));
    assert!(
        warnings.contains(
            "dbar.csv: its y is counted downward in dbar and the panel's is counted downward in m"
        ),
        "{warnings}"
    );
}

#[test]
fn an_overlay_of_a_layer_in_other_units_is_in_those_units() {
    let [own, other] = [("m.csv", 1000), ("km.csv", 1)].map(|(file, unit)| {
        let [a, b] = [unit, 2 * unit];
        let shapes = format!("WKT,n\n\"LINESTRING (0 0, {b} {a})\",1\n\"POLYGON (({a} 0, {b} 0, {b} {b}, {a} 0))\",2\n");
        let layer = format!("contour = '{file}'; zlabel = 'Warmth'; overlay = 'faults.csv'");
        drawn(sections().with("faults.csv", shapes), &one_panel("", &["contour = 'm.csv'", &layer])).0
    });
    assert!(own == other && !groups(&own, "faults").is_empty());
}

#[test]
fn longitudes_of_a_section_are_moved_by_a_turn_and_a_part_that_cannot_be_is_warned_of() {
    let days = |west: i32, east: i32| {
        let rows = (west..=east)
            .step_by(30)
            .flat_map(|x| [1, 9].map(|day| format!("{x},2024-01-0{day},{}\n", day + x - west)));
        format!("longitude,date,rain\n{}", String::from_iter(rows))
    };
    let over = |west, east| {
        let folder = Folder::new()
            .with("a.csv", days(-120, 60))
            .with("b.csv", days(west, east));
        drawn(
            folder,
            &one_panel("", &["contour = 'a.csv'", "contour = 'b.csv'"]),
        )
    };
    let (turned, warnings) = over(270, 330);
    assert!(
        turned == over(-90, -30).0 && !warnings.contains("left out"),
        "{warnings}"
    );
    assert!(over(0, 330).1.contains("a part of it is left out"));
}

#[test]
fn text_that_finds_no_room_is_warned_of() {
    let wide = format!("text = '{}'; at = [2000, 1000]", "Wide ".repeat(60));
    let (svg, warnings) = drawn(sections(), &one_panel("", &["contour = 'm.csv'", &wide]));
    assert!(
        warnings.contains("line 8: this text finds no room") && !svg.contains("Wide"),
        "{warnings}"
    );
}

#[test]
fn text_stands_at_a_date() {
    let lake = "date,depth_m,z\n2024-01-01,0,9\n2024-01-01,20,9\n2024-01-11,0,3\n2024-01-11,20,3\n";
    let layers = [
        "contour = 'lake.csv'; levels = 100",
        "text = 'T'; at = [2024-01-03, 5]",
        "text = 'T'; at = ['2024-01-05T12:00:00', 10]",
        "text = 'T'; at = [2024-01-08T02:00:00+02:00, 15]",
    ];
    let (svg, _) = drawn(files().with("lake.csv", lake), &one_panel("", &layers));
    let [[a, _], [b, _], [c, _]] = places(&svg, "T")[..] else {
        panic!("three texts");
    };
    assert!(a < b && (a.midpoint(c) - b).abs() < 0.02);

    let undated = one_panel("", &["contour = 'grid.npy'", layers[1]]);
    let error = (files().with("f.toml", undated)).refusal(1, "figure f.toml -o f.svg");
    assert!(error.contains("2024-01-03 is a date, and x has none"));
}

#[test]
fn text_takes_a_longitude_of_any_turn_and_has_several_lines() {
    let [west, east] = [-157, 203].map(|longitude| {
        let pacific = files().with("p.csv", field("z", [140, 230, 0, 40], 10, |x, _| x));
        let text = format!("text = \"Big\\nIsland\"; at = [{longitude}, 20]");
        drawn(pacific, &one_panel("", &["contour = 'p.csv'", &text]))
    });
    assert_eq!(west, east);
    assert_eq!(words(groups(&west.0, "Notes")[0]), ["Big", "Island"]);
    assert!(places(&west.0, "Big")[0][1] < places(&west.0, "Island")[0][1]);
}

#[test]
fn texts_at_one_place_all_show() {
    let text = "text = 'Same'; at = [5, 5]";
    let (svg, _) = drawn(
        files(),
        &one_panel("", &["contour = 'grid.npy'", text, text, text]),
    );
    assert_eq!(places(&svg, "Same").len(), 3);
}
