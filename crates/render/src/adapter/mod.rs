//! Stands in for what a device lacks.
