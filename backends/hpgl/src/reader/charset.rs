//! The plotters' character sets.

/// The upper half of HP's Roman-8, from 0xa0.
const ROMAN_8: &str = " ÀÂÈÊËÎÏ´`^¨~ÙÛ₤¯Ýý°ÇçÑñ¡¿¤£¥§ƒ¢âêôûáéóúàèòùäëöüÅîØÆåíøæÄìÖÜÉïßÔÁÃãÐðÍÌÓÒÕõŠšÚŸÿÞþ·µ¶¾—¼½ªº«■»±";

/// The characters that national sets replace.
const REPLACEABLE: &str = "#$@[\\]^`{|}~";

/// What `CS`, `CA`, `SD` or `AD` chooses.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Charset {
    /// ASCII, with Roman-8 above it.
    #[default]
    Roman8,
    Latin1,
    /// The upper half of Roman-8 in the place of ASCII.
    RomanExtension,
    /// A variant of ISO 646, by what it has for [`REPLACEABLE`].
    National(&'static str),
}

impl Charset {
    /// The set with this number in `CS` or `CA`.
    pub(super) fn numbered(number: f64) -> Option<Self> {
        Some(match number as u8 {
            0 | 10 => Self::Roman8,
            7 | 17 => Self::RomanExtension,
            6 | 16 => Self::National("#$@[¥]^`{|}¯"),
            9 | 19 => Self::National("#¤@[\\]^`{|}¯"),
            30 | 40 => Self::National("#¤@ÄÖÅ^`äöå¯"),
            31 | 41 => Self::National("#¤ÉÄÖÅÜéäöåü"),
            32 | 42 => Self::National("#$@ÆØÅ^`æøå¯"),
            33 | 43 => Self::National("#$§ÄÖÜ^`äöüß"),
            34 | 44 => Self::National("£$à°ç§^`éùè¨"),
            35 | 45 => Self::National("£$@[\\]^`{|}¯"),
            36 | 46 => Self::National("£$§°çé^ùàòèì"),
            37 | 47 => Self::National("£$§¡Ñ¿^`°ñç~"),
            38 | 48 => Self::National("#$§ÃÇÕ^`ãçõ°"),
            39 | 49 => Self::National("§$@ÆØÅ^`æøå|"),
            _ => return None,
        })
    }

    /// Decodes text without control characters. Newer programs write UTF-8, which is recognised.
    pub(super) fn decode(self, bytes: &[u8]) -> String {
        match str::from_utf8(bytes) {
            Ok(text) if !text.is_ascii() => text.to_owned(),
            _ => bytes.iter().map(|&byte| self.character(byte)).collect(),
        }
    }

    fn character(self, byte: u8) -> char {
        let replacement = match (self, byte) {
            (Self::Latin1, _) => None,
            (Self::RomanExtension, b' '..0x80) | (_, 0xa0..) => {
                ROMAN_8.chars().nth(usize::from((byte & 0x7f) - b' '))
            }
            (Self::National(own), _) => REPLACEABLE
                .find(char::from(byte))
                .and_then(|place| own.chars().nth(place)),
            _ => None,
        };
        replacement.unwrap_or(byte.into())
    }
}
