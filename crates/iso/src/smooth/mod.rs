//! Smoothing and thinning that never make lines cross.
