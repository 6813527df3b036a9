//! What the views in space of all jobs share.

use epure_dataset::{Axes, Proportions};
use epure_formats::note::rounded;
use epure_formats::phrase;
use epure_hull3d::Viewpoint;
use epure_pen::Pen;
use epure_pen::kurbo::Size;
use epure_render::hull::MAX_VIEWS;
use epure_render::map::{Aspect, Notation};
use epure_render::space::{Solid, View};
use epure_render::{Figure, Text};

use crate::axes::notation;
use crate::colors::Lined;
use crate::job::Run;
use crate::map::POINT;
use crate::options::Theme;
use crate::output::Drawing;
use crate::{Error, FIGURE_LIMIT, Format, Mention, Note, Options, hull};

/// The least bend of a crease between samples on a lattice, whose steps are no creases.
pub(crate) const LATTICE_BEND: f64 = 75.0;

/// The millimetres that a page of several views allows for its border, between its rows, and for a
/// title.
const BORDER: f64 = 6.0;
const ROW_GAP: f64 = 3.0;
const TITLE: f64 = 10.0;

/// What a job knows of the space in which its solid stands.
pub(crate) struct Setting<'a> {
    pub axes: &'a Axes,
    pub proportions: Proportions,
    /// Whether x, y and z each grow the other way.
    pub reversed: [bool; 3],
    /// The label of z, unless it is that of the values.
    pub upright: Option<String>,
    pub upright_notation: Notation,
    /// Whether x and y only count samples, so that the true slopes are not known.
    pub is_counted: bool,
}

impl Setting<'_> {
    /// The lengths of the units, and the exaggeration if one can be stated.
    fn scales(&self, solid: &Solid<'_>, options: &Options) -> ([f64; 3], Option<f64>) {
        let (aspect, asked) = (options.figure.aspect, options.underlay.exaggeration);
        let proportions = match aspect {
            Some(Aspect::Free) => Proportions::free(solid.bounds()),
            _ => self.proportions,
        };
        let [x, y, z] = proportions.lengths();
        let (lengths, factor) = match (aspect, proportions.exaggeration()) {
            (Some(Aspect::True), None) => ([1.0; 3], asked.or(Some(1.0))),
            (Some(Aspect::True), Some(_)) => ([x, y, z], asked.or(Some(1.0))),
            (_, Some(factor)) if self.is_counted && asked.is_none() => ([x, y, z * factor], None),
            (_, Some(factor)) => ([x, y, z], asked.or(Some(factor))),
            (_, None) => ([x, y, z * asked.unwrap_or(1.0)], None),
        };
        let signed = |k: usize| {
            if self.reversed[k] {
                -lengths[k]
            } else {
                lengths[k]
            }
        };
        ([0, 1, 2].map(signed), factor)
    }

    /// The labels and the notations of x, y and z.
    fn lettering(self) -> ([Option<String>; 3], [Notation; 3]) {
        let (axes, [x, y, z]) = (self.axes, self.axes.labels());
        let z = self.upright.or(z);
        if axes.is_geographic() {
            // Degrees need no names: their ticks tell.
            let notations = [
                Notation::Longitude,
                Notation::Latitude,
                self.upright_notation,
            ];
            return ([Some(String::new()), Some(String::new()), z], notations);
        }
        let [(x, across), (y, along)] = [(0, x), (1, y)].map(|(axis, label)| {
            let notation = notation(axes.measures()[axis], axes.units()[axis]);
            let is_dated = matches!(notation, Notation::Dates(_));
            (label.or(is_dated.then(String::new)), notation)
        });
        ([x, y, z], [across, along, self.upright_notation])
    }
}

/// The directions that the options give, each once.
pub(crate) fn viewpoints(options: &Options) -> Result<Vec<Viewpoint>, Error> {
    let mut all = Vec::new();
    for &from in &options.view.from {
        all.extend((!all.contains(&from)).then_some(from));
        if all.len() > MAX_VIEWS {
            let rest = format!(" asks for more than the limit of {MAX_VIEWS} views");
            return Err(Error::options(phrase![Mention::Option("from"), rest]));
        }
    }
    Ok(all)
}

/// What tells one view of several from the others.
fn heading(from: Viewpoint) -> String {
    let [x, y, z] = from.direction();
    let [azimuth, altitude] =
        [y.atan2(x), z.atan2(x.hypot(y))].map(|it| (10.0 * it.to_degrees()).round() / 10.0 + 0.0);
    match [x, y] {
        [0.0, 0.0] if z > 0.0 => "From above".into(),
        [0.0, 0.0] => "From below".into(),
        _ => format!("From {azimuth}°, {altitude}°").replace('-', "−"),
    }
}

