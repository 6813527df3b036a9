//! The code pages that shapefiles and drawings name.

use std::borrow::Cow;

use encoding_rs::Encoding;

use crate::text;

/// The upper halves of the code pages of DOS, which the web's encodings lack.
const DOS_US: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
    └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{a0}";
const DOS_WESTERN: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐\
    └┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u{ad}±‗¾¶§÷¸°¨·¹³²■\u{a0}";
const DOS_CENTRAL: &str = "ÇüéâäůćçłëŐőîŹÄĆÉĹĺôöĽľŚśÖÜŤťŁ×čáíóúĄąŽžĘę¬źČş«»░▒▓│┤ÁÂĚŞ╣║╗╝Żż┐\
    └┴┬├─┼Ăă╚╔╩╦╠═╬¤đĐĎËďŇÍÎě┘┌█▄ŢŮ▀ÓßÔŃńňŠšŔÚŕŰýÝţ´\u{ad}˝˛ˇ˘§÷¸°¨˙űŘř■\u{a0}";

/// How bytes stand for letters.
#[derive(Debug, Clone, Copy)]
pub(super) enum CodePage {
    /// UTF-8 where it is that, and else the likeliest of Windows' pages.
    Unknown,
    Web(&'static Encoding),
    Dos(&'static str),
}

impl CodePage {
    /// The page of a name such as `UTF-8`, `1251`, `ANSI_1250` or `88591`.
    pub fn named(name: &str) -> Option<Self> {
        let name = name.trim();
        let digits = name.trim_start_matches(|it: char| !it.is_ascii_digit());
        let part = digits.strip_prefix("8859");
        let iso = part.map(|it| format!("iso-8859-{}", it.trim_start_matches(['-', '_'])));
        let labelled = Encoding::for_label(iso.as_deref().unwrap_or(name).as_bytes());
        let labelled = labelled.filter(|it| it.is_ascii_compatible());
        (labelled.map(Self::Web)).or_else(|| Self::numbered(digits.parse().ok()?))
    }

    /// The page for which a byte in the header of a dBase table stands.
    pub fn of_driver(driver: u8) -> Option<Self> {
        Self::numbered(match driver {
            0x01 | 0x09 | 0x0b | 0x0d | 0x0f | 0x11 | 0x15 | 0x18 | 0x19 | 0x1b => 437,
            0x02 | 0x0a | 0x0e | 0x10 | 0x12 | 0x14 | 0x16 | 0x1a | 0x1d | 0x25 | 0x37 => 850,
            0x1f | 0x22 | 0x23 | 0x40 | 0x64 | 0x87 => 852,
            0x26 | 0x65 => 866,
            0x50 | 0x7c => 874,
            0x13 | 0x7b => 932,
            0x4d | 0x7a => 936,
            0x4e | 0x79 => 949,
            0x4f | 0x78 => 950,
            0xc8 => 1250,
            0xc9 => 1251,
            0x03 | 0x58 | 0x59 => 1252,
            0xcb => 1253,
            0xca => 1254,
            0x7d => 1255,
            0x7e => 1256,
            0xcc => 1257,
            _ => return None,
        })
    }

    fn numbered(number: u32) -> Option<Self> {
        let label = match number {
            437 => return Some(Self::Dos(DOS_US)),
            850 | 858 => return Some(Self::Dos(DOS_WESTERN)),
            852 => return Some(Self::Dos(DOS_CENTRAL)),
            866 => "ibm866".into(),
            932 => "shift_jis".into(),
            936 => "gbk".into(),
            949 => "euc-kr".into(),
            950 => "big5".into(),
            28591..=28606 => format!("iso-8859-{}", number - 28590),
            65001 => "utf-8".into(),
            _ => format!("windows-{number}"),
        };
        Encoding::for_label(label.as_bytes()).map(Self::Web)
    }

    pub fn decode(self, bytes: &[u8]) -> Cow<'_, str> {
        match self {
            Self::Unknown => match std::str::from_utf8(bytes) {
                // A field of fixed width may end in the middle of a letter.
                Err(cut) if cut.error_len().is_none() && !bytes[..cut.valid_up_to()].is_ascii() => {
                    text::decode(&bytes[..cut.valid_up_to()])
                }
                _ => text::decode(bytes),
            },
            Self::Web(encoding) => encoding.decode_without_bom_handling(bytes).0,
            Self::Dos(upper) => {
                let letter = |&byte: &u8| match byte.checked_sub(128) {
                    Some(place) => upper.chars().nth(place.into()),
                    None => Some(byte.into()),
                };
                bytes.iter().filter_map(letter).collect()
            }
        }
    }
}
