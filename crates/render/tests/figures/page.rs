//! Axes, margins, and text that fits.

use epure_iso::Levels;
use epure_pen::Call;
use epure_render::Error;
use epure_render::map::*;
use kurbo::{Shape, Size};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::support::{contours, draw, page, plotter, recorder, sampled, try_draw, tube};

#[test]
fn degrees_are_named_and_the_aspect_is_corrected_for_latitude() {
    let map = Map::new().with_window([-85.0, -84.0], [59.5, 60.5]);
    let drawing = draw(
        &map.with_coordinates(Coordinates::Degrees),
        page(200.0, 200.0),
    );
    let frame = drawing.frame();
    assert!((frame.width() / frame.height() - 0.5).abs() < 1e-9);
    let words = drawing.words("Axes");
    assert!(words.contains(&"84°30′W".into()) && words.contains(&"60°00′N".into()));
}

#[test]
fn a_scale_bar_has_the_length_that_it_names() {
    let map = Map::new()
        .with_window([0.0, 0.2], [-0.1, 0.1])
        .with_scale_bar(true);
    let drawing = draw(
        &map.with_coordinates(Coordinates::Degrees),
        page(120.0, 120.0),
    );
    assert_eq!(drawing.words("Scale bar"), ["0", "5 km"]);
    let share = drawing.strokes("Scale bar")[0].0.bounding_box().width() / drawing.frame().width();
    assert!((share * 0.2 * 111.3195 - 5.0).abs() < 1e-3);
}

#[test]
fn a_window_keeps_all_lines_within_the_frame() {
    let contours = contours(&Levels::interval(0.05), |x, y| x * y + x);
    let map = Map::new().with_layer(ContourLayer::new(&contours).with_fill(true));
    let drawing = draw(&map.with_window([0.1, 0.5], [0.3, -0.2]), page(85.0, 85.0));
    let strokes = drawing.strokes("ontours");
    let frame = drawing.frame().inset(1e-3);
    assert!(strokes.len() > 5);
    assert!(
        strokes
            .iter()
            .all(|(path, _)| frame.contains_rect(path.bounding_box()))
    );
    assert!(
        drawing
            .calls_in("Bands")
            .any(|call| matches!(call, Call::BeginClip(..)))
    );
}

#[test]
fn a_fitted_page_keeps_the_column_and_wastes_no_height() {
    let map = Map::new()
        .with_window([0.0, 2.0], [0.0, 1.0])
        .with_title("Wide");
    let size = map.fit_page(Size::new(85.0, 230.0));
    assert_eq!(size.width, 85.0);
    let frame = draw(&map, page(size.width, size.height)).frame();
    assert!(frame.width() > 72.0 && size.height - frame.height() < 14.0);
}

#[test]
fn type_has_a_physical_size() {
    let size = |device| draw(&Map::new(), device).texts("Axes")[0].size * 72.0 / 25.4;
    assert!((size(page(85.0, 85.0)) - 7.0).abs() < 1e-9);
    assert_eq!(size(page(297.0, 210.0)), size(page(420.0, 297.0)));
    assert!(size(tube(297.0, 210.0)) > size(page(297.0, 210.0)));
}

#[test]
fn a_long_title_wraps_and_an_endless_one_is_cut() {
    let title = "Depth to the water table in the upper aquifer after the second dry summer";
    let lines = draw(&Map::new().with_title(title), page(60.0, 60.0)).words("Title");
    assert!(lines.len() > 1);
    assert_eq!(lines.join(" "), title);
    let endless = draw(
        &Map::new().with_title("M".repeat(100_000)),
        page(85.0, 85.0),
    );
    assert!(endless.words("Title").concat().ends_with('…'));
    assert_eq!(endless.fault(), None);
}

