//! Reads the model of a DXF drawing.

mod blocks;
mod frame;
mod geometry;
mod groups;
mod lettering;
mod model;

pub(super) use model::read;
