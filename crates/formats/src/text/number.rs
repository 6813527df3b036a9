//! Numbers as programs and people spell them. Every result is correctly rounded.

/// Reads a number where the decimal mark is not known: `1.5`, `1,5`, `1.0D+03`, `−2`, `nan`, `inf`.
///
/// A lone comma is a decimal mark, so this is for formats that never group thousands.
#[inline]
pub(crate) fn number(field: &str) -> Option<f64> {
    match plain_number(field.as_bytes(), b'.') {
        Some((value, length)) if length == field.len() => Some(value),
        _ => respelled(field, if field.contains('.') { b'.' } else { b',' }),
    }
}

/// Reads a number whose decimal mark is `mark` (`b'.'` or `b','`). The other of the two, spaces
/// and apostrophes may group thousands.
#[inline]
pub(crate) fn number_with_mark(field: &str, mark: u8) -> Option<f64> {
    match plain_number(field.as_bytes(), mark) {
        Some((value, length)) if length == field.len() => Some(value),
        _ => respelled(field, mark),
    }
}

/// Whether a field is one of the ways to write "no value".
pub(crate) fn is_missing(field: &str) -> bool {
    const WORDS: [&str; 17] = [
        "", "na", "n/a", "n.a.", "<na>", "nan", "-nan", "null", "none", "nodata", "missing", "-",
        "--", "–", "—", ".", "?",
    ];
    let field = field.trim();
    let spreadsheet_error = field.starts_with('#')
        && (field.ends_with(['!', '?']) || matches!(field, "#N/A" | "#NV" | "#N/D"));
    let fortran_overflow = field.bytes().all(|byte| byte == b'*');
    let windows_nan = field.trim_start_matches('-').starts_with("1.#");
    spreadsheet_error
        || fortran_overflow
        || windows_nan
        || WORDS.iter().any(|word| field.eq_ignore_ascii_case(word))
}

/// Reads the number that `bytes` start with, if it has an ordinary spelling, and its length.
#[inline(always)]
pub(crate) fn plain_number(bytes: &[u8], mark: u8) -> Option<(f64, usize)> {
    const POWERS: [f64; 16] = [
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
    ];
    let negative = bytes.first() == Some(&b'-');
    let start = usize::from(negative);
    let (mut mantissa, mut end) = digits(bytes, start, 0);
    let whole = end - start;
    let mut decimals = 0;
    if bytes.get(end) == Some(&mark) {
        let first = end + 1;
        (mantissa, end) = digits(bytes, first, mantissa);
        decimals = end - first;
    }
    if whole + decimals == 0 {
        return None;
    }
    if whole + decimals >= POWERS.len() || matches!(bytes.get(end), Some(b'e' | b'E')) {
        return match mark {
            b'.' => fast_float2::parse_partial(bytes).ok(),
            _ => None,
        };
    }
    // Both operands are exact, so the one division rounds correctly.
    let value = mantissa as i64 as f64 / POWERS[decimals];
    Some((if negative { -value } else { value }, end))
}

#[inline(always)]
fn digits(bytes: &[u8], mut at: usize, mut value: u64) -> (u64, usize) {
    while let Some(digit @ 0..=9) = bytes.get(at).map(|byte| byte.wrapping_sub(b'0')) {
        value = value.wrapping_mul(10).wrapping_add(u64::from(digit));
        at += 1;
    }
    (value, at)
}

/// Rewrites an unusual spelling as an ordinary one, and reads that.
fn respelled(field: &str, mark: u8) -> Option<f64> {
    let (negative, body) = without_sign(field.trim());
    if body.starts_with(char::is_alphabetic) || body == "∞" {
        let value = if body == "∞" {
            f64::INFINITY
        } else {
            fast_float2::parse(body).ok()?
        };
        return Some(if negative { -value } else { value });
    }
    let mut buffer = [0; 96];
    let length = respell(body.strip_suffix('°').unwrap_or(body), mark, &mut buffer)?;
    let value: f64 = fast_float2::parse(&buffer[..length]).ok()?;
    Some(if negative { -value } else { value })
}

const MINUS_SIGNS: [char; 6] = ['-', '−', '–', '‐', '‑', '－'];

