//! Tells HP-GL from a Tektronix stream.

use std::path::Path;

use epure_formats::phrase;

use crate::options::{Language, Named};
use crate::{Error, Format, Mention};

const ESC: u8 = 0x1b;

impl Language {
    /// Bytes that are looked at to tell the language.
    pub(crate) const HEAD: usize = 1 << 16;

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
    pub(crate) fn of(head: &[u8], path: &Path) -> Result<Self, Error> {
        // Neither language has much use for these controls, and any binary format is full of them.
        // XON, XOFF and the SYN that hosts send while a tube erases are not among them.
        let strays = head
            .iter()
            .filter(|&&byte| matches!(byte, 1 | 2 | 4 | 6 | 0x10 | 0x12 | 0x14 | 0x15))
            .count();
        let plain = Vec::from_iter(head.iter().map(|byte| byte & 0x7f));
        let count = |is_it: fn(&[u8]) -> bool| plain.windows(3).filter(|it| is_it(it)).count();
        let changes_mode = |pair: &&[u8]| matches!(pair, [ESC, 0x0c] | [0x1c..=0x1e, 0x20..=0x7f]);
        let changes = plain.windows(2).filter(changes_mode).count();
        // The moves, draws and texts of the later, raster terminals.
        let of_41xx = count(|bytes| matches!(bytes, [ESC, b'L', b'F' | b'G' | b'H' | b'T']));
        // With other bytes after it, `ESC %` chooses a mode of those terminals.
        let is_pcl = matches!(
            plain[..],
            [ESC, b'E', ..] | [ESC, b'%', b'-' | b'+' | b'0'..=b'9' | b'A' | b'B', ..]
        );
        if is_pcl {
            Ok(Self::Hpgl)
        } else if strays > 4 + head.len() / 100 {
            Err(Self::neither())
        } else if of_41xx > changes {
            let problem = "this is a Tektronix 41xx stream, for a 4105 or another raster terminal; \
                           only those for a 4010 or 4014 can be used";
            Err(Error::data(problem).with_remedy("make it again for a Tektronix 4014"))
        } else if changes > instructions(&plain) / 20 {
            Ok(Self::Tek)
        } else if instructions(&plain) > 0 {
            Ok(Self::Hpgl)
        } else {
            let named = Self::of_extension(path).filter(|_| !head.is_empty());
            named.ok_or_else(Self::neither)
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
