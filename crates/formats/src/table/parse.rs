//! From text to a table: its head, its decimal mark, its columns and its rows.

use super::body::Body;
use super::columns::Columns;
use super::forms::Form;
use super::head::Head;
use super::wording::rows;
use super::{Options, Table, dialect, settle};
use crate::note::Note;
use crate::{Error, Input};

impl Table {
    pub(super) fn parse(
        input: &Input,
        text: &str,
        separator: u8,
        options: &Options,
    ) -> Result<Self, Error> {
        let mut notes = Vec::new();
        let head = Head::find(text, separator, &mut notes)?;
        let decimal = match options.decimal {
            Some(decimal) => decimal,
            None => dialect::decimal(head.data.clone(), separator, &mut notes)?,
        };
        let mut columns = Columns::new(&head.names, head.numeric.len());
        for (name, unit) in columns.names.iter_mut().zip(&head.units) {
            name.unit = name.unit.take().or_else(|| unit.clone());
        }
        let labels = match &options.names {
            Some(wanted) => Some(columns.find(wanted, "names")?),
            None => columns.likely_labels(&head.numeric),
        };
        let (mut body, written) =
            Body::read(&head, separator, decimal, labels, options.limits.cells)?;
        settle::settle(&mut body, &mut columns, written, decimal.mark());
        columns.classify(&body);
        let is_coordinate = |column| {
            columns.is_retired(column) || matches!(body.contents[column].form, Form::Angle(_))
        };
        if options.names.is_none() && labels.is_some_and(is_coordinate) {
            body.labels.clear();
        }
        if body.remarks.count > 0 {
            let text = format!(
                "skipped {} of text or totals, first \"{}\" on line {}",
                rows(body.remarks.count),
                body.remarks.example,
                body.remarks.line
            );
            notes.push(
                Note::new("skipped-text", text)
                    .with_fact("rows", body.remarks.count)
                    .with_fact("line", body.remarks.line)
                    .with_fact("text", &*body.remarks.example),
            );
        }
        let mut table = Self {
            notes,
            separator,
            lacks_corner: head.lacks_corner,
            cells: match options.keeps_cells {
                true => head.data.clone().into_cells(),
                false => Vec::new(),
            },
            ..Self::new(input, options, columns, body)
        };
        // Triangles among quadrilaterals make ragged rows, so other uses must check for themselves.
        let may_be_elements = || {
            table.pairs().is_empty()
                && table
                    .body
                    .values
                    .iter()
                    .all(|value| value.is_nan() || value.fract() == 0.0)
        };
        table.check_alignment().or_else(|error| {
            if may_be_elements() {
                Ok(())
            } else {
                Err(error)
            }
        })?;
        table.drop_numbering();
        Ok(table)
    }

    pub(super) fn check_alignment(&self) -> Result<(), Error> {
        let last_named = (0..self.body.width).rfind(|&column| self.columns.name(column).is_some());
        self.body.check_alignment(
            last_named.map_or(self.body.width, |column| column + 1),
            self.separator,
        )
    }
}
