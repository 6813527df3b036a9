//! Values that are rounded so coarsely that a slope has become flats and steps.

use epure_formats::note::{Mention, Note};
use epure_formats::phrase;
use epure_iso::Grid;

use crate::{Dataset, MAX_BLUR};

/// About this many rows, and as many columns, are looked at.
const LINES: usize = 128;

/// With fewer steps than this there are no stairs to be seen.
const FEWEST: usize = 20;

/// Where one in so many crossings of a level is a step, the lines show them.
const STAIRS: usize = 3;

/// Likewise for the edge of a flat that a blur has left at a level.
const REMAINS: usize = 50;

/// A terrace this many standard deviations wide becomes an even slope.
const SIGMAS: f64 = 2.5;

impl Dataset {
    /// A note if lines at these ascending `levels` run along steps between flats. Any surface
    /// through such samples has those steps, however smooth it is.
    pub fn terraces(&self, levels: &[f64]) -> Option<Note> {
        let mut found = Crossings::of(&self.grid().ok()?, levels);
        let is_common = |count: usize, one_in| count >= FEWEST && count * one_in >= found.all;
        let note = if self.unblurred.is_some() {
            let text = "the blur leaves flats that lie at a level, where the lines are ragged";
            let remedy = phrase!["give a larger ", Mention::Option("blur")];
            is_common(found.at_flats, REMAINS)
                .then(|| Note::new("terraced", text).with_remedy(remedy))?
        } else {
            let count = Some(found.widths.len()).filter(|&it| is_common(it, STAIRS))?;
            let width = *found.widths.select_nth_unstable(count / 2).1;
            let sigma = (width as f64 / SIGMAS).ceil().min(MAX_BLUR);
            let text = format!(
                "the values lie in terraces about {width} cells wide, so a smooth surface through \
                 them makes the lines into stairs"
            );
            let remedy = phrase![
                "smooth the values first, with ",
                Mention::setting("blur", sigma)
            ];
            Note::new("terraced", text)
                .with_fact("width", width)
                .with_remedy(remedy)
        };
        Some(note.in_file(&self.name))
    }
}

/// The places along some rows and columns where a level passes between two samples.
#[derive(Default)]
struct Crossings {
    all: usize,
    /// For each that lies between two flats, the cells of the narrower.
    widths: Vec<usize>,
    /// Those at the edge of a flat that lies at the level.
    at_flats: usize,
}

impl Crossings {
    fn of(grid: &Grid<'_>, levels: &[f64]) -> Self {
        let (size, mut found) = ([grid.columns(), grid.rows()], Self::default());
        for axis in 0..2 {
            for line in (0..size[1 - axis]).step_by(size[1 - axis].div_ceil(LINES)) {
                let at = |place| match axis {
                    0 => grid.value(place, line),
                    _ => grid.value(line, place),
                };
                found.add(&Vec::from_iter((0..size[axis]).map(at)), levels);
            }
        }
        found
    }

    fn add(&mut self, line: &[Option<f64>], levels: &[f64]) {
        let below = |value: f64| levels.partition_point(|&level| level < value);
        let runs = Vec::from_iter(line.chunk_by(|a, b| a == b).map(|it| (it[0], it.len())));
        for pair in runs.windows(2) {
            let [(Some(a), a_cells), (Some(b), b_cells)] = *pair else {
                continue;
            };
            let is_flat = |value, cells| cells > 1 && levels.get(below(value)) == Some(&value);
            self.at_flats += usize::from(is_flat(a, a_cells) || is_flat(b, b_cells));
            if below(a) != below(b) {
                self.all += 1;
                self.widths
                    .extend(Some(a_cells.min(b_cells)).filter(|&it| it > 1));
            }
        }
    }
}
