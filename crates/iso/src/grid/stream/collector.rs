//! Keeps the lines that are still open between one batch of strips and the next.

use std::collections::BTreeMap;
use std::ops::Range;

use super::held::{Held, Waiting};
use crate::exact::is_anticlockwise;
use crate::grid::join::{Chain, Router, join};
use crate::grid::kernel::{Kernel, Located, Strip, within};
use crate::lines::Tag;
use crate::paths::Path;
use crate::shelves::{Shelved, Shelves};
use crate::{Lines, Point, Warning, memory};

/// The vertices of a fragment.
#[derive(Debug)]
struct VertexRun {
    /// The number of its strip, counted over the whole stream.
    strip: usize,
    vertices: RunVertices,
}

#[derive(Debug)]
enum RunVertices {
    /// Among those of a strip of this round.
    InStrip(Range<u32>),
    /// Copied out, since its line was still open at the end of its round.
    Kept {
        points: Shelved,
        /// Indices in `points`.
        delicate: Box<[usize]>,
    },
}

impl VertexRun {
    fn is_delicate(&self) -> bool {
        matches!(&self.vertices, RunVertices::Kept { delicate, .. } if !delicate.is_empty())
    }
}

/// The strips that are taken together.
#[derive(Clone, Copy)]
struct Round<'a> {
    strips: &'a [(Strip, Located)],
    /// The number of the first.
    first: usize,
}

impl<'a> Round<'a> {
    /// A part of a run: its points, and the indices among them of the delicate ones.
    #[inline]
    fn part(
        self,
        kept: &'a Shelves<Point>,
        run: &'a VertexRun,
        part: Range<usize>,
    ) -> (&'a [Point], impl Iterator<Item = usize>) {
        let (points, delicate, start): (&[Point], &[usize], _) = match &run.vertices {
            RunVertices::InStrip(sites) => {
                let (_, located) = &self.strips[run.strip - self.first];
                (&located.points, &located.delicate, sites.start as usize)
            }
            RunVertices::Kept { points, delicate } => (kept.get(*points), delicate, 0),
        };
        let range = start + part.start..start + part.end;
        (&points[range.clone()], within(delicate, range, 0))
    }

    fn keep(self, run: &mut VertexRun, kept: &mut Shelves<Point>) {
        if let RunVertices::InStrip(sites) = &run.vertices {
            let (_, located) = &self.strips[run.strip - self.first];
            let range = sites.start as usize..sites.end as usize;
            run.vertices = RunVertices::Kept {
                points: kept.put(&located.points[range.clone()]),
                delicate: within(&located.delicate, range, 0).collect(),
            };
        }
    }
}

#[derive(Debug, Default)]
pub(super) struct Collector {
    /// By the bits of their level, since the levels' numbers shift as the range grows.
    open: BTreeMap<u64, Vec<Chain<VertexRun>>>,
    /// The vertices of those.
    kept: Shelves<Point>,
    strips: usize,
    router: Router,
    waiting: Waiting,
}

impl Collector {
    pub fn warnings(&self) -> &[Warning] {
        &self.waiting.warnings
    }

