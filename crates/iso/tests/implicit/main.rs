//! Implicit curves of plain closures. Those of formulas are tested in `epure-formula`.

use epure_iso::implicit::Tracer;
use epure_iso::{Error, Lines};

fn trace(function: impl Fn(f64, f64) -> f64 + Sync) -> Lines {
    let curve = Tracer::new([-2.5, 2.5], [-3.0, 3.0])
        .trace(&function)
        .unwrap();
    assert!(
        curve
            .lines()
            .points()
            .iter()
            .all(|&[x, y]| function(x, y).abs() < 1e-9)
    );
    curve.into_lines()
}

#[test]
fn higher_ground_lies_on_the_left() {
    let lines = trace(|x, y| (x * x + y * y - 1.0) * (4.0 - x * x - y * y));
    let kinds: Vec<_> = lines
        .iter()
        .map(|line| (line.is_closed(), line.is_depression()))
        .collect();
    assert_eq!(kinds, [(true, false), (true, true)]);
}

#[test]
fn samples_tell_poles_and_jumps_from_zeros() {
    assert_eq!(trace(|x, y| y - x.tan()).len(), 3);
    assert_eq!(trace(|x, y| y - x.floor() - 0.5).len(), 6);
}

#[test]
fn samples_reach_the_edge_of_the_domain() {
    let lines = trace(|x, y| y - (4.0 - x * x).sqrt());
    let [low, high] = lines.bounds().unwrap();
    assert!(lines.len() == 1 && low[0] < -1.9995 && high[0] > 1.9995 && low[1] < 6e-4);
}

#[test]
fn unusable_windows_and_tolerances_are_refused() {
    let unit = Tracer::new([0.0, 1.0], [1.0, 0.0]);
    for tracer in [
        Tracer::new([1.0, 1.0], [0.0, 1.0]),
        Tracer::new([0.0, 1.0], [f64::NAN, 1.0]),
        Tracer::new([0.0, f64::INFINITY], [0.0, 1.0]),
        Tracer::new([1e12, 1e12 + 1.0], [0.0, 1.0]),
        unit.with_tolerance(0.0),
        unit.with_tolerance(1e-14),
        unit.with_tolerance(f64::NAN),
    ] {
        assert!(
            matches!(
                tracer.trace(&|x: f64, _: f64| x),
                Err(Error::Parameter { .. })
            ),
            "{tracer:?}"
        );
    }
}

#[cfg(feature = "rayon")]
#[test]
fn threads_do_not_change_the_result() {
    let tracer = Tracer::new([-5.0, 5.0], [-5.0, 5.0]).with_work_limit(60_000);
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        pool.install(|| tracer.trace(&|x: f64, y: f64| (x * y).sin() - 0.3).unwrap())
    };
    let alone = on(1);
    assert!(!alone.lines().is_empty() && !alone.undecided().is_empty());
    assert_eq!(alone, on(3));
}
