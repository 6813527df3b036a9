//! Logarithmic, reversed and dated axes, and pages of a given width.

use epure_iso::Levels;
use epure_render::Error;
use epure_render::map::*;
use kurbo::{Circle, ParamCurve, Point, Rect, Shape};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::support::*;

/// The text below the frame and that left of it, each in the order of its coordinates.
fn names(drawing: &Drawing) -> [Vec<String>; 2] {
    let (frame, mut names) = (drawing.frame(), [Vec::new(), Vec::new()]);
    for text in drawing.texts("Axes") {
        let ink = text.place.transform_rect_bbox(text.ink);
        let is_left = ink.x1 < frame.x0 - 0.5 * text.size && ink.y1 > frame.y0 - 0.7 * text.size
            || ink.x1 < frame.x0 - 2.0 * text.size;
        names[usize::from(is_left)].push(text.text);
    }
    names
}

fn along_x(map: Map<'_>, range: [f64; 2]) -> String {
    let map = map.with_window(range, [0.0, 1.0]);
    names(&draw(&map, page(120.0, 60.0)))[0].join("|")
}

fn log() -> Map<'static> {
    Map::new().with_xscale(Scale::Log)
}

fn dated() -> Map<'static> {
    Map::new().with_xnotation(Notation::dates(UnixDays))
}

fn day(year: i64, month: u32, day: u32) -> f64 {
    UnixDays.coordinate(year, month, day, 0.0).unwrap()
}

#[test]
fn logarithmic_ticks_suit_a_part_of_a_decade_and_twenty() {
    assert_eq!(along_x(log(), [1e-4, 1.0]), "10⁻⁴|10⁻³|10⁻²|10⁻¹|10⁰");
    assert_eq!(along_x(log(), [10.0, 1e3]), "10|20|50|100|200|500|1000");
    assert_eq!(
        along_x(log(), [2e5, 5e6]),
        "2 × 10⁵|5 × 10⁵|10⁶|2 × 10⁶|5 × 10⁶"
    );
    assert_eq!(along_x(log(), [20.0, 45.0]), "20|25|30|35|40|45");
    assert_eq!(
        along_x(log(), [1e-10, 1e10]),
        "10⁻⁹|10⁻⁶|10⁻³|10⁰|10³|10⁶|10⁹"
    );
}

#[test]
fn a_logarithmic_axis_has_minor_ticks_at_each_digit() {
    let drawing = draw(
        &log().with_window([1.0, 1e5], [0.0, 1.0]),
        page(120.0, 60.0),
    );
    let (frame, strokes) = (drawing.frame(), drawing.strokes("Axes"));
    let minor = segments(strokes[2].0)
        .into_iter()
        .filter(|it| it.p1.y < frame.y0 && it.p0.x == it.p1.x);
    let values = minor.map(|it| 10_f64.powf(5.0 * (it.p0.x - frame.x0) / frame.width()));
    let values = Vec::from_iter(values.map(|it| (it * 1e3).round() / 1e3));
    assert_eq!(values[..10], [2., 3., 4., 5., 6., 7., 8., 9., 20., 30.]);
    assert_eq!(values.len(), 40);
}

#[test]
fn curves_keep_their_shape_in_the_data_on_logarithmic_axes() {
    let ring = Circle::new((10.0, 10.0), 9.0).to_path(1e-3);
    let map = log()
        .with_yscale(Scale::Log)
        .with_layer(PathLayer::new(&ring));
    let drawing = draw(
        &map.with_window([0.1, 100.0], [0.1, 100.0]),
        page(90.0, 90.0),
    );
    let frame = drawing.frame();
    for segment in drawing.strokes("Paths")[0].0.segments() {
        let share = segment.eval(0.5) - frame.origin();
        let [x, y] =
            [share.x / frame.width(), share.y / frame.height()].map(|it| 0.1 * 1e3_f64.powf(it));
        assert!((Point::new(x, y).distance((10.0, 10.0).into()) - 9.0).abs() < 0.05);
    }
}

