//! NumPy's files as tables of points rather than as rasters.

use super::npy::{Array, is_point_list};
use super::npz;
use crate::{Error, Format, Input};

/// An `.npy` or `.npz` file as a table: the number of columns, and the values row after row.
pub(crate) fn table(input: &Input) -> Result<(usize, Vec<f64>), Error> {
    match input.format() {
        Format::Npz => npz::table(input),
        _ => Array::open(input)?.table(),
    }
}

/// Whether an `.npy` or `.npz` file, unaided, is a list of points rather than a matrix.
pub(crate) fn holds_points(input: &Input) -> Result<bool, Error> {
    match input.format() {
        Format::Npy => Ok(is_point_list(&Array::open(input)?.shape)),
        Format::Npz => npz::holds_points(input),
        _ => Ok(false),
    }
}
