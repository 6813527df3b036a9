//! Lines, with the numbers that messages need.

/// The lines of a text with their numbers from 1. LF, CR LF and CR all end a line.
pub(crate) fn lines(text: &str) -> Lines<'_> {
    Lines {
        rest: text,
        count: 0,
    }
}

/// The length of the line ending that `bytes` start with, unless they are empty.
#[inline]
pub(crate) fn line_ending(bytes: &[u8]) -> usize {
    match bytes {
        [] => 0,
        [b'\r', b'\n', ..] => 2,
        // What a CR LF becomes when it is written through a text stream on Windows.
        [b'\r', b'\r', b'\n', ..] => 3,
        _ => 1,
    }
}

/// See [`lines`].
#[derive(Clone, Debug)]
pub(crate) struct Lines<'a> {
    rest: &'a str,
    count: usize,
}

impl<'a> Iterator for Lines<'a> {
    type Item = (usize, &'a str);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let bytes = self.rest.as_bytes();
        if bytes.is_empty() {
            return None;
        }
        let end = memchr::memchr2(b'\n', b'\r', bytes).unwrap_or(bytes.len());
        let ending = line_ending(&bytes[end..]);
        let line = &self.rest[..end];
        self.rest = &self.rest[end + ending..];
        self.count += 1;
        Some((self.count, line))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_ending_counts_once() {
        let found: Vec<_> = lines("a\nb\r\nc\r\rd\r\r\ne").collect();
        assert_eq!(
            found,
            [(1, "a"), (2, "b"), (3, "c"), (4, ""), (5, "d"), (6, "e")]
        );
    }
}
