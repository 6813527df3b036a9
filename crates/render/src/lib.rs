//! Contour maps and hull drawings on any pen, and stand-ins for what a device lacks.

pub mod adapter;
#[cfg(feature = "hull3d")]
pub mod hull;
