//! Small grids on which other tools go wrong.

use std::f64::consts::PI;

use epure_iso::{Contours, Error, Grid, Levels, Placement, Saddle, Ties};

use crate::{check, grid, sampled};

fn trace<const N: usize>(grid: &Grid<'_>, levels: [f64; N]) -> Contours {
    let contours = grid.contours(&Levels::list(levels)).unwrap();
    check::all(&contours);
    contours
}

fn points(contours: &Contours) -> Vec<Vec<[f64; 2]>> {
    contours
        .lines()
        .iter()
        .map(|line| line.points().to_vec())
        .collect()
}

/// For each band, the area and the number of holes of each polygon.
fn polygons(contours: &Contours) -> Vec<Vec<(f64, usize)>> {
    let bands = contours.bands();
    bands
        .iter()
        .map(|band| {
            band.polygons()
                .map(|polygon| (polygon.area(), polygon.holes().len()))
                .collect()
        })
        .collect()
}

#[test]
fn a_thin_valley_at_the_level_leaves_no_spike() {
    let contours = trace(&grid(&[[2., 2., 2.], [0., 1., 1.], [2., 2., 2.]]), [1.0]);
    assert_eq!(points(&contours), [[[0.0, 1.5], [1.0, 1.0], [0.0, 0.5]]]);
    assert_eq!(polygons(&contours), [[(0.5, 0)], [(3.5, 0)]]);
}

#[test]
fn lines_never_run_along_the_frame() {
    let contours = trace(&grid(&[[10., 20., 30.]; 2]), [10.0, 20.0, 30.0]);
    assert_eq!(points(&contours), [[[1.0, 1.0], [1.0, 0.0]]]);
    assert_eq!(contours.levels(), [10.0, 20.0, 30.0]);
}

#[test]
fn the_size_of_the_values_does_not_matter() {
    for scale in [1.0, 1e-30, 1e30] {
        let contours = trace(&grid(&[[-1e-7 * scale, 3e-7 * scale]; 2]), [0.0]);
        assert_eq!(contours.lines().len(), 1);
        assert!(
            contours
                .lines()
                .points()
                .iter()
                .all(|[x, _]| (x - 0.25).abs() < 1e-15)
        );
    }
}

#[test]
fn a_plateau_at_the_level_lies_on_the_side_of_the_ties() {
    let grid = grid(&[[0., 5., 5., 10.]; 2]);
    for (ties, x) in [(Ties::Below, 2.0), (Ties::Above, 1.0)] {
        let contours = grid.contours(&Levels::list([5.0]).with_ties(ties)).unwrap();
        assert_eq!(points(&contours), [[[x, 1.0], [x, 0.0]]]);
    }
}

#[test]
fn the_mean_joins_what_the_bilinear_saddle_parts() {
    for rows in [[[10., 0.], [0., 2.]], [[0., 10.], [2., 0.]]] {
        let highs = |saddle| polygons(&trace(&grid(&rows).with_saddle(saddle), [1.8]))[1].len();
        assert_eq!([highs(Saddle::Mean), highs(Saddle::Bilinear)], [1, 2]);
    }
}

#[test]
fn a_saddle_value_at_the_level_obeys_the_rule_for_ties() {
    for saddle in [Saddle::Mean, Saddle::Bilinear] {
        let grid = grid(&[[2., 0.], [0., 2.]]).with_saddle(saddle);
        let highs =
            |ties| polygons(&grid.contours(&Levels::list([1.0]).with_ties(ties)).unwrap())[1].len();
        assert_eq!([highs(Ties::Below), highs(Ties::Above)], [2, 1]);
    }
}

#[test]
fn a_depression_runs_clockwise_and_a_summit_anticlockwise() {
    use geo::Area;
    for (sign, row_step) in [(1.0, 1.0), (1.0, -1.0), (-1.0, 1.0), (-1.0, -1.0)] {
        let grid = sampled(
            3,
            3,
            |x, y| if [x, y] == [1.0; 2] { 0.0 } else { 4.0 * sign },
        );
        let grid = grid
            .with_placement(Placement::regular([0.0; 2], [1.0, row_step]))
            .unwrap();
        let lines = trace(&grid, [2.0 * sign]).into_lines();
        let line = lines.get(0).unwrap();
        assert_eq!(
            (lines.len(), line.points().len(), line.is_depression()),
            (1, 5, sign > 0.0)
        );
        assert_eq!(
            geo::Polygon::new(line.to_geo(), vec![]).signed_area(),
            -0.5 * sign
        );
    }
}

