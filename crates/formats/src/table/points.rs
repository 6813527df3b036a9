//! A table as points, one to a row.

use std::collections::HashSet;

use super::Table;
use super::choice::{Choice, Purpose};
use super::wording::rows;
use crate::note::{Mention, Note, Notes};
use crate::{Crs, Error, Meaning, phrase};

/// Points from a [`Table`], in the order of the file.
#[derive(Debug, Clone, PartialEq)]
pub struct Points {
    pub(crate) xyz: Vec<[f64; 3]>,
    /// The rows that gave no point, from 0, ascending.
    pub(crate) skipped: Vec<usize>,
    pub(crate) names: Option<Vec<String>>,
    pub(crate) column_names: [Option<String>; 3],
    pub(crate) units: [Option<String>; 3],
    pub(crate) meaning: Meaning,
    pub(crate) crs: Option<Crs>,
    pub(crate) geographic: bool,
    pub(crate) planar: bool,
    pub(crate) notes: Notes,
}

impl Points {
    /// The coordinates.
    pub fn xyz(&self) -> &[[f64; 3]] {
        &self.xyz
    }

    /// Gives up the coordinates.
    pub fn into_xyz(self) -> Vec<[f64; 3]> {
        self.xyz
    }

    /// For each point, its place among the table's rows of data, from 1. Skipped rows keep their
    /// numbers, so that these match what a user counts in the file.
    pub fn numbers(&self) -> Vec<usize> {
        let (mut numbers, mut first) = (Vec::with_capacity(self.xyz.len()), 1);
        let end = self.xyz.len() + self.skipped.len();
        for gap in self.skipped.iter().chain([&end]).map(|row| row + 1) {
            numbers.extend(first..gap);
            first = gap + 1;
        }
        numbers
    }

    /// The name of each point of a [`cloud`](Table::cloud).
    pub fn names(&self) -> Option<&[String]> {
        self.names.as_deref()
    }

    /// What the table calls x, y and z.
    pub fn column_names(&self) -> [Option<&str>; 3] {
        self.column_names.each_ref().map(Option::as_deref)
    }

    /// The units of x, y and z, where the file gives them apart from the names.
    pub fn units(&self) -> [Option<&str>; 3] {
        self.units.each_ref().map(Option::as_deref)
    }

    /// Which parts of the file were read, and what kind of quantities they are.
    pub fn meaning(&self) -> &Meaning {
        &self.meaning
    }

    /// The coordinate system of a `.prj` file beside the table.
    pub fn crs(&self) -> Option<&Crs> {
        self.crs.as_ref()
    }

    /// Whether x and y are longitude and latitude, in degrees.
    pub fn is_geographic(&self) -> bool {
        self.crs
            .as_ref()
            .map_or(self.geographic, Crs::is_geographic)
    }

    /// Whether a [`cloud`](Table::cloud) has only x and y, so that each z is 0.
    pub fn is_planar(&self) -> bool {
        self.planar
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
    /// The table as scattered points. Rows without all of x, y and z are skipped, with a warning.
    ///
    /// # Errors
    /// If the columns do not say which are x, y and z, or no row has all three.
    pub fn points(&self) -> Result<Points, Error> {
        match self.turned(true) {
            Some(turned) => turned.points(),
            None => self.complete_points(self.choose_columns(Purpose::Points)?),
        }
    }

    /// As [`points`](Self::points), with their [names](Points::names): from the column that the
    /// options choose, or else from a column of text that differs on every row.
    ///
    /// Two columns, found or chosen, are points [in the plane](Points::is_planar).
    ///
    /// # Errors
    /// As for [`points`](Self::points).
    pub fn cloud(&self) -> Result<Points, Error> {
        if let Some(turned) = self.turned(true) {
            return turned.cloud();
        }
        let mut points = self.complete_points(self.choose_columns(Purpose::Cloud)?)?;
        let labels: Vec<_> = self.body.labels.split_terminator('\n').collect();
        let label = |number: usize| {
            labels
                .get(number - 1)
                .map(|label| label.replace("\"\"", "\""))
        };
        let numbers = (!labels.is_empty()).then(|| points.numbers());
        let names = numbers.and_then(|all| all.into_iter().map(label).collect::<Option<Vec<_>>>());
        points.names = names.filter(|names| {
            let mut seen = HashSet::new();
            self.options.names.is_some() || names.iter().all(|n| !n.is_empty() && seen.insert(n))
        });
        Ok(points)
    }

    /// As [`cloud`](Self::cloud). A table of nothing but x, y and z hands over its own memory.
    ///
    /// # Errors
    /// As for [`points`](Self::points).
    pub fn into_cloud(self) -> Result<Points, Error> {
        let body = &self.body;
        let is_plain = body.width == 3 && body.labels.is_empty() && self.options.nodata.is_none();
        let has_gap = || body.values.iter().fold(false, |any, it| any | it.is_nan());
        if !is_plain || body.values.is_empty() || has_gap() || self.turned(true).is_some() {
            return self.cloud();
        }
        let choice = self.choose_columns(Purpose::Cloud)?;
        if choice.columns != [0, 1, 2] {
            return self.cloud();
        }
        self.check_count(body.lines.len())?;
        let mut points = self.describe(Vec::new(), Vec::new(), choice)?;
        points.xyz =
            bytemuck::allocation::cast_slice_box(self.body.values.into_boxed_slice()).into_vec();
        Ok(points)
    }

    /// The table as the nodes of a mesh, which triangles refer to by row. No row is skipped: a
    /// missing z is NaN.
    ///
    /// # Errors
    /// As for [`points`](Self::points), and if a row lacks x or y.
    pub fn nodes(&self) -> Result<Points, Error> {
        if let Some(turned) = self.turned(true) {
            return turned.nodes();
        }
        let choice = self.choose_columns(Purpose::Points)?;
        let xyz: Vec<_> = self.rows_of(&choice.columns).collect();
        if let Some(row) = xyz.iter().position(|[x, y, _]| x.is_nan() || y.is_nan()) {
            let error = self.input.invalid(format_args!(
                "this node has no position: {}",
                self.reason(row, &choice.columns)
            ));
            return Err(error
                .at_line(self.body.lines[row] as usize)
                .with_remedy("give it x and y"));
        }
        let mut points = self.describe(xyz, Vec::new(), choice)?;
        if let Some(0) = self.columns.numeric().first()
            && self.columns.is_identity(0)
            && !self.body.is_counter(0)
        {
            let text = "the first column does not count the rows, and triangles refer to rows";
            points.notes.push(Note::new("unused-node-numbers", text));
        }
        Ok(points)
    }

    /// Three cells of each row, with NaN for a z that is declared missing, and 0 if there is no z.
    pub(super) fn rows_of(
        &self,
        columns: &[usize],
    ) -> impl Iterator<Item = [f64; 3]> + Clone + use<'_> {
        let (x, y, z) = (columns[0], columns[1], columns.get(2).copied());
        let nodata = self.options.nodata.unwrap_or(f64::NAN);
        let value = move |z: f64| if z == nodata { f64::NAN } else { z };
        self.body
            .rows()
            .map(move |row| [row[x], row[y], z.map_or(0.0, |z| value(row[z]))])
    }

