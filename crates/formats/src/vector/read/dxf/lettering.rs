//! The text of a drawing, without its codes for signs and formatting.

use super::groups::Record;

/// What a TEXT, MTEXT or ATTRIB says.
pub(super) fn of(entity: &Record<'_>) -> String {
    match entity.kind {
        "MTEXT" => {
            let whole: String = entity.texts(3).chain(entity.texts(1)).collect();
            without_formatting(&unescaped(&whole))
        }
        _ => unescaped(entity.text(1)),
    }
}

/// With the letters for which `\U+00E9` and `%%d` stand.
pub(super) fn unescaped(text: &str) -> String {
    let (mut plain, mut rest) = (String::new(), text);
    while let Some(first) = rest.chars().next() {
        let coded = || {
            let digits = rest.strip_prefix("\\U+")?.get(..4)?;
            char::from_u32(u32::from_str_radix(digits, 16).ok()?)
        };
        let (letter, length) = match rest.as_bytes() {
            [b'%', b'%', b'd' | b'D', ..] => (Some('°'), 3),
            [b'%', b'%', b'p' | b'P', ..] => (Some('±'), 3),
            [b'%', b'%', b'c' | b'C', ..] => (Some('Ø'), 3),
            [b'%', b'%', b'%', ..] => (Some('%'), 3),
            [b'%', b'%', b'u' | b'U' | b'o' | b'O' | b'k' | b'K', ..] => (None, 3),
            [b'^', b' ', ..] => (Some('^'), 2),
            [b'^', b'I' | b'J' | b'M', ..] => (Some(' '), 2),
            _ => coded().map_or((Some(first), first.len_utf8()), |it| (Some(it), 7)),
        };
        plain.extend(letter);
        rest = &rest[length..];
    }
    plain
}

fn without_formatting(text: &str) -> String {
    let (mut plain, mut letters) = (String::new(), text.chars());
    while let Some(letter) = letters.next() {
        match letter {
            '{' | '}' => {}
            '\\' => match letters.next() {
                Some('P' | 'N' | 'X') => plain.push('\n'),
                Some('~') => plain.push(' '),
                Some('L' | 'l' | 'O' | 'o' | 'K' | 'k') | None => {}
                Some('S') => {
                    let stacked = letters.by_ref().take_while(|&it| it != ';');
                    plain.extend(stacked.map(|it| if "^#".contains(it) { '/' } else { it }));
                }
                Some('A' | 'C' | 'c' | 'F' | 'f' | 'H' | 'Q' | 'T' | 'W' | 'p') => {
                    letters.find(|&it| it == ';');
                }
                Some(other) => plain.push(other),
            },
            _ => plain.push(letter),
        }
    }
    plain
}
