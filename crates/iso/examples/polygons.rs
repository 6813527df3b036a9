//! From a grid to `geo` polygons, with `epure-iso` alone.

use epure_iso::{Error, Grid, Levels, Placement};
use geo::{Area, Centroid, MultiPolygon, Validation};

fn main() -> Result<(), Error> {
    // A volcano, sampled every 25 m, north up.
    let side = 81;
    let height = |index: usize| {
        let from_centre = ((index % side) as f32 - 40.0).hypot((index / side) as f32 - 40.0);
        (430.0 * (-((from_centre - 10.0) / 14.0).powi(2)).exp()).round() as i16
    };
    let heights: Vec<i16> = (0..side * side).map(height).collect();
    let placement = Placement::regular([500_000.0, 5_002_000.0], [25.0, -25.0]);
    let grid = Grid::new(&heights, side, side)?.with_placement(placement)?;

    for band in grid.contours(&Levels::interval(100.0))?.bands().iter() {
        let shape: MultiPolygon = band.to_geo();
        println!(
            "{:>4} to {:>3} m: {} polygons, {:5.1} ha, centred on {:.0?}, valid: {}",
            band.min().unwrap_or(f64::NEG_INFINITY),
            band.max().unwrap_or(f64::INFINITY),
            shape.0.len(),
            shape.unsigned_area() / 1e4,
            shape.centroid().unwrap_or_default().x_y(),
            shape.is_valid(),
        );
    }
    Ok(())
}
