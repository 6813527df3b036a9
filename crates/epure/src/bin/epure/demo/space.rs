//! Surfaces in space, with their hidden lines removed.

use epure::hull3d::Viewpoint;
use epure::iso::Levels;
use epure::render::map::{ContourLayer, Notation, Quantity};
use epure::render::space::{Solid, View};
use epure::volume::Volume;
use epure::{Error, FIGURE_LIMIT};

use super::Wall;
use super::jacksboro::jacksboro;

pub fn landscape(wall: &Wall) -> Result<(), Error> {
    let raster = jacksboro()?;
    let grid = raster.grid().window([-84.34, -84.15], [36.46, 36.61])?;
    let (solid, contours) = (
        Solid::of_grid(&grid, 1)?,
        grid.contours(&Levels::interval(50.0))?,
    );
    let layer = ContourLayer::new(&contours).with_quantity(Quantity::Heights);
    let (title, degree) = ("The mountains above the Jacksboro fault", 111_195.0);
    let view = View::new(&solid, Viewpoint::from_angles(-55.0, 28.0)?)
        .with_contours(layer.with_fill(true))
        .with_unit_lengths([degree * 36.5_f64.to_radians().cos(), degree, 1.0])
        .with_exaggeration(3.0)
        .with_notations([Notation::Longitude, Notation::Latitude, Notation::Auto])
        .with_axis_labels(["", "", "Elevation (m)"])
        .with_title(title);
    wall.hang(title, view.fit_page(FIGURE_LIMIT), &view)
}

pub fn tangle(wall: &Wall) -> Result<(), Error> {
    const SIDE: usize = 73;
    let (first, step) = (-2.4, 4.8 / (SIDE - 1) as f64);
    let term = |index: usize| {
        let square = (first + step * index as f64).powi(2);
        square * square - 5.0 * square
    };
    let value = |at: usize| term(at % SIDE) + term(at / SIDE % SIDE) + term(at / SIDE / SIDE);
    let values = Vec::from_iter((0..SIDE.pow(3)).map(value));
    let volume = Volume::new(&values, [SIDE; 3])?.with_spacing([first; 3], [step; 3])?;
    let surface = volume.surface(-11.8)?;
    let solid = Solid::new(surface.vertices(), surface.triangles())?;
    let title = "x⁴ + y⁴ + z⁴ − 5(x² + y² + z²) = −11.8";
    let view = View::new(&solid, Viewpoint::from_angles(-62.0, 22.0)?).with_title(title);
    wall.hang(title, view.fit_page(FIGURE_LIMIT), &view)
}