/// Takes off a sign, in front or as accountants write it: `(2.5)`, `2.5-`.
fn without_sign(field: &str) -> (bool, &str) {
    let negative = field
        .strip_prefix(MINUS_SIGNS)
        .or_else(|| field.strip_suffix(MINUS_SIGNS))
        .or_else(|| field.strip_prefix('(')?.strip_suffix(')'));
    match negative {
        Some(body) => (true, body),
        None => (false, field.strip_prefix('+').unwrap_or(field)),
    }
}

/// Writes an unsigned number in ASCII with a decimal point and no grouping; returns the length.
fn respell(body: &str, mark: u8, buffer: &mut [u8]) -> Option<usize> {
    let mut length = 0;
    let mut put = |byte: u8| {
        *buffer.get_mut(length)? = byte;
        length += 1;
        Some(())
    };
    // The digits since the last mark, and whether that mark grouped thousands.
    let (mut run, mut grouped) = (0, false);
    let (mut in_fraction, mut previous) = (false, ' ');
    for (at, c) in body.char_indices() {
        if let '0'..='9' | '０'..='９' = c {
            put(b'0' + (c as u32 & 0xf) as u8)?;
            (run, previous) = (run + 1, c);
            continue;
        }
        if grouped && run != 3 {
            return None;
        }
        grouped = false;
        let c = if c == '．' { '.' } else { c };
        match c {
            _ if c == char::from(mark) => put(b'.')?,
            '.' | ',' | ' ' | '\u{a0}' | '\u{202f}' | '\u{2009}' | '\'' | '’' => {
                grouped = !in_fraction && (1..=3).contains(&run) && !body.starts_with('0');
                grouped.then_some(())?;
            }
            'e' | 'E' | 'd' | 'D' => put(b'e')?,
            _ if c == '+' || MINUS_SIGNS.contains(&c) => {
                if !previous.is_alphabetic() {
                    // Fortran drops the letter from a three-digit exponent: 0.1234-100.
                    let three_digits = body.len() - at == 4;
                    (in_fraction && three_digits).then_some(())?;
                    put(b'e')?;
                }
                put(if c == '+' { b'+' } else { b'-' })?;
            }
            _ => return None,
        }
        in_fraction |= !grouped;
        (run, previous) = (0, c);
    }
    (!grouped || run == 3).then_some(length)
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    #[test]
    fn unusual_spellings_are_read() {
        for (field, value) in [
            ("1.0D+03", 1000.0),
            ("0.25-100", 0.25e-100),
            ("−2,5", -2.5),
            ("1e−3", 0.001),
            ("1,5E+02", 150.0),
            (" +.5 ", 0.5),
            ("5.", 5.0),
            ("(2.25)", -2.25),
            ("2.25-", -2.25),
            ("１２.５", 12.5),
            ("1,234,567.5", 1_234_567.5),
            ("1\u{a0}234,5", 1234.5),
            ("1'234.5", 1234.5),
            ("46.5°", 46.5),
            ("-Infinity", f64::NEG_INFINITY),
        ] {
            assert_eq!(number(field), Some(value), "{field}");
        }
        assert_eq!(number_with_mark("1.234,5", b','), Some(1234.5));
    }

    #[test]
    fn near_numbers_are_refused() {
        for field in [
            "",
            "-",
            ".",
            "e5",
            "1e",
            "1.2.3",
            "12,34.5",
            "0,123.5",
            "2024-01-02",
            "10-100",
            "1 2",
            "12 m",
            "--1",
            "0x10",
            "D1",
            "1.5,000",
        ] {
            assert_eq!(number(field), None, "{field}");
        }
        assert_eq!(number_with_mark("1.5", b','), None);
        assert_eq!(number_with_mark("1,5", b'.'), None);
    }

    #[test]
    fn missing_values_are_told_from_words() {
        assert!(
            ["", " NA", "n/a", "#DIV/0!", "#N/A", "****", "-1.#IND"]
                .into_iter()
                .all(is_missing)
        );
        assert!(!["x", "#1", "0"].into_iter().any(is_missing));
    }

    proptest! {
        #[test]
        fn rounding_is_the_standard_librarys(field in r"-?[0-9]{1,12}\.[0-9]{0,12}(e-?[0-9]{1,2})?") {
            let expected = field.parse::<f64>().ok().map(f64::to_bits);
            prop_assert_eq!(number(&field).map(f64::to_bits), expected);
            prop_assert_eq!(number(&field.replace('.', ",")).map(f64::to_bits), expected);
        }
    }
}
