//! Regions: all the points of a window where a condition holds.
//!
//! Every line on which the condition may change is traced. Those lines cut the window into faces,
//! and one sample tells whether a face belongs to the region.

mod borders;
mod faces;
mod noding;
mod runs;
mod turns;

use self::borders::Sorter;
pub(super) use self::faces::Faces;
pub(super) use self::turns::Turns;
use super::mask::Mask;
use super::probe::{Area, Scales, oriented};
use super::search::Finds;
use super::{Curve, Field, tidy};
use crate::{Lines, Point, Polygons};

/// How many rectangles may go to proving that a region is empty.
const PROOF_ALLOWANCE: usize = 100_000;

/// A statement about x and y, such as an inequality.
pub trait Condition: Sync {
    /// Functions whose zeros include every line on which the truth may change: borders, jumps, poles
    /// and the edges of domains. They are traced as they are, and come in groups of any meaning.
    fn borders(&self) -> Vec<Vec<Box<dyn Field + '_>>>;

    /// Whether it holds at a point that lies on no border.
    fn holds(&self, point: [f64; 2]) -> bool;

    /// Whether it holds on the zeros of some `groups` of [borders](Self::borders), in a rectangle of
    /// a few ulps that lies on them or within the tolerance of them.
    fn holds_on(&self, groups: &[usize], x: [f64; 2], y: [f64; 2]) -> bool;

    /// Whether it may hold anywhere on a rectangle. The default, `true`, is always right.
    fn may_hold(&self, x: [f64; 2], y: [f64; 2]) -> bool {
        let _ = (x, y);
        true
    }

    /// The part of it that holds by an equation, if any. In polar coordinates that part counts at
    /// negative r as well.
    fn equations(&self) -> Option<Box<dyn Condition + '_>> {
        None
    }
}

/// The points where a [`Condition`] holds.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Region {
    polygons: Polygons,
    curve: Curve,
    included: Lines,
    excluded: Lines,
    is_proved_empty: bool,
}

impl Region {
    /// Its area, as valid polygons. They leave out what is undecided.
    pub fn polygons(&self) -> &Polygons {
        &self.polygons
    }

    /// Its lines and points that have no area beside them, and the places that stayed undecided.
    /// A strip that is thinner than the tolerance may be given here, by its borders.
    pub fn curve(&self) -> &Curve {
        &self.curve
    }

    /// The borders of its area that belong to it, as those of `<=` do. The frame is no border.
    pub fn included(&self) -> &Lines {
        &self.included
    }

    /// The borders that do not belong to it, as those of `<` do not.
    pub fn excluded(&self) -> &Lines {
        &self.excluded
    }

    /// Whether the condition surely holds nowhere. A region may also seem empty because it is just
    /// a point where two borders touch.
    pub fn is_proved_empty(&self) -> bool {
        self.is_proved_empty
    }

    pub(super) fn new(parts: Parts, scales: &Scales) -> Self {
        let lines = |mut lines: Vec<Vec<Point>>| {
            lines.retain(|line| line.first() == line.last() || scales.extent(line) > 0.5);
            tidy::lines(lines, Vec::new(), &Mask::over(&[], scales), scales)
        };
        Self {
            polygons: parts.polygons,
            curve: Curve::new(parts.curve, scales),
            included: lines(parts.included),
            excluded: lines(parts.excluded),
            is_proved_empty: parts.is_proved_empty,
        }
    }
}

/// A region before it is tidied.
#[derive(Default)]
pub(super) struct Parts {
    pub polygons: Polygons,
    pub curve: Finds,
    pub included: Vec<Vec<Point>>,
    pub excluded: Vec<Vec<Point>>,
    pub is_proved_empty: bool,
}

impl Parts {
    pub fn undecided(window: Area) -> Self {
        let mut parts = Self::default();
        parts.curve.undecided.push(window);
        parts
    }
}

/// The function of which a line is a zero, and its group among the borders.
#[derive(Clone, Copy)]
struct Source<'a> {
    field: &'a dyn Field,
    group: usize,
}

pub(super) fn find(condition: &dyn Condition, scales: &Scales, limit: u64) -> Parts {
    let groups = condition.borders();
    let sources: Vec<_> = (groups.iter().enumerate())
        .flat_map(|(group, fields)| {
            fields.iter().map(move |it| Source {
                field: &**it,
                group,
            })
        })
        .collect();
    let fields: Vec<_> = sources.iter().map(|source| source.field).collect();
    let zeros: Vec<_> = super::zeros(&fields, scales, limit).collect();

    let mut curve = Finds::default();
    let doubts = zeros.iter().flat_map(|finds| &finds.undecided);
    curve
        .undecided
        .extend(doubts.filter(|[x, y]| condition.may_hold(*x, *y)));
    let undecided = &Mask::over(&curve.undecided, scales);
    let lines: Vec<_> = (zeros.iter().zip(&sources))
        .flat_map(|(finds, &source)| finds.arcs.iter().map(move |line| (&line[..], source)))
        .filter(|(line, _)| !undecided.hides(line))
        .collect();
    let faces = Faces::new(lines.iter().map(|it| it.0), undecided, scales, &|it| {
        condition.holds(it)
    });
    let Some(faces) = &faces else {
        return Parts::undecided(scales.window);
    };
    let sorter = Sorter {
        condition,
        faces,
        undecided,
        scales,
    };
    let borders = sorter.sort(&Vec::from_iter(lines.iter().map(|it| it.1)));

    curve.points = borders.points;
    for (finds, source) in zeros.iter().zip(&sources) {
        let solutions = finds
            .points
            .iter()
            .filter(|&&it| sorter.holds_on(&[source.group], it));
        curve.points.extend(solutions);
    }
    (curve.points).retain(|&point| !is_beside(point, scales, |it| condition.holds(it)));
    curve.arcs = borders.bare;
    let polygons = faces.polygons();
    Parts {
        is_proved_empty: polygons.is_empty() && is_empty(condition, scales),
        polygons,
        curve,
        included: borders.included,
        excluded: borders.excluded,
    }
}

/// Whether a point lies beside an area, and so is part of that.
pub(super) fn is_beside(point: Point, scales: &Scales, holds: impl Fn(Point) -> bool) -> bool {
    let around = [[3.1, 1.3], [-1.3, 3.1], [-3.1, -1.3], [1.3, -3.1]];
    let around = around.map(|off| [0, 1].map(|k| point[k] + off[k] * scales.unit[k]));
    (around.into_iter()).any(|it| scales.clamp(it) == it && holds(it))
}

fn is_empty(condition: &dyn Condition, scales: &Scales) -> bool {
    let mut pending: Vec<Area> = vec![scales.window];
    for _ in 0..PROOF_ALLOWANCE {
        let Some(area) = pending.pop() else {
            return true;
        };
        if condition.may_hold(area[0], area[1]) {
            let size = scales.size(area);
            let axis = usize::from(size[1] > size[0]);
            let [low, high] = area[axis];
            if high - low <= scales.floor[axis] {
                return false;
            }
            let halves = [[low, low.midpoint(high)], [low.midpoint(high), high]];
            pending.extend(halves.map(|half| oriented(axis, half, area[1 - axis])));
        }
    }
    false
}
