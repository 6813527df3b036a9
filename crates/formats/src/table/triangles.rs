//! A table as the triangles of a mesh.

use super::Table;
use super::columns::Choice;
use crate::note::{Mention, Note, Notes};
use crate::{Error, phrase};

/// Triangles from a [`Table`].
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Triangles {
    indices: Vec<[u32; 3]>,
    notes: Notes,
}

impl Triangles {
    /// The corners of each triangle, counted from 0.
    pub fn indices(&self) -> &[[u32; 3]] {
        &self.indices
    }

    /// Gives up the corners.
    pub fn into_indices(self) -> Vec<[u32; 3]> {
        self.indices
    }

    /// What a user should know about how the file was read, a sentence each.
    pub fn warnings(&self) -> &[String] {
        self.notes.sentences()
    }

    /// The [`warnings`](Self::warnings) as data.
    pub fn notes(&self) -> &[Note] {
        self.notes.as_slice()
    }
}

impl Table {
    /// The table as triangles on a number of `nodes`, of which the file calls the first `base`.
    ///
    /// Without a `base`, a mention of node 0 or of the last node counted from 1 settles it. A
    /// leading column of serial numbers, or of the corner count 3, is passed over.
    ///
    /// # Errors
    /// If a corner is no node's number, or the base or the columns are in doubt.
    pub fn triangles(&self, nodes: usize, base: Option<u32>) -> Result<Triangles, Error> {
        let choice = Choice {
            columns: self.corner_columns()?,
            note: None,
        };
        let rows = || {
            self.body
                .rows()
                .map(|row| choice.columns.map(|column| row[column]))
        };
        let base = match base {
            Some(base) => f64::from(base),
            None => self.index_base(rows().flatten(), nodes)?,
        };
        let end = base + nodes.min(u32::MAX as usize) as f64;
        let (mut indices, mut skipped) = (Vec::new(), Vec::new());
        for (row, corners) in rows().enumerate() {
            let is_node = |corner: &f64| corner.fract() == 0.0 && (base..end).contains(corner);
            if corners.iter().any(|corner| corner.is_nan()) {
                skipped.push(row);
            } else if let Some(corner) = corners.iter().find(|corner| !is_node(corner)) {
                let cause =
                    format!("there is no node {corner} among the {nodes} numbered from {base}");
                let error = self
                    .input
                    .invalid(cause)
                    .at_line(self.body.lines[row] as usize);
                return Err(error.with_remedy(phrase![
                    "check that the two files belong together, and ",
                    Mention::Option("index_base")
                ]));
            } else {
                indices.push(corners.map(|corner| (corner - base) as u32));
            }
        }
        Ok(Triangles {
            indices,
            notes: self.notes_for(&choice, &skipped),
        })
    }

    fn corner_columns(&self) -> Result<[usize; 3], Error> {
        if self.options.columns.is_some() {
            return Ok(self.choose_columns(false)?.columns);
        }
        let mut columns = self.columns.numeric();
        if let [first, rest @ ..] = columns
            && rest.len() >= 3
            && (self.columns.is_identity(*first) || self.body.is_counter(*first))
        {
            columns = rest;
        }
        if let [first, rest @ ..] = columns
            && rest.len() >= 3
            && self.body.column(*first).all(|count| count == 3.0)
        {
            columns = rest;
        }
        let corners = self
            .columns
            .named_corners()
            .or_else(|| columns.try_into().ok());
        corners.ok_or_else(|| {
            let cause = format!(
                "a triangle has three corners, and the table has {} columns of numbers",
                columns.len()
            );
            self.input
                .invalid(cause)
                .with_remedy("keep only those three, and split any quadrilaterals")
        })
    }

    fn index_base(&self, corners: impl Iterator<Item = f64>, nodes: usize) -> Result<f64, Error> {
        let span = |(low, high): (f64, f64), corner: f64| (low.min(corner), high.max(corner));
        let (lowest, highest) = corners.fold((f64::INFINITY, f64::NEG_INFINITY), span);
        if lowest <= 0.0 {
            Ok(0.0)
        } else if highest >= nodes as f64 {
            Ok(1.0)
        } else {
            let cause = format!(
                "the corners run from {lowest} to {highest}, so the {nodes} nodes may count from 0 or from 1"
            );
            Err(self.input.ambiguous(cause).with_remedy(phrase![
                "give ",
                Mention::setting("index_base", 0),
                " or ",
                Mention::setting("index_base", 1)
            ]))
        }
    }
}
