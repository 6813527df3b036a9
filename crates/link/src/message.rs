//! Bytes to send, and where they may be cut.

use std::time::Duration;

/// What is to be sent: pieces that each arrive without a poll in their midst, if the device's
/// buffer can hold them. A longer one is cut after a comma.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Message {
    pub(crate) bytes: Vec<u8>,
    /// Where each piece ends.
    ends: Vec<usize>,
    /// After how many bytes the device needs time, and how much.
    pauses: Vec<(usize, Duration)>,
    pub(crate) opening: Vec<u8>,
    pub(crate) abort: Vec<u8>,
}

impl Message {
    /// An empty one.
    pub fn new() -> Self {
        Self::default()
    }

    /// A few bytes that go before any handshake, such as those that set one up.
    #[must_use]
    pub fn with_opening(mut self, bytes: impl Into<Vec<u8>>) -> Self {
        self.opening = bytes.into();
        self
    }

    /// A few bytes that leave the device at rest if the sending is interrupted. No handshake holds
    /// them back.
    #[must_use]
    pub fn with_abort(mut self, bytes: impl Into<Vec<u8>>) -> Self {
        self.abort = bytes.into();
        self
    }

    /// Adds a piece.
    pub fn push(&mut self, piece: &[u8]) {
        self.bytes.extend_from_slice(piece);
        self.ends.extend((!piece.is_empty()).then_some(self.len()));
    }

    /// Keeps the line quiet for so long once the last piece has left.
    pub fn pause(&mut self, time: Duration) {
        let end = self.len();
        match self.pauses.last_mut() {
            Some((last, sum)) if *last == end => *sum = sum.saturating_add(time),
            _ => self.pauses.push((end, time)),
        }
    }

    /// The number of bytes in the pieces.
    pub fn len(&self) -> usize {
        self.bytes.len()
    }

    /// Whether there is no piece.
    pub fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }

    /// The first end of a piece at or after `place`.
    pub(crate) fn end_from(&self, place: usize) -> usize {
        let next = self.ends.get(self.ends.partition_point(|&end| end < place));
        next.copied().unwrap_or(self.len())
    }

    pub(crate) fn pause_at(&self, place: usize) -> Option<Duration> {
        let found = self.pauses.binary_search_by_key(&place, |&(end, _)| end);
        found.ok().map(|index| self.pauses[index].1)
    }

    /// Where to stop, for at most `room` bytes from `start`. Only a piece with more than `longest`
    /// bytes to go is cut.
    pub(crate) fn cut(&self, start: usize, room: usize, longest: usize) -> usize {
        let pause = (self.pauses).get(self.pauses.partition_point(|&(end, _)| end <= start));
        let limit = (start + room).min(pause.map_or(self.len(), |&(end, _)| end));
        let whole = self.ends[..self.ends.partition_point(|&end| end <= limit)].last();
        match whole {
            Some(&end) if end > start => end,
            _ if self.end_from(start + 1) - start <= longest => start,
            _ => (self.bytes[start..limit].iter())
                .rposition(|&byte| byte == b',')
                .map_or(limit, |comma| start + comma + 1),
        }
    }
}