#[test]
fn constant_data_has_one_band_and_no_line() {
    let grid = grid(&[[7.0; 3]; 3]);
    assert_eq!(grid.range(), Some([7.0, 7.0]));
    for levels in [
        Levels::default(),
        Levels::interval(1.0),
        Levels::list([7.0]),
        Levels::logarithmic(5),
    ] {
        let contours = grid.contours(&levels).unwrap();
        assert!(contours.lines().is_empty());
        assert_eq!(polygons(&contours), [[(4.0, 0)]]);
    }
}

#[test]
fn lines_stop_at_a_gap() {
    for (gap, nodata) in [
        (f64::NAN, None),
        (f64::INFINITY, None),
        (f64::NEG_INFINITY, None),
        (1.9, Some(1.9)),
    ] {
        let grid =
            sampled(5, 5, |x, y| if [x, y] == [2.0; 2] { gap } else { x }).with_nodata(nodata);
        let contours = trace(&grid, [1.75]);
        let along = |ys: [f64; 3]| ys.map(|y| [1.75, y]);
        assert_eq!(
            points(&contours),
            [along([1.25, 1.0, 0.0]), along([4.0, 3.0, 2.75])]
        );
        assert_eq!(contours.bands().polygons().area(), 14.0);
    }
}

#[test]
fn an_undeclared_nodata_value_is_named() {
    let grid = Grid::new(&[1.0_f32, 2.0, 3.0, -3.4e38], 2, 2).unwrap();
    let error = grid.contours(&Levels::interval(1.0)).unwrap_err();
    assert_eq!(
        error,
        Error::TooManyLevels {
            interval: 1.0,
            extreme: -3.4e38
        }
    );
    assert!(error.to_string().contains("-3.4e38"));
    let declared = grid
        .with_nodata(-3.4e38)
        .contours(&Levels::interval(1.0))
        .unwrap();
    assert_eq!(declared.levels(), [1.0, 2.0]);
}

#[test]
fn a_hole_may_touch_its_exterior() {
    let contours = trace(&grid(&[[2., 2., 2.], [2., 0., 2.], [2., 1., 2.]]), [1.0]);
    assert_eq!(polygons(&contours), [[(0.75, 0)], [(3.25, 1)]]);
    assert!(
        contours
            .lines()
            .iter()
            .map(|line| line.is_depression())
            .eq([true])
    );
}

#[test]
fn each_hole_goes_to_its_own_exterior() {
    let grid = sampled(9, 9, |x, y| (x - 4.0).abs().max((y - 4.0).abs()) % 2.0);
    assert_eq!(polygons(&trace(&grid, [0.5]))[1], [(24.0, 1), (8.0, 1)]);
}

#[test]
fn bands_within_one_cell_have_their_exact_areas() {
    let bands = trace(&grid(&[[4., 4.], [0., 2.]]), [0.7, 2.9]).bands();
    let expected = [
        (None, Some(0.7), 0.030625),
        (Some(0.7), Some(2.9), 0.556875),
        (Some(2.9), None, 0.4125),
    ];
    assert_eq!(bands.len(), 3);
    for (band, (min, max, area)) in bands.iter().zip(expected) {
        assert_eq!((band.min(), band.max()), (min, max));
        assert!((band.area() - area).abs() < 1e-15);
    }
}

#[test]
fn a_sample_lies_at_the_centre_of_its_pixel() {
    let corner = Placement::geotransform([600_000.0, 30.0, 0.0, 60.0, 0.0, -30.0]);
    let centre = Placement::regular([600_000.0, 45.0], [30.0, -30.0]);
    for (placement, x) in [(corner, 600_030.0), (centre, 600_015.0)] {
        let grid = grid(&[[0., 10., 20.]; 2])
            .with_placement(placement)
            .unwrap();
        assert_eq!(points(&trace(&grid, [5.0])), [[[x, 45.0], [x, 15.0]]]);
    }
}

