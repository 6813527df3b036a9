//! NumPy's arrays of three dimensions, whose shape is (z, y, x).

use super::stack::Stack;
use crate::raster::npy::Array;
use crate::raster::voxels::exchange;
use crate::{Error, Format, Input};

/// Whether this is an `.npy` file of three dimensions.
pub(in crate::raster) fn is_volume(input: &Input) -> bool {
    input.format() == Format::Npy && Array::describe(input).is_ok_and(|it| it.shape.len() == 3)
}

pub(in crate::raster) fn open(input: &Input) -> Result<Stack, Error> {
    stack(Array::open(input)?)
}

pub(super) fn stack(array: Array) -> Result<Stack, Error> {
    let [z, y, x] = array.shape[..] else {
        let cause = format!(
            "the array has the shape {:?}, so it is no volume",
            array.shape
        );
        let remedy = "save one of three dimensions, in the order z, y, x";
        return Err(array.input.invalid(cause).with_remedy(remedy));
    };
    let stack = Stack {
        input: array.input,
        offset: array.offset,
        number: array.number,
        order: array.order,
        size: if array.fortran { [z, y, x] } else { [x, y, z] },
        steps: 1,
        scaling: None,
        transform: exchange([2, 1, 0]).filter(|_| array.fortran),
        is_placed: false,
        unit: None,
        notes: Vec::new(),
    };
    stack.checked()
}
