//! Any text parses or is refused; bounds hold the values; tracing ends within the window.

#![no_main]

use epure_formula::{Formula, Parameter};
use epure_iso::implicit::Tracer;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let _ = text.parse::<Parameter>();
    let formula = match Formula::with_parameters(text, &[("a", 0.5)]) {
        Ok(formula) => formula,
        Err(error) => return drop(error.pointer(text)),
    };
    for side in [[-2.0, 3.0], [0.0, 1.0], [0.25, 0.26]] {
        let bounds = formula.bounds(side, side);
        let stops = [side[0], f64::midpoint(side[0], side[1]), side[1]];
        for value in stops
            .iter()
            .flat_map(|&x| stops.map(|y| formula.value(x, y)))
        {
            assert!(
                value.is_nan() || bounds.is_some_and(|[low, high]| low <= value && value <= high)
            );
        }
    }
    let tracer = Tracer::new([-2.0, 2.0], [-2.0, 2.0])
        .with_tolerance(0.05)
        .with_work_limit(500);
    let curve = tracer.trace(&formula).unwrap();
    assert!(
        curve
            .lines()
            .points()
            .as_flattened()
            .iter()
            .all(|value| value.abs() <= 2.0)
    );
});
