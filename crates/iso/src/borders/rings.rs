//! Following the edges of pixels round each patch.
//!
//! A polygon is a 4-connected patch, because its interior must be connected. Where two pixels of
//! one patch meet at a corner, the ring passes from one to the other. Each ring then bounds one
//! 4-connected piece of the rest, and cannot touch itself, which would make the polygon invalid.

use super::frame::{Frame, fractional};
use super::labels::{Corner, Labels, Runs};
use super::straighten::{Role, straightened};
use super::zones::{Record, Zones};
use super::{Connectivity, Tracer};
use crate::paths::{Path, Paths};
use crate::smooth::Simplify;
use crate::{Error, MAX_VERTICES, Point, Polygons};

/// How far, in pixels, a straightened outline is thinned.
const STRAIGHTENED_TOLERANCE: f64 = 0.1;

/// A pixel's edge is named by the direction in which it has the pixel on its left.
const RIGHT_EDGE: usize = 1;
const LEFT_EDGE: usize = 3;

/// Marks on a pixel.
const LEFT_EDGE_FOLLOWED: u8 = 1;
const RIGHT_EDGE_IN_HOLE: u8 = 2;

pub(super) fn trace(runs: &Runs, frame: &Frame, tracer: Tracer) -> Result<Zones, Error> {
    // Straightening cuts every corner at which the pixels of a mask meet, so that a whole zone is
    // one polygon and no ring touches another.
    let open_corners = tracer.straighten && runs.of_mask;
    let zone_of_run = runs.patches(tracer.connectivity);
    let patch_of_run = if open_corners {
        zone_of_run.clone()
    } else {
        runs.patches(Connectivity::Four)
    };
    let labels = Labels::new(runs, &patch_of_run, frame.size);
    let mut walker = Walker {
        marks: vec![0; labels.labels.len()],
        labels: &labels,
        frame,
        join_corners: !open_corners || tracer.connectivity == Connectivity::Eight,
        open_corners,
        straighten: tracer.straighten,
    };
    let (rings, owners) = walker.rings(runs, &patch_of_run)?;
    let patches = walker.patches(runs, &patch_of_run, &zone_of_run);
    let (polygons, records) = assemble(&rings, &owners, &patches);
    let zones = Zones {
        polygons,
        records,
        rim: walker.rim(),
        pixel: frame.pixel(),
    };
    if tracer.straighten {
        Simplify::new(STRAIGHTENED_TOLERANCE * zones.pixel).apply(&zones)
    } else {
        Ok(zones)
    }
}

/// What becomes one polygon.
struct Patch {
    zone: usize,
    value: f64,
    pixels: usize,
    /// The patch in a hole of which it lies.
    parent: Option<usize>,
}

struct Walker<'a> {
    labels: &'a Labels,
    frame: &'a Frame,
    marks: Vec<u8>,
    join_corners: bool,
    open_corners: bool,
    straighten: bool,
}

