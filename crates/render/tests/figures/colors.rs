//! Which colour or pattern each band gets.

use epure_iso::{Contours, Levels};
use epure_pen::{Call, Color};
use epure_render::map::{ContourLayer, Labels, Map, PathLayer, Quantity};
use epure_render::{Colormap, Error};
use kurbo::{Point, Rect, Shape};
use proptest::prelude::*;

use crate::support::{Drawing, draw, page, plotter, sampled, seeded, try_draw, tube};

/// The contours of values that equal x, from `low` to `high`.
pub fn ramp([low, high]: [f64; 2], levels: &Levels) -> Contours {
    let grid = sampled(9, [low, high], [0.0, high - low], |x, _| x);
    grid.contours(levels).unwrap()
}

pub fn bands<'a>(contours: &'a Contours, colormap: &str) -> ContourLayer<'a> {
    let layer = ContourLayer::new(contours).with_fill(true);
    match colormap {
        "" => layer,
        name => layer.with_colormap(name.parse().unwrap()),
    }
}

fn alone(layer: ContourLayer<'_>) -> Map<'_> {
    Map::new().with_layer(layer).with_labels(Labels::None)
}

/// Where a value of a ramp over `range` lies.
fn place(drawing: &Drawing, [low, high]: [f64; 2], value: f64) -> Point {
    let frame = drawing.frame();
    let x = frame.x0 + frame.width() * (value - low) / (high - low);
    Point::new(x, frame.center().y)
}

fn colors(layer: ContourLayer<'_>, range: [f64; 2], values: &[f64]) -> Vec<Color> {
    let drawing = draw(&alone(layer), page(120.0, 90.0));
    let color = |&value: &f64| drawing.color_at(place(&drawing, range, value));
    values.iter().map(color).collect()
}

fn is_sea(color: &Color) -> bool {
    let [red, green, blue] = color.components();
    blue > green && green > red
}

fn named(name: &str, share: f64) -> Color {
    name.parse::<Colormap>().unwrap().color(share)
}

fn is_near(a: Color, b: Color) -> bool {
    let pairs = a.components().into_iter().zip(b.components());
    pairs.into_iter().all(|(a, b)| a.abs_diff(b) < 32)
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn a_band_has_one_colour_whatever_the_range_of_the_data(
        colormap in prop::sample::select(vec!["", "magma", "diverging", "topo", "ffffff,000080", "ff0000,00ff00,0000ff,ffff00"]),
        low in -9.0..1.2_f64,
        high in 2.8..15.0_f64,
    ) {
        let levels = Levels::list([-4.0, -1.0, 1.0, 3.0, 8.0]);
        let color = |range| colors(bands(&ramp(range, &levels), colormap), range, &[2.0]);
        prop_assert_eq!(color([low, high]), color([-9.0, 15.0]));
    }
}

#[test]
fn lines_have_one_colour_whatever_the_range_of_the_data() {
    let color = |range| {
        let contours = ramp(range, &Levels::list([2.0, 4.0, 6.0]));
        let drawing = draw(
            &alone(bands(&contours, "plasma").with_fill(false)),
            page(99.0, 99.0),
        );
        drawing.strokes("Contours")[0].1.color()
    };
    assert_eq!(color([0.0, 3.0]), color([0.0, 9.0]));
}

#[test]
fn a_range_gives_one_colour_to_a_band_among_other_levels() {
    for (levels, value, ranges) in [
        (Levels::interval(2.0), 5.0, [[1.0, 7.0], [-9.0, 31.0]]),
        (
            Levels::list([1.0, 10.0, 100.0, 1000.0]),
            50.0,
            [[2.0, 99.0], [0.0, 2000.0]],
        ),
    ] {
        let range = if value < 9.0 { [0.0, 20.0] } else { [1.0, 1e6] };
        for data in ranges {
            let contours = ramp(data, &levels);
            let layer = bands(&contours, "viridis").with_color_range(range[0], range[1]);
            assert!(is_near(
                colors(layer, data, &[value])[0],
                named("viridis", 0.25)
            ));
        }
    }
    let contours = ramp([-9.0, 31.0], &Levels::interval(2.0));
    let layer = bands(&contours, "viridis").with_color_range(0.0, 20.0);
    let ends = [0.0, 1.0].map(|share| named("viridis", share));
    assert_eq!(colors(layer, [-9.0, 31.0], &[-5.0, 25.0]), ends);
}

#[test]
fn a_list_with_an_entry_for_each_band_is_used_as_it_is() {
    let contours = ramp([0.0, 8.0], &Levels::list([2.0, 4.0, 6.0]));
    let layer = bands(&contours, "ff0000,00ff00,0000ff,ffff00");
    let seen = colors(layer, [0.0, 8.0], &[1.0, 3.0, 5.0, 7.0]);
    let seen = Vec::from_iter(seen.iter().map(Color::to_string));
    assert_eq!(seen, ["#ff0000", "#00ff00", "#0000ff", "#ffff00"]);
}

#[test]
fn a_list_for_the_inner_bands_or_for_lines_is_exact_too() {
    let listed = ["ffff00", "00ff00", "0000ff"].map(|it| Color::from_hex(it).unwrap());
    let contours = ramp([0.0, 8.0], &Levels::list([1.0, 3.0, 5.0, 7.0]));
    let layer = bands(&contours, "ffff00,00ff00,0000ff");
    let seen = colors(layer, [0.0, 8.0], &[2.0, 4.0, 6.0, 7.5]);
    assert!(seen[..3] == listed && seen[3] != seen[2]);

    let contours = ramp([0.0, 8.0], &Levels::list([2.0, 4.0, 6.0]));
    let lines = bands(&contours, "ffff00,00ff00,0000ff").with_fill(false);
    let drawing = draw(&alone(lines), page(99.0, 99.0));
    let strokes = drawing.strokes("Contours").into_iter();
    assert_eq!(Vec::from_iter(strokes.map(|it| it.1.color())), listed);
}

#[test]
fn a_list_for_the_bands_that_an_interval_gives_is_exact_unless_a_range_is_set() {
    let list = "ff0000,00ff00,0000ff,ffff00";
    let listed = Vec::from_iter(list.split(',').filter_map(Color::from_hex));
    for range in [[0.0, 8.0], [0.5, 8.0], [0.0, 7.5], [0.5, 7.5]] {
        let contours = ramp(range, &Levels::interval(2.0));
        let (layer, values) = (bands(&contours, list), [1.0, 3.0, 5.0, 7.0]);
        assert_eq!(colors(layer.clone(), range, &values), listed);
        let spread = colors(layer.with_color_range(1.0, 13.0), range, &values);
        assert_eq!([spread[0], spread[2]], listed[..2]);
    }
}

#[test]
fn an_unfilled_band_shows_what_lies_beneath() {
    let (range, grey) = ([0.0, 8.0], Color::rgb(99, 99, 99));
    let contours = ramp(range, &Levels::list([2.0, 4.0, 6.0]));
    let map = Map::new()
        .with_window(range, range)
        .with_layer(PathLayer::new(&Rect::new(0.0, 0.0, 8.0, 8.0).to_path(0.1)).with_fill(grey))
        .with_layer(bands(&contours, "ffffff,000000,none,ffffff").with_labels(false));
    let drawing = draw(&map, page(120.0, 90.0));
    let seen = [1.0, 3.0, 5.0, 7.0].map(|z| drawing.color_at(place(&drawing, range, z)));
    assert_eq!(seen, [Color::WHITE, Color::BLACK, grey, Color::WHITE]);
}

#[test]
fn hatching_and_dots_keep_to_their_bands_on_every_device_and_are_in_the_key() {
    let range = [0.0, 8.0];
    let contours = ramp(range, &Levels::list([2.0, 4.0, 6.0]));
    for device in [page(120.0, 90.0), plotter(270.0, 190.0), tube(350.0, 260.0)] {
        let drawing = draw(&alone(bands(&contours, "none,hatch,dots,none")), device);
        let x = |value| place(&drawing, range, value).x;
        let marks = |groups: &[&str]| {
            let (mut hatches, mut dots) = (Vec::new(), Vec::new());
            for call in groups.iter().flat_map(|group| drawing.calls_in(group)) {
                match call {
                    Call::Hatch(path, _) => hatches.push(path.bounding_box()),
                    Call::Stroke(path, _) if path.perimeter(0.1) == 0.0 => {
                        dots.extend(path.iter().filter_map(|it| it.end_point()));
                    }
                    Call::Fill(..) => panic!("nothing is painted"),
                    _ => {}
                }
            }
            (hatches, dots)
        };
        let (hatches, dots) = marks(&["Bands", "Patterns"]);
        let [hatch] = hatches[..] else {
            panic!("{hatches:?}")
        };
        assert!((hatch.x0 - x(2.0)).abs() < 0.01 && (hatch.x1 - x(4.0)).abs() < 0.01);
        assert!(dots.len() > 500 && dots.iter().all(|it| (x(4.0)..x(6.0)).contains(&it.x)));
        let (hatches, dots) = marks(&["Colour bar"]);
        assert!(hatches.len() == 1 && dots.len() > 8);
    }
}

#[test]
fn patterns_that_do_not_match_the_bands_are_refused() {
    let contours = ramp([0.0, 8.0], &Levels::list([2.0, 4.0, 6.0]));
    let layer = bands(&contours, "none,hatch,ff0000");
    let refusal = |layer| try_draw(&alone(layer), page(99.0, 99.0)).err();
    assert!(matches!(
        refusal(layer.clone()),
        Some(Error::Fillings {
            areas: 4,
            entries: 3,
            ..
        })
    ));
    assert!(matches!(
        refusal(layer.with_fill(false)),
        Some(Error::Fillings { areas: 0, .. })
    ));
}

#[test]
fn a_diverging_map_is_spread_over_levels_that_do_not_span_zero() {
    for range in [[5050.0, 5890.0], [-890.0, -50.0]] {
        let contours = ramp(range, &Levels::interval(50.0));
        let seen = colors(
            bands(&contours, "spectral"),
            range,
            &[range[0] + 9.0, range[1] - 9.0],
        );
        assert!(
            seen[0].components()[2] > 150 && seen[1].components()[2] < 90,
            "{seen:?}"
        );
    }
}

#[test]
fn the_centre_takes_the_middle_colour() {
    let range = [240.0, 310.0];
    let contours = ramp(range, &Levels::interval(4.0).with_offset(271.0));
    let layer = bands(&contours, "")
        .with_quantity(Quantity::Other)
        .with_color_center(273.0);
    for layer in [layer.clone(), layer.with_color_range(260.0, 300.0)] {
        assert_eq!(colors(layer, range, &[273.0]), [named("diverging", 0.5)]);
    }
}

#[test]
fn land_and_sea_each_take_their_whole_ramp() {
    let range = [-9000.0, 1600.0];
    let levels = [
        -8000, -6000, -4000, -2000, -1000, -200, 0, 100, 200, 400, 700, 1500,
    ];
    let contours = ramp(range, &Levels::list(levels.map(f64::from)));
    let layer = bands(&contours, "").with_quantity(Quantity::Heights);
    let seen = colors(layer, range, &[-8500.0, -100.0, 50.0, 1550.0]);
    let wanted = [("sea", 0.0), ("sea", 1.0), ("land", 0.0), ("land", 1.0)];
    assert!(
        seen.iter()
            .zip(wanted)
            .all(|(&it, (name, end))| is_near(it, named(name, end)))
    );
}

#[test]
fn a_high_plain_is_no_sea_and_depths_are_no_land() {
    let range = [950.0, 4090.0];
    let contours = ramp(range, &Levels::interval(250.0));
    let seen = |quantity| {
        colors(
            bands(&contours, "").with_quantity(quantity),
            range,
            &[960.0, 4050.0],
        )
    };
    let (land, sea) = (seen(Quantity::Heights), seen(Quantity::Depths));
    assert!(!land.iter().any(is_sea) && is_near(land[0], named("land", 0.0)));
    assert!(sea.iter().all(is_sea) && sea[1].lightness() + 0.5 < sea[0].lightness());
}

#[test]
fn the_colours_of_angles_meet_round_the_circle_whether_or_not_the_data_does() {
    for levels in [
        Levels::interval(10.0),
        Levels::list([10.0, 180.0, 190.0, 350.0]),
    ] {
        let levels = levels.with_period(360.0);
        let [within, across] = [[0.5, 359.5], [-20.0, 370.0]].map(|range| {
            let contours = ramp(range, &levels);
            assert_eq!(contours.period().is_some(), range[0] < 0.0);
            colors(
                bands(&contours, "").with_period(360.0),
                range,
                &[5.0, 355.0, 185.0],
            )
        });
        assert!(is_near(within[0], within[1]) && !is_near(within[0], within[2]));
        assert_eq!(within, across);
    }
}

#[test]
fn any_levels_and_spread_can_be_drawn_or_are_refused() {
    let lists: [&[f64]; 5] = [
        &[],
        &[4.0],
        &[-1e308, 1e308],
        &[1e-300, 1.0, 1e300],
        &[20.0, 30.0],
    ];
    for (list, period) in lists.iter().flat_map(|it| [(it, None), (it, Some(7.0))]) {
        let grid = sampled(5, [0.0, 8.0], [0.0, 8.0], |x, _| x);
        let Ok(contours) = grid.contours(&Levels::list(list.to_vec()).with_period(period)) else {
            continue;
        };
        for colormap in ["", "topo", "spectral", "dots", "000000"] {
            let layer = bands(&contours, colormap);
            for layer in [
                layer.clone().with_color_center(1e300),
                layer.clone().with_color_range(-1e308, 1e308),
                layer
                    .clone()
                    .with_color_range(1e-9, 3.0)
                    .with_color_center(2.0),
            ] {
                draw(&alone(layer), plotter(90.0, 70.0));
            }
            assert!(layer.clone().with_color_range(2.0, 2.0).check().is_err());
            assert!(layer.with_color_center(f64::NAN).check().is_err());
        }
    }
}
