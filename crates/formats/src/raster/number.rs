//! The number types that files hold, and their conversion to samples.

use std::ops::Range;

use epure_iso::Samples;

use crate::{Error, Input};

/// Bytes are read in pieces of about this size, which stay in the cache until they are converted.
pub(super) const PIECE: usize = 1 << 17;

/// Evaluates `$body` with `$values` bound to the `Cow` inside `$samples`, of whatever type.
macro_rules! with_values {
    ($samples:expr, $values:ident => $body:expr) => {
        with_values!(@each $samples, $values, $body, U8 I8 U16 I16 U32 I32 F32 F64)
    };
    (@each $samples:expr, $values:ident, $body:expr, $($variant:ident)*) => {
        match $samples {
            $(epure_iso::Samples::$variant($values) => $body,)*
            _ => unreachable!("this crate is released together with epure-iso"),
        }
    };
}
pub(crate) use with_values;

/// A stored number type. Those that [`Samples`] lacks are widened to floating point.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Number {
    U8,
    I8,
    U16,
    I16,
    U32,
    I32,
    U64,
    I64,
    F16,
    F32,
    F64,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Order {
    Little,
    Big,
}

impl Order {
    /// The unsigned number in up to eight `bytes`.
    #[cfg(any(feature = "geotiff", feature = "images"))]
    pub(super) fn unsigned(self, bytes: &[u8]) -> u64 {
        let shift_in = |value: u64, byte: &u8| value << 8 | u64::from(*byte);
        match self {
            Self::Little => bytes.iter().rev().fold(0, shift_in),
            Self::Big => bytes.iter().fold(0, shift_in),
        }
    }
}

impl Number {
    /// From NumPy's letter for the kind (`u`, `i` or `f`) and the size in bytes.
    pub(super) fn new(kind: char, size: usize) -> Option<Self> {
        Some(match (kind, size) {
            ('u', 1) => Self::U8,
            ('i', 1) => Self::I8,
            ('u', 2) => Self::U16,
            ('i', 2) => Self::I16,
            ('u', 4) => Self::U32,
            ('i', 4) => Self::I32,
            ('u', 8) => Self::U64,
            ('i', 8) => Self::I64,
            ('f', 2) => Self::F16,
            ('f', 4) => Self::F32,
            ('f', 8) => Self::F64,
            _ => return None,
        })
    }

    pub(super) fn size(self) -> usize {
        match self {
            Self::U8 | Self::I8 => 1,
            Self::U16 | Self::I16 | Self::F16 => 2,
            Self::U32 | Self::I32 | Self::F32 => 4,
            Self::U64 | Self::I64 | Self::F64 => 8,
        }
    }

    /// The least and the greatest number, of a type of integers.
    pub(super) fn limits(self) -> Option<[f64; 2]> {
        let count = 256_f64.powi(self.size() as i32);
        match self {
            Self::U8 | Self::U16 | Self::U32 | Self::U64 => Some([0.0, count - 1.0]),
            Self::I8 | Self::I16 | Self::I32 | Self::I64 => Some([-count / 2.0, count / 2.0 - 1.0]),
            Self::F16 | Self::F32 | Self::F64 => None,
        }
    }

    /// The type that holds these samples.
    pub(super) fn of(samples: &Samples<'_>) -> Self {
        match samples {
            Samples::U8(_) => Self::U8,
            Samples::I8(_) => Self::I8,
            Samples::U16(_) => Self::U16,
            Samples::I16(_) => Self::I16,
            Samples::U32(_) => Self::U32,
            Samples::I32(_) => Self::I32,
            Samples::F32(_) => Self::F32,
            _ => Self::F64,
        }
    }

    /// The type of the samples that hold this one.
    pub(super) fn held(self) -> Self {
        Self::of(&self.none())
    }

    /// The smallest type of real samples that holds this one.
    pub(super) fn real(self) -> Self {
        match self.size() <= 2 || self == Self::F32 {
            true => Self::F32,
            false => Self::F64,
        }
    }