impl Walker<'_> {
    /// Every ring, placed, and the patch that it bounds. A patch's exterior precedes its holes.
    fn rings(&mut self, runs: &Runs, patch_of_run: &[u32]) -> Result<(Paths, Vec<u32>), Error> {
        let (mut rings, mut owners, mut corners) = (Paths::default(), Vec::new(), Vec::new());
        let (mirrored, mut patches) = (self.frame.is_mirrored(), 0);
        for (row, indices) in runs.rows() {
            for index in indices {
                let column = runs.all[index].start as usize;
                if self.marks[self.labels.address(column, row)] & LEFT_EDGE_FOLLOWED != 0 {
                    continue;
                }
                let hole = patch_of_run[index] < patches;
                patches += u32::from(!hole);
                self.follow([column, row], hole, &mut corners);
                let start = rings.points.len();
                self.place(&self.outline(&corners), &mut rings.points);
                if mirrored {
                    rings.points[start..].reverse();
                }
                if rings.points.len() > MAX_VERTICES {
                    return Err(Error::TooManyVertices);
                }
                rings.ends.push(rings.points.len());
                owners.push(patch_of_run[index]);
            }
        }
        Ok((rings, owners))
    }

    /// Walks from the left edge of a pixel back to it, and gives the corners at which the ring
    /// turns or gets another neighbour.
    fn follow(&mut self, [column, row]: [usize; 2], hole: bool, corners: &mut Vec<Corner>) {
        const MOVES: [[isize; 2]; 4] = [[1, 0], [0, 1], [-1, 0], [0, -1]];
        let Labels { labels, pitch } = self.labels;
        let offsets = MOVES.map(|[right, down]| right + down * *pitch as isize);
        let start = self.labels.address(column, row);
        let (mut pixel, mut edge, mut corner) = (start, LEFT_EDGE, [column, row + 1]);
        corners.clear();
        loop {
            match edge {
                LEFT_EDGE => self.marks[pixel] |= LEFT_EDGE_FOLLOWED,
                RIGHT_EDGE if hole => self.marks[pixel] |= RIGHT_EDGE_IN_HOLE,
                _ => {}
            }
            corner = [0, 1].map(|k| corner[k].wrapping_add_signed(MOVES[edge][k]));
            let outward = (edge + 3) % 4;
            let ahead = pixel.wrapping_add_signed(offsets[edge]);
            let [beside, diagonal] =
                [pixel, ahead].map(|from| from.wrapping_add_signed(offsets[outward]));
            let inside = |other: usize| labels[other] == labels[start];
            let next = if inside(diagonal) && (self.join_corners || inside(ahead)) {
                (diagonal, outward)
            } else if inside(ahead) {
                (ahead, edge)
            } else {
                (pixel, (edge + 1) % 4)
            };
            if next.1 != edge || labels[beside] != labels[diagonal] {
                corners.push(corner);
            }
            (pixel, edge) = next;
            if next == (start, LEFT_EDGE) {
                return;
            }
        }
    }

    /// The closed ring through some corners, in fractional columns and rows.
    fn outline(&self, corners: &[Corner]) -> Vec<Point> {
        if !self.straighten {
            return corners
                .iter()
                .chain(corners.first())
                .map(|&corner| fractional(corner))
                .collect();
        }
        let role = |corner: Corner| match self.labels.degree(corner) {
            _ if self.labels.is_on_frame(corner) => Role::Frame,
            2 => Role::Turn,
            _ if self.open_corners => Role::Pinch,
            _ => Role::Junction,
        };
        let vertices: Vec<_> = corners
            .iter()
            .map(|&corner| (fractional(corner), role(corner)))
            .collect();
        let [columns, rows] = self.frame.size;
        straightened(&vertices, fractional([columns, rows]))
    }

    /// Appends a path in its coordinates. Where rows may be bent, an edge along one gets a vertex
    /// at every pixel.
    fn place(&self, path: &[Point], placed: &mut Vec<Point>) {
        let is_corner = |point: Point| point.iter().all(|v| (v + 0.5).fract() == 0.0);
        for (index, &point) in path.iter().enumerate() {
            placed.push(self.frame.place(point));
            if self.frame.is_curvilinear()
                && let Some(&next) = path.get(index + 1)
                && is_corner(point)
                && is_corner(next)
            {
                let steps = (next[0] - point[0]).abs() + (next[1] - point[1]).abs();
                let at = |step: usize| {
                    [0, 1].map(|k| point[k] + (next[k] - point[k]) / steps * step as f64)
                };
                placed.extend((1..steps as usize).map(|step| self.frame.place(at(step))));
            }
        }
    }

    /// The frame of the raster, edge by edge as the rings run along it.
    fn rim(&self) -> Paths {
        let [columns, rows] = self.frame.size;
        let across = [0, rows].map(|row| {
            (0..=columns)
                .map(|column| [column, row])
                .collect::<Vec<_>>()
        });
        let down =
            [0, columns].map(|column| (0..=rows).map(|row| [column, row]).collect::<Vec<_>>());
        let mut rim = Paths::default();
        for side in across.iter().chain(&down) {
            let is_end = |corner: &Corner| *corner == side[0] || side.last() == Some(corner);
            let stops = side
                .iter()
                .filter(|corner| is_end(corner) || self.labels.degree(**corner) > 2);
            let mut placed = Vec::new();
            self.place(
                &stops.map(|&corner| fractional(corner)).collect::<Vec<_>>(),
                &mut placed,
            );
            placed
                .windows(2)
                .for_each(|edge| rim.push(Path::straight(edge)));
        }
        rim
    }

    /// The patches, once their rings have been followed.
    fn patches(&self, runs: &Runs, patch_of_run: &[u32], zone_of_run: &[u32]) -> Vec<Patch> {
        let mut patches: Vec<Patch> = Vec::new();
        for (row, indices) in runs.rows() {
            // The patch in whose hole the scan is, judged by the last border that it crossed.
            let mut within = None;
            for index in indices {
                let (run, patch) = (runs.all[index], patch_of_run[index] as usize);
                if patch == patches.len() {
                    patches.push(Patch {
                        zone: zone_of_run[index] as usize,
                        value: run.value,
                        pixels: 0,
                        parent: within,
                    });
                }
                patches[patch].pixels += (run.end - run.start) as usize;
                let marks = self.marks[self.labels.address(run.end as usize - 1, row)];
                within = if marks & RIGHT_EDGE_IN_HOLE != 0 {
                    Some(patch)
                } else {
                    patches[patch].parent
                };
            }
        }
        patches
    }
}

/// Sorts the rings into polygons, and those into zones.
fn assemble(rings: &Paths, owners: &[u32], patches: &[Patch]) -> (Polygons, Vec<Record>) {
    let mut order: Vec<usize> = (0..owners.len()).collect();
    order.sort_by_key(|&ring| (patches[owners[ring] as usize].zone, owners[ring]));
    let (mut polygons, mut records) = (Polygons::default(), Vec::<Record>::new());
    for members in order.chunk_by(|&a, &b| owners[a] == owners[b]) {
        members
            .iter()
            .for_each(|&ring| polygons.push_ring(rings.get(ring).points));
        polygons.end_polygon();
        let patch = &patches[owners[members[0]] as usize];
        if patch.zone == records.len() {
            records.push(Record {
                value: patch.value,
                pixels: 0,
                parent: patch.parent.map(|parent| patches[parent].zone),
                polygons: polygons.len() - 1..polygons.len(),
            });
        }
        records[patch.zone].pixels += patch.pixels;
        records[patch.zone].polygons.end = polygons.len();
    }
    (polygons, records)
}
