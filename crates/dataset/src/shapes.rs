//! Breaklines and boundaries, brought to where the data lies.

use std::rc::Rc;

use epure_formats::note::{Mention, Note, rounded};
use epure_formats::vector::Shapes;
use epure_formats::{Crs, Input, phrase};
use epure_globe::{System, Transform};

use crate::boundary::Boundary;
use crate::mesh_messages;
use crate::meshing::{bounds, extremes};
use crate::reading::Reading;
use crate::wrap::{TURN, east_of, eastward, overlaps, turned};
use crate::{Axes, Error};

/// The lowest and the highest corner of a box.
pub(crate) type Bounds = [[f64; 2]; 2];

type Line = Vec<[f64; 3]>;

/// Lines that lie this many times the data's size away from it are in other coordinates.
const FAR: f64 = 10.0;

/// Lines this small, as a share of the data's size, are degrees among metres.
const SPECK: f64 = 1e-3;

/// A side is divided until it strays from its true course by this share of the data's size.
const STRAY: f64 = 1e-5;

/// It is halved at most this many times.
const DEEPEST: u32 = 10;

/// The places of the two files among a reading's shapes.
const BREAKLINES: usize = 0;
const BOUNDARY: usize = 1;

impl Reading<'_> {
    /// What one of the files holds, which is read only once.
    fn shapes(&self, role: usize, file: &Input) -> Result<Rc<Shapes>, Error> {
        let known = &self.shapes[role];
        let shapes = match known.get() {
            Some(shapes) => return Ok(shapes.clone()),
            None => Rc::new(Shapes::read(file)?),
        };
        Ok(known.get_or_init(|| shapes).clone())
    }

    /// The breaklines, if there are any, for `points` that lie within `data`.
    pub fn breaklines(
        &mut self,
        axes: &Axes,
        data: Bounds,
        points: &[[f64; 3]],
    ) -> Result<Vec<Line>, Error> {
        let own = in_turn_of(self.own_breaklines.clone(), axes, data);
        let Some(file) = &self.options.breaklines else {
            return Ok(own);
        };
        let (shapes, [min, max]) = (self.shapes(BREAKLINES, file)?, extremes(points, 2));
        self.note_about(file.name(), shapes.notes());
        let mut lines = self.brought(file, shapes.breaklines()?, shapes.crs(), axes, data)?;
        lines = in_turn_of(lines, axes, data);
        let placed = bounds(&lines.concat());
        if distance(placed, data) > FAR * size(data) {
            return Err(astray(file, placed, data, axes));
        }
        self.note_about(file.name(), shapes.breakline_notes());
        let is_flat = |line: &Line| line.iter().all(|vertex| vertex[2] == 0.0);
        // A shore may well lie at 0, but then the points come near it.
        if lines.iter().any(is_flat) && min.max(-max) > max - min {
            let note = mesh_messages::breaklines_at_zero([min, max]);
            self.note_about(file.name(), &[note]);
        }
        lines.extend(own);
        Ok(lines)
    }

    /// The boundary, if there is one, for what lies within `data`.
    pub fn boundary(&mut self, axes: &Axes, data: Bounds) -> Result<Option<Boundary>, Error> {
        let Some(file) = &self.options.boundary else {
            return Ok(self.own_boundary.clone());
        };
        let shapes = self.shapes(BOUNDARY, file)?;
        self.note_about(file.name(), shapes.notes());
        let polygons = shapes.boundary()?;
        let rings = polygons.iter().flatten().map(|ring| raised(ring)).collect();
        let mut rings = (self.brought(file, rings, shapes.crs(), axes, data)?).into_iter();
        let mut placed = Vec::new();
        for polygon in &polygons {
            let rings = Vec::from_iter(rings.by_ref().take(polygon.len()));
            match axes.is_geographic() {
                true => placed.extend(copies_on(rings, data)),
                false => placed.push(rings),
            }
        }
        let flat = |ring: Line| Vec::from_iter(ring.into_iter().map(|[x, y, _]| [x, y]));
        let placed = placed
            .into_iter()
            .map(|it| it.into_iter().map(flat).collect());
        Ok(Some(Boundary::new(placed.collect())))
    }

    /// Call it once the cut has refused any coordinate that the checks could not take.
    pub fn note_faults(&mut self, boundary: Option<&Boundary>) {
        if let (Some(file), Some(boundary)) = (&self.options.boundary, boundary) {
            self.note_about(file.name(), &boundary.faults());
        }
    }

    /// Where to cut open data that goes all the way round: at `west`, or else half a turn from
    /// there if that keeps the boundary in one piece.
    pub fn seam_beside_boundary(&self, west: f64) -> f64 {
        let shapes = self.options.boundary.iter();
        let shapes = shapes.flat_map(|file| self.shapes(BOUNDARY, file));
        let shapes = shapes.filter(|it| it.crs().is_none_or(Crs::is_geographic));
        let polygons = shapes.flat_map(|it| it.boundary().unwrap_or_default());
        let ranges = Vec::from_iter(polygons.map(|rings| extremes(&raised(&rings[0]), 0)));
        let is_parted = |seam: f64| {
            let sides = [[seam - 0.01, seam], [seam, seam + 0.01]];
            let is_met = |&side| ranges.iter().any(|&it| !overlaps(it, side).is_empty());
            sides.iter().all(is_met)
        };
        let other = east_of(-180.0, west + 180.0);
        match is_parted(west) && !is_parted(other) {
            true => other,
            false => west,
        }
    }

    /// `lines` in the data's system. Those whose file `stated` none are in WGS 84, as GeoJSON has
    /// it, unless they already lie on the data or cannot be degrees.
    fn brought(
        &mut self,
        file: &Input,
        lines: Vec<Line>,
        stated: Option<&Crs>,
        axes: &Axes,
        data: Bounds,
    ) -> Result<Vec<Line>, Error> {
        let wgs84 = Crs::from_epsg(4326);
        let Some(ours) = axes.crs().or(axes.is_geographic().then_some(&wgs84)) else {
            return Ok(lines);
        };
        let (theirs, own) = (stated.unwrap_or(&wgs84), bounds(&lines.concat()));
        let are_degrees = own.iter().all(|[x, y]| x.abs() <= TURN && y.abs() <= 90.0);
        let is_on_data = |bounds| gap(bounds, data, axes) == 0.0;
        let may_stay = is_on_data(own) && (!are_degrees || size(own) > SPECK * size(data));
        let is_same = theirs == ours || theirs.epsg().is_some_and(|it| ours.epsg() == Some(it));
        if is_same || (stated.is_none() && (may_stay || !are_degrees)) {
            return Ok(lines);
        }
        let transform = match transform(theirs, ours) {
            Ok(transform) if transform.is_identity() => return Ok(lines),
            other => other.map_err(|error| error.to_string()),
        };
        let brought = transform.and_then(|transform| {
            let brought = reprojected(&lines, &transform, axes, STRAY * size(data));
            let beyond =
                |[x, y]: [f64; 2]| format!("({}, {}) has no place", rounded(x), rounded(y));
            Ok((brought.map_err(beyond)?, transform.uncertainty()))
        });
        match brought {
            Ok((brought, doubt)) if is_on_data(bounds(&brought.concat())) || !is_on_data(own) => {
                self.note_about(file.name(), &told(theirs, ours, stated.is_some(), doubt));
                Ok(brought)
            }
            Err(cause) if !is_on_data(own) => {
                let cause = format!("it cannot be brought from {theirs} into {ours}: {cause}");
                Err(Error::data(file.name(), cause).with_remedy("save it in the data's system"))
            }
            _ => {
                let note = stated.map(|theirs| left_as_it_is(theirs, ours));
                self.note_about(file.name(), note.as_slice());
                Ok(lines)
            }
        }
    }
}

