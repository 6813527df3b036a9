//! The frame of a projected map, and its meridians and parallels.

use std::fmt::Debug;
use std::panic::RefUnwindSafe;

use epure_pen::{Color, Dash, Join, Stroke};
use kurbo::{BezPath, Point, Rect, Size, Vec2};

use super::annotation::Annotation;
use super::labels::{self, LABEL_SCALE};
use super::scene::{Group, LabelRule, LineSet, Setting};
use super::track::{Outline, Track};
use super::view::View;
use crate::Error;
use crate::obstacles::Obstacles;
use crate::sketch::{Sketch, add_polyline, polygon};
use crate::text::{ACROSS, Caption, Ruler};
use crate::theme::Theme;

/// What a map needs to know of its projection.
pub(super) trait Projected: Debug + Send + Sync + RefUnwindSafe {
    /// The part of the plane that is shown, unless the map has a window of its own.
    fn bounds(&self) -> Rect;

    /// The graticule in a `window`, whose meridians are to be about `spacing` apart.
    fn graticule(&self, window: Rect, spacing: f64) -> Graticule;
}

/// What a scale bar needs to know of a map's system.
pub(super) trait Ground: Debug + Send + Sync + RefUnwindSafe {
    /// How many metres a unit along x is at a point, and the name of that latitude.
    fn scale_at(&self, point: Point) -> Option<(f64, String)>;
}

/// All that is in the map's plane.
#[derive(Debug, Clone, Default)]
pub(super) struct Graticule {
    /// A closed ring.
    pub outline: Vec<Point>,
    pub area: f64,
    /// The meridians, and the parallels, each in order.
    pub families: [Vec<Gridline>; 2],
}

/// A meridian or a parallel.
#[derive(Debug, Clone)]
pub(super) struct Gridline {
    pub name: String,
    /// How many steps it is from Greenwich or from the equator.
    pub number: i64,
    /// Empty where it is the map's own edge.
    pub parts: Vec<Vec<Point>>,
    pub mark: Option<Mark>,
}

/// Where a line has its name.
#[derive(Debug, Clone, Copy)]
pub(super) enum Mark {
    /// Outside the frame, at this point of it and in this direction.
    Outside(Point, Vec2),
    Within(Point),
}

/// How far apart meridians should be, in the plane, if `window` is to be fitted into `room`.
pub(super) fn spacing(window: Rect, room: Size, theme: &Theme) -> f64 {
    // Names and the key take some of the room.
    let per_millimetre = (window.width() / room.width).max(window.height() / room.height) / 0.85;
    (5.0 * theme.em * per_millimetre).max(window.size().max_side() / 10.0)
}

impl Graticule {
    pub fn outline_on(&self, view: &View) -> Track {
        Track::new(&outline(&self.outline), view, 0.005)
    }

    /// The frame, with the ticks and names that stand outside it.
    pub fn sketch(&self, theme: &Theme, ruler: Ruler<'_>, view: &View) -> Result<Sketch, Error> {
        let (outline, tick) = (self.outline_on(view), 0.3 * theme.em);
        let mut taken = Obstacles::default();
        labels::keep_off(
            std::slice::from_ref(&outline),
            0.0,
            view.frame.inset(1.0),
            &mut taken,
        );
        let (mut sketch, mut ticks, mut names) = (Sketch::default(), BezPath::new(), Vec::new());
        for family in self.families.iter().rev() {
            let mut captions = Vec::new();
            for line in family {
                let Some(Mark::Outside(at, outward)) = line.mark else {
                    continue;
                };
                let [at, beyond] =
                    [at, at + outward * view.window.width()].map(|it| view.point([it.x, it.y]));
                let outward = (beyond - at).normalize();
                add_polyline(&mut ticks, [at, at + outward * tick]);
                let caption = ruler.caption(&line.name, theme.text(0.9))?;
                captions.push((
                    line.number,
                    beside(caption, at + outward * (tick + 0.3 * theme.em), outward),
                ));
            }
            let chosen = roomiest(&captions, &taken, theme.em);
            chosen
                .iter()
                .for_each(|it| taken.insert(spaced(it, theme.em)));
            names.extend(chosen);
        }
        let ring = &outline.points[..outline.points.len().saturating_sub(1)];
        sketch.line(
            polygon(ring.iter().copied()),
            theme.line(1.0).with_join(Join::Round),
        );
        sketch.line(ticks, theme.line(0.8));
        sketch.append(names.into_iter().collect());
        Ok(sketch)
    }

