//! The Earth is round: seams, windows, poles, and geometry in other systems.

mod exports;
mod grids;
mod maps;
mod oceans;
mod shapes;
mod stations;

use geo::{Area, Coord, CoordsIter, LineString, Polygon, Validation};

use crate::netcdf::writer::NetCdf;
use crate::support::Folder;

fn direction([longitude, latitude]: [f64; 2]) -> [f64; 3] {
    let (x, y) = (longitude.to_radians(), latitude.to_radians());
    [y.cos() * x.cos(), y.cos() * x.sin(), y.sin()]
}

/// The degrees of arc between two places. As a field, it has one low, with circles round it.
fn arc(from: [f64; 2], to: [f64; 2]) -> f64 {
    let pairs = direction(from).into_iter().zip(direction(to));
    let cosine: f64 = pairs.map(|(a, b)| a * b).sum();
    cosine.clamp(-1.0, 1.0).acos().to_degrees()
}

fn steps(first: f64, step: f64, count: usize) -> Vec<f64> {
    Vec::from_iter((0..count).map(|it| first + step * it as f64))
}

/// `a.nc`, with these longitudes, from pole to pole.
fn global(x: &[f64], z: impl Fn([f64; 2]) -> f64) -> Folder {
    let y = steps(90.0, -5.0, 37);
    let file = NetCdf::new(&format!("lat=37 lon={}", x.len()))
        .field("lon lon", |at| x[at[0] as usize])
        .with("units", "degrees_east")
        .field("lat lat", |at| y[at[0] as usize])
        .with("units", "degrees_north")
        .field("v lat lon", |at| z([x[at[1] as usize], y[at[0] as usize]]));
    Folder::new().with("a.nc", file.bytes())
}

/// The features of a geometry file, each as its paths.
#[derive(Debug, PartialEq)]
struct Features(Vec<Vec<Vec<[f64; 2]>>>);

impl Features {
    /// Runs a command, which keeps the data's longitudes since it writes a table.
    #[track_caller]
    fn of(folder: &Folder, line: &str) -> Self {
        folder.run(&format!("{line} -o out.csv"));
        let text = folder.text("out.csv");
        let rows = text.lines().skip(1).map(|it| Vec::from_iter(it.split(',')));
        let rows = Vec::from_iter(rows);
        let point = |row: &Vec<&str>| [2, 1].map(|back| row[row.len() - back].parse().unwrap());
        let paths = |rows: &[Vec<&str>]| {
            let paths = rows.chunk_by(|a, b| a[..3] == b[..3]);
            paths.map(|it| it.iter().map(point).collect()).collect()
        };
        Self(rows.chunk_by(|a, b| a[0] == b[0]).map(paths).collect())
    }

    /// Runs a command that writes GeoJSON. Each polygon of several counts as a feature.
    #[track_caller]
    fn in_geojson(folder: &Folder, line: &str) -> Self {
        folder.run(&format!("{line} -o out.geojson"));
        let parts = |feature: &serde_json::Value| -> Vec<_> {
            let all = &feature["geometry"]["coordinates"];
            let nested = match feature["geometry"]["type"].as_str() {
                Some("LineString") => serde_json::json!([[all]]),
                Some("Polygon") => serde_json::json!([all]),
                _ => all.clone(),
            };
            serde_json::from_value(nested).unwrap()
        };
        let file = folder.json("out.geojson");
        Self(
            file["features"]
                .as_array()
                .unwrap()
                .iter()
                .flat_map(parts)
                .collect(),
        )
    }

    fn points(&self) -> impl Iterator<Item = [f64; 2]> + Clone {
        self.0.iter().flatten().flatten().copied()
    }

    fn range(&self, axis: usize) -> [f64; 2] {
        let all = self.points().map(|it| it[axis]);
        [f64::min, f64::max].map(|pick| all.clone().reduce(pick).unwrap())
    }

    /// The area of the polygons, of which the small ones are checked.
    #[track_caller]
    fn area(&self) -> f64 {
        let mut area = 0.0;
        for rings in &self.0 {
            let mut rings = rings.iter().map(|it| LineString::from(it.clone()));
            let polygon = Polygon::new(rings.next().unwrap(), rings.collect());
            // `geo` compares every side with every other, which would take minutes.
            if polygon.coords_count() < 200 {
                assert_eq!(polygon.check_validation(), Ok(()));
            }
            area += polygon.unsigned_area();
        }
        area
    }

    fn length(&self) -> f64 {
        let sides = self.0.iter().flatten().flat_map(|it| it.array_windows());
        let way = |[a, b]: &[[f64; 2]; 2]| Coord::from(*b) - Coord::from(*a);
        sides.map(way).map(|it| it.x.hypot(it.y)).sum()
    }

    fn is_one_ring(&self) -> bool {
        matches!(&self.0[..], [paths] if paths[0].first() == paths[0].last())
    }

    /// Asserts that the lines reach from `west` all the way round, and leave where they come in.
    #[track_caller]
    fn assert_seam(&self, west: f64) {
        assert_eq!(self.range(0), [west, west + 360.0]);
        let [left, right] = [west, west + 360.0].map(|edge| {
            let mut all = Vec::from_iter(self.points().filter(|it| it[0] == edge).map(|it| it[1]));
            all.sort_by(f64::total_cmp);
            all.dedup();
            all
        });
        assert_eq!(left, right);
    }

    /// How far the worst vertex is from a circle.
    fn stray(&self, centre: [f64; 2], radius: f64) -> f64 {
        let strays = self.points().map(|it| (arc(centre, it) - radius).abs());
        strays.reduce(f64::max).unwrap()
    }
}

#[track_caller]
fn assert_near(value: f64, expected: f64, tolerance: f64) {
    assert!(
        (value - expected).abs() <= tolerance,
        "{value} is not {expected}"
    );
}
