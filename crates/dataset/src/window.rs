//! The part of a large raster that a window needs, so that no more is read.

use std::ops::Range;

use epure_formats::raster::{Header, Raster, Rows};
use epure_iso::{Placement, Samples};

use crate::blur::{Layout, reach};
use crate::values::with_values;
use crate::wrap::{Arrangement, Seam, has_longitudes, window_on};
use crate::{Error, Extent, Options};

/// The samples beyond each edge of a window that a figure needs: for the values on that edge, and
/// for the slopes of its relief.
pub(crate) const DRAWN_MARGIN: usize = 4;

/// Some columns, and some rows.
type Block = [Range<usize>; 2];

/// The rows of a file that hold a window and a margin round it.
pub(crate) struct Part {
    /// That of the options, moved by whole turns of longitude to lie on the data.
    pub window: Extent,
    /// Of the window with its margin.
    pub header: Header,
    pub seam: Option<Seam>,
    /// The samples within the window, among those of `header`.
    inner: Block,
    /// The columns of the file that are read, and its rows.
    columns: Vec<usize>,
    rows: Range<usize>,
    arrangement: Option<Arrangement>,
    /// Set for a blur, which reads further columns and gives those above.
    pub layout: Option<Layout>,
}

impl Part {
    /// `None` if there is no window, or the raster is curved. It has a `margin`, and the rows that
    /// a blur reaches, where the raster has them. `seam` is as for [`Arrangement::of`].
    pub fn of(
        name: &str,
        header: &Header,
        options: &Options,
        margin: usize,
        seam: impl FnOnce(f64) -> f64,
    ) -> Result<Option<Self>, Error> {
        let mut window = options.window;
        if window.is_none() || header.positions_on_globe().is_some() {
            return Ok(None);
        }
        let arrangement = Arrangement::of(header, options, &mut window, seam);
        let whole = arrangement.as_ref().map_or(header, |it| &it.header);
        let (Some(mut window), Some([low, high])) = (window, whole.bounds()) else {
            return Ok(None);
        };
        if arrangement.is_none() && has_longitudes(header, options) {
            window = window_on(window, [low[0], high[0]]).unwrap_or(window);
        }
        let Some(inner) = within(whole, window.ascending()) else {
            let error = epure_iso::Error::EmptyWindow {
                bounds: [low, high],
            };
            return Err(Error::of_grid(name, &error));
        };
        let margins = [margin, margin + options.sigma().map_or(0, reach)];
        let size = [whole.columns(), whole.rows()];
        let [columns, rows] = [0, 1].map(|k| {
            inner[k].start.saturating_sub(margins[k])..(inner[k].end + margins[k]).min(size[k])
        });
        let Some(cropped) = whole.cropped(columns.clone(), rows.clone()) else {
            return Ok(None);
        };
        let start = [columns.start, rows.start];
        let seam = arrangement.as_ref().and_then(|it| it.seam);
        let (arrangement, columns) = match arrangement {
            Some(mut arrangement) => {
                let read = arrangement.keep(columns);
                (Some(arrangement), read)
            }
            None => (None, columns.collect()),
        };
        Ok(Some(Self {
            window,
            header: cropped,
            layout: options
                .sigma()
                .map(|_| Layout::of(header, options, &columns)),
            seam,
            inner: [0, 1].map(|k| inner[k].start - start[k]..inner[k].end - start[k]),
            columns,
            rows,
            arrangement,
        }))
    }

    /// The `rows` of the whole file, cut down to those that are needed.
    pub fn crop(&self, rows: Rows) -> Result<Rows, Error> {
        let columns = self.layout.as_ref().map_or(&self.columns, |it| &it.read);
        Ok(rows.cropped(columns.iter().copied(), self.rows.clone())?)
    }

    /// The rows of [`header`](Self::header), for some that were read.
    pub fn arranged(&self, samples: Samples<'static>) -> Samples<'static> {
        let arranged = self.arrangement.as_ref().map(|it| it.rows(&samples));
        arranged.unwrap_or(samples)
    }

    /// The raster of [`header`](Self::header), for all that was `read`, or for what a blur made of it.
    pub fn raster(
        &self,
        name: &str,
        read: Raster,
        blurred: Option<Samples<'static>>,
    ) -> Result<Raster, Error> {
        if self.arrangement.is_none() && blurred.is_none() {
            return Ok(read);
        }
        let header = read.header().clone().placed_as(&self.header);
        let nodata = header.nodata().filter(|_| blurred.is_none());
        let samples = blurred.unwrap_or_else(|| read.samples().clone());
        let raster = Raster::with_header(header, self.arranged(samples));
        Ok(raster.map_err(|it| it.in_file(name))?.with_nodata(nodata))
    }

    /// That of the samples within the window, if its rows and columns run along the axes.
    pub fn inner_header(&self) -> Option<Header> {
        let [columns, rows] = self.inner.clone();
        self.header.axes().and(self.header.cropped(columns, rows))
    }

    /// What lies within the window, of some rows of [`header`](Self::header) from the `first` on.
    pub fn trimmed(&self, samples: Samples<'static>, first: usize) -> Samples<'static> {
        let ([columns, rows], stride) = (&self.inner, self.header.columns());
        if [columns.len(), rows.len()] == [stride, self.header.rows()] {
            return samples;
        }
        with_values!(&samples, all => {
            let kept = all.chunks_exact(stride).zip(first..).filter(|it| rows.contains(&it.1));
            Vec::from_iter(kept.map(|it| &it.0[columns.clone()])).concat().into()
        })
    }
}

/// The block that holds all samples within an ascending `window`, unless it has no cell. That of a
/// turned grid may be a little wider.
fn within(header: &Header, window: Extent) -> Option<Block> {
    let size = [header.columns(), header.rows()];
    let block = match (header.axes(), header.placement()) {
        (Some(axes), _) => [0, 1].map(|k| {
            let [low, high] = [window.x(), window.y()][k];
            let is_within = |at: &f64| (low..=high).contains(at);
            let end = axes[k].iter().rposition(is_within).map_or(0, |it| it + 1);
            axes[k].iter().position(is_within).unwrap_or(0)..end
        }),
        (
            None,
            &Placement::Affine {
                origin,
                column_step: [a, b],
                row_step: [c, d],
            },
        ) => {
            let [low, high] = header.bounds()?;
            let [x, y] = [0, 1].map(|k| {
                [window.x(), window.y()][k].map(|it| it.max(low[k]).min(high[k]) - origin[k])
            });
            let index =
                |[x, y]: [f64; 2]| [x * d - y * c, y * a - x * b].map(|it| it / (a * d - b * c));
            let all = [[x[0], y[0]], [x[0], y[1]], [x[1], y[0]], [x[1], y[1]]].map(index);
            [0, 1].map(|k| {
                let [least, most] = [f64::min, f64::max]
                    .map(|pick| all.iter().map(|it| it[k]).fold(f64::NAN, pick));
                least.floor() as usize..((most.ceil() + 1.0) as usize).min(size[k])
            })
        }
        _ => size.map(|count| 0..count),
    };
    block.iter().all(|it| it.len() >= 2).then_some(block)
}
