//! Curved grids that go round the Earth or over a pole, as those of ocean models do.
//!
//! Such a grid may repeat columns at its sides and rows along its northern fold, or leave a slit
//! there. Samples at one place become one point, so that each cell is found once, and slits get
//! cells of their own.

use std::collections::HashSet;

use epure_formats::note::{Mention, rounded};
use epure_formats::phrase;
use epure_formats::raster::Raster;
use epure_iso::Placement;
use epure_mesh::Diagonals;

use super::grids::meridians;
use super::sphere::{Sphere, Vector, chord, dot, turn, vector};
use super::{TURN, backward_window};
use crate::meshing::Plan;
use crate::reading::Reading;
use crate::{Axes, Dataset, Error, Form};

/// Samples this close, in radii of the Earth, are one: 20 m, a few steps of single precision.
const COINCIDENT: f64 = 3e-6;

/// A slit that is no wider than this many of the cells beside it has lost no samples.
const WIDEST_SLIT: f64 = 1.6;

/// The samples of a grid, on the sphere.
struct Net {
    columns: usize,
    rows: usize,
    points: Vec<[f64; 3]>,
    /// NaN for a sample that has no position.
    vectors: Vec<Vector>,
    /// For each sample, the one that stands for all at its place.
    leaders: Vec<u32>,
}

impl Reading<'_> {
    /// The mesh of a curved grid of longitudes and latitudes, if no plane of those holds it whole.
    pub fn mesh_round_earth(&mut self, raster: &Raster) -> Result<Option<Dataset>, Error> {
        let (header, options) = (raster.header(), self.options);
        let [x, y] = match (header.positions_on_globe(), header.placement()) {
            (Some(positions), _) => positions,
            (None, Placement::Curvilinear { x, y }) if header.is_geographic() => [&x[..], &y[..]],
            _ => return Ok(None),
        };
        let is_flat = header.positions_on_globe().is_none();
        let [west, east] = [f64::min, f64::max].map(|pick| x.iter().copied().fold(f64::NAN, pick));
        let is_plain = options.form == Form::Grid || options.has_log_axis();
        if is_flat && (is_plain || east - west < 0.75 * TURN || meridians(header).is_some()) {
            return Ok(None);
        }
        if is_plain {
            let cause = "its cells fold over in the plane of longitude and latitude, as they do round a pole";
            let remedy = phrase!["make a regular grid of it with ", Mention::Job("grid")];
            return Err(Error::data(self.name, cause).with_remedy(remedy));
        }
        let (grid, columns) = (raster.grid(), header.columns());
        let value = |index: usize| grid.value(index % columns, index / columns);
        let point = |index: usize| [x[index], y[index], value(index).unwrap_or(f64::NAN)];
        let points = Vec::from_iter((0..x.len()).map(point));
        let net = Net::new(points, columns);
        let (is_joined, seam) = (net.is_joined(), net.seam_cells());
        if is_flat && !is_joined && seam.is_empty() {
            return Ok(None);
        }
        let axes = Axes::from(raster);
        let dataset = if options.form == Form::Mesh {
            let own = (0..)
                .zip(&net.points)
                .filter(|it| net.leaders[it.0] as usize == it.0);
            let known = Vec::from_iter(own.map(|it| *it.1).filter(|it| it[2].is_finite()));
            self.mesh_of_stations(Plan::new(&known, None), axes)?
        } else if options.breaklines.is_some() {
            let cause = "its cells go round the Earth or over a pole, and take no breaklines";
            let remedy = phrase![
                "give them to ",
                Mention::Job("grid"),
                ", and contour the result"
            ];
            return Err(Error::options(self.name, cause).with_remedy(remedy));
        } else {
            self.note(backward_window(self.window).as_slice());
            let fold = (is_joined || !seam.is_empty()).then(|| net.fold_cells());
            let cells = net.cells().chain(seam).chain(fold.into_iter().flatten());
            let triangles = net.triangles(cells, options.diagonals.unwrap_or_default());
            let triangles = triangles.map_err(|at| folded(self.name, at))?;
            self.on_sphere(Sphere::new(net.points, triangles), axes)?
        };
        Ok(Some(Dataset {
            meshed_header: Some(header.clone()),
            ..dataset
        }))
    }
}

fn folded(name: &str, at: [f64; 3]) -> Error {
    let [x, y, _] = at.map(rounded);
    Error::data(name, format!("the cell at ({x}, {y}) is folded over"))
}

