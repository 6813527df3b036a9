//! Puts each point's label where it crosses the fewest edges and cannot be taken for another's.

use std::f64::consts::FRAC_1_SQRT_2;

use kurbo::{Line, ParamCurve, Point, Rect, Vec2};

use super::Epure;
use super::look::{Look, Mark};
use super::picture::{Picture, Prominence};
use crate::Error;
use crate::camera::Viewport;
use crate::obstacles::{Footprint, Obstacles};
use crate::text::{ACROSS, Caption, Ruler};

/// Up to this many points, a label may break an edge or stand off on a leader. With more, a label
/// that finds no clear place beside its point gives way.
const FEW: usize = 100;
/// In a larger cloud the vertices keep that right, if they are no more than this.
const FEW_VERTICES: usize = 40;
/// The most points of one standing that are offered a label. Beyond it, only the outline's are.
const MOST_OFFERS: usize = 400;
/// The longest label, in ems. A longer name ends in an ellipsis.
const LONGEST: f64 = 9.0;
/// How far a label may stand off its mark, in ems. All but the first call for a leader.
const DISTANCES: [f64; 5] = [0.22, 1.0, 1.8, 2.8, 4.0];

/// The width to leave beside a hull for the labels of its vertices.
pub(super) fn widest_label(epure: &Epure<'_>, look: &Look, ruler: Ruler<'_>) -> Result<f64, Error> {
    let labels = epure
        .hull
        .vertices()
        .iter()
        .map(|&vertex| epure.label(vertex));
    let longest = labels
        .max_by_key(|label| label.chars().count())
        .unwrap_or_default();
    let style = look.vertex_label;
    Ok(ruler
        .shortened(&longest, style, LONGEST * style.size())?
        .width())
}

#[derive(Default)]
pub(super) struct PointLabels {
    pub captions: Vec<Caption>,
    pub leaders: Vec<Line>,
}

impl PointLabels {
    pub fn new(
        epure: &Epure<'_>,
        look: &Look,
        ruler: Ruler<'_>,
        picture: &Picture,
        viewport: Viewport,
        frame: Rect,
    ) -> Result<Self, Error> {
        let mut placer = Placer::new(look, picture, frame);
        let mut labels = Self::default();
        for (prominence, point) in offers(epure, picture) {
            placer.insists = epure.shown_points() <= FEW
                || (prominence != Prominence::Inner && picture.vertices.len() <= FEW_VERTICES);
            let style = if prominence == Prominence::Inner {
                look.inner_label
            } else {
                look.vertex_label
            };
            let caption = ruler.shortened(epure.label(point), style, LONGEST * style.size())?;
            let caption = caption.at(Point::ZERO, ACROSS, [0.0; 2]);
            let size = caption.footprint();
            if let Some(place) =
                placer.place(viewport.point(epure.points[point]), size.half, prominence)
            {
                labels
                    .captions
                    .push(caption.moved(place.room.centre - size.centre));
                labels.leaders.extend(place.leader);
            }
        }
        Ok(labels)
    }
}

/// The points that may get a label, in order of precedence.
fn offers(epure: &Epure<'_>, picture: &Picture) -> Vec<(Prominence, usize)> {
    let on_outline = picture
        .vertices
        .partition_point(|&(prominence, _)| prominence == Prominence::Outline);
    let (outline, others) = picture.vertices.split_at(on_outline);
    let mut offers = Vec::from_iter(
        outline
            .iter()
            .step_by(on_outline.div_ceil(MOST_OFFERS).max(1))
            .copied(),
    );
    if others.len() <= MOST_OFFERS {
        offers.extend(others);
    }
    if epure.inner_points && epure.points.len() <= MOST_OFFERS {
        offers.extend(
            epure
                .hull
                .interior()
                .map(|point| (Prominence::Inner, point)),
        );
    }
    offers
}

struct Place {
    room: Footprint,
    leader: Option<Line>,
    cost: f64,
}

struct Placer<'a> {
    picture: &'a Picture,
    frame: Rect,
    em: f64,
    /// The radius of the larger kind of mark.
    radius: f64,
    /// Whether the next label may break an edge or stand far off, rather than give way.
    insists: bool,
    marks: Obstacles,
    /// Labels and leaders.
    taken: Obstacles,
}

impl<'a> Placer<'a> {
    fn new(look: &Look, picture: &'a Picture, frame: Rect) -> Self {
        let mut marks = Obstacles::default();
        let mut largest = look.outline.width();
        for (mark, points) in [
            (&look.vertex, &picture.vertex_marks),
            (&look.inner, &picture.inner_marks),
        ] {
            let Some(&Mark { radius, .. }) = mark.as_ref().filter(|mark| mark.is_obstacle()) else {
                continue;
            };
            largest = largest.max(radius);
            points.iter().for_each(|&at| {
                marks.insert(Rect::from_center_size(at, (2.0 * radius, 2.0 * radius)))
            });
        }
        if look.vertex.is_none() {
            // The outline's corners have no marks, but a label could still be taken for theirs.
            picture
                .outline
                .iter()
                .for_each(|side| marks.insert(Rect::from_points(side.p0, side.p0)));
        }
        Self {
            picture,
            frame,
            em: look.vertex_label.size(),
            radius: largest,
            insists: false,
            marks,
            taken: Obstacles::default(),
        }
    }

