//! The range of the values, and what stands apart from it.

use epure_formats::note::{Mention, Note, rounded};
use epure_formats::{Scaling, phrase};
use epure_iso::{Grid, Samples};

use super::{as_sample, as_written, range};
use crate::{Axes, Data, Dataset, Error};

/// Only the range of each of about this many runs of samples is kept.
const RUNS: usize = 4096;

/// At most one value in this many is an outlier.
const RARE: usize = 20;

/// With fewer values than this, none can be called unusual.
const FEWEST: usize = 10;

/// Outliers lie this many times the range of the other values beyond those, which then fall
/// within one of the usual dozen bands.
const FAR: f64 = 10.0;

/// Values this many units in the last place apart, in double and in single precision, differ only by
/// the rounding of a few steps of arithmetic.
const ROUNDING: [f64; 2] = [16.0 * f64::EPSILON, 2.0 * f32::EPSILON as f64];

/// What a look at all the values has found.
#[derive(Debug, Clone)]
pub struct Survey {
    name: String,
    /// The lowest and the highest value of each run.
    runs: Vec<[f64; 2]>,
    /// One value from most runs, which tells what is usual.
    probes: Vec<f64>,
    /// The range of all but the values that may mark gaps.
    unmarked: Option<[f64; 2]>,
    run_length: usize,
    scaling: Scaling,
    is_stored_single: bool,
    period: Option<f64>,
    /// That of the stored values, if they were blurred, which smears a mark of gaps past knowing.
    pub(crate) unblurred: Option<Box<Self>>,
}

impl Dataset {
    /// Looks at the values within the window.
    ///
    /// # Errors
    /// If the window holds no cell of the grid.
    pub fn survey(&self) -> Result<Survey, Error> {
        Ok(Survey {
            unblurred: self.unblurred.clone(),
            ..self.survey_values()?
        })
    }

    fn survey_values(&self) -> Result<Survey, Error> {
        let of_points = |points: &[[f64; 3]], triangles: &[[u32; 3]]| {
            let mut heights = vec![f64::NAN; points.len()];
            for &corner in triangles.as_flattened() {
                heights[corner as usize] = points[corner as usize][2];
            }
            Samples::from(heights)
        };
        let (samples, nodata) = match &self.data {
            Data::Grid(raster) if self.window.is_none() => {
                (raster.samples().into(), raster.header().nodata())
            }
            Data::Grid(_) => return Ok(self.survey_part(&self.grid()?)),
            Data::Mesh(mesh) => (of_points(mesh.points(), mesh.triangles()), None),
            Data::Surface(surface) => (of_points(surface.points(), surface.triangles()), None),
            Data::Points(cloud) => {
                let heights = Vec::from_iter(cloud.points().iter().map(|point| point[2]));
                (heights.into(), None)
            }
        };
        let mut survey = Survey::new(&self.name, samples.len(), &self.axes);
        survey.add(&samples, nodata);
        Ok(survey)
    }

    fn survey_part(&self, grid: &Grid<'_>) -> Survey {
        let mut survey = Survey::new(&self.name, grid.columns() * grid.rows(), &self.axes);
        for row in 0..grid.rows() {
            let values = (0..grid.columns()).filter_map(|column| grid.value(column, row));
            survey.add(&Vec::from_iter(values).into(), None);
        }
        survey
    }
}

impl Survey {
    /// An empty one, for `count` samples.
    pub(crate) fn new(name: &str, count: usize, axes: &Axes) -> Self {
        Self {
            name: name.to_owned(),
            runs: Vec::new(),
            probes: Vec::new(),
            unmarked: None,
            run_length: count.div_ceil(RUNS).max(1),
            scaling: axes.scaling(),
            is_stored_single: axes.is_stored_single,
            period: axes.period(),
            unblurred: None,
        }
    }

    pub(crate) fn add(&mut self, samples: &Samples<'_>, nodata: Option<f64>) {
        let nodata = as_sample(samples, nodata);
        for start in (0..samples.len()).step_by(self.run_length) {
            let run = start..samples.len().min(start + self.run_length);
            let Some(ends) = range(samples, run.clone(), nodata) else {
                continue;
            };
            self.runs.push(ends);
            // A prime stride keeps the probes out of any one column.
            let probe = samples.get(start + 7919 * self.runs.len() % run.len());
            self.probes
                .extend(probe.filter(|&z| z.is_finite() && Some(z) != nodata));
            let marks = ends.map(|z| may_mark_gaps(self.stored(z)).then_some(z));
            let unmarked = match marks {
                [None, None] => Some(ends),
                _ => {
                    let values = run.filter_map(|index| samples.get(index));
                    let is_other = |&z: &f64| Some(z) != nodata && !marks.contains(&Some(z));
                    span(values.filter(|z| z.is_finite()).filter(is_other))
                }
            };
            self.unmarked = span(self.unmarked.into_iter().chain(unmarked).flatten());
        }
    }

    /// The lowest and the highest value, unless all are missing.
    pub fn range(&self) -> Option<[f64; 2]> {
        span(self.runs.as_flattened().iter().copied())
    }

    /// Whether the values differ by no more than rounding, if at all.
    pub fn is_constant(&self) -> bool {
        let rounding = ROUNDING[usize::from(self.is_stored_single)];
        let offset = self.scaling.apply(0.0);
        let size = |z: f64| (z - offset).abs();
        let is_narrow = |[min, max]: [f64; 2]| max - min <= rounding * size(min).max(size(max));
        self.range().is_some_and(is_narrow)
    }

