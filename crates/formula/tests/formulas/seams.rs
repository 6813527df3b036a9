//! Zeros on jumps, on corners and on the edges of domains.

use std::f64::consts::{SQRT_2, TAU};

use epure_iso::implicit::Tracer;

use crate::classical::length;
use crate::curves::{census, lines, window};

#[test]
fn every_zero_of_a_remainder_is_a_line() {
    for (text, x, count) in [
        ("mod(3x,1) = 0", [0.1, 1.9], 5),
        ("mod(x,0.1) = 0", [0.05, 0.95], 9),
        ("mod(x,pi) = 0", [-10.0, 10.0], 7),
        ("mod(x,-0.7) = 0", [-2.0, 2.0], 5),
        ("mod(x^2,1) = 0", [1.2, 1.9], 2),
        ("x/3 = ceil(x/3)", [-9.0, 9.0], 7),
    ] {
        let lines = lines(text, Tracer::new(x, [0.0, 1.0]));
        assert_eq!(census(&lines), [count, 0, 0], "{text}");
        assert!((length(&lines) - count as f64).abs() < 1e-9, "{text}");
    }
}

#[test]
fn zeros_along_a_jump_or_an_edge_are_whole_lines() {
    let diagonal = 5.0 * SQRT_2;
    for (text, expected, long) in [
        ("mod(x^2+y^2,4) = 0", [8, 1, 1], None),
        ("mod(x+y,2) = 0", [5, 0, 0], Some(13.0 * SQRT_2)),
        ("acos(x^2+y^2) = 0", [0, 1, 0], Some(TAU)),
        ("asin(x y) = pi/2", [2, 0, 0], None),
        ("floor(x/2+y/2) - x/2 - y/2 = 0", [5, 0, 0], None),
        ("floor(x/3-y/3) = ceil(x/3-y/3)", [3, 0, 0], None),
        ("mod(x+y,2) + mod(x+y,3) = 0", [1, 0, 0], Some(diagonal)),
        ("sqrt(1-x^2-y^2) = x^2+y^2-1", [0, 1, 0], Some(TAU)),
        ("sqrt(x-y) + sqrt(y-x) = 0", [1, 0, 0], Some(diagonal)),
        ("sqrt(x-y) + |x| - x = 0", [1, 0, 0], Some(diagonal / 2.0)),
        ("|x-y| + (x-y)^2 = 0", [1, 0, 0], Some(diagonal)),
        ("atan2(y-x,x+y) = pi", [1, 0, 0], Some(diagonal / 2.0)),
        ("(x-y)^x = 0", [1, 0, 0], Some(diagonal / 2.0)),
        ("(-1)^(x+y) = 1", [5, 0, 0], Some(13.0 * SQRT_2)),
        ("sign(x-y) + sign(x-y-1) = 1", [1, 0, 0], Some(4.0 * SQRT_2)),
    ] {
        let lines = lines(text, window(2.5).with_work_limit(1_000_000));
        assert_eq!(census(&lines), expected, "{text}");
        let is_right = long.is_none_or(|long| (length(&lines) - long).abs() < 2e-3);
        assert!(is_right, "{text}: {}", length(&lines));
    }
}

#[test]
fn a_limit_that_is_never_reached_is_no_solution() {
    for text in ["mod(x+y,2) = 2", "floor(x+y) + 1 = x+y", "atan2(y,x) = -pi"] {
        assert!(lines(text, window(2.5)).is_empty(), "{text}");
    }
}

#[test]
fn isolated_zeros_on_jumps_are_points() {
    for (text, count) in [
        ("mod(x,1) + mod(y,1) = 0", 25),
        ("mod(x,pi/2) + y^2 = 0", 3),
        ("asin(x) + asin(y) = pi", 1),
    ] {
        for reach in [2.2, 2.5, 2.9] {
            assert_eq!(census(&lines(text, window(reach))), [0, 0, count], "{text}");
        }
    }
}

#[test]
fn a_continuous_wave_made_of_jumps_is_one_line() {
    for reach in [3.0, 7.7, 10.0] {
        assert_eq!(census(&lines("y = |mod(x,2)-1|", window(reach))), [1, 0, 0]);
    }
}
