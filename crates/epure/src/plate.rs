//! What every map has besides the marks of its own data.

use epure_dataset::Axes;
use epure_render::map::{Layer, Map};

use crate::cartography::Cartography;
use crate::job::Run;
use crate::{Error, Options};

/// What one job draws, ready to become a map by itself or a layer of a figure.
pub(crate) trait Marks {
    fn plate(&self) -> &Plate;

    fn map(&self, options: &Options) -> Result<Map<'_>, Error>;
}

/// The plane and the frame of a map, and all that lies under and over its data.
#[derive(Debug, Clone)]
pub(crate) struct Plate {
    pub cartography: Cartography,
    axes: Axes,
    /// The ranges of x and y in the data's coordinates, unless the frame takes in all layers.
    window: Option<[[f64; 2]; 2]>,
}

impl Plate {
    /// For data with these `axes`.
    pub fn new(cartography: Cartography, axes: &Axes, window: Option<[[f64; 2]; 2]>) -> Self {
        Self {
            cartography,
            axes: axes.clone(),
            window,
        }
    }

    /// The map of the data's own `layer`, as yet without the options' style.
    pub fn map<'a>(&'a self, layer: impl Into<Layer<'a>>) -> Result<Map<'a>, Error> {
        let map = self.cartography.base_map(&self.axes, self.window)?;
        Ok(self.cartography.with_atlas(map.with_layer(layer)))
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
        marks.map_or(Ok(()), |it| self.draw_map(title, &it.map(self.options)?))
    }
}