impl Run<'_> {
    /// The view of a solid as the options shape it. The summary is told its vertical scale.
    pub fn view<'a>(
        &mut self,
        solid: &'a Solid<'a>,
        from: Viewpoint,
        setting: Setting<'_>,
    ) -> Result<View<'a>, Error> {
        let (options, figure) = (self.options, &self.options.figure);
        let (lengths, factor) = setting.scales(solid, options);
        let text = factor.map_or("z at a scale of its own".into(), |it| {
            format!("vertical exaggeration {}", rounded(it))
        });
        self.summary
            .add_row("View", text)
            .set_field("exaggeration", factor);

        let (labels, notations) = setting.lettering();
        let mut view = View::new(solid, from)
            .with_unit_lengths(lengths)
            .with_title(Text::parse(figure.title.as_deref().unwrap_or_default())?)
            .with_axis_labels(hull::given_labels_or(labels, options)?)
            .with_notations(notations)
            .with_bare(figure.bare)
            .lined(options);
        if let Some(factor) = factor {
            view = view.with_exaggeration(factor);
        }
        if let Some(points) = figure.text_size {
            view = view.with_text_size(points * POINT);
        }
        Ok(view)
    }

    /// Draws a view in each drawing output, or one for each direction if there are several.
    pub fn draw_view(&mut self, view: &View<'_>, directions: &[Viewpoint]) -> Result<(), Error> {
        let formats = self.outputs.formats();
        let is_tube = self.options.device.theme == Some(Theme::Phosphor);
        let has_only_lines = |it: &Format| {
            matches!(it, Format::Hpgl | Format::Tek) || (is_tube && *it == Format::Png)
        };
        if self.options.levels.fill && formats.iter().any(has_only_lines) {
            let text = "a plotter and a tube draw only lines, so there the shading is left out";
            self.note(Note::new("images-omitted", text));
        }
        if directions.len() > 1 {
            return self.draw_views(view, directions);
        }
        let page = self.page(|limit, gauge| match gauge {
            Some(gauge) => view.fit_page_with(limit, gauge),
            None => view.fit_page(limit),
        });
        let draw = &|_, pen: &mut dyn Pen| Ok(view.draw(pen)?);
        let fit = &|width, pen: &mut dyn Pen| view.fit_width(width, pen);
        let title = self.options.figure.title.as_deref();
        self.draw(&Drawing::one_page(title, page, draw).with_fit(fit))
    }

    fn draw_views(&mut self, view: &View<'_>, directions: &[Viewpoint]) -> Result<(), Error> {
        let turned =
            |&from: &Viewpoint| view.clone().with_viewpoint(from).with_title(heading(from));
        let views = Vec::from_iter(directions.iter().map(turned));
        let columns = if views.len() > 6 { 3 } else { 2 };
        let settings = &self.options.figure;
        let title = settings.title.as_deref();
        let shown = title.filter(|_| !settings.bare);
        let mut figure = (views.iter().fold(Figure::new(), Figure::with_panel))
            .with_rich_title(Text::parse(shown.unwrap_or_default())?);
        // On a page that is given, the figure itself finds the best rows.
        if self.options.device.page.is_none() {
            figure = figure.with_columns(columns);
        }
        let page = |width: f64, fit: &mut dyn FnMut(&View<'_>, f64) -> Size| {
            let cell = (width - BORDER).max(1.0) / columns as f64;
            let tallest = views
                .iter()
                .map(|it| fit(it, cell).height)
                .fold(0.0, f64::max);
            let rows = views.len().div_ceil(columns) as f64 * (tallest + ROW_GAP);
            Size::new(width, (rows + BORDER + shown.map_or(0.0, |_| TITLE)).ceil())
        };
        let limit = |cell| Size::new(cell, FIGURE_LIMIT.height);
        let usual = page(FIGURE_LIMIT.width, &mut |view, cell| {
            view.fit_page(limit(cell))
        });
        let usual = usual.clamp(Size::ZERO, FIGURE_LIMIT);
        let draw = &|_, pen: &mut dyn Pen| Ok(figure.draw(pen)?);
        let fit =
            &|width, pen: &mut dyn Pen| page(width, &mut |view, cell| view.fit_width(cell, pen));
        self.draw(&Drawing::one_page(title, usual, draw).with_fit(fit))
    }
}
