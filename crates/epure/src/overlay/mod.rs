//! Points, lines and polygons from further files, and the labels of these and of stations.

mod labels;
mod notes;
mod overlays;
mod placing;
mod stations;

pub(crate) use overlays::Overlays;
