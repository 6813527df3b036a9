//! A raster as it is to look: in its own colours, or as values in grey.

use epure_dataset::{Dataset, Form};
use epure_formats::note::{grouped, rounded};
use epure_formats::raster::{Pixels, Raster};
use epure_formats::{Format, Input};
use epure_iso::Grid;
use epure_render::map::RasterLayer;

use crate::job::Run;
use crate::{Error, Note, Options};

/// The share of the values that is black, and that which is white. A few bright specks would
/// otherwise leave all else dark.
const CLIPPED: f64 = 0.005;

/// About the most values from which those are found.
const SAMPLED: usize = 250_000;

#[derive(Debug, Clone)]
pub(super) struct Picture {
    pub name: String,
    pub raster: Raster,
    /// The values that are black and white; `None` if they are colours.
    stretch: Option<[f64; 2]>,
    /// What the values are called.
    label: String,
}

/// Reads a file with the colours that it has.
pub(super) fn read(input: &Input, reading: epure_dataset::Options) -> Result<Dataset, Error> {
    let reading = reading.with_pixels(Pixels::Translucent);
    Ok(Dataset::read(
        input,
        &reading.with_form(if may_have_colors(input) {
            Form::Grid
        } else {
            Form::Heights
        }),
    )?)
}

fn may_have_colors(input: &Input) -> bool {
    matches!(
        input.format(),
        Format::Png | Format::Jpeg | Format::Netpbm | Format::GeoTiff
    )
}

fn has_colors(dataset: &Dataset) -> bool {
    dataset
        .header()
        .is_some_and(|it| it.class_color(0.0).is_some())
}

impl Picture {
    /// The job's own data, which has lost the colours that its file may have.
    pub fn of_input(run: &mut Run<'_>, own: &Dataset) -> Result<Self, Error> {
        let input = run
            .input
            .take()
            .filter(|it| may_have_colors(it) && !has_colors(own));
        let colored = input.map(|input| {
            let reading = run.plain_reading().with_z_scale(None).with_z_offset(None);
            read(
                &input,
                reading.with_band(None).with_time(None).with_nodata(None),
            )
        });
        // A file that gives one band may still not be a picture that can be read.
        let colored = colored.and_then(Result::ok).filter(has_colors);
        Self::of(colored.as_ref().unwrap_or(own))
    }

    pub fn of(dataset: &Dataset) -> Result<Self, Error> {
        let mut raster = dataset.to_raster()?;
        let header = dataset.header().filter(|_| has_colors(dataset));
        if let Some(header) = header.filter(|it| !it.has_color_values()) {
            let packed = |index| {
                header
                    .class_color(index)
                    .map(|[r, g, b]| u32::from_be_bytes([0, r, g, b]) as f32)
            };
            let colors = Vec::from_iter(
                values(&raster.grid(), 1).map(|it| it.and_then(packed).unwrap_or(f32::NAN)),
            );
            raster = raster.with_samples(colors)?.with_nodata(None);
        }
        Ok(Self {
            name: dataset.name().to_owned(),
            stretch: header.is_none().then(|| stretch(&raster.grid())),
            label: dataset.axes().labels()[2].take().unwrap_or_default(),
            raster,
        })
    }

    pub fn value_range(&self) -> Option<[f64; 2]> {
        self.stretch.and_then(|_| self.raster.grid().range())
    }

    /// `has_colors` says that the options choose those of the values.
    pub fn summarise(&self, run: &mut Run<'_>, has_colors: bool) {
        let (grid, name) = (self.raster.grid(), &self.name);
        let look = match self.stretch.map(|it| it.map(rounded)) {
            Some(_) if has_colors => "in the colours that were given".to_owned(),
            Some([low, high]) => format!("from black at {low} to white at {high}"),
            None => "in its own colours".to_owned(),
        };
        let [columns, rows] = [grid.columns(), grid.rows()].map(grouped);
        run.summary
            .add_row("Image", format!("{name}, {columns} x {rows}, {look}"));
        if let Some(stretch) = self.stretch.filter(|_| !has_colors) {
            run.summary.set_field("stretch", stretch.as_slice());
        }
        if values(&grid, 1).all(|it| it.is_none()) {
            run.note(
                Note::new("image-empty", "every sample of the image is missing").in_file(name),
            );
        }
    }

    /// The layer, with the colours and the key of its `own` options if it has such.
    pub fn layer(&self, own: Option<&Options>) -> Result<RasterLayer<'_>, Error> {
        let Some([low, high]) = self.stretch else {
            return Ok(RasterLayer::of_colors(self.raster.grid()));
        };
        let mut layer = RasterLayer::new(self.raster.grid());
        let Some(options) = own.filter(|it| it.chooses_colors()) else {
            return Ok(if low < high && (high - low).is_finite() {
                layer.with_color_range(low, high)
            } else {
                layer
            });
        };
        if let Some(colormap) = &options.figure.colormap {
            layer = layer.with_colormap(colormap.parse()?);
        }
        if let Some([low, high]) = options.colors.color_range {
            layer = layer.with_color_range(low, high);
        }
        let title = match &options.figure.zlabel {
            Some(label) => epure_render::Text::parse(label)?,
            None => self.label.as_str().into(),
        };
        Ok(layer.with_key(!options.colors.no_key).with_title(title))
    }
}

/// One in `every` of the samples, row after row.
pub(super) fn values<'a>(
    grid: &'a Grid<'_>,
    every: usize,
) -> impl Iterator<Item = Option<f64>> + 'a {
    let indices = (0..grid.columns() * grid.rows()).step_by(every);
    indices.map(|it| grid.value(it % grid.columns(), it / grid.columns()))
}

fn stretch(grid: &Grid<'_>) -> [f64; 2] {
    let every = (grid.columns() * grid.rows() / SAMPLED) | 1;
    let mut some = Vec::from_iter(values(grid, every).flatten());
    some.sort_unstable_by(f64::total_cmp);
    let clipped = (CLIPPED * some.len() as f64) as usize;
    match some[clipped..some.len() - clipped] {
        [low, .., high] if low < high => [low, high],
        _ => grid.range().unwrap_or_default(),
    }
}
