//! NumPy's `.npy` arrays.

use epure_iso::Samples;

use super::image::Picture;
use super::number::{Number, Order, PIECE, gather, into_reals};
use super::source::{Body, Packed, Source, sized};
use super::{Header, Options};
use crate::limits::{MAX_CELLS, MAX_POINTS};
use crate::{Error, Input, text};

/// NumPy itself refuses a header of more than 10,000 bytes.
const LONGEST_HEADER: u64 = 1 << 16;

pub(super) fn open(input: &Input, options: &Options) -> Result<(Header, Body), Error> {
    Array::open(input)?.raster(options)
}

pub(super) fn is_point_list(shape: &[u64]) -> bool {
    matches!(shape, [4..=u64::MAX, 3])
}

#[derive(Clone)]
pub(super) struct Array {
    pub(super) input: Input,
    /// Without axes of length 1, as long as two axes are left.
    pub(super) shape: Vec<u64>,
    pub(super) fortran: bool,
    pub(super) number: Number,
    pub(super) order: Order,
    pub(super) offset: u64,
}

impl Array {
    /// Reads the header, and checks that the file holds all that it promises.
    pub(super) fn open(input: &Input) -> Result<Self, Error> {
        let array = Self::describe(input)?;
        let bytes = array.len().saturating_mul(array.number.size() as u64);
        input.require(array.offset.saturating_add(bytes))?;
        Ok(array)
    }

    /// Reads the header alone, which is a Python dictionary.
    pub(super) fn describe(input: &Input) -> Result<Self, Error> {
        let (start, length) = match *input.slice(6, 6)? {
            [1, _, a, b, ..] => (10, u64::from(u16::from_le_bytes([a, b]))),
            [_, _, a, b, c, d] => (12, u64::from(u32::from_le_bytes([a, b, c, d]))),
            _ => unreachable!("six bytes were read"),
        };
        let header = input.slice(start, length.min(LONGEST_HEADER))?;
        let header = String::from_utf8_lossy(&header)
            .replace('"', "'")
            .replace(' ', "");
        let damaged = || {
            input
                .invalid("the array's header is damaged")
                .at_byte(start)
                .with_remedy("save it again")
        };
        let after = |key: &str| Some(header.split_once(key)?.1);
        let (number, order) = data_type(input, after("'descr':").ok_or_else(damaged)?)?;
        let sizes = after("'shape':(").and_then(|rest| Some(rest.split_once(')')?.0));
        let sizes = sizes.ok_or_else(damaged)?.split_terminator(',');
        let shape: Result<Vec<u64>, _> = sizes
            .map(|size| size.trim_end_matches('L').parse())
            .collect();
        let mut shape = shape.map_err(|_| damaged())?;
        while let (3.., Some(axis)) = (shape.len(), shape.iter().position(|&size| size == 1)) {
            shape.remove(axis);
        }
        Ok(Self {
            input: input.clone(),
            shape,
            fortran: after("'fortran_order':")
                .ok_or_else(damaged)?
                .starts_with("True"),
            number,
            order,
            offset: start + length,
        })
    }

    fn len(&self) -> u64 {
        self.shape
            .iter()
            .fold(1, |count, &size| size.saturating_mul(count))
    }

