//! What every map has besides the marks of its own data.

use epure_dataset::{Axes, Dataset, Extent};
use epure_render::map::{Layer, Map};

use crate::cartography::Cartography;
use crate::job::Run;
use crate::overlay::Overlays;
use crate::underlay::Underlay;
use crate::{Error, Options, Stage};

/// What one job draws, ready to become a map by itself or a layer of a figure.
pub(crate) trait Marks {
    fn plate(&self) -> &Plate;

    fn map(&self, options: &Options) -> Result<Map<'_>, Error>;
}

/// The plane and the frame of a map, and all that lies under and over its data.
#[derive(Debug, Clone)]
pub(crate) struct Plate {
    pub cartography: Cartography,
    pub overlays: Overlays,
    pub underlay: Underlay,
    pub axes: Axes,
    /// The ranges of x and y in the data's coordinates, unless the frame takes in all layers.
    window: Option<[[f64; 2]; 2]>,
}

impl Plate {
    /// For data with these `axes`.
    pub fn new(cartography: Cartography, axes: &Axes, window: Option<[[f64; 2]; 2]>) -> Self {
        Self {
            cartography,
            overlays: Overlays::default(),
            underlay: Underlay::default(),
            axes: axes.clone(),
            window,
        }
    }

    /// Adds the overlays that the options name, and the labels of the `stations` of some data.
    pub fn overlaid(
        mut self,
        run: &mut Run<'_>,
        stations: Option<&Dataset>,
    ) -> Result<Self, Error> {
        let mut overlays = Overlays::read(run)?;
        if let Some(dataset) = stations {
            overlays = overlays.with_stations(run, dataset)?;
        }
        self.overlays = overlays.onto(run, &self.cartography)?;
        Ok(self)
    }

    /// Lays an image and relief under the data.
    pub fn with_underlay(mut self, run: &mut Run<'_>, underlay: Underlay) -> Result<Self, Error> {
        self.underlay = underlay.onto(run, &self.cartography)?;
        Ok(self)
    }

    /// The map of the data's own `layer`, as yet without the options' style.
    pub fn map<'a>(
        &'a self,
        layer: impl Into<Layer<'a>>,
        options: &Options,
    ) -> Result<Map<'a>, Error> {
        self.around(Some(layer.into()), options, false)
    }

    /// The same without such a layer. Overlays may then have their `own_style`.
    pub fn backdrop<'a>(&'a self, options: &Options, own_style: bool) -> Result<Map<'a>, Error> {
        self.around(None, options, own_style)
    }

    fn around<'a>(
        &'a self,
        layer: Option<Layer<'a>>,
        options: &Options,
        own_style: bool,
    ) -> Result<Map<'a>, Error> {
        let map = self.cartography.base_map(&self.axes, self.window)?;
        let map = layer
            .into_iter()
            .fold(self.underlay.add_to(map, options)?, Map::with_layer);
        self.overlays
            .add_to(self.cartography.with_atlas(map), options, own_style)
    }

    /// The ranges of the frame, if they are given and are not those of a picture's pixels.
    pub fn extent(&self) -> Option<Extent> {
        let [x, y] = self.window.filter(|_| !self.axes.is_y_down())?;
        Some(Extent::new(x, y))
    }
}

impl Run<'_> {
    /// Draws the map of some marks, if there are any, in each drawing output.
    pub fn draw_marks(
        &mut self,
        marks: Option<Box<dyn Marks>>,
        title: Option<&str>,
    ) -> Result<(), Error> {
        let title = self.options.figure.title.as_deref().or(title);
        if let Some(marks) = marks {
            self.stage(Stage::Drawing);
            self.draw_map(title, &marks.map(self.options)?)?;
            marks.plate().overlays.report(self);
        }
        Ok(())
    }
}
