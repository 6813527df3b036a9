//! Tests of curve.
