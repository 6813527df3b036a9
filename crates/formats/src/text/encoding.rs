//! From bytes to a string, whatever program wrote them.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1251, WINDOWS_1252};

/// How much of a file is looked at to guess what it is.
const SAMPLE: usize = 4096;

/// Decodes a text file. UTF-8, which is nearly every file, is borrowed and not copied.
///
/// Digits and separators are the same in every legacy code page, so a wrong guess can garble a
/// name but never a number.
pub(crate) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let (encoding, body) = match marked_encoding(bytes) {
        Some(found) => found,
        None => match std::str::from_utf8(bytes) {
            Ok(text) => return Cow::Borrowed(without_end_mark(text)),
            Err(_) => (code_page(bytes), bytes),
        },
    };
    match encoding.decode_without_bom_handling(body).0 {
        Cow::Borrowed(text) => Cow::Borrowed(without_end_mark(text)),
        Cow::Owned(mut text) => {
            text.truncate(without_end_mark(&text).len());
            Cow::Owned(text)
        }
    }
}

/// Whether the start of a file reads as text in an encoding that [`decode`] knows.
pub(crate) fn is_text(bytes: &[u8]) -> bool {
    let start = decode(&bytes[..bytes.len().min(SAMPLE)]);
    let binary = |c: &char| c.is_ascii_control() && !c.is_ascii_whitespace();
    if !start.contains('\0') {
        return start.chars().filter(binary).count() <= 2 + start.len() / 50;
    }
    // Instruments end a string with a NUL, or pad a file with them. Binary data has other
    // control characters too, and few lines.
    let start = start.trim_end_matches('\0');
    let (nuls, lines) = (start.matches('\0').count(), super::lines(start).count());
    lines >= 3 && nuls <= lines.min(start.len() / 6) && start.chars().filter(binary).count() == nuls
}

/// The text without its stray NULs. Those within a number may stand for lost digits, so they
/// leave a mark that keeps it from being read.
pub(crate) fn without_nuls(text: Cow<'_, str>) -> Cow<'_, str> {
    if memchr::memchr(0, text.as_bytes()).is_none() {
        return text;
    }
    let in_number = |c: char| c.is_ascii_digit() || c == '.';
    let mut clean = String::with_capacity(text.len());
    for piece in text.split('\0') {
        if clean.ends_with(in_number) && piece.starts_with(in_number) {
            clean.push(char::REPLACEMENT_CHARACTER);
        }
        clean.push_str(piece);
    }
    Cow::Owned(clean)
}

/// DOS programs end a text file with Ctrl-Z.
fn without_end_mark(text: &str) -> &str {
    text.trim_end_matches('\x1a')
}

/// The encoding that a byte-order mark states, or that the zero bytes of UTF-16 betray.
fn marked_encoding(bytes: &[u8]) -> Option<(&'static Encoding, &[u8])> {
    if let Some((encoding, length)) = Encoding::for_bom(bytes) {
        let mut body = &bytes[length..];
        // A tool that adds a mark does not always look for one first.
        while let Some(rest) = body
            .strip_prefix(b"\xef\xbb\xbf")
            .filter(|_| encoding == UTF_8)
        {
            body = rest;
        }
        return Some((encoding, body));
    }
    let (units, _) = bytes[..bytes.len().min(SAMPLE)].as_chunks::<2>();
    let mostly_ascii = |low: usize| {
        let ascii = |unit: &&[u8; 2]| unit[1 - low] == 0 && (9..127).contains(&unit[low]);
        units.iter().filter(ascii).count() * 2 > units.len()
    };
    if mostly_ascii(0) {
        Some((UTF_16LE, bytes))
    } else if mostly_ascii(1) {
        Some((UTF_16BE, bytes))
    } else {
        None
    }
}

/// Western words have a few accented letters among plain ones; Cyrillic words have nothing else.
fn code_page(bytes: &[u8]) -> &'static Encoding {
    let start = &bytes[..bytes.len().min(SAMPLE)];
    let is_letter = |byte: &u8| *byte >= 0xc0;
    let letters = start.iter().filter(|byte| is_letter(byte)).count();
    let runs = start.split(|byte| !is_letter(byte)).map(<[u8]>::len);
    let in_whole_words: usize = runs.filter(|&run| run >= 3).sum();
    if in_whole_words * 2 > letters {
        WINDOWS_1251
    } else {
        WINDOWS_1252
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn utf16_is_read_in_either_order_with_or_without_a_mark() {
        for text in ["\u{feff}x,höhe\n1,2", "x,höhe\n1,2"] {
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                let bytes: Vec<u8> = text.encode_utf16().flat_map(order).collect();
                assert_eq!(decode(&bytes), "x,höhe\n1,2");
                assert!(is_text(&bytes));
            }
        }
    }

    #[test]
    fn marks_at_either_end_are_dropped() {
        assert_eq!(decode("\u{feff}\u{feff}1 2\r\n\x1a".as_bytes()), "1 2\r\n");
    }

    #[test]
    fn legacy_code_pages_keep_their_letters() {
        for (text, page) in [
            ("Température;µg/m³", WINDOWS_1252),
            ("Größe", WINDOWS_1252),
            ("x;y;Высота, м", WINDOWS_1251),
        ] {
            assert_eq!(decode(&page.encode(text).0), text);
        }
    }

    #[test]
    fn binary_files_are_not_text() {
        assert!(!is_text(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"));
        assert!(!is_text(&[1, 0, 2, 0, 3, 0, 0, 0]));
    }
}
