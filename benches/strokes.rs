//! The `strokes` benchmarks.

fn main() {}
