//! The summary of a contouring.

use std::collections::HashSet;

use epure_dataset::Survey;
use epure_formats::note::{grouped, rounded};
use epure_formats::raster::Header;
use epure_iso::{Bands, Lines, Warning};

use crate::job::Run;
use crate::{Note, Summary};

/// The lowest and the highest value, unless all are missing.
type Range = Option<[f64; 2]>;

/// Counts lines as they come.
#[derive(Debug, Default)]
pub(super) struct Tally {
    lines: usize,
    closed: usize,
    vertices: usize,
    /// How many lines the sieve has dropped, if that is known.
    specks: Option<usize>,
}

impl Tally {
    pub fn add(&mut self, lines: &Lines) {
        self.lines += lines.len();
        self.closed += lines.iter().filter(|line| line.is_closed()).count();
        self.vertices += lines.points().len();
    }

    pub fn add_specks(&mut self, count: usize) {
        *self.specks.get_or_insert(0) += count;
    }

    /// Gives the summary its counts, points out values that look wrong, and says why there is no
    /// line if there is none.
    pub fn report(&self, run: &mut Run<'_>, name: &str, survey: &Survey, levels: &[f64]) {
        let asked = &run.options.levels;
        let are_even = asked.levels.is_empty() && !asked.log && !run.options.density.is_asked();
        let outlier = || are_even.then(|| survey.outlier()).flatten();
        run.note_all(survey.undeclared_nodata().or_else(outlier).as_slice());
        let has_sieve = run.options.sieve().is_some();
        let cuts = |[min, max]: [f64; 2]| levels.iter().any(|&it| min < it && it < max);
        if self.lines == 0 && has_sieve && survey.range().is_some_and(cuts) {
            let note = Note::new("no-line", "every line is too small to keep");
            run.note(note.with_remedy(run.options.finer_sieve()).in_file(name));
        } else if self.lines == 0 {
            run.note(no_line(survey).in_file(name));
        } else if let Some(constant) = constant(survey) {
            let text = format!("{constant}, so the lines show only that rounding");
            run.note(Note::new("constant-data", text).in_file(name));
        }
        self.summarise(survey.range(), levels, &mut run.summary);
        if let Some(specks) = self.specks.filter(|_| has_sieve) {
            run.summary
                .add_row("Specks", format!("{} dropped", grouped(specks)))
                .set_field("specks", specks);
        }
    }

    fn summarise(&self, range: Range, levels: &[f64], summary: &mut Summary) {
        if let Some(range) = range {
            summary.add_row("Values", told_apart(&range).join(" to "));
        }
        summary
            .set_field("min", range.map(|range| range[0]))
            .set_field("max", range.map(|range| range[1]));
        summarise_levels(levels, summary);
        let text = format!(
            "{}, of which {} closed",
            grouped(self.lines),
            grouped(self.closed)
        );
        summary
            .add_row("Lines", text)
            .set_field("lines", self.lines)
            .set_field("closed", self.closed);
        summary
            .add_row("Vertices", grouped(self.vertices))
            .set_field("vertices", self.vertices);
    }
}

pub(super) fn summarise_levels(levels: &[f64], summary: &mut Summary) {
    summary
        .add_row("Levels", list(levels))
        .set_field("levels", levels);
}

/// Makes notes of the flaws that contours may have.
pub(super) fn note_flaws(run: &mut Run<'_>, name: &str, flaws: &[Warning]) {
    for flaw in flaws {
        let note = match *flaw {
            Warning::SnappingStopped { rounds, at, .. } => {
                Note::new("snapping-stopped", flaw.to_string())
                    .with_fact("rounds", rounds)
                    .with_fact("at", at.to_vec())
                    .with_remedy("move the origin of x and y nearer to the data")
            }
            _ => Note::new("flawed-lines", flaw.to_string()),
        };
        run.note(note.in_file(name));
    }
}

/// The words for data that is constant.
fn constant(survey: &Survey) -> Option<String> {
    let [min, max] = survey.range().filter(|_| survey.is_constant())?;
    let but = if min < max { ", but for rounding" } else { "" };
    Some(format!("the data is constant, at {}{but}", rounded(min)))
}

fn no_line(survey: &Survey) -> Note {
    let cause = constant(survey).unwrap_or_else(|| match survey.range() {
        None => "every sample is missing".into(),
        Some(range) => {
            let range = told_apart(&range).join(" to ");
            format!("no level cuts the data, which runs from {range}")
        }
    });
    Note::new("no-line", format!("{cause}, so there is no line"))
        .with_fact("range", survey.range().map(Vec::from))
}

/// Ascending `values`, rounded unless that would make two of them look alike.
pub(crate) fn told_apart(values: &[f64]) -> Vec<String> {
    let short = Vec::from_iter(values.iter().copied().map(rounded));
    let is_lost = |k: usize| short[k - 1] == short[k] && values[k - 1] != values[k];
    match (1..values.len()).any(is_lost) {
        true => values.iter().map(|value| format!("{value:?}")).collect(),
        false => short,
    }
}

pub(crate) fn list(levels: &[f64]) -> String {
    match &told_apart(levels)[..] {
        [] => "none".into(),
        [first, second, .., last] if levels.len() > 8 => {
            format!(
                "{first}, {second}, … {last} ({} in all)",
                grouped(levels.len())
            )
        }
        all => all.join(", "),
    }
}

pub(super) fn summarise_grid([columns, rows]: [usize; 2], header: &Header, summary: &mut Summary) {
    let epsg = header.crs().and_then(|crs| crs.epsg());
    let crs = (header.crs())
        .map(|crs| format!(", {crs}"))
        .unwrap_or_default();
    summary.add_row(
        "Grid",
        format!("{} x {} samples{crs}", grouped(columns), grouped(rows)),
    );
    summary
        .set_field("columns", columns)
        .set_field("rows", rows)
        .set_field("epsg", epsg);
}

/// Counts bands as they come, whole or in tiles.
#[derive(Debug, Default)]
pub(super) struct BandTally {
    /// The bits of each band's lower bound.
    bands: HashSet<Option<u64>>,
    polygons: usize,
    /// How many there are across and down, and their side.
    tiles: Option<([usize; 2], usize)>,
}

impl BandTally {
    pub fn add(&mut self, bands: &Bands) {
        self.bands
            .extend(bands.iter().map(|band| band.min().map(f64::to_bits)));
        self.polygons += bands.polygons().len();
    }

    pub fn in_tiles(self, counts: [usize; 2], side: usize) -> Self {
        let tiles = Some((counts, side));
        Self { tiles, ..self }
    }

    pub fn summarise(&self, summary: &mut Summary) {
        let (bands, polygons) = (self.bands.len(), self.polygons);
        let text = format!("{}, in {} polygons", grouped(bands), grouped(polygons));
        summary
            .add_row("Bands", text)
            .set_field("bands", bands)
            .set_field("polygons", polygons);
        if let Some(([across, down], side)) = self.tiles {
            let [a, b, side] = [across, down, side].map(grouped);
            summary
                .add_row("Tiles", format!("{a} x {b}, of {side} cells a side"))
                .set_field("tiles", across * down);
        }
    }
}
