//! Access to the function, with an account of the work spent.

use super::{Expansion, Field, Verdict, sampled};
use crate::Point;

/// How many examinations a Taylor form counts for.
const EXPANSION_COST: u64 = 4;

/// A rectangle, as its range of x and its range of y.
pub(super) type Area = [[f64; 2]; 2];

/// The lengths that matter in one window, each for x and for y.
#[derive(Debug)]
pub(super) struct Scales {
    pub window: Area,
    /// The tolerance. Sizes and distances are measured in these units.
    pub unit: [f64; 2],
    /// A few ulps of the largest coordinate. Nothing is divided below this.
    pub floor: [f64; 2],
}

impl Scales {
    pub fn new(window: Area, unit: [f64; 2]) -> Self {
        let floor = window.map(|[low, high]| 16.0 * f64::EPSILON * low.abs().max(high.abs()));
        Self {
            window,
            unit,
            floor,
        }
    }

    /// The window and a hair more, so that a curve which grazes the frame or runs along it lies
    /// inside. The margins differ, to keep diagonals off the corners.
    pub fn search_area(&self) -> Area {
        let widen = |k: usize, below: f64, above: f64| {
            [
                self.window[k][0] - below * self.floor[k],
                self.window[k][1] + above * self.floor[k],
            ]
        };
        [widen(0, 11.0, 17.0), widen(1, 29.0, 23.0)]
    }

    pub fn size(&self, area: Area) -> [f64; 2] {
        [0, 1].map(|k| (area[k][1] - area[k][0]) / self.unit[k])
    }

    /// The sides of an area as parts of the window's.
    pub fn share(&self, area: Area) -> [f64; 2] {
        [0, 1].map(|k| (area[k][1] - area[k][0]) / (self.window[k][1] - self.window[k][0]))
    }

    pub fn offset(&self, from: Point, to: Point) -> [f64; 2] {
        [0, 1].map(|k| (to[k] - from[k]) / self.unit[k])
    }

    /// The distance from `point` to a segment.
    pub fn distance(&self, point: Point, [start, end]: [Point; 2]) -> f64 {
        let ([px, py], [dx, dy]) = (self.offset(start, point), self.offset(start, end));
        let length = dx * dx + dy * dy;
        let along = if length > 0.0 {
            ((px * dx + py * dy) / length).clamp(0.0, 1.0)
        } else {
            0.0
        };
        let (x, y) = (px - along * dx, py - along * dy);
        (x * x + y * y).sqrt()
    }

    /// The longer side of the box around some points.
    pub fn extent(&self, points: &[Point]) -> f64 {
        let bounds = crate::rect::bounds(points.iter().copied());
        let [width, height] = bounds.map_or([0.0; 2], |[low, high]| self.offset(low, high));
        width.max(height)
    }

    pub fn clamp(&self, point: Point) -> Point {
        [0, 1].map(|k| point[k].clamp(self.window[k][0], self.window[k][1]))
    }
}

/// The point, or the rectangle, that has `along` on the given axis and `across` on the other.
#[inline]
pub(super) fn oriented<T>(axis: usize, along: T, across: T) -> [T; 2] {
    if axis == 0 {
        [along, across]
    } else {
        [across, along]
    }
}

pub(super) fn centre(area: Area) -> Point {
    area.map(|[low, high]| low.midpoint(high))
}

/// Why a cell could not be advanced.
#[derive(Debug)]
pub(super) enum Stop {
    /// The allowance of work is used up.
    Exhausted,
    /// A line has more zeros than could be shown or told apart, or its values overflow.
    Crowded,
}

pub(super) struct Probe<'a> {
    field: &'a dyn Field,
    pub scales: &'a Scales,
    pub work: u64,
    allowance: u64,
    /// Whether to do without the field's own verdicts.
    pub only_samples: bool,
    /// Whether the latest verdict came from samples.
    pub has_guessed: bool,
    /// Whether the cell in hand is known to have Taylor forms, so that they are asked for first.
    pub is_smooth: bool,
}

impl<'a> Probe<'a> {
    pub fn new(field: &'a dyn Field, scales: &'a Scales, allowance: u64) -> Self {
        Self {
            field,
            scales,
            work: 0,
            allowance,
            only_samples: false,
            has_guessed: false,
            is_smooth: false,
        }
    }

    #[inline]
    pub fn value(&self, point: Point) -> f64 {
        self.field.value(point)
    }

    pub fn charge(&mut self, examinations: u64) -> Result<(), Stop> {
        self.work = self
            .work
            .saturating_add(self.field.cost().max(1).saturating_mul(examinations));
        if self.work > self.allowance {
            Err(Stop::Exhausted)
        } else {
            Ok(())
        }
    }

    /// A verdict other than `Indeterminate`.
    pub fn examine(&mut self, area: Area) -> Result<Verdict, Stop> {
        self.charge(1)?;
        let own = if self.only_samples {
            None
        } else {
            self.field.examine(area[0], area[1])
        };
        self.has_guessed = false;
        match own {
            Some(Verdict::Indeterminate { axes }) => {
                let size = self.scales.size(area);
                if (0..2).any(|k| axes[k] && size[k] > 0.5) {
                    return Ok(Verdict::Break { axes });
                }
            }
            Some(verdict) => return Ok(verdict),
            None => {}
        }
        self.has_guessed = true;
        self.charge(2)?;
        Ok(sampled::verdict(self.field, area, self.scales))
    }

    /// A verdict, and the Taylor form if it took one: in a smooth cell, or if the `slopes` of a plain
    /// examination call for it.
    pub fn look(
        &mut self,
        area: Area,
        is_called_for: impl Fn([[f64; 2]; 2]) -> bool,
    ) -> Result<(Verdict, Option<Expansion>), Stop> {
        self.has_guessed = false;
        if self.is_smooth
            && let Some(expansion) = self.expand(area)?
        {
            return Ok((expansion.verdict(area), Some(expansion)));
        }
        let verdict = self.examine(area)?;
        if let Verdict::Continuous { slopes } = verdict
            && is_called_for(slopes)
            && let Some(expansion) = self.expand(area)?
        {
            return Ok((expansion.verdict(area), Some(expansion)));
        }
        Ok((verdict, None))
    }

    pub fn expand(&mut self, area: Area) -> Result<Option<Expansion>, Stop> {
        if self.has_guessed {
            return Ok(None);
        }
        let expansion = self.field.expand(area[0], area[1]);
        self.charge(expansion.map_or(1, |_| EXPANSION_COST))?;
        Ok(expansion)
    }

    /// Whether the function is surely zero all around a point.
    pub fn is_flat_at(&self, point: Point) -> bool {
        let [x, y] = [0, 1].map(|k| [-0.1, 0.1].map(|it| point[k] + it * self.scales.unit[k]));
        self.value(point) == 0.0 && self.field.examine(x, y) == Some(Verdict::Zero)
    }

    pub fn may_vanish_on_break(&self, area: Area) -> bool {
        self.field.may_vanish_on_break(area[0], area[1])
    }

    /// Whether a zero found by samples lies on a 0/0, where it is no solution.
    pub fn is_indeterminate(&self, point: Point) -> bool {
        let [x, y] = [0, 1].map(|k| {
            [
                point[k] - self.scales.floor[k],
                point[k] + self.scales.floor[k],
            ]
        });
        matches!(
            self.field.examine(x, y),
            Some(Verdict::Indeterminate { .. })
        )
    }
}