    /// A note if the lowest or the highest value looks like a mark for missing samples.
    pub fn undeclared_nodata(&self) -> Option<Note> {
        if let Some(unblurred) = &self.unblurred {
            return unblurred.undeclared_nodata();
        }
        let [min, max] = self.range()?;
        // Depths may well reach -999, but then others come near it. A mask has no others.
        let stands_apart = |extreme: f64| {
            let others = self.unmarked.filter(|[low, high]| low < high);
            others.is_some_and(|[low, high]| (low - extreme).max(extreme - high) > high - low)
        };
        let is_mark = |&extreme: &f64| match self.stored(extreme) {
            stored if always_marks_gaps(stored) => true,
            // Aspect is -1 where the ground is flat.
            -1.0 => self.period.is_some_and(|period| max > period / 2.0),
            stored => may_mark_gaps(stored) && stands_apart(extreme),
        };
        let value = self.stored([min, max].into_iter().find(is_mark)?);
        let text = format!("the data reaches {value:?}, which often marks missing samples");
        let nodata = Mention::setting("nodata", format!("{value:?}"));
        let note = Note::new("undeclared-nodata", text)
            .with_fact("value", value)
            .with_remedy(phrase!["if it does here, give ", nodata]);
        Some(note.in_file(&self.name))
    }

    /// A note if a few values lie so far from the rest that evenly spaced levels show only them.
    pub fn outlier(&self) -> Option<Note> {
        if let Some(unblurred) = self.unblurred.as_ref().filter(|_| self.period.is_none()) {
            return unblurred.outlier();
        }
        let count = self.probes.len();
        if count < FEWEST || self.period.is_some() {
            return None;
        }
        // Both from the outside in, and growing outward.
        let [lows, highs] = [0, 1].map(|end| {
            let sign = [-1.0, 1.0][end];
            let mut ends = Vec::from_iter(self.probes.iter().map(|z| sign * z));
            let outward = |a: &f64, b: &f64| b.total_cmp(a);
            let usual = *ends
                .select_nth_unstable_by((count / RARE).max(1), outward)
                .1;
            ends.extend(self.runs.iter().map(|run| sign * run[end]));
            ends.retain(|&it| it >= usual);
            ends.sort_unstable_by(outward);
            ends
        });
        let last_usual = |ends: &[f64], far_ends: &[f64]| {
            let width = |end: f64| end + far_ends[far_ends.len() - 1];
            let is_gap =
                |&k: &usize| width(ends[k]) > 0.0 && ends[k - 1] - ends[k] > FAR * width(ends[k]);
            ends[(1..ends.len()).rfind(is_gap).unwrap_or(0)]
        };
        let usual = [-last_usual(&lows, &highs), last_usual(&highs, &lows)];
        let [min, max] = self.range()?;
        let [below, above] = [usual[0] - min, max - usual[1]];
        let value = if below > above { min } else { max };
        (below > 0.0 || above > 0.0).then(|| self.outlier_note(value, usual))
    }

    fn outlier_note(&self, value: f64, usual: [f64; 2]) -> Note {
        let ([low, high], shown) = (usual.map(rounded), rounded(value));
        let text =
            format!("the value {shown} is an outlier: nearly all others lie from {low} to {high}");
        let nodata = Mention::setting("nodata", format!("{:?}", self.stored(value)));
        let note = Note::new("outlier", text)
            .with_fact("value", value)
            .with_fact("usual", usual.to_vec())
            .with_remedy(phrase!["if it is a mistake, give ", nodata]);
        note.in_file(&self.name)
    }

    /// The number in the file that became `value`, as its owner would write it.
    fn stored(&self, value: f64) -> f64 {
        if self.scaling.is_identity() {
            return match self.is_stored_single {
                true => as_written(value),
                false => value,
            };
        }
        let stored = (value - self.scaling.apply(0.0)) / self.scaling.scale();
        let decimals = if self.is_stored_single { 6 } else { 11 };
        format!("{stored:.decimals$e}").parse().unwrap_or(stored)
    }
}

fn span(values: impl Iterator<Item = f64>) -> Option<[f64; 2]> {
    let ranges = values.map(|z| [z, z]);
    ranges.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
}

fn always_marks_gaps(value: f64) -> bool {
    // NetCDF, Surfer and GDAL fill gaps with values near the end of the range of `f32`.
    [-9999.0, -32767.0, -32768.0, -99999.0].contains(&value)
        || (9.9e36..3.5e38).contains(&value.abs())
}

/// Runs of nines, and the marks of well logs, of climate models and of the integer types.
fn may_mark_gaps(value: f64) -> bool {
    let are_nines = |digits: String| digits.bytes().all(|digit| matches!(digit, b'9' | b'.'));
    let is_nines = (value <= -99.0 || value >= 999.0) && are_nines(value.abs().to_string());
    let others = [
        999.25,
        888.0,
        8888.0,
        32767.0,
        65535.0,
        2147483647.0,
        2147483648.0,
        4294967295.0,
        1e20,
        1e30,
        1e32,
        1e34,
        1e35,
        1e36,
        9.99e8,
        9.99e33,
        f64::MAX,
    ];
    is_nines || others.contains(&value.abs())
}
