//! The `command` benchmarks.

fn main() {}
