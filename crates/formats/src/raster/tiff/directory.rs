//! The tags of a TIFF or BigTIFF image.

use std::borrow::Cow;

use crate::raster::number::{Number, Order, to_reals};
use crate::{Error, Input, text};

/// How many directories are searched for a full-size image, so that a loop of them ends.
const MOST_DIRECTORIES: usize = 10_000;

const SUBFILE_TYPE: u16 = 254;
const OVERVIEW: u64 = 1;
const MASK: u64 = 4;

struct Entry {
    tag: u16,
    kind: u64,
    count: u64,
    /// The offset of the field that holds the value, or the value's offset.
    field: u64,
}

pub(super) struct Directory {
    input: Input,
    pub(super) order: Order,
    /// The size of an offset: 4, or 8 in BigTIFF.
    word: u64,
    entries: Vec<Entry>,
    next: u64,
    /// The image that says which pixels of this one hold data.
    pub(super) mask: Option<Box<Self>>,
}

impl Directory {
    /// The images of a file, each with its mask, and without thumbnails and overviews.
    pub(super) fn pages(input: &Input) -> Result<Vec<Self>, Error> {
        let start = input.slice(0, 8)?;
        let order = if start[0] == b'I' {
            Order::Little
        } else {
            Order::Big
        };
        let word = if order.unsigned(&start[2..4]) == 43 {
            8
        } else {
            4
        };
        let mut offset = order.unsigned(&input.slice(word, word)?);
        let (mut pages, mut seen, mut entries) = (Vec::<Self>::new(), Vec::new(), 0);
        // Directories that overlap could list more entries than the file has bytes.
        while offset != 0
            && seen.len() < MOST_DIRECTORIES
            && !seen.contains(&offset)
            && entries < input.size()
        {
            seen.push(offset);
            let directory = match Self::read(input, order, word, offset) {
                Err(_) if !pages.is_empty() => break,
                other => other?,
            };
            offset = directory.next;
            entries += directory.entries.len() as u64;
            let kind = directory.integer(SUBFILE_TYPE, 0)? & (OVERVIEW | MASK);
            match (kind, pages.last_mut()) {
                (0, _) => pages.push(directory),
                (MASK, Some(page)) if page.mask.is_none() => page.mask = Some(Box::new(directory)),
                _ => {}
            }
        }
        if pages.is_empty() {
            return Err(input
                .invalid("the file holds no image")
                .with_remedy("it is damaged, so write it again"));
        }
        Ok(pages)
    }

    fn read(input: &Input, order: Order, word: u64, offset: u64) -> Result<Self, Error> {
        let (count_size, entry_size) = if word == 8 { (8, 20) } else { (2, 12) };
        let count = order
            .unsigned(&input.slice(offset, count_size)?)
            .min(0xffff);
        let first = offset + count_size;
        let bytes = input.slice(first, count * entry_size + word)?;
        let (table, next) = bytes.split_at((count * entry_size) as usize);
        let entry = |(index, entry): (u64, &[u8])| Entry {
            tag: order.unsigned(&entry[..2]) as u16,
            kind: order.unsigned(&entry[2..4]),
            count: order.unsigned(&entry[4..4 + word as usize]),
            field: first + index * entry_size + 4 + word,
        };
        Ok(Self {
            input: input.clone(),
            order,
            word,
            entries: (0..)
                .zip(table.chunks(entry_size as usize))
                .map(entry)
                .collect(),
            next: order.unsigned(next),
            mask: None,
        })
    }

    /// The type and the bytes of a tag's values.
    fn value(&self, tag: u16) -> Result<(Number, Cow<'_, [u8]>), Error> {
        let Some(entry) = self.entries.iter().find(|entry| entry.tag == tag) else {
            return Ok((Number::U8, Cow::default()));
        };
        let number = match entry.kind {
            1 | 2 | 7 => Number::U8,
            3 => Number::U16,
            4 | 13 => Number::U32,
            6 => Number::I8,
            8 => Number::I16,
            9 => Number::I32,
            11 => Number::F32,
            12 => Number::F64,
            16 | 18 => Number::U64,
            17 => Number::I64,
            kind => {
                let cause = format!("tag {tag} has the unexpected type {kind}");
                return Err(self.input.invalid(cause).at_byte(entry.field));
            }
        };
        let length = entry.count.saturating_mul(number.size() as u64);
        let offset = match length <= self.word {
            true => entry.field,
            false => self
                .order
                .unsigned(&self.input.slice(entry.field, self.word)?),
        };
        Ok((number, self.input.slice(offset, length)?))
    }

    /// The bytes of a tag, or none if it is absent.
    pub(super) fn bytes(&self, tag: u16) -> Result<Cow<'_, [u8]>, Error> {
        Ok(self.value(tag)?.1)
    }

    pub(super) fn reals(&self, tag: u16) -> Result<Vec<f64>, Error> {
        let (number, bytes) = self.value(tag)?;
        Ok(to_reals(&number.samples(
            &self.input,
            &bytes,
            self.order,
        )?))
    }

    pub(super) fn integers(&self, tag: u16) -> Result<Vec<u64>, Error> {
        Ok(self
            .reals(tag)?
            .into_iter()
            .map(|value| value as u64)
            .collect())
    }

    pub(super) fn integer(&self, tag: u16, default: u64) -> Result<u64, Error> {
        Ok(self.integers(tag)?.first().copied().unwrap_or(default))
    }

    pub(super) fn text(&self, tag: u16) -> Result<String, Error> {
        let bytes = self.bytes(tag)?;
        let end = memchr::memchr(0, &bytes).unwrap_or(bytes.len());
        Ok(text::decode(&bytes[..end]).into_owned())
    }
}

/// The error for a kind of TIFF that is not read. `predicate` follows "this TIFF".
pub(super) fn unsupported(input: &Input, predicate: impl std::fmt::Display) -> Error {
    (input.unsupported(format_args!("this TIFF {predicate}, which cannot be read")))
        .with_remedy("convert it with `gdal_translate -co COMPRESS=DEFLATE FILE out.tif`")
}
