//! Meshes read, and hulls written.

#[cfg(feature = "hull3d")]
mod hulls;
mod reading;
mod samples;
