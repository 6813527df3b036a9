//! From the stations of a survey to a contour map in `survey.pdf`.

use std::error::Error;
use std::fs::File;

use epure::iso::{Levels, triangles};
use epure::mesh::Mesh;
use epure::pdf::PdfPen;
use epure::pen::Pen;
use epure::pen::kurbo::Size;
use epure::render::map::{ContourLayer, Coordinates, Map, SpotLayer};

/// Easting, northing and height in metres, for an invented field.
const STATIONS: [[f64; 3]; 12] = [
    [0.0, 0.0, 101.2],
    [62.0, -4.0, 102.9],
    [121.0, 3.0, 101.7],
    [-3.0, 44.0, 102.4],
    [35.0, 31.0, 105.8],
    [58.0, 52.0, 108.3],
    [88.0, 29.0, 106.1],
    [124.0, 47.0, 103.5],
    [6.0, 88.0, 101.9],
    [47.0, 83.0, 104.6],
    [91.0, 68.0, 106.6],
    [117.0, 92.0, 102.8],
];

fn main() -> Result<(), Box<dyn Error>> {
    let mesh = Mesh::delaunay(&STATIONS)?;
    let contours = triangles::contours(&mesh, &Levels::interval(0.5))?;
    let map = Map::new()
        .with_title("North field")
        .with_zlabel("Height (m)")
        .with_coordinates(Coordinates::Metres)
        .with_scale_bar(true)
        .with_layer(ContourLayer::new(&contours).with_fill(true))
        .with_layer(SpotLayer::new(STATIONS));

    let page = map.fit_page(Size::new(180.0, 230.0));
    let mut pen = PdfPen::new(File::create("survey.pdf")?, page)?.with_title("North field");
    map.draw(&mut pen)?;
    Ok(pen.finish()?)
}
