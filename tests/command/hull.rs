//! Tests of hull.
