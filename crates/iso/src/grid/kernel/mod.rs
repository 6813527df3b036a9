//! The strip kernel, which serves threads and streams alike.
//!
//! A strip of rows is turned into [`codes`], padded ([`ranked`]) and [`scan`]ned for the [`starts`]
//! of lines, and each line is [`follow`]ed as a list of [`site`](mod@site)s. That is integer work,
//! but for the [`saddles`], and costs cells plus output. [`locate`] turns sites into coordinates
//! later, when it is known where in the result they belong. `docs/algorithm.md` tells the whole.
//!
//! | Word | Meaning |
//! |---|---|
//! | tie | A sample equal to the level |
//! | high, low | Of a sample: its code is greater than a tie's, or is not |
//! | site | An edge that a line crosses, or a tie that it passes through |
//! | seam | The row of samples that two strips share |
//! | outline, rim | The border of the domain: the frame, and the edges of gaps |
//! | junction | A tie where a line may meet itself, another line or the outline |
//! | furrow | An edge between two ties with no low ground beside it: see [`RankedStrip::is_furrow`] |
//! | delicate | Of a vertex: so near a sample or another level that rounding may spoil it |
//! | cliff | An edge so steep that neighbouring levels cross it within rounding of each other |

mod codes;
mod follow;
mod locate;
mod ranked;
mod saddles;
mod scan;
mod site;
mod starts;

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use codes::Ranker;
use follow::{End, JUNCTION, Moves, Walker};
pub(super) use locate::Job;
use ranked::RankedStrip;
pub(crate) use saddles::middle;
use scan::Scan;
use site::{KIND, KIND_BITS, Site, WEST, site};
use starts::Starts;

use super::lattice::Lattice;
use super::rows::Rows;
use crate::levels::Scale;
use crate::rim::RimEdge;
use crate::{Error, MAX_COLUMNS, MAX_VERTICES, Saddle, Ties, parallel};

/// About this many samples make a strip, so that its working set stays in a core's own cache.
const STRIP_SAMPLES: usize = 1 << 17;

/// Past this many vertices, all strips are counted before any more are traced.
const UNCOUNTED_VERTICES: usize = MAX_VERTICES / 8;

/// How many rows of cells make a strip: few enough that a site leaves its top bit clear.
pub(super) fn strip_height(columns: usize) -> usize {
    let stride = ranked::stride(columns);
    (STRIP_SAMPLES / stride)
        .max(32)
        .min((Site::MAX as usize >> (KIND_BITS + 1)) / stride - 1)
}

/// Cuts some rows of cells into strips of `height`, and a last one of what is left.
pub(super) fn strips(cells: Range<usize>, height: usize) -> Vec<Range<usize>> {
    let starts = cells.clone().step_by(height);
    starts
        .map(|start| start..cells.end.min(start + height))
        .collect()
}

/// Refuses a grid that has no cell, or rows too long for a site to name their samples.
pub(super) fn check_size([columns, rows]: [usize; 2]) -> Result<(), Error> {
    if columns < 2 || rows < 2 {
        return Err(Error::TooSmall { columns, rows });
    }
    if columns > MAX_COLUMNS {
        return Err(Error::Limit {
            what: "the number of columns",
            limit: MAX_COLUMNS,
        });
    }
    Ok(())
}

/// A closed line that lies within one strip and touches nothing.
#[derive(Debug, Clone)]
pub(super) struct Loop {
    /// Its first edge.
    pub edge: Site,
    pub sites: Range<u32>,
}

/// Any other line, as far as it lies within one strip.
#[derive(Debug, Clone)]
pub(super) struct Fragment {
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
pub(super) struct Section {
    pub level: usize,
    pub sites: Range<usize>,
    pub loops: Range<usize>,
    pub fragments: Range<usize>,
}

/// The lines in some rows of cells.
#[derive(Debug, Default)]
pub(super) struct Strip {
    pub cells: Range<usize>,
    /// Added to a site, makes it a name that is the same in every strip.
    pub base: u64,
    pub sites: Vec<Site>,
    pub sections: Vec<Section>,
    pub loops: Vec<Loop>,
    pub fragments: Vec<Fragment>,
    /// Indices in `sites`.
    pub junctions: Vec<u32>,
    pub rim: Vec<RimEdge>,
    has_ties: bool,
    /// Where lines are sparse, the two values of each site, fetched while they were in the cache.
    values: Vec<[f64; 2]>,
}

/// The buffers that a thread keeps from strip to strip.
#[derive(Default)]
struct Scratch {
    ranked: RankedStrip,
    scan: Scan,
    starts: Starts,
    /// For each sample: see [`JUNCTION`].
    marks: Vec<u8>,
    /// See [`Walker::middles`].
    middles: Vec<u16>,
    sites: Vec<Site>,
}

/// Traces some rows of a grid at fixed levels.
pub(super) struct Kernel<'a> {
    pub lattice: &'a Lattice<'a>,
    pub scale: &'a Scale,
    rows: &'a Rows<'a>,
    saddle: Saddle,
    ranker: Ranker,
    divider: locate::Divider,
    /// The x of each column, where that does not depend on the row.
    xs: Option<Vec<f64>>,
}

impl<'a> Kernel<'a> {
    pub fn new(
        lattice: &'a Lattice<'a>,
        rows: &'a Rows<'a>,
        scale: &'a Scale,
        saddle: Saddle,
    ) -> Self {
        let ranker = Ranker::new(scale, rows, rows.columns * rows.present.len());
        let xs = lattice.is_rectilinear().then(|| {
            (0..rows.columns)
                .map(|column| lattice.point(column, 0)[0])
                .collect()
        });
        Self {
            lattice,
            scale,
            rows,
            saddle,
            ranker,
            divider: locate::Divider::new(ranked::stride(rows.columns)),
            xs,
        }
    }

