//! The job `contour`.

mod contouring;
mod levels;
mod map;
mod mesh;
mod stream;
mod tally;
mod unused;

use epure_dataset::{Dataset, Opened};
use epure_formats::vector::Layer;

pub use contouring::Contouring;

use crate::job::Run;
use crate::output::Content;
use crate::{Error, Source};

pub(crate) fn run(run: &mut Run<'_>, source: Source) -> Result<(), Error> {
    let needs_all = [Content::Drawing, Content::Mesh].map(|it| run.outputs.wants(it));
    let needs_all_lines =
        run.options.levels.fill || run.options.reshapes() || needs_all.contains(&true);
    if needs_all_lines || !source.is_file() {
        let dataset = run.read(source)?;
        return whole(run, dataset);
    }
    let (input, reading) = (source.open()?, run.reading()?);
    let dataset = match Dataset::open(&input, &reading)? {
        Opened::Stream(rows) => return stream::contour(run, rows),
        Opened::Whole(dataset) => dataset,
        _ => Dataset::read(&input, &reading)?,
    };
    run.note_all(dataset.notes());
    whole(run, dataset)
}

fn whole(run: &mut Run<'_>, dataset: Dataset) -> Result<(), Error> {
    let traced = contouring::trace(run, dataset)?;
    let (options, dataset, contours) = (run.options, &traced.dataset, &traced.contours);
    if options.levels.fill {
        let bands = contours.bands();
        tally::summarise_bands(&bands, &mut run.summary);
        let layer = dataset.place_layer(Layer::bands());
        run.outputs
            .geometry(&layer, |writer| writer.bands(&bands))?;
    } else {
        let layer = dataset.place_layer(levels::line_layer(
            options,
            contours.levels(),
            dataset.axes().period(),
        ));
        run.outputs
            .geometry(&layer, |writer| writer.lines(contours.lines()))?;
    }
    if !run.outputs.wants(Content::Drawing) {
        return Ok(());
    }
    run.note_unused_colors(dataset, contours)?;
    let drawn = traced.out_to_frame(options)?;
    let map = map::compose(dataset, drawn.as_ref().unwrap_or(contours), options)?;
    run.draw_map(options.figure.title.as_deref(), &map)
}
