//! The axes of a map: as the data suggests them, and as the options change them.

use epure_dataset::Axes;
use epure_formats::{Clock, Measure, phrase};
use epure_render::map::{Aspect, Map, Notation, Timeline};

use crate::job::Run;
use crate::options::Border;
use crate::output::Content;
use crate::{Mention, Options};

#[derive(Debug)]
struct Dates {
    clock: Clock,
    unit: Option<String>,
}

impl Timeline for Dates {
    fn coordinate(&self, year: i64, month: u32, day: u32, seconds: f64) -> Option<f64> {
        self.clock.coordinate(year, month, day, seconds)
    }

    fn unit(&self) -> Option<&str> {
        self.unit.as_deref()
    }
}

/// Whether y grows down the page unasked.
pub(crate) fn is_downward(axes: &Axes) -> bool {
    axes.is_y_down() || axes.measures()[1] == Some(Measure::Downward)
}

/// What the ticks say of an axis that measures this, in this unit.
pub(crate) fn notation(measure: Option<Measure>, unit: Option<&str>) -> Notation {
    match measure {
        Some(Measure::Longitude) => Notation::Longitude,
        Some(Measure::Latitude) => Notation::Latitude,
        Some(Measure::Time(clock)) => {
            let unit = unit.map(str::to_owned);
            Notation::dates(Dates { clock, unit })
        }
        _ => Notation::Auto,
    }
}

/// Gives a map that is no map of the Earth its ticks and its aspect.
pub(crate) fn suited<'a>(map: Map<'a>, axes: &Axes) -> Map<'a> {
    let [x, y] = [0, 1].map(|axis| notation(axes.measures()[axis], axes.units()[axis]));
    let aspect = if axes.are_alike() {
        Aspect::Auto
    } else {
        Aspect::Free
    };
    map.with_xnotation(x).with_ynotation(y).with_aspect(aspect)
}

/// Whether x will grow leftward on the page, and y downward.
pub(crate) fn reversed(axes: &Axes, options: &Options) -> [bool; 2] {
    let asked = &options.axes;
    [
        asked.reverse_x,
        asked.reverse_y || (is_downward(axes) && !asked.no_reverse_y),
    ]
}

/// Overrides the map's axes with the options that are set.
pub(crate) fn styled<'a>(mut map: Map<'a>, options: &Options) -> Map<'a> {
    let asked = &options.axes;
    if asked.reverse_y || asked.no_reverse_y {
        map = map.with_y_down(asked.reverse_y);
    }
    map.with_xscale(asked.xscale.unwrap_or_default())
        .with_yscale(asked.yscale.unwrap_or_default())
        .with_x_reversed(asked.reverse_x)
}

impl Run<'_> {
    /// Tells which way y runs, if that was judged from the data, and which options of the axes
    /// change nothing.
    pub fn explain_axes(&mut self, axes: &Axes) {
        let (asked, is_log) = (&self.options.axes, self.options.axes.is_log());
        let is_drawn = self.outputs.wants(Content::Drawing);
        if !self.task.takes("reverse_y") {
            return;
        }
        if is_drawn && axes.measures()[1] == Some(Measure::Downward) && !asked.no_reverse_y {
            self.summary.add_row("Axes", "y grows downward");
        }
        if is_downward(axes) {
            let undo = Mention::Option("no_reverse_y");
            let reason = phrase![", as y grows downward unasked; ", undo, " turns it upward"];
            self.note_unused(&["reverse_y"], reason);
        } else {
            self.note_unused(&["no_reverse_y"], ", as y grows upward unasked");
        }
        // Chains run through the samples, wherever the edges between them lie.
        if self.options.zones.border == Some(Border::Pixels) && !is_drawn {
            self.note_unused(
                &["xscale", "yscale"],
                " without a drawing among the outputs",
            );
        }
        let is_no_distance = matches!(
            axes.measures()[0],
            Some(Measure::Time(_) | Measure::Longitude | Measure::Latitude)
        );
        let is_on_earth = axes.is_geographic() && !is_log[1];
        if is_log[0] || (is_no_distance && !is_on_earth) {
            self.note_unused(&["scale_bar"], " where lengths along x are no distances");
        }
    }
}