#[test]
fn a_logarithmic_axis_refuses_a_window_that_reaches_zero() {
    let points = [[0.0, 1.0], [5.0, 2.0]];
    let map = log().with_layer(PathLayer::polyline(&points));
    let error = try_draw(&map, page(90.0, 90.0)).err().unwrap();
    assert!(matches!(&error, Error::Parameter(text) if text.contains("above 0")));
    // Within a window above zero, the line comes in from the left.
    let drawing = draw(&map.with_window([1.0, 10.0], [0.0, 3.0]), page(90.0, 90.0));
    assert!((drawing.segments("Paths")[0].p0.x - drawing.frame().x0).abs() < 1e-3);
}

#[test]
fn dates_say_the_year_and_the_day_only_where_they_change() {
    let start = day(2020, 1, 3);
    assert_eq!(start, 18_264.0);
    for (range, expected) in [
        (
            [start, day(2020, 3, 1)],
            "10 Jan|2020|20 Jan|1 Feb|10 Feb|20 Feb|1 Mar",
        ),
        (
            [day(2019, 10, 1), day(2020, 3, 1)],
            "Oct|2019|Nov|Dec|Jan|2020|Feb|Mar",
        ),
        (
            [day(1750, 1, 1), day(2020, 1, 1)],
            "1750|1800|1850|1900|1950|2000",
        ),
        (
            [start + 0.5, start + 1.5],
            "12:00|3 Jan 2020|15:00|18:00|21:00|00:00|4 Jan|03:00|06:00|09:00|12:00",
        ),
        (
            [start, start + 20.0 / 86_400.0],
            "00:00:00|3 Jan 2020|00:00:05|00:00:10|00:00:15|00:00:20",
        ),
    ] {
        assert_eq!(along_x(dated(), range), expected);
    }
}

#[test]
fn times_too_remote_or_too_close_for_dates_are_numbers_that_say_what_they_count() {
    let remote = along_x(dated(), [1e12, 5e12]);
    assert!(remote.contains("2 × 10¹²") && remote.ends_with("|Days since 1970-01-01"));
    let close = along_x(dated(), [0.0, 4e-9]);
    assert!(close.contains("2 × 10⁻⁹") && close.ends_with("|Days since 1970-01-01"));
    assert!(along_x(dated(), [0.0, 4e-3 / 86_400.0]).contains("|00:00:00.002|"));
}

#[test]
fn years_that_do_not_look_like_years_are_called_so() {
    let years = along_x(dated(), [day(-6000, 1, 1), day(1950, 1, 1)]);
    assert!(
        years.starts_with("−6000|") && years.ends_with("|Year"),
        "{years}"
    );
}

#[test]
fn long_names_run_along_the_side_only_on_a_map() {
    let names = |aspect| {
        let map = Map::new().with_window([0.0, 1e5], [0.0, 1e5]);
        let [_, left] = names(&draw(&map.with_aspect(aspect), page(89.0, 60.0)));
        left
    };
    assert_eq!(names(Aspect::Free).len(), 6);
    assert!(names(Aspect::True).len() < 6);
}

#[test]
fn one_axis_of_degrees_has_a_sign_or_a_compass_point_as_its_label_needs() {
    let map = Map::new().with_xnotation(Notation::Latitude);
    let range = [-90.0, 90.0];
    assert!(along_x(map.clone(), range).starts_with("90°S|60°S|30°S|0°|30°N"));
    assert!(along_x(map.with_xlabel("Latitude (°N)"), range).starts_with("−90°|−60°|−30°|0°|30°|"));
}

#[test]
fn a_section_that_starts_just_under_the_surface_has_a_tick_there() {
    let has_zero = |top: f64| {
        let grid = sampled(3, [100.0, 110.0], [top, 5000.0], |_, y| y);
        let contours = grid.contours(&Levels::list([])).unwrap();
        let map = Map::new().with_layer(ContourLayer::new(&contours));
        draw(&map, page(90.0, 70.0))
            .words("Axes")
            .contains(&"0".into())
    };
    assert!(has_zero(4.0) && !has_zero(50.0));
}

