//! Bytes that must wait for the end of a file.

use std::io::{self, BufReader, BufWriter, Read, Seek, Write};
use std::path::Path;

use tempfile::SpooledTempFile;

/// So many bytes stay in memory, and a small result needs no further file.
const IN_MEMORY: usize = 1 << 20;
const BUFFER: usize = 1 << 16;

/// Its file has no name, so not even a process that is killed leaves it behind.
pub(super) struct Spool(BufWriter<SpooledTempFile>);

impl Spool {
    /// On the disk of `neighbour`, if there is one: the system's temporary files may be in memory.
    pub(super) fn beside(neighbour: Option<&Path>) -> io::Result<Self> {
        let neighbour = neighbour.map(std::path::absolute).transpose()?;
        let file = match neighbour.as_deref().and_then(Path::parent) {
            Some(folder) => tempfile::spooled_tempfile_in(IN_MEMORY, folder),
            None => tempfile::spooled_tempfile(IN_MEMORY),
        };
        Ok(Self(BufWriter::with_capacity(BUFFER, file)))
    }

    pub(super) fn writer(&mut self) -> &mut impl Write {
        &mut self.0
    }

    /// All that was written.
    pub(super) fn into_reader(self) -> io::Result<impl Read> {
        let mut file = self.0.into_inner()?;
        file.rewind()?;
        Ok(BufReader::with_capacity(BUFFER, file))
    }
}
