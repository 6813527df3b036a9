//! What the benchmarks share. Run them with `cargo xtask bench [TOPIC] [WORKLOAD]`.
//!
//! Each prints rows of one Markdown table:
//!
//! ```text
//! if wants("terrain") && let Some(grid) = Array::workload("terrain") {
//!     let ours = on_threads(1, || time(|| contour(&grid.values)));
//!     let theirs = peer("grids", "lines", &[&grid.path.display(), &10.0]);
//!     compare("Lines, `terrain`", ours, "contourpy", theirs.seconds, Some(7.0));
//! }
//! ```

mod array;
mod measure;
mod program;
mod report;

use std::env;
use std::path::{Path, PathBuf};

pub use array::{Array, Random};
pub use measure::{Measure, in_turn, on_threads, peak_megabytes, peer, run, time};
pub use program::Program;
pub use report::{Target, compare, duration, figure};

/// The checkout.
pub fn root() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/.."))
}

/// Whether the workload of this name was asked for.
pub fn wants(workload: &str) -> bool {
    env::var("EPURE_FILTER").map_or(true, |part| workload.contains(&part))
}

/// Whether workloads should be shrunk, to try a benchmark out.
pub fn is_quick() -> bool {
    env::var_os("EPURE_QUICK").is_some()
}

/// A file of the corpus, if one was given.
pub fn corpus(name: &str) -> Option<PathBuf> {
    env::var_os("EPURE_CORPUS").map(|folder| Path::new(&folder).join(name))
}

/// The optimised `epure` command, for the topics `command`, `figures`, `hulls`, `survey`,
/// `terminal` and `volumes`.
pub fn command() -> PathBuf {
    env::var_os("EPURE")
        .expect("run this with `cargo xtask bench`")
        .into()
}

/// A place for a temporary file.
pub fn scratch(name: &str) -> PathBuf {
    let folder = root().join("target/bench");
    std::fs::create_dir_all(&folder).expect("target/ is writable");
    folder.join(name)
}