/// Lines of longitudes, moved and cut to lie on the data.
fn in_turn_of(mut lines: Vec<Line>, axes: &Axes, data: Bounds) -> Vec<Line> {
    if axes.is_geographic() {
        for line in &mut lines {
            join_across_seam(line, data);
            let [west, east] = extremes(line, 0);
            let away = (data[0][0] + data[1][0] - west - east) / 2.0;
            *line = moved(line, (away / TURN).round());
        }
        if data[1][0] - data[0][0] == TURN {
            lines = Vec::from_iter(lines.iter().flat_map(|it| cut_at_seam(it, data[0][0])));
        }
    }
    lines
}

fn transform(from: &Crs, to: &Crs) -> Result<Transform, Box<dyn std::error::Error>> {
    let [from, to]: [System; 2] = [from.system()?, to.system()?];
    Ok(Transform::new(&from, &to)?)
}

/// The warning that a [`Transform`] may be this many `metres` off.
pub fn uncertain_datum(metres: f64) -> Note {
    let text = format!(
        "the shift between the two datums is approximate, and positions may be {} m off",
        rounded(metres)
    );
    Note::new("datum-uncertain", text).with_fact("metres", metres)
}

fn told(theirs: &Crs, ours: &Crs, is_stated: bool, doubt: Option<f64>) -> Vec<Note> {
    let from = match is_stated {
        true => theirs.to_string(),
        false => "WGS 84, which degrees without a system are taken for,".into(),
    };
    let text = format!("it is reprojected from {from} into the data's {ours}");
    let note = Note::new("shapes-reprojected", text)
        .with_fact("from", theirs.to_string())
        .with_fact("to", ours.to_string());
    let doubt = doubt.map(uncertain_datum);
    [note].into_iter().chain(doubt).collect()
}

