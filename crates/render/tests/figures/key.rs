//! The colour bar and the names of levels.

use epure_iso::Levels;
use epure_render::map::Map;
use epure_render::{Error, Text};
use kurbo::Shape;
use proptest::prelude::*;

use crate::colors::{bands, ramp};
use crate::support::{Drawing, draw, page, seeded, try_draw};

fn drawn(levels: &Levels, range: [f64; 2], width: f64, height: f64) -> Drawing {
    let contours = ramp(range, levels);
    draw(
        &Map::new().with_layer(bands(&contours, "")),
        page(width, height),
    )
}

#[test]
fn uneven_levels_are_named_from_zero_as_far_as_they_fit() {
    let levels = [
        -8000, -6000, -4000, -2000, -1000, -200, 0, 100, 200, 400, 700, 1000, 1500,
    ];
    let levels = Levels::list(levels.map(f64::from));
    let words = |height| drawn(&levels, [-9e3, 2e3], 85.0, height).words("Colour bar");
    assert_eq!(words(75.0).len(), 13);
    assert_eq!(
        words(42.0),
        ["−8000", "−4000", "−1000", "0", "200", "700", "1500"]
    );
}

#[test]
fn a_short_side_of_zero_is_named_too() {
    for (range, end) in [([-19.5, 2.5], "3"), ([-2.5, 19.5], "−3")] {
        let words = drawn(&Levels::interval(1.0), range, 85.0, 55.0).words("Colour bar");
        assert!(words.len() < 9 && words.contains(&end.into()), "{words:?}");
    }
}

#[test]
fn crowded_logarithmic_levels_are_named_by_powers_of_ten() {
    let drawing = drawn(&Levels::logarithmic(24), [0.01, 1e5], 85.0, 45.0);
    let words = drawing.words("Colour bar");
    let is_power = |word: &String| word.trim_matches(['0', '.']) == "1";
    assert!(words.len() > 3 && words.iter().all(is_power), "{words:?}");
}

#[test]
fn a_turn_is_named_in_even_parts() {
    let drawing = drawn(
        &Levels::interval(10.0).with_period(360.0),
        [-20.0, 350.0],
        85.0,
        45.0,
    );
    let words = drawing.words("Colour bar");
    assert!(
        words.len() > 3
            && ["0", "360"]
                .iter()
                .all(|it| words.contains(&it.to_string()))
    );
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn the_bar_names_zero_and_more_and_no_two_names_meet(
        steps in prop::collection::vec(prop::sample::select(vec![1.0, 2.5, 30.0, 700.0]), 3..90),
        is_even: bool,
        zero in 0.0..1.0_f64,
        (width, height) in (50.0..180.0, 45.0..180.0),
    ) {
        let mut levels = vec![0.0];
        for index in 0..steps.len() {
            levels.push(levels[index] + steps[if is_even { 0 } else { index }]);
        }
        let zero = levels[(zero * levels.len() as f64) as usize];
        let levels = Vec::from_iter(levels.iter().map(|level| level - zero));
        let range = [levels[0] - 1.0, levels[levels.len() - 1] + 1.0];
        let drawing = drawn(&Levels::list(levels), range, width, height);
        let words = drawing.words("Colour bar");
        prop_assert!(words.len() >= 2 && words.iter().any(|it| it == "0" || it == "0.0"), "{words:?}");
        prop_assert_eq!(drawing.fault(), None);
    }
}

#[test]
fn an_open_band_has_a_whole_box() {
    let contours = ramp([0.0, 900.0], &Levels::list([2.3, 6.18, 11.83]));
    // With a gap after each, no paint runs on under the next.
    let map = Map::new().with_layer(bands(&contours, "ff0000,none,0000ff,none"));
    let drawing = draw(&map, page(120.0, 90.0));
    let fills = drawing.fills("Colour bar");
    assert!(fills[0].0.area().abs() > fills[1].0.area().abs());
}

#[test]
fn names_stand_for_the_levels_on_the_lines_and_in_the_key() {
    let contours = ramp([0.0, 8.0], &Levels::interval(2.0).with_offset(1.0));
    let names = ["68%", "", "95%", "$x$"].map(|it| Text::parse(it).unwrap());
    let layer = bands(&contours, "").with_level_names(names);
    let drawing = draw(&Map::new().with_layer(layer.clone()), page(120.0, 90.0));
    let mut labels = drawing.words("Labels");
    labels.dedup();
    assert_eq!(labels, ["68%", "95%", "x"]);
    assert_eq!(drawing.words("Colour bar"), labels);

    let short = Map::new().with_layer(layer.with_level_names(["68%"]));
    let error = try_draw(&short, page(120.0, 90.0)).err();
    assert!(matches!(
        error,
        Some(Error::LevelNames {
            levels: 4,
            names: 1,
            ..
        })
    ));
}

#[test]
fn a_long_name_is_cut_short_and_not_left_out() {
    let contours = ramp([0.0, 8.0], &Levels::list([2.0, 4.0, 6.0]));
    let names = ["Low", "Significant at the five per cent level", "High"];
    let map = Map::new().with_layer(bands(&contours, "").with_level_names(names));
    let drawing = draw(&map, page(89.0, 110.0));
    let words = drawing.words("Colour bar");
    assert!(
        words.len() == 3 && words[1].starts_with("Signif"),
        "{words:?}"
    );
    assert_eq!(drawing.fault(), None);
}

#[test]
fn the_bar_of_coloured_lines_shows_the_coast_as_it_is_drawn() {
    let contours = ramp([-5.0, 5.0], &Levels::interval(2.0));
    let map = Map::new().with_layer(bands(&contours, "topo").with_fill(false));
    let drawing = draw(&map, page(120.0, 90.0));
    let coast = drawing.strokes("Coast")[0].1.color();
    assert_eq!(drawing.strokes("Colour bar")[2].1.color(), coast);
}
