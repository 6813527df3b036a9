//! One rectangle of the subdivision, and what to do with it.
//!
//! A cell carries the points where the curve crosses its sides. They are found once, when a
//! dividing line is drawn, and are handed down, so neighbours of any size agree on them to the bit.

use super::probe::{Area, Probe, Scales, Stop, centre, oriented};
use super::scan::{self, Crossing};
use super::search::Finds;
use super::{Verdict, arcs, junction, root, saddle};
use crate::Point;

/// Where cells are divided, along x and along y. Off centre, so that the lines miss the round
/// numbers at which equations have their special points.
const DIVISIONS: [f64; 2] = [0.487_137_9, 0.521_376_3];

/// The side, in tolerances, below which any chord of a cell is near enough to any curve in it.
const SMALL: f64 = 0.4;

/// How much smaller a cell may get while several branches in it are being told apart.
const FINER: f64 = 256.0;

/// The side, in tolerances, below which a curve of multiple roots is followed by chords.
const TOUCHING: f64 = 16.0;

/// A cell whose sides cannot be scanned is given up at this part of each side of the window.
const HOPELESS: f64 = 1.0 / 80.0;

/// The border of a whole area of zeros is followed to this part of each side of the window.
const AREA_BORDER: f64 = 1.0 / 1000.0;

/// A small component is traced to this part of its size, at least.
const DETAIL: f64 = 100.0;

#[derive(Debug, Clone)]
pub(super) struct Cell {
    pub area: Area,
    pub crossings: Vec<Crossing>,
    /// The tolerance here as a part of the whole: finer around a tiny component, to show its shape.
    pub scale: f64,
    /// It lies in a speck, a small cell without crossings that is being searched to the last bit.
    pub in_speck: bool,
    /// It is judged by samples, as its parent was.
    pub is_sampled: bool,
    /// Its parent had a Taylor form.
    is_smooth: bool,
    /// Whether its crossings have been sought.
    is_scanned: bool,
}

/// What the function is like in a cell that is not simple.
#[derive(Clone, Copy)]
struct Trouble {
    verdict: Verdict,
    /// The axes along which dividing helps.
    axes: [bool; 2],
}

impl Cell {
    /// A cell that has yet to find the crossings on its sides.
    pub fn unscanned(area: Area) -> Self {
        Self {
            area,
            crossings: Vec::new(),
            scale: 1.0,
            in_speck: false,
            is_sampled: false,
            is_smooth: false,
            is_scanned: false,
        }
    }

    /// Divides a cell that could not be advanced. Each part scans its own sides, so that trouble at
    /// one end of a line does not hold up the cells at the other.
    pub fn divide_unscanned(&self, scales: &Scales, finds: &mut Finds) {
        let sides = scales.share(self.area);
        let axis = usize::from(sides[1] > sides[0]);
        if sides[axis] <= HOPELESS {
            return finds.undecided.push(self.area);
        }
        let [low, high] = self.area[axis];
        let at = low + DIVISIONS[axis] * (high - low);
        let parts = [[low, at], [at, high]].map(|it| oriented(axis, it, self.area[1 - axis]));
        finds.cells.extend(parts.map(Self::unscanned));
    }

