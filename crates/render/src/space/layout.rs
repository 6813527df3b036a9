//! The largest scale at which a view fits, with its text and its key.

use kurbo::{Point, Rect, Shape};

use super::View;
use super::cage::Cage;
use crate::camera::Viewport;
use crate::map::Notation;
use crate::numbers::{Decimal, common_step};
use crate::sketch::{Sketch, Tone};
use crate::space_page;
use crate::text::{ACROSS, Ruler};
use crate::theme::Theme;
use crate::{Error, Text};

/// The most parts that a legend names.
const MOST_ENTRIES: usize = 12;

pub(super) struct Layout {
    pub theme: Theme,
    pub viewport: Viewport,
    /// The values of the ticks along each axis.
    pub ticks: [Vec<f64>; 3],
    /// All that stands round the picture, by the names of its groups.
    pub surround: Vec<(&'static str, Sketch)>,
    pub bounds: Rect,
}

impl Layout {
    /// The layout in the middle of `area`, in smaller type if text would crowd out the picture.
    pub fn new(view: &View<'_>, ruler: Ruler<'_>, theme: Theme, area: Rect) -> Result<Self, Error> {
        let largest = |theme: &Theme| {
            let at = |scale| Self::at(view, ruler, theme, scale, area.width());
            let scale =
                space_page::largest_scale(theme, area.size(), |it| Ok(at(it)?.bounds.size()))?;
            scale.map(|scale| Ok((scale, at(scale)?))).transpose()
        };
        Ok(space_page::in_fitting_type(theme, view.text_size, area, largest)?.centred(area))
    }

    fn at(
        view: &View<'_>,
        ruler: Ruler<'_>,
        theme: &Theme,
        scale: f64,
        width: f64,
    ) -> Result<Self, Error> {
        let (viewport, em) = (view.viewport(scale), theme.em);
        let mut layout = Self {
            theme: theme.clone(),
            viewport,
            ticks: Default::default(),
            surround: Vec::new(),
            bounds: Rect::ZERO,
        };
        if view.bare {
            layout.bounds = view.picture().extent.scale_from_origin(scale);
            return Ok(layout);
        }
        let cage = Cage::new(view, viewport);
        let (scales, ticks) = cage.scales(theme, ruler)?;
        (layout.ticks, layout.bounds) = (ticks, cage.extent());
        layout.add("Axes", scales);

        let body = layout.bounds;
        let (key, note) = key(view, ruler, theme, (0.62 * body.height()).max(10.0 * em))?;
        let rise = body.center().y - key.bounds().center().y;
        layout.add("Key", key.moved((0.0, rise)).right_of(body.x1 + 1.2 * em));
        let whole = layout.bounds;
        let centred = |lines: Vec<_>| {
            let lines = Sketch::from_iter(lines);
            let middle = if lines.bounds().width() < body.width() {
                body
            } else {
                whole
            };
            let shift = middle.center().x - lines.bounds().center().x;
            lines.moved((shift, 0.0))
        };
        let note = centred(ruler.paragraph(&note, theme.text(0.9), width, ACROSS)?);
        layout.add("Note", note.below(whole.y0 - 0.8 * em));
        layout.add(
            "Title",
            centred(ruler.title(&view.title, theme, width)?).above(whole.y1 + em),
        );
        Ok(layout)
    }

    fn add(&mut self, name: &'static str, sketch: Sketch) {
        if !sketch.is_empty() {
            self.bounds = self.bounds.union(sketch.bounds());
            self.surround.push((name, sketch));
        }
    }

    fn centred(mut self, area: Rect) -> Self {
        let by = area.center() - self.bounds.center();
        self.viewport.origin += by;
        let parts = self.surround.into_iter();
        Self {
            surround: parts.map(|(name, it)| (name, it.moved(by))).collect(),
            bounds: self.bounds + by,
            ..self
        }
    }
}

/// The colour bar of this `length` or the legend, and what is said in words.
fn key(
    view: &View<'_>,
    ruler: Ruler<'_>,
    theme: &Theme,
    length: f64,
) -> Result<(Sketch, Text), Error> {
    let short = |number: f64| Decimal::rounded(number, 6).short();
    let (sketch, levels) = match view.layer_for(theme) {
        _ if view.keyless => Default::default(),
        Some(layer) => layer.bar_and_note(theme, ruler, length)?,
        None => {
            let step = common_step(&view.heights().0);
            let unit = match &view.notations[2] {
                Notation::Dates(timeline) => timeline.unit().and_then(|it| it.split(' ').next()),
                _ => None,
            };
            let unit = unit.unwrap_or("in z");
            let note = step.map(|step| format!("Level curves every {} {unit}", short(step)));
            (legend(view, ruler, theme)?, note.unwrap_or_default().into())
        }
    };
    let scale = view.exaggeration.map(|factor| match factor {
        1.0 => Text::from("No vertical exaggeration"),
        _ => format!("Vertical exaggeration {}×", short(factor)).into(),
    });
    let notes = [levels]
        .into_iter()
        .chain(scale)
        .filter(|it| !it.is_empty());
    Ok((
        sketch,
        notes
            .reduce(|all, next| all + ". " + next)
            .unwrap_or_default(),
    ))
}

/// The colours of the parts, if they are several and are shown.
fn legend(view: &View<'_>, ruler: Ruler<'_>, theme: &Theme) -> Result<Sketch, Error> {
    let (mut sketch, em) = (Sketch::default(), theme.em);
    if view.parts.len() < 2 || view.paint(theme).is_none() {
        return Ok(sketch);
    }
    let shown = view
        .parts
        .iter()
        .step_by(view.parts.len().div_ceil(MOST_ENTRIES));
    for (row, part) in (0..).map(f64::from).zip(shown) {
        let swatch = Rect::from_center_size((0.0, 1.4 * em * row), (1.6 * em, 0.9 * em));
        sketch.area(swatch.to_path(0.1), Tone::Solid(part.color));
        sketch.line(swatch.to_path(0.1), theme.line(0.6));
        let name = ruler.shortened(&part.name, theme.text(0.9), 12.0 * em)?;
        sketch.text(name.at(Point::new(1.3 * em, 1.4 * em * row), ACROSS, [0.0, 0.5]));
    }
    Ok(sketch)
}
