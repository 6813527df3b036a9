//! Saves the rest of a curve from the places that cannot be decided.
//!
//! A dividing line is scanned whole, so one that meets such a place holds up all the cells along
//! it. When a search leaves anything undecided, tiles of the window are tried each on its own, and
//! the search is repeated as if the function were undefined on those that failed.

use std::ops::RangeInclusive;

use super::probe::{Area, Scales, centre};
use super::search::{Finds, search};
use super::{Field, Verdict};
use crate::{Point, parallel};

/// Tiles along each side of the window.
const TILES: usize = 32;

/// How far the tiles are shifted, as a part of one, so that their sides miss round numbers.
const SHIFT: f64 = 0.437_291;

/// With less work than this for each tile, hardly any could be decided.
const LEAST_SHARE: u64 = 20;

/// Searches within `limit`, and with as much work again if that leaves anything undecided. Only
/// the search that is kept counts as work, so that later factors do not pay for this one.
pub(super) fn find(field: &dyn Field, scales: &Scales, limit: u64) -> Finds {
    let whole = scales.search_area();
    let mut first = search(field, scales, whole, limit);
    if first.undecided.is_empty() || limit / 2 < LEAST_SHARE * (TILES * TILES) as u64 {
        return first;
    }
    let masked = Masked::survey(field, scales, limit / 2);
    let mut second = search(&masked, scales, whole, limit / 2);
    // The same curve, cut into other chords, differs a little in length.
    if length(&second, scales) > 1.001 * length(&first, scales) {
        second.points.retain(|&point| {
            let around = [0, 1].map(|k| [point[k] - scales.unit[k], point[k] + scales.unit[k]]);
            !masked.under(around).any(|is_hard| is_hard)
        });
        second.undecided.extend(masked.hard_tiles());
        return second;
    }
    // Crossings missed on a stretch of a line mean arcs missed in the cells beside it.
    let is_stretch = |area: &Area| area.iter().any(|[low, high]| low == high);
    if first.undecided.iter().any(is_stretch) {
        first.undecided.extend(masked.hard_tiles());
    }
    first
}

fn length(finds: &Finds, scales: &Scales) -> f64 {
    let chords = finds.arcs.iter().flat_map(|arc| arc.windows(2));
    chords
        .map(|chord| scales.offset(chord[0], chord[1]))
        .map(|[x, y]| (x * x + y * y).sqrt())
        .sum()
}

/// Whether the function is defined at a point and yet has no value there, as in ∞/∞.
fn overflows(field: &dyn Field, [x, y]: Point) -> bool {
    field.value([x, y]).is_nan()
        && matches!(
            field.examine([x; 2], [y; 2]),
            Some(Verdict::Continuous { .. })
        )
}

/// A function without the tiles on which it could not be decided.
struct Masked<'a> {
    field: &'a dyn Field,
    /// The sides of the tiles, along x and along y.
    sides: [[f64; TILES + 1]; 2],
    /// For each tile, row by row.
    is_hard: Vec<bool>,
}

impl<'a> Masked<'a> {
    /// Gives all tiles a little work, and then shares what is left among those that need more.
    fn survey(field: &'a dyn Field, scales: &Scales, limit: u64) -> Self {
        let sides = scales.search_area().map(|[low, high]| {
            std::array::from_fn(|index| match index {
                0 => low,
                TILES => high,
                _ => low + (high - low) * (index as f64 + SHIFT) / TILES as f64,
            })
        });
        let mut masked = Self {
            field,
            sides,
            is_hard: vec![true; TILES * TILES],
        };
        let mut left = limit;
        let mut open: Vec<_> = (0..TILES * TILES)
            .filter(|&index| !overflows(field, centre(masked.tile(index))))
            .collect();
        for part in [8, 3, 1] {
            let share = left / part / open.len().max(1) as u64;
            let attempt = |index| {
                let finds = search(field, scales, masked.tile(index), share);
                (index, finds.work, !finds.undecided.is_empty())
            };
            for (index, work, is_hard) in parallel::map(std::mem::take(&mut open), attempt) {
                masked.is_hard[index] = is_hard;
                left = left.saturating_sub(work);
                // More work cannot help a tile that failed with work to spare.
                if is_hard && work >= share {
                    open.push(index);
                }
            }
        }
        masked
    }

    fn tile(&self, index: usize) -> Area {
        let place = [index % TILES, index / TILES];
        [0, 1].map(|k| [self.sides[k][place[k]], self.sides[k][place[k] + 1]])
    }

    fn hard_tiles(&self) -> impl Iterator<Item = Area> {
        (0..TILES * TILES)
            .filter(|&index| self.is_hard[index])
            .map(|index| self.tile(index))
    }

    /// The columns, and the rows, of the tiles under an area.
    fn span(&self, area: Area) -> [RangeInclusive<usize>; 2] {
        [0, 1].map(|k| {
            let inner = &self.sides[k][1..TILES];
            let [first, last] = area[k].map(|at| inner.partition_point(|&side| side <= at));
            first..=last
        })
    }

    /// Whether each tile under an area is hard.
    fn under(&self, area: Area) -> impl Iterator<Item = bool> {
        let [columns, rows] = self.span(area);
        rows.flat_map(move |row| columns.clone().map(move |column| self.at(column, row)))
    }

    fn at(&self, column: usize, row: usize) -> bool {
        self.is_hard[row * TILES + column]
    }

    /// Whether the mask changes along x within an area, and along y.
    fn changes(&self, area: Area) -> [bool; 2] {
        let [columns, rows] = self.span(area);
        let mut axes = [false; 2];
        for row in rows.clone() {
            for column in columns.clone() {
                axes[0] |= self.at(column, row) != self.at(*columns.start(), row);
                axes[1] |= self.at(column, row) != self.at(column, *rows.start());
            }
        }
        axes
    }
}

impl Field for Masked<'_> {
    fn value(&self, point: Point) -> f64 {
        match self.under(point.map(|at| [at; 2])).any(|is_hard| is_hard) {
            true => f64::NAN,
            false => self.field.value(point),
        }
    }

    fn examine(&self, x: [f64; 2], y: [f64; 2]) -> Option<Verdict> {
        if self.under([x, y]).all(|is_hard| is_hard) {
            return Some(Verdict::NoZero);
        }
        let (verdict, edge) = (self.field.examine(x, y)?, self.changes([x, y]));
        let with_edge = |axes: [bool; 2]| [0, 1].map(|k| axes[k] || edge[k]);
        Some(match verdict {
            _ if edge == [false; 2] => verdict,
            Verdict::NoZero | Verdict::Indeterminate { .. } => verdict,
            Verdict::Break { axes } => Verdict::Break {
                axes: with_edge(axes),
            },
            Verdict::Edge { axes } => Verdict::Edge {
                axes: with_edge(axes),
            },
            Verdict::Zero | Verdict::Continuous { .. } => Verdict::Edge { axes: edge },
        })
    }

    fn cost(&self) -> u64 {
        self.field.cost()
    }
}
