//! Writes convex hulls.
