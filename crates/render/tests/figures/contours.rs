//! Lines, bands and their labels.

use epure_iso::Levels;
use epure_pen::{Call, Color, Dash};
use epure_render::Colormap;
use epure_render::map::{ContourLayer, Labels, Map, SpotLayer};
use kurbo::{Shape, Vec2};

use crate::support::{contours, draw, page, plotter, sampled, tube};

fn hills(x: f64, y: f64) -> f64 {
    (4.0 * x).sin() * (3.0 * y).cos() + x
}

fn bowl(x: f64, y: f64) -> f64 {
    x * x + y * y
}

fn lines(contours: &epure_iso::Contours) -> Map<'_> {
    Map::new().with_layer(ContourLayer::new(contours))
}

fn filled(contours: &epure_iso::Contours) -> Map<'_> {
    Map::new().with_layer(ContourLayer::new(contours).with_fill(true))
}

#[test]
fn labels_on_close_parallel_lines_neither_overlap_nor_leave_the_frame() {
    let levels = Levels::list((101..130).map(|tens| f64::from(tens) * 10.0));
    let ramp = sampled(20, [0.0, 1.0], [0.0, 1.0], |x, _| 1000.0 + 300.0 * x);
    let drawing = draw(&lines(&ramp.contours(&levels).unwrap()), page(102.0, 76.0));
    let labels = drawing.texts("Labels");
    assert!(labels.len() >= 5, "{labels:?}");
    assert!(labels.iter().all(|label| label.is_within(drawing.frame())));
    assert_eq!(drawing.fault(), None);
    for label in labels {
        let x = (label.centre().x - drawing.frame().x0) / drawing.frame().width();
        assert!((label.text.parse::<f64>().unwrap() - 1000.0 - 300.0 * x).abs() < 1.0);
    }
}

#[test]
fn bands_are_painted_as_nested_regions_from_low_to_high() {
    let contours = contours(&Levels::list([0.25, 0.5, 0.75, 1.0, 1.25, 1.5]), bowl);
    let drawing = draw(&filled(&contours), page(100.0, 100.0));
    let areas: Vec<f64> = drawing
        .fills("Bands")
        .iter()
        .map(|(path, _)| path.area())
        .collect();
    assert_eq!(areas.len(), 7);
    assert!((areas[0] - drawing.frame().area()).abs() < 1e-6);
    for (index, area) in areas.iter().enumerate().skip(1) {
        let expected = contours.above(index - 1).area() / 4.0;
        assert!((area / areas[0] - expected).abs() < 0.002);
    }
}

#[test]
fn where_ink_cannot_hide_ink_bands_are_disjoint_and_hatching_avoids_labels() {
    let contours = contours(&Levels::interval(0.5), bowl);
    let drawing = draw(&filled(&contours), plotter(200.0, 150.0));
    let (mut area, mut holes) = (0.0, 0);
    for call in drawing.calls_in("Bands") {
        match call {
            Call::Hatch(path, _) => area += path.area(),
            Call::BeginClip(clip, _) => {
                let labels = drawing.texts("Labels");
                assert!(
                    labels
                        .iter()
                        .all(|label| clip.winding(label.centre()) % 2 == 0)
                );
                holes = labels.len();
            }
            _ => {}
        }
    }
    assert!(holes > 0);
    assert!((area / drawing.frame().area() - 1.0).abs() < 0.002);
}

#[test]
fn no_line_passes_through_a_label() {
    let contours = contours(&Levels::interval(0.1), hills);
    for device in [page(85.0, 85.0), plotter(270.0, 190.0), tube(350.0, 260.0)] {
        let drawing = draw(&lines(&contours), device);
        let segments = [drawing.segments("ontours"), drawing.segments("ticks")].concat();
        let labels = drawing.texts("Labels");
        assert!(labels.len() > 4 && drawing.fills("").is_empty());
        for label in labels {
            let near = segments
                .iter()
                .filter(|s| s.p0.distance(label.centre()) < s.length() + 10.0);
            assert!(
                !near
                    .into_iter()
                    .any(|&segment| label.is_crossed_by(segment))
            );
        }
    }
}

