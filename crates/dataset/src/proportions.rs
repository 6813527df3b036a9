//! How long x, y and z are against each other, for a view in space.

use epure_formats::Measure;

use crate::relief::ground::{DEGREE, Ground, metres, metres_in};
use crate::{Axes, Data, Dataset, Heights, Volume};

/// The height that suits ground, and the graph of a function, as a part of the longer side.
const GROUND: f64 = 0.1;
const GRAPH: f64 = 0.55;

/// A volume that is flatter than this is a layer of air or water, and is drawn higher.
const FLAT: f64 = 0.02;

/// The lengths of the units along x, y and z, and the vertical exaggeration.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Proportions {
    lengths: [f64; 3],
    exaggeration: Option<f64>,
}

type Bounds = [[f64; 3]; 2];

impl Proportions {
    /// Each axis at a scale of its own, for what lies within `bounds`.
    pub fn free(bounds: [[f64; 3]; 2]) -> Self {
        let [x, y, z] = spans(bounds).map(|span| if span.is_normal() { 1.0 / span } else { 1.0 });
        Self {
            lengths: [x, y, GRAPH * z],
            exaggeration: None,
        }
    }

    /// How long a unit of x, of y and of z is, in one measure.
    pub fn lengths(&self) -> [f64; 3] {
        self.lengths
    }

    /// The round factor by which heights are best multiplied. There is none if z cannot be compared
    /// with x and y; its length is then whatever suits the picture.
    pub fn exaggeration(&self) -> Option<f64> {
        self.exaggeration
    }

    /// The height as a part of the longer side.
    fn rise(lengths: [f64; 3], bounds: Bounds) -> f64 {
        let [x, y, z] = spans(bounds);
        z * lengths[2] / (x * lengths[0]).max(y * lengths[1])
    }

    /// The factor at which the height is about this `share` of the longer side.
    fn factor(lengths: [f64; 3], bounds: Bounds, share: f64) -> f64 {
        Some(share / Self::rise(lengths, bounds))
            .filter(|it| it.is_normal())
            .unwrap_or(1.0)
    }

    fn stated(lengths: [f64; 3], factor: f64) -> Self {
        let power = factor.log10().floor();
        let round = ["1", "1.5", "2", "3", "5", "10"]
            .iter()
            .filter_map(|it| format!("{it}e{power}").parse().ok());
        let miss = |it: &f64| (it / factor).ln().abs();
        Self {
            lengths,
            exaggeration: round.min_by(|a, b| miss(a).total_cmp(&miss(b))),
        }
    }

    fn unstated([x, y]: [f64; 2], bounds: Bounds, share: f64) -> Self {
        Self {
            lengths: [x, y, Self::factor([x, y, 1.0], bounds, share)],
            exaggeration: None,
        }
    }
}

fn spans([low, high]: Bounds) -> [f64; 3] {
    [0, 1, 2].map(|k| high[k] - low[k])
}

/// A unit of x as a part of one of y, which for degrees is that in the middle of the `bounds`.
fn narrowing(axes: &Axes, [low, high]: Bounds) -> f64 {
    match axes.is_geographic() {
        true => low[1].midpoint(high[1]).to_radians().cos().max(0.01),
        false => 1.0,
    }
}

impl Dataset {
    /// The proportions that suit the part of its surface within `bounds`.
    pub fn proportions(&self, bounds: [[f64; 3]; 2]) -> Proportions {
        let (axes, ground) = (
            self.axes(),
            Ground::new(self, bounds.map(|[x, y, _]| [x, y])),
        );
        let [x, y, z] = ground.units.map(f64::abs);
        let lengths = [x * narrowing(axes, bounds), y, z];
        let is_plain = axes.crs().is_none() && !axes.is_geographic() && axes.units() == [None; 3];
        match self.data() {
            Data::Surface(_) if !axes.is_geographic() => Proportions::stated([1.0; 3], 1.0),
            _ if !axes.are_alike() => Proportions::free(bounds),
            _ if ground.is_true => Proportions::stated(
                lengths,
                Proportions::factor(lengths, bounds, GROUND).max(1.0),
            ),
            _ if is_plain && axes.labels()[2].as_deref().is_none_or(|it| it.len() == 1) => {
                Proportions::stated(lengths, Proportions::factor(lengths, bounds, 0.8 * GRAPH))
            }
            _ => Proportions::unstated([lengths[0], y], bounds, 0.8 * GRAPH),
        }
    }

    /// Whether the values grow downward in space, as depths do.
    pub fn is_upside_down(&self) -> bool {
        self.heights() == Some(Heights::Downward)
    }
}

impl Volume {
    /// The proportions that suit its surfaces, which lie within `bounds`.
    pub fn proportions(&self, bounds: [[f64; 3]; 2]) -> Proportions {
        let axes = self.axes();
        if !axes.are_alike() {
            return Proportions::free(bounds);
        }
        let across = axes.is_geographic().then_some(DEGREE).or(metres(axes, 0));
        let [across, up] = match across.zip(metres_in(&self.z_label())) {
            Some((across, up)) => [across, up],
            None if self.is_uniform() => [1.0; 2],
            None => {
                return Proportions::unstated([narrowing(axes, bounds), 1.0], bounds, GRAPH / 2.0);
            }
        };
        let lengths = [across * narrowing(axes, bounds), across, up];
        match Proportions::rise(lengths, bounds) < FLAT
            && axes.meaning().may_be_a_map()
            && axes.units()[0].is_some()
        {
            true => Proportions::stated(lengths, Proportions::factor(lengths, bounds, GRAPH / 2.0)),
            false => Proportions::stated(lengths, 1.0),
        }
    }

    /// Whether z grows downward, as depths and pressures do.
    pub fn is_upside_down(&self) -> bool {
        self.voxels().upright().measure() == Some(Measure::Downward)
    }
}
