//! Grids from `ndarray`'s arrays.

use ndarray::{ArrayBase, ArrayRef2, ArrayView2, Data, Ix2};

use crate::{Error, Grid, Sample};

/// The array's first axis counts the rows. It is borrowed if it is in standard order, and copied
/// otherwise.
impl<'a, T: Sample> TryFrom<ArrayView2<'a, T>> for Grid<'a> {
    type Error = Error;

    fn try_from(array: ArrayView2<'a, T>) -> Result<Self, Error> {
        let (rows, columns) = array.dim();
        if let Some(samples) = array.to_slice() {
            return Self::new(samples, columns, rows);
        }
        // A broadcast view may stand for more samples than any memory holds.
        let mut samples = Vec::<T>::new();
        samples.try_reserve_exact(array.len()).map_err(|_| {
            Error::parameter(
                "the number of samples",
                "few enough to copy",
                array.len() as f64,
            )
        })?;
        samples.extend(array.iter().copied());
        Self::new(samples, columns, rows)
    }
}

/// As for a view: the first axis counts the rows, in any memory order.
///
/// ```
/// use epure_iso::{Grid, ndarray::array};
///
/// let heights = array![[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]];
/// let grid = Grid::try_from(&heights)?;
/// assert_eq!((grid.columns(), grid.value(2, 0)), (3, Some(3.0)));
/// # Ok::<(), epure_iso::Error>(())
/// ```
impl<'a, T: Sample, S: Data<Elem = T>> TryFrom<&'a ArrayBase<S, Ix2>> for Grid<'a> {
    type Error = Error;

    fn try_from(array: &'a ArrayBase<S, Ix2>) -> Result<Self, Error> {
        array.view().try_into()
    }
}

/// As for a view.
impl<'a, T: Sample> TryFrom<&'a ArrayRef2<T>> for Grid<'a> {
    type Error = Error;

    fn try_from(array: &'a ArrayRef2<T>) -> Result<Self, Error> {
        array.view().try_into()
    }
}
