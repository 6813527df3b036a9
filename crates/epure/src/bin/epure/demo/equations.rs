//! Surfaces that are given by formulas.

use std::f64::consts::PI;

use epure::Error;
use epure::iso::{Contours, Grid, Levels, Placement};
use epure::pen::kurbo::Size;
use epure::render::Figure;
use epure::render::map::{ContourLayer, Map, Quantity, SpotLayer};

use super::Wall;

/// `side` by `side` samples of a function on a square.
fn sampled(
    side: usize,
    range: [f64; 2],
    f: impl Fn(f64, f64) -> f64,
) -> Result<Grid<'static>, Error> {
    let at = |index: usize| range[0] + (range[1] - range[0]) * index as f64 / (side - 1) as f64;
    let values: Vec<f64> = (0..side * side)
        .map(|i| f(at(i % side), at(i / side)))
        .collect();
    let placement = Placement::Extent { x: range, y: range };
    Ok(Grid::new(values, side, side)?.with_placement(placement)?)
}

pub fn on_axes<'a>(title: &str) -> Map<'a> {
    Map::new()
        .with_title(title)
        .with_xlabel("x")
        .with_ylabel("y")
}

fn bands(contours: &Contours) -> ContourLayer<'_> {
    let layer = ContourLayer::new(contours).with_quantity(Quantity::Other);
    layer.with_fill(true)
}

pub fn pahud(wall: &Wall) -> Result<(), Error> {
    let sinc = |x: f64| {
        if x == 0.0 {
            1.0
        } else {
            (PI * x).sin() / (PI * x)
        }
    };
    let aperture = sampled(225, [-3.0, 3.0], |x, y| (sinc(x) * sinc(y)).powi(2))?;
    let aperture = aperture.contours(&Levels::list([0.001, 0.005, 0.01, 0.03, 0.1, 0.5]))?;
    let ruled = sampled(50, [1.0, 50.0], |x, y| (x * (y - 1.0) + 10.0) / 80.0)?;
    let ruled = ruled.contours(&Levels::list([1.0, 5.0, 10.0, 15.0, 20.0, 25.0]))?;
    let light = on_axes("Light through a square aperture").with_layer(bands(&aperture));
    let saddle = on_axes("The ruled surface (x(y − 1) + 10)/80").with_layer(bands(&ruled));
    let figure = Figure::new().with_panel(light).with_panel(saddle);
    wall.hang("Pahud's two surfaces", Size::new(240.0, 108.0), &figure)
}

pub fn diverging(wall: &Wall) -> Result<(), Error> {
    let charges = [
        [-1.1, 0.5, 9.0],
        [0.9, -0.4, -7.0],
        [1.2, 1.6, 4.0],
        [-1.0, -1.7, -3.5],
    ];
    let grid = sampled(200, [-3.0, 3.0], |x, y| {
        let potential = |&[a, b, charge]: &[f64; 3]| {
            charge / (0.4 + (x - a) * (x - a) + (y - b) * (y - b)).sqrt()
        };
        charges.iter().map(potential).sum()
    })?;
    let contours = grid.contours(&Levels::interval(1.0))?;
    let layer = bands(&contours).with_dashed_negatives(true);
    let map = on_axes("")
        .with_zlabel("Potential")
        .with_colormap("diverging".parse()?)
        .with_layer(layer)
        .with_layer(SpotLayer::on_grid(&contours, &grid));
    wall.hang_map("Four charges below a plane", map)
}
