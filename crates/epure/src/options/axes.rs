//! The options that say how the axes of a map run.

use epure_render::map::Scale;

use crate::Format;
use crate::Task::{self, Contour, Curve, Trace};

const MAPS: &[Task] = &[Contour, Trace, Curve];

options! {
    axes: Axes, "Axes";

    /// How the x axis is divided [default: linear].
    with_xscale(xscale: one Scale, "SCALE") for MAPS;

    /// How the y axis is divided [default: linear].
    with_yscale(yscale: one Scale, "SCALE") for MAPS;

    /// Let x grow to the left.
    with_reverse_x(reverse_x: switch bool) for MAPS,
        shows_in(Format::DRAWINGS);

    /// Let y grow downward, as depth, pressure and the rows of an image do unasked.
    with_reverse_y(reverse_y: switch bool) for MAPS, excludes(&["no_reverse_y"]),
        shows_in(Format::DRAWINGS);

    /// Let y grow upward, whatever it measures.
    with_no_reverse_y(no_reverse_y: switch bool) for MAPS,
        shows_in(Format::DRAWINGS);
}

impl Axes {
    /// Whether x is logarithmic, and y.
    pub(crate) fn is_log(&self) -> [bool; 2] {
        [self.xscale, self.yscale].map(|scale| scale == Some(Scale::Log))
    }
}
