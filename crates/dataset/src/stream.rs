//! Rasters that are better read a few rows at a time, and the choice to do so.

use std::fmt;

use epure_formats::note::Note;
use epure_formats::raster::{Header, Rows};
use epure_formats::{Format, Input};
use epure_iso::{Levels, Placement, Samples};

use crate::meshing::bounds;
use crate::values::{scaled, tied};
use crate::wrap::Arrangement;
use crate::{Axes, Dataset, Error, Form, Options, Survey, unused};

/// Smaller rasters are quicker in memory, where their lines also come sorted by level.
const LEAST_SAMPLES: usize = 1 << 22;

/// An array with no more columns, or no more rows, than this may be a table of points.
const WIDEST_TABLE: usize = 64;

/// What [`Dataset::open`] gives.
#[derive(Debug)]
#[allow(clippy::large_enum_variant, reason = "made once for a file")]
#[non_exhaustive]
pub enum Opened {
    /// The data, read whole.
    Whole(Dataset),
    /// A large raster, of which only the header has been read.
    Stream(Stream),
}

impl Dataset {
    /// Opens a file for a job that can take its data whole or row by row.
    ///
    /// A GeoTIFF, ESRI ASCII, `.hgt` or `.npy` raster of over 2048 x 2048 samples is streamed,
    /// unless `options` ask for a window, logarithmic axes, a mesh or points, or its values wrap
    /// round.
    ///
    /// # Errors
    /// As for [`read`](Self::read).
    pub fn open(input: &Input, options: &Options) -> Result<Opened, Error> {
        options.check()?;
        let Some(rows) = open_rows(input, options) else {
            return Self::read(input, options).map(Opened::Whole);
        };
        let (name, header) = (input.name(), rows.header());
        let count = header.columns().saturating_mul(header.rows());
        if count <= LEAST_SAMPLES || options.period_for(header.meaning().period()).is_some() {
            return Self::of_read_raster(input, rows.into_raster()?, options).map(Opened::Whole);
        }
        let mut notes = unused::notes(options, input.format(), true);
        notes.extend_from_slice(header.notes());
        let mut axes = Axes::from(header);
        axes.period = None;
        if !options.scaling().is_identity() {
            axes.scale(options.scaling());
        }
        let arrangement = Arrangement::of(header, options, &mut None, |west| west);
        Ok(Opened::Stream(Stream {
            arrangement,
            notes: notes.into_iter().map(|note| note.in_file(name)).collect(),
            input: input.clone(),
            options: options.clone(),
            survey: Survey::new(name, count, &axes),
            axes,
            ties: None,
            rows,
        }))
    }
}

fn open_rows(input: &Input, options: &Options) -> Option<Rows> {
    let needs_everything = !matches!(options.form, Form::Heights | Form::Grid)
        || options.window.is_some()
        || options.has_log_axis()
        || options.shapes_mesh()
        || options.asks_for_columns();
    let has_rows = matches!(
        input.format(),
        Format::GeoTiff | Format::EsriAscii | Format::Hgt | Format::Npy
    );
    if needs_everything || !has_rows {
        return None;
    }
    let rows = Rows::open(input, &options.for_raster()).ok()?;
    let narrowest = rows.header().columns().min(rows.header().rows());
    (input.format() != Format::Npy || narrowest > WIDEST_TABLE).then_some(rows)
}

/// A raster that is handed out in batches of rows, for an [`epure_iso::LineStream`].
pub struct Stream {
    input: Input,
    options: Options,
    rows: Rows,
    arrangement: Option<Arrangement>,
    axes: Axes,
    survey: Survey,
    /// The levels that single-precision samples are tied to.
    ties: Option<Levels>,
    notes: Vec<Note>,
}

impl Stream {
    /// The name that messages use.
    pub fn name(&self) -> &str {
        self.input.name()
    }

    /// The size, position and meaning of the samples, with the columns that close a seam.
    pub fn header(&self) -> &Header {
        let arranged = self.arrangement.as_ref();
        arranged.map_or(self.rows.header(), |it| &it.header)
    }

    /// The columns and rows of the file.
    pub fn grid_size(&self) -> [usize; 2] {
        [self.rows.header().columns(), self.rows.header().rows()]
    }

    /// As [`Dataset::seam`].
    pub fn seam(&self) -> Option<f64> {
        Some(self.arrangement.as_ref()?.seam?.west)
    }

