//! The job `contour`.

mod levels;
mod map;
mod stream;
mod tally;
mod tracing;

use epure_dataset::{Data, Dataset, Opened};
use epure_formats::phrase;
use epure_formats::vector::Layer;

pub use map::contour_map;
use tally::Tally;
pub use tracing::contours;

use crate::job::Run;
use crate::output::Content;
use crate::{Error, Mention, Note, Source};

pub(crate) fn run(run: &mut Run<'_>, source: Source) -> Result<(), Error> {
    let needs_all_lines =
        run.options.levels.fill || run.options.reshapes() || run.outputs.wants(Content::Drawing);
    if needs_all_lines || source.is_formula() {
        let dataset = run.read(source)?;
        return whole(run, &dataset);
    }
    let (input, reading) = run.open(source)?;
    match Dataset::open(&input, &reading)? {
        Opened::Stream(rows) => stream::contour(run, rows),
        Opened::Whole(dataset) => {
            run.note_all(dataset.notes());
            whole(run, &dataset)
        }
    }
}

fn whole(run: &mut Run<'_>, dataset: &Dataset) -> Result<(), Error> {
    let (options, name) = (run.options, dataset.name());
    run.summary.add_row("Input", name);
    let (contours, range) = tracing::trace(run, dataset)?;
    tally::note_flaws(run, name, contours.warnings());
    let mut tally = Tally::default();
    tally.add(contours.lines());
    tally.report(run, name, range, contours.levels());
    if options.levels.fill {
        let bands = contours.bands();
        tally::summarise_bands(&bands, &mut run.summary);
        let layer = dataset.place_layer(Layer::bands());
        run.outputs
            .geometry(&layer, |writer| writer.bands(&bands))?;
    } else {
        let layer = dataset.place_layer(levels::line_layer(options, contours.levels()));
        run.outputs
            .geometry(&layer, |writer| writer.lines(contours.lines()))?;
    }
    if !run.outputs.wants(Content::Drawing) {
        return Ok(());
    }
    if !options.figure.show.is_empty() && !matches!(dataset.data(), Data::Mesh(_)) {
        let [show, diagonals] = ["show", "diagonals"].map(Mention::Option);
        let text = phrase![
            show,
            " needs scattered points, or ",
            diagonals,
            " on a grid"
        ];
        let note = Note::new("unused-option", text).with_fact("option", "show");
        run.note(note.in_file(name));
    }
    let map = map::compose(dataset, &contours, options)?;
    run.draw_map(options.figure.title.as_deref(), &map)
}
