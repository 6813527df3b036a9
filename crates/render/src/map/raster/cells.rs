//! Finds the cell of a curvilinear grid that holds a point.

use epure_iso::Grid;
use kurbo::{Point, Rect, Vec2};

use super::locate::position;

/// A block of no more cells than this is searched one by one.
const LEAF: usize = 8;

/// A tree of boxes around blocks of cells. Each cell is named by its first corner.
pub(super) struct Cells<'a> {
    grid: &'a Grid<'a>,
    /// The box of each block, and where its second half stands. The first comes next to it.
    boxes: Vec<(Rect, usize)>,
}

#[derive(Clone, Copy)]
struct Block {
    first: [usize; 2],
    size: [usize; 2],
}

impl Block {
    fn of(grid: &Grid<'_>) -> Self {
        let size = [grid.columns() - 1, grid.rows() - 1];
        Self {
            first: [0; 2],
            size,
        }
    }

    fn halves(self) -> Option<[Self; 2]> {
        let axis = usize::from(self.size[1] > self.size[0]);
        let [mut low, mut high] = [self; 2];
        low.size[axis] /= 2;
        high.first[axis] += low.size[axis];
        high.size[axis] -= low.size[axis];
        (self.size[0] * self.size[1] > LEAF).then_some([low, high])
    }

    /// Its cells, and `more` columns and rows.
    fn nodes(self, more: usize) -> impl Iterator<Item = [usize; 2]> {
        let range = move |axis: usize| self.first[axis]..self.first[axis] + self.size[axis] + more;
        range(1).flat_map(move |row| range(0).map(move |column| [column, row]))
    }
}

impl<'a> Cells<'a> {
    pub fn new(grid: &'a Grid<'a>) -> Self {
        let boxes = Vec::new();
        let mut cells = Self { grid, boxes };
        cells.enclose(Block::of(grid));
        cells
    }

    fn enclose(&mut self, block: Block) -> Rect {
        let index = self.boxes.len();
        self.boxes.push((Rect::ZERO, 0));
        self.boxes[index] = match block.halves() {
            Some([low, high]) => {
                let (first, second) = (self.enclose(low), self.boxes.len());
                (first.union(self.enclose(high)), second)
            }
            None => {
                let corners = block.nodes(1).map(|[i, j]| position(self.grid, i, j));
                let boxes = corners.map(|it| Rect::from_points(it, it));
                (boxes.reduce(|a, b| a.union(b)).unwrap_or_default(), 0)
            }
        };
        self.boxes[index].0
    }

    pub fn place(&self, point: Point, hint: &mut [usize; 2]) -> Option<Vec2> {
        let near = self.within(*hint, point).map(|place| (*hint, place));
        let (cell, place) = near.or_else(|| self.search(Block::of(self.grid), 0, point))?;
        *hint = cell;
        Some(place)
    }

    fn search(&self, block: Block, index: usize, point: Point) -> Option<([usize; 2], Vec2)> {
        let (bounds, second) = self.boxes[index];
        if !bounds.overlaps(Rect::from_points(point, point)) {
            return None;
        }
        match block.halves() {
            Some([low, high]) => {
                (self.search(low, index + 1, point)).or_else(|| self.search(high, second, point))
            }
            None => (block.nodes(0)).find_map(|cell| Some((cell, self.within(cell, point)?))),
        }
    }

    /// The place of a point, if it lies in this cell.
    fn within(&self, [column, row]: [usize; 2], point: Point) -> Option<Vec2> {
        let corners = [[0, 0], [1, 0], [1, 1], [0, 1]];
        let [a, b, c, d] = corners.map(|[i, j]| position(self.grid, column + i, row + j) - point);
        let sides = [a.cross(b), b.cross(c), c.cross(d), d.cross(a)];
        if !(sides.iter().all(|&it| it >= 0.0) || sides.iter().all(|&it| it <= 0.0)) {
            return None;
        }
        // Newton's method on the bilinear map. A side may have shrunk to a point, as at a pole.
        let mut at = Vec2::new(0.5, 0.5);
        for _ in 0..4 {
            let (along, down) = ((b - a).lerp(c - d, at.y), (d - a).lerp(c - b, at.x));
            let miss = a.lerp(b, at.x) + down * at.y;
            let step = Vec2::new(miss.cross(down), along.cross(miss)) / along.cross(down);
            if step.is_finite() {
                at = Vec2::new(
                    (at.x - step.x).clamp(0.0, 1.0),
                    (at.y - step.y).clamp(0.0, 1.0),
                );
            }
        }
        Some(at + Vec2::new(column as f64, row as f64))
    }
}