#[test]
fn unlike_axes_fill_the_page() {
    let shape = |map: Map<'_>| {
        let frame = draw(
            &map.with_window([1.0, 11.0], [0.0, 100.0]),
            page(100.0, 100.0),
        )
        .frame();
        frame.width() / frame.height()
    };
    assert!((shape(Map::new()) - 0.1).abs() < 1e-9);
    for map in [
        log(),
        dated(),
        Map::new().with_ynotation(Notation::Latitude),
    ] {
        assert!(shape(map) > 0.85);
    }
}

#[test]
fn reversed_axes_keep_labels_uphill_and_ticks_pointing_into_hollows() {
    let bowl = contours(&Levels::list([0.4]), |x, y| {
        (x - 0.2).powi(2) + (y - 0.1).powi(2)
    });
    for [x_reversed, y_down] in [[false, false], [true, false], [false, true], [true, true]] {
        let layer = ContourLayer::new(&bowl)
            .with_fill(true)
            .with_depression_ticks(true);
        let map = Map::new().with_layer(layer).with_labels(Labels::Uphill);
        let drawing = draw(
            &map.with_x_reversed(x_reversed).with_y_down(y_down),
            page(120.0, 100.0),
        );
        let frame = drawing.frame();
        let [across, up] = [x_reversed, y_down].map(|it| if it { -0.5 } else { 0.5 });
        let bottom = frame.center() + (0.2 * across * frame.width(), 0.1 * up * frame.height());
        let (ticks, labels) = (
            drawing.segments("Depression ticks"),
            drawing.texts("Labels"),
        );
        assert!(!ticks.is_empty() && !labels.is_empty());
        for tick in ticks {
            assert!((tick.p0.distance(bottom) / frame.width() - 0.4_f64.sqrt() / 2.0).abs() < 0.01);
            assert!(tick.p1.distance(bottom) < tick.p0.distance(bottom));
        }
        for label in labels {
            let above = label.place * (label.ink.center() + (0.0, 1.0));
            assert!(above.distance(bottom) > label.centre().distance(bottom));
        }
        assert_ne!(
            drawing.color_at(bottom),
            drawing.color_at(frame.origin() + (1.0, 1.0))
        );
    }
}

/// The box around all the ink.
fn inked(drawing: &Drawing) -> Rect {
    let texts = drawing
        .texts("")
        .into_iter()
        .map(|it| it.place.transform_rect_bbox(it.ink));
    let strokes = drawing
        .strokes("")
        .into_iter()
        .map(|it| it.0.bounding_box());
    texts
        .chain(strokes)
        .fold(drawing.frame(), |a, b| a.union(b))
}

fn share([low, high]: [f64; 2], value: f64) -> f64 {
    (value - low) / (high - low)
}

/// A way to divide an axis, and a range that suits it.
fn axis() -> impl Strategy<Value = (Scale, Notation, [f64; 2])> {
    let from = |start: f64, power: f64| [start, start + 10_f64.powf(power)];
    let degrees = move |notation: Notation| {
        (-80.0..-10.0, -3.0..2.0)
            .prop_map(move |(it, power)| (Scale::Linear, notation.clone(), from(it, power)))
    };
    prop_oneof![
        (-9.0..9.0_f64, -12.0..12.0_f64, -3.0..1.0).prop_map(move |(start, size, power)| {
            (
                Scale::Linear,
                Notation::Auto,
                from(start, power).map(|it| it * 10_f64.powf(size)),
            )
        }),
        (-12.0..9.0, -2.0..1.5).prop_map(move |(start, power)| {
            (
                Scale::Log,
                Notation::Auto,
                from(start, power).map(|it| 10_f64.powf(it)),
            )
        }),
        (-4e4..4e4, -8.5..9.0).prop_map(move |(start, power)| (
            Scale::Linear,
            Notation::dates(UnixDays),
            from(start, power)
        )),
        degrees(Notation::Longitude),
        degrees(Notation::Latitude),
    ]
}

