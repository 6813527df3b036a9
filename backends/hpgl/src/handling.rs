//! How fast and how hard the pens draw, which leaves no trace in a picture but matters to a plotter.

use std::collections::{BTreeMap, BTreeSet};

use epure_pen::Color;

/// The speed and force of one pen; the plotter's own where absent.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Touch {
    /// Centimetres a second.
    pub speed: Option<f64>,
    pub force: Option<f64>,
}

/// What a plot asks of the mechanism: the speed and force of each pen, and the like.
///
/// A [`Reader`](crate::Reader::handling) collects it, and a pen can
/// [`adopt`](crate::HpglPen::adopt) it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Handling {
    /// The colour of each pen that drew, and its gentlest touch.
    pub(crate) pens: BTreeMap<u8, (Color, Touch)>,
    /// What a plot that is drawn pen by pen cannot keep.
    pub(crate) lost: BTreeSet<String>,
}

impl Touch {
    /// Takes the lower speed and force of the two, and notes in `lost` where they differ.
    pub(crate) fn merge(&mut self, other: Self, lost: &mut BTreeSet<String>) {
        for (name, own, other) in [
            ("VS", &mut self.speed, other.speed),
            ("FS", &mut self.force, other.force),
        ] {
            if *own != other {
                *own = own.iter().copied().chain(other).reduce(f64::min);
                lost.insert(format!("{name} that varies for one pen"));
            }
        }
    }
}

impl Handling {
    pub(crate) fn note_mark(&mut self, pen: u8, color: Color, touch: Touch) {
        let (_, known) = self.pens.entry(pen).or_insert((color, touch));
        known.merge(touch, &mut self.lost);
    }
}

/// What `VS` or `FS` has set, for all pens and for some.
#[derive(Clone, Debug, Default)]
pub(crate) struct PerPen {
    common: Option<f64>,
    own: BTreeMap<u8, f64>,
}

impl PerPen {
    pub(crate) fn set(&mut self, parameters: &[f64]) {
        match *parameters {
            [..0.0, ..] => {}
            [value, pen, ..] => drop(self.own.insert(pen as u8, value)),
            _ => (self.common, self.own) = (parameters.first().copied(), BTreeMap::new()),
        }
    }

    pub(crate) fn of(&self, pen: u8) -> Option<f64> {
        self.own.get(&pen).copied().or(self.common)
    }
}
