//! The weight and colour of lines, and whether they can be seen.

use epure_iso::{Contours, Levels, Lines};
use epure_pen::{Call, Color, Dash};
use epure_render::Colormap;
use epure_render::map::{
    ContourLayer, CurveLayer, Labels, Map, PathLayer, PointLayer, Quantity, ZoneLayer,
    cyclic_index_levels,
};
use kurbo::Vec2;
use proptest::prelude::*;

use crate::colors::{bands, ramp};
use crate::support::{Drawing, contours, draw, page, plotter, seeded, segments, try_draw};

const QUARTER_POINT: f64 = 0.25 * 25.4 / 72.0;

fn islands(interval: f64) -> Contours {
    let field = |x: f64, y: f64| 900.0 * (4.0 * x).sin() * (3.0 * y).cos() - 300.0 * x;
    contours(&Levels::interval(interval), field)
}

/// The points and triangles of a mesh on the square from -1 to 1.
fn mesh() -> PathLayer<'static> {
    let at = |index: usize| index as f64 / 3.0 - 1.0;
    let points = Vec::from_iter((0..49).map(|index| [at(index % 7), at(index / 7)]));
    let corners = (0..42).filter(|index| index % 7 < 6);
    PathLayer::mesh(&points, corners.map(|it| [it, it + 1, it + 7]))
}

fn finest(drawing: &Drawing) -> f64 {
    let widths = drawing.calls_in("").filter_map(|call| match call {
        Call::Stroke(_, stroke) => Some(stroke.width()),
        Call::Hatch(_, hatch) => Some(hatch.stroke().width()),
        _ => None,
    });
    widths.fold(f64::INFINITY, f64::min)
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn no_line_of_a_map_is_finer_than_a_quarter_of_a_point(
        (width, height) in (35.0..250.0, 35.0..250.0),
        points in prop::option::of(1.0..12.0),
        interval in prop::sample::select(vec![50.0, 200.0, 1000.0]),
        colormap in prop::sample::select(vec!["", "hatch", "dots", "magma"]),
        line_width in prop::option::of(-0.1..0.2),
    ) {
        let contours = islands(interval);
        let mut layer = bands(&contours, colormap).with_quantity(Quantity::Heights);
        layer = layer.with_fill(colormap != "magma");
        layer = line_width.into_iter().fold(layer, ContourLayer::with_line_width);
        let above = contours.above(0);
        let map = Map::new()
            .with_scale_bar(true)
            .with_layer(ZoneLayer::new().with_zone("a", above.iter()).with_zone("b", []))
            .with_layer(layer)
            .with_layer(mesh())
            .with_layer(PointLayer::new(contours.lines().points()));
        let map = points.into_iter().fold(map, |map, it: f64| map.with_text_size(it * 0.353));
        if let Ok(drawing) = try_draw(&map, page(width, height)) {
            prop_assert!(finest(&drawing) >= QUARTER_POINT);
        }
    }
}

#[cfg(feature = "hull3d")]
proptest! {
    #![proptest_config(seeded(20))]

    #[test]
    fn no_line_of_a_hull_is_finer_than_a_quarter_of_a_point(
        (width, height) in (45.0..250.0, 45.0..250.0),
        count in prop::sample::select(vec![6, 40, 900]),
    ) {
        let on_sphere = |index: u32| {
            let (z, turn) = (1.0 - 2.0 * f64::from(index) / f64::from(count), 2.4 * f64::from(index));
            let radius = (1.0 - z * z).sqrt();
            [radius * turn.cos(), radius * turn.sin(), z]
        };
        let points = Vec::from_iter((0..count).map(on_sphere).chain([[0.0; 3]]));
        let hull = epure_render::epure_hull3d::Hull::new(&points).unwrap();
        let mut pen = crate::support::recorder(page(width, height));
        if epure_render::hull::Epure::new(&hull, &points).draw(&mut pen).is_ok() {
            prop_assert!(finest(&Drawing::of(pen)) >= QUARTER_POINT);
        }
    }
}

#[test]
fn the_coast_is_the_heaviest_line_and_is_whole() {
    for interval in [50.0, 200.0, 500.0] {
        let contours = islands(interval);
        let map = Map::new().with_layer(bands(&contours, "").with_quantity(Quantity::Heights));
        let drawing = draw(&map, page(89.0, 80.0));
        let mut others = drawing.strokes("ontours").into_iter();
        let coast = drawing.strokes("Coast")[0].1.width();
        assert!(others.all(|it| 1.3 * it.1.width() < coast));
        let unlabelled = draw(&map.with_labels(Labels::None), page(89.0, 80.0));
        assert_eq!(drawing.segments("Coast"), unlabelled.segments("Coast"));
        assert!(!drawing.words("Labels").is_empty());
    }
}

