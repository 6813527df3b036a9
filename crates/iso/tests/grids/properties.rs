//! Invariants on random grids. Small integers find the ties, and near misses the rounding.

use epure_iso::{Contours, Grid, Levels, Placement, Saddle, Ties};
use geo::{Contains, Validation};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::check;

#[derive(Debug, Clone)]
struct Case {
    columns: usize,
    z: Vec<f64>,
    ties: Ties,
    saddle: Saddle,
}

impl Case {
    fn rows(&self) -> usize {
        self.z.len() / self.columns
    }

    fn grid(&self) -> Grid<'_> {
        Grid::new(&self.z, self.columns, self.rows())
            .unwrap()
            .with_saddle(self.saddle)
    }

    fn levels(&self) -> Levels {
        Levels::list([1.0, 2.0, 3.0]).with_ties(self.ties)
    }

    fn contours(&self) -> Contours {
        self.grid().contours(&self.levels()).unwrap()
    }

    /// One of several kinds of placement, by number.
    fn placement(&self, kind: usize, origin: [f64; 2]) -> Placement<'static> {
        let curved = |place: &dyn Fn(f64, f64) -> [f64; 2]| {
            let points = (0..self.z.len())
                .map(|k| place((k % self.columns) as f64, (k / self.columns) as f64));
            let (x, y): (Vec<f64>, Vec<f64>) =
                points.map(|[x, y]| (origin[0] + x, origin[1] + y)).unzip();
            Placement::curvilinear(x, y)
        };
        let uneven = |start: f64, count| {
            (0..count)
                .map(|k| start + 1.7_f64.powi(k as i32))
                .collect::<Vec<_>>()
        };
        let sector = std::f64::consts::TAU / (self.rows().max(5) - 1) as f64;
        match kind {
            0 => Placement::regular(origin, [1.0, 1.0]),
            1 => Placement::regular(origin, [0.3, -0.7]),
            2 => Placement::axes(
                uneven(origin[0], self.columns),
                uneven(origin[1], self.rows()),
            ),
            3 => Placement::Affine {
                origin,
                column_step: [0.8, 0.6],
                row_step: [-0.6, 0.8],
            },
            4 => Placement::Affine {
                origin,
                column_step: [0.1, 1.3],
                row_step: [0.9, 0.7],
            },
            5 => curved(&|c, r| [c + 0.3 * (0.7 * r).sin(), r + 0.2 * c.cos()]),
            _ => curved(&|c, r| [c * (r * sector).cos(), c * (r * sector).sin()]),
        }
    }
}

fn case(sample: impl Strategy<Value = f64> + Clone) -> impl Strategy<Value = Case> {
    let ties = prop_oneof![Just(Ties::Below), Just(Ties::Above)];
    let saddle = prop_oneof![Just(Saddle::Mean), Just(Saddle::Bilinear)];
    (2..9_usize, 2..9_usize, ties, saddle).prop_flat_map(move |(columns, rows, ties, saddle)| {
        prop::collection::vec(sample.clone(), columns * rows).prop_map(move |z| Case {
            columns,
            z,
            ties,
            saddle,
        })
    })
}

fn integers(end: i32) -> impl Strategy<Value = f64> + Clone {
    prop_oneof![12 => (0..end).prop_map(f64::from), 1 => Just(f64::NAN)]
}

fn tied() -> impl Strategy<Value = Case> {
    prop_oneof![
        case(integers(5)),
        case(integers(3)),
        case(integers(2).prop_map(|z| z + 1.0))
    ]
}

/// Samples that miss a level by about `size`, and cliffs that squeeze the levels as closely.
fn nearly_tied(size: f64) -> impl Strategy<Value = Case> {
    let miss = (-2.0..2.0, prop_oneof![Just(-size), Just(size)])
        .prop_map(|(exponent, size)| size * 10_f64.powf(exponent));
    case(prop_oneof![
        3 => integers(5),
        4 => (1..4, miss.clone()).prop_map(|(z, miss)| f64::from(z) + miss),
        1 => miss.prop_map(f64::recip),
    ])
}

/// An origin, and data that rounding at that origin tests.
fn rounded() -> impl Strategy<Value = ([f64; 2], Case)> {
    prop_oneof![
        (Just([0.0, 0.0]), nearly_tied(4e-15)),
        (Just([500_000.0, 5_000_000.0]), nearly_tied(1e-9)),
        (Just([-3e8, 0.1]), nearly_tied(1e-7)),
    ]
}

