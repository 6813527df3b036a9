//! The density of points: its levels, its look, and its rows of the summary.

use epure_dataset::{Dataset, Density};
use epure_formats::note::{grouped, rounded};
use epure_formats::phrase;
use epure_iso::{Contours, Levels, Ties};
use epure_pen::Color;
use epure_render::map::{ContourLayer, PointLayer};
use epure_render::{Colormap, Filling};

use crate::cartography::{Cartography, ranges};
use crate::job::Run;
use crate::options::Overlay;
use crate::{Error, Mention, Note, Options};

/// Levels that are not listed start at this share of the peak. Below it are only the kernels' tails.
const LOWEST: f64 = 1e-3;

/// The room around the lines and points, as a share of their extent.
const MARGIN: f64 = 0.05;

/// More points than this would cover the map, so an even choice of them is drawn.
const MOST_POINTS: usize = 20_000;

impl Run<'_> {
    pub(crate) fn summarise_density(&mut self, dataset: &Dataset) {
        let Some(density) = dataset.density() else {
            return;
        };
        let (count, [x, y]) = (density.points().len(), density.bandwidth().map(short));
        let (factor, correlation) = (short(density.factor()), short(density.correlation()));
        let area = match dataset.log_plane() {
            Some(_) => ", in the plane of the logarithms",
            None if dataset.axes().is_geographic() => ", per square degree",
            None => "",
        };
        let kernel =
            format!("Scott's factor {factor}: {x} in x, {y} in y, correlation {correlation}");
        self.summary
            .add_row(
                "Density",
                format!("of {} points, by a Gaussian kernel{area}", grouped(count)),
            )
            .add_row("Bandwidth", kernel)
            .set_field("points", count)
            .set_field("bandwidth", density.bandwidth().as_slice())
            .set_field("correlation", density.correlation());
        let is_drawn =
            self.outputs.wants(crate::output::Content::Drawing) && shows_points(self.options);
        if is_drawn && count > MOST_POINTS {
            let text = format!(
                "at most {} of the points, chosen evenly",
                grouped(MOST_POINTS)
            );
            self.summary.add_row("Shown", text);
        }
    }

    /// The levels for a density whose values have this range, in place of those that were `chosen`.
    pub(crate) fn density_levels(
        &mut self,
        density: &Density,
        chosen: Levels,
        [min, max]: [f64; 2],
    ) -> Levels {
        let percents = percents(self.options);
        if percents.is_empty() {
            let [min, max] = without_tails([min, max]);
            // No line goes round the places where the estimate has run out to nothing.
            let chosen = chosen.with_ties(self.options.levels.ties.unwrap_or(Ties::Above));
            return chosen.for_range(min, max).unwrap_or(chosen);
        }
        if percents.iter().all(|&it| it < 1.0) {
            let note = Note::new(
                "enclosing-shares",
                "every level encloses less than 1% of the density",
            );
            self.note(note.with_remedy(phrase![
                "give percentages, as in ",
                Mention::setting("enclosing", "50,90")
            ]));
        }
        let levels =
            density.levels_enclosing(&Vec::from_iter(percents.iter().map(|it| it / 100.0)));
        let pairs = percents.iter().zip(&levels).rev();
        let pairs = pairs.map(|(percent, &level)| format!("{percent}% above {}", short(level)));
        self.summary
            .add_row("Enclosing", Vec::from_iter(pairs).join(", "))
            .set_field("enclosing", percents.as_slice());
        Levels::list(levels).with_ties(self.options.levels.ties.unwrap_or_default())
    }
}

/// The part of a density's range that gets levels.
pub(crate) fn without_tails([min, max]: [f64; 2]) -> [f64; 2] {
    [min + LOWEST * (max - min), max]
}

fn short(value: f64) -> String {
    rounded(format!("{value:.2e}").parse().unwrap_or(value))
}

/// Those of `enclosing`, each once, in the order of their levels.
fn percents(options: &Options) -> Vec<f64> {
    let mut percents = options.density.enclosing.clone();
    percents.sort_by(|a, b| b.total_cmp(a));
    percents.dedup();
    percents
}

fn shows_points(options: &Options) -> bool {
    options.figure.show.contains(&Overlay::Points)
}

