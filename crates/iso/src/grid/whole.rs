//! Contours of a grid that is all in memory.
//!
//! Strips are traced, the lines of each level are joined and put in order, and only then are
//! coordinates computed, a little at a time and while their final place is known.

use std::ops::Range;

use super::join::{Chain, Router, join};
use super::kernel::{Kernel, Located, Section, Strip, Vertices, Workspace, strips, within};
use crate::exact::is_anticlockwise;
use crate::lines::Tag;
use crate::rim::Rim;
use crate::{Contours, Error, Lines, Point, memory, parallel, weld};

/// Consecutive sites of one strip.
#[derive(Debug, Clone)]
struct SiteRun {
    strip: usize,
    sites: Range<u32>,
}

/// The lines of one level, in the order of their first edges.
#[derive(Debug, Default)]
struct LevelPlan {
    runs: Vec<SiteRun>,
    len: u32,
    /// Where each line ends, and whether it is a depression.
    lines: Vec<(u32, bool)>,
    /// The lines of which only their coordinates can tell that.
    undecided: Vec<usize>,
    touches: Vec<usize>,
}

pub(super) fn contours(kernel: &Kernel<'_>, strip_height: usize) -> Result<Contours, Error> {
    let mut workspace = Workspace::default();
    let traced = workspace.trace(kernel, strips(0..kernel.lattice.size[1] - 1, strip_height))?;
    let (strips, vertices): (Vec<_>, Vec<_>) = traced.into_iter().unzip();
    let mut levels = vec![Vec::new(); kernel.scale.values.len()];
    for (index, strip) in strips.iter().enumerate() {
        strip
            .sections
            .iter()
            .for_each(|section| levels[section.level].push((index, section)));
    }
    let plans = parallel::map_with(levels, |router, sections| {
        LevelPlan::new(kernel, &strips, &sections, router)
    });
    let (points, mut delicate) = locate(kernel, &workspace, &strips, vertices, &plans);
    drop(workspace);
    let (lines, touches) = assemble(&kernel.scale.values, &plans, points);

    let rim = Rim::new(strips.iter().flat_map(|strip| &strip.rim), kernel.scale);
    let contours = Contours::new(kernel.scale.clone(), lines, rim, touches);
    if kernel.lattice.has_delicate_outline() {
        delicate.extend(contours.lines.open_ends());
        delicate.extend(&contours.touches);
    } else if delicate.is_empty() {
        return Ok(contours);
    }
    Ok(weld::weld(contours, delicate, kernel.lattice.unit))
}

impl LevelPlan {
    fn new(
        kernel: &Kernel<'_>,
        strips: &[Strip],
        sections: &[(usize, &Section)],
        router: &mut Router,
    ) -> Self {
        let mut chains = Vec::with_capacity(
            sections
                .iter()
                .map(|(_, section)| section.fragments.len())
                .sum(),
        );
        for &(strip, section) in sections {
            let fragments = strips[strip].fragments[section.fragments.clone()].iter();
            chains.extend(fragments.map(|fragment| {
                Chain::new(
                    &strips[strip],
                    fragment,
                    SiteRun {
                        strip,
                        sites: fragment.sites.clone(),
                    },
                )
            }));
        }
        let mut chains = join(chains);
        chains.sort_by_cached_key(Chain::key);
        let mut chains = chains.iter().peekable();

        let mut plan = Self::default();
        plan.lines.reserve(
            chains.len()
                + sections
                    .iter()
                    .map(|(_, section)| section.loops.len())
                    .sum::<usize>(),
        );
        for &(strip, section) in sections {
            for ring in &strips[strip].loops[section.loops.clone()] {
                let key = strips[strip].base + u64::from(ring.edge);
                while let Some(chain) = chains.next_if(|chain| chain.key() < key) {
                    plan.push_chain(kernel, chain, router);
                }
                plan.push_run(strip, ring.sites.clone());
                plan.lines.push((plan.len, kernel.is_depression(key)));
            }
        }
        chains.for_each(|chain| plan.push_chain(kernel, chain, router));
        plan
    }

    fn push_chain(&mut self, kernel: &Kernel<'_>, chain: &Chain<SiteRun>, router: &mut Router) {
        router.routes(chain, |route| {
            self.touches
                .extend(route.touches.iter().map(|touch| self.len as usize + touch));
            chain.pieces(route, |run, Range { start, end }| {
                self.push_run(
                    run.strip,
                    run.sites.start + start as u32..run.sites.start + end as u32,
                );
            });
            if !route.is_ring {
                self.undecided.push(self.lines.len());
            }
            self.lines
                .push((self.len, kernel.is_depression(chain.key())));
        });
    }

