//! Makes lines that cross and overlap meet only at shared vertices.

use crate::Point;
use crate::box_tree::BoxTree;
use crate::exact::cross;
use crate::hash::{Map, key};
use crate::implicit::probe::Scales;
use crate::rect::Rect;
use crate::sets::Sets;

/// Two or three rounds do, unless many lines pass within rounding of one place.
const MOST_ROUNDS: usize = 30;

/// Two for each crossing. A few thousand lines can have more crossings than memory holds.
const MOST_BENDS: usize = 1_000_000;

/// Lines as the numbers of their vertices.
pub(super) struct Network<'a> {
    pub scales: &'a Scales,
    pub points: Vec<Point>,
    pub lines: Vec<Vec<u32>>,
    /// In tolerances. What is nearer than this is made to coincide.
    pub grain: f64,
    numbers: Map<(u64, u64), u32>,
}

/// What one round has found to do.
struct Changes {
    merged: Sets,
    /// A segment, and a point to lead it through.
    bends: Vec<(u32, Point)>,
    is_any_merged: bool,
}

impl<'a> Network<'a> {
    pub fn new(scales: &'a Scales) -> Self {
        Self {
            scales,
            points: Vec::new(),
            lines: Vec::new(),
            grain: (4.0 * scales.extent(&[[0.0; 2], scales.floor])).max(1e-7),
            numbers: Map::default(),
        }
    }

    /// Where vertices merge, that of the earlier line stays.
    pub fn add(&mut self, line: &[Point]) {
        let vertex = |&point: &Point| self.vertex(self.scales.clamp(point));
        let mut line: Vec<_> = line.iter().map(vertex).collect();
        line.dedup();
        self.lines.push(line);
    }

    fn vertex(&mut self, point: Point) -> u32 {
        *self.numbers.entry(key(point)).or_insert_with(|| {
            self.points.push(point);
            self.points.len() as u32 - 1
        })
    }

    pub fn ends(&self, segment: [u32; 2]) -> [Point; 2] {
        segment.map(|vertex| self.points[vertex as usize])
    }

    pub fn segments(&self) -> impl Iterator<Item = [u32; 2]> {
        let segments = self.lines.iter().flat_map(|line| line.array_windows());
        segments.copied()
    }

    /// The box around some points, with a margin in tolerances.
    pub fn around(&self, points: &[Point], margin: f64) -> Rect {
        let (Rect { low, high }, unit) = (Rect::around(points, 0.0), self.scales.unit);
        Rect {
            low: [0, 1].map(|k| low[k] - margin * unit[k]),
            high: [0, 1].map(|k| high[k] + margin * unit[k]),
        }
    }

    /// `None` if the lines cross too often.
    pub fn settle(&mut self) -> Option<()> {
        for _ in 0..MOST_ROUNDS {
            let segments: Vec<_> = self.segments().collect();
            let mut changes = Changes {
                merged: Sets::new(self.points.len()),
                bends: Vec::new(),
                is_any_merged: false,
            };
            let boxes = segments
                .iter()
                .map(|&it| self.around(&self.ends(it), self.grain));
            BoxTree::<4>::new(boxes.zip(0..)).pairs(&mut |a, b| {
                if changes.bends.len() <= MOST_BENDS {
                    self.compare([a, b].map(|it| (it, segments[it as usize])), &mut changes)
                }
            });
            if changes.bends.len() > MOST_BENDS {
                return None;
            }
            if changes.bends.is_empty() && !changes.is_any_merged {
                break;
            }
            self.apply(changes);
        }
        Some(())
    }

    fn compare(&self, [first, second]: [(u32, [u32; 2]); 2], changes: &mut Changes) {
        let mut is_touching = false;
        for ((index, segment), (_, other)) in [(first, second), (second, first)] {
            for vertex in other.into_iter().filter(|it| !segment.contains(it)) {
                let point = self.points[vertex as usize];
                if self.scales.distance(point, self.ends(segment)) > self.grain {
                    continue;
                }
                is_touching = true;
                let is_near =
                    |end: &u32| self.scales.extent(&self.ends([*end, vertex])) <= 2.0 * self.grain;
                match segment.into_iter().find(is_near) {
                    Some(end) => {
                        changes.merged.join(end, vertex);
                        changes.is_any_merged = true;
                    }
                    None => changes.bends.push((index, point)),
                }
            }
        }
        let [a, b] = [first, second].map(|(_, segment)| self.ends(segment));
        if !is_touching && cross(a, b) {
            let point = meeting(a, b);
            changes.bends.extend([(first.0, point), (second.0, point)]);
        }
    }

    fn apply(&mut self, mut changes: Changes) {
        changes.bends.sort_by_key(|bend| bend.0);
        let (known, mut bends, mut index) = (self.points.len() as u32, &changes.bends[..], 0);
        for line in std::mem::take(&mut self.lines) {
            let mut bent = line[..line.len().min(1)].to_vec();
            for &[from, to] in line.array_windows() {
                let own;
                (own, bends) = bends.split_at(bends.iter().take_while(|it| it.0 == index).count());
                let mut own: Vec<_> = own.iter().map(|bend| bend.1).collect();
                let (start, scales) = (self.points[from as usize], self.scales);
                own.sort_by(|&a, &b| {
                    scales
                        .extent(&[start, a])
                        .total_cmp(&scales.extent(&[start, b]))
                });
                bent.extend(own.into_iter().map(|point| self.vertex(point)));
                bent.push(to);
                index += 1;
            }
            for vertex in bent.iter_mut().filter(|vertex| **vertex < known) {
                *vertex = changes.merged.root(*vertex);
            }
            bent.dedup();
            self.lines.push(bent);
        }
    }
}

/// Where two segments cross. A coordinate that one of them keeps is kept exactly.
fn meeting([a, b]: [Point; 2], [c, d]: [Point; 2]) -> Point {
    let side = |p: Point| (d[0] - c[0]) * (p[1] - c[1]) - (d[1] - c[1]) * (p[0] - c[0]);
    let part = side(a) / (side(a) - side(b));
    let part = if part.is_nan() {
        0.5
    } else {
        part.clamp(0.0, 1.0)
    };
    [0, 1].map(|k| (a[k] + part * (b[k] - a[k])).clamp(c[k].min(d[k]), c[k].max(d[k])))
}
