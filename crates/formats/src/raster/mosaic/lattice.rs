//! The lattice that tiles share, and the place of each on it.

use std::collections::HashSet;
use std::path::PathBuf;

use epure_iso::Placement;

use super::tile::Tile;
use crate::limits::MAX_SIDE;
use crate::note::rounded;
use crate::raster::Header;
use crate::raster::source::Block;
use crate::{Error, ErrorKind, Input};

/// A sample this close to a node, as a share of a cell, lies on it.
const NEAR: f64 = 0.02;

/// The share of its length that a cell may lack or have too much, having been rounded; and the most
/// cells to which that may add up.
const DRIFT: [f64; 2] = [1e-5, 0.25];

const WARP: &str = "resample them to one lattice with `gdalwarp FILES out.tif`";

type Point = [f64; 2];

/// Where the samples of one file lie.
pub(super) struct Frame {
    path: PathBuf,
    size: [usize; 2],
    first: Point,
    /// To the next column and to the next row. Zero if there is none to tell by.
    steps: [Point; 2],
}

impl Frame {
    pub(super) fn of(file: &Input, header: &Header) -> Result<Self, Error> {
        if !header.georeferenced {
            return Err(file
                .invalid("it does not say where it lies, so it cannot be joined to other files")
                .with_remedy("give it a world file, or name it alone"));
        }
        let steps = match (&header.placement, header.axes()) {
            (
                &Placement::Affine {
                    column_step,
                    row_step,
                    ..
                },
                _,
            ) => Some([column_step, row_step]),
            (_, Some([x, y])) => even_step(&x)
                .zip(even_step(&y))
                .map(|(x, y)| [[x, 0.0], [0.0, y]]),
            _ => None,
        };
        let (Some(steps), Some(first)) = (steps, header.position(0, 0)) else {
            return Err(file
                .unsupported(
                    "its samples are not evenly spaced, so it cannot be joined to other files",
                )
                .with_remedy(WARP));
        };
        Ok(Self {
            path: file.path().unwrap_or(file.name().as_ref()).to_owned(),
            size: header.size(),
            first,
            steps,
        })
    }

    fn position(&self, [column, row]: [f64; 2]) -> Point {
        [0, 1].map(|k| self.first[k] + (column * self.steps[0][k] + row * self.steps[1][k]))
    }

    fn last(&self) -> [f64; 2] {
        self.size.map(|count| (count - 1) as f64)
    }

    fn cell_area(&self) -> f64 {
        let [[a, b], [c, d]] = self.steps;
        a * d - b * c
    }

    /// The column and row, with their fractions, at a point.
    fn index(&self, point: Point) -> [f64; 2] {
        let ([x, y], [[a, b], [c, d]]) = ([0, 1].map(|k| point[k] - self.first[k]), self.steps);
        [x * d - y * c, y * a - x * b].map(|it| it / self.cell_area())
    }

    fn cell(&self) -> String {
        let [across, down] = self.steps.map(|[x, y]| rounded(x.hypot(y)));
        format!("{across} x {down}")
    }

    /// The first column and row that `other` has on this lattice, and whether each is reversed.
    fn place(&self, other: &Self) -> Result<([i64; 2], [bool; 2]), String> {
        let (last, start) = (other.last(), self.index(other.first));
        let slack = |cells: f64| (NEAR + DRIFT[0] * cells.abs()).min(DRIFT[1]);
        let mut is_reversed = [false; 2];
        for (k, corner) in [[last[0], 0.0], [0.0, last[1]]].into_iter().enumerate() {
            let end = self.index(other.position(corner));
            let [along, aside] = [k, 1 - k].map(|it| end[it] - start[it]);
            if !((along.abs() - last[k]).abs() <= slack(last[k]) && aside.abs() <= NEAR) {
                return Err(match [self.cell(), other.cell()] {
                    [own, theirs] if own == theirs && aside.abs() > NEAR => {
                        "one is turned against the other".into()
                    }
                    [own, theirs] => format!("their cells are {own} and {theirs}"),
                });
            }
            is_reversed[k] = along < -0.5;
        }
        let off = start.map(|it| (it - it.round()).abs());
        if !(off[0] <= slack(start[0]) && off[1] <= slack(start[1])) {
            let [x, y] = off.map(|it| rounded((it * 1e3).round() / 1e3));
            return Err(format!(
                "one is shifted by {x} of a column and {y} of a row"
            ));
        }
        let lowest = |k: usize| start[k].round() - if is_reversed[k] { last[k] } else { 0.0 };
        Ok((
            [0, 1].map(|k| lowest(k).clamp(-1e15, 1e15) as i64),
            is_reversed,
        ))
    }
}

/// The step between `positions` that are evenly spaced.
fn even_step(positions: &[f64]) -> Option<f64> {
    let (first, last) = (*positions.first()?, *positions.last()?);
    let step = (last - first) / (positions.len() - 1).max(1) as f64;
    let is_even = |(index, at): (usize, &f64)| {
        // Positions are often kept in single precision.
        let slack = NEAR * step.abs() + at.abs() * f64::from(f32::EPSILON);
        (at - first - index as f64 * step).abs() <= slack
    };
    positions.iter().enumerate().all(is_even).then_some(step)
}

