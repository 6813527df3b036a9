//! Finds the columns of a table of elements that hold their corners.

use std::collections::{HashMap, HashSet};

use super::Table;
use super::body::Body;
use super::choice::Purpose;
use super::columns::Columns;
use super::quadrilateral;
use super::scanner::Scanner;
use crate::{Error, Format, text};

/// The most numbers on the row of an element, with its serial number, count and attributes.
const LONGEST_ROW: usize = 16;

impl Table {
    /// The table with a row for each element. Where triangles and quadrilaterals are mixed the rows
    /// differ in length, and are read again; a first row of 0, 1, 2 is no header here.
    pub(super) fn with_all_elements(&self) -> Result<Option<Self>, Error> {
        let body = &self.body;
        let is_ragged = body.misaligned.count > 0
            || body.shortest.1 < body.filled
            || self.lacks_corner
            || self.notes.iter().any(|note| note.kind() == "skipped-line");
        if self.input.format() == Format::Text && is_ragged && self.options.columns.is_none() {
            let bytes = self.input.bytes()?;
            if let Some(table) = self.ragged(&text::without_nuls(text::decode(&bytes))) {
                return Ok(Some(table));
            }
        }
        Ok(self
            .numbering
            .as_ref()
            .filter(|_| !self.columns.has_index)
            .map(|(row, line, _)| {
                let mut table = self.clone();
                table.body.insert_first_row(row, *line);
                table.numbering = None;
                table
            }))
    }

    /// The rows of three or more numbers, filled to one length. Their words are left out.
    fn ragged(&self, text: &str) -> Option<Self> {
        let mut scanner = Scanner::new(text, self.separator);
        let (mut rows, mut lines, mut header) = (Vec::new(), Vec::new(), Vec::new());
        while let Some(record) = scanner.take_record() {
            let is_cell = |field: &&&str| text::number(field).is_some() || text::is_missing(field);
            let cells = record
                .fields
                .iter()
                .filter(is_cell)
                .map(|field| text::number(field).unwrap_or(f64::NAN));
            let row: Vec<_> = cells.collect();
            let numbers = row.iter().filter(|value| !value.is_nan()).count();
            if !record.is_comment && (numbers >= 3 || numbers > 0 && !rows.is_empty()) {
                rows.push(row);
                lines.push(u32::try_from(record.line).unwrap_or(u32::MAX));
            } else if rows.is_empty() && numbers == 0 {
                header = record.fields;
            }
        }
        let width = rows
            .iter()
            .map(Vec::len)
            .max()
            .filter(|&width| width <= LONGEST_ROW)?;
        rows.iter_mut().for_each(|row| row.resize(width, f64::NAN));
        let mut body = Body::from_array(width, rows.concat());
        body.lines = lines;
        let names: Vec<_> = header.into_iter().map(text::printable).collect();
        let mut columns = Columns::new(if names.len() == width { &names } else { &[] }, width);
        columns.classify(&body);
        Some(Self::new(&self.input, &self.options, columns, body))
    }

    /// Three columns, or four. The `nodes` tell numbered triangles from quadrilaterals.
    pub(super) fn corner_columns(&self, nodes: Option<&[[f64; 3]]>) -> Result<Vec<usize>, Error> {
        if self.options.columns.is_some() {
            return Ok(self.choose_columns(Purpose::Points)?.columns);
        }
        self.check_alignment()
            .map_err(|error| error.in_file(self.input.name()))?;
        let named = self.named_corners();
        let is_made_up = |corners: &[usize]| {
            corners.len() == 4
                && corners == self.columns.numeric()
                && ["V", "X", "Col", "Var", "Field", "field"]
                    .iter()
                    .any(|stem| self.columns.names[corners[0]].text.starts_with(stem))
        };
        let mut columns = match &named {
            Some(corners) if !is_made_up(corners) => return Ok(corners.clone()),
            _ => self.columns.numeric(),
        };
        let are_quadrilaterals = |columns: &[usize]| {
            nodes.is_some_and(|nodes| self.tile_as_quadrilaterals(columns, nodes))
        };
        if let [first, rest @ ..] = columns
            && rest.len() >= 3
            && (self.columns.is_identity(*first)
                || self.body.is_counter(*first)
                    && !(are_quadrilaterals(columns) && self.joins_more(columns)))
        {
            columns = rest;
        }
        if let [first, rest @ ..] = columns
            && rest.len() >= 3
            && self.body.rows().all(|row| {
                let corners = rest.iter().filter(|&&column| row[column] >= 0.0).count();
                row[*first] == 3.0 || row[*first] == 4.0 && corners == 4 && rest.len() == 4
            })
        {
            let has_fourth = self.body.column(*first).any(|count| count == 4.0);
            if rest.len() == 3 || has_fourth {
                return Ok(rest.to_vec());
            }
            columns = rest;
        }
        if columns.len() == 3 || are_quadrilaterals(columns) {
            return Ok(columns.to_vec());
        }
        let cause = match (nodes, columns.len()) {
            (Some(_), 4) => "the table has 4 columns of numbers, which are not the corners of quadrilaterals that lie side by side".to_owned(),
            (Some(_), count) => format!("an element has three or four corners, and the table has {count} columns of numbers"),
            (None, count) => format!("a triangle has three corners, and the table has {count} columns of numbers"),
        };
        Err(self
            .input
            .invalid(cause)
            .with_remedy("keep only the corners, or name them n1, n2, n3 in a header"))
    }

