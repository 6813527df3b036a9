//! Grids along meridians and parallels: closed at their seam, and moved under a window.

use epure_formats::Measure;
use epure_formats::note::{Note, rounded};
use epure_formats::raster::{Header, Raster};
use epure_iso::smooth::Bicubic;
use epure_iso::{Grid, Placement, Samples};

use super::ring::{Columns, Ring};
use super::{SAME, Seam, TURN, backward_window, window_on};
use crate::reading::Reading;
use crate::tracing::{coordinates, values};
use crate::{Axes, Dataset, Error, Extent, Form, Options};

/// The columns on each side of a cell that shape its bicubic surface.
const REACH: isize = 3;

/// How the columns of a raster of longitudes are handed to a job.
#[derive(Debug, Clone)]
pub(crate) struct Arrangement {
    columns: Columns,
    pub header: Header,
    pub seam: Option<Seam>,
    /// That of the values as they are stored.
    period: Option<f64>,
    repeat: Option<[usize; 2]>,
}

impl Arrangement {
    /// `None` if the raster is best as it is. The `window` is moved onto it if need be. A ring is
    /// cut open at the meridian that `seam` gives for the one that the file suggests.
    pub fn of(
        header: &Header,
        options: &Options,
        window: &mut Option<Extent>,
        seam: impl FnOnce(f64) -> f64,
    ) -> Option<Self> {
        let [x, y] = meridians(header).filter(|_| has_longitudes(header, options))?;
        let ring = Ring::of(&x)?;
        // A pixel reaches halfway to the next, so its ring is closed as it is.
        let is_pixels = options.form == Form::Grid;
        let west = ring.seam.map(seam);
        let home = match west {
            Some(west) if !is_pixels => [west, west + TURN],
            _ => ring.range(),
        };
        let moved = window.map(|it| window_on(it, home).ok_or(it.ascending().x()));
        let columns = match moved.transpose() {
            Err([west, _]) if is_pixels => ring.once_from(west),
            Err([west, east]) if east - west >= TURN - SAME => ring.cut_at(west),
            Err(range) => ring.around(range, 1),
            Ok(moved) => {
                *window = moved;
                match west {
                    Some(west) if !is_pixels => ring.cut_at(west),
                    _ => Some(ring.once_from(home[0]))
                        .filter(|it| ring.is_split || it.x.len() < x.len())?,
                }
            }
        };
        let (first, last) = (columns.x[0], columns.x[columns.x.len() - 1]);
        let is_seen = window.is_none_or(|it| (it.x()[0] - it.x()[1]).abs() >= TURN - SAME);
        let is_round = ring.seam.is_some() && last == first + TURN && is_seen;
        Some(Self {
            header: (header.clone()).with_columns(columns.x.len(), placed(header, &columns, y)),
            seam: is_round.then(|| Seam {
                west: first,
                is_interpolated: columns.is_edge_interpolated(),
            }),
            period: options.stored_period(header.meaning().period()),
            repeat: ring.repeat,
            columns,
        })
    }

    /// Keeps only some of its `columns`, and gives those of the file that they need. Its rows are
    /// then made from rows of just those.
    pub fn keep(&mut self, columns: std::ops::Range<usize>) -> Vec<usize> {
        self.columns.keep(columns)
    }

