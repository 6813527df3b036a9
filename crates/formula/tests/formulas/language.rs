use std::f64::consts::{E, PI};

use epure_formula::{Error, Formula, MAX_DEPTH, MAX_LENGTH};

/// The value at x = 3, y = 5.
fn value(text: &str) -> f64 {
    Formula::parse(text)
        .unwrap_or_else(|error| panic!("{text}: {error}"))
        .value(3.0, 5.0)
}

fn assert_values(cases: &[(&str, f64)]) {
    for &(text, expected) in cases {
        assert!(
            (value(text) - expected).abs() <= 1e-14 * expected.abs(),
            "{text} is {}",
            value(text)
        );
    }
}

#[test]
fn precedence_is_that_of_mathematics() {
    assert_values(&[
        ("-x^2", -9.0),
        ("2^3^2", 512.0),
        ("2**-x", 0.125),
        ("exp(-x^2)", (-9.0_f64).exp()),
        ("1 - x - y", -7.0),
        ("30 / x / y", 2.0),
        ("2 * -x + +y", -1.0),
        ("x^2 + 1 = y", 5.0),
        ("z = x + y", 8.0),
    ]);
}

#[test]
fn exponents_of_numbers_are_told_from_the_constant_e() {
    assert_values(&[
        ("1e-3", 0.001),
        (".5E+1", 5.0),
        ("2e", 2.0 * E),
        ("2e-x", 2.0 * E - 3.0),
        ("2e^x", 2.0 * E.powi(3)),
    ]);
}

#[test]
fn products_may_be_implied() {
    assert_values(&[
        ("2x", 6.0),
        ("3 x y", 45.0),
        ("2xy^2", 150.0),
        ("(x+1)(y-1)", 16.0),
        ("x[y+1]", 18.0),
        ("2pix", 6.0 * PI),
        ("1/2x", 1.5),
        ("x|1-y|", 12.0),
        ("||x-y|-y|", 3.0),
        ("|x||y|", 15.0),
    ]);
}

#[test]
fn functions_may_go_without_brackets() {
    let (x, y) = (3.0_f64, 5.0_f64);
    assert_values(&[
        ("sin 2x", (2.0 * x).sin()),
        ("sinx cosy", x.sin() * y.cos()),
        ("sin x^2 + 1", (x * x).sin() + 1.0),
        ("sin(x)^2", x.sin().powi(2)),
        ("sin^2 x + cos²(x)", 1.0),
        ("Sinh(X)", x.sinh()),
    ]);
}

#[test]
fn printed_symbols_are_understood() {
    assert_values(&[
        ("x² − y³", -116.0),
        ("x⁻¹ × 6 ÷ 2", 1.0),
        ("√(x+1)·π", 2.0 * PI),
    ]);
}

#[test]
fn functions_have_their_usual_meanings() {
    assert_values(&[
        ("log(e) + log10(1000) + log2(8)", 7.0),
        ("mod(-x, y) + y % x", 4.0),
        ("max(x, y, 7) - min(x, y)", 4.0),
        ("hypot(x, 4) + pow(2, x)", 13.0),
        ("atan2(x, -x)", 0.75 * PI),
        ("cot(x) tan(x) + sec(x) cos(x) + csc(x) sin(x)", 3.0),
        (
            "floor(-x/2) + 10 ceil(x/2) + 100 round(y/2) + 1000 sign(-y)",
            -682.0,
        ),
        ("(-8)^(1/3) + (x-11)^(2/3) + (-2)^x", -6.0),
    ]);
}

#[test]
fn undefined_values_are_nan_however_they_are_used() {
    for text in [
        "1/(x-3)",
        "atan(1/(x-3))",
        "max(sqrt(-x), y)",
        "ln(x-3)",
        "(-x)^0.5",
        "asin(x)^0",
    ] {
        assert!(value(text).is_nan(), "{text}");
    }
}

#[test]
fn errors_point_at_the_place() {
    for (text, span, words) in [
        ("", 0..0, "ends"),
        ("x + * y", 4..5, "needed here"),
        ("2 (x + 1", 2..3, "no `)`"),
        ("x + 1)", 5..6, "closes nothing"),
        ("x2", 1..2, "operator"),
        ("1,5 x", 1..2, "decimals take a point"),
        ("x = y = 1", 6..7, "only one"),
        ("π² < y", 3..4, "inequality"),
        ("1.2.3", 0..5, "no number"),
        ("1e999", 0..5, "too large"),
        ("1 + atan2(x)", 4..9, "two arguments, not 1"),
        ("sin^-1(x)", 0..3, "asin"),
        ("x + gamma(y)", 4..9, "`gamma`"),
        ("3axy", 1..2, "`a`"),
        ("x \x1b", 2..3, "\\u{1b}"),
    ] {
        let error = Formula::parse(text).unwrap_err();
        assert_eq!(error.span(), Some(span), "{text}");
        assert!(error.to_string().contains(words), "{text}: {error}");
    }
    let error = Formula::parse("y = foo(x)").unwrap_err();
    assert_eq!(error.pointer("y = foo(x)").unwrap(), "y = foo(x)\n    ^^^");
}

#[test]
fn length_is_limited_and_a_long_sum_needs_no_stack() {
    let sum = "+x".repeat(MAX_LENGTH / 2);
    assert_eq!(value(&sum), 1.5 * MAX_LENGTH as f64);
    assert_eq!(Formula::parse(&(sum + " ")), Err(Error::TooLong));
}

#[test]
fn depth_is_limited_for_every_way_of_nesting() {
    for (open, close) in [
        ("(", ")"),
        ("-", ""),
        ("1^", ""),
        ("sin ", ""),
        ("abs(", ")"),
        ("|", "|"),
        ("sin^", "(x)"),
    ] {
        let nested =
            |depth| Formula::parse(&format!("{}x{}", open.repeat(depth), close.repeat(depth)));
        assert!(nested(MAX_DEPTH).is_ok(), "{open}");
        assert!(
            nested(MAX_DEPTH + 1)
                .unwrap_err()
                .to_string()
                .contains("deeper"),
            "{open}"
        );
    }
}

#[test]
fn samples_take_the_limit_at_a_removable_hole_and_nowhere_else() {
    let centre = |text| {
        Formula::parse(text)
            .unwrap()
            .sample([-1.0, 1.0], [-1.0, 1.0], 21, 21)
            .unwrap()[220]
    };
    for (text, limit) in [
        ("(sin(pi x)/(pi x))^2 (sin(pi y)/(pi y))^2", 1.0),
        ("(1-cos x)/x^2 + y", 0.5),
        ("x/x", 1.0),
    ] {
        assert!((centre(text) - limit).abs() < 1e-6, "{text}");
    }
    for text in [
        "1/x",
        "1/(x^2+y^2)",
        "ln(x^2+y^2)",
        "x/|x|",
        "xy/(x^2+y^2)",
        "sqrt(x-0.5)",
    ] {
        assert!(centre(text).is_nan(), "{text}");
    }
}

#[test]
fn samples_come_row_by_row_and_are_limited() {
    let plane = Formula::parse("x + 10y").unwrap();
    assert_eq!(
        plane.sample([1.0, 3.0], [2.0, 0.0], 3, 2).unwrap(),
        [21.0, 22.0, 23.0, 1.0, 2.0, 3.0]
    );
    let too_many = plane.sample([0.0, 1.0], [0.0, 1.0], epure_formula::MAX_SAMPLES, 2);
    assert!(matches!(too_many, Err(Error::TooManySamples { .. })));
}
