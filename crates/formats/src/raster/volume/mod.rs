//! The readers of volumes, and of their slices.

mod array;
mod nifti;
mod read;
mod section;
mod stack;

pub(super) use self::array::{is_volume, open as array};
pub(super) use self::nifti::open as nifti;
