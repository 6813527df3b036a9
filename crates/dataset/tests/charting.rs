//! Bands stay valid and tile the map, whatever the projection and its centre.

use epure_dataset::Charting;
use epure_globe::{Chart, Family, Projection, System};
use epure_iso::{Contours, Grid, Levels, Placement};
use geo::{Area, MultiPolygon, Polygon, Rect, Validation};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const COLUMNS: usize = 8;
const ROWS: usize = 7;

/// Whole values on a lattice of 45° by 30°, so that levels tie with samples on every edge.
fn global(values: &[i8], west: f64, levels: &Levels) -> Contours {
    let sample = |index: usize| match values
        [index / (COLUMNS + 1) * COLUMNS + index % (COLUMNS + 1) % COLUMNS]
    {
        ..0 => f64::NAN,
        value => f64::from(value),
    };
    let values = Vec::from_iter((0..(COLUMNS + 1) * ROWS).map(sample));
    on_lattice(
        values,
        COLUMNS + 1,
        [[west, west + 360.0], [-90.0, 90.0]],
        levels,
    )
}

fn on_lattice(values: Vec<f64>, columns: usize, ends: [[f64; 2]; 2], levels: &Levels) -> Contours {
    let rows = values.len() / columns;
    let axis = |count: usize, [from, to]: [f64; 2]| {
        Vec::from_iter((0..count).map(|it| from + (to - from) * it as f64 / (count - 1) as f64))
    };
    let placement = Placement::axes(axis(columns, ends[0]), axis(rows, ends[1]));
    let grid = Grid::new(values, columns, rows).unwrap();
    grid.with_placement(placement)
        .unwrap()
        .contours(levels)
        .unwrap()
}

fn world() -> Rect {
    Rect::new((-180.0, -90.0), (180.0, 90.0))
}

fn projection() -> impl Strategy<Value = Projection> {
    let angle = |limit: i32| {
        let round = (-limit / 15..=limit / 15).prop_map(|it| 15.0 * f64::from(it));
        prop_oneof![2 => round, 1 => -f64::from(limit)..f64::from(limit)]
    };
    (prop::sample::select(Family::ALL), angle(180), angle(90)).prop_map(|(family, x, y)| {
        let named = |centre| Projection::named(family, centre, &System::wgs84(), world());
        named([Some(x), Some(y)])
            .or_else(|_| named([Some(x), None]))
            .unwrap()
    })
}

/// The contours on a map, and the area of their bands, which are checked to be valid and to tile.
fn charted(contours: &Contours, from: &System, onto: &Projection) -> (Contours, f64) {
    let size = area_of(onto).sqrt();
    let chart = Chart::new(from, onto).unwrap().with_tolerance(2e-4 * size);
    let charted = Charting::new(chart).contours(contours).unwrap();
    assert_eq!(charted.warnings(), []);
    let bands = charted.bands();
    for band in bands.iter() {
        let polygons = MultiPolygon::from_iter(band.polygons().map(Polygon::from));
        assert_eq!(polygons.validation_errors(), [], "band {}", band.index());
    }
    let area = bands.polygons().area();
    assert!((area - charted.domain().area()).abs() <= 1e-9 * size * size);
    (charted, area)
}

fn area_of(projection: &Projection) -> f64 {
    Polygon::new(projection.outline().unwrap(), Vec::new()).signed_area()
}

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases: std::env::var("PROPTEST_CASES").map_or(cases, |it| it.parse().unwrap()),
        rng_seed: RngSeed::Fixed(19),
        failure_persistence: None,
        max_shrink_iters: 20,
        ..ProptestConfig::default()
    }
}

fn levels() -> impl Strategy<Value = Levels> {
    prop_oneof![
        Just(Levels::list([1.0, 2.0])),
        Just(Levels::list([0.5, 1.5, 1.501, 2.5])),
    ]
}