    /// The columns named i, j, k or a, b, c, or in a series such as v1, v2, v3; with a fourth if
    /// there is one.
    fn named_corners(&self) -> Option<Vec<usize>> {
        let mut series: HashMap<String, Vec<_>> = HashMap::new();
        for &column in self.columns.numeric() {
            let name = self.columns.names[column].text.to_lowercase();
            let stem = match name.trim_end_matches(|c: char| c.is_ascii_digit()) {
                "i" | "j" | "k" | "l" if name.len() == 1 => "ijkl",
                "a" | "b" | "c" | "d" if name.len() == 1 => "abcd",
                stem if stem != name => stem,
                _ => continue,
            };
            series
                .entry(stem.to_owned())
                .or_default()
                .push((name.clone(), column));
        }
        let mut fitting = series.into_values().filter(|members| members.len() >= 3);
        let mut corners = fitting
            .next()
            .filter(|members| members.len() <= 4 && fitting.next().is_none())?;
        corners.sort();
        Some(corners.into_iter().map(|(_, column)| column).collect())
    }

    /// The corners of each row that has at least three, without what fills the fourth place of a
    /// triangle: nothing, a negative number, a corner again, or 0 among nodes that count from 1.
    pub(super) fn corners_in<'a>(
        &'a self,
        columns: &'a [usize],
        nodes: usize,
    ) -> impl Iterator<Item = Option<Vec<f64>>> + 'a {
        let mentions = |columns: &[usize], node: f64| {
            columns
                .iter()
                .any(|&c| self.body.column(c).any(|corner| corner == node))
        };
        let zero_is_filler =
            columns.len() == 4 && !mentions(&columns[..3], 0.0) && mentions(columns, nodes as f64);
        self.body.rows().map(move |row| {
            let mut corners: Vec<_> = columns.iter().map(|&column| row[column]).collect();
            if let [a, b, c, d] = corners[..]
                && (d.is_nan() || d < 0.0 || d == 0.0 && zero_is_filler || [a, b, c].contains(&d))
            {
                corners.pop();
            }
            Some(corners).filter(|corners| !corners.iter().any(|corner| corner.is_nan()))
        })
    }

    /// Whether four columns give elements that do not cross themselves, and of which no two lie on
    /// the same side of an edge.
    fn tile_as_quadrilaterals(&self, columns: &[usize], nodes: &[[f64; 3]]) -> bool {
        let tiles = |base: f64| {
            let mut edges = HashSet::new();
            self.corners_in(columns, nodes.len())
                .flatten()
                .all(|corners| {
                    let place = |&corner: &f64| {
                        nodes
                            .get((corner - base) as usize)
                            .filter(|_| corner >= base)
                            .map(|&[x, y, _]| [x, y])
                    };
                    let Some(places) = corners.iter().map(place).collect::<Option<Vec<_>>>() else {
                        return false;
                    };
                    let mut ring: Vec<_> = corners.iter().map(|&corner| corner as u64).collect();
                    if quadrilateral::area(&places) < 0.0 {
                        ring.reverse();
                    }
                    let is_simple = places[..]
                        .try_into()
                        .map_or(true, |places| quadrilateral::halves(places).is_some());
                    is_simple && sides(&ring).all(|(a, b)| a != b && edges.insert((a, b)))
                })
        };
        columns.len() == 4 && (tiles(0.0) || tiles(1.0))
    }

    /// Whether the first of four columns, taken as a corner, makes elements share more edges, or
    /// brings in nodes that would be left out.
    fn joins_more(&self, columns: &[usize]) -> bool {
        let [with, without] = [columns, &columns[1..]].map(|columns| {
            let (mut edges, mut used, mut shared) = (HashSet::new(), HashSet::new(), 0);
            for row in self.body.rows() {
                let ring: Vec<_> = columns
                    .iter()
                    .map(|&c| row[c])
                    .filter(|&corner| corner >= 0.0)
                    .map(|corner| corner as u64)
                    .collect();
                shared += sides(&ring)
                    .filter(|&(a, b)| !edges.insert((a.min(b), a.max(b))))
                    .count();
                used.extend(ring);
            }
            (shared, used.len())
        });
        with > without
    }
}

fn sides(ring: &[u64]) -> impl Iterator<Item = (u64, u64)> {
    ring.iter()
        .copied()
        .zip(ring.iter().copied().cycle().skip(1))
}