    /// No samples, of the type that holds this one.
    pub(super) fn none(self) -> Samples<'static> {
        match self {
            Self::U8 => Vec::<u8>::new().into(),
            Self::I8 => Vec::<i8>::new().into(),
            Self::U16 => Vec::<u16>::new().into(),
            Self::I16 => Vec::<i16>::new().into(),
            Self::U32 => Vec::<u32>::new().into(),
            Self::I32 => Vec::<i32>::new().into(),
            Self::F16 | Self::F32 => Vec::<f32>::new().into(),
            Self::U64 | Self::I64 | Self::F64 => Vec::<f64>::new().into(),
        }
    }

    /// No samples yet, but room for `count` of them.
    pub(super) fn reserve(self, input: &Input, count: u64) -> Result<Samples<'static>, Error> {
        Ok(match self {
            Self::U8 => input.reserve::<u8>(count)?.into(),
            Self::I8 => input.reserve::<i8>(count)?.into(),
            Self::U16 => input.reserve::<u16>(count)?.into(),
            Self::I16 => input.reserve::<i16>(count)?.into(),
            Self::U32 => input.reserve::<u32>(count)?.into(),
            Self::I32 => input.reserve::<i32>(count)?.into(),
            Self::F16 | Self::F32 => input.reserve::<f32>(count)?.into(),
            Self::U64 | Self::I64 | Self::F64 => input.reserve::<f64>(count)?.into(),
        })
    }

    /// Appends the numbers in `bytes` to samples made by [`reserve`](Self::reserve).
    pub(super) fn decode(self, bytes: &[u8], order: Order, out: &mut Samples<'static>) {
        macro_rules! extend {
            ($values:ident, $stored:ty, $convert:expr) => {{
                let (values, numbers) = ($values.to_mut(), bytes.as_chunks().0.iter());
                match order {
                    Order::Little => {
                        values.extend(numbers.map(|b| <$stored>::from_le_bytes(*b)).map($convert))
                    }
                    Order::Big => {
                        values.extend(numbers.map(|b| <$stored>::from_be_bytes(*b)).map($convert))
                    }
                }
            }};
        }
        match (self, out) {
            (Self::U8, Samples::U8(values)) => values.to_mut().extend_from_slice(bytes),
            (Self::I8, Samples::I8(values)) => extend!(values, i8, i8::from),
            (Self::U16, Samples::U16(values)) => extend!(values, u16, u16::from),
            (Self::I16, Samples::I16(values)) => extend!(values, i16, i16::from),
            (Self::U32, Samples::U32(values)) => extend!(values, u32, u32::from),
            (Self::I32, Samples::I32(values)) => extend!(values, i32, i32::from),
            (Self::U64, Samples::F64(values)) => extend!(values, u64, |v| v as f64),
            (Self::I64, Samples::F64(values)) => extend!(values, i64, |v| v as f64),
            (Self::F16, Samples::F32(values)) => extend!(values, u16, half),
            (Self::F32, Samples::F32(values)) => extend!(values, f32, f32::from),
            (Self::F64, Samples::F64(values)) => extend!(values, f64, f64::from),
            _ => unreachable!("the samples were reserved for this type"),
        }
    }

    /// The `count` numbers from `offset` on. Their bytes pass through the cache, a piece at a time.
    pub(super) fn read(
        self,
        input: &Input,
        offset: u64,
        count: u64,
        order: Order,
    ) -> Result<Samples<'static>, Error> {
        let end = offset.saturating_add(count.saturating_mul(self.size() as u64));
        input.require(end)?;
        let mut samples = self.reserve(input, count)?;
        for start in (offset..end).step_by(PIECE) {
            self.decode(
                &input.slice(start, (end - start).min(PIECE as u64))?,
                order,
                &mut samples,
            );
        }
        Ok(samples)
    }

    /// The numbers in `bytes`, as samples of their own.
    pub(super) fn samples(
        self,
        input: &Input,
        bytes: &[u8],
        order: Order,
    ) -> Result<Samples<'static>, Error> {
        let mut samples = self.reserve(input, (bytes.len() / self.size()) as u64)?;
        self.decode(bytes, order, &mut samples);
        Ok(samples)
    }
}

/// The value of an IEEE half-precision number.
fn half(bits: u16) -> f32 {
    let (exponent, fraction) = (u32::from(bits >> 10 & 31), u32::from(bits & 1023));
    let magnitude = match exponent {
        0 => fraction as f32 / (1 << 24) as f32,
        31 => f32::from_bits(255 << 23 | fraction << 13),
        _ => f32::from_bits((exponent + 112) << 23 | fraction << 13),
    };
    if bits >> 15 == 0 {
        magnitude
    } else {
        -magnitude
    }
}

pub(super) fn widen(value: impl Into<f64>) -> f64 {
    value.into()
}

pub(super) fn to_reals(samples: &Samples<'_>) -> Vec<f64> {
    with_values!(samples, values => values.iter().copied().map(widen).collect())
}

/// As [`to_reals`], without a copy if they are `f64` already.
pub(super) fn into_reals(samples: Samples<'_>) -> Vec<f64> {
    match samples {
        Samples::F64(values) => values.into_owned(),
        other => to_reals(&other),
    }
}

/// Appends a `span` of `samples` to `out`, which is of their type or of one that holds them.
pub(super) fn append(out: &mut Samples<'static>, samples: &Samples<'_>, span: Range<usize>) {
    macro_rules! append {
        ($($variant:ident $type:ty),*) => {
            match (out, samples) {
                $((Samples::$variant(out), Samples::$variant(all)) => out.to_mut().extend_from_slice(&all[span]),)*
                $((Samples::$variant(out), _) => {
                    let values = span.filter_map(|index| samples.get(index));
                    out.to_mut().extend(values.map(|value| value as $type));
                })*
                _ => unreachable!("this crate is released together with epure-iso"),
            }
        };
    }
    append!(U8 u8, I8 i8, U16 u16, I16 i16, U32 u32, I32 i32, F32 f32, F64 f64);
}

/// A new raster whose sample (column, row) is the old one at `index(column, row)`.
pub(super) fn gather(
    samples: &Samples<'_>,
    [columns, rows]: [usize; 2],
    index: impl Fn(usize, usize) -> usize,
) -> Samples<'static> {
    with_values!(samples, values => {
        let mut gathered = Vec::with_capacity(columns * rows);
        for row in 0..rows {
            gathered.extend((0..columns).map(|column| values[index(column, row)]));
        }
        gathered.into()
    })
}

/// Whether a value is the nodata value, which files often give in other digits than their samples.
#[inline]
pub(super) fn is_nodata(value: f64, nodata: f64) -> bool {
    if nodata.abs() > 1e30 {
        (value - nodata).abs() <= nodata.abs() * 1e-5
    } else {
        value == nodata || (nodata != 0.0 && value as f32 == nodata as f32)
    }
}