    /// Takes the strips of the next round, and adds the lines that they complete to `out`.
    pub fn collect(&mut self, kernel: &Kernel<'_>, strips: &[(Strip, Located)], out: &mut Lines) {
        let round = Round {
            strips,
            first: self.strips,
        };
        let (mut grown, mut last) = (Vec::new(), false);
        for (strip, located) in strips {
            last = strip.cells.end + 1 == kernel.lattice.size[1];
            self.take(kernel, strip, located, &mut grown, out);
        }
        grown.sort_unstable();
        grown.dedup();
        let join_level = |bits| (bits, join(self.open.remove(&bits).unwrap_or_default()));
        let joined = Vec::from_iter(grown.into_iter().map(join_level));
        let chains = joined.iter().flat_map(|(_, chains)| chains);
        let complete = chains.filter(|chain| chain.is_complete());
        memory::reserve(
            &mut out.paths.points,
            complete.map(Chain::most_vertices).sum(),
        );
        for (bits, mut chains) in joined {
            for chain in chains.extract_if(.., |chain| chain.is_complete()) {
                self.emit(kernel, round, f64::from_bits(bits), &chain, out);
                for run in chain.runs() {
                    if let RunVertices::Kept { points, .. } = run.vertices {
                        self.kept.vacate(points);
                    }
                }
            }
            let runs = chains.iter_mut().flat_map(Chain::runs_mut);
            runs.for_each(|run| round.keep(run, &mut self.kept));
            self.open.insert(bits, chains);
        }

        if last {
            self.waiting.release(kernel, Vec::new(), out);
        } else if !kernel.lattice.has_delicate_outline() {
            let runs = self.open.values().flatten().flat_map(Chain::runs);
            let busy = runs.filter(|run| run.is_delicate()).map(|run| run.strip);
            self.waiting
                .release(kernel, busy.chain([self.strips]).collect(), out);
        }
    }

    fn take(
        &mut self,
        kernel: &Kernel<'_>,
        strip: &Strip,
        located: &Located,
        grown: &mut Vec<u64>,
        out: &mut Lines,
    ) {
        let number = self.strips;
        self.strips += 1;
        self.waiting.keep_rim(number, strip.rim.clone());
        memory::reserve(&mut out.paths.points, located.points.len());
        memory::reserve(&mut out.paths.ends, strip.loops.len());
        memory::reserve(&mut out.tags, strip.loops.len());
        for section in &strip.sections {
            let level = kernel.scale.values[section.level];
            for ring in &strip.loops[section.loops.clone()] {
                let key = strip.base + u64::from(ring.edge);
                let range = ring.sites.start as usize..ring.sites.end as usize;
                let points = &located.points[range.clone()];
                let mut delicate = within(&located.delicate, range, 0).peekable();
                if delicate.peek().is_none() {
                    out.push(level, points, kernel.is_depression(key));
                } else {
                    self.waiting.hold(Held {
                        level,
                        key,
                        points: points.to_vec(),
                        delicate: delicate.collect(),
                        strips: vec![number],
                    });
                }
            }
            let fragments = strip.fragments[section.fragments.clone()].iter();
            let chains = fragments.map(|fragment| {
                let run = VertexRun {
                    strip: number,
                    vertices: RunVertices::InStrip(fragment.sites.clone()),
                };
                Chain::new(strip, fragment, run)
            });
            self.open.entry(level.to_bits()).or_default().extend(chains);
            grown.push(level.to_bits());
        }
    }

    /// Writes the lines of a complete chain straight into `out`, and takes back those that must wait.
    fn emit(
        &mut self,
        kernel: &Kernel<'_>,
        round: Round<'_>,
        level: f64,
        chain: &Chain<VertexRun>,
        out: &mut Lines,
    ) {
        let key = chain.key();
        self.router.routes(chain, |route| {
            let (all, mut delicate, mut strips) = (&mut out.paths.points, Vec::new(), Vec::new());
            let start = all.len();
            chain.pieces(route, |run, part| {
                let before = delicate.len();
                let (points, indices) = round.part(&self.kept, run, part);
                delicate.extend(indices.map(|index| all.len() - start + index));
                all.extend_from_slice(points);
                strips.extend((delicate.len() > before).then_some(run.strip));
            });
            let points = &all[start..];
            let closed = Path::straight(points).is_closed();
            if kernel.lattice.has_delicate_outline() {
                delicate.extend(&route.touches);
                delicate.extend([0, points.len() - 1].into_iter().filter(|_| !closed));
            }
            if !delicate.is_empty() {
                return self.waiting.hold(Held {
                    level,
                    key,
                    points: all.split_off(start),
                    delicate,
                    strips,
                });
            }
            let depression = match route.is_ring {
                true => kernel.is_depression(key),
                false => closed && !is_anticlockwise(points),
            };
            out.paths.end_path();
            out.tags.push(Tag {
                level,
                closed,
                depression,
            });
        });
    }
}
