//! The cells of a workbook that are not numbers, as fields of text.

use calamine::ExcelDateTime;

use super::{Decimal, dialect};
use crate::{Error, text};

/// What the numbers that a sheet stores as text show of their decimal mark.
pub(super) struct Marks {
    stated: Option<Decimal>,
    /// How many only a point explains, and how many only a comma.
    proofs: [usize; 2],
    /// The first with a point that either explains, and the first with a comma; with their lines.
    doubts: [Option<(String, usize)>; 2],
}

impl Marks {
    pub fn new(stated: Option<Decimal>) -> Self {
        Self {
            stated,
            proofs: [0; 2],
            doubts: [None, None],
        }
    }

    /// Text as a quoted field. A number stored as text gets a decimal point.
    pub fn field(&mut self, string: &str, row: u32) -> String {
        let quoted = |text: &str| format!("\"{}\"", text::printable(&text.replace('"', "\"\"")));
        let digits = dialect::without_unit(string);
        if !digits.contains([',', '.']) {
            return quoted(string);
        }
        let number = match [b'.', b','].map(|mark| text::number_with_mark(digits, mark)) {
            [None, None] => return quoted(string),
            [Some(with_point), Some(with_comma)] => {
                let doubt = &mut self.doubts[usize::from(digits.contains(','))];
                doubt.get_or_insert_with(|| (digits.to_owned(), row as usize + 1));
                if self.stated == Some(Decimal::Comma) {
                    with_comma
                } else {
                    with_point
                }
            }
            [with_point, with_comma] => {
                self.proofs[usize::from(with_comma.is_some())] += 1;
                with_point.or(with_comma).unwrap_or(f64::NAN)
            }
        };
        match &string[digits.len()..] {
            "" => format!("{number:?}"),
            unit => quoted(&format!("{number:?}{unit}")),
        }
    }

    /// The mark with which the sheet must be read again, if the point was a wrong guess.
    pub fn other_reading(&self) -> Result<Option<Decimal>, Error> {
        let [points, commas] = self.proofs;
        match &self.doubts {
            _ if self.stated.is_some() || points > 10 * commas => Ok(None),
            [None, None] => Ok(None),
            _ if commas > 10 * points => Ok(Some(Decimal::Comma)),
            [_, Some((digits, line))] => Err(dialect::doubtful_mark(digits, *line)),
            [_, None] => Ok(None),
        }
    }
}

/// A cell that is formatted as a date or a time of day, as ISO 8601 writes it.
pub(super) fn written_date(moment: &ExcelDateTime) -> String {
    /// The serial number of the day after 9999-12-31.
    const END: f64 = 2_958_466.0;
    if moment.is_duration() || !(0.0..END).contains(&moment.as_f64()) {
        return "duration".to_owned();
    }
    let (year, month, day, hour, minute, second, milli) = moment.to_ymd_hms_milli();
    let time = format!("{hour:02}:{minute:02}:{second:02}.{milli:03}");
    match moment.as_f64() {
        ..1.0 => time,
        serial if serial.fract() == 0.0 => format!("{year}-{month:02}-{day:02}"),
        _ => format!("{year}-{month:02}-{day:02}T{time}"),
    }
}
