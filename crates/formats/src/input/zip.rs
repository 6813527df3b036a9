//! Just enough of zip for `.npz` archives, and for a single file zipped as downloads are.
//!
//! The `zip` crate would add 9 crates, and 11 s of compiling, to a build without features.

use std::io::{BufReader, Read};

use super::store::spool;
use super::{HEAD, Input};
use crate::Error;
use crate::limits::MAX_STREAM_BYTES;

/// What a 32-bit field holds when the true value is in a zip64 record.
const ESCAPE: u64 = 0xffff_ffff;

/// A file in an archive.
pub(crate) struct Member {
    pub(crate) name: String,
    encrypted: bool,
    method: u64,
    checksum: u64,
    size: u64,
    packed_size: u64,
    offset: u64,
}

fn field(bytes: &[u8], at: usize, length: usize) -> Option<u64> {
    let bytes = bytes.get(at..at + length)?.iter().rev();
    Some(bytes.fold(0, |value, &byte| value << 8 | u64::from(byte)))
}

fn damaged(input: &Input) -> Error {
    (input.invalid("the zip archive is cut short or damaged"))
        .with_remedy("copy or download it again")
}

/// The files that the archive's directory lists, without folders and macOS's shadow files.
pub(crate) fn members(input: &Input) -> Result<Vec<Member>, Error> {
    let length = input.size().min(1 << 17);
    let tail = input.slice(input.size() - length, length)?;
    let (offset, size) = directory(&tail).ok_or_else(|| damaged(input))?;
    let directory = input.slice(offset, size)?;
    let (mut members, mut rest) = (Vec::new(), &*directory);
    while rest.starts_with(b"PK\x01\x02") {
        members.push(entry(&mut rest).ok_or_else(|| damaged(input))?);
    }
    members.retain(|member| !member.name.ends_with('/') && !member.name.starts_with("__MACOSX/"));
    Ok(members)
}

/// The offset and size of the directory.
fn directory(tail: &[u8]) -> Option<(u64, u64)> {
    let end = memchr::memmem::rfind(tail, b"PK\x05\x06")?;
    let found = (field(tail, end + 16, 4)?, field(tail, end + 12, 4)?);
    if found.0 != ESCAPE && found.1 != ESCAPE {
        return Some(found);
    }
    let end = memchr::memmem::rfind(tail, b"PK\x06\x06")?;
    Some((field(tail, end + 48, 8)?, field(tail, end + 40, 8)?))
}

fn entry(rest: &mut &[u8]) -> Option<Member> {
    let record = *rest;
    let length = |at| Some(field(record, at, 2)? as usize);
    let (name, after) = record.get(46..)?.split_at_checked(length(28)?)?;
    let (mut extra, after) = after.split_at_checked(length(30)?)?;
    *rest = after.get(length(32)?..)?;
    while field(extra, 0, 2).is_some_and(|id| id != 1) {
        extra = extra.get(4 + field(extra, 2, 2)? as usize..)?;
    }
    let mut wide = (4..).step_by(8).map(|at| field(extra, at, 8));
    let mut long = |at| {
        field(record, at, 4)
            .filter(|&value| value != ESCAPE)
            .or_else(|| wide.next()?)
    };
    Some(Member {
        name: String::from_utf8_lossy(name).into_owned(),
        encrypted: field(record, 8, 2)? & 1 == 1,
        method: field(record, 10, 2)?,
        checksum: field(record, 16, 4)?,
        size: long(24)?,
        packed_size: long(20)?,
        offset: long(42)?,
    })
}

impl Member {
    /// Its name without this `extension`, if it has that in any letter case.
    pub(crate) fn stem(&self, extension: &str) -> Option<&str> {
        let (stem, own) = self.name.rsplit_once('.')?;
        own.eq_ignore_ascii_case(extension).then_some(stem)
    }

    fn reader(&self, input: &Input) -> Result<Box<dyn Read>, Error> {
        let local = input.slice(self.offset, 30)?;
        let lengths: Option<u64> = [26, 28].iter().map(|&at| field(&local, at, 2)).sum();
        let start = self.offset + 30 + lengths.unwrap_or_default();
        input.require(start.saturating_add(self.packed_size))?;
        let packed = input.reader_at(start).take(self.packed_size);
        match self.method {
            0 if !self.encrypted => Ok(Box::new(packed)),
            8 if !self.encrypted => Ok(Box::new(flate2::bufread::DeflateDecoder::new(
                BufReader::new(packed),
            ))),
            _ => Err(input
                .unsupported("the zip archive is encrypted, or packed in a rare way")
                .with_remedy("unpack it first")),
        }
    }

    /// The first few thousand bytes.
    pub(crate) fn start(&self, input: &Input) -> Result<Input, Error> {
        let mut bytes = Vec::new();
        let read = self
            .reader(input)?
            .take(HEAD as u64)
            .read_to_end(&mut bytes);
        read.map_err(|_| damaged(input))?;
        Ok(input.with_bytes(bytes))
    }

    /// The whole file, under a name that adds its own to the archive's.
    pub(crate) fn unpack(&self, input: &Input) -> Result<Input, Error> {
        input.check_limit(
            self.size,
            usize::try_from(MAX_STREAM_BYTES).unwrap_or(usize::MAX),
            "bytes when unpacked",
        )?;
        let mut reader = flate2::CrcReader::new(self.reader(input)?.take(self.size));
        let store = spool(input.name(), &mut reader, MAX_STREAM_BYTES)?;
        if u64::from(reader.crc().sum()) != self.checksum {
            return Err(damaged(input));
        }
        Ok(Input {
            name: format!("{}/{}", input.name, self.name),
            store: store.into(),
            ..input.clone()
        })
    }
}
