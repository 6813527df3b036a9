//! The summary of a contouring.

use epure_formats::note::{grouped, rounded};
use epure_formats::phrase;
use epure_formats::raster::Header;
use epure_iso::{Bands, Lines, Warning};

use crate::job::Run;
use crate::{Mention, Note, Summary};

/// The lowest and the highest value, unless all are missing.
pub(super) type Range = Option<[f64; 2]>;

/// Counts lines as they come.
#[derive(Debug, Default)]
pub(super) struct Tally {
    lines: usize,
    closed: usize,
    vertices: usize,
}

impl Tally {
    pub fn add(&mut self, lines: &Lines) {
        self.lines += lines.len();
        self.closed += lines.iter().filter(|line| line.is_closed()).count();
        self.vertices += lines.points().len();
    }

    /// Gives the summary its counts, points out what looks like undeclared nodata, and says why
    /// there is no line if there is none.
    pub fn report(&self, run: &mut Run<'_>, name: &str, range: Range, levels: &[f64]) {
        let mut extremes = range.into_iter().flatten();
        if let Some(value) = extremes.find(|&value| often_marks_gaps(value)) {
            let text = format!("the data reaches {value:?}, which often marks missing samples");
            let nodata = Mention::setting("nodata", format!("{value:?}"));
            let note = Note::new("undeclared-nodata", text)
                .with_fact("value", value)
                .with_remedy(phrase!["if it does here, give ", nodata]);
            run.note(note.in_file(name));
        }
        if self.lines == 0 {
            run.note(no_line(range).in_file(name));
        }
        self.summarise(range, levels, &mut run.summary);
    }

    fn summarise(&self, range: Range, levels: &[f64], summary: &mut Summary) {
        if let Some([min, max]) = range {
            summary.add_row("Values", format!("{} to {}", rounded(min), rounded(max)));
        }
        summary
            .set_field("min", range.map(|range| range[0]))
            .set_field("max", range.map(|range| range[1]));
        summary
            .add_row("Levels", list(levels))
            .set_field("levels", levels);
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

fn no_line(range: Range) -> Note {
    let cause = match range {
        None => "every sample is missing".into(),
        Some([min, max]) if min == max => format!("the data is constant, at {}", rounded(min)),
        Some(range) => {
            let [min, max] = range.map(rounded);
            format!("no level cuts the data, which runs from {min} to {max}")
        }
    };
    Note::new("no-line", format!("{cause}, so there is no line"))
        .with_fact("range", range.map(Vec::from))
}

fn often_marks_gaps(value: f64) -> bool {
    // NetCDF, Surfer and GDAL fill gaps with values near the end of the range of `f32`.
    [-9999.0, -32767.0, -32768.0, -99999.0].contains(&value)
        || (9.9e36..3.5e38).contains(&value.abs())
}

fn list(levels: &[f64]) -> String {
    match levels {
        [] => "none".into(),
        [first, second, .., last] if levels.len() > 8 => {
            let [first, second, last] = [*first, *second, *last].map(rounded);
            format!(
                "{first}, {second}, … {last} ({} in all)",
                grouped(levels.len())
            )
        }
        _ => levels
            .iter()
            .copied()
            .map(rounded)
            .collect::<Vec<_>>()
            .join(", "),
    }
}

pub(super) fn summarise_grid([columns, rows]: [usize; 2], header: &Header, summary: &mut Summary) {
    let epsg = header.crs().and_then(|crs| crs.epsg());
    let crs = epsg
        .map(|code| format!(", EPSG:{code}"))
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

pub(super) fn summarise_bands(bands: &Bands, summary: &mut Summary) {
    let polygons = bands.polygons().len();
    let text = format!(
        "{}, in {} polygons",
        grouped(bands.len()),
        grouped(polygons)
    );
    summary
        .add_row("Bands", text)
        .set_field("bands", bands.len())
        .set_field("polygons", polygons);
}
