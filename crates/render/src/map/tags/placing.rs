//! Gives each label the best of its places that is free.

use std::sync::Arc;

use kurbo::{Point, Rect, Vec2};

use super::{inside, places};
use crate::Error;
use crate::map::backdrop::Backdrop;
use crate::map::features::Tally;
use crate::map::labels::{LABEL_SCALE, gap, keep_off};
use crate::map::scene::{Group, LineSet, Setting};
use crate::map::track::Track;
use crate::obstacles::{Footprint, Obstacles};
use crate::text::Caption;

/// A longer label is cut short, in ems.
const LONGEST: f64 = 24.0;

/// The best of this many free places is taken.
const CHOICES: usize = 24;

/// What a label names, on the page.
#[derive(Debug)]
pub(in crate::map) enum Site {
    /// Where the label would like to start.
    Start(Point),
    Points(Vec<Point>),
    Lines(Vec<Track>),
    Area(Vec<Track>),
}

/// The labels of one layer, not yet measured or placed.
#[derive(Debug)]
pub(in crate::map) struct Tags {
    all: Vec<(String, Site)>,
    /// How far its markers reach.
    reach: f64,
    line_width: f64,
    lines: Vec<Track>,
    markers: Vec<Point>,
    tally: Option<Arc<Tally>>,
}

impl Tags {
    pub fn new(reach: f64, line_width: f64, tally: Option<Arc<Tally>>) -> Self {
        Self {
            all: Vec::new(),
            reach,
            line_width,
            lines: Vec::new(),
            markers: Vec::new(),
            tally,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    pub fn add(&mut self, label: &str, site: Site) {
        self.all.push((label.to_owned(), site));
    }

    /// Has the labels of all layers keep off these lines where they can, and away from the
    /// markers that are not their own.
    pub fn avoid(&mut self, lines: &[Track], markers: &[Track]) {
        self.markers = markers.iter().map(|it| it.bounds.center()).collect();
        self.lines = lines.to_vec();
    }
}

/// Places the labels of some `groups` clear of what is `taken`, and adds their gaps to that. It also
/// adds their lines, which the labels of contours are not to break.
pub(in crate::map) fn place(
    groups: &[Group],
    setting: &Setting<'_>,
    outline: Option<&Track>,
    taken: &mut Obstacles,
) -> Result<Vec<Caption>, Error> {
    let layers = Vec::from_iter(groups.iter().flat_map(|group| &group.tags));
    let (theme, frame) = (setting.theme, setting.view.frame);
    let has_labels = |it: &LineSet| it.label.is_some();
    if layers.iter().all(|it| it.is_empty())
        && !groups.iter().flat_map(|it| &it.lines).any(has_labels)
    {
        return Ok(Vec::new());
    }
    let mut lines = Obstacles::default();
    for tags in &layers {
        keep_off(&tags.lines, tags.line_width / 2.0, frame, &mut lines);
    }
    let mut placed = Vec::new();
    if layers.iter().any(|it| !it.is_empty()) {
        let mut markers = Obstacles::default();
        for &at in layers.iter().flat_map(|it| &it.markers) {
            markers.insert(Rect::from_points(at, at));
        }
        let mut placer = Placer {
            markers,
            setting,
            outline,
            backdrop: Backdrop::new(theme, frame, groups.iter().flat_map(Group::paint)),
            taken,
            lines: &lines,
        };
        placed = place_all(&layers, &mut placer)?;
    }
    lines.all().iter().for_each(|&side| taken.insert(side));
    Ok(placed)
}

fn place_all(layers: &[&Tags], placer: &mut Placer<'_>) -> Result<Vec<Caption>, Error> {
    let mut order = Vec::new();
    for (layer, tags) in layers.iter().enumerate() {
        order.extend((tags.all.iter()).map(|tag| (urgency(&tag.1), layer, tag)));
    }
    order.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut placed, mut omitted) = (Vec::new(), vec![0; layers.len()]);
    for (_, layer, (label, site)) in order {
        match placer.place(label, site, layers[layer])? {
            Some(caption) => placed.push(caption),
            None => omitted[layer] += 1,
        }
    }
    for (tags, omitted) in layers.iter().zip(omitted) {
        (tags.tally.iter()).for_each(|it| it.count(tags.all.len(), omitted));
    }
    Ok(placed)
}

/// The lower, the sooner: points as they come, and then the larger lines and areas.
fn urgency(site: &Site) -> f64 {
    match site {
        Site::Start(_) | Site::Points(_) => 0.0,
        Site::Lines(tracks) | Site::Area(tracks) => {
            1.0 / (1.0 + tracks.iter().map(|it| it.bounds.area()).fold(0.0, f64::max))
        }
    }
}

struct Placer<'a> {
    setting: &'a Setting<'a>,
    /// The frame, where that is no rectangle.
    outline: Option<&'a Track>,
    taken: &'a mut Obstacles,
    backdrop: Backdrop,
    markers: Obstacles,
    lines: &'a Obstacles,
}

