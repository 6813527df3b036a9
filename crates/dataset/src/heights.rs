//! Whether the values are heights of the ground.

use epure_formats::table::ValueName;

use crate::{Data, Dataset};

/// The way in which heights of the ground are counted.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Heights {
    /// Upward, as elevations are: the sea floor is below zero.
    Upward,
    /// Downward, as depths are: the sea floor is above zero.
    Downward,
}

impl Dataset {
    /// How the values are counted, if they are heights of the ground: where their name or unit
    /// says so, or where georeferenced data names no other quantity.
    pub fn heights(&self) -> Option<Heights> {
        let axes = self.axes();
        let is_picture = self.header().is_some_and(|it| it.has_color_values());
        if axes.period().is_some() || is_picture || self.density.is_some() {
            return None;
        }
        let name = axes.names()[2].or(axes.meaning().sources()[2]);
        let is_georeferenced =
            axes.crs().is_some() || axes.is_geographic() || axes.meaning().is_on_the_ground();
        match ValueName::of(name.unwrap_or_default(), axes.units()[2]) {
            ValueName::Height if axes.scaling().scale() > 0.0 => Some(Heights::Upward),
            // Turned over, they are depths; unless they were depths, and so are now all sunk.
            ValueName::Height => Some(self.way(|_, max| max > 0.0)),
            // Files give depths either sign, and some take in the land too.
            ValueName::Depth => Some(self.way(|min, max| max > -3.0 * min)),
            ValueName::Length if axes.meaning().may_be_a_map() => Some(Heights::Upward),
            ValueName::Blank if is_georeferenced => Some(Heights::Upward),
            _ => None,
        }
    }

    /// Judges by the least and the greatest value. All of a grid is asked, so that a window on its
    /// land does not turn that to sea.
    fn way(&self, is_downward: fn(f64, f64) -> bool) -> Heights {
        let range = match self.data() {
            Data::Grid(raster) => raster.grid().range(),
            _ => self.survey().ok().and_then(|survey| survey.range()),
        };
        match range {
            Some([min, max]) if is_downward(min, max) => Heights::Downward,
            _ => Heights::Upward,
        }
    }
}
