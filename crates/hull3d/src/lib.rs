//! Exact 3-D convex hulls, their outlines, and the edges that a view hides.
