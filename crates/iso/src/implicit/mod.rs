//! Curves where a function of x and y is zero.
