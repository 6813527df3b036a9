//! Where the lines of each level start in a strip: at its seams, at the outline, and on rings.

use std::ops::Range;

use super::codes::MISSING;
use super::sheet::{EAST, LANES, Sheet, Site, WEST, site};

/// An edge through which a line enters the strip.
#[derive(Debug, Clone, Copy)]
pub(super) struct Entry {
    pub edge: Site,
    /// Whether it comes from the next strip, rather than starting here.
    pub continues: bool,
    /// For a diagonal, the third corner of its triangle.
    pub apex: u32,
}

/// An edge of the outline, with the domain on its left when rows count upwards.
#[derive(Debug, Clone, Copy)]
pub(super) struct Border {
    pub ends: [usize; 2],
    pub furrow: bool,
}

/// For each level, where its lines start.
#[derive(Debug, Default)]
pub(super) struct Starts {
    pub entries: Vec<Vec<Entry>>,
    /// Ascending. The first edge of every ring is here, among edges of other lines.
    pub rings: Vec<Vec<Site>>,
    pub borders: Vec<Border>,
    /// Whether lines keep the high side on their right when rows count upwards.
    mirrored: bool,
}

/// The levels that `high` is above and `low` is not.
#[inline]
fn between(low: u16, high: u16) -> Range<usize> {
    usize::from(low / 2)..usize::from(high / 2)
}

impl Starts {
    /// The lists must have been left empty by the last strip.
    pub fn find(&mut self, sheet: &Sheet, firsts: &[u32], levels: usize, mirrored: bool) {
        self.entries.resize(levels, Vec::new());
        self.rings.resize(levels, Vec::new());
        self.borders.clear();
        self.mirrored = mirrored;
        firsts
            .iter()
            .for_each(|&index| self.ring(sheet, index as usize));
        self.seams(sheet);
        (0..sheet.height).for_each(|row| self.outline(sheet, row));
    }

    /// The first sample inside a ring differs from its western and northern neighbours, and
    /// is not joined to the north-eastern one by way of the eastern.
    #[inline]
    fn ring(&mut self, sheet: &Sheet, index: usize) {
        let up = -(sheet.stride as isize);
        let [here, west, north, east, north_east] =
            [0, -1, up, 1, up + 1].map(|offset| sheet.at(index, offset));
        if west == MISSING || north == MISSING {
            return;
        }
        let peak = here / 2 > west / 2;
        let (edge, mut levels) = if peak {
            (
                site(index - 1, EAST),
                between(west.max(north).max(east.min(north_east)), here),
            )
        } else {
            (
                site(index, WEST),
                between(here, west.min(north).min(east.max(north_east))),
            )
        };
        // Across a furrow, a neighbour that is not high lies outside the ring too.
        if here % 2 == 1 && levels.is_empty() && !peak {
            let beyond_furrow = if west == here {
                sheet.is_furrow(index, -1, up)
            } else {
                sheet.is_furrow(index, up, 1)
            };
            levels = between(here, here + u16::from(beyond_furrow));
        }
        levels.for_each(|level| self.rings[level].push(edge));
    }

    fn seams(&mut self, sheet: &Sheet) {
        let stride = sheet.stride as isize;
        for (start, inwards) in [(1, stride), (1 + sheet.height * sheet.stride, -stride)] {
            for (index, pair) in (start..).zip(sheet.run(start, sheet.columns).windows(2)) {
                if pair[0] == pair[1] && pair[0] % 2 == 0 {
                    continue;
                }
                let is_cell =
                    |side: isize| sheet.at(index, side).min(sheet.at(index, side + 1)) != MISSING;
                if pair[0].max(pair[1]) != MISSING && is_cell(inwards) && is_cell(-inwards) {
                    let ends = if inwards > 0 {
                        [index, index + 1]
                    } else {
                        [index + 1, index]
                    };
                    self.enter(sheet, ends, sheet.is_furrow(index, 1, stride), true, 0);
                }
            }
        }
    }

    fn outline(&mut self, sheet: &Sheet, row: usize) {
        let (first, end) = (row * sheet.stride + 1, row * sheet.stride + sheet.columns);
        if !sheet.gaps[row..row + 4].contains(&true) {
            self.cell(sheet, first);
            (first + 1..end)
                .rev()
                .take(1)
                .for_each(|last| self.cell(sheet, last));
            return;
        }
        for start in (first..end).step_by(LANES / 2) {
            let count = (LANES / 2).min(end - start);
            let codes = |rows: isize| {
                sheet
                    .run(
                        start.wrapping_add_signed(rows * sheet.stride as isize - 1),
                        count + 3,
                    )
                    .iter()
            };
            let whole = |rows| codes(rows).fold(true, |all, &code| all & (code != MISSING));
            let void = |rows| codes(rows).fold(true, |all, &code| all & (code == MISSING));
            if !((-1..3).all(whole) || (0..2).any(void)) {
                (start..start + count).for_each(|index| self.cell(sheet, index));
            }
        }
    }

    /// Finds the edges of the outline that belong to the cell whose first corner is `index`.
    fn cell(&mut self, sheet: &Sheet, index: usize) {
        let stride = sheet.stride;
        let corners = [index, index + 1, index + stride + 1, index + stride];
        let is_missing = |corner: usize, offset: isize| sheet.at(corner, offset) == MISSING;
        if corners
            .iter()
            .filter(|&&corner| is_missing(corner, 0))
            .count()
            > 1
        {
            return;
        }
        for side in 0..4 {
            let [from, to, next, last] = [0, 1, 2, 3].map(|k| corners[(side + k) % 4]);
            let outwards = from as isize - last as isize;
            if is_missing(to, 0) {
                let code = sheet.at(from, 0);
                let furrow = code % 2 == 1 && sheet.at(next, 0) == code && sheet.at(last, 0) > code;
                self.border(sheet, [from, next], furrow, last);
            } else if !is_missing(from, 0) && is_missing(from, outwards) && is_missing(to, outwards)
            {
                self.border(
                    sheet,
                    [from, to],
                    sheet.is_furrow(from, to as isize - from as isize, outwards),
                    0,
                );
            }
        }
    }

    fn border(&mut self, sheet: &Sheet, ends: [usize; 2], furrow: bool, apex: usize) {
        self.borders.push(Border { ends, furrow });
        self.enter(sheet, ends, furrow, false, apex);
    }

    /// Notes the lines that cross an edge from its right to its left.
    fn enter(
        &mut self,
        sheet: &Sheet,
        [from, to]: [usize; 2],
        furrow: bool,
        continues: bool,
        apex: usize,
    ) {
        let (high, low) = if self.mirrored {
            (to, from)
        } else {
            (from, to)
        };
        for level in between(sheet.at(low, 0), sheet.at(high, 0) + u16::from(furrow)) {
            let edge = site(low, sheet.kind(high as isize - low as isize));
            self.entries[level].push(Entry {
                edge,
                continues,
                apex: apex as u32,
            });
        }
    }
}
