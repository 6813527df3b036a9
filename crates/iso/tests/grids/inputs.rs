//! Number types, placements, windows, threads and limits.

use epure_iso::{Contours, Error, Grid, Levels, LineStream, MAX_COLUMNS, Placement, Sample, Ties};

use crate::{check, grid, hills, sampled};

fn traced_as<T: Sample>(convert: impl Fn(f64) -> T, size: usize, levels: &Levels) -> Contours {
    let values: Vec<T> = (0..size * size)
        .map(|k| convert(hills((k % size) as f64 / 4.0, (k / size) as f64 / 4.0)))
        .collect();
    Grid::new(&values, size, size)
        .unwrap()
        .with_nodata(77.0)
        .contours(levels)
        .unwrap()
}

#[test]
fn every_number_type_gives_the_same_contours() {
    // The larger grid is ranked through a table where the type is small enough for one.
    let outlying = Levels::list([-1e9, 20.0, 50.2, 50.7, 51.0, 127.0, 1e9]).with_ties(Ties::Above);
    for (size, levels) in [(37, Levels::interval(7.5)), (175, outlying)] {
        let expected = traced_as(|z| z, size, &levels);
        assert!(expected.lines().len() > 5);
        assert_eq!(traced_as(|z| z as f32, size, &levels), expected);
        assert_eq!(traced_as(|z| z as u8, size, &levels), expected);
        assert_eq!(traced_as(|z| z as i8, size, &levels), expected);
        assert_eq!(traced_as(|z| z as u16, size, &levels), expected);
        assert_eq!(traced_as(|z| z as i16, size, &levels), expected);
        assert_eq!(traced_as(|z| z as u32, size, &levels), expected);
        assert_eq!(traced_as(|z| z as i32, size, &levels), expected);
    }
}

#[test]
fn negative_integers_are_ranked_like_floats() {
    let levels = Levels::list([-128.0, -40.5, 0.0, 30.0]);
    let expected = traced_as(|z| 2.0 * z - 128.0, 175, &levels);
    assert_eq!(
        traced_as(|z| (2.0 * z - 128.0) as i8, 175, &levels),
        expected
    );
    assert_eq!(
        traced_as(|z| (2.0 * z - 128.0) as i16, 175, &levels),
        expected
    );
}

#[test]
fn a_nodata_value_is_matched_in_the_precision_of_the_samples() {
    let grid = Grid::new(&[f32::MIN, -9999.9, 1.0, 2.0], 2, 2).unwrap();
    assert_eq!(grid.clone().with_nodata(-3.40283e38).value(0, 0), None);
    assert_eq!(grid.with_nodata(-9999.9).value(1, 0), None);
    let bytes = Grid::new(&[0_u8, 1, 2, 255], 2, 2).unwrap();
    for beyond in [-9999.0, 0.5, 256.0, f64::NAN] {
        assert_eq!(
            bytes.clone().with_nodata(beyond).range(),
            Some([0.0, 255.0])
        );
    }
    assert_eq!(bytes.with_nodata(255.0).range(), Some([0.0, 2.0]));
}

#[test]
fn a_wide_grid_with_ties_and_gaps_is_valid() {
    let grid = sampled(150, 12, hills).with_nodata(60.0);
    let contours = grid.contours(&Levels::interval(20.0)).unwrap();
    check::all(&contours);
    assert!((contours.domain().area() - check::domain_area(&grid)).abs() < 1e-9);
}

#[test]
fn a_window_gives_the_contours_of_its_own_samples() {
    let placed = |grid: Grid<'static>, origin| {
        grid.with_placement(Placement::regular(origin, [2.0, -2.0]))
            .unwrap()
    };
    let window = placed(sampled(40, 30, hills), [0.0; 2])
        .window([50.5, 9.0], [-41.0, -6.0])
        .unwrap();
    let copy = placed(
        sampled(21, 18, |x, y| hills(x + 5.0, y + 3.0)),
        [10.0, -6.0],
    );
    assert_eq!(window.bounds(), [[10.0, -40.0], [50.0, -6.0]]);
    assert_eq!(
        window.contours(&Levels::default()),
        copy.contours(&Levels::default())
    );
    assert!(matches!(
        window.window([0.0, 11.0], [-99.0, 0.0]),
        Err(Error::EmptyWindow { .. })
    ));
}

#[test]
fn axes_may_span_many_decades() {
    let x: Vec<f64> = (-30..=10).map(|exponent| 10_f64.powi(exponent)).collect();
    let grid = sampled(41, 5, |x, y| hills(3.0 * x, y))
        .with_placement(Placement::axes(&x, &[0.0, 1.0, 3.0, 4.0, 9.0]))
        .unwrap();
    let (contours, even) = (
        grid.contours(&Levels::interval(10.0)).unwrap(),
        sampled(41, 5, |x, y| hills(3.0 * x, y)),
    );
    check::all(&contours);
    let segments = |contours: Contours| contours.lines().points().len() - contours.lines().len();
    assert_eq!(
        segments(contours),
        segments(even.contours(&Levels::interval(10.0)).unwrap())
    );
}

