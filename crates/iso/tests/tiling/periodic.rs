//! Values that wrap round.

use std::f64::consts::{PI, TAU};

use epure_iso::epure_mesh::Builder;
use epure_iso::smooth::Bicubic;
use epure_iso::triangles::{self, Diagonals};
use epure_iso::{Band, Contours, Error, Grid, Levels, LineStream};
use proptest::prelude::*;

use crate::scenes::{Data, scenes};
use crate::{
    assert_samples_in_own_bands, assert_tiles, assert_tiles_however_redrawn, config, ties,
};

fn sampled(size: usize, z: impl Fn(f64, f64) -> f64) -> Grid<'static> {
    let values = (0..size * size).map(|k| z((k % size) as f64, (k / size) as f64));
    Grid::new(values.collect::<Vec<_>>(), size, size).unwrap()
}

fn grid_and_mesh(grid: Grid<'static>) -> [Data; 2] {
    [
        Data::Mesh(triangles::split_grid(&grid, Diagonals::Rising).unwrap()),
        Data::Grid(grid),
    ]
}

fn bounds(contours: &Contours) -> Vec<[f64; 2]> {
    let bands = contours.bands();
    bands
        .iter()
        .map(|band| [band.min().unwrap(), band.max().unwrap()])
        .collect()
}

fn degrees(interval: f64) -> Levels {
    Levels::interval(interval).with_period(360.0)
}

fn veering(start: f64) -> Grid<'static> {
    sampled(6, |x, _| {
        (335.0 + 10.0 * x - start).rem_euclid(360.0) + start
    })
}

fn vortex() -> Grid<'static> {
    sampled(6, |x, y| {
        (y - 2.4).atan2(x - 2.3).to_degrees().rem_euclid(360.0)
    })
}

#[test]
fn a_wind_that_veers_through_north_has_one_line() {
    for (start, below) in [
        (0.0, [330.0, 360.0]),
        (720.0, [330.0, 360.0]),
        (-180.0, [-30.0, 0.0]),
    ] {
        for data in grid_and_mesh(veering(start)) {
            let contours = data.contours(&degrees(30.0));
            let line = contours.lines().get(0).unwrap();
            assert_eq!((contours.lines().len(), line.level()), (1, 0.0));
            assert!(line.points().iter().all(|point| point[0] == 2.5));
            assert_eq!(
                line.points()[0],
                [2.5, 5.0],
                "the higher side is on the left"
            );
            let bands = bounds(&contours);
            assert!(bands.len() == 2 && bands.contains(&below) && bands.contains(&[0.0, 30.0]));
        }
    }
}

#[test]
fn the_band_across_the_wrap_is_one_band() {
    let contours = veering(0.0)
        .contours(&degrees(30.0).with_offset(15.0))
        .unwrap();
    assert_eq!(
        bounds(&contours),
        [[15.0, 45.0], [315.0, 345.0], [345.0, 375.0]]
    );
    let bands = contours.bands();
    let north = bands.get(2).unwrap();
    assert_eq!((north.polygons().len(), north.area()), (1, 15.0));
    assert_eq!(
        (contours.period(), contours.above(11).area()),
        (Some(360.0), 15.0)
    );
}

#[test]
fn every_level_runs_to_one_point_of_a_vortex() {
    for data in grid_and_mesh(vortex()) {
        let contours = data.contours(&degrees(30.0));
        assert!(
            contours
                .lines()
                .iter()
                .map(|line| line.level())
                .eq((0..12).map(|k| f64::from(30 * k)))
        );
        let centre = contours.lines().points()[0];
        assert!(
            contours
                .lines()
                .iter()
                .all(|line| line.points()[0] == centre)
        );
        assert!(centre.iter().all(|along| (2.0..3.0).contains(along)));
        assert!(
            contours
                .bands()
                .iter()
                .all(|band| band.polygons().len() == 1)
        );
        assert_tiles_however_redrawn(&contours, 25.0);
    }
}

