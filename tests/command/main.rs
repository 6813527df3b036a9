//! Tests that run the `epure` command or cross crates.

mod axes;
mod colors;
mod contour;
mod curve;
mod demo;
mod density;
mod devices;
mod faults;
mod figures;
mod fonts;
mod geometry;
mod grid;
mod help;
mod hull;
mod library;
mod longitudes;
mod meshes;
mod netcdf;
mod outputs;
mod rasters;
mod replay;
mod replay_plotters;
#[cfg(unix)]
mod serial;
mod smoothing;
mod snapshots;
mod support;
mod survey;
mod systems;
mod tables;
mod trace;
mod underlays;
mod unused;
mod values;
mod volumes;
mod workspace;
