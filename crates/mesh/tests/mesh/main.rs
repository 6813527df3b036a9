//! Meshes and interpolation, through the public interface.

mod borders;
mod boundaries;
mod breaklines;
mod given;
mod interpolation;
mod rescaling;
mod support;
mod triangulation;