fn west() -> impl Strategy<Value = f64> {
    prop_oneof![Just(0.0), Just(-180.0), -360.0..360.0]
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn the_bands_of_a_global_field_are_valid_and_fill_the_map(
        values in prop::collection::vec(0_i8..4, COLUMNS * ROWS),
        (west, levels, onto) in (west(), levels(), projection()),
    ) {
        let (charted, area) = charted(&global(&values, west, &levels), &System::wgs84(), &onto);
        prop_assert!((area / area_of(&onto) - 1.0).abs() < 1e-3, "{}", area / area_of(&onto));
        let domain = charted.domain();
        prop_assert_eq!(domain.iter().map(|it| it.rings().len()).sum::<usize>(), 1);
    }

    #[test]
    fn an_equal_area_map_gives_each_band_one_area_wherever_it_is_centred(
        values in prop::collection::vec(-1_i8..9, COLUMNS * ROWS),
        (west, levels, centre) in (west(), levels(), -12..12),
    ) {
        let contours = global(&values, west, &levels);
        let [first, second] = [(Family::Mollweide, 15.0 * f64::from(centre)), (Family::EqualEarth, 7.0)].map(|(family, x)| {
            let onto = Projection::named(family, [Some(x), None], &System::wgs84(), world()).unwrap();
            let (charted, _) = charted(&contours, &System::wgs84(), &onto);
            [0, 1].map(|level| charted.above(level).area() / area_of(&onto))
        });
        prop_assert!((0..2).all(|it| (first[it] - second[it]).abs() < 5e-3), "{first:?} {second:?}");
    }

    #[test]
    fn a_grid_over_the_pole_stays_valid_on_any_map(
        values in prop::collection::vec(0_i8..4, 25),
        (levels, onto, is_flat) in (levels(), projection(), any::<bool>()),
        shift in prop_oneof![Just(0.0), Just(5e5), -1e6..1e6],
    ) {
        let values = values.into_iter().map(f64::from).collect();
        let contours = on_lattice(values, 5, [[shift - 2e6, shift + 2e6], [-2e6, 2e6]], &levels);
        let arctic: System = "EPSG:3995".parse().unwrap();
        let onto = if is_flat { Projection::of(&System::wgs84()) } else { onto };
        let (charted, _) = charted(&contours, &arctic, &onto);
        if is_flat {
            let [low, high] = charted.bounds().unwrap();
            prop_assert_eq!([low[0], high[0], high[1]], [-180.0, 180.0, 90.0]);
            let back = Charting::new(Chart::new(onto.system(), &Projection::of(&arctic)).unwrap());
            let again = back.contours(&charted).unwrap();
            prop_assert!((again.above(0).area() - contours.above(0).area()).abs() < 0.02 * 16e12);
        }
    }

    #[test]
    fn cutting_at_the_antimeridian_keeps_every_area_and_adds_no_other_vertex(
        values in prop::collection::vec(-1_i8..9, COLUMNS * ROWS),
        (west, levels) in (west(), levels()),
    ) {
        let (contours, wgs84) = (global(&values, west, &levels), System::wgs84());
        let (cut, _) = charted(&contours, &wgs84, &Projection::of(&wgs84));
        for level in 0..2 {
            prop_assert!((cut.above(level).area() - contours.above(level).area()).abs() < 1e-7);
        }
        let latitudes = Vec::from_iter(contours.borders().flat_map(|it| it.0).map(|it| it[1]));
        prop_assert!(cut.lines().points().iter().all(|[x, y]| x.abs() == 180.0 || latitudes.contains(y)));
    }
}

#[test]
fn a_ring_round_the_pole_is_one_closed_line_from_above() {
    let zonal = Vec::from_iter((0..COLUMNS * ROWS).map(|index| (index / COLUMNS) as i8));
    let contours = global(&zonal, 0.0, &Levels::list([5.5]));
    let onto = Projection::named(Family::NorthPolar, [None; 2], &System::wgs84(), world()).unwrap();
    let (charted, _) = charted(&contours, &System::wgs84(), &onto);
    let lines = Vec::from_iter(
        charted
            .lines()
            .iter()
            .map(|it| (it.is_closed(), it.is_depression())),
    );
    assert_eq!(lines, [(true, false)]);
}

#[test]
fn a_system_that_mirrors_keeps_higher_ground_on_the_left() {
    let hill = vec![0.0, 0.0, 0.0, 0.0, 2.0, 0.0, 0.0, 0.0, 0.0];
    let contours = on_lattice(hill, 3, [[14.0, 16.0], [49.0, 51.0]], &Levels::list([1.0]));
    let (wgs84, mirrored) = (System::wgs84(), "EPSG:2065".parse().unwrap());
    let (there, _) = charted(&contours, &wgs84, &Projection::of(&mirrored));
    let (back, area) = charted(&there, &mirrored, &Projection::of(&wgs84));
    assert!(
        [there, back]
            .iter()
            .all(|it| !it.lines().get(0).unwrap().is_depression())
    );
    assert!((area - 4.0).abs() < 0.01, "{area}");
}

#[test]
fn a_line_that_reaches_a_pole_on_the_horizon_from_behind_is_cut_before_it() {
    let rows = [
        "20000020", "00000021", "13330121", "01010303", "32331013", "01302010", "31131332",
    ];
    let values = Vec::from_iter(rows.concat().bytes().map(|digit| (digit - b'0') as i8));
    let contours = global(&values, 21.739_655_647_875_48, &Levels::list([1.0, 2.0]));
    let centre = [Some(45.0), Some(0.0)];
    let onto = Projection::named(Family::Orthographic, centre, &System::wgs84(), world()).unwrap();
    let (_, area) = charted(&contours, &System::wgs84(), &onto);
    assert!((area / area_of(&onto) - 1.0).abs() < 1e-3);
}
