//! Colours for lines that have to show on fills.

use std::collections::BTreeMap;

use epure_pen::{Color, Dash, Stroke};
use kurbo::{Point, Rect};

use super::backdrop::{Backdrop, Paint};
use super::scene::{Group, LineSet};
use super::track::Track;
use crate::obstacles::part_within;
use crate::theme::Theme;

/// The least difference in lightness at which a fine line shows.
const APART: f64 = 0.17;

/// On a fill that is darker than this, a black line is lost.
const DARK: f64 = 0.33;

/// Lines of this grey that stand out do so only as far as a lighter or a darker grey does.
pub(super) const MUTED: Color = Color::rgb(0x70, 0x70, 0x70);

/// On a fill that is darker than this, a light grey shows better than that one.
const DUSKY: f64 = 0.6;

const VIOLET: Color = Color::rgb(130, 0, 170);

/// The colour of a contour between two fills: theirs, darkened by `shade`, or else whatever shows.
pub(super) fn between(fills: [Color; 2], shade: f64) -> Color {
    let own = fills[0].mix(fills[1], 0.5);
    let lightnesses = fills.map(Color::lightness);
    let apart = |color: &Color| {
        let [below, above] = lightnesses.map(|fill| (color.lightness() - fill).abs());
        below.min(above)
    };
    let choices = [
        own.mix(Color::BLACK, shade),
        own.mix(Color::BLACK, shade.midpoint(0.7)),
        own.mix(Color::BLACK, 0.75),
        own.mix(Color::WHITE, 0.75 * shade),
        own.mix(Color::WHITE, 0.8),
        own,
        Color::BLACK,
    ];
    let first = choices.into_iter().find(|color| apart(color) >= APART);
    let best = || {
        choices
            .into_iter()
            .max_by(|a, b| apart(a).total_cmp(&apart(b)))
    };
    first.or_else(best).unwrap_or(own)
}

/// Recolours the lines that [adapt](LineSet::adapts) or [stand out](LineSet::stands_out), wherever they run over areas.
pub(super) fn adapt(groups: &mut [Group], theme: &Theme, frame: Rect) {
    for index in 0..groups.len() {
        let (beneath, [group, ..]) = groups.split_at_mut(index) else {
            continue;
        };
        let paint = || beneath.iter().flat_map(Group::paint);
        // The grey of fine contours suits paper, and is lost on bands.
        if matches!(paint().last(), Some(Paint::Fill(..))) {
            for lines in group.lines.iter_mut().filter(|it| it.is_plain) {
                lines.stroke = lines.stroke.clone().with_color(theme.ink);
            }
        }
        if !group.lines.iter().any(|it| it.adapts || it.stands_out) {
            continue;
        }
        if !theme.is_opaque() && beneath.iter().any(|group| !group.areas.is_empty()) {
            for lines in &mut group.lines {
                if lines.adapts {
                    lines.stroke = over_hatching(theme);
                } else if lines.stands_out {
                    lines.stroke = over_hatching(theme).with_dash(Dash::Solid);
                }
            }
        } else if paint().next().is_some() {
            let backdrop = Backdrop::new(theme, frame, paint());
            for lines in std::mem::take(&mut group.lines) {
                match lines.adapts || lines.stands_out {
                    true => group.lines.extend(split(&lines, &backdrop, theme, frame)),
                    false => group.lines.push(lines),
                }
            }
        }
    }
}

/// A line that is neither hatching nor a contour: from a pen that bands do not use, or dashed.
fn over_hatching(theme: &Theme) -> Stroke {
    match theme.device.inks().len() {
        6.. => theme.line(0.6).with_color(VIOLET),
        _ => theme.line(0.6).with_dash(Dash::ShortDash),
    }
}

/// `fill`, moved toward black or white until a mesh of it shows, but does not drown the map.
fn tint(fill: Color) -> Color {
    let lightness = fill.lightness();
    let toward = if lightness < 0.56 {
        Color::WHITE
    } else {
        Color::BLACK
    };
    let mut tints = (1..20).map(|step| fill.mix(toward, f64::from(step) / 20.0));
    let shows = |tint: &Color| (tint.lightness() - lightness).abs() >= 2.0 * APART;
    tints.find(shows).unwrap_or(toward)
}

/// The stretches of some lines over each colour of paint, in a tint of that, or in black or white.
fn split(lines: &LineSet, backdrop: &Backdrop, theme: &Theme, frame: Rect) -> Vec<LineSet> {
    let paper = theme.device.paper();
    let mut stretches: BTreeMap<Color, Vec<Track>> = BTreeMap::new();
    let piece = 0.2 * theme.em;
    let is_muted = lines.stroke.color() == MUTED;
    let dark = if is_muted { DUSKY } else { DARK };
    for track in &lines.tracks {
        let mut runs: Vec<(Color, Vec<Point>)> = Vec::new();
        for &[a, b] in track.points.array_windows() {
            let Some(part) = part_within(frame.inset(1.0), a, b) else {
                continue;
            };
            let [from, to] = part.map(|share| if share == 1.0 { b } else { a.lerp(b, share) });
            let pieces = (from.distance(to) / piece).ceil().max(1.0);
            let at = |step: f64| {
                if step == pieces {
                    to
                } else {
                    from.lerp(to, step / pieces)
                }
            };
            for step in (0..pieces as u32).map(f64::from) {
                let fill = match backdrop.color(at(step + 0.5)).unwrap_or(paper) {
                    fill if !lines.stands_out => fill,
                    fill if fill.lightness() < dark => Color::BLACK,
                    _ => Color::WHITE,
                };
                let (start, end) = (at(step), at(step + 1.0));
                match runs.last_mut() {
                    Some((under, run)) if *under == fill && run.last() == Some(&start) => {
                        // Only corners are kept.
                        run.truncate(run.len() - usize::from(step > 0.0));
                        run.push(end);
                    }
                    _ => runs.push((fill, vec![start, end])),
                }
            }
        }
        for (fill, run) in runs {
            stretches.entry(fill).or_default().push(Track::through(run));
        }
    }
    let set = |(fill, tracks)| LineSet {
        tracks,
        stroke: match (lines.stands_out, fill) {
            (false, _) => theme.line(0.5).with_color(tint(fill)),
            (true, Color::BLACK) if is_muted => {
                lines.stroke.clone().with_color(Color::rgb(205, 205, 205))
            }
            (true, _) if is_muted => lines.stroke.clone(),
            (true, Color::BLACK) => lines.stroke.clone().with_color(Color::rgb(235, 235, 235)),
            (true, _) => lines.stroke.clone().with_color(Color::rgb(20, 20, 20)),
        },
        label_rule: lines.label_rule,
        ..LineSet::default()
    };
    stretches.into_iter().map(set).collect()
}
