//! The map of a contoured dataset, with its overlays.

use epure_dataset::{Data, Dataset, Heights};
use epure_formats::phrase;
use epure_iso::Contours;
use epure_mesh::Mesh;
use epure_pen::kurbo::BezPath;
use epure_pen::{Color, Stroke};
use epure_render::Text;
use epure_render::map::{ContourLayer, Map, PathLayer, PointLayer, Quantity, SpotLayer};

use super::drawn::{Drawn, samples};
use crate::cartography::Cartography;
use crate::colors::Lined;
use crate::map::styled;
use crate::options::Overlay;
use crate::{Error, Mention, Options};

impl Drawn {
    pub fn map<'a>(
        &'a self,
        dataset: &Dataset,
        traced: &'a Contours,
        options: &Options,
    ) -> Result<Map<'a>, Error> {
        let contours = self.contours.as_ref().unwrap_or(traced);
        let cartography = &self.plate.cartography;
        let layer = layer(dataset, contours, options)?
            .with_edge(!self.has_breaks && (dataset.density().is_none() || dataset.mesh().is_ok()));
        let mut map = self.plate.map(layer, options)?;
        if !options.density.enclosing.is_empty() {
            map = map.with_zlabel("Share of the density enclosed");
        }
        if let Some(points) = crate::density::points(dataset, cartography, options) {
            map = map.with_layer(points);
        } else if let (Data::Mesh(mesh), None) = (dataset.data(), dataset.density()) {
            // Stations that have labels have their marks already.
            let mut shown = options.figure.show.clone();
            shown.retain(|&it| it != Overlay::Points || !self.plate.overlays.has_stations());
            map = with_overlays(map, &shown, dataset, mesh, cartography);
        }
        if options.figure.spot_heights {
            let on_map = |[x, y, z]: [f64; 3]| cartography.point([x, y]).map(|[x, y]| [x, y, z]);
            map = map.with_layer(SpotLayer::at_extremes(
                contours,
                samples(dataset)?.filter_map(on_map),
            ));
        }
        styled(map, options)
    }
}

pub(super) fn layer<'a>(
    dataset: &Dataset,
    contours: &'a Contours,
    options: &Options,
) -> Result<ContourLayer<'a>, Error> {
    let (figure, colors, fill) = (&options.figure, &options.colors, options.levels.fill);
    let mut layer = ContourLayer::new(contours)
        .with_quantity(match dataset.heights() {
            Some(Heights::Downward) => Quantity::Depths,
            Some(_) => Quantity::Heights,
            None => Quantity::Other,
        })
        .with_fill(fill)
        .with_lines(!(fill && figure.no_lines))
        .with_dashed_negatives(figure.dash_negative)
        .lined(options);
    if colors.depression_ticks || figure.no_depression_ticks {
        layer = layer.with_depression_ticks(colors.depression_ticks);
    }
    if let Some(period) = dataset.axes().period() {
        layer = layer.with_period(period);
    }
    if let Some(levels) = figure.index_every {
        layer = layer.with_index_every(levels);
    }
    if let Some(colormap) = &figure.colormap {
        layer = layer.with_colormap(colormap.parse()?);
    }
    if let Some([low, high]) = colors.color_range {
        if colors
            .color_center
            .is_some_and(|it| it <= low || it >= high)
        {
            let [center, range] = ["color_center", "color_range"].map(Mention::Option);
            return Err(Error::options(phrase![center, " must lie within ", range]));
        }
        layer = layer.with_color_range(low, high);
    }
    if let Some(center) = colors.color_center {
        layer = layer.with_color_center(center);
    }
    if !colors.level_names.is_empty() && !figure.bare {
        let names = colors.level_names.iter().map(|it| Text::parse(it.trim()));
        layer = layer.with_level_names(in_order(
            names.collect::<Result<_, _>>()?,
            options,
            contours,
        ));
    }
    if dataset.density().is_some() {
        layer = crate::density::styled(layer, contours, options)?;
    }
    layer.check()?;
    Ok(layer)
}

/// Names go with the levels as those were listed, and a layer takes them from the lowest.
fn in_order(names: Vec<Text>, options: &Options, contours: &Contours) -> Vec<Text> {
    let listed = &options.levels.levels;
    if listed.len() != names.len() {
        return names;
    }
    // Round a circle the levels are counted from the first that was traced.
    let start = contours.period().zip(contours.levels().first());
    let place = |&level: &f64| {
        start.map_or(level, |(period, first)| {
            (level - first + 1e-9 * period).rem_euclid(period)
        })
    };
    let mut pairs = Vec::from_iter(listed.iter().map(place).zip(names));
    pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
    pairs.into_iter().map(|(_, name)| name).collect()
}

fn with_overlays<'a>(
    mut map: Map<'a>,
    shown: &[Overlay],
    dataset: &Dataset,
    mesh: &Mesh,
    cartography: &Cartography,
) -> Map<'a> {
    let plan = |[x, y, _]: [f64; 3]| [x, y];
    let corners = || mesh.points().iter().map(|&it| plan(dataset.in_data(it)));
    let on_map = |layer: PathLayer<'a>| match (cartography.recount(), cartography.charting()) {
        (None, None) => layer,
        _ => layer.map_lines(|line| cartography.line(line)),
    };
    if shown.contains(&Overlay::Mesh) {
        let triangles = mesh.triangles().iter();
        let triangles = triangles.map(|corners| corners.map(|each| each as usize));
        map = map.with_layer(on_map(PathLayer::mesh(
            &Vec::from_iter(corners()),
            triangles,
        )));
    }
    if shown.contains(&Overlay::Hull) && dataset.seam().is_none() {
        map = map.with_layer(on_map(hull(dataset, mesh)));
    }
    if shown.contains(&Overlay::Points) {
        let stations = dataset.stations().into_iter().map(plan);
        let stations = Vec::from_iter(stations.filter_map(|it| cartography.point(it)));
        map = map.with_layer(PointLayer::new(stations));
    }
    map
}

fn hull<'a>(dataset: &Dataset, mesh: &Mesh) -> PathLayer<'a> {
    let mut path = BezPath::new();
    for corner in mesh.hull() {
        let [x, y, _] = dataset.in_data(mesh.points()[corner as usize]);
        if path.elements().is_empty() {
            path.move_to((x, y))
        } else {
            path.line_to((x, y))
        }
    }
    path.close_path();
    PathLayer::new(&path)
        .with_stroke(Stroke::new(Color::BLACK, 0.3))
        .with_name("Hull")
}