#[test]
fn listed_levels_keep_their_numbers_and_count_once() {
    let levels = |list: &[f64]| {
        let contours = vortex()
            .contours(&Levels::list(list.iter().copied()).with_period(360.0))
            .unwrap();
        assert_eq!(contours.lines().len(), contours.levels().len());
        assert_tiles(&contours, 25.0);
        contours.levels().to_vec()
    };
    assert_eq!(levels(&[-90.0, 90.0]), [-90.0, 90.0]);
    assert_eq!(levels(&[0.1, 180.0, 360.1]), [0.1, 180.0]);
    assert_eq!(levels(&[360.0]), [360.0]);
    assert_eq!(levels(&[10.0, 100.0, 400.0]), [10.0, 40.0, 100.0]);
    assert_eq!(levels(&[]), []);
}

#[test]
fn a_count_of_levels_divides_the_period() {
    let step = |period: f64, count| {
        let grid = sampled(6, |x, y| (y - 2.4).atan2(x - 2.3) / TAU * period);
        let contours = grid
            .contours(&Levels::count(count).with_period(period))
            .unwrap();
        let step = contours.interval().unwrap();
        assert_eq!(contours.levels().len() as f64, (period / step).round());
        step
    };
    assert_eq!(
        [1, 4, 8, 12, 20, 36].map(|count| step(360.0, count)),
        [360.0, 90.0, 45.0, 30.0, 20.0, 10.0]
    );
    assert_eq!(
        [step(TAU, 12), step(24.0, 12), step(1.0, 12)],
        [PI / 6.0, 2.0, 0.1]
    );
    let narrow = veering(0.0).contours(&Levels::count(10).with_period(360.0));
    assert_eq!(narrow.unwrap().interval(), Some(5.0));
}

#[test]
fn a_smooth_surface_goes_the_short_way_and_keeps_flats() {
    for data in grid_and_mesh(veering(0.0)) {
        let contours = data.refined(4, Some(360.0)).contours(&degrees(30.0));
        assert_eq!(contours.lines().len(), 1);
        assert!(
            contours
                .lines()
                .points()
                .iter()
                .all(|point| (point[0] - 2.5).abs() < 0.01)
        );
    }
    let steps = sampled(8, |x, _| if x < 4.0 { 330.0 } else { 30.0 });
    let fine = Bicubic::new().with_period(360.0).apply(&steps).unwrap();
    assert_eq!(
        [fine.value(2, 3), fine.value(33, 3)],
        [Some(330.0), Some(30.0)]
    );
}

#[test]
fn values_along_a_boundary_go_the_short_way() {
    let points = [
        [0.0, 0.0, 350.0],
        [4.0, 0.0, 10.0],
        [4.0, 9.0, 10.0],
        [0.0, 9.0, 350.0],
    ];
    for (rescale, pieces) in [(false, 1), (true, 1), (false, 3), (true, 3)] {
        let cut = Builder::new(&points)
            .with_window([1.0, 3.5], [1.0, 8.0])
            .with_rescale(rescale);
        let mesh = cut.build().unwrap().refine_periodic(pieces, 360.0).unwrap();
        let contours = triangles::contours(&mesh, &degrees(30.0)).unwrap();
        assert_eq!(bounds(&contours), [[0.0, 30.0], [330.0, 360.0]]);
        assert_tiles(&contours, 17.5);
    }
}

#[test]
fn noise_full_of_vortices_is_tiled() {
    let noise = sampled(14, |x, y| {
        ((x * 12.9898 + y * 78.233).sin() * 43758.5)
            .round()
            .rem_euclid(24.0)
            * 15.0
    });
    for data in grid_and_mesh(noise) {
        assert_tiles_however_redrawn(&data.contours(&degrees(60.0)), 169.0);
    }
}

#[test]
fn what_cannot_wrap_round_is_refused() {
    let is_refused = |error| matches!(error, Some(Error::Periodic { .. }));
    assert!(is_refused(LineStream::new(2, 2, &degrees(30.0)).err()));
    assert!(is_refused(
        vortex()
            .contours(&Levels::logarithmic(5).with_period(360.0))
            .err()
    ));
    for period in [0.0, -360.0, f64::NAN, f64::INFINITY] {
        let result = vortex().contours(&Levels::default().with_period(period));
        assert!(matches!(
            result,
            Err(Error::Parameter {
                name: "the period",
                ..
            })
        ));
    }
}

/// Even, so that some neighbours are exactly opposite.
const PERIOD: f64 = 8.0;

fn holds(band: Band<'_>, z: f64) -> Option<bool> {
    let (min, max) = match (band.min(), band.max()) {
        (Some(min), Some(max)) => (min, max),
        _ => return crate::holds(band, z),
    };
    let past = (z - min).rem_euclid(PERIOD);
    (past != 0.0 && past != max - min).then_some(past < max - min)
}

