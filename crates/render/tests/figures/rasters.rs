//! Rasters under the lines.

use epure_iso::{Grid, Levels, Placement};
use epure_pen::{Call, Color, Device, Feature, Image};
use epure_render::map::{ContourLayer, Coordinates, Map, PointLayer, RasterLayer, Scale};
use kurbo::{Affine, Point, Size};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::support::{recorder, sampled};

const MARK: Color = Color::rgb(1, 2, 3);

/// On a page of 60 mm, with pixels of 0.4 mm.
fn calls(map: &Map<'_>) -> Vec<Call> {
    let mut pen = recorder(Device::new(Size::new(60.0, 60.0), 0.1).with_features(Feature::ALL));
    map.draw(&mut pen).unwrap();
    pen.calls().to_vec()
}

fn image(calls: &[Call]) -> (&Image, Affine) {
    let found = calls.iter().find_map(|call| match call {
        Call::Image(image, place) => Some((image, *place)),
        _ => None,
    });
    found.unwrap()
}

/// The pixel under the place where the map puts a point.
fn pixel_at(map: &Map<'_>, point: [f64; 2]) -> [u8; 4] {
    let mark = PointLayer::new(vec![point]).with_color(MARK);
    let calls = calls(&map.clone().with_layer(mark).with_bare(true));
    let place = calls.iter().find_map(|call| match call {
        Call::Stroke(path, style) if style.color() == MARK => path.elements()[0].end_point(),
        _ => None,
    });
    let (image, onto) = image(&calls);
    let Point { x, y } = onto.inverse() * place.unwrap();
    let (column, row) = (x * image.width() as f64, (1.0 - y) * image.height() as f64);
    match (0.0..1.0).contains(&x) && (0.0..1.0).contains(&y) {
        true => image.pixels()[row as usize * image.width() + column as usize],
        false => [0; 4],
    }
}

