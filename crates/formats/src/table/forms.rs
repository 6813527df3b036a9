//! Settles what the cells of one column hold, where they are not plain numbers.

use super::cell::Cell;
use super::names::Name;
use super::vocabulary::Role;
use super::wording::ambiguous;
use crate::Error;
use crate::note::Note;
use crate::text::{self, Certainty, Side};
use crate::{Clock, Measure};

/// As many cells as show what kind a column is of.
pub(super) const SAMPLE: usize = 200;

/// The unit in which dates are counted.
const DAYS: &str = "days since 1970-01-01";

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) enum Form {
    #[default]
    Number,
    Unit(String),
    /// Degrees, perhaps with hemispheres that show them to be along x (0) or y (1).
    Angle(Option<usize>),
    Date,
}

/// What a column holds. Its doubt and its note matter only if it is used.
#[derive(Clone, Debug, Default)]
pub(super) struct Contents {
    pub form: Form,
    doubt: Option<Doubt>,
    pub note: Option<Note>,
}

#[derive(Clone, Debug)]
struct Doubt {
    line: usize,
    cause: String,
    remedy: &'static str,
}

impl Contents {
    pub fn of(form: Form) -> Self {
        Self {
            form,
            ..Self::default()
        }
    }

    pub fn unit(&self) -> Option<&str> {
        match &self.form {
            Form::Unit(unit) => Some(unit),
            Form::Date => Some(DAYS),
            Form::Number | Form::Angle(_) => None,
        }
    }

    /// What the cells show that they measure.
    pub fn measure(&self) -> Option<Measure> {
        match self.form {
            Form::Date => Some(Measure::Time(Clock::DAYS)),
            Form::Angle(Some(0)) => Some(Measure::Longitude),
            Form::Angle(Some(_)) => Some(Measure::Latitude),
            _ => None,
        }
    }

    pub fn is_date(&self) -> bool {
        self.form == Form::Date
    }

    pub fn check(&self) -> Result<(), Error> {
        self.doubt.as_ref().map_or(Ok(()), |doubt| {
            Err(ambiguous(&doubt.cause)
                .at_line(doubt.line)
                .with_remedy(doubt.remedy))
        })
    }

    pub fn doubt(&mut self, line: usize, cause: String, remedy: &'static str) {
        self.doubt.get_or_insert(Doubt {
            line,
            cause,
            remedy,
        });
    }
}

/// A cell that was put aside while the rows were read.
#[derive(Clone, Copy, Debug)]
pub(super) struct Written<'a> {
    pub row: u32,
    pub line: u32,
    pub text: &'a str,
}

/// The cells of a column, or of the row above a matrix, and what else is known of it.
pub(super) struct Series<'a> {
    pub cells: &'a [Written<'a>],
    /// How many plain numbers it has besides.
    pub numbers: usize,
    pub name: &'a Name,
    /// What messages call it: `column depth`.
    pub label: String,
    pub mark: u8,
    /// Whether the table has hemispheres along both axes.
    pub has_both_axes: bool,
}

