//! The plotters' character sets.

/// The upper half of HP's Roman-8, from 0xa0.
const ROMAN_8: &str = " ÀÂÈÊËÎÏ´`^¨~ÙÛ₤¯Ýý°ÇçÑñ¡¿¤£¥§ƒ¢âêôûáéóúàèòùäëöüÅîØÆåíøæÄìÖÜÉïßÔÁÃãÐðÍÌÓÒÕõŠšÚŸÿÞþ·µ¶¾—¼½ªº«■»±";

/// The characters that national sets replace.
const REPLACEABLE: &str = "#$@[\\]^`{|}~";

/// The characters that sets 1 to 4 replace. Their accents go back over the letter before.
const REPLACEABLE_OF_OLD: &str = "#'[\\]^_`{|}~";

/// Each combining accent, its form when it stands alone, the letters that take it, and the results.
const ACCENTS: [(char, char, &str, &str); 7] = [
    ('\u{300}', '`', "AEIOUaeiou", "ÀÈÌÒÙàèìòù"),
    ('\u{301}', '´', "AEIOUYaeiouy", "ÁÉÍÓÚÝáéíóúý"),
    ('\u{302}', '^', "AEIOUaeiou", "ÂÊÎÔÛâêîôû"),
    ('\u{303}', '˜', "ANOano", "ÃÑÕãñõ"),
    ('\u{308}', '¨', "AEIOUaeiouy", "ÄËÏÖÜäëïöüÿ"),
    ('\u{30a}', '°', "AUau", "ÅŮåů"),
    ('\u{332}', '_', "", ""),
];

/// If this is a combining accent, the same as a character of its own.
pub(super) fn spacing_form(accent: char) -> Option<char> {
    Some(ACCENTS.iter().find(|known| known.0 == accent)?.1)
}

/// The one character that a letter and a combining accent make, if there is one.
pub(super) fn accented(letter: char, accent: char) -> Option<char> {
    let (_, _, letters, results) = ACCENTS.iter().find(|known| known.0 == accent)?;
    results.chars().nth(letters.find(letter)?)
}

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
    /// One of the first plotters' sets, by what it has for [`REPLACEABLE_OF_OLD`].
    Old(&'static str),
}

impl Charset {
    /// The set with this number in `CS` or `CA`.
    pub(super) fn numbered(number: f64) -> Option<Self> {
        Some(match number as u8 {
            0 | 10 | 20 => Self::Roman8,
            1 | 11 | 21 => Self::Old("#'[√]↑\u{332}\u{300}π⊢→\u{303}"),
            2 | 12 | 22 => Self::Old("£\u{301}[ç]\u{302}\u{332}\u{300}\u{308}\u{30a}\u{308}'"),
            3 | 13 | 23 => Self::Old("£'ØÆøæ\u{332}`\u{308}\u{30a}\u{308}\u{30a}"),
            4 | 14 | 24 => Self::Old("¿\u{301}[¡]\u{302}\u{332}`\u{303}\u{303}\u{303}\u{303}"),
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

    /// Decodes text. Newer programs write UTF-8, which is recognised.
    pub(super) fn decode(self, bytes: &[u8]) -> String {
        match str::from_utf8(bytes) {
            Ok(text) if !text.is_ascii() => text.to_owned(),
            _ => bytes.iter().map(|&byte| self.character(byte)).collect(),
        }
    }

    fn character(self, byte: u8) -> char {
        let replaced = |replaceable: &str, own: &str| {
            let place = replaceable.find(char::from(byte))?;
            own.chars().nth(place)
        };
        let replacement = match (self, byte) {
            (Self::Latin1, _) => None,
            (Self::RomanExtension, b' '..0x80) | (_, 0xa0..) => {
                ROMAN_8.chars().nth(usize::from((byte & 0x7f) - b' '))
            }
            (Self::National(own), _) => replaced(REPLACEABLE, own),
            (Self::Old(own), _) => replaced(REPLACEABLE_OF_OLD, own),
            _ => None,
        };
        replacement.unwrap_or(byte.into())
    }
}
