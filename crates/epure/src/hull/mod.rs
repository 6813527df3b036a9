//! The job `hull`.

mod report;

use epure_dataset::{Axes, Cloud};
use epure_formats::hull::Export;
use epure_formats::{Label, Measure, phrase};
use epure_hull3d::{Hull, Viewpoint};
use epure_pen::Pen;
use epure_render::Text;
use epure_render::hull::{Epure, MAX_VIEWS, Projection};
use epure_render::map::Aspect;

use crate::colors::Lined;
use crate::error::About;
use crate::job::Run;
use crate::map::POINT;
use crate::options::View;
use crate::output::{Content, Drawing};
use crate::{Error, FIGURE_LIMIT, Mention, Options, Source, Stage};

/// The axonometric view unless the options give another. No diagonal of a box is seen end-on.
const ASKEW: [f64; 3] = [6.0, 4.0, 3.0];

pub(crate) fn run(run: &mut Run<'_>, source: Source) -> Result<(), Error> {
    let options = run.options;
    let mut views = views(options)?;
    let dataset = run.read(source)?;
    let cloud = dataset.cloud()?;
    if cloud.is_planar() && options.hull.views.is_empty() {
        views.retain(|view| *view != Projection::Elevation);
    }
    run.stage(Stage::Tracing);
    let hull = Hull::new(cloud.points()).map_err(|error| match error {
        // The hull counts from 0; the user reads the file's own numbers.
        epure_hull3d::Error::NotFinite { point } => epure_hull3d::Error::NotFinite {
            point: cloud.numbers()[point],
        },
        other => other,
    });
    let hull = hull.about(dataset.name())?;
    run.summary = report::summary(&hull, cloud.numbers(), &views, options.hull.report);
    run.summarise_meaning(dataset.axes());

    run.stage(Stage::Writing);
    let export = Export::new(&hull)
        .with_numbers(cloud.numbers())
        .with_views(views.iter().map(|view| (view.name(), view.viewpoint())));
    for open in run.outputs.each() {
        if let Some(encoding) = open.format.hull_encoding() {
            export.write(encoding, &mut open.output)?;
        }
    }
    if !run.outputs.wants(Content::Drawing) {
        return Ok(());
    }
    let is_free = match options.figure.aspect {
        Some(aspect) => aspect == Aspect::Free,
        // In a plane it is a scatter plot, and goes by the rule of maps.
        None if cloud.is_planar() => !dataset.axes().are_alike(),
        None => dataset.axes().has_mixed_units(),
    };
    if is_free {
        run.summary.add_row("Axes", "each at a scale of its own");
    }
    let [x, y, z] = labels(dataset.axes(), options)?;
    if cloud.is_planar() && options.hull.views.is_empty() && options.view.from.is_empty() {
        // A plan has x down the page. Stood on edge and seen from the side, a plane has x across.
        let upright = Vec::from_iter(cloud.points().iter().map(|&[x, y, _]| [x, 0.0, y]));
        let hull = Hull::new(&upright).about(dataset.name())?;
        let epure = Epure::new(&hull, &upright).with_views([Projection::Side]);
        return draw(
            run,
            epure.with_headings(false).with_free_aspect(is_free),
            cloud,
            [x, z, y],
        );
    }
    draw(
        run,
        Epure::new(&hull, cloud.points())
            .with_views(views)
            .with_free_aspect(is_free),
        cloud,
        [x, y, z],
    )
}

fn views(options: &Options) -> Result<Vec<Projection>, Error> {
    let from = &options.view.from;
    let names = match options.hull.views.as_slice() {
        [] => &[View::Elevation, View::Plan],
        names => names,
    };
    let named = names.iter().filter_map(|name| match name {
        View::Elevation => Some(Projection::Elevation),
        View::Plan => Some(Projection::Plan),
        View::Side => Some(Projection::Side),
        View::Axonometric if from.is_empty() => {
            Viewpoint::new(ASKEW).ok().map(Projection::Axonometric)
        }
        View::Axonometric => None,
    });
    let mut views = Vec::new();
    for view in named.chain(from.iter().copied().map(Projection::Axonometric)) {
        if !views.contains(&view) {
            views.push(view);
        }
        if views.len() > MAX_VIEWS {
            let [views, from] = ["views", "from"].map(Mention::Option);
            let rest = format!(" ask for more than the limit of {MAX_VIEWS} views");
            return Err(Error::options(phrase![views, " and ", from, rest]));
        }
    }
    Ok(views)
}

fn labels(axes: &Axes, options: &Options) -> Result<[Text; 3], Error> {
    let mut own = axes.labels();
    // A hull's ticks are numbers, so an axis of dates has to say what they count.
    for (axis, measure) in axes.measures().into_iter().enumerate() {
        if let Some(Measure::Time(_)) = measure {
            let name = own[axis].as_deref().unwrap_or("Time");
            own[axis] = Some(Label::new(name, axes.units()[axis]).to_string());
        }
    }
    given_labels_or(own, options)
}

/// The labels of x, y and z that the options give, or else their `own`, or else those letters.
pub(crate) fn given_labels_or(
    own: [Option<String>; 3],
    options: &Options,
) -> Result<[Text; 3], Error> {
    let figure = &options.figure;
    let given = [&figure.xlabel, &figure.ylabel, &figure.zlabel];
    let [x, y, z] = [0, 1, 2].map(|axis| match given[axis] {
        Some(label) => Text::parse(label),
        None => Ok(own[axis].as_deref().unwrap_or(["x", "y", "z"][axis]).into()),
    });
    Ok([x?, y?, z?])
}

fn draw<'a>(
    run: &mut Run<'_>,
    epure: Epure<'a>,
    cloud: &'a Cloud,
    [x, y, z]: [Text; 3],
) -> Result<(), Error> {
    let figure = &run.options.figure;
    let mut epure = epure
        .with_numbers(cloud.numbers())
        .with_rich_title(Text::parse(figure.title.as_deref().unwrap_or_default())?)
        .with_rich_xlabel(x)
        .with_rich_ylabel(y)
        .with_rich_zlabel(z)
        .with_min_bend(figure.min_bend.unwrap_or(0.0))
        .with_labels(!figure.no_labels)
        .with_hidden_edges(!figure.no_hidden)
        .with_inner_points(!figure.no_inner)
        .with_bare(figure.bare)
        .lined(run.options);
    if let Some(names) = cloud.names() {
        epure = epure.with_names(names);
    }
    if let Some(points) = figure.text_size {
        epure = epure.with_text_size(points * POINT);
    }
    let page = match run.font_gauge(FIGURE_LIMIT) {
        Some(gauge) => epure.fit_page_with(FIGURE_LIMIT, &gauge),
        None => epure.fit_page(FIGURE_LIMIT),
    };
    let draw = &|_, pen: &mut dyn Pen| Ok(epure.draw(pen)?);
    let fit = &|width, pen: &mut dyn Pen| epure.fit_width(width, pen);
    run.draw(&Drawing::one_page(figure.title.as_deref(), page, draw).with_fit(fit))
}
