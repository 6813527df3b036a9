//! Follows one line from edge to edge, looking only at codes.
//!
//! ```text
//!   high ---- far_high      The line stands on the edge from `low` to `high`, and moves by
//!    |           |          `step`. It goes straight on, or turns about `low` if both far
//!    +-- step -->|          corners are high, or about `high` if both are low.
//!    |           |
//!   low ----- far_low       `across` leads from `low` to `high`.
//! ```
//!
//! Which way it turns is as good as random, so ordinary cells are crossed through a table,
//! without branching. [`Walker::advance`] knows all the rules, and is called for the rest.

use super::codes::MISSING;
use super::ranked::RankedStrip;
use super::site::{DIAGONAL, KIND, KIND_BITS, Site, TIE, site};
use super::starts::Entry;

/// The bit of a sample's marks that says it is a junction.
///
/// ```text
///        7               3       2      1      0
///   +----------+-----+-------+------+-------+------+     Bit `kind` is set while that edge
///   | junction |     | south | east | north | west |     waits to start a ring.
///   +----------+-----+-------+------+-------+------+
/// ```
pub(super) const JUNCTION: u8 = 0x80;

/// How a walk ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum End {
    Closed,
    /// It goes on in the next strip, through this edge.
    Seam(Site),
    Outline,
}

/// The way out of a cell, and the corners of the cell beyond, relative to `low` before the move.
#[derive(Debug, Clone, Copy, Default)]
struct Move {
    /// Added to the site, changes its sample and its kind at once.
    edge: i32,
    far_low: i32,
    far_high: i32,
    /// The north-western corner, under which the middle of a saddle is filed.
    first_corner: i32,
}

/// For each kind of edge, a move for each case: 4 if a saddle here would join its high corners,
/// plus 2 if `far_low` is high, plus 1 if `far_high` is.
///
/// ```text
///    0 and 4       1 and 5       2             6             3 and 7
///   +  ^  -       +     +       +  ^  -       +     -       +     +
///   ---'          ------->      ---'          ---.          ---.
///   -     -       -     -       -     +       -  v  +       -  v  +
///   about high    straight      about high    about low     about low
/// ```
#[derive(Debug)]
pub(super) struct Moves {
    table: [[Move; 8]; 4],
    /// Moves that stay on their edge.
    stays: [Move; 4],
    /// For each kind, `across` and `step`.
    axes: [[isize; 2]; 4],
}

impl Moves {
    /// `mirrored` keeps the high side on the right when rows count upwards.
    pub fn new(ranked: &RankedStrip, mirrored: bool) -> Self {
        let turn = if mirrored { 1 } else { 3 };
        let axes = [0, 1, 2, 3].map(|kind| [ranked.offset(kind), ranked.offset((kind + turn) % 4)]);
        // The move from an edge of kind `from` whose low end shifts, and which makes quarter turns.
        let to = |from: u32, shift: isize, turns: u32| {
            let kind = (from + turns * turn) % 4;
            let [across, step] = axes[kind as usize];
            Move {
                edge: ((shift as i32) << KIND_BITS) + kind as i32 - from as i32,
                far_low: (shift + step) as i32,
                far_high: (shift + step + across) as i32,
                first_corner: (shift + step.min(0) + across.min(0)) as i32,
            }
        };
        let table = [0, 1, 2, 3].map(|kind| {
            let [across, step] = axes[kind as usize];
            let (about_high, straight, about_low) = (
                to(kind, step + across, 3),
                to(kind, step, 0),
                to(kind, 0, 1),
            );
            [
                about_high, straight, about_high, about_low, about_high, straight, about_low,
                about_low,
            ]
        });
        Self {
            table,
            stays: [0, 1, 2, 3].map(|kind| to(kind, 0, 0)),
            axes,
        }
    }
}

/// Walks the lines of one level in one strip.
pub(super) struct Walker<'a> {
    pub ranked: &'a RankedStrip,
    pub moves: &'a Moves,
    pub marks: &'a mut [u8],
    /// The code of a tie with the level.
    pub level: u16,
    /// At the first corner of each cell that is a saddle, the code of its middle.
    pub middles: &'a [u16],
    /// Room for all the sites of the strip, of which `len` are written.
    pub sites: &'a mut [Site],
    pub len: usize,
    /// The indices in `sites` of junctions.
    pub junctions: &'a mut Vec<u32>,
}

