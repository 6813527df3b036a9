//! Assembles the polygons of an area from the lines and the outline around it.

use std::ops::Range;

use super::scanline::{Segments, StoredRing, left_neighbours};
use super::walks::{self, Ends, Side};
use crate::exact::is_anticlockwise;
use crate::hash::{Map, key};
use crate::paths::{Handles, span};
use crate::{Bands, Contours, Point, Polygons, memory, parallel};

/// Each band by itself.
pub(crate) fn bands(contours: &Contours) -> Bands {
    if contours.rim_bands.is_empty() {
        return Bands::default();
    }
    let numbers = VertexNumbers(contours);
    let (polygons, ends) = numbers.build(&numbers.plan_bands());

    let mut bands = Bands {
        polygons,
        ..Bands::default()
    };
    for (index, end) in ends.into_iter().enumerate() {
        bands.end_band(end, index, contours.scale.band(index));
    }
    bands
}

/// A stretch of a line, or a segment of the outline, that borders a face.
pub(crate) struct Border<'a> {
    /// The number of its first vertex, among those of the lines and then of the outline.
    pub first: usize,
    pub points: &'a [Point],
    /// Whether the face lies on its right.
    pub is_reversed: bool,
}

/// Visits each polygon of each band, with the band's number and all its borders.
pub(crate) fn for_each_face<'a>(
    contours: &'a Contours,
    mut visit: impl FnMut(usize, &mut dyn Iterator<Item = Border<'a>>),
) {
    let (numbers, bounds) = (
        VertexNumbers(contours),
        contours.bounds().unwrap_or_default(),
    );
    let plans = numbers.plan_bands();
    let nest = |linked: &mut Linked, plan| numbers.nest(plan, linked, bounds);
    let layouts = parallel::map_with(plans.iter().collect(), nest);
    for (band, (plan, layout)) in plans.iter().zip(layouts).enumerate() {
        let mut rest = &layout.rings[..];
        for count in layout.polygons {
            let rings = rest.split_off(..count as usize).unwrap_or_default();
            let arcs = rings.iter().flat_map(|&ring| plan.ring(ring as usize));
            let border = |&arc: &Arc| Border {
                first: arc.vertices().start,
                points: numbers.points(arc),
                is_reversed: arc.from > arc.to,
            };
            visit(band, &mut arcs.map(border));
        }
    }
}

/// The union of band `first` and all above it.
pub(crate) fn from_band(contours: &Contours, first: usize) -> Polygons {
    let end = contours.levels().len() + 1;
    if first >= end || contours.rim_bands.is_empty() {
        return Polygons::default();
    }
    let beside = |&segment: &usize| contours.rim_bands[segment] as usize >= first;
    let rim: Vec<usize> = (0..contours.rim_bands.len()).filter(beside).collect();
    let numbers = VertexNumbers(contours);
    numbers.build(&[numbers.plan(first..end, &rim)]).0
}

/// The vertices numbered `from` to `to`, both included, which runs backwards if `to` is less.
#[derive(Debug, Clone, Copy)]
struct Arc {
    from: u32,
    to: u32,
}

impl Arc {
    fn new(from: usize, to: usize, backwards: bool) -> Self {
        let (from, to) = if backwards { (to, from) } else { (from, to) };
        Self {
            from: from as u32,
            to: to as u32,
        }
    }

    fn segments(self) -> usize {
        self.from.abs_diff(self.to) as usize
    }

    fn vertices(self) -> Range<usize> {
        self.from.min(self.to) as usize..self.from.max(self.to) as usize + 1
    }
}

/// The rings of an area, as arcs.
#[derive(Debug, Default)]
struct RingPlan {
    /// The rings that are whole lines, which are numbered first.
    whole: Vec<Arc>,
    /// Whether each of those is a hole.
    holes: Vec<bool>,
    /// The arcs of the other rings.
    arcs: Vec<Arc>,
    /// Where each of those rings' arcs end.
    ends: Vec<usize>,
    vertices: usize,
}

