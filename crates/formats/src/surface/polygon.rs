//! Faces of any number of corners, and their triangles.

use super::{MAX_CONCAVE_CORNERS, Surface};
use crate::note::{Note, Notes};

/// Faces as they are read, before all their vertices need be known.
#[derive(Default)]
pub(crate) struct Faces {
    corners: Vec<u32>,
    ends: Vec<usize>,
}

impl Faces {
    /// Adds a face. One with fewer than three corners has no area, and is left out.
    pub fn push(&mut self, corners: &[u32]) {
        if corners.len() >= 3 {
            self.corners.extend_from_slice(corners);
            self.ends.push(self.corners.len());
        }
    }

    pub fn triangle_count(&self) -> u64 {
        (self.corners.len() - 2 * self.ends.len()) as u64
    }

    /// Every corner must be an index into `vertices`.
    pub fn into_surface(self, vertices: Vec<[f64; 3]>) -> Surface {
        let mut triangles = Vec::with_capacity(self.triangle_count() as usize);
        let (mut start, mut too_large) = (0, 0);
        for &end in &self.ends {
            let corners = &self.corners[start..end];
            start = end;
            if let &[a, b, c] = corners {
                triangles.push([a, b, c]);
                continue;
            }
            let mut ring = flattened(corners, &vertices);
            if !is_convex(&ring) {
                if ring.len() <= MAX_CONCAVE_CORNERS {
                    clip_ears(&mut ring, &mut triangles);
                } else {
                    too_large += 1;
                }
            }
            let fan = ring[1..].windows(2);
            triangles.extend(fan.map(|pair| [ring[0].vertex, pair[0].vertex, pair[1].vertex]));
        }
        let note = (too_large > 0).then(|| {
            let text = format!(
                "concave faces with more than {MAX_CONCAVE_CORNERS} corners ({too_large} of them) \
                 were cut as if convex"
            );
            Note::new("concave-faces", text)
                .with_fact("faces", too_large)
                .with_remedy("export the mesh as triangles")
        });
        Surface {
            vertices,
            triangles,
            notes: Notes::from_iter(note),
        }
    }
}

#[derive(Clone, Copy)]
struct Corner {
    vertex: u32,
    at: [f64; 2],
}

/// The face on the coordinate plane that shows it largest, running anticlockwise.
fn flattened(corners: &[u32], vertices: &[[f64; 3]]) -> Vec<Corner> {
    let image = |vertex: u32, [u, v]: [usize; 2]| Corner {
        vertex,
        at: [vertices[vertex as usize][u], vertices[vertex as usize][v]],
    };
    let area = |axes: [usize; 2]| -> f64 {
        let fan = corners[1..].windows(2);
        fan.map(|pair| turn([corners[0], pair[0], pair[1]].map(|vertex| image(vertex, axes))))
            .sum()
    };
    let planes = [[1, 2], [2, 0], [0, 1]].map(|axes| (area(axes), axes));
    let larger = |a: (f64, _), b: (f64, _)| if b.0.abs() > a.0.abs() { b } else { a };
    let (area, [u, v]) = planes.into_iter().fold(planes[0], larger);
    let axes = if area < 0.0 { [v, u] } else { [u, v] };
    corners.iter().map(|&vertex| image(vertex, axes)).collect()
}

/// Twice the signed area.
fn turn([a, b, c]: [Corner; 3]) -> f64 {
    let (a, b, c) = (a.at, b.at, c.at);
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
}

/// A corner between its two neighbours.
fn around(ring: &[Corner], place: usize) -> [Corner; 3] {
    [ring.len() - 1, 0, 1].map(|step| ring[(place + step) % ring.len()])
}

fn is_convex(ring: &[Corner]) -> bool {
    !(0..ring.len()).any(|place| turn(around(ring, place)) < 0.0)
}

/// Cuts off corners whose triangle holds no other, until three are left or none can be cut.
fn clip_ears(ring: &mut Vec<Corner>, triangles: &mut Vec<[u32; 3]>) {
    let (mut place, mut refusals) = (0, 0);
    // A simple polygon has ears everywhere; only one that crosses itself uses up the patience.
    let mut patience = 64 * ring.len();
    while ring.len() > 3 && refusals < ring.len() && patience > 0 {
        place %= ring.len();
        let ear @ [a, b, c] = around(ring, place);
        let is_covered = |&other: &Corner| {
            ear.iter().all(|corner| corner.at != other.at)
                && [[a, b], [b, c], [c, a]]
                    .iter()
                    .all(|&[from, to]| turn([from, to, other]) >= 0.0)
        };
        let turns_left = turn(ear) > 0.0;
        if turns_left && !ring.iter().any(is_covered) {
            triangles.push(ear.map(|corner| corner.vertex));
            ring.remove(place);
            // The corner before may have become an ear.
            place += ring.len() - 1;
            refusals = 0;
        } else {
            place += 1;
            refusals += 1;
            patience -= usize::from(turns_left);
        }
    }
}
