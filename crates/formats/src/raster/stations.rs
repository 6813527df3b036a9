//! Scattered points from a format that mostly holds grids.

use super::Header;

/// Points, with what their file says of them.
pub(crate) struct Stations {
    pub(crate) xyz: Vec<[f64; 3]>,
    /// The stations that gave no point, from 0, ascending.
    pub(crate) skipped: Vec<usize>,
    /// Its size and placement mean nothing.
    pub(crate) header: Header,
}
