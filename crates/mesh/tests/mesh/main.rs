//! Meshes and interpolation, through the public interface.

mod boundaries;
mod breaklines;
mod given;
mod interpolation;
mod support;
mod triangulation;
