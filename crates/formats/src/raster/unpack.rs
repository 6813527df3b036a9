//! From stored numbers to the values that they stand for: scale, offset and mask.

use epure_iso::Samples;

use super::Header;
use super::nodata::{is_near, stored_nodata};
use super::number::{Number, to_reals};
use super::source::{Block, Body, Source};
use crate::note::Note;
use crate::{Error, Input, Scaling};

/// Applies a `packing` and a `mask`, whose zeros mark the missing samples. `nodata` is the user's.
pub(super) fn unpack(
    input: &Input,
    header: &mut Header,
    body: Body,
    packing: Option<Scaling>,
    nodata: Option<f64>,
    mask: Option<Box<dyn Source>>,
) -> Result<Body, Error> {
    let packing = packing.filter(|packing| !packing.is_identity());
    if packing.is_none() && mask.is_none() {
        return Ok(body);
    }
    let stored = body.number();
    let mut gaps = Vec::new();
    if let Some(scaling) = packing {
        header.meaning.single_precision = false;
        // The file's nodata value is a stored number, so it cannot be compared after scaling.
        gaps.extend(header.nodata.take());
        gaps.extend(
            nodata
                .into_iter()
                .flat_map(|v| stored_nodata(v, scaling, stored)),
        );
    }
    let is_wide = stored.size() >= 4 && stored != Number::F32;
    let mut rule = Unpacker {
        input: input.clone(),
        columns: header.columns,
        number: if is_wide || packing.is_some() {
            Number::F64
        } else {
            Number::F32
        },
        gaps,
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
    /// The stored numbers that mark a missing sample.
    gaps: Vec<f64>,
    packing: Option<Scaling>,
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
        let number = Number::of(stored);
        let is_real = number.limits().is_none();
        let mut present = self.ahead.drain(..stored.len().min(self.ahead.len()));
        let values = to_reals(stored).into_iter().map(|value| {
            let marked = |&gap: &f64| value == gap || (is_real && is_near(value, gap));
            match self.packing {
                _ if present.next() == Some(false) || self.gaps.iter().any(marked) => f64::NAN,
                Some(scaling) if number == Number::F32 => scaling.apply_to_single(value as f32),
                Some(scaling) => scaling.apply(value),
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

    fn crop(&mut self, block: &Block) -> bool {
        // A mask is a TIFF's, and so can always be cropped.
        let is_cropped =
            self.source.crop(block) && self.rule.mask.iter_mut().all(|it| it.crop(block));
        if is_cropped {
            self.rule.columns = block.columns.len();
        }
        is_cropped
    }

    fn is_incremental(&self) -> bool {
        self.source.is_incremental()
    }

    fn findings(&self) -> Option<Note> {
        self.source.findings()
    }
}
