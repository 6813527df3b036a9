//! Groups of flags that several subcommands share.

mod input;
mod levels;
mod shape;
pub mod values;

pub use input::{RasterArgs, TableArgs, open};
pub use levels::LevelArgs;
pub use shape::{ShapeArgs, Smooth};
