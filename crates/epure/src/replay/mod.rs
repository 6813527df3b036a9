//! The job `replay`: a plot, fitted to other devices.

mod language;
mod layout;
mod plot;

use std::cell::RefCell;

use epure_formats::note::grouped;
use epure_formats::phrase;
use epure_hpgl::Reader;
use epure_pen::Pen;
use epure_pen::kurbo::Point;

use crate::error::About;
use crate::job::Run;
use crate::options::{Language, Named};
use crate::output::Drawing;
use crate::{Error, Fact, Format, Mention, Note, Source, Stage};
use layout::{Layout, millimetres};
use plot::{Plot, Reading};

/// Few rolls of paper are longer than this, so a longer plot has a stray point or unusual units.
const LIKELY_SIDE: f64 = 50_000.0;
/// The formats that show a plot in the colours of the pens given. A plotter has its own.
const PICTURES: &[Format] = &[Format::Svg, Format::Pdf, Format::Png];

pub(crate) fn run(run: &mut Run<'_>, source: Source) -> Result<(), Error> {
    run.stage(Stage::Reading);
    run_from(run, source, &mut Reader::new())
}

/// Replays a plot that, if it is HP-GL, goes on from the state of `reader`.
pub(crate) fn run_from(
    run: &mut Run<'_>,
    source: Source,
    reader: &mut Reader,
) -> Result<(), Error> {
    let (options, name) = (run.options, source.name().to_owned());
    let formats = run.outputs.formats();
    let has_picture = formats.iter().any(|format| PICTURES.contains(format));
    let reading = Reading {
        language: options.input.language,
        plotter: reader,
        pens: if has_picture {
            &options.device.pens
        } else {
            &[]
        },
        infers_scaling: !options.figure.keep_origin,
    };
    let plot = Plot::read(source, reading).about(&name)?;
    for note in notes(&plot) {
        run.note(note.in_file(&name));
    }
    if plot.language == Language::Tek && !formats.contains(&Format::Hpgl) {
        run.note_unused(&["pens"], " on a Tektronix stream");
    }

    let layout = Layout::new(&plot, options)?;
    let (size, pages) = (layout.size(), plot.recording.pages());
    run.summary
        .add_row("Language", plot.language.title())
        .add_row("Pages", grouped(pages))
        .add_row("Size", millimetres(size))
        .set_field("language", plot.language.name())
        .set_field("pages", pages)
        .set_field("size_mm", vec![size.width, size.height])
        .set_field("skipped", Fact::from_iter(plot.skipped.iter().cloned()));
    if let Some(origin) = layout.origin.filter(|&it| it != Point::ZERO && has_picture) {
        run.note(moved_origin(origin).in_file(&name));
    }

    let scales = RefCell::new(Vec::new());
    let draw = &|page, pen: &mut dyn Pen| {
        let (place, scale) = layout.place(pen.device())?;
        if !scales.borrow().contains(&scale) {
            scales.borrow_mut().push(scale);
        }
        let inked = plot.inked.as_ref().filter(|_| pen.device().nib().is_none());
        Ok(inked.unwrap_or(&plot.recording).play(page, place, pen)?)
    };
    run.draw(&Drawing {
        fit: None,
        title: None,
        page: layout.own_page,
        pages,
        draw,
        handling: Some(&plot.handling),
    })?;

    let mut scales = scales.into_inner();
    if scales.is_empty() {
        scales.push(layout.own_scale);
    }
    let describe = |&scale: &f64| match scale {
        1.0 => "1 (true size)".to_owned(),
        _ => format!("{} ({})", significant(scale), millimetres(size * scale)),
    };
    let row = Vec::from_iter(scales.iter().map(describe)).join("\n");
    run.summary
        .add_row("Scale", row)
        .set_field("scale", scales[0]);
    Ok(())
}

/// What is amiss with the plot itself.
fn notes(plot: &Plot) -> Vec<Note> {
    let mut notes = Vec::new();
    if !plot.skipped.is_empty() {
        let text = format!("skipped what is not understood: {}", listed(&plot.skipped));
        let skipped = Fact::from_iter(plot.skipped.iter().cloned());
        notes.push(Note::new("instructions-skipped", text).with_fact("skipped", skipped));
    }
    if let Some(ranges @ [x0, x1, y0, y1]) = plot.inferred_scaling {
        let text = format!(
            "the plot seems to have lost its scaling, since its labels lie on one another; \
             SC{x0},{x1},{y0},{y1} was inferred"
        );
        let keep = Mention::Option("keep_origin");
        let remedy = phrase![
            "begin it with the right SC, or give ",
            keep,
            " to take it as it is"
        ];
        let note = Note::new("scaling-inferred", text).with_fact("scaling", ranges.to_vec());
        notes.push(note.with_remedy(remedy));
    }
    let side = plot.area.size().max_side();
    if side > LIKELY_SIDE {
        let text = format!("the drawing is {:.0} m across", side / 1000.0);
        let note = Note::new("huge-plot", text).with_fact("side_mm", side);
        notes.push(note.with_remedy("if it comes out tiny, look for a stray coordinate"));
    }
    notes
}

fn moved_origin(Point { x, y }: Point) -> Note {
    let text = format!(
        "the plot has negative coordinates, so its origin lies {x:.1}, {y:.1} mm from the lower \
         left corner of the page"
    );
    Note::new("origin-moved", text).with_fact("origin_mm", vec![x, y])
}

/// The number, to four significant digits.
fn significant(number: f64) -> f64 {
    format!("{number:.3e}").parse().unwrap_or(number)
}

/// Names with their counts, the first dozen of them.
fn listed(skipped: &[(String, usize)]) -> String {
    let mut names: Vec<_> = skipped
        .iter()
        .take(12)
        .map(|(name, count)| format!("{name} ({count})"))
        .collect();
    if skipped.len() > names.len() {
        names.push(format!("and {} more", skipped.len() - names.len()));
    }
    names.join(", ")
}