fn left_as_it_is(theirs: &Crs, ours: &Crs) -> Note {
    let text = format!(
        "this is in {theirs} and the data in {ours}, but it lies on the data only as it stands; \
         nothing is reprojected"
    );
    Note::new("systems-differ", text)
        .with_fact("epsg", theirs.epsg())
        .with_fact("data_epsg", ours.epsg())
}

fn astray(file: &Input, lines: Bounds, data: Bounds, axes: &Axes) -> Error {
    let [lines, data] = [lines, data].map(|[low, high]| {
        let [x, y] = [0, 1].map(|k| rounded(low[k].midpoint(high[k])));
        format!("({x}, {y})")
    });
    let cause = format!("these lines lie round {lines}, far from the data at {data}");
    Error::data(file.name(), cause).with_remedy(match axes.crs() {
        Some(_) => phrase!["name their system in a .prj file, or in GeoJSON's \"crs\" member"],
        None => phrase![
            "name the data's system with ",
            Mention::Option("crs"),
            ", to have them reprojected"
        ],
    })
}

/// The images of `lines`, with further vertices where they bend, or a point that has none.
fn reprojected(
    lines: &[Line],
    transform: &Transform,
    axes: &Axes,
    tolerance: f64,
) -> Result<Vec<Line>, [f64; 2]> {
    let image = |[x, y, z]: [f64; 3], before: Option<&[f64; 3]>| {
        let to = transform.point((x, y).into()).ok_or([x, y])?;
        let before = before.filter(|_| axes.is_geographic());
        let turns = before.map_or(0.0, |it| ((it[0] - to.x) / TURN).round());
        Ok::<_, [f64; 2]>([turned(to.x, turns), to.y, z])
    };
    let mut all = Vec::new();
    for line in lines {
        let (mut from, mut out) = (line[0], vec![image(line[0], None)?]);
        let mut ahead = Vec::from_iter(line[1..].iter().rev().map(|&it| (it, 0)));
        while let Some((to, depth)) = ahead.pop() {
            let (start, middle) = (
                out[out.len() - 1],
                [0, 1, 2].map(|k| (from[k] + to[k]) / 2.0),
            );
            let (end, bend) = (image(to, Some(&start))?, image(middle, Some(&start))?);
            let [dx, dy] = [0, 1].map(|k| bend[k] - (start[k] + end[k]) / 2.0);
            if dx.hypot(dy) > tolerance && depth < DEEPEST {
                ahead.extend([(to, depth + 1), (middle, depth + 1)]);
            } else {
                out.push(end);
                from = to;
            }
        }
        all.push(out);
    }
    Ok(all)
}

