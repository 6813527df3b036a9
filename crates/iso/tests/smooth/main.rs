//! Smoothing, simplifying and raster borders.

mod chains;
mod checks;
mod simplify;
mod spline;
mod surface;
mod zones;