#[test]
fn ticks_are_for_heights_and_point_to_greater_depths() {
    let ticks = |sign: f64, quantity, asked: Option<bool>| {
        let contours = contours(&Levels::list([0.5 * sign]), |x, y| sign * (x * x + y * y));
        let layer = ContourLayer::new(&contours).with_quantity(quantity);
        let layer = asked
            .into_iter()
            .fold(layer, ContourLayer::with_depression_ticks);
        let drawing = draw(&Map::new().with_layer(layer), page(85.0, 85.0));
        let (ticks, centre) = (drawing.segments("ticks"), drawing.frame().center());
        assert!(
            ticks
                .iter()
                .all(|it| it.p1.distance(centre) < it.p0.distance(centre))
        );
        !ticks.is_empty()
    };
    assert!(ticks(1.0, Quantity::Heights, None) && ticks(-1.0, Quantity::Depths, None));
    assert!(!ticks(1.0, Quantity::Other, None) && !ticks(1.0, Quantity::Depths, None));
    assert!(ticks(1.0, Quantity::Other, Some(true)));
}

#[test]
fn index_contours_lie_evenly_round_a_circle() {
    let of = |step: f64| {
        let levels = (0..(360.0 / step).ceil() as u32).map(|it| f64::from(it) * step);
        cyclic_index_levels(&Vec::from_iter(levels), 360.0).unwrap()
    };
    assert_eq!(of(30.0), [0.0, 90.0, 180.0, 270.0]);
    assert_eq!(of(20.0), [0.0, 120.0, 240.0]);
    assert!(of(50.0).is_empty());
    let contours = ramp([-9.0, 345.0], &Levels::interval(30.0).with_period(360.0));
    let drawing = draw(
        &Map::new().with_layer(bands(&contours, "")),
        page(99.0, 99.0),
    );
    assert_eq!(drawing.strokes("Index contours").len(), 4);
}

#[test]
fn contours_and_meshes_show_on_every_colour_map() {
    let contours = contours(&Levels::interval(0.2), |x, _| 0.99 * x + 0.003);
    for name in Colormap::names().chain(["000000,ffffff"]) {
        let map = Map::new().with_layer(bands(&contours, name).with_labels(false));
        let drawing = draw(&map.with_layer(mesh()), page(120.0, 100.0));
        for (group, aside, least) in [("ontours", 0.5, 0.16), ("Mesh", 0.0, 0.2)] {
            assert!(!drawing.strokes(group).is_empty());
            for (path, stroke) in drawing.strokes(group) {
                let middles = segments(path)
                    .into_iter()
                    .filter(|it| it.length() > 1.5)
                    .map(|it| it.midpoint());
                let beside =
                    middles.flat_map(|it| [-aside, aside].map(|by| it + Vec2::new(by, 0.0)));
                for at in beside
                    .filter(|&it| drawing.frame().inset(-0.1).contains(it))
                    .take(6)
                {
                    let apart = stroke.color().lightness() - drawing.color_at(at).lightness();
                    assert!(apart.abs() >= least, "{name}, {group}: {apart}");
                }
            }
        }
    }
}

#[test]
fn a_mesh_over_hatching_is_unlike_it() {
    let contours = islands(500.0);
    let map = Map::new()
        .with_layer(bands(&contours, ""))
        .with_layer(mesh());
    let device = plotter(270.0, 190.0)
        .with_features(&[epure_pen::Feature::Groups, epure_pen::Feature::LineStyles]);
    assert_eq!(
        *draw(&map, device).strokes("Mesh")[0].1.dash(),
        Dash::ShortDash
    );
}

#[test]
fn a_width_and_a_colour_are_each_chosen_alone() {
    let contours = ramp([0.5, 11.5], &Levels::interval(1.0));
    let strokes = |layer: ContourLayer<'_>| {
        let drawing = draw(&Map::new().with_layer(layer), page(99.0, 99.0));
        ["Contours", "Index contours"].map(|group| drawing.strokes(group)[0].1.clone())
    };
    let (layer, red) = (bands(&contours, ""), Color::rgb(255, 0, 0));
    let [line, index] = strokes(layer.clone());
    assert_eq!(
        strokes(layer.clone().with_line_width(0.4)),
        [line.clone().with_width(0.4), index.clone().with_width(0.8)]
    );
    assert_eq!(
        strokes(layer.with_line_color(red)),
        [line, index].map(|it| it.with_color(red))
    );
}

#[test]
fn curves_of_one_colour_are_told_apart_by_dashes_or_else_by_labels() {
    let line = |index: u32| ramp([0.0, 9.0], &Levels::list([f64::from(index)])).into_lines();
    let lines: Vec<Lines> = (1..9).map(line).collect();
    let family = |count: usize| {
        let curves = lines[..count].iter().enumerate();
        let layer = curves.fold(CurveLayer::new(), |layer, (index, lines)| {
            layer.with_curve(format!("a = {index}"), lines)
        });
        let map = Map::new()
            .with_layer(layer)
            .with_colormap("black".parse().unwrap());
        draw(&map, page(120.0, 120.0))
    };
    let few = family(5);
    let swatches = few.strokes("Legend");
    assert_eq!(swatches.len(), 5);
    assert!((0..5).all(|it| swatches[..it].iter().all(|other| other.1 != swatches[it].1)));
    let many = family(8);
    assert!(many.strokes("Legend").is_empty() && many.words("Labels").len() >= 8);
}
