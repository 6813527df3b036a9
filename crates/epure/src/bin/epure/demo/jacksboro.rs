//! The Jacksboro elevations, and surveys that are sampled from them.

use epure::Error;
use epure::formats::Input;
use epure::formats::raster::{Options, Raster};
use epure::iso::smooth::Bicubic;
use epure::iso::{Contours, Levels};
use epure::mesh::Mesh;
use epure::render::map::SpotLayer;

pub const GEOTIFF: &[u8] = include_bytes!("../../../../data/jacksboro.tif");

pub fn jacksboro() -> Result<Raster, Error> {
    let input = Input::from_bytes("jacksboro.tif", GEOTIFF)?;
    Ok(Raster::read(&input, &Options::new())?)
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

/// So many stations, as a table.
pub fn survey(count: u32) -> Result<String, Error> {
    let rows = stations(count)?
        .into_iter()
        .map(|[x, y, z]| format!("{x:.1},{y:.1},{z}\n"));
    Ok(format!(
        "East (m),North (m),Elevation (m)\n{}",
        String::from_iter(rows)
    ))
}

/// Their convex border, as a table of one polygon.
pub fn border(count: u32) -> Result<String, Error> {
    let mesh = Mesh::delaunay(&stations(count)?)?;
    let corners = Vec::from_iter(mesh.hull().into_iter().map(|it| mesh.points()[it as usize]));
    let ring = corners
        .iter()
        .chain(corners.first())
        .map(|[x, y, _]| format!("{x:.1} {y:.1}"));
    Ok(format!(
        "name,WKT\nBorder,\"POLYGON (({}))\"\n",
        Vec::from_iter(ring).join(", ")
    ))
}
