//! The lines and polygons of a file, as breaklines or a boundary.

use super::heights::{self, Height};
use super::read::Features;
use super::read::rings::{self, Holes, is_closed};
use crate::note::Note;
use crate::{Crs, Error, Format, Input};

type Polyline = Vec<[f64; 3]>;

/// The lines and polygons among some [`Features`], as breaklines or as a boundary.
#[derive(Debug, Clone, PartialEq)]
pub struct Shapes {
    file: String,
    format: Format,
    lines: Vec<Polyline>,
    polygons: Vec<Vec<Polyline>>,
    crs: Option<Crs>,
    notes: Vec<Note>,
    height_notes: Vec<Note>,
}

impl Shapes {
    /// Reads any file of features. Points, and features without geometry, are passed over.
    ///
    /// # Errors
    /// As for [`Features::read`].
    pub fn read(input: &Input) -> Result<Self, Error> {
        let features = Features::read(input)?;
        let mut shapes = Self {
            file: input.name().to_owned(),
            format: input.format(),
            lines: Vec::new(),
            polygons: Vec::new(),
            crs: features.crs().cloned(),
            notes: Vec::from_iter(features.notes().iter().cloned().map(Note::without_remedy)),
            height_notes: Vec::new(),
        };
        shapes.notes.retain(|it| it.kind() != "skipped-points");
        let names = features.columns();
        let ranks = Vec::from_iter(names.iter().map(|name| heights::rank(name)));
        for feature in features.as_slice() {
            let firsts = [shapes.lines.len(), shapes.polygons.len()];
            shapes.lines.extend_from_slice(feature.lines());
            shapes.polygons.extend_from_slice(feature.polygons());
            let ranked =
                |(column, value): (usize, _)| Some((ranks[column]?, &*names[column], value));
            if let Some(height) = heights::of_properties(feature.attributes().filter_map(ranked)) {
                shapes.raise(firsts, &height);
            }
        }
        Ok(shapes)
    }

    /// What was guessed or left out while reading.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// Every line and every ring. A vertex without a height takes that of a property of its feature,
    /// such as `elevation` or `ELEV_M`, or else NaN. So do those of a feature whose heights are all 0.
    ///
    /// # Errors
    /// If there is none.
    pub fn breaklines(&self) -> Result<Vec<Vec<[f64; 3]>>, Error> {
        let all = self.lines.iter().chain(self.polygons.iter().flatten());
        let lines: Vec<_> = all.cloned().collect();
        self.some(
            lines,
            "it holds no line or polygon",
            "draw breaklines as LineString features",
        )
    }

    /// What was chosen for the heights of the [`breaklines`](Self::breaklines).
    pub fn breakline_notes(&self) -> &[Note] {
        &self.height_notes
    }

    /// The polygons, each a shell and its holes, with closed rings. Where the file has no
    /// polygon, its closed lines serve as shells. In a drawing, one within another is its hole.
    ///
    /// # Errors
    /// If there is neither.
    pub fn boundary(&self) -> Result<Vec<Vec<Vec<[f64; 2]>>>, Error> {
        let flat = |path: &Polyline| Vec::from_iter(path.iter().map(|&[x, y, _]| [x, y]));
        let closed = (self.lines.iter()).filter(|line| line.len() > 3 && is_closed(line));
        let polygons = match self.format {
            _ if !self.polygons.is_empty() => self.polygons.clone(),
            Format::Dxf => rings::polygons(closed.cloned().collect(), Holes::Nested),
            _ => closed.map(|line| vec![line.clone()]).collect(),
        };
        let polygons = Vec::from_iter(polygons.iter().map(|p| p.iter().map(flat).collect()));
        self.some(
            polygons,
            "it holds no polygon or closed line",
            "draw the boundary as a Polygon",
        )
    }

    /// The coordinate system that the file states.
    pub fn crs(&self) -> Option<&Crs> {
        self.crs.as_ref()
    }

    fn some<T>(&self, items: Vec<T>, cause: &str, remedy: &str) -> Result<Vec<T>, Error> {
        if items.is_empty() {
            let remedy = match self.format {
                Format::GeoJson => remedy,
                Format::Dxf => "draw it with polylines, and close those of a boundary",
                Format::Text | Format::Xlsx => "give each in a column of well-known text",
                _ => "name a file or a layer that has some",
            };
            return Err(
                Error::new(crate::ErrorKind::Invalid, &self.file, cause).with_remedy(remedy)
            );
        }
        Ok(items)
    }

    /// Gives a feature's height to its lines and polygons, which are those from the `firsts` on.
    fn raise(&mut self, firsts: [usize; 2], height: &Height<'_>) {
        let rings = self.polygons[firsts[1]..].iter_mut().flatten();
        let vertices = self.lines[firsts[0]..].iter_mut().chain(rings).flatten();
        let mut own = Vec::from_iter(vertices.map(|[_, _, z]| z));
        let note = height.give_to(&mut own);
        // A file of a thousand features gets one note, or a few.
        let notes = &mut self.height_notes;
        notes.extend(note.filter(|note| notes.len() < 3 && !notes.contains(note)));
    }
}