    /// Moves the [`seam`](Self::seam), if there is one, to this longitude. Call it before the first
    /// batch. The longitudes round a rotated pole are left alone.
    pub fn cut_open_at(&mut self, west: f64) {
        let is_rotated = self
            .axes
            .system()
            .is_some_and(|it| it.is_ok_and(|it| it.is_rotated()));
        if self.seam().is_some() && self.axes.is_geographic() && !is_rotated && west.abs() <= 720.0
        {
            let header = self.rows.header();
            self.arrangement = Arrangement::of(header, &self.options, &mut None, |_| west);
        }
    }

    /// The lowest and the highest corner of the box round the samples, if they lie in straight rows.
    pub fn bounds(&self) -> Option<[[f64; 2]; 2]> {
        let header = self.header();
        let [columns, rows] = [header.columns(), header.rows()].map(|it| (it - 1) as f64);
        let corners = match *header.placement() {
            Placement::Affine {
                origin,
                column_step,
                row_step,
            } => {
                let at = |[i, j]: [f64; 2]| {
                    [0, 1].map(|k| origin[k] + i * column_step[k] + j * row_step[k])
                };
                [[0.0, 0.0], [columns, 0.0], [0.0, rows], [columns, rows]]
                    .map(at)
                    .to_vec()
            }
            Placement::Extent { x, y } => vec![[x[0], y[0]], [x[1], y[1]]],
            Placement::Axes { ref x, ref y } => vec![[x[0], y[0]], [*x.last()?, *y.last()?]],
            _ => return None,
        };
        Some(bounds(&Vec::from_iter(
            corners.iter().map(|&[x, y]| [x, y, 0.0]),
        )))
    }

    /// What x, y and the values stand for.
    pub fn axes(&self) -> &Axes {
        &self.axes
    }

    /// The value that marks a missing sample in a batch. Scaled values have only NaN.
    pub fn nodata(&self) -> Option<f64> {
        self.header()
            .nodata()
            .filter(|_| self.axes.scaling().is_identity())
    }

    /// Does for each batch what [`Dataset::with_ties_at`] does, which doubles the size of those in
    /// single precision. Call it before the first, with levels that need no range.
    pub fn tie_to(&mut self, levels: &Levels) {
        self.ties = Some(levels.clone());
    }

    /// What is known of the values that have been handed out.
    pub fn survey(&self) -> &Survey {
        &self.survey
    }

    /// What was chosen while reading.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// How many rows have been handed out.
    pub fn rows_read(&self) -> usize {
        self.rows.rows_read()
    }

    /// The next whole rows, or `None` after the last.
    ///
    /// # Errors
    /// If the file is damaged there.
    pub fn next_batch(&mut self) -> Result<Option<Samples<'static>>, Error> {
        let Some(batch) = self.rows.next_batch()? else {
            return Ok(None);
        };
        let samples = self.values(batch)?;
        let nodata = self.nodata();
        self.survey.add(&samples, nodata);
        Ok(Some(match &self.ties {
            Some(levels) => tied(samples, nodata, levels),
            None => samples,
        }))
    }

    /// What is known of all the values. This takes a pass of its own over the file, and tells
    /// `progress` how many rows that has read.
    ///
    /// # Errors
    /// If the file is damaged.
    pub fn survey_ahead(&self, mut progress: impl FnMut(usize)) -> Result<Survey, Error> {
        let mut rows = Rows::open(&self.input, &self.options.for_raster())?;
        let mut survey = self.survey.clone();
        while let Some(batch) = rows.next_batch()? {
            survey.add(&self.values(batch)?, self.nodata());
            progress(rows.rows_read());
        }
        Ok(survey)
    }

    /// A batch of the file, closed at its seam and scaled.
    fn values(&self, batch: Samples<'static>) -> Result<Samples<'static>, Error> {
        let closed = self.arrangement.as_ref().map(|it| it.rows(&batch));
        let (samples, scaling) = (closed.unwrap_or(batch), self.axes.scaling());
        match scaling.is_identity() {
            true => Ok(samples),
            false => Ok(scaled(self.name(), &samples, self.header().nodata(), scaling)?.into()),
        }
    }
}

impl fmt::Debug for Stream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.rows.fmt(f)
    }
}
