//! The `borders` benchmarks.

fn main() {}
