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
//! Which way it turns is as good as random, so the choice is made without branching.

use std::hint::select_unpredictable as select;

use super::codes::MISSING;
use super::sheet::{DIAGONAL, KIND, KIND_BITS, Sheet, Site, TIE, site};
use super::starts::Entry;

/// In a sample's marks. The low four bits say which of its edges wait to start a ring.
pub(super) const JUNCTION: u8 = 0x80;

/// How a walk ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum End {
    Closed,
    /// It goes on in the next strip, through this edge.
    Seam(Site),
    Outline,
}

/// Walks the lines of one level in one strip.
pub(super) struct Walker<'a, F> {
    pub sheet: &'a Sheet,
    pub marks: &'a mut [u8],
    /// The code of a tie with the level.
    pub level: u16,
    /// What turning about the low end adds to an edge's kind, modulo 4.
    pub turn: u32,
    /// Whether a saddle joins its high corners, given `low`, `across` and `step`.
    pub joins: F,
    /// Room for all the sites of the strip, of which `len` are written.
    pub sites: &'a mut [Site],
    pub len: usize,
    /// The indices in `sites` of junctions.
    pub junctions: &'a mut Vec<u32>,
    /// After an open walk: the least edge along a row that it crossed, in the high half, and
    /// what `len` was then. A ring is made to start there, however strips have cut it.
    pub top: u64,
}

impl<F: Fn(usize, isize, isize) -> bool> Walker<'_, F> {
    pub fn enter<const TIES: bool>(&mut self, entry: Entry) -> End {
        let (low, kind) = ((entry.edge >> KIND_BITS) as usize, entry.edge & KIND);
        self.top = u64::MAX;
        if kind < DIAGONAL {
            return self.walk::<TIES, true>(entry.edge, Site::MAX);
        }
        let (sheet, apex) = (self.sheet, entry.apex as usize);
        let (diagonal, leg) = (sheet.offset(kind), apex as isize - low as isize);
        let edge = if sheet.at(apex, 0) > self.level || self.is_furrow(low, leg, diagonal - leg) {
            site(low, sheet.kind(leg))
        } else {
            site(apex, sheet.kind(diagonal - leg))
        };
        let first = self.cross_diagonal(low, kind, Site::MAX);
        self.walk::<TIES, true>(edge, first)
    }

    /// Writes the sites from `start` on, leaving out any that repeats the `previous` one.
    #[inline]
    pub fn walk<const TIES: bool, const OPEN: bool>(
        &mut self,
        start: Site,
        mut previous: Site,
    ) -> End {
        let (codes, level, turn) = (self.sheet.inner(), self.level, self.turn);
        let (marks, sites) = (&mut self.marks[..codes.len()], &mut *self.sites);
        let (mut low, mut kind) = ((start >> KIND_BITS) as usize, start & KIND);
        let (mut across, mut step) = (
            self.sheet.offset(kind),
            self.sheet.offset((kind + turn) % 4),
        );
        let (mut len, mut top, mut stop) = (self.len, self.top, Site::MAX);
        let mut diagonal = None;
        let end = loop {
            let (edge, mark) = (site(low, kind), marks[low]);
            marks[low] = mark & !(1 << kind);
            let tie = TIES && codes[low] == level;
            let here = select(tie, site(low, TIE), edge);
            let fresh = !TIES || here != previous;
            if TIES && mark >= JUNCTION && tie & fresh {
                self.junctions.push(len as u32);
            }
            sites[len] = here;
            (len, previous) = (len + usize::from(fresh), here);
            if OPEN {
                top = top.min(u64::from(edge | kind << 31) << 32 | len as u64);
            } else if edge == std::mem::replace(&mut stop, start) {
                break End::Closed;
            }

            let (far_low, far_high) = (
                low.wrapping_add_signed(step),
                low.wrapping_add_signed(step + across),
            );
            let (Some(&a), Some(&b)) = (codes.get(far_low), codes.get(far_high)) else {
                let beyond = self.sheet.at(far_low, 0).min(self.sheet.at(far_high, 0));
                break if beyond == MISSING {
                    End::Outline
                } else {
                    End::Seam(edge)
                };
            };
            let (mut a_high, mut b_high) = (a > level, b > level);
            // One test for all that is rare: a gap, a saddle, or two ties in a row.
            if (a.max(b) == MISSING) | (a_high & !b_high) | (tie & (a == level) & b_high) {
                a_high |= tie && self.sheet.is_furrow(low, step, across);
                if a.max(b) != MISSING {
                    if !b_high {
                        a_high = (self.joins)(low, across, step);
                        b_high = a_high;
                    }
                } else if a == b {
                    break End::Outline;
                } else if a == MISSING && (b_high || (tie && b == level)) {
                    diagonal = Some((low, step + across));
                    break End::Outline;
                } else if a == MISSING {
                    a_high = false;
                } else if !a_high {
                    diagonal = Some((far_low, across - step));
                    break End::Outline;
                }
            }
            kind = (kind + turn * (3 + u32::from(a_high) + u32::from(b_high))) % 4;
            low = select(a_high, low, select(b_high, far_low, far_high));
            (across, step) = (
                select(a_high, step, select(b_high, across, -step)),
                select(a_high, -across, select(b_high, step, across)),
            );
        };
        (self.len, self.top) = (len, top);
        if let Some((low, offset)) = diagonal {
            self.cross_diagonal(low, self.sheet.kind(offset), previous);
        }
        end
    }

    fn is_furrow(&self, low: usize, along: isize, aside: isize) -> bool {
        self.sheet.at(low, 0) == self.level && self.sheet.is_furrow(low, along, aside)
    }

    /// Writes the site on the diagonal of a cell with a missing corner, and returns it.
    fn cross_diagonal(&mut self, low: usize, kind: u32, previous: Site) -> Site {
        let tie = self.sheet.at(low, 0) == self.level;
        let here = site(low, if tie { TIE } else { kind });
        if here != previous {
            self.junctions.extend(tie.then_some(self.len as u32));
            self.sites[self.len] = here;
            self.len += 1;
        }
        here
    }
}
