//! Smoothing, simplifying and raster borders.

mod chains;
mod checks;
mod given;
mod simplify;
mod spline;
mod surface;
mod zones;
