//! What lies under the lines: an image, and shaded relief.

mod picture;
mod placing;

use epure_dataset::{Axes, Dataset, Extent, Hillshade};
use epure_formats::note::rounded;
use epure_formats::phrase;
use epure_formats::raster::Raster;
use epure_globe::Chart;
use epure_render::map::{Map, RasterLayer};

use crate::axes::reversed;
use crate::cartography::Cartography;
use crate::error::About;
use crate::job::Run;
use crate::options::Image;
use crate::{Error, Mention, Note, Options};
use picture::Picture;
pub(crate) use placing::Target;

/// What the options `image` and `hillshade` ask for. It may be empty.
#[derive(Debug, Clone, Default)]
pub(crate) struct Underlay {
    picture: Option<Picture>,
    /// The light on each sample.
    relief: Option<Raster>,
    /// The axes of a file that is not the job's data, and its bounds.
    file: Option<(Axes, [[f64; 2]; 2])>,
    /// Whether that file is a layer by itself, so that the options for reading and colours are its.
    is_alone: bool,
    /// The ways onto the map, of the picture and of the relief.
    charts: [Option<Chart>; 2],
}

impl Underlay {
    /// Reads and shades, for a map of this data.
    pub fn read(run: &mut Run<'_>, own: &Dataset) -> Result<Self, Error> {
        let asked = &run.options.underlay;
        let mut underlay = match &asked.image {
            Some(Image::File(path)) => Self::beneath(run, path, &Target::of(own)?)?,
            Some(Image::Input) => Self {
                picture: Some(Picture::of_input(run, own)?),
                ..Self::default()
            },
            _ => Self::default(),
        };
        if let Some(picture) = &underlay.picture {
            picture.summarise(run, false);
            note_hidden(run);
        }
        underlay.relief = asked.hillshade.then(|| shade(run, own)).transpose()?;
        Ok(underlay)
    }

    /// The image under a plot of this extent, which has no data.
    pub fn read_under(run: &mut Run<'_>, extent: Extent) -> Result<Self, Error> {
        let underlay = match &run.options.underlay.image {
            Some(Image::File(path)) => {
                Self::beneath(run, path, &Target::plot(extent, run.options))?
            }
            Some(Image::Input) => return Err(needs_file()),
            _ => Self::default(),
        };
        (underlay.picture.iter()).for_each(|it| it.summarise(run, false));
        Ok(underlay)
    }

    fn beneath(
        run: &mut Run<'_>,
        path: &std::path::Path,
        target: &Target<'_>,
    ) -> Result<Self, Error> {
        let input = run.take_source(path).open()?;
        let dataset = picture::read(&input, epure_dataset::Options::new())?;
        run.note_all(dataset.notes());
        let mut picture = Picture::of(&dataset)?;
        let is_placed = dataset.header().is_none_or(|it| it.is_georeferenced());
        match is_placed {
            true => {
                if let Some(recount) = target.recount(run, &dataset) {
                    picture.raster = recount.raster(&picture.raster)?;
                }
                run.note_all(target.missed_by(&dataset, &picture.raster, None).as_slice());
            }
            false => picture.raster = target.place(run, &dataset, &picture.raster)?,
        }
        Ok(Self {
            file: is_placed.then(|| (dataset.axes().clone(), picture.raster.grid().bounds())),
            picture: Some(picture),
            ..Self::default()
        })
    }

    /// The file that `image` names, as a layer by itself. If it says nothing of its place, it is
    /// laid on the `target` of its panel.
    pub fn alone(run: &mut Run<'_>, target: Option<Target<'_>>) -> Result<Self, Error> {
        let options = run.options;
        let path = match &options.underlay.image {
            Some(Image::File(path)) => path,
            _ => return Err(needs_file()),
        };
        let (input, reading) = (run.take_source(path).open()?, run.reading()?);
        let is_shaded = options.underlay.hillshade;
        let has_colors = options.chooses_colors();
        let dataset = match is_shaded || has_colors {
            true => Dataset::read(&input, &reading)?,
            false => {
                run.note_unused(&["blur"], " on an image in its own colours");
                picture::read(&input, reading.with_blur(None))?
            }
        };
        run.note_all(dataset.notes());
        let mut picture = (has_colors || !is_shaded)
            .then(|| Picture::of(&dataset))
            .transpose()?;
        let is_placed = dataset.header().is_none_or(|it| it.is_georeferenced())
            || options.input.extent.is_some();
        if let (Some(picture), Some(target)) = (&mut picture, target) {
            match is_placed {
                true => {
                    let recount = target.recount(run, &dataset);
                    let missed = target.missed_by(&dataset, &picture.raster, recount);
                    run.note_all(missed.as_slice());
                }
                false => picture.raster = target.place(run, &dataset, &picture.raster)?,
            }
        }
        (picture.iter()).for_each(|it| it.summarise(run, has_colors));
        let relief = is_shaded.then(|| shade(run, &dataset)).transpose()?;
        Ok(Self {
            file: Some((dataset.axes().clone(), placing::frame(&dataset)?)),
            picture,
            relief,
            is_alone: true,
            ..Self::default()
        })
    }