fn area(contours: &Contours) -> f64 {
    contours.bands().polygons().area()
}

/// Every segment with its level, in an order that does not depend on how lines are linked.
fn segments(
    contours: &Contours,
    map: impl Fn(f64, [[f64; 2]; 2]) -> (f64, [[f64; 2]; 2]),
) -> Vec<(f64, [[f64; 2]; 2])> {
    let lines = contours.lines().iter();
    let pairs = lines.flat_map(|line| {
        line.points()
            .windows(2)
            .map(move |pair| (line.level(), [pair[0], pair[1]]))
    });
    let mut all: Vec<_> = pairs.map(|(level, pair)| map(level, pair)).collect();
    all.sort_by(|a, b| a.partial_cmp(b).unwrap());
    all
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn bands_are_valid_and_tile_the_domain_despite_ties_and_gaps(case in tied(), kind in 0..7_usize) {
        let grid = case.grid().with_placement(case.placement(kind, [0.0; 2]))?;
        let contours = grid.contours(&case.levels())?;
        check::all(&contours);
        prop_assert!((area(&contours) - check::domain_area(&grid)).abs() < 1e-9);
    }

    #[test]
    fn bands_stay_valid_where_rounding_collapses_them((origin, case) in rounded(), kind in 0..7_usize) {
        let grid = case.grid().with_placement(case.placement(kind, origin))?;
        let contours = grid.contours(&case.levels())?;
        check::all(&contours);
        prop_assert!((area(&contours) - check::domain_area(&grid)).abs() < 1e-10 + 1e-11 * origin[0].abs().max(origin[1]));
    }

    #[test]
    fn mirroring_the_input_mirrors_the_output(case in tied()) {
        let z = case.z.chunks(case.columns).flat_map(|row| row.iter().rev().copied()).collect();
        let mirror = Case { z, ..case.clone() };
        let placement = Placement::regular([1.0 - case.columns as f64, 0.0], [1.0, 1.0]);
        let mirrored = mirror.grid().with_placement(placement)?.contours(&case.levels())?;
        let reflect = |level, [a, b]: [[f64; 2]; 2]| (level, [[-b[0], b[1]], [-a[0], a[1]]]);
        prop_assert_eq!(segments(&mirrored, reflect), segments(&case.contours(), |level, pair| (level, pair)));
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(2), failure_persistence: None, cases: 48, ..Default::default() })]

    #[test]
    fn geo_agrees_that_the_bands_are_valid(case in tied()) {
        for band in case.contours().bands().iter() {
            prop_assert_eq!(band.to_geo().check_validation(), Ok(()));
        }
    }

    #[test]
    fn each_point_lies_in_the_band_of_its_value(case in tied()) {
        let (grid, contours) = (case.grid(), case.grid().contours(&Levels::list([0.5, 1.5, 2.5]))?);
        let (bands, domain) = (contours.bands(), contours.domain().to_geo());
        for (index, &z) in case.z.iter().enumerate() {
            let point = geo::Point::from(grid.position(index % case.columns, index / case.columns).unwrap());
            let holders: Vec<usize> = bands.iter().filter(|band| band.to_geo().contains(&point)).map(|band| band.index()).collect();
            prop_assert_eq!(holders, Vec::from_iter(domain.contains(&point).then_some(z.min(3.0) as usize)));
        }
    }

    #[test]
    fn the_region_above_a_level_is_the_union_of_the_higher_bands(case in tied(), level in 0..4_usize) {
        let contours = case.contours();
        let higher: f64 = contours.bands().iter().filter(|band| band.index() > level).map(|band| band.area()).sum();
        prop_assert!((contours.above(level).area() - higher).abs() < 1e-9);
        prop_assert_eq!(contours.above(level).to_geo().check_validation(), Ok(()));
    }

    #[test]
    fn scaling_by_a_power_of_two_changes_nothing(case in tied(), exponent in prop_oneof![Just(-900), Just(1020)]) {
        let factor = 2_f64.powi(exponent);
        let scaled = Case { z: case.z.iter().map(|z| z * factor).collect(), ..case.clone() };
        let contours = scaled.grid().contours(&Levels::list([factor, 2.0 * factor, 3.0 * factor]).with_ties(case.ties))?;
        prop_assert_eq!(segments(&contours, |level, pair| (level / factor, pair)), segments(&case.contours(), |level, pair| (level, pair)));
    }
}
