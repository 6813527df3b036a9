//! The plane in which data on logarithmic axes is triangulated, contoured and smoothed.

use epure_formats::note::{Mention, rounded};
use epure_formats::phrase;
use epure_iso::{Contours, Lines, Polygons, Warp};
use epure_mesh::Mesh;

use crate::{Error, Extent};

/// The pieces into which a line across all the data is cut, to follow its curve in the data's own
/// coordinates. Over five decades it then strays by a ten-thousandth of the range.
const PIECES: u32 = 128;

/// The name of each axis, and the option for its scale.
pub(crate) const AXES: [(&str, &str); 2] = [("x", "xscale"), ("y", "yscale")];

/// The plane whose coordinates are the logarithms, to base 10, of x or y or both.
///
/// The coordinates of the samples come back from it exactly.
#[derive(Debug, Clone, PartialEq)]
pub struct LogPlane {
    /// For each logarithmic axis, some logarithms with their numbers, ascending. Never empty.
    known: [Option<Vec<[f64; 2]>>; 2],
}

impl LogPlane {
    /// The plane for a rectangle, in which the axes that are marked in `is_log` are logarithmic.
    ///
    /// # Errors
    /// If the rectangle reaches zero along one of them.
    pub fn over(is_log: [bool; 2], extent: Extent) -> Result<Self, Error> {
        Self::of_points("", is_log, extent.corners().into_iter(), "extent")
    }

    /// `option` is the one that can keep the points above zero.
    pub(crate) fn of_points(
        file: &str,
        is_log: [bool; 2],
        points: impl Iterator<Item = [f64; 2]> + Clone,
        option: &'static str,
    ) -> Result<Self, Error> {
        let mut known = [None, None];
        for axis in (0..2).filter(|&axis| is_log[axis]) {
            let mut values = Vec::from_iter(points.clone().map(|point| point[axis]));
            values.retain(|value| value.is_finite());
            values.sort_unstable_by(f64::total_cmp);
            values.dedup();
            if values.first().is_none_or(|&least| least <= 0.0) {
                return Err(not_above_zero(file, axis, &values, option));
            }
            known[axis] = Some(Vec::from_iter(
                values.into_iter().map(|it| [it.log10(), it]),
            ));
        }
        Ok(Self { known })
    }

    /// Whether a point lies above zero along each of the axes that are marked in `is_log`.
    pub(crate) fn holds(is_log: [bool; 2], point: &[f64]) -> bool {
        (0..2).all(|axis| !is_log[axis] || point[axis] > 0.0)
    }

    /// Whether x is logarithmic, and y.
    pub fn is_log(&self) -> [bool; 2] {
        self.known.each_ref().map(Option::is_some)
    }

