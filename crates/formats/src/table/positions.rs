//! A table as places in the plane, whatever else its rows hold.

use super::choice::{COLUMNS, Choice, Purpose};
use super::wording::{ambiguous, invalid};
use super::{Points, Table};
use crate::note::{Mention, Note};
use crate::{Error, phrase};

impl Table {
    /// The x and y of each row that has both, as points [in the plane](Points::is_planar).
    ///
    /// They are the two columns that were chosen, or that are named so, or the first two of at
    /// most three with numbers.
    ///
    /// # Errors
    /// If the columns do not say which are x and y, or no row has both.
    pub fn positions(&self) -> Result<Points, Error> {
        match self.turned(true) {
            Some(turned) => turned.positions(),
            None => self.complete_points(self.choose_columns(Purpose::Positions)?),
        }
    }

    pub(super) fn choose_positions(&self) -> Result<Choice, Error> {
        if let Some(wanted) = &self.options.columns {
            let [x, y] = &wanted[..] else {
                let error = invalid(format_args!("two columns are needed, not {}", wanted.len()));
                return Err(error.with_remedy(phrase!["give ", COLUMNS, " as in x,y or 1,2"]));
            };
            let [x, y] = [x, y].map(|it| self.columns.find(it, "columns"));
            return Ok(Choice::of([x?, y?]));
        }
        if let Some(pair) = self.pairs().first() {
            return Ok(Choice::of(pair.columns));
        }
        let mut usable = [self.measured(), self.dates()].concat();
        usable.sort_unstable();
        let example =
            |x: usize, y: usize| Mention::setting("columns", format!("{},{}", x + 1, y + 1));
        match usable[..] {
            [x, y] => Ok(Choice::of([x, y])),
            [x, y, _] => {
                let text = format!("took {} for x and y", self.columns.list(&[x, y]));
                let note = Note::new("guessed-columns", text).with_fact("columns", [x + 1, y + 1]);
                Ok(Choice::of([x, y])
                    .with_note(note.with_remedy(phrase![COLUMNS, " chooses others"])))
            }
            [x, y, ..] => {
                let listed = self.columns.list(&usable);
                let error = ambiguous(format_args!(
                    "nothing says which of the columns {listed} are x and y"
                ));
                Err(error.with_remedy(phrase!["choose, as in ", example(x, y)]))
            }
            _ => {
                let error = invalid(format_args!(
                    "places need two columns of numbers, and the table has {}",
                    usable.len()
                ));
                Err(error.with_remedy("put x and y on each row"))
            }
        }
    }
}
