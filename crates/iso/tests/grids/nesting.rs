//! Which ring encloses which.

use epure_iso::{Contours, Levels, Placement};
use geo::{Area, Contains, Covers, Point, Polygon};

use crate::{hills, sampled};

fn rings(contours: &Contours) -> Vec<(f64, bool, Option<usize>)> {
    contours
        .lines()
        .iter()
        .zip(contours.parents())
        .map(|(line, parent)| (line.level(), line.is_depression(), parent))
        .collect()
}

#[test]
fn a_crater_differs_from_a_double_peak() {
    let levels = Levels::list([0.5, 2.5]);
    let crater = sampled(21, 21, |x, y| {
        4.0 - ((x - 10.0).hypot(y - 10.0) - 3.0).abs()
    });
    assert_eq!(
        rings(&crater.contours(&levels).unwrap()),
        [
            (0.5, false, None),
            (2.5, false, Some(0)),
            (2.5, true, Some(1))
        ]
    );
    let peaks = sampled(21, 21, |x, y| {
        4.0 - ((x - 10.0).abs() - 3.0).hypot(y - 10.0)
    });
    assert_eq!(
        rings(&peaks.contours(&levels).unwrap()),
        [
            (0.5, false, None),
            (2.5, false, Some(0)),
            (2.5, false, Some(0))
        ]
    );
}

#[test]
fn rings_that_coincide_nest_in_the_order_of_their_levels() {
    for (sign, parents) in [
        (1.0, [None, Some(0), Some(1)]),
        (-1.0, [Some(1), Some(2), None]),
    ] {
        let mesa = sampled(6, 6, |x, y| {
            sign * if x.min(y) >= 2.0 && x.max(y) <= 3.0 {
                9.0
            } else {
                -1e30
            }
        });
        assert_eq!(
            mesa.contours(&Levels::list([-1.0, 0.0, 1.0]))
                .unwrap()
                .parents(),
            parents
        );
    }
}

#[test]
fn the_parent_is_the_smallest_ring_around() {
    let terraces = sampled(22, 18, |x, y| {
        if x * y * (21.0 - x) * (17.0 - y) == 0.0 {
            -0.5
        } else {
            (hills(3.3 * x, 3.9 * y) / 25.0).round()
        }
    });
    let contours = terraces.contours(&Levels::interval(1.0)).unwrap();
    let shapes: Vec<_> = contours
        .lines()
        .iter()
        .map(|line| Polygon::new(line.to_geo(), vec![]))
        .collect();
    assert!(shapes.len() > 20 && contours.lines().iter().all(|line| line.is_closed()));
    for (index, parent) in contours.parents().into_iter().enumerate() {
        let around = (0..shapes.len())
            .filter(|&other| other != index && shapes[other].covers(&shapes[index]));
        assert_eq!(
            parent,
            around.min_by(|&a, &b| shapes[a]
                .unsigned_area()
                .total_cmp(&shapes[b].unsigned_area()))
        );
    }
}

#[test]
fn holes_find_long_exteriors_however_they_crowd() {
    const COLUMNS: usize = 900;
    // Two plateaus full of pits, one with an exterior of over a thousand vertices.
    let pitted = sampled(COLUMNS, 7, |x, y| {
        let is_ditch = x * y * (899.0 - x) * (6.0 - y) * (x - 600.0) == 0.0;
        let is_pit = x % 3.0 == 0.0 && y % 2.0 == 0.0;
        if is_ditch || is_pit {
            -1.0
        } else {
            1.0 + hills(x, y)
        }
    });
    for last in [899.0, 1e7] {
        let xs: Vec<f64> = (0..899).map(f64::from).chain([last]).collect();
        let ys: Vec<f64> = (0..7).map(f64::from).collect();
        let grid = pitted
            .clone()
            .with_placement(Placement::axes(xs, ys))
            .unwrap();
        let plateaus = grid.contours(&Levels::list([0.0])).unwrap().above(0);
        let holes: Vec<_> = plateaus
            .iter()
            .map(|polygon| polygon.holes().len())
            .collect();
        assert_eq!(holes, [2 * 199, 2 * 99]);
        assert!(plateaus.get(0).unwrap().exterior().points().len() > 1100);
        for polygon in plateaus.iter() {
            let shell = Polygon::new(polygon.exterior().points().to_vec().into(), vec![]);
            let mut corners = polygon.holes().map(|hole| Point::from(hole.points()[0]));
            assert!(corners.all(|corner| shell.contains(&corner)));
        }
    }
}
