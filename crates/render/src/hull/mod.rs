//! Drawings of convex hulls.