/// A grid whose samples' colours have their column for green and their row for blue.
fn numbered(columns: usize, rows: usize, placement: Placement<'static>) -> Grid<'static> {
    let colors =
        Vec::from_iter((0..columns * rows).map(|it| (it % columns * 256 + it / columns) as f64));
    Grid::new(colors, columns, rows)
        .unwrap()
        .with_placement(placement)
        .unwrap()
}

fn placement(kind: usize) -> Placement<'static> {
    let fan = |part: fn(f64) -> f64| {
        let place = |it: u32| 9.0 + f64::from(3 + it / 6) * part(0.7 * f64::from(it % 6));
        Vec::from_iter((0..30).map(place))
    };
    match kind {
        0 => Placement::regular([3.0, 9.0], [2.0, -1.5]),
        1 => Placement::Affine {
            origin: [9.0, 3.0],
            column_step: [1.0, 0.5],
            row_step: [-0.5, 1.0],
        },
        2 => Placement::axes(
            vec![2.0, 3.0, 5.0, 8.0, 9.0, 12.0],
            vec![11.0, 9.0, 6.0, 5.0, 3.0],
        ),
        _ => Placement::curvilinear(fan(f64::cos), fan(f64::sin)),
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 48,
        rng_seed: RngSeed::Fixed(20),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn each_sample_lies_under_its_own_position(
        kind in 0..4_usize,
        (column, row) in (1..5_usize, 1..4_usize),
        [x_reversed, y_down, is_log, has_window] in any::<[bool; 4]>(),
    ) {
        let grid = numbered(6, 5, placement(kind));
        let point @ [x, y] = grid.position(column, row).unwrap();
        let mut map = Map::new()
            .with_layer(RasterLayer::of_colors(grid.view()))
            .with_x_reversed(x_reversed)
            .with_y_down(y_down)
            .with_aspect(epure_render::map::Aspect::Free)
            .with_xscale(if is_log { Scale::Log } else { Scale::Linear });
        map = match has_window {
            true => map.with_window([x - 1.3, x + 2.1], [y - 2.2, y + 0.7]),
            false => map.with_window([1.0, 17.0], [1.0, 17.0]),
        };
        prop_assert_eq!(pixel_at(&map, point), [0, column as u8, row as u8, 255]);
    }
}

#[test]
fn cells_end_half_way_between_samples_and_missing_ones_are_clear() {
    let grid = Grid::new(&[0.0, 9.0, f64::NAN, 9.0][..], 2, 2).unwrap();
    let map = Map::new()
        .with_layer(RasterLayer::new(grid))
        .with_window([-1.0, 2.0], [-1.0, 2.0]);
    let [black, white] = [[0, 0, 0, 255], [255; 4]];
    assert_eq!(
        [-0.499, 0.499, 0.501].map(|x| pixel_at(&map, [x, 0.0])),
        [black, black, white]
    );
    assert_eq!(
        [[-0.501, 0.0], [0.0, 0.501]].map(|it| pixel_at(&map, it)[3]),
        [0; 2]
    );
}

#[test]
fn a_fine_raster_is_averaged_down_to_the_device() {
    let chequers = Vec::from_iter((0..901 * 901).map(|it| (it % 2) as u8));
    let calls =
        calls(&Map::new().with_layer(RasterLayer::new(Grid::new(chequers, 901, 901).unwrap())));
    let (image, _) = image(&calls);
    assert!((100..=150).contains(&image.width()), "{image:?}");
    assert!(image.pixels().iter().all(|it| it[0].abs_diff(128) < 6));
}

#[test]
fn longitudes_wrap_round() {
    let world = numbered(12, 6, Placement::regular([15.0, -75.0], [30.0, 30.0]));
    let map = Map::new()
        .with_layer(RasterLayer::of_colors(world))
        .with_coordinates(Coordinates::Degrees)
        .with_window([-180.0, 180.0], [-90.0, 90.0]);
    assert_eq!(
        [-170.0, -2.0, 2.0].map(|x| pixel_at(&map, [x, 10.0])[1]),
        [6, 11, 0]
    );
}

#[cfg(feature = "globe")]
#[test]
fn a_projection_takes_samples_where_it_takes_points() {
    use epure_globe::{Chart, Family, Projection, System, geo_types::Rect};
    let (wgs84, all) = (System::wgs84(), Rect::new((-180.0, -90.0), (180.0, 90.0)));
    let world = numbered(12, 6, Placement::regular([15.0, -75.0], [30.0, 30.0]));
    for family in [Family::Robinson, Family::Orthographic, Family::NorthPolar] {
        let projection = Projection::named(family, [Some(170.0), None], &wgs84, all).unwrap();
        let chart = Chart::new(&wgs84, &projection).unwrap();
        let layer = RasterLayer::of_colors(world.view())
            .with_chart(&chart)
            .unwrap();
        let map = Map::new()
            .with_projection(&projection)
            .unwrap()
            .with_layer(layer);
        for (longitude, column) in [(175.0, 5), (-175.0, 6)] {
            let point = chart.point((longitude, 50.0).into()).unwrap();
            assert_eq!(
                pixel_at(&map, point.into()),
                [0, column, 4, 255],
                "{family}"
            );
        }
    }
}

#[test]
fn relief_lies_over_the_bands_and_under_the_lines() {
    let ramp = sampled(9, [0.0, 1.0], [0.0, 1.0], |x, _| x);
    let contours = ramp.contours(&Levels::list([0.3])).unwrap();
    let map = Map::new().with_layer(RasterLayer::of_relief(ramp.view()));
    let calls = calls(&map.with_layer(ContourLayer::new(&contours).with_fill(true)));
    let names = calls.iter().filter_map(|call| match call {
        Call::BeginGroup(name) => Some(name.as_str()),
        _ => None,
    });
    assert_eq!(Vec::from_iter(names)[..3], ["Bands", "Relief", "Contours"]);
}

#[test]
fn lines_and_labels_turn_light_on_a_dark_image_unless_their_colour_was_chosen() {
    let ramp = sampled(9, [0.0, 1.0], [0.0, 1.0], |x, _| x);
    let contours = ramp.contours(&Levels::list([0.3])).unwrap();
    let lightness = |high: f64, layer: ContourLayer<'_>| {
        let image = RasterLayer::new(ramp.view()).with_color_range(0.0, high);
        let calls = calls(&Map::new().with_layer(image).with_layer(layer));
        let line = calls.iter().find_map(|call| match call {
            Call::Stroke(_, style) => Some(style.color().lightness()),
            _ => None,
        });
        let label = calls.iter().find_map(|call| match call {
            Call::Text(_, style, _) => Some(style.color().lightness()),
            _ => None,
        });
        [line, label].map(|it| it.unwrap() > 0.5)
    };
    let plain = || ContourLayer::new(&contours);
    assert_eq!(lightness(5.0, plain()), [true; 2]);
    assert_eq!(lightness(0.1, plain()), [false; 2]);
    assert_eq!(
        lightness(5.0, plain().with_line_color(Color::BLACK)),
        [false, true]
    );
}

#[test]
fn a_colour_bar_names_round_values() {
    let ramp = sampled(9, [0.0, 1.0], [0.0, 1.0], |x, _| 103.7 + 391.0 * x);
    let calls =
        calls(&Map::new().with_layer(RasterLayer::new(ramp).with_key(true).with_title("Heat")));
    for wanted in ["Heat", "200", "400"] {
        assert!(
            calls
                .iter()
                .any(|it| matches!(it, Call::Text(text, ..) if text == wanted)),
            "{wanted}"
        );
    }
}
