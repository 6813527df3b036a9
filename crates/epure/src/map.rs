//! The map that suits some data, as the options shape it.

use epure_dataset::Axes;
use epure_pen::kurbo::Size;
use epure_render::Text;
use epure_render::map::{Coordinates, Labels, Map};

use crate::axes::{self, is_downward, suited};
use crate::{Error, Options};

/// The most room that a figure takes when no page is given, in millimetres: a journal's full text
/// area.
pub const FIGURE_LIMIT: Size = Size::new(180.0, 230.0);

/// A typographer's point, in millimetres.
pub(crate) const POINT: f64 = 25.4 / 72.0;

/// An empty map for data with these axes: its kind of coordinates, its ticks and aspect, which way
/// is up, and labels from the names that the file gives.
///
/// A dataset has its axes, and a raster's header converts into them.
pub fn base_map<'a>(axes: &Axes) -> Map<'a> {
    let [x, y, z] = axes.labels().map(Option::unwrap_or_default);
    let map = Map::new().with_zlabel(z).with_y_down(is_downward(axes));
    let system = axes.crs().and_then(|crs| crs.system().ok());
    if axes.is_geographic() && !system.is_some_and(|it| it.is_rotated()) {
        // Degrees need no names: their ticks tell.
        return map.with_coordinates(Coordinates::Degrees);
    }
    let map = suited(map.with_xlabel(x).with_ylabel(y), axes);
    match axes.metres_per_unit() == Some(1.0) && axes.are_alike() || axes.is_in_metres() {
        true => map.with_coordinates(Coordinates::Metres),
        false => map,
    }
}

/// Overrides the map's settings with the options that are set.
pub(crate) fn styled<'a>(mut map: Map<'a>, options: &Options) -> Result<Map<'a>, Error> {
    let figure = &options.figure;
    if let Some(title) = &figure.title {
        map = map.with_rich_title(Text::parse(title)?);
    }
    if let Some(label) = &figure.xlabel {
        map = map.with_rich_xlabel(Text::parse(label)?);
    }
    if let Some(label) = &figure.ylabel {
        map = map.with_rich_ylabel(Text::parse(label)?);
    }
    if let Some(label) = &figure.zlabel {
        map = map.with_rich_zlabel(Text::parse(label)?);
    }
    if options.colors.no_key {
        map = map.with_zlabel("");
    }
    if let Some(colormap) = &figure.colormap {
        map = map.with_colormap(colormap.parse()?);
    }
    if let Some(points) = figure.text_size {
        map = map.with_text_size(points * POINT);
    }
    if let Some(aspect) = figure.aspect {
        map = map.with_aspect(aspect);
    }
    let labels = match (figure.no_labels, figure.uphill_labels) {
        (true, _) => Labels::None,
        (_, true) => Labels::Uphill,
        _ => Labels::Upright,
    };
    Ok(axes::styled(map, options)
        .with_labels(labels)
        .with_scale_bar(figure.scale_bar)
        .with_bare(figure.bare))
}
