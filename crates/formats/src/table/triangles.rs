//! A table of triangles and quadrilaterals as the triangles of a mesh.

use super::choice::Choice;
use super::{Table, quadrilateral};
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
        self.split_elements(nodes, None, base)
    }

    /// As [`triangles`](Self::triangles), for a table that may also have quadrilaterals on these
    /// `nodes`. Each is split along the shorter of the diagonals that lie inside it.
    ///
    /// # Errors
    /// As for [`triangles`](Self::triangles), and if a quadrilateral crosses itself.
    pub fn elements(&self, nodes: &[[f64; 3]], base: Option<u32>) -> Result<Triangles, Error> {
        self.split_elements(nodes.len(), Some(nodes), base)
    }

    fn split_elements(
        &self,
        nodes: usize,
        places: Option<&[[f64; 3]]>,
        base: Option<u32>,
    ) -> Result<Triangles, Error> {
        let whole = self.with_all_elements()?;
        let table = whole.as_ref().unwrap_or(self);
        let choice = Choice::of(table.corner_columns(places)?);
        let rows = || table.corners_in(&choice.columns, nodes);
        let base = match base {
            Some(base) => f64::from(base),
            None => self.index_base(rows().flatten().flatten(), nodes)?,
        };
        let end = base + nodes.min(u32::MAX as usize) as f64;
        let (mut indices, mut skipped) = (Vec::new(), Vec::new());
        for (row, corners) in rows().enumerate() {
            let invalid = |cause: &str| {
                self.input
                    .invalid(cause)
                    .at_line(table.body.lines[row] as usize)
            };
            let is_node = |corner: &f64| corner.fract() == 0.0 && (base..end).contains(corner);
            let Some(corners) = corners else {
                skipped.push(row);
                continue;
            };
            if let Some(corner) = corners.iter().find(|corner| !is_node(corner)) {
                let cause =
                    format!("there is no node {corner} among the {nodes} numbered from {base}");
                return Err(invalid(&cause).with_remedy(phrase![
                    "check that the two files belong together, and ",
                    Mention::Option("index_base")
                ]));
            }
            let node = |corner: usize| (corners[corner] - base) as u32;
            if corners.len() == 3 {
                indices.push([0, 1, 2].map(node));
                continue;
            }
            let places = places.ok_or_else(|| {
                invalid("a triangle has three corners, and this element has four")
                    .with_remedy("split the quadrilaterals")
            })?;
            let ring = [0, 1, 2, 3].map(|corner| places[node(corner) as usize]);
            let halves = quadrilateral::halves(ring.map(|[x, y, _]| [x, y])).ok_or_else(|| {
                invalid("this quadrilateral crosses itself")
                    .with_remedy("list its corners in their order round it")
            })?;
            // One that is a triangle may give any corner twice.
            let is_triangle = |&[a, b, c]: &[u32; 3]| a != b && b != c && c != a;
            indices.extend(
                halves
                    .map(|half| half.map(node))
                    .into_iter()
                    .filter(is_triangle),
            );
        }
        Ok(Triangles {
            indices,
            notes: table.notes_for(&choice, &skipped),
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
