//! Reads 3-D surface meshes.