#[test]
fn labels_repeat_on_long_lines_and_read_upright() {
    let contours = contours(&Levels::list([0.8]), bowl);
    let labels = draw(&lines(&contours), page(297.0, 210.0)).texts("Labels");
    assert!(labels.len() >= 2);
    assert!(
        labels
            .iter()
            .all(|label| label.place.as_coeffs()[0] > -0.01)
    );
}

#[test]
fn uphill_labels_have_higher_ground_above_them_whichever_way_y_runs() {
    let contours = contours(&Levels::interval(0.2), bowl);
    for y_down in [false, true] {
        let map = lines(&contours)
            .with_labels(Labels::Uphill)
            .with_y_down(y_down);
        let drawing = draw(&map, page(150.0, 150.0));
        let labels = drawing.texts("Labels");
        assert!(labels.len() > 4);
        for label in labels {
            let [_, _, x, y, ..] = label.place.as_coeffs();
            assert!(Vec2::new(x, y).dot(label.centre() - drawing.frame().center()) > 0.0);
        }
    }
}

#[test]
fn labels_contrast_with_any_fill() {
    for (name, step) in [
        ("viridis", 0.3),
        ("magma", 0.3),
        ("black", 0.5),
        ("000000,ffffff", 5.0),
    ] {
        let contours = contours(&Levels::interval(step), hills);
        let map = filled(&contours).with_colormap(name.parse().unwrap());
        let drawing = draw(&map, page(120.0, 120.0));
        let labels = drawing.texts("Labels");
        assert!(!labels.is_empty());
        for label in labels {
            for rise in [-0.4, 0.4] {
                let point = label.place * (label.ink.center() + (0.0, rise * label.ink.height()));
                let [a, b] = [label.color, drawing.color_at(point)].map(|c| c.luminance() + 0.05);
                assert!(a.max(b) / a.min(b) > 2.5, "{name}: {label:?}");
            }
        }
    }
}

#[test]
fn index_contours_are_heavier_and_carry_the_labels_where_lines_are_dense() {
    let contours = contours(&Levels::interval(2.0), |x, y| 100.0 * x + 10.0 * y);
    let drawing = draw(&lines(&contours), page(85.0, 85.0));
    let width = |group| drawing.strokes(group)[0].1.width();
    assert!(width("Index contours") > 1.8 * width("Contours"));
    let labels = drawing.words("Labels");
    assert!(labels.iter().all(|label| label.ends_with('0')));
    assert!(labels.contains(&"−20".to_owned()));
}

#[test]
fn ticks_point_into_a_depression_and_a_summit_has_none() {
    let pit = contours(&Levels::list([0.5]), bowl);
    for y_down in [false, true] {
        let drawing = draw(
            &lines(&pit).with_y_down(y_down).with_labels(Labels::None),
            page(85.0, 85.0),
        );
        let (ticks, centre) = (
            drawing.segments("Depression ticks"),
            drawing.frame().center(),
        );
        assert!(ticks.len() > 8);
        assert!(
            ticks
                .iter()
                .all(|tick| tick.p1.distance(centre) < tick.p0.distance(centre) - 0.3)
        );
    }
    let summit = contours(&Levels::list([-0.5]), |x, y| -bowl(x, y));
    assert!(
        draw(&lines(&summit), page(85.0, 85.0))
            .strokes("ticks")
            .is_empty()
    );
}

#[test]
fn only_negative_levels_are_dashed() {
    let contours = contours(&Levels::list([-0.5, 0.0, 0.5]), |x, _| x);
    let layer = ContourLayer::new(&contours).with_dashed_negatives(true);
    let drawing = draw(&Map::new().with_layer(layer), page(85.0, 85.0));
    let solid = drawing
        .strokes("Contours")
        .into_iter()
        .map(|(_, s)| *s.dash() == Dash::Solid);
    assert_eq!(solid.collect::<Vec<_>>(), [false, true, true]);
}

#[test]
fn spot_heights_give_the_extreme_samples() {
    let bump = |x: f64, y: f64| (-12.0 * bowl(x, y)).exp();
    let field = |x, y| (317.0 * bump(x - 0.5, y) - 123.0 * bump(x + 0.5, y)).round();
    let grid = sampled(41, [-1.0, 1.0], [-1.0, 1.0], field);
    let contours = grid
        .contours(&Levels::interval(50.0).with_offset(25.0))
        .unwrap();
    let map = lines(&contours).with_layer(SpotLayer::on_grid(&contours, &grid));
    assert_eq!(
        draw(&map, page(120.0, 120.0)).words("Notes"),
        ["317", "−123"]
    );
}

