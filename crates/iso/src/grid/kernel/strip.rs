//! The lines that were followed in some rows of cells.

use std::ops::Range;

use super::follow::{End, Walker};
use super::locate::Located;
use super::site::{Site, site};
use super::starts::Entry;
use crate::rim::RimEdge;
use crate::shelves::Shelved;

/// A closed line that lies within one strip and touches nothing.
#[derive(Debug, Clone)]
pub(in crate::grid) struct Loop {
    /// Its first edge.
    pub edge: Site,
    pub sites: Range<u32>,
}

/// Any other line, as far as it lies within one strip.
#[derive(Debug, Clone)]
pub(in crate::grid) struct Fragment {
    /// The edge where it starts.
    pub entry: Site,
    /// Whether something leads to `entry`, whose site is then not among `sites`.
    pub continues: bool,
    /// The edge through which it goes on.
    pub exit: Option<Site>,
    pub sites: Range<u32>,
    /// Its least edge along a row, and where its sites up to that one end.
    pub top: (Site, u32),
    /// A range of the strip's `junctions`.
    pub junctions: Range<u32>,
}

/// What a strip holds of one level.
#[derive(Debug, Clone)]
pub(in crate::grid) struct Section {
    pub level: usize,
    pub sites: Range<usize>,
    pub loops: Range<usize>,
    pub fragments: Range<usize>,
}

/// The vertices of a strip, level after level.
#[derive(Debug)]
pub(in crate::grid) enum Vertices {
    /// A quarter of the size of their coordinates, which are left until they have a place to go.
    Sites { worker: usize, place: Shelved },
    /// Located while the samples were in the cache.
    Points(Located),
}

/// The lines in some rows of cells.
#[derive(Debug, Default)]
pub(in crate::grid) struct Strip {
    pub cells: Range<usize>,
    /// Added to a site, makes it a name that is the same in every strip.
    pub base: u64,
    pub sections: Vec<Section>,
    pub loops: Vec<Loop>,
    pub fragments: Vec<Fragment>,
    /// The index of each among the vertices, and its site.
    pub junctions: Vec<(u32, Site)>,
    pub rim: Vec<RimEdge>,
    pub(super) has_ties: bool,
}

impl Strip {
    /// The number of vertices.
    pub fn len(&self) -> usize {
        self.sections.last().map_or(0, |section| section.sites.end)
    }

    /// Follows the lines that enter, and then the rings on whose first edges they did not tread.
    pub(super) fn add_section<const TIES: bool, const ROUGH: bool>(
        &mut self,
        level: usize,
        walker: &mut Walker<'_>,
        entries: &[Entry],
        rings: &[Site],
    ) {
        let (sites, loops, fragments) = (walker.len, self.loops.len(), self.fragments.len());
        // A walk clears the mark of each edge that it passes, so no ring is followed twice.
        let moves = walker.moves;
        let mark = |edge: Site| moves.mark(edge);
        rings
            .iter()
            .map(|&edge| mark(edge))
            .for_each(|(sample, bit)| walker.marks[sample] |= bit);

        for &entry in entries {
            let (start, junctions) = (walker.len as u32, walker.junctions.len() as u32);
            let end = walker.enter::<TIES, ROUGH>(entry);
            // Only a fragment that comes and goes by the last row can hold the top of a ring.
            let may_be_top = entry.continues
                && matches!(end, End::Seam(edge) if edge.min(entry.edge) >= site(walker.ranked.stride, 0));
            let (top, mut at) = if may_be_top {
                walker.top(start as usize)
            } else {
                (Site::MAX, start as usize)
            };
            if TIES {
                at = walker.merge_ties(start as usize, at);
            }
            self.fragments.push(Fragment {
                entry: entry.edge,
                continues: entry.continues,
                exit: if let End::Seam(edge) = end {
                    Some(edge)
                } else {
                    None
                },
                sites: start + u32::from(entry.continues)..walker.len as u32,
                top: (top, at as u32 + 1),
                junctions: junctions..walker.junctions.len() as u32,
            });
        }
        for &edge in rings {
            let (sample, bit) = mark(edge);
            if walker.marks[sample] & bit == 0 {
                continue;
            }
            let (start, junctions) = (walker.len, walker.junctions.len());
            let end = walker.walk::<TIES, ROUGH>(edge);
            if TIES {
                walker.merge_ties(start, start);
            }
            let sites = start as u32..walker.len as u32;
            if end != End::Closed || sites.len() < 4 {
                walker.len = start;
                walker.junctions.truncate(junctions);
            } else if walker.junctions.len() == junctions {
                self.loops.push(Loop { edge, sites });
            } else {
                self.fragments.push(Fragment {
                    entry: edge,
                    continues: true,
                    exit: Some(edge),
                    top: (edge, sites.start + 1),
                    sites: sites.start + 1..sites.end,
                    junctions: junctions as u32..walker.junctions.len() as u32,
                });
            }
        }
        self.sections.push(Section {
            level,
            sites: sites..walker.len,
            loops: loops..self.loops.len(),
            fragments: fragments..self.fragments.len(),
        });
    }
}