    /// Where a point of the data lies in the plane.
    pub fn to_plane(&self, point: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|axis| match self.known[axis] {
            Some(_) => point[axis].log10(),
            None => point[axis],
        })
    }

    /// The same for points with heights.
    pub(crate) fn points_in_plane(&self, points: &[[f64; 3]]) -> Vec<[f64; 3]> {
        let moved = |&[x, y, z]: &[f64; 3]| {
            let [x, y] = self.to_plane([x, y]);
            [x, y, z]
        };
        points.iter().map(moved).collect()
    }

    /// Where a rectangle of the data lies in the plane.
    pub fn extent_in_plane(&self, extent: Extent) -> Extent {
        let [first, last] = extent.corners().map(|corner| self.to_plane(corner));
        Extent::new([first[0], last[0]], [first[1], last[1]])
    }

    /// The point of the data that a point of the plane stands for.
    pub fn to_data(&self, point: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|axis| {
            let (power, Some(known)) = (point[axis], &self.known[axis]) else {
                return point[axis];
            };
            let next = known.partition_point(|pair| pair[0] < power);
            let low = next.checked_sub(1).map_or(0.0, |before| known[before][1]);
            match known.get(next) {
                Some(&[logarithm, number]) if logarithm == power => number,
                // Rounding must not carry a point past a sample.
                high => 10_f64
                    .powf(power)
                    .clamp(low, high.map_or(f64::INFINITY, |it| it[1])),
            }
        })
    }

    /// Lines of the plane in the data's coordinates. Those that were `drawn_across` cells get
    /// further vertices where they bend there.
    ///
    /// # Errors
    /// If a coordinate is past 1e120.
    pub fn lines_in_data(
        &self,
        lines: &Lines,
        drawn_across: bool,
    ) -> Result<Lines, epure_iso::Error> {
        self.warp(drawn_across).lines(lines)
    }

    /// Polygons of the plane in the data's coordinates, with further vertices where they bend there.
    ///
    /// # Errors
    /// If a coordinate is past 1e120.
    pub fn polygons_in_data(&self, polygons: &Polygons) -> Result<Polygons, epure_iso::Error> {
        self.warp(true).polygons(polygons)
    }

    /// Contours of the plane in the data's coordinates. Those that were `drawn_across` cells, as
    /// on triangles or after thinning, get further vertices where they bend there.
    ///
    /// # Errors
    /// If a coordinate is past 1e120.
    pub fn contours_in_data(
        &self,
        contours: &Contours,
        drawn_across: bool,
    ) -> Result<Contours, epure_iso::Error> {
        self.warp(drawn_across).contours(contours)
    }

    fn warp(&self, is_cut: bool) -> Warp<impl Fn([f64; 2]) -> [f64; 2]> {
        let [x, y] = self.known.each_ref().map(|known| {
            let Some(known) = known.as_ref().filter(|_| is_cut) else {
                return Vec::new();
            };
            let (low, high) = (known[0][0], known[known.len() - 1][0]);
            let cut = |piece| low + (high - low) * f64::from(piece) / f64::from(PIECES);
            (1..PIECES).map(cut).collect()
        });
        Warp::new(|point| self.to_data(point)).with_cuts(x, y)
    }

    /// The area, in the data's coordinates, of a mesh in the plane.
    pub fn area_in_data(&self, mesh: &Mesh) -> f64 {
        let mut area = 0.0;
        for ring in mesh.boundary() {
            let corner = |index: usize| mesh.points()[ring[index % ring.len()] as usize];
            for (from, to) in (0..ring.len()).map(|index| (corner(index), corner(index + 1))) {
                let at = |piece: u32| {
                    let share = f64::from(piece) / f64::from(PIECES);
                    self.to_data([0, 1].map(|k| from[k] + (to[k] - from[k]) * share))
                };
                let strip = |(a, b): ([f64; 2], [f64; 2])| (a[0] - b[0]) * (a[1] + b[1]) / 2.0;
                area += (0..PIECES)
                    .map(|it| strip((at(it), at(it + 1))))
                    .sum::<f64>();
            }
        }
        area
    }
}

/// Why ascending `values` cannot be put on an axis. Those of no `file` came from the `option`.
fn not_above_zero(file: &str, axis: usize, values: &[f64], option: &'static str) -> Error {
    let (name, scale) = AXES[axis];
    let least = rounded(values.first().copied().unwrap_or(0.0));
    let cause = format!(" needs {name} above 0, and it reaches {least}");
    let cause = phrase![Mention::setting(scale, "log"), cause];
    let raise = phrase!["give ", Mention::Option(option), " above 0"];
    match values.iter().find(|&&it| it > 0.0) {
        _ if file.is_empty() => Error::options(file, cause).with_remedy(raise),
        Some(&first) => {
            let hint = format!(", such as from {name} = {}", rounded(first));
            Error::data(file, cause).with_remedy(phrase![raise, hint])
        }
        None => Error::data(file, cause).with_remedy(phrase!["leave out ", Mention::Option(scale)]),
    }
}