    fn scan_sides(&self, probe: &mut Probe<'_>, finds: &mut Finds) -> Result<(), Stop> {
        let mut scanned = Self {
            is_scanned: true,
            ..self.clone()
        };
        if probe.examine(self.area)? == Verdict::NoZero {
            return Ok(());
        }
        for (axis, end) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let side = oriented(axis, self.area[axis], [self.area[1 - axis][end]; 2]);
            scanned.crossings.extend(scan::scan(probe, side, axis)?);
        }
        finds.cells.push_back(scanned);
        Ok(())
    }

    /// Settles the cell, or divides it in two.
    pub fn advance(&self, probe: &mut Probe<'_>, finds: &mut Finds) -> Result<(), Stop> {
        (probe.only_samples, probe.is_smooth) = (self.is_sampled, self.is_smooth);
        if !self.is_scanned {
            return self.scan_sides(probe, finds);
        }
        let (verdict, model) =
            probe.look(self.area, |it| !it.into_iter().any(scan::is_one_sided))?;
        (probe.only_samples, probe.is_smooth) = (probe.has_guessed, model.is_some());
        if let Some(expansion) = &model
            && let Some(arms) = saddle::arms(probe, self, expansion)?
        {
            finds.arcs.extend(arms);
            return Ok(());
        }
        let axes = match verdict {
            Verdict::NoZero if self.crossings.iter().all(|crossing| crossing.touches) => {
                return Ok(());
            }
            Verdict::Zero => {
                self.settle_zero(probe, finds);
                return Ok(());
            }
            Verdict::Continuous { slopes } => {
                if let Some(axis) = arcs::monotonic_axis(slopes, probe.scales.unit)
                    && let Some(arcs) = arcs::arcs(probe, self, axis, slopes, model)?
                {
                    finds.arcs.extend(arcs);
                    return Ok(());
                }
                slopes.map(|slope| slope != [0.0; 2])
            }
            Verdict::Edge { axes } | Verdict::Break { axes } => axes,
            _ => [true; 2],
        };
        let trouble = Trouble {
            verdict,
            axes: if axes == [false; 2] { [true; 2] } else { axes },
        };
        let axis = match self.crossings.is_empty() {
            true => self.without_crossings(probe, trouble, finds),
            false => self.with_crossings(probe, trouble, finds)?,
        };
        let Some(axis) = axis else { return Ok(()) };
        let size = probe.scales.size(self.area);
        let roughest = model.map(|it| it.roughest_axis(self.area, probe.scales.unit));
        let roughest = roughest.filter(|&k| size[k] > TOUCHING.max(size[1 - k] / 8.0));
        self.divide(probe, roughest.unwrap_or(axis), finds)
    }

    fn settle_zero(&self, probe: &Probe<'_>, finds: &mut Finds) {
        if self.longest(probe, [true; 2], 1.0).is_some() || probe.borders_zeros(centre(self.area)) {
            finds.regions.push(self.area);
            return;
        }
        let middle = probe.polished(centre(self.area));
        match self.crossings[..] {
            _ if self.in_speck => finds.points.push(middle),
            [] | [_] => finds.points.push(middle),
            [a, b] => finds.arcs.push(vec![a.point, b.point]),
            _ => finds
                .arcs
                .extend(self.crossings.iter().map(|end| vec![end.point, middle])),
        }
    }

    /// Such a cell may still hold a whole component. Returns the axis to divide, if any.
    fn without_crossings(
        &self,
        probe: &Probe<'_>,
        trouble: Trouble,
        finds: &mut Finds,
    ) -> Option<usize> {
        if !self.in_speck {
            if !probe.is_smooth && self.is_on_area(probe, trouble.axes) {
                finds.regions.push(self.area);
                return None;
            }
            let axis = self.longest(probe, trouble.axes, SMALL);
            if axis.is_none()
                && (!probe.only_samples || matches!(trouble.verdict, Verdict::Continuous { .. }))
            {
                finds.specks.push(Self {
                    in_speck: true,
                    ..self.clone()
                });
            }
            return axis;
        }
        let axis = self.longest(probe, trouble.axes, 0.0);
        match trouble.verdict {
            _ if axis.is_some() => axis,
            // The bounds stay wide on a pole or jump however close one comes.
            Verdict::Break { .. } if !probe.may_vanish_on_break(self.area) => {
                let is_point = self.longest(probe, [true; 2], 1.0).is_none();
                let point = probe
                    .exact_zero(self.area)
                    .filter(|&point| is_point && !probe.borders_zeros(point));
                finds.points.extend(point);
                None
            }
            // The border of a whole area of zeros belongs to that area.
            Verdict::Break { .. } if probe.borders_zeros(centre(self.area)) => None,
            Verdict::Break { .. } => self.longest(probe, [true; 2], 0.0).or_else(|| {
                finds.points.push(root::simplest(self.area));
                None
            }),
            _ => self.longest(probe, [true; 2], 0.0).or_else(|| {
                finds.points.push(probe.polished(centre(self.area)));
                None
            }),
        }
    }

    /// Whether the cell is narrow along `axes`, and has a corner at a whole area of zeros.
    fn is_on_area(&self, probe: &Probe<'_>, axes: [bool; 2]) -> bool {
        let (sides, unit) = (probe.scales.share(self.area), probe.scales.unit);
        let [x, y] = [0, 1].map(|k| {
            [
                self.area[k][0] - unit[k] / 2.0,
                self.area[k][1] + unit[k] / 2.0,
            ]
        });
        let mut corners = x.into_iter().flat_map(|x| y.map(|y| [x, y]));
        (0..2).all(|k| !axes[k] || sides[k] < AREA_BORDER) && corners.any(|it| probe.is_flat_at(it))
    }

    /// Returns the axis to divide, unless the cell is small enough to be settled with chords.
    fn with_crossings(
        &self,
        probe: &mut Probe<'_>,
        trouble: Trouble,
        finds: &mut Finds,
    ) -> Result<Option<usize>, Stop> {
        let small = SMALL * self.scale;
        if let [a, b] = self.crossings[..]
            && a.is_multiple
            && b.is_multiple
            && self
                .longest(probe, [true; 2], TOUCHING * self.scale)
                .is_none()
            && junction::touches_midway(probe, [a.point, b.point], small)?
        {
            finds.arcs.push(vec![a.point, b.point]);
            return Ok(None);
        }
        // Narrowing a long cell around a pole sheds the steep branches beside it in few steps.
        let is_long = self
            .longest(probe, trouble.axes.map(|axis| !axis), TOUCHING)
            .is_some();
        let is_continuous = matches!(trouble.verdict, Verdict::Continuous { .. });
        let narrow = if is_long && !is_continuous {
            0.0
        } else {
            small
        };
        let axis = self
            .longest(probe, trouble.axes, narrow)
            .or_else(|| self.longest(probe, [true; 2], small));
        if axis.is_some() {
            return Ok(axis);
        }
        let chords: Vec<[Point; 2]> = match self.crossings[..] {
            [end] if end.touches => {
                finds.points.push(probe.polished(end.point));
                Vec::new()
            }
            [end] => Vec::from_iter(probe.exact_zero(self.area).map(|tip| [end.point, tip])),
            [a, b] => vec![[a.point, b.point]],
            _ => match junction::resolve(probe, self, is_continuous)? {
                Some(chords) => chords,
                None => match self.longest(probe, trouble.axes, small / FINER) {
                    Some(axis) => return Ok(Some(axis)),
                    None => junction::neighbours(self, probe.scales),
                },
            },
        };
        finds
            .arcs
            .extend(chords.into_iter().filter(|[a, b]| a != b).map(Vec::from));
        Ok(None)
    }

    /// The longest among `axes` that is longer than `length` tolerances and can still be divided.
    fn longest(&self, probe: &Probe<'_>, axes: [bool; 2], length: f64) -> Option<usize> {
        let size = probe.scales.size(self.area);
        let is_long = |&k: &usize| {
            axes[k] && size[k] > length && self.area[k][1] - self.area[k][0] > probe.scales.floor[k]
        };
        (0..2)
            .filter(is_long)
            .max_by(|&a, &b| size[a].total_cmp(&size[b]))
    }

    /// Whatever turns up in a cell without crossings is a whole component, no larger than the cell
    /// and perhaps no larger than its first chord.
    fn scale_of_parts(&self, probe: &Probe<'_>, shared: &[Crossing]) -> f64 {
        if !self.crossings.is_empty() {
            return self.scale;
        }
        let [width, height] = probe.scales.size(self.area);
        let scale = self.scale.min(width.max(height) / DETAIL);
        match shared {
            [first, .., last] => scale
                .min(probe.scales.extent(&[first.point, last.point]) / DETAIL)
                .max(scale / 64.0),
            _ => scale,
        }
    }

    fn divide(&self, probe: &mut Probe<'_>, axis: usize, finds: &mut Finds) -> Result<(), Stop> {
        let ([low, high], across) = (self.area[axis], self.area[1 - axis]);
        let (mut at, floor) = (
            low + DIVISIONS[axis] * (high - low),
            probe.scales.floor[axis],
        );
        // A line within rounding of a jump would cross a curve that neither side has.
        if high - low < 1e4 * floor
            && let Verdict::Break { .. } | Verdict::Edge { .. } =
                probe.examine(oriented(axis, [at - floor / 8.0, at + floor / 8.0], across))?
        {
            at = low + 0.2 * (high - low);
        }
        let shared = scan::scan(probe, oriented(axis, [at; 2], across), 1 - axis)?;
        let scale = self.scale_of_parts(probe, &shared);
        for (range, is_lower) in [([low, at], true), ([at, high], false)] {
            let own = self
                .crossings
                .iter()
                .filter(|crossing| (crossing.point[axis] < at) == is_lower);
            let mut crossings = Vec::with_capacity(self.crossings.len() + shared.len());
            crossings.extend(own.chain(&shared));
            finds.cells.push_back(Self {
                area: oriented(axis, range, across),
                crossings,
                scale,
                in_speck: self.in_speck,
                is_sampled: probe.only_samples,
                is_smooth: probe.is_smooth,
                is_scanned: true,
            });
        }
        Ok(())
    }
}
