//! How each axis is divided, which way it runs, and what its ticks say.

use std::sync::Arc;

use super::{Coordinates, Map, Timeline};
use crate::ticks::{self, Quantity, Ticks};

/// How positions along an axis follow from coordinates.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Scale {
    /// Equal differences are equally long.
    #[default]
    Linear,
    /// Equal ratios are equally long. A line runs straight on the page from vertex to vertex.
    Log,
}

/// What the ticks of one axis say.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub enum Notation {
    /// Numbers, or what suits the map's [`Coordinates`].
    #[default]
    Auto,
    /// Degrees east: 120°W, or −120° if the axis's label has the unit °E.
    Longitude,
    /// Degrees north: 30°S, or −30° if the axis's label has the unit °N.
    Latitude,
    /// Dates and times of day. The year, or the day, is written where it changes.
    Dates(Arc<dyn Timeline>),
}

impl Notation {
    /// The dates of a timeline, such as [`UnixDays`](super::UnixDays).
    pub fn dates(timeline: impl Timeline + 'static) -> Self {
        Self::Dates(Arc::new(timeline))
    }

    /// Ever sparser ticks, at least `least` apart, on an axis with this `label`. By default they
    /// are of the `plain` quantity.
    pub(crate) fn choices(
        &self,
        plain: Quantity,
        label: &str,
        range: [f64; 2],
        least: f64,
    ) -> Vec<Ticks> {
        let quantity = match self {
            Self::Dates(timeline) => return ticks::dates::choices(timeline.as_ref(), range, least),
            Self::Longitude if label.contains("°E") => Quantity::Angle,
            Self::Latitude if label.contains("°N") => Quantity::Angle,
            Self::Longitude => Quantity::Longitude,
            Self::Latitude => Quantity::Latitude,
            Self::Auto => plain,
        };
        ticks::choices(quantity, range, least)
    }
}

/// The settings of the x and the y axis.
#[derive(Debug, Clone, Default)]
pub(super) struct Scales {
    scales: [Scale; 2],
    notations: [Notation; 2],
    pub x_reversed: bool,
}

impl Map<'_> {
    /// Sets the scale of the x axis. A logarithmic one needs a window, or layers, above zero.
    pub fn with_xscale(mut self, scale: Scale) -> Self {
        self.scales.scales[0] = scale;
        self
    }

    /// Sets the scale of the y axis.
    pub fn with_yscale(mut self, scale: Scale) -> Self {
        self.scales.scales[1] = scale;
        self
    }

    /// Sets whether x grows to the left. For y there is [`with_y_down`](Self::with_y_down).
    pub fn with_x_reversed(mut self, reversed: bool) -> Self {
        self.scales.x_reversed = reversed;
        self
    }

    /// Sets what the ticks of the x axis say. Those of a logarithmic axis are always numbers.
    pub fn with_xnotation(mut self, notation: Notation) -> Self {
        self.scales.notations[0] = notation;
        self
    }

    /// Sets what the ticks of the y axis say.
    pub fn with_ynotation(mut self, notation: Notation) -> Self {
        self.scales.notations[1] = notation;
        self
    }

    pub(super) fn is_log(&self) -> [bool; 2] {
        self.scales.scales.map(|scale| scale == Scale::Log)
    }

    pub(super) fn notation(&self, axis: usize) -> &Notation {
        match (&self.scales.notations[axis], self.coordinates) {
            _ if self.is_log()[axis] => &Notation::Auto,
            (Notation::Auto, Coordinates::Degrees) if axis == 0 => &Notation::Longitude,
            (Notation::Auto, Coordinates::Degrees) => &Notation::Latitude,
            (notation, _) => notation,
        }
    }

    /// Whether both axes are in degrees, as on a map of the Earth.
    pub(super) fn is_geographic(&self) -> bool {
        let notations = [0, 1].map(|axis| self.notation(axis));
        matches!(notations, [Notation::Longitude, Notation::Latitude])
    }

    /// Whether a length along x can be compared with one along y.
    pub(super) fn has_like_axes(&self) -> bool {
        let notations = [0, 1].map(|axis| self.notation(axis));
        let are_numbers = matches!(notations, [Notation::Auto, Notation::Auto]);
        self.is_geographic() || (are_numbers && self.is_log() == [false; 2])
    }

    /// Whether x measures a distance, so that a scale bar can be true.
    pub(super) fn has_distance_along_x(&self) -> bool {
        self.is_geographic() || (matches!(self.notation(0), Notation::Auto) && !self.is_log()[0])
    }
}
