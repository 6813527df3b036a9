//! The `smoothing` benchmarks.

fn main() {}
