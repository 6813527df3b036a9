//! All that is known of a raster but its samples.

use std::sync::Arc;

use epure_iso::Placement;

use crate::note::{Note, Notes};
use crate::{Crs, Meaning};

/// The size, position and meaning of a raster.
#[derive(Debug, Clone, PartialEq)]
pub struct Header {
    pub(crate) columns: usize,
    pub(crate) rows: usize,
    pub(crate) placement: Placement<'static>,
    pub(crate) positions_on_globe: Option<[Vec<f64>; 2]>,
    pub(crate) nodata: Option<f64>,
    pub(crate) crs: Option<Crs>,
    /// Why `crs` cannot name the coordinate system that the file describes.
    pub(crate) unnamed_crs: Option<String>,
    pub(crate) georeferenced: bool,
    pub(crate) geographic: bool,
    pub(crate) y_down: bool,
    /// The colours of the values, where those are the indices of a palette.
    pub(crate) palette: Vec<[u8; 4]>,
    pub(crate) color_values: bool,
    pub(crate) names: [Option<String>; 3],
    pub(crate) units: [Option<String>; 3],
    pub(crate) meaning: Meaning,
    pub(crate) notes: Notes,
    /// How many tiles it is joined from, if it is a mosaic.
    pub(crate) tiles: Option<usize>,
    pub(crate) uncropped: Option<Arc<Self>>,
}

impl Header {
    /// That of a bare matrix.
    pub(crate) fn new(columns: usize, rows: usize) -> Self {
        Self {
            columns,
            rows,
            placement: Placement::default(),
            positions_on_globe: None,
            nodata: None,
            crs: None,
            unnamed_crs: None,
            georeferenced: false,
            geographic: false,
            y_down: false,
            palette: Vec::new(),
            color_values: false,
            names: Default::default(),
            units: Default::default(),
            meaning: Meaning::default(),
            notes: Notes::default(),
            tiles: None,
            uncropped: None,
        }
    }

    /// Records positions that the file states.
    pub(crate) fn place(&mut self, placement: Placement<'static>) {
        self.placement = placement;
        self.georeferenced = true;
        self.y_down = false;
    }

    /// Takes the notes of `other`, except those of a kind that it has.
    pub(crate) fn add_new_notes(&mut self, other: &Self) {
        for note in other.notes() {
            if self.notes().iter().all(|old| old.kind() != note.kind()) {
                self.notes.push(note.clone());
            }
        }
    }

    pub(crate) fn size(&self) -> [usize; 2] {
        [self.columns, self.rows]
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// Where the samples lie.
    pub fn placement(&self) -> &Placement<'static> {
        &self.placement
    }

    /// The x of each column and the y of each row, if the placement is one along the axes.
    pub fn axes(&self) -> Option<[Vec<f64>; 2]> {
        if !self.placement.is_rectilinear() {
            return None;
        }
        let x = (0..self.columns).map(|column| Some(self.position(column, 0)?[0]));
        let y = (0..self.rows).map(|row| Some(self.position(0, row)?[1]));
        Some([x.collect::<Option<_>>()?, y.collect::<Option<_>>()?])
    }

    /// Where a sample lies, exactly as a grid of these samples says.
    pub fn position(&self, column: usize, row: usize) -> Option<[f64; 2]> {
        let spaced = |[first, last]: [f64; 2], index: usize, count: usize| match index {
            0 => first,
            _ if index + 1 == count => last,
            _ => first + index as f64 * ((last - first) / (count - 1) as f64),
        };
        let point = match &self.placement {
            _ if column >= self.columns || row >= self.rows => return None,
            Placement::Affine {
                origin,
                column_step: across,
                row_step: down,
            } => [0, 1].map(|k| origin[k] + (column as f64 * across[k] + row as f64 * down[k])),
            Placement::Extent { x, y } => {
                [spaced(*x, column, self.columns), spaced(*y, row, self.rows)]
            }
            Placement::Axes { x, y } => [*x.get(column)?, *y.get(row)?],
            Placement::Curvilinear { x, y } => {
                let index = row * self.columns + column;
                [*x.get(index)?, *y.get(index)?]
            }
            _ => return None,
        };
        Some(point.map(|coordinate| coordinate + 0.0))
    }