impl Placer<'_> {
    fn place(&mut self, label: &str, site: &Site, tags: &Tags) -> Result<Option<Caption>, Error> {
        let (theme, frame) = (self.setting.theme, self.setting.view.frame);
        let style = match site {
            Site::Area(_) => theme.text(LABEL_SCALE).with_bold(true),
            Site::Lines(_) => theme.text(LABEL_SCALE).with_italic(true),
            _ => theme.text(0.9 * LABEL_SCALE),
        };
        let em = style.size();
        if matches!(site, Site::Points(points) if !self.may_have_room(points, tags.reach, em)) {
            return Ok(None);
        }
        let caption = self.setting.ruler.shortened(label, style, LONGEST * em)?;
        let half = gap(&caption, theme).half;
        let spots = match site {
            Site::Start(at) => places::from(*at, half).collect(),
            Site::Points(points) => {
                let around = |&at: &Point| places::around(at, tags.reach, half);
                points.iter().take(8).flat_map(around).collect()
            }
            Site::Lines(tracks) => places::beside(tracks, tags.line_width, half, frame),
            Site::Area(rings) => inside::places(rings, half, frame),
        };
        let is_on_map = |at: Point| {
            (self.outline).is_none_or(|it| inside::encloses(std::slice::from_ref(it), at))
        };
        let free = spots.into_iter().filter(|spot| {
            frame.contains_rect(spot.bounds())
                && self.taken.is_free(*spot)
                && is_on_map(spot.centre)
        });
        let faults = |spot: &Footprint| {
            let is_ambiguous =
                matches!(site, Site::Points(own) if self.is_by_other(spot, own, tags.reach));
            (
                is_ambiguous,
                !self.lines.is_free(*spot),
                self.faintness(spot),
            )
        };
        let Some(spot) = free.take(CHOICES).min_by_key(faults) else {
            return Ok(None);
        };
        self.taken.insert(spot);
        let caption = caption.at(Point::ZERO, spot.along, [0.5, 0.5]);
        let by = spot.centre - caption.footprint().centre;
        Ok(Some(caption.moved(by)))
    }

    /// Whether a marker other than its `own` is so near that the label could be taken for that one's.
    fn is_by_other(&self, spot: &Footprint, own: &[Point], reach: f64) -> bool {
        let near = spot.grown(1.8 * reach);
        let is_other = |it: &Footprint| own.iter().take(8).all(|at| at.distance(it.centre) > reach);
        (self.markers.near(near.bounds())).any(|it| it.overlaps(&near) && is_other(it))
    }

    /// 0 where text is easy to read, 1 where it is not, and 2 where it needs a plate behind it.
    fn faintness(&self, spot: &Footprint) -> u8 {
        /// The contrast that WCAG asks for small text.
        const EASY: f64 = 4.5;
        let (ink, plate) = self.backdrop.ink_for(spot);
        let along = (-4..=4).map(|step| spot.at(spot.half.x * f64::from(step) / 4.5, 0.0));
        let is_faint = along
            .filter_map(|at| self.backdrop.color(at))
            .any(|ground| {
                let [a, b] = [ink, ground].map(|it| it.luminance() + 0.05);
                (a / b).max(b / a) < EASY
            });
        if plate.is_some() { 2 } else { is_faint.into() }
    }

    /// In a crowd most labels have no room for even a letter, and need not be measured.
    fn may_have_room(&self, points: &[Point], reach: f64, em: f64) -> bool {
        let half = Vec2::new(0.3, 0.4) * em;
        let mut spots = points
            .iter()
            .take(8)
            .flat_map(|&at| places::around(at, reach, half));
        spots.any(|spot| self.taken.is_free(spot))
    }
}