/// The axis along which the hemispheres after or before the first numbers lie.
pub(super) fn axis_of(cells: &[Written<'_>]) -> Option<usize> {
    let sides = cells
        .iter()
        .take(SAMPLE)
        .filter_map(|cell| match Cell::read(cell.text, b'.')? {
            Cell::Angle(angle) => angle.side,
            _ => None,
        });
    let (count, along_y) = sides.fold((0, 0), |(count, along_y), side| {
        (count + 1, along_y + side.axis())
    });
    (count > 0).then_some(usize::from(2 * along_y > count))
}

/// A spreadsheet rewrites the decimal marks of numbers when it saves them, but not those of text
/// such as `31.25'`, so these cells may show another mark than the table's.
pub(super) fn mark_of(cells: &[Written<'_>], mark: u8) -> u8 {
    let other = if mark == b'.' { b',' } else { b'.' };
    let proves = |mark, other| {
        let mut numbers = cells
            .iter()
            .take(SAMPLE)
            .filter_map(|cell| text::quantity(cell.text));
        numbers.any(|(digits, _)| {
            text::number_with_mark(digits, mark).is_some()
                && text::number_with_mark(digits, other).is_none()
        })
    };
    if proves(other, mark) && !proves(mark, other) {
        other
    } else {
        mark
    }
}

impl Series<'_> {
    /// What the series holds, and the value of each cell: NaN if it is of another kind than most.
    pub fn settle(&self) -> (Contents, Vec<f64>) {
        let mut votes = [0; 3];
        for cell in self.cells.iter().take(SAMPLE) {
            match self.read(cell) {
                Some(Cell::Quantity(..)) => votes[0] += 1,
                Some(Cell::Angle(_)) => votes[1] += 1,
                Some(Cell::Date(_)) => votes[2] += 1,
                None => {}
            }
        }
        match votes {
            [quantities, angles, dates]
                if dates > quantities + angles && self.cells.len() > self.numbers =>
            {
                self.dates()
            }
            [quantities, angles, _] if angles > quantities => self.angles(),
            [quantities, ..] if quantities > 0 => self.quantities(),
            _ => (Contents::default(), vec![f64::NAN; self.cells.len()]),
        }
    }

    /// A cell, where an angle must be as sure as the name of its column is vague.
    fn read<'c>(&self, cell: &Written<'c>) -> Option<Cell<'c>> {
        let needed = if self.name.says(Role::Longitude) || self.name.says(Role::Latitude) {
            Certainty::Possible
        } else if self.has_both_axes || self.name.is_planar() {
            Certainty::Likely
        } else {
            Certainty::Sure
        };
        match Cell::read(cell.text, self.mark)? {
            Cell::Angle(angle) if angle.certainty < needed => {
                // Watts, newtons or siemens.
                let (digits, unit) = text::quantity(cell.text)?;
                Some(Cell::Quantity(text::number(digits)?, unit))
            }
            read => Some(read),
        }
    }

    fn quantities(&self) -> (Contents, Vec<f64>) {
        let mut contents = Contents::default();
        let unit_of = |cell| match self.read(cell)? {
            Cell::Quantity(_, unit) => Some(unit),
            _ => None,
        };
        let stated = self.name.unit.as_deref();
        let unit = stated
            .or_else(|| self.cells.iter().find_map(unit_of))
            .unwrap_or_default();
        let mut values = Vec::with_capacity(self.cells.len());
        for cell in self.cells {
            values.push(match self.read(cell) {
                Some(Cell::Quantity(value, other)) => {
                    if !is_same_unit(unit, other) && contents.doubt.is_none() {
                        let cause = format!(
                            "{} is in {unit}, but \"{}\" is in {other}",
                            self.label,
                            text::excerpt(cell.text)
                        );
                        contents.doubt(cell.line as usize, cause, "convert its values to one unit");
                    }
                    value
                }
                _ => f64::NAN,
            });
        }
        if self.numbers > 0 && self.name.unit.is_none() {
            let text = format!(
                "took the numbers without a unit in {} to be in {unit}, as the others are",
                self.label
            );
            contents.note = Some(
                Note::new("guessed-unit", text)
                    .with_fact("unit", unit)
                    .with_fact("cells", self.numbers),
            );
        }
        contents.form = Form::Unit(unit.to_owned());
        (contents, values)
    }

    fn angles(&self) -> (Contents, Vec<f64>) {
        let axis = axis_of(self.cells);
        let degrees = |cell| match self.read(cell) {
            Some(Cell::Angle(angle))
                if angle.side.is_none() || angle.side.map(Side::axis) == axis =>
            {
                angle.degrees
            }
            _ => f64::NAN,
        };
        (
            Contents::of(Form::Angle(axis)),
            self.cells.iter().map(degrees).collect(),
        )
    }

    /// One date that can be read in only one way shows the order of day and month for all.
    fn dates(&self) -> (Contents, Vec<f64>) {
        let mut contents = Contents::of(Form::Date);
        let (mut proofs, mut swappable) = ([None; 2], None);
        let mut orders = [(); 2].map(|()| Vec::with_capacity(self.cells.len()));
        for cell in self.cells {
            let date = text::date(cell.text);
            let days = date.map_or([None; 2], |date| date.days);
            match days {
                [Some(_), None] => _ = proofs[0].get_or_insert(cell),
                [None, Some(_)] => _ = proofs[1].get_or_insert(cell),
                [a, b] if a != b => _ = swappable.get_or_insert(cell),
                _ => {}
            }
            if contents.note.is_none() && date.is_some_and(|date| date.lacks_century) {
                let text = format!(
                    "took the last two digits of \"{}\" in {} for a year from 1969 to 2068",
                    text::excerpt(cell.text),
                    self.label
                );
                let note = Note::new("guessed-century", text).with_fact("line", cell.line);
                contents.note =
                    Some(note.with_remedy("if they are not, write dates as 2023-12-25"));
            }
            for (order, reading) in orders.iter_mut().zip(days) {
                order.push(reading.or(days[0]).or(days[1]).unwrap_or(f64::NAN));
            }
        }
        let shown = |cell: &Written<'_>| text::excerpt(cell.text);
        let doubt = match (proofs, swappable) {
            ([Some(day), Some(month)], _) => Some((
                day.line.max(month.line),
                format!(
                    "in {}, {} has the day first and {} the month",
                    self.label,
                    shown(day),
                    shown(month)
                ),
            )),
            ([None, None], Some(cell)) => Some((
                cell.line,
                format!(
                    "the day and the month of {} in {} could be swapped",
                    shown(cell),
                    self.label
                ),
            )),
            _ => None,
        };
        if let Some((line, cause)) = doubt {
            contents.doubt(
                line as usize,
                cause,
                "write the dates with the year first, as 2023-12-25",
            );
        }
        let [day_first, month_first] = orders;
        (
            contents,
            if proofs[1].is_some() {
                month_first
            } else {
                day_first
            },
        )
    }
}

/// Letter case matters in a prefix, as in mW and MW, but not in mg/l and mg/L.
pub(super) fn is_same_unit(a: &str, b: &str) -> bool {
    let plain = |unit: &str| {
        unit.trim_start_matches('°')
            .replace(['µ', 'μ'], "u")
            .replace('L', "l")
            .replace('²', "2")
            .replace('³', "3")
    };
    a == b || plain(a) == plain(b)
}