    /// The new rows for some of the file's.
    pub fn rows(&self, samples: &Samples<'_>) -> Samples<'static> {
        (self.columns).of_rows(samples, self.header.nodata(), self.period)
    }

    /// A warning if the column that should repeat another plainly does not.
    fn mismatch(&self, grid: &Grid<'_>) -> Option<Note> {
        let [repeat, own] = self.repeat?;
        let apart = |row| {
            let apart = (grid.value(repeat, row)? - grid.value(own, row)?).abs();
            Some(
                self.period
                    .map_or(apart, |it| apart.min((it - apart).abs())),
            )
        };
        let widest = (0..grid.rows()).filter_map(apart).fold(0.0, f64::max);
        let [min, max] = (widest > 0.0).then(|| grid.range())??;
        let [left_out, used] = [repeat, own].map(|it| grid.position(it, 0).unwrap_or_default()[0]);
        let [widest_text, left_out, used] = [widest, left_out, used].map(rounded);
        let text = format!(
            "longitudes {used} and {left_out} are one meridian, but their values differ by up to \
             {widest_text}; those at {used} are used"
        );
        (widest > (max - min) / 100.0)
            .then(|| Note::new("seam-differs", text).with_fact("difference", widest))
    }
}

/// For a raster of longitudes: its columns from west to east, without those that repeat others,
/// and whether they go all the way round.
pub(crate) fn columns_in_order(header: &Header, options: &Options) -> Option<(Vec<usize>, bool)> {
    let [x, _] = meridians(header).filter(|_| has_longitudes(header, options))?;
    let ring = Ring::of(&x)?;
    Some((ring.own_columns(), ring.seam.is_some()))
}

/// Also true of a section along a parallel, or of longitude against time.
pub(crate) fn has_longitudes(header: &Header, options: &Options) -> bool {
    let is_longitude = || Axes::from(header).measures()[0] == Some(Measure::Longitude);
    !options.is_log[0] && (header.is_geographic() || is_longitude())
}

/// The x of each column and the y of each row, if columns and rows run along the axes.
pub(super) fn meridians(header: &Header) -> Option<[Vec<f64>; 2]> {
    let size = [header.columns(), header.rows()];
    let along = |axis: usize, at: &dyn Fn(f64) -> f64| {
        Vec::from_iter((0..size[axis]).map(|index| at(index as f64)))
    };
    match header.placement() {
        Placement::Affine {
            origin,
            column_step: [dx, 0.0],
            row_step: [0.0, dy],
        } => Some([0, 1].map(|k| along(k, &|index| origin[k] + index * [dx, dy][k]))),
        Placement::Extent { x, y } => Some([0, 1].map(|k| {
            let ([first, last], cells) = ([x, y][k], (size[k] - 1).max(1) as f64);
            along(k, &|index| match index == cells {
                true => *last,
                false => first + index * ((last - first) / cells),
            })
        })),
        Placement::Axes { x, y } => Some([x.to_vec(), y.to_vec()]),
        Placement::Curvilinear { x, y } => {
            let is_level = |row: &[f64]| row.iter().all(|&it| it == row[0]);
            let is_straight = x.chunks(size[0]).all(|row| *row == x[..size[0]])
                && y.chunks(size[0]).all(is_level);
            let rows = y.iter().copied().step_by(size[0]);
            is_straight.then(|| [x[..size[0]].to_vec(), rows.collect()])
        }
        _ => None,
    }
}

/// An even placement is kept where it still holds, since it is the quickest to trace.
fn placed(header: &Header, columns: &Columns, y: Vec<f64>) -> Placement<'static> {
    match *header.placement() {
        ref even @ Placement::Affine {
            origin,
            column_step,
            ..
        } if columns.keeps_order()
            && (columns.x.iter().zip(0..))
                .all(|(&x, index)| x == origin[0] + f64::from(index) * column_step[0]) =>
        {
            even.clone()
        }
        _ => Placement::axes(columns.x.clone(), y),
    }
}

impl Reading<'_> {
    /// `raster` closed at its seam or moved under the window, if it has longitudes and needs that.
    pub fn arranged(&mut self, raster: Raster) -> Result<(Raster, Option<Seam>), Error> {
        let (header, options) = (raster.header(), self.options);
        if !has_longitudes(header, options) {
            return Ok((raster, None));
        }
        self.note(backward_window(self.window).as_slice());
        let mut window = self.window;
        let seam = |west| self.seam_beside_boundary(west);
        let arrangement = Arrangement::of(header, options, &mut window, seam);
        self.window = window;
        let Some(arrangement) = arrangement else {
            let [low, high] = raster.grid().bounds();
            self.window = window.map(|it| window_on(it, [low[0], high[0]]).unwrap_or(it));
            return Ok((raster, None));
        };
        self.note(arrangement.mismatch(&raster.grid()).as_slice());
        let samples = arrangement.rows(raster.samples());
        let raster = Raster::with_header(arrangement.header, samples);
        Ok((
            raster.map_err(|it| it.in_file(self.name))?,
            arrangement.seam,
        ))
    }
}

impl Dataset {
    /// A [`grid`](Self::grid) of this data, refined along a surface that is smooth across the
    /// [`seam`](Self::seam) too.
    ///
    /// # Errors
    /// As for [`Bicubic::apply`].
    pub fn smooth_grid(
        &self,
        grid: &Grid<'_>,
        bicubic: Bicubic,
    ) -> Result<Grid<'static>, epure_iso::Error> {
        let round = self.seam.zip(coordinates(grid)).filter(|(seam, [x, _])| {
            x.first() == Some(&seam.west) && x.last() == Some(&(seam.west + TURN))
        });
        let Some((seam, [x, y])) = round else {
            return bicubic.apply(grid);
        };
        let own = usize::from(seam.is_interpolated)..x.len() - 1;
        let Some(ring) = Ring::of(&x[own.clone()]).filter(|it| it.seam.is_some()) else {
            return bicubic.apply(grid);
        };
        let of = |columns: Columns, samples: Vec<f64>, y: Vec<f64>| {
            let samples = columns.of_rows(&samples.into(), None, self.axes.period());
            Grid::new(samples, columns.x.len(), y.len())?
                .with_saddle(grid.saddle())
                .with_placement(Placement::axes(columns.x, y))
        };
        let wider = ring.around([x[own.start], x[own.start] + TURN], REACH);
        let wider = of(wider, values(grid, own.clone()), y)?;
        let fine = bicubic.apply(&wider)?;
        let pieces = (fine.columns() - 1) / (wider.columns() - 1);
        let turn = REACH as usize * pieces..(REACH as usize + own.len()) * pieces;
        let [x, y] = coordinates(&fine).unwrap_or_default();
        match x.get(turn.clone()).and_then(Ring::of) {
            Some(ring) => of(ring.cut_at(seam.west), values(&fine, turn), y),
            None => bicubic.apply(grid),
        }
    }
}