impl Net {
    fn new(mut points: Vec<[f64; 3]>, columns: usize) -> Self {
        let vectors = points.iter().map(vector).collect();
        for point in points.iter_mut().filter(|it| !(it[0] + it[1]).is_finite()) {
            *point = [0.0, 0.0, f64::NAN];
        }
        let mut net = Self {
            columns,
            rows: points.len() / columns,
            vectors,
            leaders: (0..points.len() as u32).collect(),
            points,
        };
        net.merge();
        net
    }

    /// Joins the samples that share a place. Files often blank all but one of them.
    fn merge(&mut self) {
        let steps = self.vectors.windows(2).map(|it| chord(it[0], it[1]));
        let mut steps = Vec::from_iter(steps.filter(|&it| it > 0.0));
        let middle = steps.len() / 2;
        let usual = match steps.is_empty() {
            true => 0.0,
            false => *steps.select_nth_unstable_by(middle, f64::total_cmp).1,
        };
        let close = COINCIDENT.min(usual / 100.0);
        // No row or column of a grid is level along this direction.
        let along = |it: &Vector| dot(*it, [0.5773, 0.3141, 0.7537]);
        let mut order = Vec::from_iter(self.vectors.iter().map(along).zip(0_u32..));
        order.retain(|it| it.0.is_finite());
        order.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let mut firsts: Vec<(f64, u32)> = Vec::new();
        for (distance, index) in order {
            let mut near = firsts
                .iter()
                .rev()
                .take_while(|it| distance - it.0 <= close);
            match near.find(|it| self.apart(it.1 as usize, index as usize) <= close) {
                Some(&(_, first)) => self.leaders[index as usize] = first,
                None => firsts.push((distance, index)),
            }
        }
        for index in 0..self.points.len() {
            let (z, leader) = (self.points[index][2], self.leaders[index] as usize);
            if self.points[leader][2].is_nan() {
                self.points[leader][2] = z;
            }
        }
    }

    fn apart(&self, a: usize, b: usize) -> f64 {
        chord(self.vectors[a], self.vectors[b])
    }

    fn has_value(&self, index: usize) -> bool {
        self.points[self.leaders[index] as usize][2].is_finite()
    }

    /// Whether most rows end on a place that they have passed.
    fn is_joined(&self) -> bool {
        let rows = self.leaders.chunks(self.columns);
        let ends_again = |row: &&[u32]| matches!(row, [rest @ .., last] if rest.contains(last));
        2 * rows.filter(ends_again).count() > self.rows
    }

    /// Whether the pairs of samples that face each other are neighbours: most of them, and nearly all
    /// that have values, since land may lie anywhere. Each comes with the one behind it.
    fn are_neighbours(&self, pairs: impl Iterator<Item = [[usize; 2]; 2]>) -> bool {
        // The pairs that are near and all pairs: of those with places, and of those with values.
        let mut counts = [[0; 2]; 2];
        for [a, b] in pairs {
            let beside = self.apart(a[0], a[1]).max(self.apart(b[0], b[1]));
            let across = self.apart(a[0], b[0]);
            let kinds = [
                (across + beside).is_finite(),
                self.has_value(a[0]) && self.has_value(b[0]),
            ];
            for ([near, all], _) in counts.iter_mut().zip(kinds).filter(|it| kinds[0] && it.1) {
                *near += usize::from(across <= WIDEST_SLIT * beside);
                *all += 1;
            }
        }
        let [[near, all], [near_at_sea, at_sea]] = counts;
        2 * near > all && 10 * near_at_sea >= 9 * at_sea
    }

    fn cells(&self) -> impl Iterator<Item = [usize; 4]> {
        let (columns, rows) = (self.columns, self.rows);
        let firsts = (0..(rows - 1) * columns).filter(move |it| it % columns + 1 < columns);
        firsts.map(move |it| [it, it + 1, it + 1 + columns, it + columns])
    }

    /// The cells between the last column and the first, if those are neighbours.
    fn seam_cells(&self) -> Vec<[usize; 4]> {
        let (columns, last) = (self.columns, self.columns - 1);
        let starts = (0..self.rows).map(|row| row * columns);
        let ends = |start: usize| [[start, start + 1], [start + last, start + last - 1]];
        if columns < 4 || self.is_joined() || !self.are_neighbours(starts.clone().map(ends)) {
            return Vec::new();
        }
        let cell = |it: usize| [it + last, it, it + columns, it + columns + last];
        starts.take(self.rows - 1).map(cell).collect()
    }

