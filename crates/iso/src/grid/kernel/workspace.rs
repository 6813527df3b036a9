//! Shares strips out among threads, and keeps the buffers that they use again.

use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::ranked::RankedStrip;
use super::scan::Scan;
use super::site::Site;
use super::starts::Starts;
use super::{Kernel, Located, Strip, Vertices};
use crate::shelves::{Shelved, Shelves};
use crate::{Error, MAX_VERTICES, parallel};

/// Past this many vertices, all strips are counted before any more are traced.
const UNCOUNTED_VERTICES: usize = MAX_VERTICES / 8;

/// With more samples than this to a vertex, keeping points costs less than reading samples twice.
const SPARSE: usize = 8;

/// The buffers that a thread keeps from strip to strip.
#[derive(Debug, Default)]
pub(super) struct Scratch {
    pub ranked: RankedStrip,
    pub scan: Scan,
    pub starts: Starts,
    /// For each sample: see [`JUNCTION`](super::JUNCTION).
    pub marks: Vec<u8>,
    /// See [`Walker::middles`](super::Walker::middles).
    pub middles: Vec<u16>,
    pub sites: Vec<Site>,
    worker: usize,
    shelves: Shelves<Site>,
}

/// The memory in which strips are traced.
#[derive(Debug, Default)]
pub(in crate::grid) struct Workspace {
    scratches: Vec<Scratch>,
    /// Buffers that were handed back, and whose pages are therefore ready.
    spare: Mutex<Vec<Located>>,
}

impl Workspace {
    /// Traces each range of rows of cells, and locates only the strips with few vertices.
    pub fn trace(
        &mut self,
        kernel: &Kernel<'_>,
        ranges: Vec<Range<usize>>,
    ) -> Result<Vec<(Strip, Vertices)>, Error> {
        let work = ranges.into_iter().map(|cells| (kernel, cells)).collect();
        trace(&mut self.scratches, work, |kernel, strip, scratch| {
            if strip.len() >= scratch.ranked.inner().len() / SPARSE {
                return Vertices::Sites {
                    worker: scratch.worker,
                    place: scratch.shelves.put(&scratch.sites[..strip.len()]),
                };
            }
            Vertices::Points(kernel.locate_all(strip, &scratch.sites, Located::default()))
        })
    }

    /// Traces and locates each range of rows of cells. Its kernel must have the rows around it.
    pub fn trace_and_locate(
        &mut self,
        work: Vec<(&Kernel<'_>, Range<usize>)>,
    ) -> Result<Vec<(Strip, Located)>, Error> {
        trace(&mut self.scratches, work, |kernel, strip, scratch| {
            let spare = self.spare.lock().ok().and_then(|mut spare| spare.pop());
            kernel.locate_all(strip, &scratch.sites, spare.unwrap_or_default())
        })
    }

    pub fn sites(&self, worker: usize, place: Shelved) -> &[Site] {
        self.scratches[worker].shelves.get(place)
    }

    pub fn hand_back(&mut self, buffers: impl Iterator<Item = Located>) {
        if let Ok(spare) = self.spare.get_mut() {
            spare.extend(buffers);
        }
    }
}

/// `keep` is given each strip while its sites are still in the scratch space.
fn trace<V: Send>(
    scratches: &mut Vec<Scratch>,
    work: Vec<(&Kernel<'_>, Range<usize>)>,
    keep: impl Fn(&Kernel<'_>, &Strip, &mut Scratch) -> V + Sync,
) -> Result<Vec<(Strip, V)>, Error> {
    let workers = parallel::workers(work.len());
    scratches.extend((scratches.len()..workers).map(|worker| Scratch {
        worker,
        ..Scratch::default()
    }));
    let (scratches, total) = (&mut scratches[..workers], AtomicUsize::new(0));
    let follow = |kernel: &Kernel<'_>, scratch: &mut Scratch, cells| {
        let strip = kernel.follow(scratch, cells);
        let vertices = keep(kernel, &strip, scratch);
        (strip, vertices)
    };
    let strips = parallel::map_on(scratches, work, |scratch, (kernel, cells)| {
        if total.load(Relaxed) > MAX_VERTICES {
            return Err((kernel, cells));
        }
        kernel.scan(scratch, cells.clone());
        let crossings = scratch.scan.crossings.min(MAX_VERTICES + 1);
        if total.fetch_add(crossings, Relaxed) + crossings > UNCOUNTED_VERTICES {
            return Err((kernel, cells));
        }
        Ok(follow(kernel, scratch, cells))
    });
    if total.into_inner() > MAX_VERTICES {
        return Err(Error::TooManyVertices);
    }
    if strips.iter().all(Result::is_ok) {
        return Ok(strips.into_iter().flatten().collect());
    }
    Ok(parallel::map_on(scratches, strips, |scratch, strip| {
        strip.unwrap_or_else(|(kernel, cells)| {
            kernel.scan(scratch, cells.clone());
            follow(kernel, scratch, cells)
        })
    }))
}
