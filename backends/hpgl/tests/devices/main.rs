//! The HP-GL back end and reader, from outside.

mod areas;
mod chunks;
mod damage;
mod hosting;
mod labels;
mod printers;
mod reading;
mod speeds;
mod writing;

use epure_hpgl::Reader;
use epure_pen::kurbo::{BezPath, PathEl, Point, Size};
use epure_pen::{Call, Device, Error, Feature, Pen, Recorder, Stroke};
use proptest::test_runner::{Config, RngSeed};

fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(7475),
        failure_persistence: None,
        ..Config::default()
    }
}

fn recorder() -> Recorder {
    Recorder::new(Device::new(Size::new(297.0, 210.0), 0.01).with_features(Feature::ALL))
}

fn polyline(points: impl IntoIterator<Item = Point>) -> BezPath {
    let step = |(index, point)| {
        if index == 0 {
            PathEl::MoveTo(point)
        } else {
            PathEl::LineTo(point)
        }
    };
    points.into_iter().enumerate().map(step).collect()
}

fn read_with(mut reader: Reader, plot: &[u8], chunk: usize) -> Result<Vec<Call>, Error> {
    let mut pen = recorder();
    for bytes in plot.chunks(chunk) {
        reader.feed(bytes, &mut pen)?;
    }
    reader.finish(&mut pen)?;
    pen.finish()?;
    Ok(pen.calls().to_vec())
}

fn read(plot: impl AsRef<[u8]>) -> Vec<Call> {
    read_with(Reader::new(), plot.as_ref(), usize::MAX).unwrap()
}

fn units(point: Point) -> [i32; 2] {
    [point.x, point.y].map(|length| (length * 40.0).round() as i32)
}

fn points(path: &BezPath) -> Vec<[i32; 2]> {
    path.iter()
        .filter_map(|element| element.end_point())
        .map(units)
        .collect()
}

fn strokes(plot: impl AsRef<[u8]>) -> Vec<(BezPath, Stroke)> {
    let stroke = |call| {
        if let Call::Stroke(path, style) = call {
            Some((path, style))
        } else {
            None
        }
    };
    read(plot).into_iter().filter_map(stroke).collect()
}

/// The points of each stroke, in plotter units.
fn lines(plot: impl AsRef<[u8]>) -> Vec<Vec<[i32; 2]>> {
    strokes(plot).iter().map(|(path, _)| points(path)).collect()
}

/// Each word, with the middle of its baseline in plotter units.
fn words(plot: impl AsRef<[u8]>) -> Vec<(String, [i32; 2])> {
    let word = |call| {
        let Call::Text(text, style, place) = call else {
            return None;
        };
        let width = recorder().measure(&text, &style).unwrap().width();
        Some((text, units(place * Point::new(width / 2.0, 0.0))))
    };
    read(plot).into_iter().filter_map(word).collect()
}

/// What was not understood, as `name count` with commas between.
fn skipped(plot: impl AsRef<[u8]>) -> String {
    let (mut reader, mut pen) = (Reader::new(), recorder());
    reader.feed(plot.as_ref(), &mut pen).unwrap();
    reader.finish(&mut pen).unwrap();
    let names = reader
        .skipped()
        .map(|(name, count)| format!("{name} {count}"));
    Vec::from_iter(names).join(", ")
}