    /// All the numbers, in the order in which they are stored.
    fn stored(&self) -> Result<Samples<'static>, Error> {
        self.input.check_limit(self.len(), MAX_CELLS, "samples")?;
        (self.number).read(&self.input, self.offset, self.len(), self.order)
    }

    /// The values of a vector or a matrix, row after row.
    pub(super) fn reals(&self) -> Result<Vec<f64>, Error> {
        let stored = self.stored()?;
        Ok(match self.shape[..] {
            [rows @ 1..=u64::MAX, columns @ 1..=u64::MAX] if self.fortran => {
                let size = [columns as usize, rows as usize];
                into_reals(gather(&stored, size, |column, row| column * size[1] + row))
            }
            _ => into_reals(stored),
        })
    }

    pub(super) fn is_single(&self) -> bool {
        self.number == Number::F32
    }

    /// The values in the first columns and rows of a matrix, row after row.
    pub(super) fn corner(&self, [columns, rows]: [usize; 2]) -> Result<Vec<f64>, Error> {
        let (lines, length, stride) = match self.fortran {
            true => (columns, rows, self.shape[0]),
            false => (rows, columns, self.shape[1]),
        };
        let size = self.number.size() as u64;
        let mut bytes = Vec::new();
        for line in 0..lines as u64 {
            bytes.extend_from_slice(
                &self
                    .input
                    .slice(self.offset + line * stride * size, length as u64 * size)?,
            );
        }
        let stored = self.number.samples(&self.input, &bytes, self.order)?;
        Ok(into_reals(match self.fortran {
            true => gather(&stored, [columns, rows], |column, row| column * rows + row),
            false => stored,
        }))
    }

    pub(super) fn table(&self) -> Result<(usize, Vec<f64>), Error> {
        let [rows @ 1..=u64::MAX, columns @ 1..=u64::MAX] = self.shape[..] else {
            return Err(self.wrong_shape());
        };
        self.input.check_limit(rows, MAX_POINTS, "rows")?;
        Ok((columns as usize, self.reals()?))
    }

    pub(super) fn raster(&self, options: &Options) -> Result<(Header, Body), Error> {
        let input = &self.input;
        match self.shape[..] {
            [rows, columns] => {
                let mut header = sized(input, columns, rows)?;
                options.choose_band(input, 1, &mut header)?;
                let body = match self.fortran {
                    true => Body::Stream(Box::new(ByColumns(self.clone()))),
                    false => Packed::body(input, &header, self.offset, self.number, self.order)?,
                };
                Ok((header, body))
            }
            [rows @ 5..=u64::MAX, columns, channels @ 2..=4] => {
                self.picture(options, sized(input, columns, rows)?, channels as usize)
            }
            [bands, rows, columns] => self.layer(options, sized(input, columns, rows)?, bands),
            _ => Err(self.wrong_shape()),
        }
    }

    /// One matrix of a stack, whose first axis counts the bands.
    fn layer(
        &self,
        options: &Options,
        mut header: Header,
        bands: u64,
    ) -> Result<(Header, Body), Error> {
        let band = options.choose_band(&self.input, bands, &mut header)?;
        let [columns, rows] = header.size();
        let body = if self.fortran {
            let index = |column, row| band + bands as usize * (row + rows * column);
            Body::Whole(gather(&self.stored()?, header.size(), index))
        } else {
            let skipped = band as u64 * rows as u64 * (columns * self.number.size()) as u64;
            Packed::body(
                &self.input,
                &header,
                self.offset + skipped,
                self.number,
                self.order,
            )?
        };
        Ok((header, body))
    }

    /// A short last axis counts channels, which are colours if they are bytes.
    fn picture(
        &self,
        options: &Options,
        mut header: Header,
        channels: usize,
    ) -> Result<(Header, Body), Error> {
        let [columns, rows] = header.size();
        let mut samples = self.stored()?;
        if self.fortran {
            let index = |at: usize, row| row + rows * (at / channels + columns * (at % channels));
            samples = gather(&samples, [columns * channels, rows], index);
        }
        let mut options = options.clone();
        if self.number != Number::U8 || channels == 2 {
            options.band = Some(options.choose_band(&self.input, channels as u64, &mut header)?);
        }
        let samples = Picture::new(samples, channels, 255.0).into_samples(
            &self.input,
            &options,
            &mut header,
        )?;
        Ok((header, Body::Whole(samples)))
    }

    fn wrong_shape(&self) -> Error {
        (self
            .input
            .invalid(format_args!("the array has the shape {:?}", self.shape)))
        .with_remedy("save a matrix, or points as rows of x, y and z")
    }
}

/// Reads a description such as `'<f8'`.
fn data_type(input: &Input, description: &str) -> Result<(Number, Order), Error> {
    let Some(name) = description
        .strip_prefix('\'')
        .and_then(|rest| rest.split('\'').next())
    else {
        return Err(input
            .unsupported("the array holds records with named fields")
            .with_remedy("save `numpy.lib.recfunctions.structured_to_unstructured(array)`"));
    };
    let mut letters = name.trim_start_matches(['<', '>', '|', '=']).chars();
    let kind = letters
        .next()
        .map(|kind| if kind == 'b' { 'u' } else { kind });
    let number = kind
        .zip(letters.as_str().parse().ok())
        .and_then(|(kind, size)| Number::new(kind, size));
    let number = number.ok_or_else(|| {
        let remedy = if kind == Some('c') {
            "save `abs(array)` or `array.real`"
        } else {
            "save `array.astype(float)`"
        };
        (input.unsupported(format_args!(
            "the array's type {} is not one of plain real numbers",
            text::excerpt(name)
        )))
        .with_remedy(remedy)
    })?;
    Ok((
        number,
        if name.starts_with('>') {
            Order::Big
        } else {
            Order::Little
        },
    ))
}

/// A matrix in Fortran's order, from which rows are had by reading a piece of every column.
struct ByColumns(Array);

impl Source for ByColumns {
    fn number(&self) -> Number {
        self.0.number
    }

    fn append(
        &mut self,
        row: usize,
        wanted: usize,
        out: &mut Samples<'static>,
    ) -> Result<(), Error> {
        let Array {
            input,
            shape,
            number,
            order,
            offset,
            ..
        } = &self.0;
        let (columns, size) = (shape[1] as usize, number.size());
        let count = (256 * PIECE / (columns * size)).clamp(1, wanted);
        let mut bytes = input.zeros((count * columns * size) as u64)?;
        for column in 0..columns {
            let start = offset + (column as u64 * shape[0] + row as u64) * size as u64;
            let piece = input.slice(start, (count * size) as u64)?;
            for (line, value) in bytes
                .chunks_exact_mut(columns * size)
                .zip(piece.chunks_exact(size))
            {
                line[column * size..][..size].copy_from_slice(value);
            }
        }
        number.decode(&bytes, *order, out);
        Ok(())
    }
}
