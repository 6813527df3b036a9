//! The features of one layer, whatever format they came from.

use std::collections::HashMap;
use std::path::Path;

use super::attribute::Attribute;
use crate::limits::MAX_POINTS;
use crate::note::{Note, grouped};
use crate::{Crs, Error, Input, text};

/// x, y and z, which is NaN where the file has none.
pub(super) type Vertex = [f64; 3];

/// The points, lines and polygons of a file or of one of its layers, with their attributes.
///
/// ```
/// use epure_formats::Input;
/// use epure_formats::vector::Features;
///
/// let table = "name,WKT\nWeir,\"LINESTRING Z (0 0 5, 8 2 4.5)\"\n";
/// let features = Features::read(&Input::from_bytes("works.csv", table)?)?;
/// let weir = &features.as_slice()[0];
/// assert_eq!(weir.lines(), [[[0.0, 0.0, 5.0], [8.0, 2.0, 4.5]]]);
/// let name = features.column("Name").and_then(|column| weir.attribute(column));
/// assert_eq!(name.and_then(|name| name.text()), Some("Weir"));
/// # Ok::<(), epure_formats::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Features {
    pub(super) name: String,
    pub(super) crs: Option<Crs>,
    pub(super) is_geographic: bool,
    pub(super) notes: Vec<Note>,
    columns: Vec<String>,
    places: HashMap<String, usize>,
    all: Vec<Feature>,
    vertices: usize,
    /// The parts that had too few vertices.
    degenerate: usize,
}

/// One thing on a map. It may have any mix of points, lines and polygons, or no geometry at all.
///
/// A vertex is x, y and z, which is NaN where the file has none. Measures (M) are not kept, and
/// curves have become lines.
#[derive(Debug, Clone, Default)]
pub struct Feature {
    pub(super) points: Vec<Vertex>,
    pub(super) lines: Vec<Vec<Vertex>>,
    pub(super) polygons: Vec<Vec<Vec<Vertex>>>,
    pub(super) attributes: Vec<(usize, Attribute)>,
    pub(super) is_text: bool,
    /// Where it is inserted, if it is a block of a drawing.
    pub(super) anchor: Option<Vertex>,
}

impl Feature {
    /// Its points.
    pub fn points(&self) -> &[[f64; 3]] {
        &self.points
    }

    /// Its lines, each of two vertices or more.
    pub fn lines(&self) -> &[Vec<[f64; 3]>] {
        &self.lines
    }

    /// Its polygons, each a shell and then its holes. Rings are closed, and run either way round.
    pub fn polygons(&self) -> &[Vec<Vec<[f64; 3]>>] {
        &self.polygons
    }

    /// The vertices of its points, lines and polygons.
    pub fn vertices(&self) -> impl Iterator<Item = [f64; 3]> + Clone + '_ {
        let paths = self.lines.iter().chain(self.polygons.iter().flatten());
        self.points.iter().chain(paths.flatten()).copied()
    }

    /// Its value in one of the [`columns`](Features::columns), unless that is null or blank.
    pub fn attribute(&self, column: usize) -> Option<&Attribute> {
        self.attributes()
            .find_map(|(own, value)| (own == column).then_some(value))
    }

    /// The values that it has, each after its column.
    pub fn attributes(&self) -> impl Iterator<Item = (usize, &Attribute)> + Clone {
        self.attributes.iter().map(|(column, it)| (*column, it))
    }

    /// Whether it is the lettering of a drawing: its point is where its column `Text` is written.
    pub fn is_text(&self) -> bool {
        self.is_text
    }

    pub(super) fn set(&mut self, column: usize, value: Option<Attribute>) {
        self.attributes.extend(value.map(|it| (column, it)));
    }

    pub(crate) fn vertices_mut(&mut self) -> impl Iterator<Item = &mut Vertex> {
        let rings = self.polygons.iter_mut().flatten();
        let paths = self.lines.iter_mut().chain(rings);
        self.points.iter_mut().chain(paths.flatten())
    }

    /// Takes over the geometry of another.
    pub(super) fn absorb(&mut self, other: Self) {
        self.points.extend(other.points);
        self.lines.extend(other.lines);
        self.polygons.extend(other.polygons);
    }

    /// Closes its rings, and drops and counts the parts that have too few vertices.
    fn tidy(&mut self) -> usize {
        let mut dropped = 0;
        let mut has = |path: &Vec<Vertex>, least: usize| {
            dropped += usize::from((1..least).contains(&path.len()));
            path.len() >= least
        };
        self.lines.retain(|line| has(line, 2));
        self.polygons.retain_mut(|rings| {
            rings.iter_mut().for_each(close);
            let has_shell = rings.first().is_some_and(|shell| shell.len() >= 4);
            rings.retain(|ring| has(ring, 4));
            has_shell
        });
        dropped
    }
}

pub(crate) fn is_closed(path: &[Vertex]) -> bool {
    path.first().map(|p| &p[..2]) == path.last().map(|p| &p[..2])
}

pub(super) fn close(ring: &mut Vec<Vertex>) {
    if !is_closed(ring) {
        ring.push(ring[0]);
    }
}

