//! What the views in space of all jobs share.

use epure_dataset::{Axes, Proportions};
use epure_formats::note::rounded;
use epure_formats::phrase;
use epure_hull3d::Viewpoint;
use epure_pen::Pen;
use epure_render::Text;
use epure_render::map::Aspect;
use epure_render::space::{Solid, View};

use crate::colors::Lined;
use crate::job::Run;
use crate::map::POINT;
use crate::options::Theme;
use crate::output::Drawing;
use crate::{Error, FIGURE_LIMIT, Format, Mention, Note, Options, hull};

/// The least bend of a crease between samples on a lattice, whose steps are no creases.
pub(crate) const LATTICE_BEND: f64 = 75.0;

/// What a job knows of the space in which its solid stands.
pub(crate) struct Setting<'a> {
    pub axes: &'a Axes,
    pub proportions: Proportions,
    /// Whether x, y and z each grow the other way.
    pub reversed: [bool; 3],
    /// The label of z, unless it is that of the values.
    pub upright: Option<String>,
}

/// The one direction that the options give, if any.
pub(crate) fn viewpoint(options: &Options) -> Result<Option<Viewpoint>, Error> {
    if options.view.from.len() > 1 {
        let problem = phrase![
            "a surface is drawn from one direction, so give ",
            Mention::Option("from"),
            " once"
        ];
        return Err(Error::options(problem));
    }
    Ok(options.view.from.first().copied())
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
        let proportions = match figure.aspect {
            Some(Aspect::Free) => Proportions::free(solid.bounds()),
            _ => setting.proportions,
        };
        let asked = options.underlay.exaggeration;
        let (mut lengths, mut factor) = (proportions.lengths(), proportions.exaggeration());
        match (figure.aspect, factor) {
            (Some(Aspect::True), None) => {
                (lengths, factor) = ([1.0; 3], Some(asked.unwrap_or(1.0)))
            }
            (Some(Aspect::True), Some(_)) => factor = Some(asked.unwrap_or(1.0)),
            (_, Some(_)) => factor = asked.or(factor),
            (_, None) => lengths[2] *= asked.unwrap_or(1.0),
        }
        let text = factor.map_or("z at a scale of its own".into(), |it| {
            format!("vertical exaggeration {}", rounded(it))
        });
        self.summary
            .add_row("View", text)
            .set_field("exaggeration", factor);

        let mut labels = hull::labels(setting.axes, options)?;
        let is_geographic = setting.axes.is_geographic();
        for (label, given) in labels.iter_mut().zip([&figure.xlabel, &figure.ylabel]) {
            // Degrees need no names: their ticks tell.
            if is_geographic && given.is_none() {
                *label = Text::default();
            }
        }
        if let Some(upright) = setting.upright.filter(|_| figure.zlabel.is_none()) {
            labels[2] = upright.into();
        }
        let mut view = View::new(solid, from)
            .with_unit_lengths([0, 1, 2].map(|k| {
                if setting.reversed[k] {
                    -lengths[k]
                } else {
                    lengths[k]
                }
            }))
            .with_title(Text::parse(figure.title.as_deref().unwrap_or_default())?)
            .with_axis_labels(labels)
            .with_degrees(is_geographic)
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

    /// Draws a view in each drawing output.
    pub fn draw_view(&mut self, view: &View<'_>) -> Result<(), Error> {
        let formats = self.outputs.formats();
        let is_tube = self.options.device.theme == Some(Theme::Phosphor);
        let has_only_lines = |it: &Format| {
            matches!(it, Format::Hpgl | Format::Tek) || (is_tube && *it == Format::Png)
        };
        if self.options.levels.fill && formats.iter().any(has_only_lines) {
            let text = "a plotter and a tube draw only lines, so there the shading is left out";
            self.note(Note::new("images-omitted", text));
        }
        let page = match self.font_gauge(FIGURE_LIMIT) {
            Some(gauge) => view.fit_page_with(FIGURE_LIMIT, &gauge),
            None => view.fit_page(FIGURE_LIMIT),
        };
        let draw = &|_, pen: &mut dyn Pen| Ok(view.draw(pen)?);
        let fit = &|width, pen: &mut dyn Pen| view.fit_width(width, pen);
        let title = self.options.figure.title.as_deref();
        self.draw(&Drawing::one_page(title, page, draw).with_fit(fit))
    }
}
