//! Where the lines of each level start in a strip: at its seams, at the outline, and on rings.

use std::ops::Range;

use super::codes::MISSING;
use super::ranked::{LANES, RankedStrip};
use super::site::{EAST, Site, WEST, site};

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
    pub fn find(&mut self, ranked: &RankedStrip, firsts: &[u32], levels: usize, mirrored: bool) {
        self.entries.resize(levels, Vec::new());
        self.rings.resize(levels, Vec::new());
        self.borders.clear();
        self.mirrored = mirrored;
        firsts
            .iter()
            .for_each(|&index| self.ring(ranked, index as usize));
        self.seams(ranked);
        (0..ranked.height).for_each(|row| self.outline(ranked, row));
    }

    /// The first sample inside a ring differs from its western and northern neighbours, and
    /// is not joined to the north-eastern one by way of the eastern.
    ///
    /// ```text
    ///              north  north_east    For a summit, `here` is high, `west` and `north` are low,
    ///                                   and so is one of the other two. For a pit, the reverse.
    ///   west --x-- here   east          The ring would start at `x`.
    /// ```
    #[inline]
    fn ring(&mut self, ranked: &RankedStrip, index: usize) {
        let up = -(ranked.stride as isize);
        let at = |offset| ranked.at(index, offset);
        let [here, west, north, east, north_east] = [at(0), at(-1), at(up), at(1), at(up + 1)];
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
                ranked.is_furrow(index, -1, up)
            } else {
                ranked.is_furrow(index, up, 1)
            };
            levels = between(here, here + u16::from(beyond_furrow));
        }
        levels.for_each(|level| self.rings[level].push(edge));
    }

    /// Notes the lines that come in across the first and the last row.
    fn seams(&mut self, ranked: &RankedStrip) {
        let stride = ranked.stride as isize;
        for (start, inwards) in [(1, stride), (1 + ranked.height * ranked.stride, -stride)] {
            for (index, pair) in (start..).zip(ranked.run(start, ranked.columns).windows(2)) {
                // Equal codes have no level between them, but equal ties may be a furrow.
                if pair[0] == pair[1] && pair[0] % 2 == 0 {
                    continue;
                }
                let is_cell =
                    |side: isize| ranked.at(index, side).min(ranked.at(index, side + 1)) != MISSING;
                if pair[0].max(pair[1]) != MISSING && is_cell(inwards) && is_cell(-inwards) {
                    let ends = if inwards > 0 {
                        [index, index + 1]
                    } else {
                        [index + 1, index]
                    };
                    self.enter(ranked, ends, ranked.is_furrow(index, 1, stride), true, 0);
                }
            }
        }
    }

    /// Finds the outline in a row of cells. With no gap near, only the cells at its ends have any.
    fn outline(&mut self, ranked: &RankedStrip, row: usize) {
        let (first, end) = (
            row * ranked.stride + 1,
            row * ranked.stride + ranked.columns,
        );
        if !ranked.gaps[row..row + 4].contains(&true) {
            self.cell(ranked, first);
            (first + 1..end)
                .rev()
                .take(1)
                .for_each(|last| self.cell(ranked, last));
            return;
        }
        for start in (first..end).step_by(LANES / 2) {
            let count = (LANES / 2).min(end - start);
            let codes = |rows: isize| {
                ranked
                    .run(
                        start.wrapping_add_signed(rows * ranked.stride as isize - 1),
                        count + 3,
                    )
                    .iter()
            };
            let whole = |rows| codes(rows).fold(true, |all, &code| all & (code != MISSING));
            let void = |rows| codes(rows).fold(true, |all, &code| all & (code == MISSING));
            if !((-1..3).all(whole) || (0..2).any(void)) {
                (start..start + count).for_each(|index| self.cell(ranked, index));
            }
        }
    }

    /// Finds the edges of the outline that belong to the cell whose first corner is `index`.
    fn cell(&mut self, ranked: &RankedStrip, index: usize) {
        let stride = ranked.stride;
        let corners = [index, index + 1, index + stride + 1, index + stride];
        let is_missing = |corner: usize, offset: isize| ranked.at(corner, offset) == MISSING;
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
                let code = ranked.at(from, 0);
                let furrow =
                    code % 2 == 1 && ranked.at(next, 0) == code && ranked.at(last, 0) > code;
                self.border(ranked, [from, next], furrow, last);
            } else if !is_missing(from, 0) && is_missing(from, outwards) && is_missing(to, outwards)
            {
                self.border(
                    ranked,
                    [from, to],
                    ranked.is_furrow(from, to as isize - from as isize, outwards),
                    0,
                );
            }
        }
    }

    fn border(&mut self, ranked: &RankedStrip, ends: [usize; 2], furrow: bool, apex: usize) {
        self.borders.push(Border { ends, furrow });
        self.enter(ranked, ends, furrow, false, apex);
    }

    /// Notes the lines that cross an edge from its right to its left.
    fn enter(
        &mut self,
        ranked: &RankedStrip,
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
        // One more makes a tie at the far end of a furrow count as high.
        for level in between(ranked.at(low, 0), ranked.at(high, 0) + u16::from(furrow)) {
            let edge = site(low, ranked.kind(high as isize - low as isize));
            self.entries[level].push(Entry {
                edge,
                continues,
                apex: apex as u32,
            });
        }
    }
}