/// Takes sides such as from 179 to -179 the short way, where the data lies across that meridian.
fn join_across_seam(line: &mut Line, data: Bounds) {
    let seam = if extremes(line, 0)[0] < 0.0 {
        180.0
    } else {
        0.0
    };
    if east_of(data[0][0], seam) >= data[1][0] || data[1][0] - data[0][0] > 180.0 {
        return;
    }
    let mut turns = 0.0;
    let mut before = line[0][0];
    for [x, _, _] in line {
        if (*x - before).abs() < TURN {
            turns += ((eastward(before, *x) - (*x - before)) / TURN).round();
        }
        before = *x;
        *x = turned(*x, turns);
    }
}

/// The parts of a line between the crossings of a seam, each in the turn that begins at `west`.
fn cut_at_seam(line: &Line, west: f64) -> Vec<Line> {
    let mut vertices = vec![line[0]];
    for &[a, b] in line.array_windows() {
        let seam = east_of(a[0].min(b[0]), west);
        let share = (seam - a[0]) / (b[0] - a[0]);
        if share > 0.0 && share < 1.0 {
            let [y, z] = [1, 2].map(|k| a[k] + share * (b[k] - a[k]));
            vertices.push([seam, y, z]);
        }
        vertices.push(b);
    }
    let turn = |[a, b]: &[[f64; 3]; 2]| ((a[0].midpoint(b[0]) - west) / TURN).floor();
    let sides = Vec::from_iter(vertices.array_windows().copied());
    let part = |sides: &[[[f64; 3]; 2]]| {
        let part = [sides[0][0]]
            .into_iter()
            .chain(sides.iter().map(|it| it[1]));
        moved(&part.collect(), -turn(&sides[0]))
    };
    sides
        .chunk_by(|a, b| turn(a) == turn(b))
        .map(part)
        .collect()
}

/// A polygon in each turn of longitudes in which it meets the data.
fn copies_on(mut rings: Vec<Line>, data: Bounds) -> Vec<Vec<Line>> {
    rings.iter_mut().for_each(|it| join_across_seam(it, data));
    // A ring that was reprojected from round a pole ends a whole turn from its start.
    for ring in &mut rings {
        let ([first, ..], [last, ..]) = (ring[0], ring[ring.len() - 1]);
        let pole = 90_f64.copysign(ring.iter().map(|it| it[1]).sum());
        if (last - first).abs() > 180.0 {
            ring.extend([[last, pole, 0.0], [first, pole, 0.0]]);
        }
    }
    let outline = extremes(&rings[0], 0);
    let within = |ring: &Line| overlaps(extremes(ring, 0), outline).first().copied();
    let rings = Vec::from_iter(rings.iter().map(|it| match extremes(it, 0) {
        [west, east] if outline[0] <= west && east <= outline[1] => it.clone(),
        _ => moved(it, within(it).unwrap_or(0.0)),
    }));
    let copy = |turns| rings.iter().map(|ring| moved(ring, turns)).collect();
    match overlaps(outline, [data[0][0], data[1][0]]) {
        turns if turns.is_empty() => vec![rings],
        turns => turns.into_iter().map(copy).collect(),
    }
}

fn moved(line: &Line, turns: f64) -> Line {
    Vec::from_iter(line.iter().map(|&[x, y, z]| [turned(x, turns), y, z]))
}

fn raised(ring: &[[f64; 2]]) -> Line {
    Vec::from_iter(ring.iter().map(|&[x, y]| [x, y, 0.0]))
}

fn size([low, high]: Bounds) -> f64 {
    (high[0] - low[0]).max(high[1] - low[1])
}

fn distance(a: Bounds, b: Bounds) -> f64 {
    let apart = |k: usize| (a[0][k] - b[1][k]).max(b[0][k] - a[1][k]);
    apart(0).max(apart(1)).max(0.0)
}

/// The distance from some lines to the data, in whichever turn of longitudes it is least.
fn gap(lines: Bounds, data: Bounds, axes: &Axes) -> f64 {
    let turns: &[f64] = match axes.is_geographic() {
        true => &[0.0, -TURN, TURN],
        false => &[0.0],
    };
    let apart = |by: &f64| distance(lines.map(|[x, y]| [x + by, y]), data);
    turns.iter().map(apart).fold(f64::INFINITY, f64::min)
}
