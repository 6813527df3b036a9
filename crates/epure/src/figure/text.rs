//! The text of a figure file as editors save it, and the slips that TOML invites.

use std::io::Read;

use crate::Error;

/// The longest figure file.
const MAX_BYTES: u64 = 1 << 20;

const SINGLE_QUOTES: &str = "put text that has backslashes in single quotes";

/// UTF-8, or UTF-16 with its mark, as Windows saves "Unicode".
pub(super) fn read(stream: impl Read) -> Result<String, Error> {
    let mut bytes = Vec::new();
    stream.take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > MAX_BYTES {
        return Err(Error::data("it is over 1 MB, and so no figure file"));
    }
    let wide = |unit: fn([u8; 2]) -> u16| {
        let units = Vec::from_iter(bytes[2..].as_chunks().0.iter().map(|&it| unit(it)));
        String::from_utf16(&units).map_err(|_| Error::data("its UTF-16 is damaged"))
    };
    let text = match bytes[..] {
        [0xff, 0xfe, ..] => wide(u16::from_le_bytes)?,
        [0xfe, 0xff, ..] => wide(u16::from_be_bytes)?,
        _ if bytes.contains(&0) => {
            return Err(Error::data("it is not text, and so no figure file"));
        }
        _ => String::from_utf8(bytes).map_err(|error| {
            let good = &error.as_bytes()[..error.utf8_error().valid_up_to()];
            let line = good.split(|&byte| byte == b'\n').count();
            Error::data(format!("line {line} is not UTF-8")).with_remedy("save the file as UTF-8")
        })?,
    };
    Ok(text
        .trim_start_matches('\u{feff}')
        .replace("\r\n", "\n")
        .replace('\r', "\n"))
}

/// Refuses a string in which TOML has taken the start of `\beta`, `\nu` or `\temp` for an escape.
pub(super) fn check(text: &str) -> Result<(), Error> {
    let mut between_dollars = text
        .split('$')
        .skip(1)
        .step_by(2)
        .take(text.matches('$').count() / 2);
    let has_broken_formula = between_dollars
        .any(|it| it.contains('\n') && !it.starts_with(|it: char| it.is_ascii_digit()));
    match has_broken_formula || text.contains(|it: char| it.is_control() && it != '\n') {
        true => Err(
            Error::data("a backslash in this text has made a control character")
                .with_remedy(SINGLE_QUOTES),
        ),
        false => Ok(()),
    }
}

/// The likely way to mend a line that is not TOML.
pub(super) fn remedy(line: &str) -> Option<&'static str> {
    let value = line.split_once('=').map(|it| it.1.trim_start());
    match value {
        _ if line.contains(|it: char| it.is_whitespace() && !it.is_ascii()) => {
            Some("it has a non-breaking or other special space; type a plain one")
        }
        _ if line.contains(['“', '”', '‘', '’']) => Some("use straight quotes"),
        Some(value) if value.contains('\\') && value.contains('"') => Some(SINGLE_QUOTES),
        Some(value) if !value.is_empty() && !value.starts_with(['"', '\'', '[', '{']) => {
            Some("text and colours go in quotes, and lists in square brackets")
        }
        None if line.trim_start().starts_with('[') => {
            Some("each panel begins with `[[panel]]`, and each layer with `[[panel.layer]]`")
        }
        _ => None,
    }
}
