//! The coordinate systems of entities and blocks.

use super::super::features::Vertex;
use super::groups::Record;

/// The three axes of a system, in the world.
#[derive(Debug, Clone, Copy)]
pub(super) struct Frame([Vertex; 3]);

impl Frame {
    /// The system in which a flat entity is given, which follows from its normal alone.
    pub fn of(entity: &Record<'_>) -> Self {
        let normal = Some(entity.point(210)).filter(|it| length(*it) > 0.0);
        let z = unit(normal.unwrap_or([0.0, 0.0, 1.0]));
        let is_upright = z[0].abs().max(z[1].abs()) < 1.0 / 64.0;
        let across = if is_upright {
            [0.0, 1.0, 0.0]
        } else {
            [0.0, 0.0, 1.0]
        };
        let x = unit(cross(across, z));
        Self([x, cross(z, x), z])
    }

    pub fn normal(&self) -> Vertex {
        self.0[2]
    }

    pub fn in_world(&self, [x, y, z]: Vertex) -> Vertex {
        [0, 1, 2].map(|k| x * self.0[0][k] + y * self.0[1][k] + z * self.0[2][k])
    }
}

pub(super) fn cross(a: Vertex, b: Vertex) -> Vertex {
    [[1, 2], [2, 0], [0, 1]].map(|[i, j]| a[i] * b[j] - a[j] * b[i])
}

fn length([x, y, z]: Vertex) -> f64 {
    x.hypot(y).hypot(z)
}

fn unit(way: Vertex) -> Vertex {
    way.map(|it| it / length(way))
}