    /// The lines, and the names that stand within the frame.
    pub fn group(&self, setting: &Setting<'_>) -> Result<Group, Error> {
        let (mut group, theme) = (Group::named("Graticule"), setting.theme);
        let lines = || self.families.iter().flatten();
        let parts = lines().flat_map(|line| &line.parts);
        group.lines.push(LineSet {
            tracks: parts.map(|it| setting.track(&outline(it))).collect(),
            stroke: stroke(theme),
            label_rule: LabelRule::Ignored,
            ..LineSet::default()
        });
        for line in lines() {
            if let Some(Mark::Within(at)) = line.mark {
                group.notes.push(Annotation {
                    caption: setting.ruler.caption(&line.name, theme.text(LABEL_SCALE))?,
                    at: setting.view.point([at.x, at.y]),
                    dotted: false,
                    colored: false,
                    leeway: 0,
                    tally: None,
                });
            }
        }
        Ok(group)
    }
}

fn outline(points: &[Point]) -> Outline<'static> {
    Outline::through(Vec::from_iter(points.iter().map(|it| [it.x, it.y])))
}

/// A line that cannot be taken for a contour or a coast: grey, or blue, or broken.
fn stroke(theme: &Theme) -> Stroke {
    let line = theme.line(0.45);
    match theme.device.inks().len() {
        0 => line.with_color(theme.faint(0.58)),
        4.. => line
            .with_color(Color::rgb(0, 0, 255))
            .with_dash(Dash::ShortDash),
        _ if theme.receding() == Dash::Solid => line.with_dash(Dash::ShortDash),
        _ => line.with_dash(theme.receding()),
    }
}

/// Level text that lies wholly beyond `point`, in the direction `outward`.
fn beside(caption: Caption, point: Point, outward: Vec2) -> Caption {
    // The box turns its side, and then its corner, to the point as the direction swings round.
    let [x, y] = [outward.x, outward.y].map(|part| 0.5 - (0.9 * part).clamp(-0.5, 0.5));
    let caption = caption.at(point, ACROSS, [x, y]);
    let corners = caption.footprint().corners();
    let behind = corners
        .map(|it| (it - point).dot(outward))
        .into_iter()
        .fold(0.0, f64::min);
    caption.moved(-0.8 * behind * outward)
}

/// The room that a name keeps from the next.
fn spaced(name: &Caption, em: f64) -> Rect {
    name.bounds().inflate(0.6 * em, 0.25 * em)
}

/// The names that are kept: all, or every second or third, whichever gives most without a gap in
/// their rhythm.
fn roomiest(names: &[(i64, Caption)], taken: &Obstacles, em: f64) -> Vec<Caption> {
    let tried = [3, 2, 1].map(|every| {
        let mut wanted = Vec::from_iter(names.iter().filter(|it| it.0 % every == 0));
        wanted.retain(|it| taken.is_free(it.1.bounds()));
        wanted.sort_by_key(|it| it.0 % 2 != 0);
        let mut kept: Vec<Caption> = Vec::new();
        for (_, name) in &wanted {
            if !kept.iter().any(|it| spaced(it, em).overlaps(name.bounds())) {
                kept.push(name.clone());
            }
        }
        let crowded_out = wanted.len() - kept.len();
        (kept.len() as f64 - 0.6 * crowded_out as f64, kept)
    });
    let best = tried.into_iter().max_by(|a, b| a.0.total_cmp(&b.0));
    best.map(|it| it.1).unwrap_or_default()
}
