//! The options for the colours, the key and the lines of a figure.

use epure_pen::Color;

use super::rules::{finite, is_text, require};
use crate::Format::{self, Hpgl, Pdf, Png, Svg};
use crate::Task::{self, Contour, Curve, Hull, Isosurface, Trace};

const FIGURES: &[Task] = &[Contour, Trace, Curve, Hull, Isosurface];

options! {
    colors: Colors, "Colours and lines";

    /// The values that take the first colour and the last, whatever the levels.
    with_color_range(color_range: one [f64; 2], "A,B", ascends) for &[Contour],
        shows_in(Format::DRAWINGS);

    /// The value that takes the middle colour, or on heights is the coast [default: zero, on a
    /// diverging map whose levels span it].
    with_color_center(color_center: one f64, "V", finite) for &[Contour],
        shows_in(Format::DRAWINGS);

    /// A name for each of `levels`, in their order, to stand on its lines and in the key.
    with_level_names(level_names: list String, "TEXT,..", is_text) for &[Contour],
        shows_in(Format::DRAWINGS), idle_with(&["bare"]);

    /// Draw no colour bar, legend or note of the interval.
    with_no_key(no_key: switch bool) for FIGURES,
        shows_in(Format::DRAWINGS), idle_with(&["bare"]);

    /// Put ticks on the lines around depressions [default: only on heights].
    with_depression_ticks(depression_ticks: switch bool) for &[Contour],
        excludes(&["no_depression_ticks"]),
        shows_in(Format::DRAWINGS), idle_with(&["bare", "no_lines"]);

    /// The width of ordinary lines in points; index contours and outlines are twice as wide.
    with_line_width(line_width: one f64, "PT", is_line_width) for FIGURES,
        shows_in(&[Svg, Pdf, Png]), idle_with(&["no_lines"]);

    /// The colour of the lines.
    with_line_color(line_color: one Color, "RRGGBB") for FIGURES,
        shows_in(&[Svg, Pdf, Png, Hpgl]), idle_with(&["no_lines"]);
}

fn ascends([low, high]: &[f64; 2]) -> Result<(), String> {
    finite(low).and(finite(high))?;
    let or_else = "give the lower value first; _r after a colour map's name reverses it";
    require(low < high, or_else)
}

fn is_line_width(points: &f64) -> Result<(), String> {
    let is_printable = (0.25..=50.0).contains(points);
    require(is_printable, "give a number of points from 0.25 to 50")
}
