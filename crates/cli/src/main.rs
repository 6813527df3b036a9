//! The `epure` command.

fn main() {}
