//! A volume, and what is known about it.

use epure_formats::note::{Mention, Note};
use epure_formats::volume::Voxels;
use epure_formats::{Input, Label, phrase};
use epure_iso::{Saddle, Samples, Ties};
use epure_volume::{Sample, Surface};

use crate::values::{as_sample, range, scaled, with_values};
use crate::{Axes, Error, Options};

/// About this many samples tell how the values are spread.
const SURVEYED: usize = 100_000;

/// Samples in space with their axes, ready to give level surfaces.
#[derive(Debug, Clone)]
pub struct Volume {
    name: String,
    voxels: Voxels,
    axes: Axes,
    notes: Vec<Note>,
}

impl Volume {
    /// Reads a NIfTI, NumPy or NetCDF file. The options apply that choose within it, the nodata
    /// value, the box, and the values' scale and offset.
    ///
    /// # Errors
    /// If the file is damaged or too large, or does not hold what `options` ask for.
    pub fn read(input: &Input, options: &Options) -> Result<Self, Error> {
        options.check()?;
        let mut voxels = Voxels::read(input, &options.for_raster())?;
        let ranges = options
            .extent
            .and_then(|it| Some([it.x(), it.y(), it.z()?]));
        if ranges.is_some_and(|ranges| !voxels.spread_over(ranges)) {
            let error = Error::data(input.name(), "the file itself says where its samples lie");
            return Err(error.with_remedy(phrase!["leave out ", Mention::Option("extent")]));
        }
        Self::from_voxels(input.name(), voxels, options)
    }

    /// Takes samples that are in memory. Of the options, only the scale and the offset apply.
    ///
    /// # Errors
    /// If those take the values out of range.
    pub fn from_voxels(name: &str, mut voxels: Voxels, options: &Options) -> Result<Self, Error> {
        let (header, scaling) = (voxels.header(), options.scaling());
        let notes = header
            .notes()
            .iter()
            .map(|it| it.clone().in_file(name))
            .collect();
        let mut axes = Axes::from(header);
        if !scaling.is_identity() {
            let values = scaled(name, voxels.samples(), header.nodata(), scaling)?;
            voxels = voxels.with_samples(values)?;
            axes.scale(scaling);
        }
        Ok(Self {
            name: name.to_owned(),
            voxels,
            axes,
            notes,
        })
    }

    /// The name that messages use.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The samples, and what z stands for.
    pub fn voxels(&self) -> &Voxels {
        &self.voxels
    }

    /// What x, y and the values stand for.
    pub fn axes(&self) -> &Axes {
        &self.axes
    }

    /// What was chosen or left out while reading.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// The name and the unit of z.
    pub fn z_label(&self) -> Label {
        let upright = self.voxels.upright();
        Label::new(upright.name().unwrap_or("z"), upright.unit())
    }

    /// Whether x, y and z may be in one unit, so that an area and a volume mean something.
    pub fn is_uniform(&self) -> bool {
        let across = Label::new("x", self.axes.units()[0]);
        !self.axes.is_geographic()
            && self.axes.are_alike()
            && across.unit() == self.z_label().unit()
    }

    /// The lowest and the highest value, unless all are missing.
    pub fn range(&self) -> Option<[f64; 2]> {
        let (samples, [run, ..]) = (self.voxels.samples(), self.voxels.size());
        let starts = (0..samples.len()).step_by(run.max(1));
        let rows =
            starts.filter_map(|at| range(samples, at..at + run, self.voxels.header().nodata()));
        rows.reduce(|[a, b], [c, d]| [a.min(c), b.max(d)])
    }

