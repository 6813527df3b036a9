//! The map of a contoured surface, with its overlays.

use clap::ValueEnum;
use epure_iso::Contours;
use epure_mesh::Mesh;
use epure_pen::{Color, Stroke};
use epure_render::map::{Map, PathLayer, PointLayer, SpotLayer};

use super::Args;
use super::surface::{Surface, cropped};
use crate::console::Console;
use crate::failure::Failure;
use crate::figure::{named_map, raster_map};
use crate::survey::{Loaded, Survey};

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Overlay {
    /// The convex border of the points
    Hull,
    /// The triangles
    Mesh,
    /// The stations
    Points,
}

pub fn compose<'a>(
    args: &Args,
    surface: &Surface,
    contours: &'a Contours,
    console: &Console,
) -> Result<Map<'a>, Failure> {
    let layer = args.style.layer(contours, args.fill);
    let is_surveyed = matches!(surface.data(), Loaded::Mesh(_));
    if !is_surveyed && !args.show.is_empty() {
        console.warn_about(
            surface.name(),
            ["--show needs scattered points, or --diagonals on a grid"],
        );
    }
    let mut map = match surface.data() {
        Loaded::Grid(raster) => {
            let map = raster_map(raster.header()).with_layer(layer);
            if args.style.spot_heights {
                map.with_layer(SpotLayer::on_grid(contours, &cropped(args, raster)?))
            } else {
                map
            }
        }
        Loaded::Mesh(survey) => {
            with_overlays(survey_map(survey).with_layer(layer), args, contours, survey)
        }
        Loaded::Surface(_) => Map::new().with_layer(layer),
    };
    if let Some(window) = args.window {
        map = map.with_window(window.x, window.y);
    }
    Ok(args.figure.apply(map))
}

fn survey_map<'a>(survey: &Survey) -> Map<'a> {
    match &survey.header {
        Some(header) => raster_map(header),
        None => named_map(
            survey.names.each_ref().map(Option::as_deref),
            survey.is_geographic,
        ),
    }
}

fn with_overlays<'a>(
    mut map: Map<'a>,
    args: &Args,
    contours: &Contours,
    survey: &Survey,
) -> Map<'a> {
    let plan = |[x, y, _]: [f64; 3]| [x, y];
    let mesh = &survey.mesh;
    if args.show.contains(&Overlay::Mesh) {
        let points: Vec<_> = mesh.points().iter().copied().map(plan).collect();
        let triangles = mesh
            .triangles()
            .iter()
            .map(|corners| corners.map(|each| each as usize));
        map = map.with_layer(PathLayer::mesh(&points, triangles));
    }
    if args.show.contains(&Overlay::Hull) {
        map = map.with_layer(hull(mesh));
    }
    if args.show.contains(&Overlay::Points) {
        map = map.with_layer(PointLayer::new(Vec::from_iter(
            survey.stations().into_iter().map(plan),
        )));
    }
    if args.style.spot_heights {
        map = map.with_layer(SpotLayer::at_extremes(contours, survey.stations()));
    }
    map
}

fn hull<'a>(mesh: &Mesh) -> PathLayer<'a> {
    let mut path = epure_pen::kurbo::BezPath::new();
    for corner in mesh.hull() {
        let [x, y, _] = mesh.points()[corner as usize];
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