    /// The cells between the two halves of the first or last row, where those run side by side.
    fn fold_cells(&self) -> Vec<[usize; 4]> {
        let (count, rows) = (self.columns, self.rows);
        let mut cells = Vec::new();
        for [row, behind] in [[0, 1], [rows - 1, rows - 2]].map(|it| it.map(|row| row * count)) {
            let facing = |sum: usize| (sum.saturating_sub(count - 1)..sum.div_ceil(2), sum);
            let width = |(columns, sum): &(std::ops::Range<usize>, usize)| {
                let widths = columns
                    .clone()
                    .map(|it| self.apart(row + it, row + sum - it));
                let widths = Vec::from_iter(widths.filter(|it| it.is_finite()));
                widths.iter().sum::<f64>() / widths.len().max(1) as f64
            };
            let folds = (count - 2..=count).map(facing);
            let Some((columns, sum)) = folds.min_by(|a, b| width(a).total_cmp(&width(b))) else {
                continue;
            };
            let pair = |it: usize| [it, sum - it].map(|it| [row + it, behind + it]);
            let earlier: HashSet<_> = self.leaders[behind..behind + count].iter().collect();
            let own = &self.leaders[row..row + count];
            let is_repeat = 2 * own.iter().filter(|it| earlier.contains(it)).count() > count;
            let is_shut = width(&(columns.clone(), sum)) < COINCIDENT;
            if is_repeat || is_shut || !self.are_neighbours(columns.clone().map(pair)) {
                continue;
            }
            let cell = |it: usize| match row == 0 {
                true => [it + 1, it, sum - it, sum - it - 1],
                false => [it, it + 1, sum - it - 1, sum - it],
            };
            let strip = columns.filter(|it| it + 1 < sum - it - 1 || 2 * it + 2 == sum);
            cells.extend(strip.map(|it| cell(it).map(|column| row + column)));
        }
        cells
    }

    /// The anticlockwise halves of the cells that have values, or where one is folded over.
    fn triangles(
        &self,
        cells: impl Iterator<Item = [usize; 4]>,
        diagonals: Diagonals,
    ) -> Result<Vec<[u32; 3]>, [f64; 3]> {
        let mut seen = HashSet::new();
        let mut halves = [Vec::new(), Vec::new()];
        for (number, cell) in cells.enumerate() {
            let cell = cell.map(|it| self.leaders[it]);
            let mut key = cell;
            key.sort_unstable();
            let parity = number / (self.columns - 1) + number % (self.columns - 1);
            let own = self.halves(cell, diagonals, parity);
            if own.is_empty() || !seen.insert(key) {
                continue;
            }
            for half in own {
                halves[usize::from(self.turn(half) < 0.0)].push(half);
            }
        }
        let is_mirrored = halves[1].len() > halves[0].len();
        if let Some(folded) = halves[usize::from(!is_mirrored)].first() {
            return Err(self.points[folded[0] as usize]);
        }
        let [upright, mirrored] = halves;
        let turned = mirrored.into_iter().map(|[a, b, c]| [a, c, b]);
        Ok(upright.into_iter().chain(turned).collect())
    }

    fn turn(&self, triangle: [u32; 3]) -> f64 {
        turn(triangle.map(|it| self.vectors[it as usize]))
    }

    /// As on a flat grid, a cell with one missing value keeps the triangle of the other three.
    fn halves(&self, cell: [u32; 4], diagonals: Diagonals, parity: usize) -> Vec<[u32; 3]> {
        let [a, b, c, d] = cell;
        let z = cell.map(|it| self.points[it as usize][2]);
        let ways = [[[a, b, c], [a, c, d]], [[a, b, d], [b, c, d]]];
        let is_sound = |[first, second]: [[u32; 3]; 2]| self.turn(first) * self.turn(second) >= 0.0;
        let asked = usize::from(match diagonals {
            Diagonals::Rising => false,
            Diagonals::Falling => true,
            Diagonals::Alternating => !parity.is_multiple_of(2),
            _ => (z[0] - z[2]).abs() > (z[1] - z[3]).abs(),
        });
        let way = match z.iter().position(|it| it.is_nan()) {
            Some(missing) => 1 - missing % 2,
            None if is_sound(ways[asked]) => asked,
            None => 1 - asked,
        };
        let is_whole = |&[a, b, c]: &[u32; 3]| {
            a != b && b != c && c != a && [a, b, c].iter().all(|&it| self.has_value(it as usize))
        };
        ways[way].into_iter().filter(is_whole).collect()
    }
}
