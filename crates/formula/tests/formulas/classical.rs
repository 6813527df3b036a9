//! Named curves with cusps, nodes and isolated points, against their parametric forms.

use std::f64::consts::{PI, SQRT_2, TAU};

use epure_iso::Lines;
use epure_iso::implicit::Tracer;

use crate::curves::{census, lines};

/// Each holds the square of ±2.2, within which all the loops and singular points lie.
const WINDOWS: [[[f64; 2]; 2]; 5] = [
    [[-3.0, 3.0], [-3.0, 3.0]],
    [[-3.0, 3.0], [-2.25, 3.0]],
    [[-10.0, 10.0], [-10.0, 10.0]],
    [[-2.31, 2.77], [-2.93, 2.41]],
    [[-2.5, 7.0], [-4.0, 2.5]],
];

pub fn length(lines: &Lines) -> f64 {
    let chords = lines.iter().flat_map(|line| line.points().windows(2));
    chords
        .map(|p| (p[1][0] - p[0][0]).hypot(p[1][1] - p[0][1]))
        .sum()
}

fn polar(r: f64, t: f64) -> [f64; 2] {
    [r * t.cos(), r * t.sin()]
}

/// Checks the open lines, closed lines and points, and the length of `path` from 0 to `end`.
#[track_caller]
fn check(text: &str, expected: [usize; 3], end: f64, path: fn(f64) -> [f64; 2]) {
    const STEPS: u32 = 200_000;
    let samples = (0..=STEPS).map(|step| path(end * f64::from(step) / f64::from(STEPS)));
    let samples: Vec<_> = samples.collect();
    for [x, y] in WINDOWS {
        let is_inside = |p: &[f64; 2]| (x[0]..x[1]).contains(&p[0]) && (y[0]..y[1]).contains(&p[1]);
        let chords = samples.windows(2).filter(|pair| pair.iter().all(is_inside));
        let truth: f64 = chords
            .map(|p| (p[1][0] - p[0][0]).hypot(p[1][1] - p[0][1]))
            .sum();
        let lines = lines(text, Tracer::new(x, y));
        assert_eq!(census(&lines), expected, "on {x:?}, {y:?}");
        let found = length(&lines);
        assert!(
            (found / truth - 1.0).abs() < 2e-3,
            "{found} for {truth} on {x:?}, {y:?}"
        );
    }
}

macro_rules! curves {
    ($($name:ident: $text:literal, $expected:expr, $end:expr, $path:expr;)*) => {$(
        #[test]
        fn $name() {
            check($text, $expected, $end, $path);
        }
    )*};
}

curves! {
    astroid: "(x^2+y^2-1)^3 + 27x^2y^2 = 0", [0, 1, 0], TAU, |t| [t.cos().powi(3), t.sin().powi(3)];
    bicorn: "y^2(4-x^2) = (x^2+4y-4)^2", [0, 1, 0], TAU,
        |t| [2.0 * t.sin(), 2.0 * t.cos().powi(2) / (2.0 - t.cos())];
    bifolium: "(x^2+y^2)^2 = 4x^2 y", [0, 2, 0], PI, |t| polar(4.0 * t.sin() * t.cos().powi(2), t);
    cardioid: "(x^2+y^2-x)^2 = x^2+y^2", [0, 1, 0], TAU, |t| polar(1.0 + t.cos(), t);
    cayleys_sextic: "4(x^2+y^2-x/2)^3 = 27/4 (x^2+y^2)^2", [0, 2, 0], 3.0 * PI,
        |t| polar(2.0 * (t / 3.0).cos().powi(3), t);
    cissoid_of_diocles: "x(x^2+y^2) = 2y^2", [1, 0, 0], PI,
        |t| polar(2.0 * t.sin() * t.tan(), t);
    conchoid_of_de_sluze: "(x-1)(x^2+y^2) = x^2", [1, 0, 1], PI,
        |t| polar(1.0 / t.cos() + t.cos(), t);
    conchoid_of_nicomedes: "(x-1/2)^2 (x^2+y^2) = x^2", [2, 1, 0], TAU,
        |t| polar(0.5 / t.cos() + 1.0, t);
    deltoid: "(x^2+y^2)^2 + 4.5(x^2+y^2) - 27/16 = 4(x^3-3x y^2)", [0, 1, 0], TAU,
        |t| [t.cos() + (2.0 * t).cos() / 2.0, t.sin() - (2.0 * t).sin() / 2.0];
    double_egg: "(x^2+y^2)^3 = 4x^4", [0, 2, 0], TAU, |t| polar(2.0 * t.cos().powi(2), t);
    folium_of_descartes: "x^3+y^3 = 3x y", [1, 1, 0], PI,
        |t| polar(3.0 * t.sin() * t.cos() / (t.sin().powi(3) + t.cos().powi(3)), t);
    kampyle_of_eudoxus: "x^4 = x^2+y^2", [2, 0, 1], TAU, |t| polar(t.cos().powi(-2), t);
    lemniscate_of_bernoulli: "(x^2+y^2)^2 = 2(x^2-y^2)", [0, 2, 0], TAU,
        |t| [1.0, t.sin()].map(|it| it * SQRT_2 * t.cos() / (1.0 + t.sin().powi(2)));
    lemniscate_of_gerono: "x^4 = x^2-y^2", [0, 2, 0], TAU, |t| [t.cos(), t.sin() * t.cos()];
    limacon_with_a_loop: "(x^2+y^2-x)^2 = (x^2+y^2)/4", [0, 2, 0], TAU, |t| polar(0.5 + t.cos(), t);
    limacon_with_a_point: "(x^2+y^2-x/2)^2 = x^2+y^2", [0, 1, 1], TAU,
        |t| polar(1.0 + t.cos() / 2.0, t);
    nephroid: "(x^2+y^2-1)^3 = 27/4 y^2", [0, 1, 0], TAU,
        |t| [3.0 * t.cos() - (3.0 * t).cos(), 3.0 * t.sin() - (3.0 * t).sin()].map(|it| it / 2.0);
    piriform: "y^2 = x^3 (2-x)", [0, 1, 0], TAU, |t| [1.0 + t.sin(), t.cos() * (1.0 + t.sin())];
    quadrifolium: "(x^2+y^2)^3 = 4x^2 y^2", [0, 4, 0], TAU, |t| polar((2.0 * t).sin(), t);
    ramphoid_cusp: "(y-x^2)^2 = x^5", [1, 0, 0], 6.0,
        |t| [(t - 3.0).powi(2), (t - 3.0).powi(4) + (t - 3.0).powi(5)];
    right_strophoid: "y^2 (1+x) = x^2 (1-x)", [1, 1, 0], PI, |t| polar((2.0 * t).cos() / t.cos(), t);
    semicubical_parabola: "(y-0.3)^2 = (x+0.7)^3", [1, 0, 0], 6.0,
        |t| [(t - 3.0).powi(2) - 0.7, (t - 3.0).powi(3) + 0.3];
    trifolium: "(x^2+y^2)^2 = x^3-3x y^2", [0, 3, 0], PI, |t| polar((3.0 * t).cos(), t);
    trisectrix_of_maclaurin: "x(x^2+y^2) = (3x^2-y^2)/2", [1, 1, 0], PI,
        |t| polar(2.0 * t.cos() - 0.5 / t.cos(), t);
}
