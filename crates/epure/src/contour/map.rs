//! The map of a contoured dataset, with its overlays.

use epure_dataset::{Data, Dataset};
use epure_iso::Contours;
use epure_mesh::Mesh;
use epure_pen::kurbo::BezPath;
use epure_pen::{Color, Stroke};
use epure_render::map::{ContourLayer, Map, PathLayer, PointLayer, SpotLayer};

use crate::map::styled;
use crate::options::Overlay;
use crate::{Error, Options, base_map};

pub(super) fn compose<'a>(
    dataset: &Dataset,
    contours: &'a Contours,
    options: &Options,
) -> Result<Map<'a>, Error> {
    let mut map = base_map(dataset.axes()).with_layer(layer(contours, options));
    match dataset.data() {
        Data::Grid(_) if options.figure.spot_heights => {
            map = map.with_layer(SpotLayer::on_grid(contours, &dataset.grid()?));
        }
        Data::Mesh(mesh) => {
            map = with_overlays(map, &options.figure.show, dataset, mesh);
            if options.figure.spot_heights {
                map = map.with_layer(SpotLayer::at_extremes(contours, dataset.stations()));
            }
        }
        _ => {}
    }
    if let Some(window) = dataset.window() {
        map = map.with_window(window.x(), window.y());
    }
    styled(map, options)
}

fn layer<'a>(contours: &'a Contours, options: &Options) -> ContourLayer<'a> {
    let (figure, fill) = (&options.figure, options.levels.fill);
    let layer = ContourLayer::new(contours)
        .with_fill(fill)
        .with_lines(!(fill && figure.no_lines))
        .with_dashed_negatives(figure.dash_negative)
        .with_depression_ticks(!figure.no_depression_ticks);
    match figure.index_every {
        Some(levels) => layer.with_index_every(levels),
        None => layer,
    }
}

fn with_overlays<'a>(
    mut map: Map<'a>,
    shown: &[Overlay],
    dataset: &Dataset,
    mesh: &Mesh,
) -> Map<'a> {
    let plan = |points: &[[f64; 3]]| Vec::from_iter(points.iter().map(|&[x, y, _]| [x, y]));
    if shown.contains(&Overlay::Mesh) {
        let triangles = mesh.triangles().iter();
        let triangles = triangles.map(|corners| corners.map(|each| each as usize));
        map = map.with_layer(PathLayer::mesh(&plan(mesh.points()), triangles));
    }
    if shown.contains(&Overlay::Hull) {
        map = map.with_layer(hull(mesh));
    }
    if shown.contains(&Overlay::Points) {
        map = map.with_layer(PointLayer::new(plan(&dataset.stations())));
    }
    map
}

fn hull<'a>(mesh: &Mesh) -> PathLayer<'a> {
    let mut path = BezPath::new();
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
