//! Tells HP-GL from a Tektronix stream.

use std::path::Path;

use epure_formats::phrase;

use crate::options::{Language, Named};
use crate::{Error, Format, Mention};

impl Language {
    /// Its name in a sentence.
    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::Hpgl => "HP-GL",
            Self::Tek => "Tektronix",
        }
    }

    pub(crate) fn of_format(format: Format) -> Option<Self> {
        match format {
            Format::Hpgl => Some(Self::Hpgl),
            Format::Tek => Some(Self::Tek),
            _ => None,
        }
    }

    /// The error for a stream in no language.
    pub(crate) fn neither() -> Error {
        let [hpgl, tek] = ["hpgl", "tek"].map(|name| Mention::setting("language", name));
        let remedy = phrase!["if it is one, say which with ", hpgl, " or ", tek];
        Error::data("this looks like neither HP-GL nor a Tektronix stream").with_remedy(remedy)
    }

    /// The language of a stream that starts with `head`, and was read from `path`.
    pub(crate) fn of(head: &[u8], path: &Path) -> Option<Self> {
        // Neither language has much use for these controls, and any binary format is full of them.
        // XON, XOFF and the SYN that hosts send while a tube erases are not among them.
        let strays = head
            .iter()
            .filter(|&&byte| matches!(byte, 1 | 2 | 4 | 6 | 0x10 | 0x12 | 0x14 | 0x15))
            .count();
        let changes_mode = |pair: &[u8]| {
            matches!(
                [pair[0] & 0x7f, pair[1] & 0x7f],
                [0x1b, 0x0c] | [0x1c..=0x1e, 0x20..=0x7f]
            )
        };
        if head.starts_with(b"\x1bE") || head.starts_with(b"\x1b%") {
            Some(Self::Hpgl)
        } else if strays > 4 + head.len() / 100 {
            None
        } else if head.windows(2).filter(|pair| changes_mode(pair)).count()
            > instructions(head) / 20
        {
            Some(Self::Tek)
        } else if instructions(head) > 0 {
            Some(Self::Hpgl)
        } else {
            Self::of_extension(path).filter(|_| !head.is_empty())
        }
    }
}

/// How often the commonest HP-GL instructions seem to occur.
fn instructions(head: &[u8]) -> usize {
    let is_instruction = |bytes: &&[u8]| {
        let name = [bytes[0], bytes[1]].map(|letter| letter.to_ascii_uppercase());
        let follows = matches!(bytes[2], b';' | b'-' | b'0'..=b'9')
            || (bytes[2] == b' ' && bytes[..2] == name);
        follows && matches!(&name, b"IN" | b"SP" | b"PU" | b"PD" | b"PA" | b"PR")
    };
    let unpadded: Vec<u8> = head.iter().copied().filter(|&byte| byte != 0).collect();
    unpadded.windows(3).filter(is_instruction).count()
}
