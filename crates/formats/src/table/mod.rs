//! Reads tables of points, matrices and triangles.