impl Features {
    /// The name of the layer, or else that of the file without its folder and extension.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The features, in the order of the file.
    pub fn as_slice(&self) -> &[Feature] {
        &self.all
    }

    /// The names of the attributes.
    pub fn columns(&self) -> &[String] {
        &self.columns
    }

    /// The place of the column with this name, in any letter case.
    pub fn column(&self, name: &str) -> Option<usize> {
        let lower = name.trim().to_lowercase();
        let alike = |known: &String| known.trim().to_lowercase() == lower;
        let exact = self.places.get(name).copied();
        exact.or_else(|| self.columns.iter().position(alike))
    }

    /// The coordinate system that the file, or a `.prj` file beside it, states.
    pub fn crs(&self) -> Option<&Crs> {
        self.crs.as_ref()
    }

    /// Whether x and y are longitude and latitude: by the system, by the names of a table's
    /// columns, or because it is GeoJSON that states no system and keeps within their range.
    pub fn is_geographic(&self) -> bool {
        self.crs().map_or(self.is_geographic, Crs::is_geographic)
    }

    /// The lowest and the highest x and y, if there is any geometry.
    pub fn bounds(&self) -> Option<[[f64; 2]; 2]> {
        let vertices = self.all.iter().flat_map(Feature::vertices);
        vertices.map(|[x, y, _]| [[x, y]; 2]).reduce(|a, b| {
            let low = [0, 1].map(|k| a[0][k].min(b[0][k]));
            [low, [0, 1].map(|k| a[1][k].max(b[1][k]))]
        })
    }

    /// What was guessed or left out while reading.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// How many columns every drawing has, before the attributes of its blocks.
    pub(crate) const OF_EVERY_DRAWING: usize = 3;

    /// Makes each level block of a drawing the point that it marks.
    pub(crate) fn reduce_symbols(&mut self) {
        for feature in &mut self.all {
            let is_level = |anchor: &Vertex| {
                let is_near = |z: f64| z.is_nan() || (z - anchor[2]).abs() <= 1e-9 * z.abs();
                feature.vertices().all(|[.., z]| is_near(z))
            };
            if let Some([x, y, _]) = feature.anchor.filter(is_level) {
                let point = feature.vertices().next().map(|[.., z]| [x, y, z]);
                feature.points = Vec::from_iter(point);
                (feature.lines, feature.polygons) = (Vec::new(), Vec::new());
            }
        }
    }

    /// Gives up the features, and keeps all that is known of them.
    pub(crate) fn take(&mut self) -> Vec<Feature> {
        std::mem::take(&mut self.all)
    }

    pub(super) fn new(input: &Input) -> Self {
        let name = input.name();
        let stem = Path::new(name.strip_suffix(".gz").unwrap_or(name)).file_stem();
        Self {
            name: text::printable(&stem.unwrap_or_default().to_string_lossy()),
            crs: None,
            is_geographic: false,
            notes: Vec::new(),
            columns: Vec::new(),
            places: HashMap::new(),
            all: Vec::new(),
            vertices: 0,
            degenerate: 0,
        }
    }

    /// Takes the system of a `.prj` file beside the input.
    pub(super) fn look_for_system(&mut self, input: &Input) {
        match Crs::try_beside(input) {
            Ok(crs) => self.crs = crs,
            Err(note) => self.notes.push(note.without_remedy()),
        }
    }

    /// The place of a column, which is added if it is new.
    pub(super) fn place_of(&mut self, name: &str) -> usize {
        match self.places.get(name) {
            Some(&place) => place,
            None => self.add_column(name),
        }
    }

    /// Adds a column, even if another has its name.
    pub(super) fn add_column(&mut self, name: &str) -> usize {
        let place = self.columns.len();
        self.places.entry(name.to_owned()).or_insert(place);
        self.columns.push(text::printable(name));
        place
    }

    pub(super) fn push(&mut self, input: &Input, mut feature: Feature) -> Result<(), Error> {
        let is_placed = |[x, y, z]: Vertex| x.is_finite() && y.is_finite() && !z.is_infinite();
        if !feature.vertices().all(is_placed) {
            let number = self.all.len() + 1;
            let cause = format!("in feature {number}, a coordinate is not a finite number");
            return Err(input.invalid(cause).with_remedy(EXPORT_AGAIN));
        }
        self.degenerate += feature.tidy();
        self.vertices += feature.vertices().count().max(1);
        input.check_limit(self.vertices as u64, MAX_POINTS, "vertices")?;
        self.all.push(feature);
        Ok(())
    }

    pub(super) fn finished(mut self) -> Self {
        if self.degenerate > 0 {
            let count = grouped(self.degenerate);
            let text = format!("lines and rings with too few vertices are left out: {count}");
            let note = Note::new("degenerate-parts", text).with_fact("parts", self.degenerate);
            self.notes.push(note);
        }
        self
    }
}

pub(super) const EXPORT_AGAIN: &str = "mend it, or export the file again";
pub(super) const COPY_AGAIN: &str = "it is cut short or damaged, so copy or export it again";
