//! The library `epure`, used as a program that depends on it alone would use it.

mod jobs;
mod options;
#[path = "../../../crates/epure/examples/figure.rs"]
#[allow(dead_code, reason = "its `main` only passes arguments on")]
mod program;
mod same_bytes;
