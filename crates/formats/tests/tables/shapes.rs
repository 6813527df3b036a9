//! Without names, the numbers tell points from a matrix, in text and in arrays alike.

use epure_formats::note::Mention;
use epure_formats::table::{Layout, Options, Samples};
use epure_formats::{Error, Input, raster};

use crate::points::points;
use crate::remedy::assert_offers;
use crate::{assert_mentions, kinds, samples};

type Rows = Vec<Vec<f64>>;

/// A number from 0 to 1 with three decimals, which looks random.
fn noise(row: usize, column: usize) -> f64 {
    let mixed = ((row * 31 + column * 1009 + 7) as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 40) as f64 % 1000.0 / 1000.0
}

fn survey(count: usize, row: impl Fn(f64, [f64; 3]) -> Vec<f64>) -> Rows {
    let point = |n| {
        [
            1000.0 + 190.0 * noise(n, 0),
            5000.0 + 95.0 * noise(n, 1),
            30.0 + 9.0 * noise(n, 2),
        ]
    };
    (0..count).map(|n| row(n as f64 + 1.0, point(n))).collect()
}

fn text(rows: &Rows) -> String {
    let line = |row: &Vec<f64>| Vec::from_iter(row.iter().map(f64::to_string)).join(",") + "\n";
    rows.iter().map(line).collect()
}

fn npy(rows: &Rows, is_fortran: bool) -> Vec<u8> {
    let (order, stored) = if is_fortran {
        ("True", turned(rows))
    } else {
        ("False", rows.clone())
    };
    let header = format!(
        "{{'descr': '<f8', 'fortran_order': {order}, 'shape': ({}, {}), }}\n",
        rows.len(),
        rows[0].len()
    );
    let mut bytes = [
        b"\x93NUMPY\x01\0",
        &[header.len() as u8, 0][..],
        header.as_bytes(),
    ]
    .concat();
    bytes.extend(stored.concat().into_iter().flat_map(f64::to_le_bytes));
    bytes
}

fn turned(rows: &Rows) -> Rows {
    (0..rows[0].len())
        .map(|column| rows.iter().map(|row| row[column]).collect())
        .collect()
}

fn in_each_format(rows: &Rows, options: &Options) -> [Result<Samples, Error>; 3] {
    [text(rows).into_bytes(), npy(rows, false), npy(rows, true)].map(|bytes| {
        epure_formats::read(
            &Input::from_bytes("t", bytes)?,
            &raster::Options::new(),
            options,
        )
    })
}

#[track_caller]
fn assert_points(rows: &Rows, options: &Options, expected: &Rows) {
    for samples in in_each_format(rows, options) {
        let Ok(Samples::Points(points)) = samples else {
            panic!("{samples:?} from:\n{}", text(rows));
        };
        assert_eq!(points.xyz().as_flattened(), expected.concat());
        assert_eq!(kinds(points.notes()), ["guessed-columns"]);
    }
}

#[test]
fn x_y_and_z_before_other_columns_are_points() {
    let xyz = survey(20, |_, xyz| xyz.into());
    for rows in [
        survey(20, |n, [x, y, z]| vec![x, y, z, 100.0 + 5.0 * (n % 3.0)]),
        survey(20, |n, [x, y, z]| {
            vec![x, y, z, n, 90.0, 80.0, 0.01, 0.02, 0.99]
        }),
        survey(20, |n, [x, y, z]| vec![x, y, z, n.sin()]),
        turned(&xyz),
    ] {
        assert_points(&rows, &Options::new(), &xyz);
        for samples in in_each_format(&rows, &Options::new().with_layout(Layout::Grid)) {
            assert!(matches!(samples, Ok(Samples::Grid(_))));
        }
    }
}

#[test]
fn three_rows_that_look_alike_are_points_on_request() {
    let xyz: Rows = (0..40)
        .map(|n| [0, 1, 2].map(|axis| noise(n, axis)).into())
        .collect();
    assert_points(
        &turned(&xyz),
        &Options::new().with_layout(Layout::Points),
        &xyz,
    );
    for samples in in_each_format(&turned(&xyz), &Options::new()) {
        assert!(
            matches!(samples, Ok(Samples::Grid(grid)) if kinds(grid.header().notes()) == ["guessed-matrix"])
        );
    }
}

