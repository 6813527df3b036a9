//! What the user should know about the coordinate system that the outputs get.

use epure_dataset::{Axes, Dataset};
use epure_formats::raster::Header;
use epure_formats::{Crs, phrase};
use epure_globe::Error;
use epure_iso::Placement;

use super::Run;
use crate::{Format, Mention, Note};

impl Run<'_> {
    pub fn note_system(&mut self, dataset: &Dataset) {
        self.note_system_of(dataset.axes(), || match dataset.header() {
            Some(header) => lies_beyond_degrees(header),
            None => (dataset.stations().iter()).any(|&[x, y, _]| is_beyond_degrees([x, y])),
        });
    }

    pub fn note_streamed_system(&mut self, axes: &Axes, header: &Header) {
        self.note_system_of(axes, || lies_beyond_degrees(header));
    }

    fn note_system_of(&mut self, axes: &Axes, is_beyond_degrees: impl FnOnce() -> bool) {
        let formats = self.outputs.formats();
        let writes = |these: &[Format]| these.iter().any(|it| formats.contains(it));
        let is_given = self.options.input.crs.is_some();
        let note = match axes.crs() {
            Some(crs) => match crs.system() {
                Err(cause)
                    if crs.wkt().is_none() || is_given && matches!(cause, Error::Invalid(_)) =>
                {
                    let note =
                        Note::new("unknown-crs", format!("{cause}; it is passed on as it is"));
                    return self.note(note.with_fact("epsg", crs.epsg()));
                }
                Ok(_) if has_unknown_heights(crs) => {
                    let text = format!(
                        "the heights of {crs} are not a known system; only GeoJSON and GeoTIFF get their code"
                    );
                    return self.note(Note::new("unknown-crs", text).with_fact("epsg", crs.epsg()));
                }
                _ => return,
            },
            None if axes.is_geographic()
                && writes(&[
                    Format::GeoPackage,
                    Format::FlatGeobuf,
                    Format::Shapefile,
                    Format::GeoTiff,
                    Format::EsriAscii,
                ]) =>
            {
                let text =
                    "the longitudes and latitudes name no datum, so WGS 84 (EPSG:4326) is taken";
                Note::new("assumed-datum", text)
            }
            None if !axes.is_geographic()
                && writes(&[Format::GeoJson])
                && axes.meaning().may_be_a_map()
                && self.task.takes("crs")
                && is_beyond_degrees() =>
            {
                let text = "no coordinate system is known, so readers of the GeoJSON will take x and y for degrees";
                Note::new("no-crs", text)
            }
            _ => return,
        };
        self.note(note.with_remedy(phrase!["name the system with ", Mention::Option("crs")]));
    }
}

/// Whether it has a pair of codes, and a text for the first only.
fn has_unknown_heights(crs: &Crs) -> bool {
    let is_flat = crs.wkt().is_some_and(|wkt| !wkt.contains("VERT"));
    is_flat && crs.epsg().is_some() && crs.to_string().contains('+')
}

fn is_beyond_degrees([x, y]: [f64; 2]) -> bool {
    x.abs() > 360.0 || y.abs() > 90.0
}

/// Pixels and bare matrices have no system to name.
fn lies_beyond_degrees(header: &Header) -> bool {
    let last = [header.columns(), header.rows()].map(|count| count.saturating_sub(1) as f64);
    header.is_georeferenced()
        && match header.placement() {
            Placement::Affine {
                origin,
                column_step,
                row_step,
            } => {
                let far =
                    [0, 1].map(|k| origin[k] + last[0] * column_step[k] + last[1] * row_step[k]);
                is_beyond_degrees(*origin) || is_beyond_degrees(far)
            }
            Placement::Extent { x, y } => (0..2).any(|end| is_beyond_degrees([x[end], y[end]])),
            Placement::Axes { x, y } | Placement::Curvilinear { x, y } => {
                x.iter().any(|&x| is_beyond_degrees([x, 0.0]))
                    || y.iter().any(|&y| is_beyond_degrees([0.0, y]))
            }
            _ => false,
        }
}
