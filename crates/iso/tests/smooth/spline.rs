//! Splines.

use epure_iso::smooth::{Bicubic, MAX_SUBDIVISIONS, Simplify, Spline};
use epure_iso::{Contours, Error, Grid, Levels, Lines, Placement, Saddle};

use crate::checks::*;

fn cone() -> Grid<'static> {
    sampled(9, |x, y| -(x - 4.0).hypot(y - 4.0))
}

fn smoothed(contours: &Contours) -> Contours {
    Spline::new().apply(contours).unwrap().into_inner()
}

#[test]
fn neighbouring_levels_never_meet() {
    for samples in [[0, 9, 6, 5, 7, 3, 7, 5, 1], [5, 3, 2, 4, 8, 5, 3, 4, 1]] {
        let (grid, levels) = (Grid::new(&samples, 3, 3).unwrap(), Levels::list([4.5, 5.5]));
        let chords = grid.contours(&levels).unwrap();
        for pieces in [1, 2, 5, 20] {
            let curves = Spline::new()
                .with_subdivisions(pieces)
                .apply(&chords)
                .unwrap()
                .into_inner();
            assert_same_topology(&chords, &curves, pieces as u64);
            assert_eq!(crossing(&beziers(curves.lines())), None);

            let fine = Bicubic::new()
                .with_subdivisions(pieces)
                .apply(&grid)
                .unwrap()
                .contours(&levels)
                .unwrap();
            assert_sound(&fine, 4.0, pieces as u64);
            assert!(
                touches(&paths(fine.lines())).is_empty()
                    && touches(&paths(curves.lines())).is_empty()
            );
        }
    }
}

#[test]
fn the_largest_turn_on_a_cone_falls_two_and_a_half_times() {
    for level in (2..20)
        .map(|quarters| -0.25 * f64::from(quarters))
        .chain([-1.1, -2.2, -2.9, -3.3])
    {
        let chords = cone().contours(&Levels::list([level])).unwrap();
        let [before, after] =
            [&chords, &smoothed(&chords)].map(|contours| largest_turn(&paths(contours.lines())));
        assert!(
            before >= 2.5 * after,
            "level {level}: from {before} to {after}"
        );
    }
}

#[test]
fn rough_contours_keep_their_topology_as_pieces_and_as_beziers() {
    let mut tightened = 0;
    for (seed, chords) in rough_contours(60) {
        let result = Spline::new()
            .with_subdivisions(1 + seed as usize % 5)
            .apply(&chords)
            .unwrap();
        assert_same_topology(&chords, result.get(), seed);
        assert_eq!(
            crossing(&beziers(result.get().lines())),
            None,
            "case {seed}"
        );
        tightened += result.tightened();
    }
    assert!(tightened > 100, "the cases are too tame: {tightened}");
}

#[test]
fn lines_pass_through_their_own_points_without_a_corner() {
    let chords = cone().contours(&Levels::list([-4.5, -2.5, -1.5])).unwrap();
    let result = Spline::new().with_subdivisions(7).apply(&chords).unwrap();
    assert_eq!(
        result.spans(),
        chords.lines().points().len() - chords.lines().len()
    );
    assert_eq!(result.tightened(), 0);
    for (before, after) in chords.lines().iter().zip(result.get().lines().iter()) {
        assert!(after.points().iter().step_by(7).eq(before.points()));
        let cubics: Vec<_> = after.cubics().unwrap().collect();
        let wrap = before
            .is_closed()
            .then(|| [cubics[cubics.len() - 1], cubics[0]]);
        for [a, b] in cubics.array_windows().copied().chain(wrap) {
            assert!(largest_turn(&[vec![a[2], a[3], b[1]]]) < 1e-9);
        }
    }
}

#[test]
fn a_diamond_becomes_a_circle() {
    let grid = Grid::new(&[0, 0, 0, 0, 4, 0, 0, 0, 0], 3, 3).unwrap();
    let curves = smoothed(&grid.contours(&Levels::list([2.0])).unwrap());
    let off = |&[x, y]: &Point| ((x - 1.0).hypot(y - 1.0) - 0.5).abs();
    assert!(
        curves
            .lines()
            .points()
            .iter()
            .all(|point| off(point) < 2e-4)
    );
}

