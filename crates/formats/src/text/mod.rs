//! Text as people save it: any encoding, any line ending, numbers in many spellings.
//!
//! Every reader of a text format starts with [`decode`], walks [`lines`], and reads values
//! with [`number`].

mod angle;
mod calendar;
mod encoding;
mod number;
mod split;
mod unit;

pub(crate) use angle::{Angle, Certainty, Side, angle};
pub(crate) use calendar::{Readings, clock, compact_date, date};
pub(crate) use encoding::{decode, is_text, without_nuls};
pub(crate) use number::{is_missing, number, number_with_mark, plain_number};
pub(crate) use split::{line_ending, lines};
pub(crate) use unit::{quantity, split_number, unit};

/// Whether `word` is among those of a `list`, which spaces part.
pub(crate) fn has(list: &str, word: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

/// The text with a space for each control character, which a terminal might obey.
pub(crate) fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// The start of a piece of a user's file, fit to be quoted in a message on a terminal.
pub(crate) fn excerpt(text: &str) -> String {
    const LONGEST: usize = 40;
    let mut characters = text.trim().chars();
    let mut shown = printable(&String::from_iter(characters.by_ref().take(LONGEST)));
    if characters.next().is_some() {
        shown.push('…');
    }
    shown
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn excerpts_are_short_and_free_of_control_characters() {
        assert_eq!(excerpt(" a\x1b[2Jb "), "a [2Jb");
        assert_eq!(excerpt(&"é".repeat(99)).chars().count(), 41);
    }
}
