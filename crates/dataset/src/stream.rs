//! Rasters that are better read a few rows at a time, and the choice to do so.

use std::fmt;

use epure_formats::note::Note;
use epure_formats::raster::{Header, Rows};
use epure_formats::{Format, Input, Kind, table};
use epure_iso::{Levels, Samples};

use crate::blur::{self, BlurredRows};
use crate::values::{scaled, tied};
use crate::window::Part;
use crate::wrap::{Arrangement, backward_window, has_longitudes};
use crate::{Axes, Dataset, Error, Form, Options, Step, Survey, unused};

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
    /// A GeoTIFF, ESRI ASCII, `.hgt`, `.npy` or NetCDF raster or a mosaic is streamed if it, or its
    /// window, has over 2048 x 2048 samples; unless `options` ask for logarithmic axes, a mesh or
    /// points, or its values wrap round.
    ///
    /// # Errors
    /// As for [`read`](Self::read).
    pub fn open(input: &Input, options: &Options) -> Result<Opened, Error> {
        Self::open_observed(input, options, &|_| {})
    }

    /// As [`open`](Self::open), with the `watch` of [`read_observed`](Self::read_observed).
    ///
    /// # Errors
    /// As for [`read`](Self::read).
    pub fn open_observed(
        input: &Input,
        options: &Options,
        watch: &dyn Fn(Step),
    ) -> Result<Opened, Error> {
        options.check()?;
        let needs_everything = options.has_log_axis() || options.shapes_mesh();
        let Some(mut rows) = (!needs_everything)
            .then(|| open_rows(input, options))
            .flatten()
        else {
            return Self::read_observed(input, options, watch).map(Opened::Whole);
        };
        let (name, header) = (input.name(), rows.header());
        let can_stream = is_large(header)
            && options.period_for(header.meaning().period()).is_none()
            && (input.format() != Format::NetCdf || rows.is_incremental());
        let part = can_stream.then(|| Part::of(name, header, options, 0, |west| west));
        let window = (part.transpose()?.flatten())
            .and_then(|part| Some((part.inner_header().filter(is_large)?, part)));
        if !can_stream || window.is_some() != options.window.is_some() {
            return Self::of_rows(input, rows, options, watch).map(Opened::Whole);
        }
        let mut notes = unused::notes(options, input.format(), true);
        notes.extend_from_slice(header.notes());
        notes.extend(blur::too_narrow(options));
        notes.extend(backward_window(options.window).filter(|_| has_longitudes(header, options)));
        let mut axes = Axes::from(header);
        axes.period = None;
        if !options.scaling().is_identity() {
            axes.scale(options.scaling());
        }
        let (mut arrangement, early_notes) = (None, header.notes().len());
        match &window {
            Some((_, part)) => rows = part.crop(rows)?,
            None => arrangement = Arrangement::of(header, options, &mut None, |west| west),
        }
        let header = window.as_ref().map_or(rows.header(), |it| &it.0);
        Ok(Opened::Stream(Stream {
            arrangement,
            notes: notes.into_iter().map(|note| note.in_file(name)).collect(),
            early_notes,
            input: input.clone(),
            options: options.clone(),
            survey: Survey::new(name, header.columns() * header.rows(), &axes),
            axes,
            ties: None,
            rows: BlurredRows::new(name, rows, options, window.as_ref().map(|it| &it.1)),
            window,
            handed_out: 0,
        }))
    }
}

/// Smaller rasters are read whole, even for a window.
pub(crate) fn is_large(header: &Header) -> bool {
    header.columns().saturating_mul(header.rows()) > LEAST_SAMPLES
}

/// The rows of an input that is sure to be a grid, and need not be read to its last sample. If they
/// cannot be opened, reading it whole tells why.
pub(crate) fn open_rows(input: &Input, options: &Options) -> Option<Rows> {
    let needs_everything = !matches!(options.form, Form::Heights | Form::Grid)
        || options.density
        || options.triangles.is_some()
        || options.breaklines.is_some()
        || options.asks_for_columns();
    // Tables are tiles if each is a lattice as it stands, and otherwise parts of a cloud.
    let is_table = input.format().kind() == Kind::Table;
    let has_rows = match input.format() {
        Format::GeoTiff | Format::EsriAscii | Format::Hgt | Format::Npy => true,
        Format::NetCdf | Format::Vrt => true,
        _ if is_table => input.parts().len() > 1 && options.for_table() == table::Options::new(),
        format => format.kind() == Kind::Raster && input.parts().len() > 1,
    };
    if needs_everything || !has_rows {
        return None;
    }
    let rows = Rows::open_grid(input, &options.for_raster()).ok()??;
    let narrowest = rows.header().columns().min(rows.header().rows());
    let may_be_points = is_table || input.format() == Format::Npy;
    (!may_be_points || narrowest > WIDEST_TABLE).then_some(rows)
}