impl RingPlan {
    fn push_whole(&mut self, arc: Arc, hole: bool) {
        self.vertices += 1 + arc.segments();
        self.whole.push(arc);
        self.holes.push(hole);
    }

    fn push_linked(&mut self, arcs: impl Iterator<Item = Arc> + Clone) {
        self.vertices += 1 + arcs.clone().map(Arc::segments).sum::<usize>();
        self.arcs.extend(arcs);
        self.ends.push(self.arcs.len());
    }

    fn rings(&self) -> usize {
        self.whole.len() + self.ends.len()
    }

    #[inline]
    fn ring(&self, index: usize) -> &[Arc] {
        match self.whole.get(index) {
            Some(arc) => std::slice::from_ref(arc),
            None => &self.arcs[span(&self.ends, index - self.whole.len())],
        }
    }
}

/// The rings of an area in their final order.
struct Layout {
    /// Once the points are written, these are kept only if handles remain to be.
    rings: Vec<u32>,
    /// How many rings each polygon has.
    polygons: Vec<u32>,
}

/// The rings that are made of several arcs, written out.
#[derive(Default)]
struct Linked {
    points: Vec<Point>,
    ends: Vec<usize>,
}

/// Numbers the vertices of the lines, and after them those of the outline.
#[derive(Clone, Copy)]
struct VertexNumbers<'a>(&'a Contours);

