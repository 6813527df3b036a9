//! The summary of a contouring.

use epure_formats::raster::Header;
use epure_iso::{Bands, Lines};

use super::surface::Range;
use crate::console::Console;
use crate::summary::{Summary, grouped, rounded};

/// Counts lines as they come.
#[derive(Debug, Default)]
pub struct Tally {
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

    /// Points out what looks like undeclared nodata, and says why there is no line if there is none.
    pub fn warn(&self, name: &str, range: Range, console: &Console) {
        if let Some(value) = range
            .into_iter()
            .flatten()
            .find(|&value| often_marks_gaps(value))
        {
            console.warn(format!(
                "{name}: the data reaches {value:?}, which often marks missing samples; if it \
                 does here, give --nodata {value:?}"
            ));
        }
        let cause = match range {
            _ if self.lines > 0 => return,
            None => "every sample is missing".into(),
            Some([min, max]) if min == max => format!("the data is constant, at {}", rounded(min)),
            Some([min, max]) => {
                format!(
                    "no level cuts the data, which runs from {} to {}",
                    rounded(min),
                    rounded(max)
                )
            }
        };
        console.warn(format!("{name}: {cause}, so there is no line"));
    }

    pub fn summarise(&self, range: Range, levels: &[f64], summary: &mut Summary) {
        if let Some([min, max]) = range {
            summary.row("Values", format!("{} to {}", rounded(min), rounded(max)));
        }
        summary
            .field("min", range.map(|range| range[0]))
            .field("max", range.map(|range| range[1]));
        summary.row("Levels", list(levels)).field("levels", levels);
        let text = format!(
            "{}, of which {} closed",
            grouped(self.lines),
            grouped(self.closed)
        );
        summary
            .row("Lines", text)
            .field("lines", self.lines)
            .field("closed", self.closed);
        summary
            .row("Vertices", grouped(self.vertices))
            .field("vertices", self.vertices);
    }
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

pub fn summarise_grid([columns, rows]: [usize; 2], header: &Header, summary: &mut Summary) {
    let epsg = header.crs().and_then(|crs| crs.epsg());
    let crs = epsg
        .map(|code| format!(", EPSG:{code}"))
        .unwrap_or_default();
    summary.row(
        "Grid",
        format!("{} x {} samples{crs}", grouped(columns), grouped(rows)),
    );
    summary
        .field("columns", columns)
        .field("rows", rows)
        .field("epsg", epsg);
}

pub fn summarise_bands(bands: &Bands, summary: &mut Summary) {
    let polygons = bands.polygons().len();
    let text = format!(
        "{}, in {} polygons",
        grouped(bands.len()),
        grouped(polygons)
    );
    summary
        .row("Bands", text)
        .field("bands", bands.len())
        .field("polygons", polygons);
}