#[test]
fn what_cannot_be_drawn_is_an_error() {
    let error = |map: Map<'_>, side| map.draw(&mut recorder(page(side, side))).unwrap_err();
    assert!(matches!(
        error(Map::new().with_title("Tiny"), 5.0),
        Error::NoRoom { .. }
    ));
    assert!(matches!(
        error(Map::new(), MAX_SIDE + 1.0),
        Error::Parameter(_)
    ));
    assert!(matches!(
        error(Map::new().with_text_size(f64::NAN), 99.0),
        Error::Parameter(_)
    ));
    for x in [[1.0, 1.0], [0.0, f64::NAN], [f64::MIN, f64::MAX]] {
        let map = Map::new().with_window(x, [0.0, 1.0]);
        assert!(matches!(error(map, 99.0), Error::Parameter(_)));
    }
}

#[test]
fn extreme_windows_draw() {
    let contours = contours(&Levels::interval(0.5), |x, y| x * x + y);
    let map = Map::new().with_layer(ContourLayer::new(&contours).with_fill(true));
    for range in [
        [0.0, 1e-280],
        [0.5, 0.5_f64.next_up()],
        [-1e299, 1e299],
        [7.0, 8.0],
    ] {
        for device in [page(85.0, 85.0), plotter(200.0, 150.0)] {
            let map = map.clone().with_window(range, range).with_scale_bar(true);
            assert_eq!(draw(&map, device).fault(), None, "{range:?}");
        }
    }
}

fn words() -> impl Strategy<Value = String> {
    prop_oneof![
        Just(String::new()),
        "[A-Za-zÉµ²]{1,12}",
        "([A-Za-zÅЖ(]{1,14} ){1,12}"
    ]
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 40,
        max_shrink_iters: 32,
        rng_seed: RngSeed::Fixed(9),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn text_never_overlaps_or_is_clipped(
        waves in [0.0..9.0, 0.0..9.0_f64, 0.0..9.0_f64],
        scale in prop::sample::select(vec![1e-9, 0.01, 1.0, 730.0, 3e12]),
        origin in prop::sample::select(vec![0.0, -84.4, 5e6]),
        sides in [-3.0..1.5_f64, -1.0..1.0_f64],
        count in 1..30_usize,
        size in [0.0..1.0_f64, 0.0..1.0_f64],
        kind in 0..3_usize,
        [title, xlabel, ylabel, zlabel] in [words(), words(), words(), words()],
        [fill, degrees, scale_bar, legend, y_down] in any::<[bool; 5]>(),
    ) {
        let [width, height] = [sides[0], sides[0] + sides[1]].map(|power| 10_f64.powf(power));
        let grid = sampled(14, [origin, origin + width], [origin, origin + height], |x, y| {
            let [x, y] = [(x - origin) / width, (y - origin) / height];
            scale * ((waves[0] * x).sin() + (waves[1] * y + waves[2] * x).cos() + x)
        });
        let contours = grid.contours(&Levels::count(count)).unwrap();
        let centre = [origin + width / 2.0, origin + height / 2.0];
        let mut map = Map::new()
            .with_layer(ContourLayer::new(&contours).with_fill(fill))
            .with_layer(SpotLayer::on_grid(&contours, &grid))
            .with_layer(TextLayer::new("Well", centre))
            .with_coordinates(if degrees { Coordinates::Degrees } else { Coordinates::Metres })
            .with_scale_bar(scale_bar)
            .with_y_down(y_down)
            .with_title(title)
            .with_xlabel(xlabel)
            .with_ylabel(ylabel)
            .with_zlabel(&zlabel);
        if legend {
            map = map.with_layer(PointLayer::new(vec![centre]).with_legend(zlabel));
        }
        // From a column to A0, with small pages, which are the hard ones, most often.
        let [across, up] = size.map(|share| 85.0 * 14_f64.powf(share.powi(4)));
        let drawing = try_draw(&map, [page, plotter, tube][kind](across, up));
        // A tube's letters are large, and no real tube is this small.
        prop_assume!(drawing.is_ok() || kind != 2 || across.min(up) > 130.0);
        let drawing = drawing.unwrap();
        prop_assert_eq!(drawing.fault(), None);
        for text in [drawing.texts("Labels"), drawing.texts("Notes")].iter().flatten() {
            prop_assert!(text.is_within(drawing.frame()), "{:?}", text);
        }
        for (path, _) in drawing.strokes("") {
            prop_assert!(drawing.page.contains_rect(path.bounding_box()));
        }
    }
}
