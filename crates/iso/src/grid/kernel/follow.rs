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
//! Which way it turns is as good as random, so ordinary cells are crossed without branching.
//! [`Walker::advance`] knows all the rules, and is called for the rest.

use std::array::from_fn;
use std::hint::select_unpredictable as select;

use super::codes::MISSING;
use super::ranked::RankedStrip;
use super::site::{DIAGONAL, KIND, KIND_BITS, Site, TIE, site};
use super::starts::Entry;

/// The bit of a sample's marks that says it is a junction.
///
/// ```text
///        7               3       2      1      0
///   +----------+-----+-------+------+-------+------+     Bit `kind` is set while the edge
///   | junction |     | south | east | north | west |     whose `far_low` it is waits to start
///   +----------+-----+-------+------+-------+------+     a ring.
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

/// An edge, named by the corners of the cell beyond it, so that loading them waits for nothing.
///
/// The upper half is the index of `far_high`. The lower half is a site of the edge's kind at
/// `far_low`. If that lies before the strip it borrows from the upper half, and is out of range.
type Heading = u64;

/// For each kind of edge, what to add to a heading for each way out of the cell beyond.
///
/// ```text
///   +  ^  -       +     +       +     +       +  ^  -       +     -
///   ---'          ------->      ---.          ---'          ---.
///   -     -       -     -       -  v  +       -     +       -  v  +
///   about high    straight      about low     a saddle: low middle, high middle
/// ```
#[derive(Debug)]
pub(super) struct Moves {
    about_high: [Heading; 4],
    /// Added to `about_high`. The compiler would make a choice among three tables wait for a load.
    straight: [Heading; 4],
    /// Added to both of those.
    about_low: [Heading; 4],
    /// From the lower half of a heading back to its site.
    back: [Site; 4],
    /// From `far_low` to the north-western corner, under which the middle of a saddle is filed.
    first_corner: [isize; 4],
    /// `across` and `step`.
    axes: [[isize; 2]; 4],
}

fn heading(low: isize, kind: u32, [across, step]: [isize; 2]) -> Heading {
    let [far_low, far_high] = [low + step, low + step + across].map(|index| index as i64);
    ((far_high << Site::BITS) + (far_low << KIND_BITS) + i64::from(kind)) as Heading
}

impl Moves {
    /// `mirrored` keeps the high side on the right when rows count upwards.
    pub fn new(ranked: &RankedStrip, mirrored: bool) -> Self {
        let turn = if mirrored { 1 } else { 3 };
        let axes = [0, 1, 2, 3].map(|kind| [ranked.offset(kind), ranked.offset((kind + turn) % 4)]);
        // The moves that shift the low end by `shift(across, step)`, and make quarter turns.
        let moves = |shift: fn(isize, isize) -> isize, turns: u32| {
            [0, 1, 2, 3].map(|from| {
                let (to, [across, step]) = ((from + turns * turn) % 4, axes[from as usize]);
                let after = heading(shift(across, step), to, axes[to as usize]);
                after.wrapping_sub(heading(0, from, [across, step]))
            })
        };
        let (about_high, straight, about_low) = (
            moves(|across, step| across + step, 3),
            moves(|_, step| step, 0),
            moves(|_, _| 0, 1),
        );
        Self {
            about_high,
            straight: from_fn(|kind| straight[kind].wrapping_sub(about_high[kind])),
            about_low: from_fn(|kind| about_low[kind].wrapping_sub(straight[kind])),
            back: axes.map(|[_, step]| (-step << KIND_BITS) as Site),
            first_corner: axes.map(|[across, step]| across.min(0) - step.max(0)),
            axes,
        }
    }

    #[inline]
    fn heading(&self, edge: Site) -> Heading {
        let (low, kind) = (edge >> KIND_BITS, edge % 4);
        heading(low as isize, kind, self.axes[kind as usize])
    }

    #[inline]
    fn site(&self, heading: Heading) -> Site {
        (heading as Site).wrapping_add(self.back[heading as usize % 4])
    }

    /// The sample and the bit that mark an edge, which must not lead out of the strip.
    #[inline]
    pub fn mark(&self, edge: Site) -> (usize, u8) {
        (far_corners(self.heading(edge))[0], 1 << (edge % 4))
    }

    /// Crosses a cell whose far corners are high or not.
    #[inline(always)]
    fn cross(&self, heading: Heading, [far_low, far_high]: [bool; 2]) -> Heading {
        let kind = heading as usize % 4;
        heading
            .wrapping_add(self.about_high[kind])
            .wrapping_add(select(far_high, self.straight[kind], 0))
            .wrapping_add(select(far_low, self.about_low[kind], 0))
    }
}

/// Past either seam an index is out of range, if only by wrapping.
#[inline(always)]
fn far_corners(heading: Heading) -> [usize; 2] {
    let far_low = heading as Site >> KIND_BITS;
    [far_low as usize, (heading >> Site::BITS) as usize]
}

/// In a saddle, a line goes as if both far corners were like the middle.
#[inline(always)]
fn without_saddle([far_low, far_high]: [bool; 2], middle: bool) -> [bool; 2] {
    [far_low & (far_high | middle), far_high | (far_low & middle)]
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
    /// The junctions: the index of each in `sites`, and the site there.
    pub junctions: &'a mut Vec<(u32, Site)>,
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
        edge: Site,
        stop: Site,
    ) -> Option<Site> {
        let (codes, level, moves) = (self.ranked.inner(), self.level, self.moves);
        let (marks, middles) = (&mut self.marks[..codes.len()], &self.middles[..codes.len()]);
        let (mut heading, stop) = (moves.heading(edge), moves.heading(stop));
        let mut room = self.sites[self.len..].iter_mut();
        let reached = loop {
            let (edge, kind) = (moves.site(heading), heading as usize % 4);
            *room.next()? = edge;
            let [far_low, far_high] = far_corners(heading);
            let (Some(&a), Some(&b)) = (codes.get(far_low), codes.get(far_high)) else {
                break Some(edge);
            };
            marks[far_low] &= !(1 << kind);
            // Unusual are a gap, a saddle where they are rare, and two ties, which may be a furrow.
            // One comparison finds the saddle, since each of two would be as good as random.
            if a == MISSING
                || b == MISSING
                || (!ROUGH && select(a > level, b, MISSING) <= level)
                || (TIES && (a ^ level) | (codes[(edge >> KIND_BITS) as usize] ^ level) == 0)
            {
                break Some(edge);
            }
            let mut highs = [a > level, b > level];
            if ROUGH {
                let middle = middles[far_low.wrapping_add_signed(moves.first_corner[kind])];
                highs = without_saddle(highs, middle > level);
            }
            heading = moves.cross(heading, highs);
            if heading == stop {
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
        let moves = self.moves;
        let middle = a != MISSING
            && self.middles[far_low.wrapping_add_signed(moves.first_corner[kind])] > level;
        let highs = without_saddle([a_high, b_high], middle);
        Ok(moves.site(moves.cross(moves.heading(edge), highs)))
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
                self.junctions.push((len as u32, here));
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