    /// The axes of the image's file, and its bounds before it is placed.
    pub fn axes(&self) -> Option<(&Axes, [[f64; 2]; 2])> {
        self.file.as_ref().map(|(axes, bounds)| (axes, *bounds))
    }

    /// Finds the ways onto the map.
    pub fn onto(mut self, run: &mut Run<'_>, map: &Cartography) -> Result<Self, Error> {
        if self.picture.is_none() && self.relief.is_none() {
            return Ok(self);
        }
        let chart = |map: &Cartography| map.charting().map(|it| it.chart().clone());
        let system = self.file.as_ref().and_then(|it| it.0.system());
        let name = self.picture.as_ref().map_or("", |it| &it.name);
        // A system that cannot be resolved may still be that of the data.
        let system = system.filter(|it| it.is_ok() || map.charting().is_some());
        let system = system.transpose().about(name)?;
        let of_file = chart(&map.for_layer(run, system.as_ref())?);
        let of_relief = if self.is_alone {
            of_file.clone()
        } else {
            chart(map)
        };
        self.charts = [of_file, of_relief];
        if let Some(recount) = map.recount() {
            let picture = self.picture.as_mut().map(|it| &mut it.raster);
            let picture = picture.filter(|_| self.is_alone || system.is_none());
            for raster in picture.into_iter().chain(&mut self.relief) {
                *raster = recount.raster(raster)?;
            }
        }
        Ok(self)
    }

    /// Adds the layers. The data's own must follow, for the relief to lie over its bands.
    pub fn add_to<'a>(&'a self, mut map: Map<'a>, options: &Options) -> Result<Map<'a>, Error> {
        let own = Some(options).filter(|_| self.is_alone);
        let picture = self.picture.as_ref().map(|it| it.layer(own)).transpose()?;
        let is_of_bands = !self.is_alone && options.levels.fill;
        let relief = self
            .relief
            .as_ref()
            .map(|it| RasterLayer::of_relief(it.grid()).with_only_on_paint(is_of_bands));
        for (layer, chart) in [picture, relief].into_iter().zip(&self.charts) {
            map = match (layer, chart) {
                (Some(layer), Some(chart)) => map.with_layer(layer.with_chart(chart)?),
                (Some(layer), None) => map.with_layer(layer),
                (None, _) => map,
            };
        }
        Ok(map)
    }

    /// The least and the greatest value of the image, unless it is a picture in colours.
    pub fn value_range(&self) -> Option<[f64; 2]> {
        self.picture.as_ref()?.value_range()
    }

    /// Whether there is an image, which paint would hide.
    pub fn has_image(&self) -> bool {
        self.picture.is_some()
    }
}

fn needs_file() -> Error {
    let image = Mention::Option("image");
    Error::options(phrase![
        image,
        " needs the name of a file, as there is no data to show"
    ])
}

fn shade(run: &mut Run<'_>, dataset: &Dataset) -> Result<Raster, Error> {
    let asked = &run.options.underlay;
    if dataset.header().is_some_and(|it| it.has_color_values()) {
        let problem = phrase![
            "these values are colours, which ",
            Mention::Option("hillshade"),
            " cannot shade"
        ];
        return Err(Error::data(problem).in_file(dataset.name()));
    }
    let relief = Hillshade::new()
        .with_exaggeration(asked.exaggeration)
        .with_reversed(reversed(dataset.axes(), run.options))
        .apply(dataset)?;
    let factor = relief.exaggeration();
    let scale = match (dataset.heights(), asked.exaggeration) {
        (Some(_), _) if factor == 1.0 => "at true scale".to_owned(),
        (_, Some(_)) => format!("slopes times {}", rounded(factor)),
        (Some(_), None) => format!(
            "slopes times {}, as the true ones would hardly show",
            rounded(factor)
        ),
        (None, None) => format!(
            "values times {}, so that the steepest tenth passes about 40°",
            rounded(factor)
        ),
    };
    run.summary
        .add_row("Relief", format!("lit from the north-west at 45°, {scale}"))
        .set_field("exaggeration", factor);
    Ok(relief.into_light())
}

/// Warns if every band is painted.
fn note_hidden(run: &mut Run<'_>) {
    let options = run.options;
    let list = options
        .chosen_colormap()
        .and_then(|it| it.list())
        .unwrap_or_default();
    let has_gaps = list
        .iter()
        .any(|it| !matches!(it, epure_render::Filling::Color(_)));
    if options.levels.fill && !has_gaps && options.density.enclosing.is_empty() {
        let [fill, colormap] = ["fill", "colormap"].map(Mention::Option);
        let note = Note::new(
            "image-hidden",
            "the bands are opaque, and hide the image beneath them",
        );
        run.note(note.with_remedy(phrase![
            "leave out ",
            fill,
            ", or list none, hatch or dots in ",
            colormap
        ]));
    }
}
