//! Cells that hold more than a plain number.

use crate::text::{self, Angle, Certainty, Readings, Side};

/// What such a cell says when it is read by itself. Its column has the last word.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Cell<'a> {
    Quantity(f64, &'a str),
    Angle(Angle),
    Date(Readings),
}

impl<'a> Cell<'a> {
    pub fn read(field: &'a str, mark: u8) -> Option<Self> {
        /// `Wednesday, 27 September 2023 12:30:15.250 +02:00` is shorter.
        const LONGEST: usize = 64;
        if field.len() > LONGEST || !field.bytes().any(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let quantity = text::quantity(field).and_then(|(digits, unit)| {
            let value = text::number_with_mark(digits, mark).or_else(|| text::number(digits))?;
            value.is_finite().then_some(Self::Quantity(value, unit))
        });
        // These units may be hemispheres instead.
        if matches!(quantity, Some(Self::Quantity(_, unit)) if !matches!(unit, "°" | "N" | "S" | "W"))
        {
            return quantity;
        }
        let angle = || text::angle(field).filter(|angle| angle.degrees.is_finite());
        text::date(field)
            .map(Self::Date)
            .or_else(|| angle().map(Self::Angle))
            .or(quantity)
    }

    /// Whether it is a value whatever its column is called.
    pub fn is_evident(&self) -> bool {
        !matches!(self, Self::Angle(angle) if angle.certainty == Certainty::Possible)
    }
}

/// Whether a field is evidently a quantity, an angle or a date.
pub(super) fn is_value(field: &str) -> bool {
    Cell::read(field, b'.').is_some_and(|cell| cell.is_evident())
}

/// Whether a field is evidently a quantity or an angle.
pub(super) fn is_measure(field: &str) -> bool {
    Cell::read(field, b'.').is_some_and(|cell| cell.is_evident() && !matches!(cell, Cell::Date(_)))
}

/// Whether a field that is no number deserves a second look. This is quick, and errs towards yes.
pub(super) fn may_be_value(field: &str) -> bool {
    let mut letters = field.chars();
    match letters.next() {
        Some('0'..='9' | '-' | '+' | '−' | '.') => true,
        Some('N' | 'S' | 'E' | 'W')
            if letters
                .next()
                .is_some_and(|c| c == ' ' || c.is_ascii_digit()) =>
        {
            true
        }
        // A date that starts with a word has a space or a dash, and a year.
        _ if field.len() > 7 => {
            field.bytes().filter(u8::is_ascii_digit).count() > 2 && field.contains([' ', '-'])
        }
        _ => Side::named(field).is_some(),
    }
}
