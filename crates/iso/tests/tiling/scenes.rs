//! Small grids and meshes of whole numbers, so that ties are common.

use std::f64::consts::TAU;

use epure_iso::epure_mesh::Builder;
use epure_iso::smooth::Bicubic;
use epure_iso::triangles::{self, Diagonals, Mesh};
use epure_iso::{Contours, Grid, Levels, Placement};
use proptest::prelude::*;
use proptest::sample::select;

use crate::check;

/// Where node `(i, j)` lies. On polar shapes `i` goes round and `j` outwards.
#[derive(Debug, Clone, Copy)]
enum Shape {
    Square,
    Sheared,
    Polar {
        inner: f64,
        /// The part of a turn that it covers.
        sweep: f64,
        start: f64,
        centre: [f64; 2],
        /// By what angle rounding has made a turn too long. Without any, a seam closes bit for bit.
        error: Option<f64>,
    },
    /// A C round a blunt nose, behind which the first row runs back along itself.
    Wake,
}

#[derive(Debug, Clone, Copy)]
enum Cells {
    Whole,
    Split(Diagonals),
    Delaunay,
    Rescaled,
    /// Delaunay triangles, cut by a window.
    Cut,
    /// The triangles of a split grid, handed over as a user's own.
    Given,
}

#[derive(Debug, Clone)]
pub struct Scene {
    shape: Shape,
    cells: Cells,
    size: [usize; 2],
    /// Whether each of `i` and `j` runs backwards, and whether they are rows and columns.
    flips: [bool; 3],
    /// Whether nodes in one place have one value.
    is_continuous: bool,
    values: Vec<Option<u8>>,
}

fn shapes() -> impl Strategy<Value = Shape> {
    let polar = (
        select(vec![0.0, 1.0]),
        select(vec![1.0, 1.0, 1.0, 0.75, 0.5, 0.25]),
        select(vec![0.0, -TAU / 2.0, TAU / 4.0, 0.3]),
        select(vec![[0.0, 0.0], [0.0, 0.0], [3.0, -0.7], [5e3, 4e4]]),
        select(vec![
            None,
            Some(0.0),
            Some(0.0),
            Some(2e-7),
            Some(-2e-7),
            Some(1e-14),
        ]),
    );
    let polar = polar.prop_map(|(inner, sweep, start, centre, error)| Shape::Polar {
        inner,
        sweep,
        start,
        centre,
        error,
    });
    prop_oneof![1 => Just(Shape::Square), 1 => Just(Shape::Sheared), 6 => polar, 1 => Just(Shape::Wake)]
}

const DIAGONALS: [Diagonals; 4] = [
    Diagonals::Rising,
    Diagonals::Falling,
    Diagonals::Alternating,
    Diagonals::Data,
];

/// Scenes with values from 0 up to but without `count`.
pub fn scenes(count: u8) -> impl Strategy<Value = Scene> {
    let cells = prop_oneof![
        3 => Just(Cells::Whole),
        4 => select(&DIAGONALS).prop_map(Cells::Split),
        2 => select(vec![Cells::Delaunay, Cells::Rescaled, Cells::Cut]),
        1 => Just(Cells::Given),
    ];
    let values = select(vec![0.999, 0.999, 0.85]).prop_flat_map(move |known| {
        prop::collection::vec(prop::option::weighted(known, 0..count), 36)
    });
    (
        shapes(),
        cells,
        (4..10_usize, 2..5_usize),
        any::<[bool; 4]>(),
        values,
    )
        .prop_map(
            |(shape, cells, (around, out), [a, b, c, is_continuous], values)| Scene {
                shape,
                cells,
                size: [around, out],
                flips: [a, b, c],
                is_continuous,
                values,
            },
        )
}

impl Scene {
    /// A whole disc with one value at each place, split in each way.
    pub fn discs() -> impl Iterator<Item = Self> {
        DIAGONALS.into_iter().map(|diagonals| Self {
            shape: Shape::Polar {
                inner: 0.0,
                sweep: 1.0,
                start: 0.0,
                centre: [0.0; 2],
                error: Some(0.0),
            },
            cells: Cells::Split(diagonals),
            size: [9, 3],
            flips: [false; 3],
            is_continuous: true,
            values: (0..27).map(|k| Some(k * 7 % 5)).collect(),
        })
    }

    /// The same without cliffs, and with cells that do not depend on the values.
    pub fn without_choices(self) -> Self {
        let cells = match self.cells {
            Cells::Split(Diagonals::Data) | Cells::Given | Cells::Cut => Cells::Whole,
            other => other,
        };
        Self {
            cells,
            is_continuous: true,
            ..self
        }
    }

    pub fn has_pole_at(&self, point: [f64; 2]) -> bool {
        matches!(self.shape, Shape::Polar { inner: 0.0, centre, .. } if centre == point)
    }

    fn position(&self, i: usize, j: usize) -> [f64; 2] {
        let (x, y, last) = (i as f64, j as f64, (self.size[0] - 1) as f64);
        match self.shape {
            Shape::Square => [x, y],
            Shape::Sheared => [0.7 * x + 0.3 * y + 0.1, 0.2 * x - 1.1 * y],
            Shape::Polar {
                inner,
                sweep,
                start,
                centre,
                error,
            } => {
                let share = sweep * x / last;
                let angle = start
                    + error.map_or(TAU * (share % 1.0), |error| {
                        (TAU + error * sweep.floor()) * share
                    });
                let radius = inner + y;
                [
                    centre[0] + radius * angle.cos(),
                    centre[1] + radius * angle.sin(),
                ]
            }
            Shape::Wake => {
                let [u, v] = [x - last / 2.0, y].map(|along| along * 0.7);
                let v = if u.abs() < 0.8 { v + 0.2 } else { v };
                [u * u - v * v, 2.0 * u * v]
            }
        }
    }