fn lists() -> impl Strategy<Value = Vec<f64>> {
    prop::collection::vec((-8..24).prop_map(|k| f64::from(k) / 2.0), 0..5)
}

fn levels() -> impl Strategy<Value = Levels> {
    let interval = prop::sample::select(vec![1.0, 2.0, 3.0, 4.0]).prop_map(Levels::interval);
    let rule = prop_oneof![lists().prop_map(Levels::list), interval];
    (rule, ties(), 0..2).prop_map(|(levels, ties, half)| {
        levels
            .with_ties(ties)
            .with_offset(f64::from(half) / 2.0)
            .with_period(PERIOD)
    })
}

/// The pieces of the lines on a coarse lattice, so that rounding does not tell.
fn segments(contours: &Contours, shift: f64, period: f64) -> Vec<(i64, [[i64; 2]; 2])> {
    let coarse = |along: f64| (along * 1e4 + 0.123).round() as i64;
    let mut all = Vec::new();
    for line in contours.lines().iter() {
        let level = coarse((line.level() - shift).rem_euclid(period));
        all.extend(
            line.points()
                .array_windows()
                .map(|ends: &[_; 2]| (level, ends.map(|p| p.map(coarse)))),
        );
    }
    all.sort_unstable();
    all
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn cyclic_bands_tile_the_domain_and_hold_their_samples(scene in scenes(8), levels in levels(), start in -1..1) {
        if let Some(data) = scene.data(|z| z + f64::from(4 * start)) {
            let contours = data.contours(&levels);
            assert_tiles_however_redrawn(&contours, data.area());
            assert_samples_in_own_bands(&scene, &data, &contours, holds);
            let bands = contours.bands();
            for level in 0..contours.levels().len() {
                let higher = bands.iter().filter(|band| band.index() > level);
                let area: f64 = higher.map(|band| band.area()).sum();
                prop_assert!((contours.above(level).area() - area).abs() < 1e-6);
            }
        }
    }

    #[test]
    fn cyclic_bands_of_a_smooth_surface_tile_the_domain(scene in scenes(8), levels in levels()) {
        if let Some(data) = scene.data(|z| z) {
            assert_tiles(&data.refined(2, Some(PERIOD)).contours(&levels), data.area());
        }
    }

    #[test]
    fn values_within_rounding_of_a_level_or_the_wrap_do_no_harm(scene in scenes(24), ties in ties()) {
        if let Some(data) = scene.data(|z| (z / 3.0).floor() * TAU / 7.0 + (z % 3.0 - 1.0) * 1e-15) {
            let levels = Levels::interval(TAU / 7.0).with_ties(ties).with_period(TAU);
            assert_tiles(&data.contours(&levels), data.area());
        }
    }

    #[test]
    fn whole_periods_change_nothing(scene in scenes(8), levels in levels(), turns in any::<[u8; 7]>()) {
        let mut turns = turns.into_iter().cycle().map(|turns| f64::from(turns % 3) * PERIOD);
        let scene = scene.without_choices();
        if let Some(data) = scene.data(|z| z)
            && let Some(turned) = scene.data(|z| z + turns.next().unwrap())
        {
            prop_assert_eq!(data.contours(&levels), turned.contours(&levels));
        }
    }

    /// The period is odd, since exact opposites have no short way round.
    #[test]
    fn a_shift_of_values_and_levels_moves_no_line(scene in scenes(7), list in lists(), shift in 1..7_u8, ties in ties()) {
        let scene = scene.without_choices();
        let lines = |shift: f64| {
            let levels = Levels::list(list.iter().map(|level| level + shift)).with_ties(ties);
            let data = scene.data(|z| (z + shift) % 7.0)?;
            Some(segments(&data.contours(&levels.with_period(7.0)), shift, 7.0))
        };
        prop_assert_eq!(lines(0.0), lines(shift.into()));
    }

    #[test]
    fn data_that_does_not_wrap_has_its_ordinary_contours(scene in scenes(5), levels in crate::levels()) {
        if let Some(data) = scene.data(|z| z) {
            prop_assert_eq!(data.contours(&levels.clone().with_period(PERIOD)), data.contours(&levels));
        }
    }
}
