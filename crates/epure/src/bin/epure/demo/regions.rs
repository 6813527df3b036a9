//! Confidence regions, of likelihoods that are made up here.

use epure::Error;
use epure::iso::{Contours, Grid, Levels, Placement};
use epure::pen::Color;
use epure::pen::kurbo::Size;
use epure::render::map::{Aspect, ContourLayer, Map, Quantity, TextLayer};
use epure::render::{Figure, Text};

use super::Wall;

/// The rises in χ² within which two parameters lie at one, two and three standard deviations.
const LEVELS: [f64; 3] = [2.3, 6.18, 11.83];

/// χ² for the densities of matter and of dark energy.
type Misfit = fn(f64, f64) -> f64;

fn supernovae(matter: f64, energy: f64) -> f64 {
    let (x, y) = (matter - 0.28, energy - 0.72);
    ((0.8 * x - 0.6 * y - 0.12 * y * y) / 0.045).powi(2) + ((0.6 * x + 0.8 * y) / 0.2).powi(2)
}

fn background(matter: f64, energy: f64) -> f64 {
    let (x, y) = (matter - 0.33, energy - 0.68);
    ((0.8 * x + y) / 0.035).powi(2) + (x / 0.15).powi(2)
}

fn clusters(matter: f64, energy: f64) -> f64 {
    ((matter - 0.3 + 0.04 * (energy - 0.7)) / 0.035).powi(2)
}

fn together(matter: f64, energy: f64) -> f64 {
    supernovae(matter, energy) + background(matter, energy) + clusters(matter, energy)
}

fn regions_of(misfit: Misfit, [x, y]: [[f64; 2]; 2], levels: &[f64]) -> Result<Contours, Error> {
    const SIDE: usize = 160;
    let at = |[low, high]: [f64; 2], i: usize| low + (high - low) * i as f64 / (SIDE - 1) as f64;
    let values = (0..SIDE * SIDE).map(|i| misfit(at(x, i % SIDE), at(y, i / SIDE)));
    let least = values.clone().fold(f64::INFINITY, f64::min);
    let grid = Grid::new(Vec::from_iter(values.map(|it| it - least)), SIDE, SIDE)?;
    let grid = grid.with_placement(Placement::Extent { x, y })?;
    Ok(grid.contours(&Levels::list(levels.iter().copied()))?)
}

fn on_axes<'a>(title: &str) -> Result<Map<'a>, Error> {
    Ok(Map::new()
        .with_title(title)
        .with_aspect(Aspect::Free)
        .with_rich_xlabel(Text::parse(r"$\Omega_m$")?)
        .with_rich_ylabel(Text::parse(r"$\Omega_\Lambda$")?))
}

pub fn regions(wall: &Wall) -> Result<(), Error> {
    let probes: [(Misfit, _, _, _); 3] = [
        (supernovae, "6baed6,c6dbef,none", "Supernovae", [0.62, 1.25]),
        (background, "hatch,none,none", "Background", [0.66, 0.62]),
        (clusters, "dots,none,none", "Clusters", [0.12, 0.12]),
    ];
    let wide =
        |probe: &(Misfit, _, _, _)| regions_of(probe.0, [[0.0, 0.8], [0.0, 1.4]], &LEVELS[..2]);
    let traced: Vec<_> = probes.iter().map(wide).collect::<Result<_, _>>()?;
    let mut apart = on_axes("Three probes, at 68% and 95%")?;
    for ((_, fillings, name, at), contours) in probes.into_iter().zip(&traced) {
        let layer = ContourLayer::new(contours)
            .with_name(name)
            .with_quantity(Quantity::Other)
            .with_fill(true)
            .with_colormap(fillings.parse()?)
            .with_labels(false)
            .with_key(false);
        apart = apart.with_layer(layer).with_layer(TextLayer::new(name, at));
    }

    let contours = regions_of(together, [[0.18, 0.4], [0.58, 0.86]], &LEVELS)?;
    let layer = ContourLayer::new(&contours)
        .with_quantity(Quantity::Other)
        .with_fill(true)
        .with_colormap("f08a4b,fbc08c,fde9d2,none".parse()?)
        .with_line_color(Color::rgb(0x7f, 0x27, 0x04))
        .with_level_names(["68%", "95%", "99.7%"]);
    let joint = on_axes("All together")?.with_zlabel("Confidence");
    let figure = Figure::new()
        .with_panel(apart)
        .with_panel(joint.with_layer(layer));
    wall.hang("Confidence regions", Size::new(180.0, 85.0), &figure)
}
