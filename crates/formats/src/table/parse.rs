//! From text to a table: its head, its decimal mark, its columns and its rows.

use super::body::Body;
use super::columns::Columns;
use super::head::Head;
use super::wording::rows;
use super::{Options, Table, dialect};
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
        let labels = match &options.names {
            Some(wanted) => Some(columns.find(wanted, "names")?),
            None => columns.likely_labels(&head.numeric),
        };
        let body = Body::read(&head, separator, decimal, labels, options.limits.cells)?;
        columns.classify(&body);
        body.check_alignment(&head.names, separator)?;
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
        Ok(Self {
            input: input.clone(),
            options: options.clone(),
            columns,
            body,
            notes,
        })
    }
}