/// `TIES` is whether the strip has any, and `ROUGH` whether saddles are too common to branch on.
impl Walker<'_> {
    /// Writes the edges of a line that enters the strip.
    pub fn enter<const TIES: bool, const ROUGH: bool>(&mut self, entry: Entry) -> End {
        let (low, kind) = ((entry.edge >> KIND_BITS) as usize, entry.edge & KIND);
        if kind < DIAGONAL {
            return self.walk::<TIES, ROUGH>(entry.edge);
        }
        let (ranked, apex) = (self.ranked, entry.apex as usize);
        let (diagonal, leg) = (ranked.offset(kind), apex as isize - low as isize);
        self.write(entry.edge);
        self.walk::<TIES, ROUGH>(
            if ranked.at(apex, 0) > self.level || self.is_furrow(low, leg, diagonal - leg) {
                site(low, ranked.kind(leg))
            } else {
                site(apex, ranked.kind(diagonal - leg))
            },
        )
    }

    /// Writes the edges from `start` on, until the line ends or comes back to it.
    #[inline]
    pub fn walk<const TIES: bool, const ROUGH: bool>(&mut self, start: Site) -> End {
        let mut edge = start;
        loop {
            let next = match self.cross_ordinary_cells::<TIES, ROUGH>(edge, start) {
                Some(edge) => self.advance(edge),
                None => Ok(start),
            };
            match next {
                Ok(next) if next != start => edge = next,
                Ok(_) => {
                    self.write(start);
                    return End::Closed;
                }
                Err(end) => return end,
            }
        }
    }

    /// Writes and unmarks edges up to one before an unusual cell, and returns that. Returns
    /// `None` if it comes to `stop` first. Kept apart so that its state fits in registers.
    #[inline(never)]
    fn cross_ordinary_cells<const TIES: bool, const ROUGH: bool>(
        &mut self,
        mut edge: Site,
        stop: Site,
    ) -> Option<Site> {
        let (codes, level, table) = (self.ranked.inner(), self.level, &self.moves.table);
        let (marks, middles) = (&mut self.marks[..codes.len()], &self.middles[..codes.len()]);
        let (mut before, mut last) = (edge >> KIND_BITS, &self.moves.stays[edge as usize % 4]);
        let mut room = self.sites[self.len..].iter_mut();
        let reached = loop {
            let (low, kind) = (edge >> KIND_BITS, edge as usize % 4);
            *room.next()? = edge;
            marks[low as usize] &= !(1 << kind);
            // The far corners are found from the edge before, so that loading them need not wait
            // for the new site. Past either seam the index is out of range, if only by wrapping.
            let at = |offset: i32| before.wrapping_add_signed(offset) as usize;
            let (Some(&a), Some(&b)) = (codes.get(at(last.far_low)), codes.get(at(last.far_high)))
            else {
                break Some(edge);
            };
            let mut case = 2 * usize::from(a > level) + usize::from(b > level);
            // Unusual are a gap, a saddle where they are rare, and two ties, which may be a furrow.
            if a == MISSING
                || b == MISSING
                || (!ROUGH && case == 2)
                || (TIES && (a ^ level) | (codes[low as usize] ^ level) == 0)
            {
                break Some(edge);
            }
            if ROUGH {
                case += 4 * usize::from(middles[at(last.first_corner)] > level);
            }
            (before, last) = (low, &table[kind][case]);
            edge = edge.wrapping_add_signed(last.edge);
            if edge == stop {
                break None;
            }
        };
        let left = room.len();
        self.len = self.sites.len() - left;
        reached
    }

    /// Crosses any cell, or says how the line ends in it or before it.
    fn advance(&mut self, edge: Site) -> Result<Site, End> {
        let (ranked, level) = (self.ranked, self.level);
        let (low, kind) = ((edge >> KIND_BITS) as usize, edge as usize % 4);
        let [across, step] = self.moves.axes[kind];
        let (far_low, a, b) = (
            low.wrapping_add_signed(step),
            ranked.at(low, step),
            ranked.at(low, step + across),
        );
        if a == MISSING && b == MISSING {
            return Err(End::Outline);
        }
        if far_low >= ranked.inner().len() {
            return Err(End::Seam(edge));
        }
        let (a_high, b_high) = (a > level || self.is_furrow(low, step, across), b > level);
        // Of a cell with a missing corner a triangle is left, whose diagonal is outline.
        if a == MISSING && (b_high || (b == level && ranked.at(low, 0) == level)) {
            self.write(site(low, ranked.kind(step + across)));
            return Err(End::Outline);
        }
        if b == MISSING && !a_high {
            self.write(site(far_low, ranked.kind(across - step)));
            return Err(End::Outline);
        }
        let joined = a != MISSING
            && self.middles[low.wrapping_add_signed(step.min(0) + across.min(0))] > level;
        let case = 4 * usize::from(joined) + 2 * usize::from(a_high) + usize::from(b_high);
        Ok(edge.wrapping_add_signed(self.moves.table[kind][case].edge))
    }

    fn is_furrow(&self, low: usize, along: isize, aside: isize) -> bool {
        self.ranked.at(low, 0) == self.level && self.ranked.is_furrow(low, along, aside)
    }

    #[inline]
    fn write(&mut self, site: Site) {
        self.sites[self.len] = site;
        self.len += 1;
    }

    /// The least edge along a row among those written from `start` on, and its index. A ring is
    /// made to start there, however strips have cut it.
    pub fn top(&self, start: usize) -> (Site, usize) {
        let edges = &self.sites[start..self.len];
        // Edges along columns have odd kinds. With that bit copied to the top they are never least.
        let least = edges
            .iter()
            .fold(Site::MAX, |least, &edge| least.min(edge | edge << 31));
        (
            least,
            start + edges.iter().position(|&edge| edge == least).unwrap_or(0),
        )
    }

    /// Among the edges written from `start` on, replaces each run that leaves one tied sample by
    /// that sample, and notes the junctions. Returns where the edge at index `watched` went.
    pub fn merge_ties(&mut self, start: usize, watched: usize) -> usize {
        let (codes, level) = (self.ranked.inner(), self.level);
        let (sites, marks) = (&mut self.sites[..self.len], &self.marks[..codes.len()]);
        let (mut len, mut previous, mut moved) = (start, Site::MAX, watched);
        for index in start..sites.len() {
            let (edge, low) = (sites[index], (sites[index] >> KIND_BITS) as usize);
            // Ties are too common to branch on. `tie` and `fresh` are 0 or 1: the first swaps the
            // kind for `TIE`, and without the second the site is overwritten by the next.
            let tie = u32::from(codes[low] == level);
            let here = edge & !(KIND * tie) | (TIE * tie);
            let fresh = u32::from(here != previous);
            if u32::from(marks[low] / JUNCTION) & tie & fresh != 0 {
                self.junctions.push(len as u32);
            }
            sites[len] = here;
            (len, previous) = (len + fresh as usize, here);
            if index == watched {
                moved = len - 1;
            }
        }
        self.len = len;
        moved
    }
}