    /// The grid or mesh, with `value` applied to each sample, unless it has no cell.
    pub fn data(&self, mut value: impl FnMut(f64) -> f64) -> Option<Data> {
        let [around, out] = self.size;
        let [columns, rows] = if self.flips[2] {
            [out, around]
        } else {
            [around, out]
        };
        let mut nodes: Vec<[f64; 3]> = Vec::new();
        for (node, z) in self.values[..columns * rows].iter().enumerate() {
            let (column, row) = (node % columns, node / columns);
            let at = if self.flips[2] {
                [row, column]
            } else {
                [column, row]
            };
            let [i, j] = [0, 1].map(|k| {
                if self.flips[k] {
                    self.size[k] - 1 - at[k]
                } else {
                    at[k]
                }
            });
            let [x, y] = self.position(i, j);
            let twin = nodes
                .iter()
                .find(|other| (other[0] - x).hypot(other[1] - y) < 1e-5);
            // Scattered points in one place would be averaged.
            let is_joined =
                self.is_continuous || !matches!(self.cells, Cells::Whole | Cells::Split(_));
            let own = z.map_or(f64::NAN, |z| value(z.into()));
            nodes.push([x, y, twin.filter(|_| is_joined).map_or(own, |twin| twin[2])]);
        }
        let [x, y, z] = [0, 1, 2].map(|k| Vec::from_iter(nodes.iter().map(|node| node[k])));
        let placement = match self.shape {
            Shape::Square if self.flips == [false; 3] => Placement::default(),
            _ => Placement::curvilinear(x, y),
        };
        let grid = Grid::new(z, columns, rows)
            .unwrap()
            .with_placement(placement)
            .unwrap();
        for (index, node) in nodes.iter_mut().enumerate() {
            node[..2].copy_from_slice(&grid.position(index % columns, index / columns).unwrap());
        }
        if check::domain_area(&grid) < 1e-6 {
            return None;
        }
        let split = |diagonals| triangles::split_grid(&grid, diagonals).unwrap();
        Some(match self.cells {
            Cells::Whole => Data::Grid(grid),
            Cells::Split(diagonals) => {
                let mesh = split(diagonals);
                assert!((mesh.area() - check::domain_area(&grid)).abs() < 1e-6);
                Data::Mesh(mesh)
            }
            Cells::Delaunay => Data::Mesh(Mesh::delaunay(&nodes).ok()?),
            Cells::Rescaled => Data::Mesh(Builder::new(&nodes).with_rescale(true).build().ok()?),
            Cells::Cut => {
                let [low, high] = grid.bounds();
                let [x, y] = [0, 1].map(|k| [low[k] + 0.25, high[k] - 0.5]);
                Data::Mesh(Builder::new(&nodes).with_window(x, y).build().ok()?)
            }
            Cells::Given => Data::Mesh(
                Mesh::from_triangles(&nodes, split(Diagonals::Data).triangles()).unwrap(),
            ),
        })
    }
}

pub enum Data {
    Grid(Grid<'static>),
    Mesh(Mesh),
}

impl Data {
    pub fn contours(&self, levels: &Levels) -> Contours {
        match self {
            Self::Grid(grid) => grid.contours(levels).unwrap(),
            Self::Mesh(mesh) => triangles::contours(mesh, levels).unwrap(),
        }
    }

    pub fn refined(&self, pieces: usize, period: Option<f64>) -> Self {
        let bicubic = Bicubic::new().with_subdivisions(pieces).with_period(period);
        match (self, period) {
            (Self::Grid(grid), _) => Self::Grid(bicubic.apply(grid).unwrap()),
            (Self::Mesh(mesh), None) => Self::Mesh(mesh.refine(pieces).unwrap()),
            (Self::Mesh(mesh), Some(period)) => {
                Self::Mesh(mesh.refine_periodic(pieces, period).unwrap())
            }
        }
    }

    pub fn area(&self) -> f64 {
        match self {
            Self::Grid(grid) => check::domain_area(grid),
            Self::Mesh(mesh) => mesh.area(),
        }
    }

    /// The corners of the cells that have an area.
    pub fn samples(&self) -> Vec<[f64; 3]> {
        let cells: Vec<Vec<[f64; 3]>> = match self {
            Self::Grid(grid) => {
                let node = |(c, r)| {
                    grid.position(c, r)
                        .zip(grid.value(c, r))
                        .map(|([x, y], z)| [x, y, z])
                };
                let cell = |(c, r)| {
                    [(c - 1, r - 1), (c, r - 1), (c, r), (c - 1, r)]
                        .into_iter()
                        .filter_map(node)
                        .collect()
                };
                (1..grid.rows())
                    .flat_map(|r| (1..grid.columns()).map(move |c| (c, r)))
                    .map(cell)
                    .collect()
            }
            Self::Mesh(mesh) => {
                let corners =
                    |corners: &[u32; 3]| corners.map(|k| mesh.points()[k as usize]).to_vec();
                mesh.triangles().iter().map(corners).collect()
            }
        };
        let has_area = |cell: &Vec<[f64; 3]>| {
            let pairs = cell.iter().zip(cell.iter().cycle().skip(1));
            pairs
                .map(|(a, b)| a[0] * b[1] - b[0] * a[1])
                .sum::<f64>()
                .abs()
                > 1e-4
        };
        cells.into_iter().filter(has_area).flatten().collect()
    }
}
