//! Layers, panels and pages.

use epure_iso::{Contours, Levels};
use epure_pen::{Call, Color, Join};
use epure_render::map::*;
use epure_render::{Error, Figure};
use kurbo::{Circle, PathEl, Shape, Vec2};

use crate::support::{Drawing, contours, draw, page, recorder, tube};

const SQUARE: [[f64; 2]; 4] = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];

fn circles(count: u32) -> Vec<Contours> {
    let radius = |index| 0.9 * f64::from(index) / f64::from(count);
    let circle = |index| contours(&Levels::list([radius(index)]), f64::hypot);
    (1..=count).map(circle).collect()
}

fn family(circles: &[Contours]) -> Map<'_> {
    let mut layer = CurveLayer::new();
    for (index, circle) in circles.iter().enumerate() {
        layer = layer.with_curve(format!("r = {index}"), circle.lines());
    }
    Map::new().with_layer(layer)
}

#[test]
fn a_mesh_draws_each_edge_once_and_its_border_only_the_outer_ones() {
    let triangles = [[0, 1, 2], [0, 2, 3], [0, 9, 8]];
    let map = Map::new()
        .with_layer(PathLayer::mesh(&SQUARE, triangles))
        .with_layer(PathLayer::mesh_border(&SQUARE, triangles))
        .with_layer(PointLayer::new(&SQUARE));
    let drawing = draw(&map, page(85.0, 85.0));
    let counts = ["Mesh", "Border", "Points"].map(|group| drawing.segments(group).len());
    // Each dot lies on a rim of paper.
    assert_eq!(counts, [5, 4, 2 * 4]);
}

#[test]
fn a_users_curve_stays_a_curve_and_parts_for_text() {
    let circle = Circle::new((0.0, 0.0), 1.0).to_path(1e-3);
    let map = Map::new()
        .with_window([-2.0, 2.0], [-2.0, 2.0])
        .with_layer(PathLayer::new(&circle).with_name("Orbit"))
        .with_layer(TextLayer::new("Aphelion", [0.0, 1.0]));
    let drawing = draw(&map, page(85.0, 85.0));
    let (orbit, text) = (drawing.strokes("Orbit")[0].0, &drawing.texts("Notes")[0]);
    assert!(
        !orbit
            .iter()
            .any(|element| matches!(element, PathEl::LineTo(_)))
    );
    let missing = drawing.frame().width() / 2.0 * std::f64::consts::PI - orbit.perimeter(1e-3);
    assert!(
        (1.0..1.3).contains(&(missing / text.ink.width())),
        "{missing}"
    );
}

#[test]
fn a_family_has_graded_colours_and_a_legend() {
    let drawing = draw(&family(&circles(5)), page(120.0, 100.0));
    assert_eq!(drawing.words("Legend").len(), 5);
    let colors = |group| Vec::from_iter(drawing.strokes(group).iter().map(|(_, s)| s.color()));
    assert_eq!(colors("Curves"), colors("Legend"));
    assert!(colors("Curves").is_sorted_by(|a, b| a.lightness() < b.lightness()));
}

#[test]
fn with_one_ink_a_family_is_labelled_along_its_curves() {
    let drawing = draw(&family(&circles(3)), tube(350.0, 260.0));
    assert!(drawing.words("Legend").is_empty());
    assert!((0..3).all(|index| drawing.words("Labels").contains(&format!("r = {index}"))));
}

#[test]
fn a_legend_too_long_for_the_page_keeps_its_first_and_last_entry() {
    let drawing = draw(&family(&circles(90)), page(85.0, 70.0));
    let words = drawing.words("Legend");
    assert!(words.len() < 90 && words[0] == "r = 0" && words[words.len() - 1] == "r = 89");
    assert_eq!(drawing.fault(), None);
}

#[test]
fn zones_get_colours_of_their_own_and_an_image_stands_upright() {
    let bands = contours(&Levels::list([0.0]), |_, y| y).bands();
    let zones = ZoneLayer::new()
        .with_zone("first rows", bands.get(0).unwrap().polygons())
        .with_zone("last rows", bands.get(1).unwrap().polygons());
    let drawing = draw(
        &Map::new().with_layer(zones).with_y_down(true),
        page(120.0, 90.0),
    );
    let [first, last] = drawing.fills("Zones")[..] else {
        panic!("two zones were given")
    };
    assert!(first.1 != last.1 && first.1 != Color::WHITE);
    assert!(first.0.bounding_box().center().y > last.0.bounding_box().center().y);
    assert_eq!(drawing.words("Legend"), ["first rows", "last rows"]);
}

