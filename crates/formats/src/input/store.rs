//! Where the bytes of an input are kept.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use crate::{Error, ErrorKind};

/// A stream longer than this is kept in a nameless temporary file rather than in memory.
const SPOOL: u64 = 64 << 20;

pub(super) enum Store {
    Memory(Vec<u8>),
    File(Mutex<File>, u64),
    /// A file that is opened for each read.
    Unheld(PathBuf, u64),
    /// Several files, none of which is open.
    Parts(Vec<PathBuf>),
}

impl Store {
    /// Lets `read` have the file, from this `offset` on.
    pub(super) fn read_at(
        &self,
        offset: u64,
        read: impl FnOnce(&mut File) -> io::Result<usize>,
    ) -> io::Result<usize> {
        let from = |file: &mut File| file.seek(SeekFrom::Start(offset)).and_then(|_| read(file));
        match self {
            Self::File(file, _) => from(&mut file.lock().unwrap_or_else(PoisonError::into_inner)),
            Self::Unheld(path, _) => from(&mut File::open(path)?),
            Self::Memory(_) | Self::Parts(_) => Err(io::ErrorKind::Unsupported.into()),
        }
    }
}

/// Keeps a stream where it can be read again, in bounded memory.
pub(super) fn spool(name: &str, mut stream: impl Read, limit: u64) -> Result<Store, Error> {
    let failed = |error: io::Error| match error.kind() {
        io::ErrorKind::UnexpectedEof | io::ErrorKind::InvalidInput | io::ErrorKind::InvalidData => {
            let cause = format!("the packed data is cut short or damaged ({error})");
            Error::new(ErrorKind::Invalid, name, cause).with_remedy("copy or download it again")
        }
        _ => Error::reading(name, &error),
    };
    let mut start = Vec::new();
    let first = SPOOL.min(limit);
    let taken = stream.by_ref().take(first).read_to_end(&mut start);
    if (taken.map_err(failed)? as u64) < first {
        return Ok(Store::Memory(start));
    }
    if start.iter().all(|&byte| byte == 0) {
        let cause = "it starts with millions of zero bytes, as no known format does";
        return Err(Error::new(ErrorKind::Unsupported, name, cause));
    }
    let mut file = tempfile::tempfile().map_err(failed)?;
    file.write_all(&start).map_err(failed)?;
    let size = first + io::copy(&mut stream.take(limit - first + 1), &mut file).map_err(failed)?;
    if size > limit {
        let cause = format!("it runs to more than the limit of {limit} bytes for a stream");
        return Err(
            Error::new(ErrorKind::Limit, name, cause).with_remedy("save it as a plain file")
        );
    }
    Ok(Store::File(Mutex::new(file), size))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_endless_stream_stops_at_the_limit() {
        let error = spool("pipe", io::repeat(b'1'), 1000).err().unwrap();
        assert_eq!(error.kind(), ErrorKind::Limit);
        let fits = spool("pipe", io::repeat(b'1').take(1000), 1000);
        assert!(matches!(fits, Ok(Store::File(_, 1000))));
    }

    #[test]
    fn endless_zeros_are_refused_without_filling_the_disk() {
        let error = spool("zeros", io::repeat(0), 1000).err().unwrap();
        assert_eq!(error.kind(), ErrorKind::Unsupported);
    }
}