    /// Whether the codes count downwards, so that the kernel's high side is the low one.
    fn is_flipped(&self) -> bool {
        self.scale.ties == Ties::Above
    }

    /// Whether a ring that starts at this edge, or at its name, encloses lower ground.
    ///
    /// A ring starts on its western side, so an edge that rises westwards has its low end inside.
    pub fn is_depression(&self, first: u64) -> bool {
        (first as Site & KIND == WEST) != self.is_flipped()
    }

    /// Traces a strip for each range of rows of cells. The rows around them must be present.
    pub fn trace(&self, ranges: Vec<Range<usize>>) -> Result<Vec<Strip>, Error> {
        let total = AtomicUsize::new(0);
        let strips = parallel::map_with(ranges, |scratch: &mut Scratch, cells| {
            if total.load(Relaxed) > MAX_VERTICES {
                return Err(cells);
            }
            self.scan(scratch, cells.clone());
            let crossings = scratch.scan.crossings.min(MAX_VERTICES + 1);
            if total.fetch_add(crossings, Relaxed) + crossings > UNCOUNTED_VERTICES {
                return Err(cells);
            }
            Ok(self.follow(scratch, cells))
        });
        if total.into_inner() > MAX_VERTICES {
            return Err(Error::TooManyVertices);
        }
        if strips.iter().all(Result::is_ok) {
            return Ok(strips.into_iter().flatten().collect());
        }
        Ok(parallel::map_with(
            strips,
            |scratch: &mut Scratch, strip| {
                strip.unwrap_or_else(|cells| {
                    self.scan(scratch, cells.clone());
                    self.follow(scratch, cells)
                })
            },
        ))
    }

    fn scan(&self, scratch: &mut Scratch, cells: Range<usize>) {
        scratch.ranked.load(&self.ranker, self.rows, cells);
        scratch.scan.run(&scratch.ranked);
    }

    fn follow(&self, scratch: &mut Scratch, cells: Range<usize>) -> Strip {
        let Scratch {
            ranked,
            scan,
            starts,
            marks,
            middles,
            sites,
        } = scratch;
        let (count, mirrored) = (
            self.scale.values.len(),
            self.lattice.mirrored != self.is_flipped(),
        );
        starts.find(ranked, &scan.firsts, count, mirrored);

        // Lines share an edge's site at most with a diagonal, and a furrow has two sites.
        let samples = ranked.inner().len();
        let room = 3 * scan.crossings + if scan.has_ties { 6 * samples } else { 1 };
        if sites.len() < room {
            *sites = vec![0; room + room / 2];
        }
        if marks.len() < samples {
            (*marks, *middles) = (vec![0; samples], vec![0; samples]);
        }
        self.rank_saddles(&scan.saddles, cells.start, middles);
        scan.junctions
            .iter()
            .for_each(|&index| marks[index as usize] = JUNCTION);

        let base = (cells.start as u64 * ranked.stride as u64) << KIND_BITS;
        let mut strip = Strip {
            cells,
            base,
            has_ties: scan.has_ties,
            ..Strip::default()
        };
        let (moves, mut junctions, mut len) = (Moves::new(ranked, mirrored), Vec::new(), 0);
        let add_section = match (scan.has_ties, scan.saddles.len() > samples / 16) {
            (false, false) => Strip::add_section::<false, false>,
            (false, true) => Strip::add_section::<false, true>,
            (true, false) => Strip::add_section::<true, false>,
            (true, true) => Strip::add_section::<true, true>,
        };
        for (own, (entries, rings)) in starts.entries.iter_mut().zip(&mut starts.rings).enumerate()
        {
            if entries.is_empty() && rings.is_empty() {
                continue;
            }
            let level = if self.is_flipped() {
                count - 1 - own
            } else {
                own
            };
            let mut walker = Walker {
                ranked,
                marks,
                level: 2 * own as u16 + 1,
                moves: &moves,
                middles,
                sites,
                len,
                junctions: &mut junctions,
            };
            add_section(&mut strip, level, &mut walker, entries, rings);
            len = walker.len;
            entries.clear();
            rings.clear();
        }
        scan.junctions
            .iter()
            .for_each(|&index| marks[index as usize] = 0);
        strip.rim = starts
            .borders
            .iter()
            .map(|border| self.rim_edge(border, strip.cells.start))
            .collect();
        if len < samples / 8 {
            strip.values = vec![[0.0; 2]; len];
            self.fetch(
                &self.edges(),
                strip.cells.start,
                &sites[..len],
                &mut strip.values,
            );
        }
        Strip {
            sites: sites[..len].to_vec(),
            junctions,
            ..strip
        }
    }
}

impl Strip {
    /// Follows the lines that enter, and then the rings on whose first edges they did not tread.
    fn add_section<const TIES: bool, const ROUGH: bool>(
        &mut self,
        level: usize,
        walker: &mut Walker<'_>,
        entries: &[starts::Entry],
        rings: &[Site],
    ) {
        let (sites, loops, fragments) = (walker.len, self.loops.len(), self.fragments.len());
        // A walk clears the mark of each edge that it passes, so no ring is followed twice.
        let mark = |edge: Site| ((edge >> KIND_BITS) as usize, 1_u8 << (edge & KIND));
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