#[test]
fn a_ring_that_collapses_in_large_coordinates_is_dropped() {
    let grid = sampled(
        3,
        3,
        |x, y| if [x, y] == [1.0; 2] { 1.0 + 1e-13 } else { 0.0 },
    );
    assert_eq!(trace(&grid, [1.0]).lines().len(), 1);
    let far = grid
        .with_placement(Placement::regular([500_000.0, 5_000_000.0], [1.0; 2]))
        .unwrap();
    let contours = trace(&far, [1.0]);
    assert!(contours.lines().is_empty());
    assert_eq!(polygons(&contours), [[(4.0, 0)]]);
}

#[test]
fn the_square_aperture_has_its_side_lobes() {
    let lobe = |k: f64| {
        if k == 37.0 {
            1.0
        } else {
            ((PI * (k - 37.0) * 3.0 / 37.0).sin() / (PI * (k - 37.0) * 3.0 / 37.0)).powi(2)
        }
    };
    let extent = Placement::Extent {
        x: [-3.0, 3.0],
        y: [-3.0, 3.0],
    };
    let grid = sampled(75, 75, |x, y| lobe(x) * lobe(y))
        .with_placement(extent)
        .unwrap();
    let levels = [0.5, 0.1, 0.03, 0.01, 0.005, 0.001];
    let lines = trace(&grid, levels).into_lines();
    assert!(lines.iter().all(|line| line.is_closed()));
    assert_eq!(
        levels.map(|level| lines.iter().filter(|line| line.level() == level).count()),
        [1, 1, 5, 9, 9, 13]
    );
}

#[test]
fn every_vertex_lies_on_the_ruled_surface() {
    let surface = |x: f64, y: f64| (x * (y - 1.0) + 10.0) / 80.0;
    let grid = sampled(50, 50, |column, row| surface(column + 1.0, row + 1.0));
    let grid = grid
        .with_placement(Placement::regular([1.0; 2], [1.0; 2]))
        .unwrap();
    let levels = [1.0, 5.0, 10.0, 15.0, 20.0, 25.0];
    let lines = trace(&grid, levels).into_lines();
    assert!(lines.iter().map(|line| line.level()).eq(levels));
    for line in lines.iter() {
        assert!(!line.is_closed());
        assert!(
            line.points()
                .iter()
                .all(|&[x, y]| (surface(x, y) - line.level()).abs() < 1e-12)
        );
    }
}

#[test]
fn basins_joined_by_a_thin_valley_are_separate_rings() {
    let contours = trace(
        &grid(&[[2.0; 7], [2., 0., 1., 1., 1., 0., 2.], [2.0; 7]]),
        [1.0],
    );
    assert!(
        contours
            .lines()
            .iter()
            .map(|line| line.is_depression())
            .eq([true, true])
    );
    assert_eq!(polygons(&contours), [vec![(0.75, 0); 2], vec![(10.5, 2)]]);
}

#[test]
fn a_cliff_lays_all_levels_on_one_another() {
    let contours = trace(&grid(&[[9., 9., -3.4e38]; 3]), [1.0, 2.0, 3.0]);
    assert_eq!(points(&contours), [[[1.0, 0.0], [1.0, 1.0], [1.0, 2.0]]; 3]);
    assert_eq!(polygons(&contours), [[(2.0, 0)], [(2.0, 0)]]);
}

#[test]
fn values_whose_differences_overflow_are_interpolated() {
    let contours = trace(&grid(&[[-f64::MAX, f64::MAX]; 2]), [f64::MAX / 2.0]);
    assert!(
        contours
            .lines()
            .points()
            .iter()
            .map(|[x, _]| (x - 0.75).abs() < 1e-15)
            .eq([true; 2])
    );
}

#[test]
fn a_grid_with_no_value_has_no_contours() {
    let contours = grid(&[[f64::NAN; 3]; 3])
        .contours(&Levels::default())
        .unwrap();
    assert!(
        contours.levels().is_empty() && contours.bands().is_empty() && contours.bounds().is_none()
    );
}
