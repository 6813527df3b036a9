//! Well-known text: versions 1 and 2, and ESRI's dialect.

mod esri;
mod read;
mod registered;
mod tree;
mod write;

pub(super) use esri::esri;
pub(super) use read::parse;
pub(super) use registered::{DEPRECATED, Registered};
pub(super) use write::{first_version, second_version};
