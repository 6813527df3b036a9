//! The `hulls` benchmarks.

fn main() {}
