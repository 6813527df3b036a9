//! Lines and bands on triangles, and slices of surfaces.
#![cfg(feature = "mesh")]

#[allow(dead_code, reason = "shared with the tests of grids")]
#[path = "../grids/check.rs"]
mod check;
mod meshes;
mod surfaces;
