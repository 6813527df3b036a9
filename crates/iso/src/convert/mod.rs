//! Conversions to and from the types of other crates.

mod geo;
#[cfg(feature = "kurbo")]
mod kurbo;
#[cfg(feature = "ndarray")]
mod ndarray;
