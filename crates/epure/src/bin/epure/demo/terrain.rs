//! Maps of the Jacksboro elevations, and of a survey sampled from them.

use epure::formats::raster::{Options, Raster};
use epure::iso::smooth::{Bicubic, Spline};
use epure::iso::{Contours, Levels, triangles};
use epure::mesh::Mesh;
use epure::pen::Pen;
use epure::pen::kurbo::{Rect, Size};
use epure::render::map::{
    ContourLayer, Coordinates, Labels, Map, PathLayer, PointLayer, Quantity, SpotLayer,
};
use epure::render::{self, Figure, Panel};
use epure::{Error, FIGURE_LIMIT};

use super::{Wall, embedded};

fn jacksboro() -> Result<Raster, Error> {
    let bytes = include_bytes!("../../../../data/jacksboro.tif");
    embedded("jacksboro.tif", bytes, &Options::new())
}

fn geographic<'a>() -> Map<'a> {
    Map::new()
        .with_coordinates(Coordinates::Degrees)
        .with_zlabel("Elevation (m)")
        .with_scale_bar(true)
}

fn relief(contours: &Contours) -> ContourLayer<'_> {
    let layer = ContourLayer::new(contours).with_quantity(Quantity::Heights);
    layer.with_fill(true)
}

/// A map, and a sparser one for a pen or a beam, whose lines cannot be made finer.
#[derive(Debug)]
struct ByNib<'a> {
    fine: Map<'a>,
    coarse: Map<'a>,
}

impl Panel for ByNib<'_> {
    fn draw_in(&self, pen: &mut dyn Pen, area: Rect) -> Result<(), render::Error> {
        match pen.device().nib() {
            Some(_) => self.coarse.draw_in(pen, area),
            None => self.fine.draw_in(pen, area),
        }
    }
}

pub fn terrain(wall: &Wall) -> Result<(), Error> {
    let raster = jacksboro()?;
    let grid = raster.grid();
    let close = grid.contours(&Levels::interval(50.0))?;
    let wide = grid.contours(&Levels::interval(100.0))?;
    let title = "Jacksboro fault, Tennessee";
    let [fine, coarse] = [&close, &wide].map(|contours| {
        geographic()
            .with_title(title)
            .with_layer(relief(contours))
            .with_layer(SpotLayer::on_grid(contours, &grid))
    });
    let page = fine.fit_page(FIGURE_LIMIT);
    wall.hang(title, page, &ByNib { fine, coarse })
}

/// The smoothed contours of a few square kilometres, and their summits.
pub fn detail(interval: f64) -> Result<(Contours, SpotLayer), Error> {
    let raster = jacksboro()?;
    let grid = raster.grid().window([-84.29, -84.2], [36.465, 36.52])?;
    let contours = Bicubic::new()
        .apply(&grid)?
        .contours(&Levels::interval(interval))?;
    let spots = SpotLayer::on_grid(&contours, &grid);
    Ok((contours, spots))
}

pub fn sheet(wall: &Wall) -> Result<(), Error> {
    let (contours, spots) = detail(20.0)?;
    let map = geographic()
        .with_labels(Labels::Uphill)
        .with_layer(ContourLayer::new(&contours))
        .with_layer(spots);
    wall.hang_map("South-west of Jacksboro", map)
}

/// Stations scattered over a few kilometres: x and y in metres from the corner, and the elevation.
fn stations(count: u32) -> Result<Vec<[f64; 3]>, Error> {
    let raster = jacksboro()?;
    let grid = raster.grid();
    // Halton's sequence is irregular, but leaves no large gap.
    let scatter = |index: u32, base: u32| {
        let digits =
            std::iter::successors(Some(index), |rest| (*rest >= base).then(|| rest / base));
        let digits: Vec<_> = digits.map(|rest| f64::from(rest % base)).collect();
        digits
            .iter()
            .rfold(0.0, |tail, digit| (digit + tail) / f64::from(base))
    };
    let station = |index| {
        let [east, north] =
            [(2, 48.0), (3, 36.0)].map(|(base, cells)| (scatter(index, base) * cells) as usize);
        let z = grid.value(240 + east, 288 - north)?;
        Some([east as f64 * 74.6, north as f64 * 92.5, z])
    };
    Ok((1..=count).filter_map(station).collect())
}

fn plan(points: &[[f64; 3]]) -> Vec<[f64; 2]> {
    points.iter().map(|&[x, y, _]| [x, y]).collect()
}

pub fn survey(wall: &Wall) -> Result<(), Error> {
    let mesh = Mesh::delaunay(&stations(60)?)?;
    let contours = triangles::contours(&mesh, &Levels::interval(20.0))?;
    let contours = Spline::new().apply(&contours)?.into_inner();
    let points = plan(mesh.points());
    let triangles = || {
        mesh.triangles()
            .iter()
            .map(|corners| corners.map(|i| i as usize))
    };
    let map = Map::new()
        .with_xlabel("East (m)")
        .with_ylabel("North (m)")
        .with_zlabel("Elevation (m)")
        .with_layer(PathLayer::mesh(&points, triangles()).with_legend("Triangles"))
        .with_layer(ContourLayer::new(&contours))
        .with_layer(PathLayer::mesh_border(&points, triangles()).with_legend("Convex border"))
        .with_layer(PointLayer::new(&points).with_legend("Stations"));
    wall.hang_map("Contours straight from scattered stations, after Chik", map)
}

pub fn smoothing(wall: &Wall) -> Result<(), Error> {
    let mesh = Mesh::delaunay(&stations(40)?)?;
    let levels = Levels::interval(50.0);
    let chords = triangles::contours(&mesh, &levels)?;
    let splines = Spline::new().apply(&chords)?.into_inner();
    let surface = triangles::contours(&mesh.refine(16)?, &levels)?;
    let points = plan(mesh.points());

    let title = "One sparse survey, three ways";
    let mut figure = Figure::new().with_title(title);
    for (name, contours) in [
        ("Chords", &chords),
        ("Splines", &splines),
        ("Surface", &surface),
    ] {
        let map = Map::new()
            .with_title(name)
            .with_layer(relief(contours).with_key(false))
            .with_layer(PointLayer::new(&points));
        figure = figure.with_panel(map);
    }
    wall.hang(title, Size::new(240.0, 82.0), &figure)
}
