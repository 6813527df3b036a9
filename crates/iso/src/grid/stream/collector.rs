//! Keeps the lines that are still open between one batch of strips and the next.

use std::collections::BTreeMap;
use std::ops::Range;

use super::held::{Held, Waiting};
use crate::exact::is_anticlockwise;
use crate::grid::join::{Chain, Router, join};
use crate::grid::kernel::{Job, Kernel, Strip};
use crate::{Lines, Point, Warning, parallel};

/// The vertices of a fragment.
#[derive(Debug)]
struct VertexRun {
    points: Box<[Point]>,
    /// Indices in `points`.
    delicate: Box<[usize]>,
    /// The number of its strip, counted over the whole stream.
    strip: usize,
}

#[derive(Debug, Default)]
pub(super) struct Collector {
    /// By the bits of their level, since the levels' numbers shift as the range grows.
    open: BTreeMap<u64, Vec<Chain<VertexRun>>>,
    strips: usize,
    router: Router,
    waiting: Waiting,
}

/// A strip with the coordinates of its sites.
struct Located {
    strip: Strip,
    points: Vec<Point>,
    /// Ascending indices in `points`.
    delicate: Vec<usize>,
}

impl Located {
    fn new(kernel: &Kernel<'_>, strip: Strip) -> Self {
        let mut points = vec![[0.0; 2]; strip.sites.len()];
        let mut rest = &mut points[..];
        let jobs = strip.sections.iter().map(|section| {
            let out = rest
                .split_off_mut(..section.sites.len())
                .unwrap_or_default();
            Job {
                level: section.level,
                start: section.sites.start,
                out,
                number: section.sites.start,
            }
        });
        let mut delicate = kernel.locate(&strip, &mut jobs.collect::<Vec<_>>());
        delicate.sort_unstable();
        Self {
            strip,
            points,
            delicate,
        }
    }

    /// The points of some sites, and the indices among them of the delicate ones.
    fn get(&self, sites: &Range<u32>) -> (&[Point], Vec<usize>) {
        let range = sites.start as usize..sites.end as usize;
        (
            &self.points[range.clone()],
            within(&self.delicate, range, 0).collect(),
        )
    }
}

/// Those of some ascending indices that lie in `range`, renumbered so that it starts at `start`.
fn within(indices: &[usize], range: Range<usize>, start: usize) -> impl Iterator<Item = usize> {
    let [first, end] =
        [range.start, range.end].map(|bound| indices.partition_point(|&index| index < bound));
    indices[first..end]
        .iter()
        .map(move |index| index - range.start + start)
}

impl Collector {
    pub fn warnings(&self) -> &[Warning] {
        &self.waiting.warnings
    }

    /// Takes the next strips, in rounds of so many, and adds the lines that they complete to `out`.
    pub fn collect(
        &mut self,
        kernel: &Kernel<'_>,
        strips: Vec<Strip>,
        rounds: &[usize],
        out: &mut Lines,
    ) {
        let mut located = parallel::map(strips, |strip| Located::new(kernel, strip)).into_iter();
        for &count in rounds {
            self.collect_round(kernel, located.by_ref().take(count), out);
        }
    }

    fn collect_round(
        &mut self,
        kernel: &Kernel<'_>,
        strips: impl Iterator<Item = Located>,
        out: &mut Lines,
    ) {
        let (mut grown, mut last) = (Vec::new(), false);
        for located in strips {
            last = located.strip.cells.end + 1 == kernel.lattice.size[1];
            self.take(kernel, located, &mut grown, out);
        }
        grown.sort_unstable();
        grown.dedup();
        for bits in grown {
            let chains = join(self.open.remove(&bits).unwrap_or_default());
            let (complete, open): (Vec<_>, Vec<_>) =
                chains.into_iter().partition(Chain::is_complete);
            self.open.insert(bits, open);
            complete
                .iter()
                .for_each(|chain| self.emit(kernel, f64::from_bits(bits), chain, out));
        }

        if last {
            self.waiting.release(kernel, Vec::new(), out);
        } else if !kernel.lattice.has_delicate_outline() {
            let runs = self.open.values().flatten().flat_map(Chain::runs);
            let busy = runs
                .filter(|run| !run.delicate.is_empty())
                .map(|run| run.strip);
            self.waiting
                .release(kernel, busy.chain([self.strips]).collect(), out);
        }
    }

    fn take(
        &mut self,
        kernel: &Kernel<'_>,
        mut located: Located,
        grown: &mut Vec<u64>,
        out: &mut Lines,
    ) {
        let number = self.strips;
        self.strips += 1;
        self.waiting
            .keep_rim(number, std::mem::take(&mut located.strip.rim));
        let strip = &located.strip;
        for section in &strip.sections {
            let level = kernel.scale.values[section.level];
            for ring in &strip.loops[section.loops.clone()] {
                let (key, (points, delicate)) =
                    (strip.base + u64::from(ring.edge), located.get(&ring.sites));
                if delicate.is_empty() {
                    out.push(level, points, kernel.is_depression(key));
                } else {
                    self.waiting.hold(Held {
                        level,
                        key,
                        points: points.to_vec(),
                        delicate,
                        strips: vec![number],
                    });
                }
            }
            let chains = strip.fragments[section.fragments.clone()]
                .iter()
                .map(|fragment| {
                    let (points, delicate) = located.get(&fragment.sites);
                    Chain::new(
                        strip,
                        fragment,
                        VertexRun {
                            points: points.into(),
                            delicate: delicate.into(),
                            strip: number,
                        },
                    )
                });
            self.open.entry(level.to_bits()).or_default().extend(chains);
            grown.push(level.to_bits());
        }
    }

    fn emit(&mut self, kernel: &Kernel<'_>, level: f64, chain: &Chain<VertexRun>, out: &mut Lines) {
        let key = chain.key();
        self.router.routes(chain, |route| {
            let (mut points, mut delicate, mut strips) = (Vec::new(), Vec::new(), Vec::new());
            chain.pieces(route, |run, range| {
                let before = delicate.len();
                delicate.extend(within(&run.delicate, range.clone(), points.len()));
                strips.extend((delicate.len() > before).then_some(run.strip));
                points.extend_from_slice(&run.points[range]);
            });
            let closed = points.len() > 2 && points.first() == points.last();
            if kernel.lattice.has_delicate_outline() {
                delicate.extend(&route.touches);
                delicate.extend([0, points.len() - 1].into_iter().filter(|_| !closed));
            }
            if !delicate.is_empty() {
                self.waiting.hold(Held {
                    level,
                    key,
                    points,
                    delicate,
                    strips,
                });
            } else if route.is_ring {
                out.push(level, &points, kernel.is_depression(key));
            } else {
                out.push(level, &points, closed && !is_anticlockwise(&points));
            }
        });
    }
}