impl<'a> VertexNumbers<'a> {
    /// The vertices of an arc in their stored order.
    fn points(self, arc: Arc) -> &'a [Point] {
        let (lines, Range { start, end }) = (self.0.lines.points(), arc.vertices());
        lines
            .get(start..end)
            .unwrap_or_else(|| &self.0.rim.points[start - lines.len()..end - lines.len()])
    }

    fn ends(self, arc: Arc) -> Ends {
        let points = self.points(arc);
        let last = points.len() - 1;
        let at = |index: usize| {
            points[if arc.from < arc.to {
                index
            } else {
                last - index
            }]
        };
        Ends {
            start: at(0),
            after_start: at(1),
            before_end: at(last - 1),
            end: at(last),
            owners: [0; 2],
        }
    }

    fn plan_bands(self) -> Vec<RingPlan> {
        let mut rims = vec![Vec::new(); self.0.levels().len() + 1];
        for (segment, &band) in self.0.rim_bands.iter().enumerate() {
            rims[band as usize].push(segment);
        }
        let areas = rims.into_iter().enumerate().collect();
        parallel::map(areas, |(band, rim)| self.plan(band..band + 1, &rim))
    }

    /// Links the borders of a run of bands, which the given segments of the outline adjoin.
    fn plan(self, bands: Range<usize>, rim: &[usize]) -> RingPlan {
        let (mut plan, mut loose) = (RingPlan::default(), Vec::new());
        let [below, above] = self.0.scale.levels_around(bands);
        if let Some(level) = below {
            self.cut(level, false, &mut plan, &mut loose);
        }
        if let Some(level) = above {
            let lower = loose.len();
            self.cut(level, true, &mut plan, &mut loose);
            self.drop_shared(&mut loose, lower);
        }
        let first = self.0.lines.points().len();
        loose.extend(
            rim.iter()
                .map(|segment| Arc::new(first + 2 * segment, first + 2 * segment + 1, false)),
        );

        let ends: Vec<Ends> = loose.iter().map(|&arc| self.ends(arc)).collect();
        walks::link(&ends, Side::Left, |ring| {
            let arcs = ring.iter().map(|&arc| loose[arc as usize]);
            let closed = ends[ring[0] as usize].start == ends[ring[ring.len() - 1] as usize].end;
            if closed && arcs.clone().map(Arc::segments).sum::<usize>() > 2 {
                plan.push_linked(arcs);
            }
        });
        plan
    }

    /// Takes the closed lines of a level that touch nothing as rings, and cuts the rest into arcs.
    fn cut(self, level: usize, backwards: bool, plan: &mut RingPlan, loose: &mut Vec<Arc>) {
        let Contours { lines, touches, .. } = self.0;
        let indices = lines.of_level(self.0.levels()[level]);
        plan.whole.reserve_exact(indices.len());
        plan.holes.reserve_exact(indices.len());
        let first = indices
            .clone()
            .next()
            .map_or(0, |index| lines.paths.range(index).start);
        let mut touches = &touches[touches.partition_point(|&touch| touch < first)..];
        for index in indices {
            let Range { mut start, end } = lines.paths.range(index);
            let own;
            (own, touches) =
                touches.split_at(touches.iter().take_while(|&&touch| touch < end).count());
            if own.is_empty() && lines.tags[index].closed {
                let hole = lines.tags[index].depression != backwards;
                plan.push_whole(Arc::new(start, end - 1, backwards), hole);
                continue;
            }
            for &stop in own.iter().chain(&[end - 1]) {
                if stop > start {
                    loose.push(Arc::new(start, stop, backwards));
                    start = stop;
                }
            }
        }
    }

    /// Drops the segments where rounding has laid the upper level on the lower one, whose arcs
    /// are the first `lower`.
    fn drop_shared(self, arcs: &mut Vec<Arc>, lower: usize) {
        let single = |index: usize| {
            let points = (arcs[index].segments() == 1).then(|| self.points(arcs[index]))?;
            Some(((key(points[0]), key(points[1])), index))
        };
        let below: Map<_, _> = (0..lower).filter_map(single).collect();
        let mut dropped = vec![false; arcs.len()];
        for (segment, index) in (lower..arcs.len()).filter_map(single) {
            if let Some(&twin) = below.get(&segment) {
                (dropped[index], dropped[twin]) = (true, true);
            }
        }
        let mut dropped = dropped.into_iter();
        arcs.retain(|_| dropped.next() == Some(false));
    }

    /// The polygons of all the areas, and where each area's polygons end.
    fn build(self, plans: &[RingPlan]) -> (Polygons, Vec<usize>) {
        let (mut polygons, bounds) = (Polygons::default(), self.0.bounds().unwrap_or_default());
        let mut points = memory::zeroed(plans.iter().map(|plan| plan.vertices).sum());
        let count = plans.iter().map(RingPlan::rings).sum();
        let mut ring_ends = memory::zeroed(count);
        let (mut rest, mut rest_ends, mut before) = (&mut points[..], &mut ring_ends[..], 0);
        let jobs = plans.iter().map(|plan| {
            let out = rest.split_off_mut(..plan.vertices).unwrap_or_default();
            let ends = rest_ends.split_off_mut(..plan.rings());
            before += plan.vertices;
            (plan, out, ends.unwrap_or_default(), before)
        });
        let is_curved = !self.0.lines.paths.handles.is_empty();
        let layouts = parallel::map_with(jobs.collect(), |linked, (plan, mut out, ends, end)| {
            let mut layout = self.nest(plan, linked, bounds);
            for (&ring, ring_end) in layout.rings.iter().zip(ends) {
                out = self.write(plan.ring(ring as usize), out);
                *ring_end = end - out.len();
            }
            if !is_curved {
                layout.rings = Vec::new();
            }
            layout
        });
        (polygons.rings.points, polygons.rings.ends) = (points, ring_ends);
        polygons.ends =
            memory::with_capacity(layouts.iter().map(|layout| layout.polygons.len()).sum());

        let mut rings = 0;
        let mut ends = Vec::with_capacity(plans.len());
        for (plan, layout) in plans.iter().zip(layouts) {
            for &ring in &layout.rings {
                self.write_handles(plan.ring(ring as usize), &mut polygons.rings.handles);
            }
            polygons.ends.extend(layout.polygons.iter().map(|&count| {
                rings += count as usize;
                rings
            }));
            ends.push(polygons.len());
        }
        (polygons, ends)
    }

    /// Writes a ring at the start of `out`, and returns the rest.
    #[inline]
    fn write<'b>(self, arcs: &[Arc], mut out: &'b mut [Point]) -> &'b mut [Point] {
        for &arc in arcs {
            let points = self.points(arc);
            if arc.from < arc.to {
                out[..points.len()].copy_from_slice(points);
            } else {
                out.iter_mut()
                    .zip(points.iter().rev())
                    .for_each(|(slot, &point)| *slot = point);
            }
            out = &mut out[points.len() - 1..];
        }
        &mut out[1..]
    }

    fn write_handles(self, arcs: &[Arc], out: &mut Vec<Handles>) {
        let start = out.len();
        for &arc in arcs {
            let arriving = if out.len() > start {
                out.pop().flatten()
            } else {
                None
            };
            let first = out.len();
            match self.0.lines.paths.handles.get(arc.vertices()) {
                Some(handles) if arc.from < arc.to => out.extend_from_slice(handles),
                Some(handles) => {
                    out.extend(handles.iter().rev().map(|pair| pair.map(|[a, b]| [b, a])))
                }
                None => out.extend(self.points(arc).iter().map(|&point| Some([point; 2]))),
            }
            if let (Some([before, _]), Some(joint)) = (arriving, &mut out[first]) {
                joint[0] = before;
            }
        }
    }

    /// Puts each hole after its exterior.
    fn nest(self, plan: &RingPlan, linked: &mut Linked, bounds: [Point; 2]) -> Layout {
        // Rings that are whole lines are read in place.
        let (whole, count) = (plan.whole.len(), plan.rings());
        let size = plan.ends.len() + plan.arcs.iter().map(|arc| arc.segments()).sum::<usize>();
        if linked.points.len() < size {
            linked.points.resize(size, [0.0; 2]);
        }
        linked.ends.clear();
        let mut out = &mut linked.points[..size];
        for index in whole..count {
            out = self.write(plan.ring(index), out);
            linked.ends.push(size - out.len());
        }
        let (lines, written) = (self.0.lines.points(), &linked.points[..]);
        let ring = |index: usize| {
            let (buffer, Range { start, end }, backwards) = match index.checked_sub(whole) {
                Some(index) => (written, span(&linked.ends, index), false),
                None => {
                    let arc = plan.whole[index];
                    (lines, arc.vertices(), arc.from > arc.to)
                }
            };
            StoredRing {
                buffer,
                start,
                end,
                backwards,
            }
        };

        // Holes and exteriors come in no order that a branch could predict.
        let (mut holes, mut len) = (vec![0; count], 0);
        for (index, &hole) in plan.holes.iter().enumerate() {
            holes[len] = index;
            len += usize::from(hole);
        }
        holes.truncate(len);
        holes.extend((whole..count).filter(|&index| !is_anticlockwise(ring(index).points())));
        let mut owners: Vec<usize> = (0..count).collect();
        if holes.len() + 1 == count {
            owners.fill(
                holes
                    .iter()
                    .enumerate()
                    .take_while(|&(at, &hole)| at == hole)
                    .count(),
            );
        } else if !holes.is_empty() {
            // Left of a hole lies its own polygon, up to the exterior or another of its holes.
            left_neighbours(
                count,
                ring,
                bounds,
                &holes,
                Segments::Descending,
                |hole, neighbour| {
                    owners[hole] = neighbour.map_or(hole, |neighbour| owners[neighbour.ring]);
                },
            );
        }
        Layout::of(&owners)
    }
}

impl Layout {
    /// From the exterior that each ring belongs to.
    fn of(owners: &[usize]) -> Self {
        let mut sizes = vec![0_u32; owners.len()];
        owners.iter().for_each(|&owner| sizes[owner] += 1);
        let polygons = sizes.iter().copied().filter(|&size| size > 0).collect();
        let mut rings = vec![0; owners.len()];
        let (mut slots, mut total) = (sizes, 0);
        for (exterior, slot) in (0..).zip(&mut slots).filter(|(_, size)| **size > 0) {
            rings[total as usize] = exterior;
            (*slot, total) = (total + 1, total + *slot);
        }
        for (ring, &owner) in owners
            .iter()
            .enumerate()
            .filter(|&(ring, &owner)| ring != owner)
        {
            rings[slots[owner] as usize] = ring as u32;
            slots[owner] += 1;
        }
        Self { rings, polygons }
    }
}
