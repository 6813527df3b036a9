//! Thinning.

use epure_iso::smooth::{Simplify, Spline};
use epure_iso::{Error, Levels};

use crate::checks::*;

#[test]
fn rough_contours_keep_their_topology_and_stay_within_the_tolerance() {
    let mut dropped = 0;
    for (seed, before) in rough_contours(150) {
        let tolerance = [0.0, 0.1, 0.4, 1.5, f64::INFINITY][seed as usize % 5];
        let after = Simplify::new(tolerance).apply(&before).unwrap();
        assert_same_topology(&before, &after, seed);
        for (old, new) in before.lines().iter().zip(after.lines().iter()) {
            assert!(
                new.points()
                    .iter()
                    .all(|point| old.points().contains(point))
            );
            assert!(
                old.points()
                    .iter()
                    .all(|&point| distance(point, new.points()) <= tolerance + 1e-9)
            );
        }
        dropped += before.lines().points().len() - after.lines().points().len();
    }
    assert!(dropped > 1000, "the cases are too tame: {dropped}");
}

#[test]
fn thinning_and_splines_can_follow_each_other() {
    for (seed, before) in rough_contours(20) {
        let thinned = Simplify::new(0.5).apply(&before).unwrap();
        let curves = Spline::new()
            .with_max_offset(0.5)
            .apply(&thinned)
            .unwrap()
            .into_inner();
        assert_same_topology(&before, &curves, seed);
        assert_same_topology(&before, &Simplify::new(0.05).apply(&curves).unwrap(), seed);
    }
}

#[test]
fn a_straight_line_keeps_only_its_ends() {
    let before = sampled(12, |x, y| x + 0.3 * y)
        .contours(&Levels::list([6.1]))
        .unwrap();
    let (all, after) = (
        before.lines().points(),
        Simplify::new(1e-9).apply(&before).unwrap(),
    );
    assert_eq!(after.lines().points(), [all[0], all[all.len() - 1]]);
}

#[test]
fn a_bend_is_not_cut_off_over_an_island() {
    let cape = |x: f64, y: f64| x > 8.0 - (y - 6.0).abs() * 2.0 && x > 2.0;
    let thinned = |island: bool| {
        let grid = sampled(13, |x, y| {
            f64::from(u8::from(cape(x, y) || (island && (x, y) == (5.0, 6.0))))
        });
        let before = grid.contours(&Levels::list([0.5])).unwrap();
        let after = Simplify::new(100.0).apply(&before).unwrap();
        assert_same_topology(&before, &after, 0);
        after
            .lines()
            .iter()
            .find(|line| !line.is_closed())
            .unwrap()
            .points()
            .len()
    };
    assert_eq!(thinned(false), 2);
    assert!(thinned(true) > 2);
}

#[test]
fn a_line_does_not_fall_onto_the_frame_nor_a_ring_collapse() {
    let grid = sampled(7, |x, y| {
        f64::from(u8::from([(3.0, 0.0), (3.0, 4.0)].contains(&(x, y))))
    });
    let before = grid.contours(&Levels::list([0.5])).unwrap();
    let after = Simplify::new(100.0).apply(&before).unwrap();
    assert_same_topology(&before, &after, 0);
    assert!(
        after
            .lines()
            .iter()
            .all(|line| line.points().len() == if line.is_closed() { 4 } else { 3 })
    );
}

#[test]
fn a_spiral_stays_untangled() {
    let spiral =
        |x: f64, y: f64| ((x - 19.5).hypot(y - 19.5) * 1.2 + (y - 19.5).atan2(x - 19.5)).sin();
    let before = sampled(40, spiral)
        .contours(&Levels::list([-0.3, 0.3]))
        .unwrap();
    let after = Simplify::new(50.0).apply(&before).unwrap();
    assert_same_topology(&before, &after, 0);
    assert!(after.lines().points().len() * 3 < before.lines().points().len());
}

#[test]
fn implicit_curves_and_lone_points_are_reshaped_like_contours() {
    let reshape = |lines: &epure_iso::Lines| {
        let thinned = Simplify::new(0.2).apply(lines).unwrap();
        Spline::new().apply(&thinned).unwrap().into_inner()
    };
    let tracer = epure_iso::implicit::Tracer::new([-3.0, 3.0], [-3.0, 3.0]).with_tolerance(0.01);
    let circle = tracer.trace(&|x: f64, y: f64| x.hypot(y) - 2.0).unwrap();
    let curves = reshape(circle.lines());
    assert!(curves.get(0).unwrap().is_closed());
    assert!(
        curves
            .points()
            .iter()
            .all(|[x, y]| (x.hypot(*y) - 2.0).abs() < 0.05)
    );

    let chains = epure_iso::borders::Tracer::new().chains(&crate::chains::drawn("#.## ...#"));
    assert_eq!(paths(&reshape(&chains.to_lines()))[0], [[0.0, 0.0]]);
}

#[test]
fn a_senseless_tolerance_is_refused() {
    for tolerance in [-1.0, f64::NAN] {
        let result = Simplify::new(tolerance).apply(&epure_iso::Lines::default());
        assert!(matches!(result, Err(Error::Parameter { .. })));
    }
}
