//! Tests of contour.