/// Moves the tiles that lie just east of the antimeridian to beside those just west of it.
pub(super) fn join_across_antimeridian(frames: &mut [Frame]) {
    let span = |turn: f64| {
        let ends = frames.iter().flat_map(|frame| {
            let ends = [frame.first[0], frame.position(frame.last())[0]];
            ends.map(|x| x + if ends[0] + ends[1] < 0.0 { turn } else { 0.0 })
        });
        ends.clone().fold(f64::MIN, f64::max) - ends.fold(f64::MAX, f64::min)
    };
    if span(360.0) < 180.0 && span(0.0) > 180.0 {
        for frame in frames {
            if frame.first[0] + frame.position(frame.last())[0] < 0.0 {
                frame.first[0] += 360.0;
            }
        }
    }
}

/// The size and the placement of the raster that holds all `frames`, and each as a tile of it.
pub(super) fn arrange(
    input: &Input,
    frames: &[Frame],
) -> Result<([usize; 2], Placement<'static>, Vec<Tile>), Error> {
    // Rows run southward if those of any tile do, whatever the order of the files.
    let sound = || frames.iter().filter(|it| it.cell_area().is_normal());
    let Some(model) = sound().find(|it| it.steps[1][1] < 0.0).or(sound().next()) else {
        return Err(input.invalid("none of its tiles has cells of any size"));
    };
    let place = |frame: &Frame| {
        model.place(frame).map_err(|reason| {
            let [a, b] = [model, frame].map(|it| it.path.display());
            let cause = format!("{a} and {b} do not share a lattice: {reason}");
            Error::new(ErrorKind::Invalid, "", cause).with_remedy(WARP)
        })
    };
    let places = frames.iter().map(place).collect::<Result<Vec<_>, _>>()?;
    let end = |tile: usize, k: usize| places[tile].0[k] + frames[tile].size[k] as i64;
    let all = || 0..frames.len();
    let lowest = [0, 1].map(|k| all().min_by_key(|&it| places[it].0[k]).unwrap_or(0));
    let highest = [0, 1].map(|k| all().max_by_key(|&it| end(it, k)).unwrap_or(0));
    let start = [0, 1].map(|k| places[lowest[k]].0[k]);
    let size = [0, 1].map(|k| (end(highest[k], k) - start[k]) as u64);
    if let Some(k) = (0..2).find(|&k| size[k] > MAX_SIDE as u64) {
        let [a, b] = [lowest[k], highest[k]].map(|it| frames[it].path.display());
        let cause = format!(
            "{a} and {b} span {} samples, and the limit is {MAX_SIDE}",
            size[k]
        );
        return Err(Error::new(ErrorKind::Limit, "", cause)
            .with_remedy("name tiles that lie nearer together"));
    }
    let (mut origin, mut steps) = (model.position(start.map(|it| it as f64)), model.steps);
    // The outermost tiles say where the edges are, so that a rounded cell size does not add up.
    for k in (0..2).filter(|_| model.steps[0][1] == 0.0 && model.steps[1][0] == 0.0) {
        let edge = |tile: usize, is_far: bool| match places[tile].1[k] == is_far {
            true => frames[tile].first[k],
            false => frames[tile].position(frames[tile].last())[k],
        };
        origin[k] = edge(lowest[k], false);
        let (length, cells) = (edge(highest[k], true) - origin[k], (size[k] - 1) as f64);
        if cells > 0.0 && (length / steps[k][k] - cells).abs() > 1e-6 {
            steps[k][k] = length / cells;
        }
    }
    let tiles = frames
        .iter()
        .zip(&places)
        .map(|(frame, (at, is_reversed))| Tile {
            path: frame.path.clone(),
            size: Some(frame.size),
            is_reversed: Some(*is_reversed),
            place: Block::at([0, 1].map(|k| (at[k] - start[k]) as usize), frame.size),
            ..Tile::default()
        });
    let [column_step, row_step] = steps;
    let placement = Placement::Affine {
        origin,
        column_step,
        row_step,
    };
    Ok((size.map(|it| it as usize), placement, tiles.collect()))
}

/// Whether each sample is in just one tile. Then the areas add up, and all corners but the outer
/// four meet in pairs.
pub(super) fn is_tiled_exactly(size: [usize; 2], tiles: &[Tile]) -> bool {
    let area = |block: &Block| block.columns.len() as u64 * block.rows.len() as u64;
    let (whole, mut unpaired) = (Block::all(size), HashSet::new());
    for Block { columns, rows } in tiles.iter().map(|it| &it.place).chain([&whole]) {
        for x in [columns.start, columns.end] {
            for corner in [[x, rows.start], [x, rows.end]] {
                _ = unpaired.remove(&corner) || unpaired.insert(corner);
            }
        }
    }
    unpaired.is_empty() && tiles.iter().map(|it| area(&it.place)).sum::<u64>() == area(&whole)
}
