//! Meshes and point clouds in PLY, OBJ and STL.
//!
//! ```
//! use epure_formats::{Input, surface::Surface};
//!
//! let text = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3 4\n";
//! let square = Surface::read(&Input::from_bytes("square.obj", text)?)?;
//! assert_eq!(square.vertices()[2], [1.0, 1.0, 0.0]);
//! assert_eq!(square.triangles(), [[0, 1, 2], [0, 2, 3]]);
//! # Ok::<(), epure_formats::Error>(())
//! ```

mod obj;
mod ply;
mod polygon;
mod read;
mod stl;
pub(crate) mod write;

pub(crate) use polygon::Faces;

use std::collections::HashMap;

pub use write::{Encoding, write};

use crate::limits::MAX_POINTS;
use crate::note::{Note, Notes};
use crate::{Error, Input, text};

/// The most triangles of a file. Its vertices come under [`MAX_POINTS`].
pub const MAX_TRIANGLES: usize = 400_000_000;

/// The most corners of a concave face. A larger face is not refused: it is cut into triangles as
/// if it were convex, with a warning.
pub const MAX_CONCAVE_CORNERS: usize = 2_000;

const CUT_SHORT: &str = "it is cut short or damaged, so copy or export it again";

/// Vertices, and triangles between them. A point cloud has no triangles.
///
/// The vertices of PLY and OBJ keep their order and number. STL repeats each vertex in every
/// triangle, so there equal positions are one vertex, numbered by first appearance.
#[derive(Debug, Clone, PartialEq)]
pub struct Surface {
    vertices: Vec<[f64; 3]>,
    triangles: Vec<[u32; 3]>,
    notes: Notes,
}

impl Surface {
    /// The positions, as the file has them: a scanner may have left some of them NaN.
    pub fn vertices(&self) -> &[[f64; 3]] {
        &self.vertices
    }

    /// Indices into [`vertices`](Self::vertices), from 0, in the file's own sense of rotation.
    pub fn triangles(&self) -> &[[u32; 3]] {
        &self.triangles
    }

    /// What the reader could not take as the file meant it, one sentence each.
    pub fn warnings(&self) -> &[String] {
        self.notes.sentences()
    }

    /// The [`warnings`](Self::warnings) as data.
    pub fn notes(&self) -> &[Note] {
        self.notes.as_slice()
    }

    /// The vertices and the triangles.
    pub fn into_parts(self) -> (Vec<[f64; 3]>, Vec<[u32; 3]>) {
        (self.vertices, self.triangles)
    }

    /// Makes one vertex of all at the same position, so that triangles which an exporter parted
    /// along seams share their edges again. Triangles that collapse are dropped.
    #[must_use]
    pub fn welded(self) -> Self {
        let mut welder = Welder::default();
        let numbers: Vec<u32> = self
            .vertices
            .iter()
            .map(|&vertex| welder.number(vertex))
            .collect();
        for triangle in self.triangles {
            welder.add_triangle(triangle.map(|corner| numbers[corner as usize]));
        }
        Self {
            notes: self.notes,
            ..welder.finish()
        }
    }
}

/// Builds a surface in which no two vertices have the same position.
#[derive(Default)]
struct Welder {
    numbers: HashMap<[u64; 3], u32>,
    vertices: Vec<[f64; 3]>,
    triangles: Vec<[u32; 3]>,
}

impl Welder {
    fn number(&mut self, position: [f64; 3]) -> u32 {
        // Adding zero turns -0 into 0.
        let key = position.map(|value| (value + 0.0).to_bits());
        *self.numbers.entry(key).or_insert_with(|| {
            self.vertices.push(position);
            self.vertices.len() as u32 - 1
        })
    }

    fn add_triangle(&mut self, [a, b, c]: [u32; 3]) {
        if a != b && b != c && c != a {
            self.triangles.push([a, b, c]);
        }
    }

    fn finish(self) -> Surface {
        Surface {
            vertices: self.vertices,
            triangles: self.triangles,
            notes: Notes::default(),
        }
    }
}

fn check_sizes(input: &Input, vertices: u64, triangles: u64) -> Result<(), Error> {
    input.check_limit(vertices, MAX_POINTS, "vertices")?;
    input.check_limit(triangles, MAX_TRIANGLES, "triangles")
}

/// Reads the x, y and z that `words` start with.
fn position<'a>(
    input: &Input,
    line: usize,
    words: &mut impl Iterator<Item = &'a str>,
) -> Result<[f64; 3], Error> {
    let mut position = [0.0; 3];
    for coordinate in &mut position {
        let Some(word) = words.next() else {
            let cause = "a vertex has fewer than three coordinates";
            return Err(input.invalid(cause).at_line(line).with_remedy(CUT_SHORT));
        };
        *coordinate = number(input, line, word)?;
    }
    Ok(position)
}

fn number(input: &Input, line: usize, word: &str) -> Result<f64, Error> {
    text::number(word).ok_or_else(|| {
        let cause = format!("\"{}\" is not a number", text::excerpt(word));
        input
            .invalid(cause)
            .at_line(line)
            .with_remedy("correct it, or export the file again")
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ErrorKind;

    #[test]
    fn one_triangle_past_the_limit_is_refused() {
        let input = Input::from_bytes("a.obj", "v 0 0 0").unwrap();
        let check = |triangles: usize| check_sizes(&input, 3, triangles as u64);
        assert!(check(MAX_TRIANGLES).is_ok());
        assert_eq!(
            check(MAX_TRIANGLES + 1).unwrap_err().kind(),
            ErrorKind::Limit
        );
    }
}
