//! Dropping specks and rounding coordinates, for contours, zones and curves alike.

use std::borrow::Cow;
use std::sync::atomic::{AtomicUsize, Ordering};

use epure_dataset::Dataset;
use epure_formats::note::grouped;
use epure_formats::phrase;
use epure_iso::clean::{Rounding, Sieve};
use epure_iso::{Contours, Lines, Polygon, Polygons};

use crate::job::Run;
use crate::{Error, Mention, Note, Options, Phrase, Stage};

impl Options {
    /// The sieve for specks, if any are to be dropped.
    pub(crate) fn sieve(&self) -> Option<Sieve> {
        let (area, length) = (self.cleaning.min_area, self.cleaning.min_length);
        let sieve = Sieve::new().with_min_area(area.unwrap_or(0.0));
        area.or(length)
            .map(|_| sieve.with_min_length(length.unwrap_or(0.0)))
    }

    /// The sieve for the lines of data that may have been cut open at a `seam`.
    pub(crate) fn sieve_across(&self, seam: Option<f64>) -> Option<Sieve> {
        let sieve = self.sieve()?;
        Some(seam.map_or(sieve, |west| sieve.with_seam([west, west + 360.0])))
    }

    /// The finished `lines` of a dataset, without the specks that were kept for the sake of bands.
    pub(crate) fn sifted<'a>(&self, dataset: &Dataset, lines: &'a Lines) -> Cow<'a, Lines> {
        // Along a logarithmic axis the limits count in decades, and these lines no longer do.
        let is_linear = dataset.log_plane().is_none();
        match self.sieve_across(dataset.seam()).filter(|_| is_linear) {
            Some(sieve) if lines.iter().any(|it| sieve.drops(it)) => Cow::Owned(sieve.lines(lines)),
            _ => Cow::Borrowed(lines),
        }
    }

    /// What to do if the sieve has left nothing.
    pub(crate) fn finer_sieve(&self) -> Phrase {
        let [area, length] = ["min_area", "min_length"].map(Mention::Option);
        let options = match (self.cleaning.min_area, self.cleaning.min_length) {
            (Some(_), Some(_)) => phrase![area, " and ", length, ", which are"],
            (Some(_), None) => phrase![area, ", which is"],
            _ => phrase![length, ", which is"],
        };
        phrase!["lower ", options, " in the units of x and y"]
    }
}

impl Run<'_> {
    /// The contours without their specks.
    pub fn sift(&mut self, dataset: &Dataset, contours: Contours) -> Contours {
        let Some(sieve) = self.options.sieve_across(dataset.seam()) else {
            return contours;
        };
        self.stage(Stage::Smoothing);
        sieve.contours(&contours)
    }

    /// Warns if so few decimals were asked for that little of the geometry is left.
    pub fn note_coarse(&mut self, precision: &Precision) {
        let [before, after] = [0, 1].map(|it| precision.vertices[it].load(Ordering::Relaxed));
        if 2 * after < before {
            let (before_text, after_text) = (grouped(before), grouped(after));
            let text = format!("rounding has left {after_text} of {before_text} vertices");
            let remedy = phrase!["for more detail, raise ", Mention::Option("precision")];
            let note = Note::new("precision-coarse", text).with_remedy(remedy);
            self.note_once(note.with_fact("before", before).with_fact("after", after));
        }
    }
}

/// Rounds geometry if the options ask for that, and counts what this does to it.
#[derive(Debug)]
pub(crate) struct Precision {
    rounding: Option<Rounding>,
    /// Before and after.
    vertices: [AtomicUsize; 2],
}

impl Precision {
    pub fn of(options: &Options) -> Self {
        Self {
            rounding: options.output.precision.map(Rounding::new),
            vertices: Default::default(),
        }
    }

    pub fn is_asked(&self) -> bool {
        self.rounding.is_some()
    }

    /// `neighbours` are the tiles around these contours, if they are one.
    pub fn contours<'a, 'b>(
        &self,
        contours: Cow<'a, Contours>,
        neighbours: impl IntoIterator<Item = &'b Contours>,
    ) -> Cow<'a, Contours> {
        let Some(rounding) = self.rounding else {
            return contours;
        };
        let rounded = rounding.tile(&contours, neighbours);
        self.count([&*contours, &rounded].map(|it| it.lines().points().len()));
        Cow::Owned(rounded)
    }

    pub fn lines<'a>(&self, lines: Cow<'a, Lines>) -> Cow<'a, Lines> {
        let Some(rounding) = self.rounding else {
            return lines;
        };
        let rounded = rounding.lines(&lines);
        self.count([&*lines, &rounded].map(|it| it.points().len()));
        Cow::Owned(rounded)
    }

    /// What becomes of each of some areas, unless they stay as they are.
    pub fn areas<'a>(
        &self,
        areas: impl Iterator<Item = impl Iterator<Item = Polygon<'a>>>,
    ) -> Result<Option<Vec<Polygons>>, Error> {
        let Some(rounding) = self.rounding else {
            return Ok(None);
        };
        let areas = Vec::from_iter(areas.map(Vec::from_iter));
        let rings = areas.iter().flatten().flat_map(|polygon| polygon.rings());
        let before = rings.map(|ring| ring.points().len()).sum();
        let rounded = rounding.areas(areas)?;
        self.count([before, rounded.iter().map(|it| it.points().len()).sum()]);
        Ok(Some(rounded))
    }

    fn count(&self, vertices: [usize; 2]) {
        for (total, more) in self.vertices.iter().zip(vertices) {
            total.fetch_add(more, Ordering::Relaxed);
        }
    }
}
