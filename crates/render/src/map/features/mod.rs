//! Points, lines and polygons over a map, with their labels.

mod feature;
mod layer;
mod look;
mod tally;

pub use feature::Feature;
pub use layer::FeatureLayer;
pub use tally::Tally;
