//! Delaunay meshes with breaklines and boundaries, and interpolation of scattered values.