    /// The lowest and the highest corner of the box round the samples, if they lie in straight rows.
    pub fn bounds(&self) -> Option<[[f64; 2]; 2]> {
        if matches!(self.placement, Placement::Curvilinear { .. }) {
            return None;
        }
        let [columns, rows] = self.size().map(|count| count.saturating_sub(1));
        let corners = [[0, 0], [columns, 0], [0, rows], [columns, rows]];
        let corners = corners.map(|[column, row]| self.position(column, row));
        let pick = |pick: fn(f64, f64) -> f64| {
            let both = |a: [f64; 2], b: [f64; 2]| [0, 1].map(|k| pick(a[k], b[k]));
            corners.into_iter().flatten().reduce(both)
        };
        Some([pick(f64::min)?, pick(f64::max)?])
    }

    /// That of the whole raster, of which this may be a [part](Self::cropped).
    pub fn uncropped(&self) -> &Self {
        self.uncropped.as_deref().unwrap_or(self)
    }

    /// How many tiles were joined, if it is a mosaic or a virtual raster.
    pub fn tiles(&self) -> Option<usize> {
        self.tiles
    }

    /// The longitude and latitude of each sample, or NaN, if they were
    /// [asked for](super::Options::with_positions_on_globe) and no [`placement`](Self::placement)
    /// can hold them. That then only counts the columns and rows.
    pub fn positions_on_globe(&self) -> Option<[&[f64]; 2]> {
        Some(
            self.positions_on_globe
                .as_ref()?
                .each_ref()
                .map(Vec::as_slice),
        )
    }

    /// The header of the same rows with other columns, as of a global grid that is cut open at
    /// another longitude.
    #[must_use]
    pub fn with_columns(self, columns: usize, placement: Placement<'static>) -> Self {
        Self {
            columns,
            placement,
            ..self
        }
    }

    /// The same header, with the size and the place of `other`.
    #[must_use]
    pub fn placed_as(self, other: &Self) -> Self {
        Self {
            rows: other.rows,
            uncropped: other.uncropped.clone(),
            ..self.with_columns(other.columns, other.placement.clone())
        }
    }

    /// The value that marks a missing sample, as NaN always does.
    pub fn nodata(&self) -> Option<f64> {
        self.nodata
    }

    /// The coordinate system.
    pub fn crs(&self) -> Option<&Crs> {
        self.crs.as_ref()
    }

    /// Whether the file says where its samples lie.
    pub fn is_georeferenced(&self) -> bool {
        self.georeferenced
    }

    /// Whether x and y are longitude and latitude, in degrees.
    pub fn is_geographic(&self) -> bool {
        self.crs
            .as_ref()
            .map_or(self.geographic, Crs::is_geographic)
    }

    /// Whether x and y are known to be metres: the file says so, or else its coordinate system does.
    pub fn is_in_metres(&self) -> bool {
        match self.units()[0] {
            Some(unit) => {
                ["m", "metre", "metres", "meter", "meters"].contains(&&*unit.to_lowercase())
            }
            None => self.crs.as_ref().is_some_and(Crs::is_in_metres),
        }
    }

    /// Whether this is an image whose y must point down the page for it to look upright.
    pub fn is_y_down(&self) -> bool {
        self.y_down
    }

    /// Whether each value is a colour, `0xRRGGBB`.
    pub fn has_color_values(&self) -> bool {
        self.color_values
    }

    /// The red, green and blue that a value stands for: its own, or its entry in the palette.
    pub fn class_color(&self, value: f64) -> Option<[u8; 3]> {
        let whole = Some(value as u32).filter(|&whole| f64::from(whole) == value)?;
        match (whole.to_be_bytes(), self.palette.get(whole as usize)) {
            ([0, color @ ..], _) if self.color_values => Some(color),
            (_, Some(&[color @ .., _])) => Some(color),
            _ => None,
        }
    }

    /// What the file calls x, y and the values.
    pub fn names(&self) -> [Option<&str>; 3] {
        self.names.each_ref().map(Option::as_deref)
    }

    /// The units of x, y and the values, where the file gives them.
    pub fn units(&self) -> [Option<&str>; 3] {
        self.units.each_ref().map(Option::as_deref)
    }

    /// Which parts of the file were read, and what kind of quantities they are.
    pub fn meaning(&self) -> &Meaning {
        &self.meaning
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