#[test]
fn rings_close_across_the_seam_of_a_polar_grid() {
    let place = |k: usize| {
        (
            (k % 5) as f64,
            (k / 5) as f64 * std::f64::consts::TAU / 12.0,
        )
    };
    let (x, y): (Vec<f64>, Vec<f64>) = (0..65)
        .map(place)
        .map(|(r, angle)| (r * angle.cos(), r * angle.sin()))
        .unzip();
    let grid = sampled(5, 13, |r, _| r)
        .with_placement(Placement::curvilinear(&x, &y))
        .unwrap();
    let contours = grid.contours(&Levels::list([1.5, 3.0])).unwrap();
    check::all(&contours);
    assert!(
        contours
            .lines()
            .iter()
            .map(|line| line.is_depression())
            .eq([true; 2])
    );
    assert!(
        contours
            .domain()
            .iter()
            .map(|polygon| polygon.exterior().points().len())
            .eq([13])
    );
}

#[test]
fn unusable_positions_are_refused() {
    let (x, y) = (
        [0.0, 1.0, 2.0, 0.0, 1.0, 2.0],
        [0.0, 0.0, 0.0, 1.0, 1.0, 1.0],
    );
    for placement in [
        Placement::regular([0.0; 2], [0.0, 1.0]),
        Placement::regular([f64::NAN, 0.0], [1.0; 2]),
        Placement::regular([1e300, 0.0], [1e299, 1.0]),
        Placement::regular([1e17, 0.0], [1.0; 2]),
        Placement::Affine {
            origin: [0.0; 2],
            column_step: [1.0, 2.0],
            row_step: [2.0, 4.0],
        },
        Placement::Extent {
            x: [3.0, 3.0],
            y: [0.0, 1.0],
        },
        Placement::axes(&[0.0, 2.0, 1.0], &[0.0, 1.0]),
        Placement::axes(&[0.0, 1.0], &[0.0, 1.0]),
        Placement::curvilinear(&x[..5], &y),
        Placement::curvilinear(&x, &x),
        Placement::curvilinear(&[0.0, 2.0, 1.0, 0.0, 2.0, 1.0], &y),
    ] {
        let result = grid(&[[0.0; 3]; 2]).with_placement(placement.clone());
        assert!(
            matches!(result, Err(Error::Placement { .. })),
            "{placement:?}"
        );
    }
}

#[test]
fn a_grid_must_be_filled_and_have_a_cell() {
    assert!(matches!(
        Grid::new(&[0.0; 5], 2, 2),
        Err(Error::Shape { .. })
    ));
    assert!(matches!(
        Grid::new(&[0.0; 4], usize::MAX, 4),
        Err(Error::Shape { .. })
    ));
    assert!(matches!(
        Grid::new(&[0.0; 0], 0, 7),
        Err(Error::TooSmall { .. })
    ));
    assert!(matches!(
        grid(&[[0.0, 1.0]]).contours(&Levels::default()),
        Err(Error::TooSmall { .. })
    ));
}

#[test]
fn the_number_of_columns_is_limited() {
    assert!(matches!(
        LineStream::new(MAX_COLUMNS + 1, 2, &Levels::list([])),
        Err(Error::Limit { .. })
    ));
}

#[test]
fn too_many_vertices_are_refused_before_they_are_made() {
    let board = sampled(120, 120, |x, y| (x + y) % 2.0 * 20_000.0);
    assert_eq!(
        board.contours(&Levels::interval(1.0)),
        Err(Error::TooManyVertices)
    );
}

#[cfg(feature = "rayon")]
#[test]
fn results_do_not_depend_on_the_number_of_threads() {
    let grid = sampled(3, 6000, hills).with_nodata(60.0);
    let on = |threads| {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap()
            .install(|| {
                let contours = grid.contours(&Levels::interval(25.0)).unwrap();
                (contours.bands(), contours)
            })
    };
    assert!(on(1) == on(3));
}

#[cfg(feature = "ndarray")]
#[test]
fn an_array_in_any_order_is_a_grid() {
    let array = ndarray::Array2::from_shape_fn((9, 7), |(row, column)| {
        hills(column as f64, row as f64) as f32
    });
    let same = |view: ndarray::ArrayView2<'_, f32>, expected: Grid<'_>| {
        assert_eq!(
            Grid::try_from(view).unwrap().contours(&Levels::default()),
            expected.contours(&Levels::default())
        );
    };
    same(array.view(), sampled(7, 9, hills));
    same(array.t(), sampled(9, 7, |x, y| hills(y, x)));
    same(
        array.slice(ndarray::s![1.., ..;2]),
        sampled(4, 8, |x, y| hills(2.0 * x, y + 1.0)),
    );
}
