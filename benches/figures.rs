//! The `figures` benchmarks.

fn main() {}