    pub(super) fn complete_points(&self, choice: Choice) -> Result<Points, Error> {
        let has_gap = |&[x, y, z]: &[f64; 3]| x.is_nan() | y.is_nan() | z.is_nan();
        let mut skipped = Vec::new();
        let mut xyz = Vec::from_iter(self.rows_of(&choice.columns).zip(0..).map(|(point, row)| {
            if has_gap(&point) {
                skipped.push(row);
            }
            point
        }));
        if !skipped.is_empty() {
            xyz.retain(|point| !has_gap(point));
        }
        if xyz.is_empty() {
            let listed = self.columns.list(&choice.columns);
            let reason = skipped
                .first()
                .map(|&row| self.reason(row, &choice.columns));
            let cause = format!(
                "no row has numbers in all of {listed}: {}",
                reason.unwrap_or_default()
            );
            return Err(self
                .input
                .invalid(cause)
                .with_remedy(phrase!["choose others with ", Mention::Option("columns")]));
        }
        self.describe(xyz, skipped, choice)
    }

    fn check_count(&self, points: usize) -> Result<(), Error> {
        (self.input).check_limit(points as u64, self.options.limits.points, "points")
    }

    fn describe(
        &self,
        xyz: Vec<[f64; 3]>,
        skipped: Vec<usize>,
        choice: Choice,
    ) -> Result<Points, Error> {
        self.check_count(xyz.len())?;
        let mut notes = self.notes_for(&choice, &skipped);
        let beside = Crs::try_beside(&self.input).map_err(|note| notes.push(*note));
        Ok(Points {
            xyz,
            names: None,
            column_names: self.names_of(&choice.columns),
            units: self.units_of(&choice.columns),
            meaning: self.meaning_of(&choice.columns),
            crs: beside.unwrap_or_default(),
            geographic: self.are_degrees(&choice.columns),
            planar: choice.columns.len() == 2,
            notes,
            skipped,
        })
    }

    /// All the notes, when the rows `skipped` are left out.
    pub(super) fn notes_for(&self, choice: &Choice, skipped: &[usize]) -> Notes {
        let left_out = skipped.first().map(|&row| {
            let (total, line) = (self.body.lines.len(), self.body.lines[row]);
            let text = format!(
                "skipped {} of {total}, first on line {line}: {}",
                rows(skipped.len()),
                self.reason(row, &choice.columns)
            );
            Note::new("skipped-rows", text)
                .with_fact("rows", skipped.len())
                .with_fact("total", total)
                .with_fact("line", line)
        });
        let earlier = self.general_notes().chain(&choice.notes).cloned();
        earlier.chain(left_out).collect()
    }

    /// Why a row lacks a number in one of these columns.
    fn reason(&self, row: usize, columns: &[usize]) -> String {
        let body = &self.body;
        let line = body.lines[row] as usize;
        if body.misaligned.line == line {
            return body.misaligned.example.clone();
        }
        let is_missing = |&column: &usize| body.values[row * body.width + column].is_nan();
        let column = columns
            .iter()
            .copied()
            .find(is_missing)
            .unwrap_or(columns[columns.len() - 1]);
        let (name, words) = (self.columns.list(&[column]), &body.words[column]);
        if words.line == line {
            format!("\"{}\" in column {name} is no number", words.example)
        } else {
            format!("column {name} has no value")
        }
    }
}
