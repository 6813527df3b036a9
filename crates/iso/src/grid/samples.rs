//! The number types that a grid may hold.

use std::borrow::Cow;
use std::ops::Range;

use crate::Error;

/// A number type that a grid can hold: `f32`, `f64`, and integers of 8, 16 and 32 bits.
///
/// [`Grid::from_i64`](crate::Grid::from_i64) and [`from_u64`](crate::Grid::from_u64) convert
/// wider ones.
#[diagnostic::on_unimplemented(
    note = "`Grid::from_i64` and `Grid::from_u64` convert 64-bit integers"
)]
pub trait Sample: sealed::Sealed + Copy + PartialOrd + Into<f64> + Send + Sync + 'static {}

mod sealed {
    use super::{Cow, Samples};

    pub trait Sealed: Clone {
        /// The least and the greatest finite value.
        const FINITE: [Self; 2];

        fn nearest(value: f64) -> Self;
        fn erase(values: Cow<'_, [Self]>) -> Samples<'_>;
        fn recover<'b>(samples: &'b Samples<'_>) -> Option<&'b [Self]>;
    }
}

/// Samples of any [`Sample`] type, borrowed or owned. Made with `into` from a slice or a `Vec`.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Samples<'a> {
    /// Unsigned 8-bit integers.
    U8(Cow<'a, [u8]>),
    /// Signed 8-bit integers.
    I8(Cow<'a, [i8]>),
    /// Unsigned 16-bit integers.
    U16(Cow<'a, [u16]>),
    /// Signed 16-bit integers.
    I16(Cow<'a, [i16]>),
    /// Unsigned 32-bit integers.
    U32(Cow<'a, [u32]>),
    /// Signed 32-bit integers.
    I32(Cow<'a, [i32]>),
    /// Single-precision numbers.
    F32(Cow<'a, [f32]>),
    /// Double-precision numbers.
    F64(Cow<'a, [f64]>),
}

macro_rules! impl_sample {
    ($($type:ty => $variant:ident),*) => {$(
        impl Sample for $type {}
        impl sealed::Sealed for $type {
            const FINITE: [Self; 2] = [Self::MIN, Self::MAX];

            fn nearest(value: f64) -> Self {
                value as Self
            }

            fn erase(values: Cow<'_, [Self]>) -> Samples<'_> {
                Samples::$variant(values)
            }

            fn recover<'b>(samples: &'b Samples<'_>) -> Option<&'b [Self]> {
                if let Samples::$variant(values) = samples { Some(values) } else { None }
            }
        }
    )*};
}
impl_sample!(u8 => U8, i8 => I8, u16 => U16, i16 => I16, u32 => U32, i32 => I32, f32 => F32, f64 => F64);

/// Evaluates `$body` with `$values` bound to the samples in their own type.
macro_rules! with_values {
    ($samples:expr, $values:ident => $body:expr) => {
        $crate::grid::with_values!(@each $samples, $values, $body, U8 I8 U16 I16 U32 I32 F32 F64)
    };
    (@each $samples:expr, $values:ident, $body:expr, $($variant:ident)*) => {
        match $samples {
            $($crate::Samples::$variant($values) => $body,)*
        }
    };
}

/// As `with_values`, with the samples as a slice.
macro_rules! with_slice {
    ($samples:expr, $values:ident => $body:expr) => {
        $crate::grid::with_values!($samples, values => {
            let $values = &values[..];
            $body
        })
    };
}
pub(crate) use {with_slice, with_values};

#[inline(always)]
pub(crate) fn widen<T: Sample>(value: T) -> f64 {
    value.into()
}

impl Samples<'_> {
    /// The number of samples.
    pub fn len(&self) -> usize {
        with_slice!(self, values => values.len())
    }

    /// Whether there is no sample.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// One sample, exactly, or `None` past the end.
    pub fn get(&self, index: usize) -> Option<f64> {
        with_slice!(self, values => values.get(index).copied().map(widen))
    }

    /// The same samples, borrowed.
    pub(crate) fn view(&self) -> Samples<'_> {
        with_slice!(self, values => values.into())
    }

    pub(super) fn slice(&self, range: Range<usize>) -> Samples<'_> {
        with_slice!(self, values => values[range].into())
    }

    pub(super) fn into_owned(self) -> Samples<'static> {
        with_slice!(&self, values => values.to_vec().into())
    }

    pub(super) fn append(&mut self, more: &Samples<'_>) -> Result<(), Error> {
        with_values!(self, values => {
            values.to_mut().extend_from_slice(sealed::Sealed::recover(more).ok_or(Error::MixedTypes)?);
        });
        Ok(())
    }

    pub(super) fn drop_front(&mut self, count: usize) {
        with_values!(self, values => drop(values.to_mut().drain(..count)));
    }

    /// The sample that a nodata value stands for: files often give that of `f32` data in more
    /// or fewer digits than it has.
    pub(crate) fn nearest(&self, value: f64) -> f64 {
        match self {
            Self::F32(_) if value.abs() < 3.403e38 => {
                (value as f32).clamp(f32::MIN, f32::MAX).into()
            }
            _ => value,
        }
    }
}

impl<'a, T: Sample> From<&'a [T]> for Samples<'a> {
    fn from(values: &'a [T]) -> Self {
        T::erase(Cow::Borrowed(values))
    }
}

impl<'a, T: Sample, const N: usize> From<&'a [T; N]> for Samples<'a> {
    fn from(values: &'a [T; N]) -> Self {
        values[..].into()
    }
}

impl<'a, T: Sample> From<&'a Vec<T>> for Samples<'a> {
    fn from(values: &'a Vec<T>) -> Self {
        values[..].into()
    }
}

impl<T: Sample> From<Vec<T>> for Samples<'_> {
    fn from(values: Vec<T>) -> Self {
        T::erase(Cow::Owned(values))
    }
}

impl<'a> From<&'a Samples<'_>> for Samples<'a> {
    fn from(samples: &'a Samples<'_>) -> Self {
        samples.view()
    }
}