/// A raster that is handed out in batches of rows, for an [`epure_iso::LineStream`].
pub struct Stream {
    input: Input,
    options: Options,
    rows: BlurredRows,
    /// Set only where there is no window.
    arrangement: Option<Arrangement>,
    /// The header of what lies within the window, and what is read for that.
    window: Option<(Header, Part)>,
    handed_out: usize,
    axes: Axes,
    survey: Survey,
    /// The levels that single-precision samples are tied to.
    ties: Option<Levels>,
    notes: Vec<Note>,
    /// How many notes the file's header had before its first row.
    early_notes: usize,
}

impl Stream {
    /// The name that messages use.
    pub fn name(&self) -> &str {
        self.input.name()
    }

    /// The size, position and meaning of the samples, with the columns that close a seam.
    pub fn header(&self) -> &Header {
        let arranged = self.arrangement.as_ref().map(|it| &it.header);
        let within = self.window.as_ref().map(|it| &it.0);
        within.or(arranged).unwrap_or(self.rows.header())
    }

    /// The columns and rows of the file, or of its window.
    pub fn grid_size(&self) -> [usize; 2] {
        let Some((header, part)) = &self.window else {
            return [self.rows.header().columns(), self.rows.header().rows()];
        };
        let added = part
            .seam
            .map_or(0, |it| 1 + usize::from(it.is_interpolated));
        [header.columns().saturating_sub(added), header.rows()]
    }

    /// As [`Dataset::seam`].
    pub fn seam(&self) -> Option<f64> {
        let within = self.window.as_ref().and_then(|it| it.1.seam);
        Some(within.or_else(|| self.arrangement.as_ref()?.seam)?.west)
    }

    /// Moves the [`seam`](Self::seam), if there is one, to this longitude. Call it before the first
    /// batch. The longitudes round a rotated pole are left alone, and so is a window.
    pub fn cut_open_at(&mut self, west: f64) {
        let is_rotated = self
            .axes
            .system()
            .is_some_and(|it| it.is_ok_and(|it| it.is_rotated()));
        if self.seam().is_some()
            && self.window.is_none()
            && self.axes.is_geographic()
            && !is_rotated
            && west.abs() <= 720.0
        {
            let header = self.rows.header();
            self.arrangement = Arrangement::of(header, &self.options, &mut None, |_| west);
        }
    }

    /// The lowest and the highest corner of the box round the samples, if they lie in straight rows.
    pub fn bounds(&self) -> Option<[[f64; 2]; 2]> {
        self.header().bounds()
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

    /// What only the rows themselves showed, once the last has been handed out.
    pub fn late_notes(&self) -> Vec<Note> {
        let late = self.rows.header().notes().iter().skip(self.early_notes);
        late.map(|note| note.clone().in_file(self.name())).collect()
    }

    /// How many rows have been handed out.
    pub fn rows_read(&self) -> usize {
        self.handed_out
    }

    /// The next whole rows, or `None` after the last.
    ///
    /// # Errors
    /// If the file is damaged there.
    pub fn next_batch(&mut self) -> Result<Option<Samples<'static>>, Error> {
        let samples = loop {
            let first = self.rows.rows_read();
            let Some(batch) = self.rows.next_batch()? else {
                self.survey.unblurred = self.rows.unblurred();
                return Ok(None);
            };
            // A batch may lie wholly in the margin of a window.
            match self.trimmed(self.values(batch)?, first) {
                samples if samples.is_empty() => {}
                samples => break samples,
            }
        };
        self.handed_out += samples.len() / self.header().columns();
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
        if let Some((_, part)) = &self.window {
            rows = part.crop(rows)?;
        }
        let part = self.window.as_ref().map(|it| &it.1);
        let mut rows = BlurredRows::new(self.name(), rows, &self.options, part);
        let (mut survey, mut first) = (self.survey.clone(), 0);
        while let Some(batch) = rows.next_batch()? {
            survey.add(&self.trimmed(self.values(batch)?, first), self.nodata());
            first = rows.rows_read();
            progress(first.min(self.header().rows()));
        }
        survey.unblurred = rows.unblurred();
        Ok(survey)
    }

    /// [`values`](Self::values) from the `first` row that is read, without the margin of a window.
    fn trimmed(&self, values: Samples<'static>, first: usize) -> Samples<'static> {
        match &self.window {
            Some((_, part)) => part.trimmed(values, first),
            None => values,
        }
    }

    /// A batch of the file, closed at its seam and scaled.
    fn values(&self, mut batch: Samples<'static>) -> Result<Samples<'static>, Error> {
        if let Some((_, part)) = &self.window {
            batch = part.arranged(batch);
        }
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