#[test]
fn the_sizes_of_utm_tell_the_northing_from_the_easting() {
    let utm = |row: fn(f64, [f64; 3]) -> Vec<f64>| {
        survey(6, |n, [x, y, z]| row(n, [x + 4e5, y + 5e6, z]))
    };
    for rows in [
        utm(|n, [x, y, z]| vec![n, y, x, z]),
        utm(|n, [x, y, z]| vec![n, x, y, z, 7.0]),
    ] {
        assert_points(&rows, &Options::new(), &utm(|_, xyz| xyz.into()));
    }
}

#[test]
fn a_state_plane_without_point_numbers_keeps_its_order() {
    let rows = survey(6, |_, [x, y, z]| vec![x + 2.1e6, y + 6e5, z]);
    assert_points(&rows, &Options::new(), &rows);
    assert_mentions(&points(text(&rows)).warnings()[0], &["UTM", "2,1,3"]);
}

#[test]
fn after_point_numbers_both_orders_are_offered() {
    let both = [
        Mention::setting("columns", "3,2,4"),
        Mention::setting("columns", "2,3,4"),
        Mention::setting("layout", "grid"),
    ];
    let numbered = survey(16, |n, [x, y, z]| vec![n, y, x, z]);
    for rows in [
        &numbered,
        &survey(8, |n, [x, y, z]| vec![100.0 + n * n, y, x, z, 205.0]),
    ] {
        for samples in in_each_format(rows, &Options::new()) {
            assert_offers(samples.unwrap_err().remedy(), &both);
        }
    }
    assert_offers(
        samples(text(&numbered).replace('\n', ",GND\n"))
            .unwrap_err()
            .remedy(),
        &both,
    );
    let named = points(String::from_iter(
        text(&numbered).lines().map(|line| format!("GS{line}\n")),
    ));
    assert_eq!(named.xyz()[0], numbered[0][1..]);
    assert_offers(named.notes()[0].remedy(), &both[..1]);
}

#[test]
fn a_lattice_with_several_values_is_no_matrix() {
    let rows = (0..20)
        .map(|k| [k % 4, k / 4, k, 2 * k].map(f64::from).into())
        .collect();
    for samples in in_each_format(&rows, &Options::new()) {
        assert!(matches!(samples, Ok(Samples::Grid(grid)) if grid.header().rows() == 5));
    }
}

#[test]
fn true_matrices_stay_matrices() {
    let surfaces: [fn(f64, f64, f64) -> f64; 9] = [
        |x, y, _| 100.0 * x + y,
        |x, y, _| (x + 1.0) * (y + 1.0),
        |x, y, _| y + 1.0 + x * (0.3 * y + x).sin(),
        |x, y, _| (y + 1.0).powf(x),
        |x, y, _| 1000.0 * (-2.0 * x).exp() * (2.0 + y.sin()),
        |x, y, _| (-(x - y / 8.0).powi(2) * 3.0).exp(),
        |_, _, noise| (10.0 * noise).floor(),
        |x, y, noise| if x == 0.0 { y } else { (50.0 * noise).floor() },
        |x, _, noise| 50.0 * x.sin() + noise,
    ];
    for (index, surface) in surfaces.into_iter().enumerate() {
        for [columns, count] in [[4, 12], [5, 8], [6, 40], [30, 3], [30, 4]] {
            let row = |y| {
                (0..columns)
                    .map(|x| surface(x as f64, y as f64, noise(y, x)))
                    .collect()
            };
            for samples in in_each_format(&(0..count).map(row).collect(), &Options::new()) {
                let is_whole = |grid: &raster::Raster| {
                    [grid.header().columns(), grid.header().rows()] == [columns, count]
                };
                assert!(
                    matches!(&samples, Ok(Samples::Grid(grid)) if is_whole(grid)),
                    "surface {index}, {columns} x {count}"
                );
            }
        }
    }
}
