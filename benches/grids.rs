//! The `grids` benchmarks.

fn main() {}