#[test]
fn a_diverging_map_is_centred_on_zero() {
    let contours = contours(&Levels::interval(1.0), |x, _| 3.9 * x + 2.0);
    let ramp = Colormap::from_colors([Color::BLACK, Color::rgb(200, 200, 200)]);
    let drawing = draw(
        &filled(&contours).with_colormap(ramp.with_centered(true)),
        page(99.0, 99.0),
    );
    let grey = |band: usize| i32::from(drawing.fills("Bands")[band].1.components()[0]);
    assert!((grey(1) + grey(2) - 200).abs() <= 1 && grey(1) < 100);
}

#[test]
fn a_colour_bar_is_open_ended_only_where_the_bands_are() {
    let words = |levels: Levels| {
        let contours = contours(&levels, |x, _| 14.0 * x + 15.0);
        let drawing = draw(&filled(&contours).with_zlabel("Depth"), page(120.0, 100.0));
        (
            drawing.words("Colour bar").join(" "),
            drawing.fills("Colour bar").len(),
        )
    };
    assert_eq!(
        words(Levels::interval(10.0)),
        ("0 10 20 30 Depth".into(), 3)
    );
    assert_eq!(words(Levels::list([10.0, 20.0])), ("10 20 Depth".into(), 3));
    assert_eq!(
        words(Levels::list([0.0, 10.0, 20.0])),
        ("0 10 20 Depth".into(), 3)
    );
}

#[test]
fn a_bare_map_is_all_the_geometry_and_nothing_else() {
    let contours = contours(&Levels::interval(0.25), hills);
    let drawing = draw(
        &lines(&contours).with_title("Hills").with_bare(true),
        page(85.0, 85.0),
    );
    assert!(drawing.texts("").is_empty());
    let elements = drawing
        .strokes("")
        .into_iter()
        .flat_map(|(path, _)| path.iter());
    let starts = elements.filter(|element| matches!(element, kurbo::PathEl::MoveTo(_)));
    assert_eq!(starts.count(), contours.lines().len());
}

#[test]
fn detail_finer_than_the_device_shows_is_not_written() {
    let fine = sampled(300, [-1.0, 1.0], [-1.0, 1.0], bowl);
    let contours = fine.contours(&Levels::list([0.9])).unwrap();
    let written = draw(&lines(&contours).with_bare(true), page(40.0, 40.0)).segments("");
    assert!(written.len() * 8 < contours.lines().points().len());
}

#[test]
fn depression_ticks_keep_away_from_labels_lest_they_read_as_signs() {
    let pit = contours(&Levels::interval(0.06), |x, y| x.abs() + y.abs());
    let drawing = draw(&lines(&pit), page(85.0, 85.0));
    let (ticks, labels) = (
        drawing.segments("Depression ticks"),
        drawing.texts("Labels"),
    );
    assert!(ticks.len() > 50 && labels.len() > 2);
    for mut label in labels {
        label.ink = label.ink.inset(0.3 * label.size);
        let near = ticks.iter().find(|&&tick| label.is_crossed_by(tick));
        assert_eq!(near, None, "{label:?}");
    }
}

#[test]
fn cyclic_bands_go_once_round_a_vortex_and_get_no_ticks() {
    let levels = Levels::interval(90.0).with_period(360.0);
    let vortex = contours(&levels, |x, y| y.atan2(x).to_degrees().rem_euclid(360.0));
    let drawing = draw(
        &filled(&vortex).with_labels(Labels::None),
        page(120.0, 85.0),
    );
    let colors: Vec<Color> = drawing.fills("Bands").iter().map(|fill| fill.1).collect();
    let quadrants = [(9.0, 9.0), (-9.0, 9.0), (-9.0, -9.0), (9.0, -9.0)];
    let seen = quadrants.map(|way| drawing.color_at(drawing.frame().center() + Vec2::from(way)));
    assert_eq!(colors, seen);

    let rings = contours(&levels, |x, y| 500.0 * bowl(x, y));
    assert!(rings.lines().iter().any(|line| line.is_depression()));
    assert_eq!(
        draw(&lines(&rings), page(85.0, 85.0)).segments("Depression ticks"),
        []
    );
}
