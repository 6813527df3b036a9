//! The bands between contours, as areas on the page.

use std::ops::Range;

use epure_iso::{Contours, Polygon};
use kurbo::BezPath;

use super::palette::Palette;
use super::scene::{Group, Setting, Tracer};
use super::shade::Shade;
use crate::parallel;
use crate::sketch::Tone;

/// The bands that are shown, each numbered by how many levels lie below it. The two outer ones
/// are among them only if they hold data.
pub(super) fn shown(contours: &Contours) -> Range<usize> {
    let levels = contours.levels();
    let Some(last) = levels.len().checked_sub(1) else {
        return 0..1;
    };
    if contours.period().is_some() {
        return 1..last + 2;
    }
    let mut lines = contours.lines().iter().map(|line| line.level());
    let below = lines.clone().next() == Some(levels[0])
        || contours.above(0).area() < contours.domain().area() * (1.0 - 1e-9);
    let above = lines.next_back() == Some(levels[last]) || !contours.above(last).is_empty();
    usize::from(!below)..levels.len() + usize::from(above)
}

fn area<'p>(tracer: Tracer, polygons: impl Iterator<Item = Polygon<'p>>) -> BezPath {
    let rings = polygons.flat_map(|polygon| polygon.rings());
    tracer.area(rings.map(|ring| tracer.track(&ring.into())))
}

/// Adds the bands that are painted.
pub(super) fn paint(
    group: &mut Group,
    setting: &Setting<'_>,
    contours: &Contours,
    palette: &Palette<'_>,
) {
    let (shown, tracer) = (shown(contours), setting.tracer());
    let from = |band: usize| match band.checked_sub(1) {
        Some(level) if band > shown.start => area(tracer, contours.above(level).iter()),
        _ => area(tracer, contours.domain().iter()),
    };
    let bands = Vec::from_iter(shown.clone().map(|band| (band, palette.of_band(band))));
    // Each colour covers the higher ones too, so that no paper shows between neighbours; but only
    // as far as the next band that is left open, which the even-odd rule takes out again.
    for run in bands.chunk_by(|a, b| a.1.is_some() && b.1.is_some()) {
        let open = run[run.len() - 1].0 + 1;
        let hole = (run[0].1.is_some() && open < shown.end).then(|| from(open));
        let painted = run.iter().filter_map(|&(band, it)| Some((band, it?)));
        group.areas.extend(parallel::map(painted, |(band, color)| {
            let mut region = from(band);
            region.extend(hole.iter().flatten());
            (region, Tone::Solid(color))
        }));
    }
}

/// Adds the bands that are hatched or stippled, which must not overlap.
pub(super) fn pattern(
    group: &mut Group,
    setting: &Setting<'_>,
    contours: &Contours,
    palette: &Palette<'_>,
) {
    let theme = setting.theme;
    let is_open = |band: usize| palette.of_band(band).is_none();
    let is_drawn = |band: usize| !matches!(palette.shade(band, theme), Shade::Tone(Tone::Blank));
    if theme.is_opaque() && !(0..=contours.levels().len()).any(|it| is_open(it) && is_drawn(it)) {
        return;
    }
    for band in contours.bands().iter() {
        let shade = palette.shade(band.index(), theme);
        if !shade.is_paint() {
            shade.add_to_group(
                group,
                area(setting.tracer(), band.polygons()),
                setting.view.frame,
            );
        }
    }
}
