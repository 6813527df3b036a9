//! Surfer's grids: ASCII (`DSAA`), binary of version 6 (`DSBB`) and of version 7 (`DSRB`).
//! In all of them the first row is the southern one.

use epure_iso::{Placement, Samples};

use super::number::{Number, Order, widen, with_values};
use super::source::{Body, Packed, sized};
use super::words::Words;
use super::{Header, Options};
use crate::limits::MAX_CELLS;
use crate::{Error, Input};

/// Surfer blanks a node with 1.70141e38 or more, here rounded down to allow for single precision.
const BLANK: f64 = 1.7014e38;

pub(super) fn open(input: &Input, options: &Options) -> Result<(Header, Body), Error> {
    let (mut header, mut samples, blank) = match input.head()?.first_chunk() {
        Some(b"DSBB") => version_6(input)?,
        Some(b"DSRB") => version_7(input)?,
        _ => ascii(input)?,
    };
    options.choose_band(input, 1, &mut header)?;
    header.geographic = super::sidecars::looks_like_degrees(&header);
    let is_blank = |value: f64| value >= BLANK || value == blank;
    match &mut samples {
        Samples::F32(values) => blank_out(values.to_mut(), f32::NAN, is_blank),
        Samples::F64(values) => blank_out(values.to_mut(), f64::NAN, is_blank),
        _ => {}
    }
    Ok((header, Body::Whole(samples)))
}

fn blank_out<T: Copy + Into<f64>>(values: &mut [T], nan: T, is_blank: impl Fn(f64) -> bool) {
    for value in values.iter_mut().filter(|value| is_blank(widen(**value))) {
        *value = nan;
    }
}

/// The header, the samples and the file's own blank value.
type Parts = (Header, Samples<'static>, f64);

fn ascii(input: &Input) -> Result<Parts, Error> {
    let mut words = Words::new(input, "dsaa")?;
    words.peek()?;
    words.skip();
    let (columns, rows) = (
        words.count("number of columns")?,
        words.count("number of rows")?,
    );
    let mut ranges = [[0.0; 2]; 3];
    for bound in ranges.as_flattened_mut() {
        *bound = words.field("ranges")?;
    }
    let mut header = sized(input, columns, rows)?;
    let [x, y, _] = ranges;
    header.place(Placement::Extent { x, y });
    let total = columns * rows;
    words.require(total)?;
    input.check_limit(total, MAX_CELLS, "samples")?;
    let mut values = input.reserve(total)?;
    words.append([0, total, total], &mut values)?;
    Ok((header, values.into(), BLANK))
}

fn version_6(input: &Input) -> Result<Parts, Error> {
    let [columns, rows] = fields(input, 4, Number::U16)?;
    let [x0, x1, y0, y1] = fields(input, 8, Number::F64)?;
    let mut header = sized(input, columns as u64, rows as u64)?;
    header.place(Placement::Extent {
        x: [x0, x1],
        y: [y0, y1],
    });
    let samples = values(input, &header, 56, Number::F32)?;
    Ok((header, samples, BLANK))
}

/// Sections, each with a tag and a length. `DATA` follows `GRID`; fault lines may come later.
fn version_7(input: &Input) -> Result<Parts, Error> {
    let mut grid = None;
    let mut at = 0;
    loop {
        let [length] = fields(input, at + 4, Number::U32)?;
        let start = at + 8;
        match (&*input.slice(at, 4)?, grid.take()) {
            (b"GRID", _) => {
                let [rows, columns] = fields(input, start, Number::U32)?;
                let [x, y, dx, dy, _, _, _, blank] = fields(input, start + 8, Number::F64)?;
                let mut header = sized(input, columns as u64, rows as u64)?;
                header.place(Placement::regular([x, y], [dx, dy]));
                grid = Some((header, blank));
            }
            (b"DATA", Some((header, blank))) => {
                let samples = values(input, &header, start, Number::F64)?;
                return Ok((header, samples, blank));
            }
            (tag, earlier) if tag.iter().all(u8::is_ascii_uppercase) => grid = earlier,
            _ => {
                return Err(input
                    .invalid("no section of a Surfer grid starts here")
                    .at_byte(at));
            }
        }
        at = start + length as u64;
    }
}

fn fields<const N: usize>(input: &Input, at: u64, number: Number) -> Result<[f64; N], Error> {
    let bytes = input.slice(at, (N * number.size()) as u64)?;
    let samples = number.samples(input, &bytes, Order::Little)?;
    Ok(with_values!(samples, values => std::array::from_fn(|index| widen(values[index]))))
}

fn values(
    input: &Input,
    header: &Header,
    at: u64,
    number: Number,
) -> Result<Samples<'static>, Error> {
    Packed::body(input, header, at, number, Order::Little)?.whole(input, header.size())
}
