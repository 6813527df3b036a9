//! Bicubic refinement.

use epure_iso::smooth::Bicubic;
use epure_iso::{Error, Grid, Levels, Placement};

use crate::checks::*;

fn nodes(grid: &Grid<'_>) -> impl Iterator<Item = (usize, usize)> + use<> {
    let columns = grid.columns();
    (0..columns * grid.rows()).map(move |k| (k % columns, k / columns))
}

#[test]
fn rough_grids_keep_their_samples_range_and_domain() {
    for seed in 0..60 {
        let mut random = Random(seed);
        let (grid, levels, pieces) = (random.rough_grid(5), random.levels(), 1 + random.below(4));
        let fine = Bicubic::new()
            .with_subdivisions(pieces)
            .apply(&grid)
            .unwrap();
        assert!(nodes(&grid).all(|(c, r)| fine.value(c * pieces, r * pieces) == grid.value(c, r)));
        assert_eq!(fine.range(), grid.range());
        assert_sound(
            &fine.contours(&levels).unwrap(),
            grid.contours(&levels).unwrap().domain().area(),
            seed,
        );
    }
}

#[test]
fn a_quadratic_is_reproduced_on_uneven_axes() {
    let height = |[x, y]: Point| x * x + 0.5 * x * y + 2.0 * y * y + 3.0 * x + 4.0 * y;
    let (x, y) = ([0.0, 1.0, 1.5, 4.0], [3.0, 2.5, 1.0, 0.0]);
    let values: Vec<f64> = y.iter().flat_map(|&y| x.map(|x| height([x, y]))).collect();
    let grid = Grid::new(values, 4, 4)
        .unwrap()
        .with_placement(Placement::axes(&x[..], &y[..]))
        .unwrap();
    let fine = Bicubic::new().apply(&grid).unwrap();
    assert_eq!(
        (fine.columns(), fine.rows(), fine.bounds()),
        (16, 16, grid.bounds())
    );
    for (column, row) in nodes(&fine) {
        assert!(
            (fine.value(column, row).unwrap() - height(fine.position(column, row).unwrap())).abs()
                < 1e-12
        );
    }
}

#[test]
fn a_plane_stays_a_plane_beside_a_gap() {
    let grid = sampled(5, |x, y| {
        if (x, y) == (2.0, 2.0) {
            f64::NAN
        } else {
            x + 2.0 * y
        }
    });
    let fine = Bicubic::new().apply(&grid).unwrap();
    for (column, row) in nodes(&fine) {
        let in_gap = column.abs_diff(10) + row.abs_diff(10) < 5;
        let error = fine
            .value(column, row)
            .map(|z| (z - (column + 2 * row) as f64 / 5.0).abs());
        assert_eq!(error.map(|error| error < 1e-12), (!in_gap).then_some(true));
    }
}

#[test]
fn a_flat_sea_grows_no_islands() {
    let grid = sampled(9, |x, y| match (x, y) {
        (4.0, 4.0) => 9.0,
        (0.0, 0.0) => -5.0,
        _ => 0.0,
    });
    let fine = Bicubic::new().apply(&grid).unwrap();
    assert_eq!(
        fine.contours(&Levels::list([0.0])).unwrap().lines().len(),
        1
    );
}

#[test]
fn contours_of_a_refined_cone_turn_less() {
    let (grid, levels) = (
        sampled(9, |x, y| (x - 4.0).hypot(y - 4.0)),
        Levels::list([1.5, 2.5, 3.5]),
    );
    let turn = |grid: &Grid<'_>| largest_turn(&paths(grid.contours(&levels).unwrap().lines()));
    assert!(turn(&grid) > 2.5 * turn(&Bicubic::new().apply(&grid).unwrap()));
}

#[test]
fn the_largest_numbers_leave_no_gap() {
    let grid = sampled(4, |x, y| {
        if (x + y) % 2.0 == 0.0 {
            f64::MAX
        } else {
            f64::MIN
        }
    });
    let fine = Bicubic::new().apply(&grid).unwrap();
    assert!(nodes(&fine).all(|(column, row)| fine.value(column, row).is_some()));
}

#[test]
fn too_large_a_result_and_too_small_a_grid_are_refused() {
    let refined = Bicubic::new()
        .with_subdivisions(1000)
        .apply(&sampled(22, |x, _| x));
    assert!(matches!(refined, Err(Error::Limit { .. })));
    let refined = Bicubic::new().apply(&Grid::new(&[1, 2], 2, 1).unwrap());
    assert!(matches!(refined, Err(Error::TooSmall { .. })));
}

#[cfg(feature = "mesh")]
#[test]
fn rough_meshes_keep_their_domain() {
    for seed in 0..12 {
        let mut random = Random(seed);
        let mesh = random.rough_mesh();
        let contours =
            epure_iso::triangles::contours(&mesh.refine(3).unwrap(), &random.levels()).unwrap();
        assert_sound(&contours, mesh.area(), seed);
    }
}