/// Gives the layer of a density its names and colours, where the options leave them open.
pub(crate) fn styled<'a>(
    mut layer: ContourLayer<'a>,
    contours: &Contours,
    options: &Options,
) -> Result<ContourLayer<'a>, Error> {
    let (percents, levels) = (percents(options), contours.levels().len());
    let chosen: Option<Colormap> = options
        .figure
        .colormap
        .as_deref()
        .map(str::parse)
        .transpose()?;
    // Light for little, so that the cloud stands on the paper and points show on all its bands.
    let usual = || {
        Colormap::from_colors(
            [
                [247, 250, 253],
                [190, 215, 236],
                [104, 168, 212],
                [44, 116, 182],
            ]
            .map(Color::from),
        )
    };
    if percents.is_empty() {
        return Ok(if chosen.is_none() && options.levels.fill {
            layer.with_colormap(usual())
        } else {
            layer
        });
    }
    let names = &options.colors.level_names;
    if names.is_empty() && percents.len() == levels {
        layer = layer.with_level_names(percents.iter().map(|it| format!("{it}%")));
    } else if names.len() == levels && options.density.enclosing.len() == levels {
        let place = |percent| {
            options
                .density
                .enclosing
                .iter()
                .position(|it| it == percent)
        };
        let names = percents
            .iter()
            .filter_map(place)
            .map(|it| epure_render::Text::parse(names[it].trim()));
        layer = layer.with_level_names(names.collect::<Result<Vec<_>, _>>()?);
    }
    if !options.levels.fill {
        return Ok(layer);
    }
    let colormap = chosen.unwrap_or_else(usual);
    let within = match colormap
        .list()
        .filter(|_| options.figure.colormap.is_some())
    {
        Some(list) if list.len() == levels + 1 => return Ok(layer),
        Some(list) if list.len() == levels => list,
        Some(list) if list.iter().any(|it| !matches!(it, Filling::Color(_))) => return Ok(layer),
        _ => Vec::from_iter(
            (1..=levels)
                .map(|it| Filling::Color(colormap.color(it as f64 / (levels as f64 + 1.0)))),
        ),
    };
    Ok(layer.with_colormap(Colormap::from_fillings(
        [Filling::None].into_iter().chain(within),
    )))
}

/// The points of a density that are to be drawn, in the data's coordinates.
fn shown<'a>(dataset: &'a Dataset, options: &Options) -> impl Iterator<Item = [f64; 2]> + use<'a> {
    let all = dataset
        .density()
        .filter(|_| shows_points(options))
        .map_or(&[][..], Density::points);
    let count = all.len().min(MOST_POINTS);
    let chosen =
        (0..count).map(move |it| all[(it as u64 * all.len() as u64 / count as u64) as usize]);
    chosen.map(|point| dataset.log_plane().map_or(point, |it| it.to_data(point)))
}

/// The layer of those points.
pub(crate) fn points<'a>(
    dataset: &Dataset,
    cartography: &Cartography,
    options: &Options,
) -> Option<PointLayer<'a>> {
    let points = Vec::from_iter(shown(dataset, options).filter_map(|it| cartography.point(it)));
    (!points.is_empty()).then(|| PointLayer::new(points).with_scatter(true))
}

/// The ranges of x and y that hold a density's lines and the points near them, and little more.
pub(crate) fn frame(
    dataset: &Dataset,
    contours: &Contours,
    options: &Options,
) -> Option<[[f64; 2]; 2]> {
    let plane = dataset.density().map(|_| dataset.log_plane())?;
    let in_plane = |point| plane.map_or(point, |it| it.to_plane(point));
    let [low, high] = contours
        .bounds()
        .filter(|_| dataset.mesh().is_err())?
        .map(in_plane);
    let lines = Vec::from_iter(
        contours
            .lines()
            .iter()
            .flat_map(|it| it.points())
            .map(|&it| in_plane(it)),
    );
    let points = Vec::from_iter(shown(dataset, options).map(in_plane));
    let [x, y] = [0, 1].map(|axis| {
        let values = lines.iter().map(|it| it[axis]);
        let (min, max) = (values.clone().reduce(f64::min)?, values.reduce(f64::max)?);
        // A far outlier would shrink the lines to a speck.
        let near = min - (max - min)..=max + (max - min);
        let others = points
            .iter()
            .map(|it| it[axis])
            .filter(|it| near.contains(it));
        let (min, max) = others.fold((min, max), |(min, max), it| (min.min(it), max.max(it)));
        let margin = MARGIN * (max - min);
        Some([
            (min - margin).max(low[axis]),
            (max + margin).min(high[axis]),
        ])
        .filter(|[a, b]| a < b)
    });
    let (x, y) = x.zip(y)?;
    let corners =
        [0, 1].map(|end| plane.map_or([x[end], y[end]], |it| it.to_data([x[end], y[end]])));
    Some(ranges(corners))
}
