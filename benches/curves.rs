//! Implicit curves, from the text of an equation to whole branches.

use epure_benches::{Target, figure, on_threads, time, wants};
use epure_formula::Formula;
use epure_iso::implicit::Tracer;

/// Each equation with half the side of its window, and the most milliseconds it may take.
const EQUATIONS: [(&str, f64, Option<f64>); 11] = [
    ("y = tan(x)", 3.0, Some(50.0)),
    ("y = 1/x", 3.0, Some(50.0)),
    ("y = floor(x) + 0.5", 3.0, Some(50.0)),
    ("(x^2+y^2-2)^2 = 0", 3.0, Some(50.0)),
    ("x^2+y^2 = 0", 3.0, Some(50.0)),
    ("y = sqrt(4-x^2)", 3.0, Some(50.0)),
    ("(x-0.3)^2+(y-0.2)^2 = 1e-6", 3.0, Some(50.0)),
    ("x^3+y^3 = 3*x*y", 3.0, Some(50.0)),
    ("sin(x^2+y^2) = cos(x*y)", 10.0, Some(1000.0)),
    // The same curve, written so that it is not factored and its crossings must be resolved.
    ("2sin(x^2+y^2) = 2cos(x*y)", 10.0, None),
    // A zero without a change of sign, which the formula does not show.
    ("x^2-2xy+y^2 = 0", 3.0, None),
];

fn main() {
    for (text, reach, most) in EQUATIONS.into_iter().filter(|(text, ..)| wants(text)) {
        let trace = || {
            let formula = Formula::parse(text).expect("the equation parses");
            let curve = Tracer::new([-reach, reach], [-reach, reach]).trace(&formula);
            let curve = curve.expect("the window is usable");
            assert!(!curve.lines().is_empty() && curve.undecided().is_empty());
            curve
        };
        let milliseconds = 1e3 * on_threads(1, || time(trace));
        let title = format!("Curve `{text}` on [-{reach}, {reach}]², one thread");
        figure(
            &title,
            milliseconds,
            " ms",
            most.map_or(Target::None, Target::AtMost),
        );
    }
}
