//! A part of a window, as the squares of a grid.

use std::ops::Range;

use super::probe::{Area, Scales};
use crate::rim::Rim;
use crate::{Contours, Point, Polygons};

/// Squares along each side of the window.
const SIDE: usize = 256;

/// A box around some squares is cut in two unless they fill this part of it.
const FILL: f64 = 0.5;

/// Boxes that are cut so often are small enough, whatever they hold.
const MOST_CUTS: usize = 7;

#[derive(Debug, Clone)]
pub(super) struct Mask {
    window: Area,
    /// Row by row; empty if none is marked.
    squares: Vec<bool>,
}

impl Mask {
    /// The squares that hold any part of the `areas`.
    pub fn over(areas: &[Area], scales: &Scales) -> Self {
        let mut mask = Self {
            window: scales.window,
            squares: vec![false; if areas.is_empty() { 0 } else { SIDE * SIDE }],
        };
        for area in areas {
            let [columns, rows] = [0, 1].map(|k| area[k].map(|at| mask.index(k, at)));
            for row in rows[0]..=rows[1] {
                mask.squares[row * SIDE..][columns[0]..=columns[1]].fill(true);
            }
        }
        mask
    }

    fn index(&self, axis: usize, at: f64) -> usize {
        let [low, high] = self.window[axis];
        (((at - low) / (high - low) * SIDE as f64) as usize).min(SIDE - 1)
    }

    fn corner(&self, place: [usize; 2]) -> Point {
        [0, 1].map(|k| match (self.window[k], place[k]) {
            ([_, high], SIDE) => high,
            ([low, high], index) => low + (high - low) * (index as f64 / SIDE as f64),
        })
    }

    fn is_marked(&self, [column, row]: [usize; 2]) -> bool {
        column < SIDE && row < SIDE && self.squares.get(row * SIDE + column) == Some(&true)
    }

    pub fn covers(&self, point: Point) -> bool {
        self.is_marked([0, 1].map(|k| self.index(k, point[k])))
    }

    /// Whether a line keeps to the marked squares.
    pub fn hides(&self, line: &[Point]) -> bool {
        let hides = |&[a, b]: &[Point; 2]| {
            let [columns, rows] = [0, 1].map(|k| self.index(k, a[k]).abs_diff(self.index(k, b[k])));
            let steps = 2 * (columns + rows) + 1;
            let parts = (0..=steps).map(|step| step as f64 / steps as f64);
            parts
                .map(|part| [0, 1].map(|k| a[k] + part * (b[k] - a[k])))
                .all(|it| self.covers(it))
        };
        line.array_windows().all(hides)
    }

    fn marked(&self, [columns, rows]: [Range<usize>; 2]) -> impl Iterator<Item = [usize; 2]> {
        rows.flat_map(move |row| columns.clone().map(move |column| [column, row]))
            .filter(|&place| self.is_marked(place))
    }

    /// The lowest and highest corners of a few boxes that hold all the squares and not much else.
    pub fn boxes(&self) -> Vec<[Point; 2]> {
        let mut boxes = Vec::new();
        let mut pending = vec![([0..SIDE, 0..SIDE], 0)];
        while let Some((block, cuts)) = pending.pop().filter(|_| !self.squares.is_empty()) {
            let (mut low, mut high, mut count) = ([SIDE; 2], [0; 2], 0);
            for place in self.marked(block) {
                low = [0, 1].map(|k| low[k].min(place[k]));
                high = [0, 1].map(|k| high[k].max(place[k] + 1));
                count += 1;
            }
            let block = [0, 1].map(|k| low[k]..high[k]);
            if count == 0 {
                continue;
            } else if f64::from(count) >= FILL * (block[0].len() * block[1].len()) as f64
                || cuts == MOST_CUTS
            {
                boxes.push([low, high].map(|place| self.corner(place)));
                continue;
            }
            let axis = usize::from(block[1].len() > block[0].len());
            let (mut lower, mut upper) = (block.clone(), block);
            let middle = low[axis].midpoint(high[axis]);
            (lower[axis].end, upper[axis].start) = (middle, middle);
            pending.extend([(upper, cuts + 1), (lower, cuts + 1)]);
        }
        boxes
    }

    pub fn polygons(&self) -> Polygons {
        if self.squares.is_empty() {
            return Polygons::default();
        }
        let mut sides = Vec::new();
        for [column, row] in self.marked([0..SIDE, 0..SIDE]) {
            let corners = [[0, 0], [1, 0], [1, 1], [0, 1]].map(|[i, j]| [column + i, row + j]);
            let [left, below] = [column, row].map(|index| index.wrapping_sub(1));
            let beyond = [
                [column, below],
                [column + 1, row],
                [column, row + 1],
                [left, row],
            ];
            let open = (0..4).filter(|&side| !self.is_marked(beyond[side]));
            sides
                .extend(open.map(|side| [side, (side + 1) % 4].map(|it| self.corner(corners[it]))));
        }
        enclosed_by(sides)
    }
}

/// The area on the left of some segments, which form rings and meet only at their ends.
pub(super) fn enclosed_by(segments: impl IntoIterator<Item = [Point; 2]>) -> Polygons {
    let mut rim = Rim::default();
    for [from, to] in segments {
        rim.push(from, to, 0);
    }
    Contours::new(Default::default(), Default::default(), rim, Vec::new()).domain()
}
