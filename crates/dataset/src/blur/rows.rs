//! A blur that takes rows as they come, and keeps only those within its reach.

use std::collections::VecDeque;

use epure_formats::raster::Header;
use epure_iso::Samples;

use super::Layout;
use super::kernel::{Kernel, Row, reflected};
use crate::values::{as_sample, widen, with_values};

/// The rows that one thread blurs together.
const GROUP: usize = 8;

#[derive(Debug)]
pub(crate) struct Blur {
    kernel: Kernel,
    rows: usize,
    nodata: Option<f64>,
    layout: Layout,
    is_plain: bool,
    /// The rows that are still needed, of which the first is `first`.
    held: VecDeque<Row>,
    first: usize,
    done: usize,
}

impl Blur {
    pub fn new(sigma: f64, header: &Header, layout: Layout) -> Self {
        Self {
            kernel: Kernel::new(sigma, layout.order.len(), layout.is_round),
            rows: header.rows(),
            nodata: header.nodata(),
            is_plain: layout.is_plain(),
            layout,
            held: VecDeque::new(),
            first: 0,
            done: 0,
        }
    }

    /// How many rows have been handed out.
    pub fn done(&self) -> usize {
        self.done
    }

    /// Takes the next rows, and gives those that are complete, which may be none. Single
    /// precision stays so, and all else becomes double.
    pub fn push(&mut self, batch: &Samples<'_>) -> Samples<'static> {
        // A mean that happens to be the mark of a gap must not pass for one.
        let nodata = self.nodata.unwrap_or(f64::NAN);
        if matches!(batch, Samples::F32(_)) {
            let single = |z: f64| match z as f32 {
                z if z == nodata as f32 => z.next_up(),
                z => z,
            };
            return self.push_with(batch, |z| z, single).into();
        }
        let double = |z: f64| if z == nodata { z.next_up() } else { z };
        self.push_with(batch, |z| z, double).into()
    }

    /// Blurs what `before` makes of each sample, and gives what `after` makes of each mean, or of
    /// NaN for a gap.
    pub fn push_with<T: Copy + Default + Send>(
        &mut self,
        batch: &Samples<'_>,
        before: impl Fn(f64) -> f64 + Sync,
        after: impl Fn(f64) -> T + Sync,
    ) -> Vec<T> {
        self.take(batch, before);
        let (columns, rows, reach) = (self.layout.given.len(), self.rows, self.kernel.reach());
        let taken = self.first + self.held.len();
        let end = if taken == rows {
            rows
        } else {
            taken.saturating_sub(reach)
        };
        let mut out = vec![T::default(); (end - self.done) * columns];
        in_parallel(&mut out, GROUP * columns, |index, out| {
            let start = (self.done + GROUP * index) as isize - reach as isize;
            let near = (start..).take(out.len() / columns + 2 * reach);
            let near = near.map(|it| &self.held[reflected(it, rows) - self.first]);
            let means = self.kernel.blurred(&Vec::from_iter(near));
            for (out, means) in out.chunks_mut(columns).zip(means) {
                if self.is_plain {
                    (out.iter_mut().zip(means)).for_each(|(out, mean)| *out = after(mean));
                    continue;
                }
                for (out, place) in out.iter_mut().zip(&self.layout.given) {
                    *out = after(place.map_or(f64::NAN, |it| means[it]));
                }
            }
        });
        self.done = end;
        let first = end.saturating_sub(reach);
        self.held.drain(..first - self.first);
        self.first = first;
        out
    }

    fn take(&mut self, batch: &Samples<'_>, before: impl Fn(f64) -> f64 + Sync) {
        let (columns, nodata) = (self.layout.read.len(), as_sample(batch, self.nodata));
        let nodata = nodata.unwrap_or(f64::NAN);
        let value = |z: f64| {
            if z.is_finite() && z != nodata {
                before(z)
            } else {
                f64::NAN
            }
        };
        let mut rows = Vec::from_iter((0..batch.len() / columns).map(|_| None));
        with_values!(batch, all => in_parallel(&mut rows, 1, |index, slot| {
            let row = &all[index * columns..][..columns];
            slot[0] = Some(Row::new(match self.is_plain {
                false => self.layout.order.iter().map(|&it| value(widen(row[it]))).collect(),
                true => row.iter().map(|&z| value(widen(z))).collect(),
            }));
        }));
        self.held.extend(rows.into_iter().flatten());
    }
}

/// Has `work` fill each piece of `all`, which it gets with its index.
fn in_parallel<T: Send>(all: &mut [T], piece: usize, work: impl Fn(usize, &mut [T]) + Sync) {
    #[cfg(feature = "rayon")]
    let pieces = rayon::slice::ParallelSliceMut::par_chunks_mut(all, piece);
    #[cfg(feature = "rayon")]
    use rayon::iter::{IndexedParallelIterator, ParallelIterator};
    #[cfg(not(feature = "rayon"))]
    let pieces = all.chunks_mut(piece);
    pieces.enumerate().for_each(|(index, it)| work(index, it));
}
