//! The adapter, on devices that lack one thing or everything.

mod areas;
mod images;
mod lettering;
mod lines;
mod ordering;
mod placing;

use epure_pen::kurbo::{BezPath, PathEl, Point, Size};
use epure_pen::{Call, Color, Device, Error, Pen, Recorder, Stroke};
use epure_render::adapter::Adapter;
use proptest::test_runner::{Config, RngSeed};

const BLACK: Stroke = Stroke::new(Color::BLACK, 0.3);

fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1985),
        failure_persistence: None,
        ..Config::default()
    }
}

/// A device that has only straight lines.
fn bare() -> Device {
    Device::new(Size::new(100.0, 100.0), 0.025)
}

fn adapted(device: Device) -> Adapter<Recorder> {
    Adapter::new(Recorder::new(device))
}

/// What the device is told when `draw` draws through the adapter.
fn calls(device: Device, draw: impl FnOnce(&mut dyn Pen) -> Result<(), Error>) -> Vec<Call> {
    let mut pen = adapted(device);
    draw(&mut pen).unwrap();
    pen.finish().unwrap();
    pen.get_ref().calls().to_vec()
}

/// The stroked lines; a closed one repeats its first point.
fn polylines(calls: &[Call]) -> Vec<Vec<Point>> {
    let paths = calls.iter().filter_map(|call| {
        if let Call::Stroke(path, _) = call {
            Some(path)
        } else {
            None
        }
    });
    let points = |subpath: &[PathEl]| {
        let first = subpath[0].end_point().unwrap();
        subpath
            .iter()
            .map(|element| element.end_point().unwrap_or(first))
            .collect()
    };
    paths.flat_map(BezPath::subpaths).map(points).collect()
}

fn drawn(device: Device, draw: impl FnOnce(&mut dyn Pen) -> Result<(), Error>) -> Vec<Vec<Point>> {
    polylines(&calls(device, draw))
}

fn path<P: Into<Point>>(points: impl IntoIterator<Item = P>) -> Vec<PathEl> {
    let step = |(index, point): (usize, P)| {
        if index == 0 {
            PathEl::MoveTo(point.into())
        } else {
            PathEl::LineTo(point.into())
        }
    };
    points.into_iter().enumerate().map(step).collect()
}

fn length(lines: &[Vec<Point>]) -> f64 {
    lines
        .iter()
        .flat_map(|line| line.windows(2))
        .map(|pair| pair[0].distance(pair[1]))
        .sum()
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!(
        (found - expected).abs() <= tolerance,
        "{found} is not {expected}"
    );
}