    /// The typical low and the typical high value: each is the mean of those on its side of their
    /// middle. There are none if the values are all alike, or nearly all.
    pub fn typical_values(&self) -> Option<[f64; 2]> {
        let samples = self.voxels.samples();
        let nodata = as_sample(samples, self.voxels.header().nodata());
        // An odd stride is unlikely to keep to a few columns.
        let places = (0..samples.len()).step_by((samples.len() / SURVEYED) | 1);
        let values = places.filter_map(|at| samples.get(at));
        let mut values = Vec::from_iter(values.filter(|&it| it.is_finite() && Some(it) != nodata));
        values.sort_unstable_by(f64::total_cmp);
        let mean = |part: &[f64]| part.iter().map(|it| it / part.len() as f64).sum::<f64>();
        let (mut means, mut before) = ([mean(&values); 2], 0);
        for _ in 0..50 {
            let split = values.partition_point(|&it| it <= means[0].midpoint(means[1]));
            if split == 0 || split == values.len() {
                return None;
            } else if split == std::mem::replace(&mut before, split) {
                break;
            }
            means = [mean(&values[..split]), mean(&values[split..])];
        }
        Some(means)
    }

    /// Makes a level of each computed sample that misses it by less than `share` of the greatest
    /// difference from a neighbour. The `levels` must ascend.
    ///
    /// # Errors
    /// If the samples do not fill the volume.
    pub fn with_ties_within(mut self, levels: &[f64], share: f64) -> Result<Self, Error> {
        let (Samples::F64(values), [x, y, z]) = (self.voxels.samples(), self.voxels.size()) else {
            return Ok(self);
        };
        let reach = self
            .range()
            .map_or(0.0, |[min, max]| share * max - share * min);
        let tied = |(at, &value): (usize, &f64)| {
            let near = levels[levels.partition_point(|&it| it < value - reach)..].iter();
            let mut near = near.take_while(|&&level| level <= value + reach);
            let change = || {
                let along = [(1, at % x, x), (x, at / x % y, y), (x * y, at / x / y, z)];
                let beside = along.into_iter().flat_map(|(stride, index, count)| {
                    [
                        (index > 0).then(|| at - stride),
                        (index + 1 < count).then_some(at + stride),
                    ]
                });
                let changes = beside.flatten().map(|other| (values[other] - value).abs());
                changes.filter(|it| it.is_finite()).fold(0.0, f64::max)
            };
            near.find(|&level| (level - value).abs() <= share * change())
                .map_or(value, |&it| it)
        };
        let values = Vec::from_iter(values.iter().enumerate().map(tied));
        self.voxels = self.voxels.with_samples(values)?;
        Ok(self)
    }

    /// The surface at `level`. A sample in single precision that is the level, as nearly as it can
    /// say, ties with it.
    ///
    /// # Errors
    /// If the volume is flat or its placement impossible, or the surface is too large.
    pub fn surface(&self, level: f64, ties: Ties, saddle: Saddle) -> Result<Surface, Error> {
        let level = match self.voxels.samples() {
            Samples::F32(_) if (level as f32).is_normal() => f64::from(level as f32),
            _ => level,
        };
        let surface = with_values!(self.voxels.samples(), values => {
            self.lend(&values[..], ties, saddle).and_then(|volume| volume.surface(level))
        });
        surface.map_err(|error| Error::data(&self.name, error.to_string()))
    }

    fn lend<'a, T: Sample>(
        &self,
        values: &'a [T],
        ties: Ties,
        saddle: Saddle,
    ) -> Result<epure_volume::Volume<'a, T>, epure_volume::Error> {
        let voxels = &self.voxels;
        let mut volume =
            epure_volume::Volume::new(values, voxels.size())?.with_axes(voxels.axes().clone())?;
        if let Some(rows) = voxels.transform() {
            volume = volume.with_transform(rows)?;
        }
        if let Some(nodata) = voxels.header().nodata() {
            volume = volume.with_nodata(nodata);
        }
        if ties == Ties::Above {
            volume = volume.with_ties(epure_volume::Ties::Above);
        }
        if saddle == Saddle::Bilinear {
            volume = volume.with_saddle(epure_volume::Saddle::Bilinear);
        }
        Ok(volume)
    }
}