    #[inline]
    fn push_run(&mut self, strip: usize, sites: Range<u32>) {
        self.len += sites.len() as u32;
        match self.runs.last_mut() {
            Some(last) if last.strip == strip && last.sites.end == sites.start => {
                last.sites.end = sites.end
            }
            _ => self.runs.push(SiteRun { strip, sites }),
        }
    }
}

/// Some sites of one level, and where their coordinates go.
struct Job<'a> {
    level: usize,
    /// The index of the first site in its strip.
    start: usize,
    out: &'a mut [Point],
    /// The index of the first point in the result.
    number: usize,
}

impl Job<'_> {
    /// Copies the points from `located`, which begins at the strip's site number `first`.
    #[inline]
    fn fill(&mut self, located: &Located, first: usize, delicate: &mut Vec<usize>) {
        let range = self.start - first..self.start - first + self.out.len();
        self.out.copy_from_slice(&located.points[range.clone()]);
        delicate.extend(within(&located.delicate, range, self.number));
    }
}

/// The coordinates of all the plans, and the indices of those that are delicate.
fn locate(
    kernel: &Kernel<'_>,
    workspace: &Workspace,
    strips: &[Strip],
    vertices: Vec<Vertices>,
    plans: &[LevelPlan],
) -> (Vec<Point>, Vec<usize>) {
    let mut counts = vec![0; strips.len()];
    plans
        .iter()
        .flat_map(|plan| &plan.runs)
        .for_each(|run| counts[run.strip] += 1);
    let mut jobs: Vec<Vec<Job<'_>>> = counts.into_iter().map(Vec::with_capacity).collect();
    let mut points = memory::zeroed(plans.iter().map(|plan| plan.len as usize).sum());
    let (mut rest, mut number) = (&mut points[..], 0);
    for (level, plan) in plans.iter().enumerate() {
        for run in &plan.runs {
            let out = rest.split_off_mut(..run.sites.len()).unwrap_or_default();
            jobs[run.strip].push(Job {
                level,
                start: run.sites.start as usize,
                out,
                number,
            });
            number += run.sites.len();
        }
    }
    let work = strips.iter().zip(vertices).zip(jobs).collect();
    let delicate = parallel::map_with(work, |located, ((strip, vertices), mut jobs)| {
        let mut delicate = Vec::new();
        match vertices {
            Vertices::Points(all) => {
                (jobs.iter_mut()).for_each(|job| job.fill(&all, 0, &mut delicate));
            }
            Vertices::Sites { worker, place } => {
                kernel.warm(strip);
                let mut locator = kernel.locator(strip);
                for section in &strip.sections {
                    Located::clear(located);
                    locator.locate(section, workspace.sites(worker, place), located);
                    let first = jobs.partition_point(|job| job.level < section.level);
                    let own = jobs[first..].iter_mut();
                    own.take_while(|job| job.level == section.level)
                        .for_each(|job| job.fill(located, section.sites.start, &mut delicate));
                }
            }
        }
        delicate
    });
    (points, delicate.concat())
}

/// The lines, and the indices of their junctions.
fn assemble(levels: &[f64], plans: &[LevelPlan], points: Vec<Point>) -> (Lines, Vec<usize>) {
    let (mut lines, mut touches, mut vertices) = (Lines::default(), Vec::new(), 0);
    let count = plans.iter().map(|plan| plan.lines.len()).sum();
    lines.paths.points = points;
    (lines.paths.ends, lines.tags) = (memory::with_capacity(count), memory::with_capacity(count));
    for (plan, &level) in plans.iter().zip(levels) {
        let first = lines.len();
        lines
            .paths
            .ends
            .extend(plan.lines.iter().map(|&(end, _)| vertices + end as usize));
        lines
            .tags
            .extend(plan.lines.iter().map(|&(_, depression)| Tag {
                level,
                closed: true,
                depression,
            }));
        for index in plan.undecided.iter().map(|index| first + index) {
            let path = lines.paths.get(index);
            let closed = path.is_closed();
            lines.tags[index] = Tag {
                level,
                closed,
                depression: closed && !is_anticlockwise(path.points),
            };
        }
        touches.extend(plan.touches.iter().map(|touch| vertices + touch));
        vertices += plan.len as usize;
    }
    (lines, touches)
}
