//! Sorts loose rings into shells and their holes.

use super::features::Vertex;
pub(crate) use super::features::is_closed;

/// What tells a hole from a shell, besides lying within one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Holes {
    /// Nothing more.
    Nested,
    /// It runs the other way round, as in a shapefile.
    Opposed,
}

struct Measured {
    /// Twice the area, which is negative for a ring that runs clockwise.
    area: f64,
    low: [f64; 2],
    high: [f64; 2],
}

impl Measured {
    fn new(ring: &[Vertex]) -> Self {
        let [x, y, _] = ring.first().copied().unwrap_or_default();
        let cross = |[a, b]: &[Vertex; 2]| (a[0] - x) * (b[1] - y) - (a[1] - y) * (b[0] - x);
        let corner = |pick: fn(f64, f64) -> f64| {
            [0, 1].map(|k| ring.iter().map(|it| it[k]).fold(f64::NAN, pick))
        };
        Self {
            area: ring.array_windows().map(cross).sum(),
            low: corner(f64::min),
            high: corner(f64::max),
        }
    }

    fn may_hold(&self, other: &Self) -> bool {
        (0..2).all(|k| self.low[k] <= other.low[k] && other.high[k] <= self.high[k])
    }
}

/// Polygons from closed rings, in the order of their shells.
pub(crate) fn polygons(mut rings: Vec<Vec<Vertex>>, holes: Holes) -> Vec<Vec<Vec<Vertex>>> {
    let measured = Vec::from_iter(rings.iter().map(|ring| Measured::new(ring)));
    let is_clockwise = |ring: usize| measured[ring].area < 0.0;
    let mut order = Vec::from_iter(0..rings.len());
    order.sort_by(|&a, &b| measured[b].area.abs().total_cmp(&measured[a].area.abs()));
    // A file that is wound the wrong way throughout shows it by its largest ring.
    let shells_are_clockwise = order.first().is_some_and(|&it| is_clockwise(it));
    let mut owners = vec![None; rings.len()];
    let mut outer = Vec::new();
    for &ring in &order {
        let is_shell = holes == Holes::Opposed && is_clockwise(ring) == shells_are_clockwise;
        let holds = |&&it: &&usize| {
            measured[it].may_hold(&measured[ring]) && encloses(&rings[it], &rings[ring])
        };
        let around = (!is_shell).then(|| outer.iter().rfind(holds)).flatten();
        owners[ring] = around.copied().filter(|&it| owners[it].is_none());
        if owners[ring].is_none() || holes == Holes::Nested {
            outer.push(ring);
        }
    }
    let mut polygons = vec![Vec::new(); rings.len()];
    for are_holes in [false, true] {
        for (ring, owner) in owners.iter().enumerate() {
            if owner.is_some() == are_holes {
                polygons[owner.unwrap_or(ring)].push(std::mem::take(&mut rings[ring]));
            }
        }
    }
    polygons.retain(|it| !it.is_empty());
    polygons
}

/// A hole may touch its shell, so the first of its vertices that does not decides.
fn encloses(shell: &[Vertex], ring: &[Vertex]) -> bool {
    /// A ring that lies on the shell for this long is a copy of it.
    const MOST: usize = 16;
    let mut sides = ring.iter().take(MOST).map(|&it| is_inside(shell, it));
    sides.find_map(|it| it) == Some(true)
}

/// Nothing, for a point on the ring.
fn is_inside(ring: &[Vertex], [x, y, _]: Vertex) -> Option<bool> {
    let mut is_inside = false;
    for [a, b] in ring.array_windows() {
        if (a[1] < y && b[1] < y) || (a[1] > y && b[1] > y) {
            continue;
        }
        let side = (b[0] - a[0]) * (y - a[1]) - (b[1] - a[1]) * (x - a[0]);
        if side == 0.0 && a[0].min(b[0]) <= x && x <= a[0].max(b[0]) {
            return None;
        }
        is_inside ^= (a[1] > y) != (b[1] > y) && (side > 0.0) == (b[1] > a[1]);
    }
    Some(is_inside)
}
