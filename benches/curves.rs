//! The `curves` benchmarks.

fn main() {}
