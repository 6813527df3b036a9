//! From stored numbers to the values that they stand for: scale, offset and mask.

use epure_iso::Samples;

use super::Header;
use super::number::{Number, is_nodata, to_reals};
use super::source::{Body, Source};
use crate::{Error, Input};

/// Applies a `packing` (scale and offset) and a `mask`, whose zeros mark the missing samples.
pub(super) fn unpack(
    input: &Input,
    header: &mut Header,
    body: Body,
    packing: Option<[f64; 2]>,
    mask: Option<Box<dyn Source>>,
) -> Result<Body, Error> {
    let packing = packing.filter(|&packing| packing != [1.0, 0.0]);
    if packing.is_none() && mask.is_none() {
        return Ok(body);
    }
    let is_wide = |stored: &Samples<'_>| {
        matches!(stored, Samples::F64(_) | Samples::I32(_) | Samples::U32(_))
    };
    let wide = match &body {
        Body::Whole(stored) => is_wide(stored),
        Body::Stream(source) => is_wide(&source.number().reserve(input, 0)?),
    };
    let mut rule = Unpacker {
        input: input.clone(),
        columns: header.columns,
        number: if wide || packing.is_some() {
            Number::F64
        } else {
            Number::F32
        },
        // The nodata value is a stored number, so it cannot be compared after scaling.
        nodata: header.nodata.take_if(|_| packing.is_some()),
        packing,
        mask,
        ahead: Vec::new(),
    };
    Ok(match body {
        Body::Whole(stored) => {
            let mut values = rule.number.reserve(input, stored.len() as u64)?;
            rule.append(0, &stored, &mut values)?;
            Body::Whole(values)
        }
        Body::Stream(source) => Body::Stream(Box::new(Unpacked { source, rule })),
    })
}

struct Unpacker {
    input: Input,
    columns: usize,
    /// The type of the values.
    number: Number,
    nodata: Option<f64>,
    packing: Option<[f64; 2]>,
    mask: Option<Box<dyn Source>>,
    /// Whether the next samples are there: the mask's strips need not end where the data's do.
    ahead: Vec<bool>,
}

impl Unpacker {
    /// Appends the values of the `stored` rows, of which the first is `row`.
    fn append(
        &mut self,
        row: usize,
        stored: &Samples<'_>,
        out: &mut Samples<'static>,
    ) -> Result<(), Error> {
        self.read_mask(row, stored.len() / self.columns)?;
        let single = matches!(stored, Samples::F32(_));
        let mut present = self.ahead.drain(..stored.len().min(self.ahead.len()));
        let values = to_reals(stored).into_iter().map(|value| {
            let marked = |nodata| value == nodata || (single && is_nodata(value, nodata));
            match self.packing {
                _ if present.next() == Some(false) || self.nodata.is_some_and(marked) => f64::NAN,
                Some([scale, offset]) => value * scale + offset,
                None => value,
            }
        });
        match out {
            Samples::F32(out) => out.to_mut().extend(values.map(|value| value as f32)),
            Samples::F64(out) => out.to_mut().extend(values),
            _ => unreachable!("the samples were reserved as reals"),
        }
        Ok(())
    }

    fn read_mask(&mut self, row: usize, rows: usize) -> Result<(), Error> {
        let Some(mask) = &mut self.mask else {
            return Ok(());
        };
        while self.ahead.len() < rows * self.columns {
            let done = self.ahead.len() / self.columns;
            let mut flags = mask.number().reserve(&self.input, 0)?;
            mask.append(row + done, rows - done, &mut flags)?;
            self.ahead
                .extend(to_reals(&flags).into_iter().map(|flag| flag != 0.0));
        }
        Ok(())
    }
}

struct Unpacked {
    source: Box<dyn Source>,
    rule: Unpacker,
}

impl Source for Unpacked {
    fn number(&self) -> Number {
        self.rule.number
    }

    fn append(
        &mut self,
        row: usize,
        wanted: usize,
        out: &mut Samples<'static>,
    ) -> Result<(), Error> {
        let mut stored = self.source.number().reserve(&self.rule.input, 0)?;
        self.source.append(row, wanted, &mut stored)?;
        self.rule.append(row, &stored, out)
    }
}
