//! The job `replay`: a plot, fitted to other devices.

mod language;
mod plot;

use epure_formats::note::grouped;
use epure_formats::phrase;
use epure_pen::Pen;
use epure_pen::kurbo::{Affine, Rect, Size};
use epure_render::adapter::fit;

use crate::error::About;
use crate::job::Run;
use crate::options::Named;
use crate::output::Drawing;
use crate::{Error, Fact, Mention, Note, Source};
use plot::Plot;

/// Millimetres left blank round the drawing, where the device has no margin of its own.
const MARGIN: f64 = 5.0;
/// A drawing whose long side is outside these bounds gets a page of `USUAL_SIDE`, not its own size.
const TRUE_SIDES: std::ops::RangeInclusive<f64> = 20.0..=1200.0;
const USUAL_SIDE: f64 = 250.0;
/// The longest side that a page may have.
const MAX_PAGE: f64 = 5000.0;
/// No roll of paper is longer than this, so a longer plot has a stray point or unusual units.
const LIKELY_SIDE: f64 = 50_000.0;

pub(crate) fn run(run: &mut Run<'_>, source: Source) -> Result<(), Error> {
    let (asked, name) = (&run.options.figure, source.name().to_owned());
    let plot = Plot::read(source, run.options.input.language).about(&name)?;
    let skipped = Fact::from_iter(plot.skipped.iter().cloned());
    if !plot.skipped.is_empty() {
        let text = format!("skipped what is not understood: {}", listed(&plot.skipped));
        let note = Note::new("instructions-skipped", text).with_fact("skipped", skipped.clone());
        run.note(note.in_file(&name));
    }

    let turn = Affine::rotate(asked.rotate.unwrap_or(0.0).to_radians() - plot.rotation);
    let area = turn.transform_rect_bbox(plot.area);
    let (size, side) = (area.size(), area.size().max_side());
    if side > LIKELY_SIDE {
        let text = format!("the drawing is {:.0} m across", side / 1000.0);
        let note = Note::new("huge-plot", text)
            .with_fact("side_mm", side)
            .with_remedy("if it comes out tiny, look for a stray coordinate");
        run.note(note.in_file(&name));
    }
    let own_scale = asked.scale.unwrap_or(if TRUE_SIDES.contains(&side) {
        1.0
    } else {
        USUAL_SIDE / side.max(0.1)
    });
    let own_page = size * own_scale + Size::new(2.0 * MARGIN, 2.0 * MARGIN);
    if side * own_scale > MAX_PAGE {
        let problem =
            format!("at this scale the drawing is longer than the largest page, {MAX_PAGE} mm");
        return Err(Error::data(problem).with_remedy(phrase!["lower ", Mention::Option("scale")]));
    }

    let pages = plot.recording.pages();
    run.summary
        .add_row("Language", plot.language.title())
        .add_row("Pages", grouped(pages))
        .add_row("Size", millimetres(size))
        .set_field("language", plot.language.name())
        .set_field("pages", pages)
        .set_field("size_mm", vec![size.width, size.height])
        .set_field("skipped", skipped);
    let draw = &|page, pen: &mut dyn Pen| {
        let is_own_page = pen.device().page() == own_page;
        let scale = asked.scale.or(is_own_page.then_some(own_scale));
        let place = fit(area, frame(size, scale, pen)?) * turn;
        Ok(plot.recording.play(page, place, pen)?)
    };
    run.draw(&Drawing {
        fit: None,
        title: None,
        page: own_page,
        pages,
        draw,
    })
}

/// The part of the pen's page that a drawing of this size is to fill.
fn frame(size: Size, scale: Option<f64>, pen: &dyn Pen) -> Result<Rect, Error> {
    let page = pen.device().page();
    let Some(scale) = scale else {
        let margin = if pen.device().nib().is_some() {
            0.0
        } else {
            MARGIN.min(page.min_side() / 20.0)
        };
        return Ok(page.to_rect().inset(-margin));
    };
    let wanted = size * scale;
    if wanted.width > page.width + 0.5 || wanted.height > page.height + 0.5 {
        let [wanted, page] = [wanted, page].map(millimetres);
        let problem = format!("at this scale the drawing takes {wanted}, and the page has {page}");
        let [scale, page] = ["scale", "page"].map(Mention::Option);
        let turn = Mention::setting("rotate", 90);
        let remedy = phrase!["lower ", scale, ", or try ", turn, " or a larger ", page];
        return Err(Error::data(problem).with_remedy(remedy));
    }
    Ok(Rect::from_center_size(page.to_rect().center(), wanted))
}

fn millimetres(size: Size) -> String {
    format!("{:.1} x {:.1} mm", size.width, size.height)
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