#[test]
fn labels_of_several_layers_and_panels_keep_apart() {
    let [a, b] = [1.0, -1.0].map(|sign| contours(&Levels::count(12), |x, y| x * x + sign * y));
    let map = Map::new()
        .with_title("Both")
        .with_layer(ContourLayer::new(&a).with_fill(true).with_name("Heat"))
        .with_layer(ContourLayer::new(&b).with_name("Pressure"));
    let figure = (0..4).fold(Figure::new().with_title("Four"), |figure, _| {
        figure.with_panel(&map)
    });
    let mut pen = recorder(page(180.0, 180.0));
    figure.draw(&mut pen).unwrap();
    let drawing = Drawing::of(pen);
    assert_eq!(
        drawing.words("Title"),
        ["Four", "Both", "Both", "Both", "Both"]
    );
    assert!(
        !drawing.fills("Heat: Bands").is_empty()
            && !drawing.strokes("Pressure: Contours").is_empty()
    );
    assert_eq!(drawing.fault(), None);
}

#[test]
fn panels_beyond_the_grid_go_on_further_pages() {
    let figure = Figure::new().with_columns(2).with_rows(1);
    let figure = (0..5).fold(figure, |figure, _| figure.with_panel(Map::new()));
    let mut pen = recorder(page(180.0, 90.0));
    figure.draw(&mut pen).unwrap();
    assert_eq!(
        pen.calls()
            .iter()
            .filter(|call| **call == Call::NewPage)
            .count(),
        2
    );
}

#[test]
fn the_frames_of_panels_line_up_whatever_stands_around_them() {
    let contours = contours(&Levels::count(6), |x, y| x + y);
    let plain = Map::new().with_window([0.0, 1.0], [0.0, 1.0]);
    let dressed = Map::new()
        .with_title("Dressed")
        .with_ylabel("North")
        .with_layer(ContourLayer::new(&contours).with_fill(true));
    let mut pen = recorder(page(180.0, 90.0));
    let figure = Figure::new().with_panel(plain).with_panel(dressed);
    figure.draw(&mut pen).unwrap();
    let drawing = Drawing::of(pen);
    let borders = drawing
        .strokes("Axes")
        .into_iter()
        .filter(|(_, s)| s.join() == Join::Miter);
    let frames: Vec<_> = borders.map(|(path, _)| path.bounding_box()).collect();
    let shift = frames[1] - Vec2::new(frames[1].x0 - frames[0].x0, 0.0) - frames[0];
    assert!(
        [shift.x1, shift.y0, shift.y1]
            .iter()
            .all(|by| by.abs() < 0.1),
        "{frames:?}"
    );
}

#[test]
fn a_family_without_a_legend_states_its_range() {
    let circles = circles(3);
    let note = |labels: [&str; 3]| {
        let curves = labels.into_iter().zip(&circles);
        let layer = curves.fold(CurveLayer::new(), |layer, (label, circle)| {
            layer.with_curve(label, circle.lines())
        });
        let map = Map::new().with_zlabel("b").with_layer(layer);
        draw(&map, tube(350.0, 260.0)).words("Interval")
    };
    assert_eq!(note(["−1", "0", "2.5"]), ["Lines: b from −1 to 2.5"]);
    assert_eq!(note(["inner", "middle", "outer"]), ["Lines: b"]);
}

#[test]
fn on_a_tall_page_the_title_and_the_rows_stay_together_at_full_size() {
    let map = Map::new().with_window([0.0, 1.0], [0.0, 1.0]);
    let figure = Figure::new().with_title("Four").with_columns(2);
    let figure = (0..4).fold(figure, |figure, _| figure.with_panel(&map));
    let mut pen = recorder(page(180.0, 400.0));
    figure.draw(&mut pen).unwrap();
    let drawing = Drawing::of(pen);
    let axes = drawing.strokes("Axes");
    let borders = axes.iter().filter(|(_, s)| s.join() == Join::Miter);
    let frames: Vec<_> = borders.map(|(path, _)| path.bounding_box()).collect();
    let title = drawing.texts("Title")[0].centre().y;
    for gap in [title - frames[0].y1, frames[0].y0 - frames[2].y1] {
        assert!((3.0..18.0).contains(&gap), "{gap} in {frames:?}");
    }
    assert!(frames[0].width() > 70.0, "{frames:?}");
    assert!((title + frames[2].y0 - 400.0).abs() < 20.0);
    assert_eq!(drawing.fault(), None);
}

#[test]
fn a_figure_without_room_names_its_page_and_not_a_panel() {
    let map = Map::new().with_title("Title").with_xlabel("x");
    let figure = (0..16).fold(Figure::new(), |figure, _| figure.with_panel(&map));
    let error = figure.draw(&mut recorder(page(30.0, 28.0))).unwrap_err();
    assert!(
        matches!(error, Error::NoRoom { width, height, .. } if [width, height] == [30.0, 28.0]),
        "{error}"
    );
}
