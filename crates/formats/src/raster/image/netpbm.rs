//! PBM, PGM and PPM, plain or binary. Values are not rescaled by the stated maximum.

use epure_iso::Samples;

use super::Picture;
use super::decoding::{self, unpack_bits};
use crate::raster::Header;
use crate::raster::number::{Number, Order};
use crate::{Error, Input};

pub(super) fn read(input: &Input) -> Result<(Header, Picture), Error> {
    let bytes = input.bytes()?;
    let kind = bytes[1] - b'0';
    let mut cursor = Tokens {
        input,
        bytes: &bytes,
        at: 2,
    };
    let (columns, rows) = (cursor.number(10)?, cursor.number(10)?);
    let header = decoding::header(input, columns, rows)?;
    let bitmap = kind % 3 == 1;
    let white = if bitmap { 1 } else { cursor.number(10)? };
    if !(1..=65535).contains(&white) {
        return Err(input.invalid(format_args!(
            "its greatest value is {white}, not 1 to 65535"
        )));
    }
    let channels = if kind.is_multiple_of(3) { 3 } else { 1 };
    let count = columns * rows * channels;
    let samples = match kind {
        1..=3 => cursor.plain(count, if bitmap { 1 } else { 10 })?,
        4 => {
            let row_bytes = columns.div_ceil(8);
            let packed = input.slice(cursor.start_of(row_bytes * rows), row_bytes * rows)?;
            let mut values = input.reserve::<u8>(count)?;
            for row in packed.chunks(row_bytes as usize) {
                values.extend(unpack_bits(row, 1, header.columns).map(|bit| bit as u8));
            }
            values.into()
        }
        _ => {
            let number = if white > 255 { Number::U16 } else { Number::U8 };
            let length = count * number.size() as u64;
            number.samples(
                input,
                &input.slice(cursor.start_of(length), length)?,
                Order::Big,
            )?
        }
    };
    let picture = Picture::new(samples, channels as usize, white as f64);
    Ok((
        header,
        if bitmap {
            picture.with_grey_ramp(1, true)
        } else {
            picture
        },
    ))
}

struct Tokens<'a> {
    input: &'a Input,
    bytes: &'a [u8],
    at: usize,
}

impl Tokens<'_> {
    /// The next number, of at most so many `digits`, after spaces and comments.
    fn number(&mut self, digits: usize) -> Result<u64, Error> {
        let mut in_comment = false;
        while let Some(&byte) = self.bytes.get(self.at) {
            in_comment = byte == b'#' || (in_comment && byte != b'\n' && byte != b'\r');
            if !in_comment && !byte.is_ascii_whitespace() {
                break;
            }
            self.at += 1;
        }
        let rest = &self.bytes[self.at..];
        let length = rest
            .iter()
            .take(digits)
            .take_while(|byte| byte.is_ascii_digit())
            .count();
        if length == 0 {
            let error = self
                .input
                .invalid("a whole number should be here")
                .at_byte(self.at as u64);
            return Err(error.with_remedy("the image is cut short or damaged, so save it again"));
        }
        self.at += length;
        Ok(rest[..length]
            .iter()
            .fold(0, |sum, digit| sum * 10 + u64::from(digit - b'0')))
    }

    fn plain(&mut self, count: u64, digits: usize) -> Result<Samples<'static>, Error> {
        self.input.require(count)?;
        let mut values = self.input.reserve::<u16>(count)?;
        for _ in 0..count {
            let value = u16::try_from(self.number(digits)?);
            values.push(value.map_err(|_| {
                self.input
                    .invalid("a value is above 65535")
                    .at_byte(self.at as u64)
            })?);
        }
        Ok(values.into())
    }

    /// One space parts the header from `length` bytes of pixels, or two if Windows wrote it.
    fn start_of(&self, length: u64) -> u64 {
        let rest = &self.bytes[self.at..];
        let windows = rest.starts_with(b"\r\n") && rest.len() as u64 >= length + 2;
        self.at as u64 + 1 + u64::from(windows)
    }
}