#[test]
fn a_span_does_not_jump_over_an_island() {
    // Thinning leaves a ring of long chords, whose curves would swing out beyond a speck.
    let ring = |x: f64, y: f64| (x - 15.0).abs() + (y - 15.0).abs() < 12.0;
    let grid = sampled(31, |x, y| {
        f64::from(if (x, y) == (22.0, 22.0) {
            0.51_f32
        } else {
            ring(x, y).into()
        })
    });
    let chords = Simplify::new(0.5)
        .apply(&grid.contours(&Levels::list([0.5])).unwrap())
        .unwrap();
    let result = Spline::new().apply(&chords).unwrap();
    assert_eq!((chords.lines().len(), result.tightened()), (2, 1));
    assert_same_topology(&chords, result.get(), 0);
}

#[test]
fn the_offset_from_the_chords_can_be_bounded() {
    let chords = Simplify::new(0.8)
        .apply(&cone().contours(&Levels::list([-3.0])).unwrap())
        .unwrap();
    let offset = |spline: Spline| {
        let curves = spline.apply(&chords).unwrap().into_inner();
        curves
            .lines()
            .points()
            .iter()
            .map(|&point| distance(point, chords.lines().points()))
            .fold(0.0, f64::max)
    };
    assert!(offset(Spline::new()) > 0.2);
    assert!((0.05..=0.1).contains(&offset(Spline::new().with_max_offset(0.1))));
}

#[test]
fn the_units_of_the_axes_do_not_matter() {
    let curves = |step: [f64; 2]| {
        let grid = cone()
            .with_placement(Placement::regular([0.0; 2], step))
            .unwrap();
        let curves = smoothed(&grid.contours(&Levels::list([-2.5, -1.2])).unwrap());
        curves
            .lines()
            .points()
            .iter()
            .map(|[x, y]| [x / step[0], y / step[1]])
            .collect::<Vec<_>>()
    };
    for exponents in [[-300, -300], [300, 300], [20, -4]] {
        assert_eq!(
            curves(exponents.map(|exponent| 2f64.powi(exponent))),
            curves([1.0; 2])
        );
    }
}

#[cfg(feature = "rayon")]
#[test]
fn threads_change_nothing() {
    let chords = Random(1)
        .rough_grid(48)
        .contours(&Levels::list([1.0, 1.2, 2.5]))
        .unwrap();
    let on = |threads| {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap()
            .install(|| smoothed(&chords))
    };
    assert!(on(1) == on(3));
}

#[test]
fn nothing_is_smoothed_to_nothing() {
    let result = Spline::new().apply(&Lines::default()).unwrap();
    assert_eq!((result.spans(), result.get().len()), (0, 0));
}

#[test]
fn senseless_options_are_refused() {
    let chords = cone().contours(&Levels::default()).unwrap();
    let error = |spline: Spline| spline.apply(&chords).unwrap_err();
    assert!(matches!(
        error(Spline::new().with_subdivisions(0)),
        Error::Parameter { .. }
    ));
    assert!(matches!(
        error(Spline::new().with_max_offset(f64::NAN)),
        Error::Parameter { .. }
    ));
    assert!(matches!(
        error(Spline::new().with_subdivisions(MAX_SUBDIVISIONS + 1)),
        Error::Limit { .. }
    ));

    let many = sampled(60, |x, _| x % 2.0)
        .contours(&Levels::interval(0.03))
        .unwrap();
    let result = Spline::new()
        .with_subdivisions(MAX_SUBDIVISIONS)
        .apply(&many);
    assert!(matches!(result, Err(Error::Limit { .. })));
}

#[test]
fn a_curve_does_not_depend_on_a_distant_line() {
    let far = vec![[300.0, 300.0], [301.0, 300.0]];
    for pit in [-1e5, -1e6, -1e8] {
        let samples = [2, 0, 2, -1, 0, 3, 1, 1, 1, 1, 3, 2, 1, -1, 1, 3, 1, 3];
        let samples = samples.map(|z| if z < 0 { pit } else { f64::from(z) });
        let grid = Grid::new(&samples, 6, 3).unwrap();
        let levels = Levels::list([0.0, 1.0, 2.0, 3.0]);
        let contours = grid.with_saddle(Saddle::Bilinear).contours(&levels);
        let contours = contours.unwrap();
        let near = paths(contours.lines());
        let [after, before] = [0, near.len()].map(|place| {
            let mut lines = Vec::from_iter(near.iter().map(|path| path.to_vec()));
            lines.insert(place, far.clone());
            let curves = Spline::new().apply(&Lines::new(lines).unwrap()).unwrap();
            let curves = curves.into_inner();
            let mut points = Vec::from_iter(curves.iter().map(|line| line.points().to_vec()));
            points.remove(place);
            points
        });
        assert_eq!(after, before, "{pit}");
    }
}
