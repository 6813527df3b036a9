//! Implicit curves, from the text of an equation to whole branches.

use epure_benches::{Target, figure, on_threads, time, wants};
use epure_formula::Relation;
use epure_iso::implicit::Tracer;

/// Each relation with half the side of its window, and the most milliseconds it may take.
const RELATIONS: &[(&str, f64, Option<f64>)] = &[
    ("y = tan(x)", 3.0, Some(50.0)),
    ("y = 1/x", 3.0, Some(50.0)),
    ("y = floor(x) + 0.5", 3.0, Some(50.0)),
    ("(x^2+y^2-2)^2 = 0", 3.0, Some(50.0)),
    ("x^2+y^2 = 0", 3.0, Some(50.0)),
    ("y = sqrt(4-x^2)", 3.0, Some(50.0)),
    ("(x-0.3)^2+(y-0.2)^2 = 1e-6", 3.0, Some(50.0)),
    ("x^3+y^3 = 3*x*y", 3.0, Some(50.0)),
    ("sin(x^2+y^2) = cos(x*y)", 10.0, Some(1000.0)),
    ("2sin(x^2+y^2) = 2cos(x*y)", 10.0, Some(400.0)),
    // Multiple roots that the formula does not show.
    ("x^3-3x^2+3x-1 = 0", 2.0, Some(100.0)),
    ("x^3-3x^2 y+3x y^2-y^3 = 0", 2.0, Some(100.0)),
    ("sin(x-y) = x-y", 3.0, None),
    // Zeros along jumps.
    ("mod(x^2+y^2,4) = 0", 10.0, None),
    (TOO_FINE, 10.0, Some(3000.0)),
    ("sin(x^2+y^2) < cos(x*y)", 10.0, None),
];

/// One corner of this stays undecided.
const TOO_FINE: &str = "exp(sin(x)+cos(y)) = sin(exp(x+y))";

fn main() {
    for &(text, reach, most) in RELATIONS.iter().filter(|(text, ..)| wants(text)) {
        let trace = || {
            let relation = Relation::parse(text).expect("the relation parses");
            let tracer = Tracer::new([-reach, reach], [-reach, reach]);
            let Some(formula) = relation.equation() else {
                let region = tracer.region(&relation).expect("the window is usable");
                return assert!(!region.polygons().is_empty());
            };
            let curve = tracer.trace(formula).expect("the window is usable");
            assert!(!curve.lines().is_empty());
            assert_eq!(curve.undecided().is_empty(), text != TOO_FINE);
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