fn on_axes<'a>([x, y]: [(Scale, Notation, [f64; 2]); 2], reversed: [bool; 2]) -> Map<'a> {
    let map = Map::new()
        .with_window(x.2, y.2)
        .with_xscale(x.0)
        .with_yscale(y.0);
    let map = map.with_xnotation(x.1).with_ynotation(y.1);
    map.with_x_reversed(reversed[0]).with_y_down(reversed[1])
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 120,
        max_shrink_iters: 32,
        rng_seed: RngSeed::Fixed(17),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn on_any_axes_text_never_overlaps_or_is_clipped_and_each_has_two_names(
        axes in [axis(), axis()],
        reversed in any::<[bool; 2]>(),
        fill in any::<bool>(),
        is_true in prop::bool::weighted(0.2),
        size in [0.0..1.0_f64, 0.0..1.0_f64],
        kind in 0..3_usize,
    ) {
        let aspect = if is_true { Aspect::True } else { Aspect::Auto };
        let ranges = [axes[0].2, axes[1].2];
        let grid = sampled(9, ranges[0], ranges[1], |x, y| (4.0 * share(ranges[0], x)).sin() + share(ranges[1], y));
        let contours = grid.contours(&Levels::count(6)).unwrap();
        let map = on_axes(axes, reversed)
            .with_aspect(aspect)
            .with_layer(ContourLayer::new(&contours).with_fill(fill))
            .with_zlabel("Wind (m s⁻¹)");
        let least = [55.0, 85.0, 130.0][kind];
        let [across, up] = size.map(|share| least * 6_f64.powf(share.powi(3)));
        let drawing = draw(&map, [page, plotter, tube][kind](across, up));
        prop_assert_eq!(drawing.fault(), None);
        // A frame that is a mere line has no left and no below to tell its names apart by.
        let [x, y] = names(&drawing);
        let is_line = drawing.frame().size().min_side() < 5.0;
        prop_assert!(x.len() + y.len() >= 4 && (is_line || x.len().min(y.len()) >= 2), "{:?} {:?}", x, y);
    }

    #[test]
    fn a_page_of_a_given_width_has_no_blank_band(
        axes in [axis(), axis()],
        shape in prop::option::of(-1.0..1.0_f64),
        width in 70.0..250.0_f64,
        [fill, titled, is_plotter] in any::<[bool; 3]>(),
    ) {
        let ranges = shape.map_or([axes[0].2, axes[1].2], |it| [[0.0, 10_f64.powf(it)], [0.0, 1.0]]);
        let grid = sampled(4, ranges[0], ranges[1], |x, y| share(ranges[0], x) + share(ranges[1], y));
        let contours = grid.contours(&Levels::interval(0.5)).unwrap();
        let map = if shape.is_some() { Map::new() } else { on_axes(axes, [false; 2]).with_aspect(Aspect::Free) };
        let map = map
            .with_layer(ContourLayer::new(&contours).with_fill(fill))
            .with_title(if titled { "Temperature along the section at 36°N, in the autumn of 1993" } else { "" })
            .with_xlabel("Distance (km)");
        let device = if is_plotter { plotter } else { page };
        let size = map.fit_width(width, &mut recorder(device(10.0, 10.0)));
        prop_assert_eq!(size.width, width);
        let drawing = draw(&map, device(size.width, size.height));
        prop_assert_eq!(drawing.fault(), None);
        let (blank, border) = (size - inked(&drawing).size(), (0.03 * size.min_side() - 1.0).max(1.0));
        prop_assert!(blank.max_side() < 2.0 * border + 2.5, "{:?} of {:?}", blank, size);
    }
}
