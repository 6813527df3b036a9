//! The `meshes` benchmarks.

fn main() {}
