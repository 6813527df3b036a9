//! The strip kernel, which serves threads and streams alike.
//!
//! A strip of rows is turned into [`codes`], padded ([`ranked`]) and [`scan`]ned for the [`starts`]
//! of lines, and each line is [`follow`]ed as a list of [`site`](mod@site)s. That is integer work,
//! but for the [`saddles`], and costs cells plus output. [`locate`] turns sites into coordinates,
//! at once or when it is known where they belong. `docs/algorithm.md` tells the whole.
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
mod even;
mod follow;
mod locate;
mod ranked;
mod saddles;
mod scan;
mod site;
mod starts;
mod strip;
mod workspace;

use std::ops::Range;

use codes::Ranker;
use fearless_simd::Level;
use follow::{JUNCTION, Moves, Walker};
pub(super) use locate::{Located, within};
pub(crate) use saddles::middle;
use site::{KIND, KIND_BITS, Site, WEST};
pub(super) use strip::{Fragment, Section, Strip, Vertices};
use workspace::Scratch;
pub(super) use workspace::Workspace;

use super::Placement;
use super::lattice::Lattice;
use super::rows::Rows;
use crate::levels::Scale;
use crate::{Error, MAX_COLUMNS, Saddle, Ties, simd};

/// About this many samples make a strip, so that its working set stays in a core's own cache.
const STRIP_SAMPLES: usize = 1 << 17;

/// How many rows of cells make a strip: few enough that a site leaves its top bit clear, and that
/// 32 bits reach all its samples, whose rows are `apart`.
pub(super) fn strip_height(columns: usize, apart: usize) -> usize {
    let stride = ranked::stride(columns);
    (STRIP_SAMPLES / stride)
        .max(32)
        .min((Site::MAX as usize >> (KIND_BITS + 1)) / stride - 1)
        .min((u32::MAX as usize - columns) / apart)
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

/// Traces some rows of a grid at fixed levels.
pub(super) struct Kernel<'a> {
    pub lattice: &'a Lattice<'a>,
    pub scale: &'a Scale,
    rows: &'a Rows<'a>,
    saddle: Saddle,
    simd: Level,
    ranker: Ranker,
    divider: locate::Divider,
    /// The x of each column, where that does not depend on the row, and no formula is as quick.
    xs: Option<Vec<f64>>,
}

impl<'a> Kernel<'a> {
    pub fn new(
        lattice: &'a Lattice<'a>,
        rows: &'a Rows<'a>,
        scale: &'a Scale,
        saddle: Saddle,
    ) -> Self {
        let simd = simd::level();
        let ranker = Ranker::new(simd, scale, rows, rows.columns * rows.present.len());
        let is_affine = matches!(lattice.placement, Placement::Affine { .. });
        let xs = (lattice.is_rectilinear() && !is_affine).then(|| {
            (0..rows.columns)
                .map(|column| lattice.point(column, 0)[0])
                .collect()
        });
        Self {
            lattice,
            scale,
            rows,
            saddle,
            simd,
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

    fn scan(&self, scratch: &mut Scratch, cells: Range<usize>) {
        scratch.ranked.load(&self.ranker, self.rows, cells);
        scratch.scan.run(self.simd, &scratch.ranked);
    }

    /// Follows the lines of the strip that was scanned last, and leaves their sites in `scratch`.
    fn follow(&self, scratch: &mut Scratch, cells: Range<usize>) -> Strip {
        let Scratch {
            ranked,
            scan,
            starts,
            marks,
            middles,
            sites,
            ..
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
        Strip { junctions, ..strip }
    }
}
