//! The `tables` benchmarks.

fn main() {}