    /// Finds and takes the best place for a label of this half size.
    fn place(&mut self, point: Point, half: Vec2, prominence: Prominence) -> Option<Place> {
        let tries = match (self.insists, prominence) {
            (true, _) => DISTANCES.len(),
            (false, Prominence::Outline) => 2,
            (false, _) => 1,
        };
        let reach = half * 2.0 + Vec2::splat(self.radius + (DISTANCES[tries - 1] + 1.0) * self.em);
        let around = Rect::from_points(point - reach, point + reach);
        let lines = self
            .picture
            .lines()
            .filter(|line| around.overlaps((line.p0, line.p1).into()));
        let lines: Vec<Line> = lines.copied().collect();

        let candidates =
            (0..tries).flat_map(|step| directions().map(move |direction| (step, direction)));
        let places = candidates
            .filter_map(|(step, direction)| self.judge(point, half, step, direction, &lines));
        let best = places.min_by(|a, b| a.cost.total_cmp(&b.cost))?;
        // Side by side, 1 and 2 must not read as 12.
        let apart = Vec2::new(0.35, 0.15) * self.em * if self.insists { 1.0 } else { 2.0 };
        self.taken.insert(Footprint {
            half: half + apart,
            ..best.room
        });
        if let Some(leader) = best.leader {
            self.taken.insert(footprint(leader));
        }
        Some(best)
    }

    fn judge(
        &self,
        point: Point,
        half: Vec2,
        step: usize,
        direction: Vec2,
        lines: &[Line],
    ) -> Option<Place> {
        let em = self.em;
        let distance = self.radius + DISTANCES[step] * em;
        let to_edge = (half.x / direction.x.abs()).min(half.y / direction.y.abs());
        let bounds = Rect::from_center_size(
            point + direction * (distance + to_edge),
            (half * 2.0).to_size(),
        );
        let room = Footprint::from(bounds);
        if !self.frame.contains_rect(bounds)
            || !self.taken.is_free(room)
            || !self.marks.is_free(room.grown(0.05 * em))
        {
            return None;
        }
        let leader = (step > 0).then(|| {
            Line::new(
                point + direction * self.radius,
                point + direction * (distance - 0.15 * em),
            )
        });
        if leader.is_some_and(|leader| !self.taken.is_free(footprint(leader))) {
            return None;
        }

        let mut crossing = lines
            .iter()
            .filter(|&&line| room.grown(0.15 * em).stretch_of(line).is_some());
        let crossings = if self.insists {
            crossing.count()
        } else {
            crossing.next().map_or(Some(0), |_| None)?
        };
        let own = distance_to(bounds, point);
        let is_rival = |mark: &Footprint| {
            mark.centre.distance(point) > self.radius / 2.0
                && distance_to(bounds, mark.centre) < own + 0.3 * em
        };
        if leader.is_none() && self.marks.near(bounds.inset(own + 0.3 * em)).any(is_rival) {
            return None;
        }

        // Among equals, face away from the middle and keep well clear of the edges.
        let grazing = lines
            .iter()
            .filter(|&&line| room.grown(0.45 * em).stretch_of(line).is_some());
        let outward = point - self.frame.center();
        let inward = -direction.dot(outward) / outward.length().max(em);
        let detour = leader.map_or(0.0, |leader| {
            let is_clear = self
                .marks
                .is_free(footprint(leader.subsegment(0.3..1.0)).grown(0.1 * em));
            DISTANCES[step] + if is_clear { 1.0 } else { 6.0 }
        });
        let breaks_outline = crossings > 0
            && self
                .picture
                .outline
                .iter()
                .any(|&side| room.grown(0.15 * em).stretch_of(side).is_some());
        let breaks = 1.6 * crossings as f64 + if breaks_outline { 2.5 } else { 0.0 };
        let cost = breaks + 0.25 * grazing.take(4).count() as f64 + detour + 0.3 * inward;
        Some(Place { room, leader, cost })
    }
}

/// Sixteen unit vectors.
fn directions() -> impl Iterator<Item = Vec2> {
    let quadrant = [
        (1.0, 0.0),
        (0.92388, 0.38268),
        (FRAC_1_SQRT_2, FRAC_1_SQRT_2),
        (0.38268, 0.92388),
    ];
    quadrant
        .into_iter()
        .map(Vec2::from)
        .flat_map(|it| [it, it.turn_90(), -it, -it.turn_90()])
}

fn distance_to(rect: Rect, point: Point) -> f64 {
    point.distance(Point::new(
        point.x.clamp(rect.x0, rect.x1),
        point.y.clamp(rect.y0, rect.y1),
    ))
}

fn footprint(line: Line) -> Footprint {
    Footprint {
        centre: line.midpoint(),
        along: (line.p1 - line.p0).normalize(),
        half: Vec2::new(line.length() / 2.0, 0.05),
    }
}
