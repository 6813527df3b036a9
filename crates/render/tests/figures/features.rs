//! Points, lines and polygons over a map, and their labels.

use std::sync::Arc;

use epure_iso::Levels;
use epure_pen::Device;
use epure_pen::kurbo::{Point, Shape};
use epure_render::map::{ContourLayer, Feature, FeatureLayer, Map, PointLayer, Tally, TextLayer};
use proptest::prelude::*;

use crate::support::*;

fn square(low: f64, high: f64) -> Vec<[f64; 2]> {
    vec![[low, low], [high, low], [high, high], [low, high]]
}

fn on_unit_square(layer: FeatureLayer<'_>) -> Map<'_> {
    Map::new()
        .with_window([0.0, 1.0], [0.0, 1.0])
        .with_layer(layer)
}

fn devices() -> [Device; 3] {
    [
        page(140.0, 120.0),
        plotter(200.0, 180.0),
        tube(200.0, 180.0),
    ]
}

/// Where a label's middle lies in the unit square.
fn place_of(drawing: &Drawing, label: &str) -> [f64; 2] {
    let texts = drawing.texts("Labels");
    let (at, frame) = (
        texts.iter().find(|it| it.text == label).unwrap().centre(),
        drawing.frame(),
    );
    [
        (at.x - frame.x0) / frame.width(),
        (at.y - frame.y0) / frame.height(),
    ]
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn labels_keep_clear_of_markers_text_and_lines_or_are_counted(
        points in prop::collection::vec([0.0..1.0, 0.0..1.0], 1..150),
        device in 0..3_usize,
    ) {
        let contours = contours(&Levels::interval(0.2), |x, y| x * x + y);
        let [low, high] = contours.bounds().unwrap();
        let within = |at: &[f64; 2]| [0, 1].map(|k| low[k] + at[k] * (high[k] - low[k]));
        let station = |at| Feature::new().with_point(within(at)).with_label("Station");
        let (stations, tally) = (Vec::from_iter(points.iter().map(station)), Arc::new(Tally::new()));
        let map = Map::new()
            .with_layer(ContourLayer::new(&contours))
            .with_layer(TextLayer::new("Note", within(&[0.5, 0.5])))
            .with_layer(FeatureLayer::new(&stations).with_look(device).with_tally(tally.clone()));
        let drawing = draw(&map, devices()[device].clone());
        prop_assert_eq!(drawing.fault(), None);
        let mut labels = drawing.texts("Labels");
        labels.retain(|it| it.text == "Station");
        prop_assert!(!labels.is_empty());
        prop_assert_eq!([tally.labels(), tally.omitted()], [points.len(), points.len() - labels.len()]);
        let ink = [drawing.segments("Features"), drawing.segments("ontours")].concat();
        for label in labels {
            prop_assert!(label.is_within(drawing.frame()));
            prop_assert!(!ink.iter().any(|&line| label.is_crossed_by(line)));
        }
    }
}

#[test]
fn features_set_the_frame_only_where_no_data_does() {
    let far = [Feature::new().with_polygon([square(-50.0, 90.0)])];
    let data = || Map::new().with_layer(PointLayer::new(&[[0.0, 0.0], [1.0, 1.0]]));
    let ticks = |map: Map<'_>| draw(&map, page(120.0, 100.0)).words("");
    assert_eq!(
        ticks(data().with_layer(FeatureLayer::new(&far))),
        ticks(data())
    );
    let noted = Map::new().with_layer(TextLayer::new("Here", [0.0, 0.0]));
    assert!(ticks(noted.with_layer(FeatureLayer::new(&far))).contains(&"80".into()));
}

#[test]
fn a_layer_is_outside_only_if_the_frame_shows_nothing_of_it() {
    for (feature, is_outside) in [
        (Feature::new().with_point([2.0, 0.5]), true),
        (Feature::new().with_line([[-1.0, 0.5], [2.0, 0.5]]), false),
        (Feature::new().with_polygon([square(-1.0, 2.0)]), false),
        (
            Feature::new().with_polygon([square(-2.0, 3.0), square(-1.0, 2.0)]),
            true,
        ),
    ] {
        let tally = Arc::new(Tally::new());
        let layer = FeatureLayer::new(vec![feature]).with_tally(tally.clone());
        draw(&on_unit_square(layer), page(100.0, 100.0));
        assert_eq!(tally.is_outside(), is_outside);
    }
}

#[test]
fn a_polygon_is_labelled_within_the_part_that_shows() {
    let strip = vec![[0.1, 0.1], [0.13, 0.1], [0.13, 0.9], [0.1, 0.9]];
    let features = [
        Feature::new()
            .with_polygon([square(0.7, 40.0)])
            .with_label("Corner"),
        Feature::new()
            .with_polygon([square(0.2, 0.7), square(0.3, 0.6)])
            .with_label("Moat"),
        Feature::new()
            .with_polygon([strip])
            .with_label("Long river"),
        Feature::new()
            .with_polygon([square(0.01, 0.02)])
            .with_label("Too small"),
    ];
    let drawing = draw(
        &on_unit_square(FeatureLayer::new(&features)),
        page(140.0, 140.0),
    );
    assert_eq!(drawing.words("Labels").len(), 3);
    assert!(
        place_of(&drawing, "Corner")
            .iter()
            .all(|it| (0.8..0.9).contains(it))
    );
    let moat = place_of(&drawing, "Moat").map(|it| (it - 0.45).abs());
    assert!((0.15..0.25).contains(&moat[0].max(moat[1])), "{moat:?}");
    assert!((0.1..0.13).contains(&place_of(&drawing, "Long river")[0]));
}

#[test]
fn a_line_is_labelled_along_its_side_and_stays_whole() {
    let road = [Feature::new()
        .with_line([[3.0, 3.0], [-1.0, -1.0]])
        .with_label("A\u{3}$1$\n")];
    let drawing = draw(
        &on_unit_square(FeatureLayer::new(&road)),
        page(100.0, 100.0),
    );
    let label = &drawing.texts("Labels")[0];
    let way = label.place * Point::new(1.0, 0.0) - label.place * Point::ZERO;
    assert_eq!(label.text, "A $1$");
    assert!((way.angle().to_degrees() - 45.0).abs() < 1e-6);
    assert!(
        drawing
            .strokes("Features")
            .iter()
            .all(|it| it.0.elements().len() == 2)
    );
    let [x, y] = place_of(&drawing, "A $1$");
    assert!((0.01..0.06).contains(&(y - x)) && (0.4..0.6).contains(&x));
}

#[test]
fn a_shared_border_is_drawn_once() {
    let beside = |x: f64| {
        Feature::new().with_polygon([vec![[x, 0.25], [x + 0.25, 0.25], [x + 0.25, 0.5], [x, 0.5]]])
    };
    let pair = [beside(0.25), beside(0.5)];
    let drawing = draw(
        &on_unit_square(FeatureLayer::new(&pair)),
        page(100.0, 100.0),
    );
    let length = drawing
        .strokes("Features")
        .last()
        .unwrap()
        .0
        .perimeter(1e-6);
    assert!((length / drawing.frame().width() - 1.75).abs() < 1e-6);
}

#[test]
fn four_looks_differ_in_line_and_in_marker_on_every_device() {
    let line = Feature::new().with_line([[0.1, 0.1], [0.9, 0.9]]);
    for feature in [line, Feature::new().with_point([0.5, 0.5])] {
        for device in devices() {
            let marks = |look| {
                let layer = FeatureLayer::new(vec![feature.clone()]).with_look(look);
                format!(
                    "{:?}",
                    draw(&on_unit_square(layer), device.clone()).strokes("Features")
                )
            };
            assert_eq!(
                std::collections::HashSet::<_>::from_iter((0..4).map(marks)).len(),
                4
            );
        }
    }
}
