//! Ordering strokes for a pen plotter, against `vpype linesort`.

use std::fmt::Write;

use epure_benches::{Random, Target, compare, figure, is_quick, peer, scratch, time, wants};
use epure_pen::kurbo::{PathEl, Point, Size, Vec2};
use epure_pen::{Color, Device, Error, Pen, Stroke};
use epure_render::adapter::Adapter;

const PAGE: Size = Size::new(400.0, 280.0);

type Segment = [Point; 2];

/// A plotter that only adds up how far its pen travels while it is up.
struct Odometer {
    device: Device,
    at: Point,
    travel: f64,
    strokes: usize,
}

impl Pen for Odometer {
    fn device(&self) -> &Device {
        &self.device
    }

    fn stroke(&mut self, path: &[PathEl], _: &Stroke) -> Result<(), Error> {
        for element in path {
            if let PathEl::MoveTo(start) = *element {
                self.travel += self.at.distance(start);
                self.strokes += 1;
            }
            self.at = element.end_point().unwrap_or(self.at);
        }
        Ok(())
    }

    fn finish(&mut self) -> Result<(), Error> {
        Ok(())
    }
}

/// Plots the segments, one call each, and returns the pen-up travel.
fn plot(segments: &[Segment]) -> f64 {
    let device = Device::new(PAGE, 0.025).with_nib(0.3);
    let mut pen = Adapter::new(Odometer {
        device,
        at: Point::ZERO,
        travel: 0.0,
        strokes: 0,
    });
    let style = Stroke::new(Color::BLACK, 0.3);
    for &[from, to] in segments {
        pen.stroke(&[PathEl::MoveTo(from), PathEl::LineTo(to)], &style)
            .expect("the stroke is sound");
    }
    pen.finish().expect("nothing is written");
    assert_eq!(pen.get_ref().strokes, segments.len());
    pen.get_ref().travel
}

fn segments(shape: &str, count: usize) -> Vec<Segment> {
    let mut random = Random(1985);
    let mut anywhere = || {
        Point::new(
            2.0 + 396.0 * random.uniform(),
            2.0 + 276.0 * random.uniform(),
        )
    };
    let segment = |_| {
        let (a, b) = (anywhere(), anywhere());
        match shape {
            "short" => [a, a + Vec2::from_angle(b.x)],
            "long" => [a, b],
            _ => [PAGE.to_rect().center(), a],
        }
    };
    (0..count).map(segment).collect()
}

fn against_vpype(count: usize) {
    let segments = segments("short", count);
    let mut table = String::new();
    for [a, b] in &segments {
        writeln!(table, "{} {} {} {}", a.x, a.y, b.x, b.y).expect("a string takes any text");
    }
    let file = scratch("strokes.txt");
    std::fs::write(&file, table).expect("target/ is writable");
    let theirs = peer("strokes", "linesort", &[&file.display()]);
    let title = format!("Ordering {count} short strokes");
    compare(
        &title,
        time(|| plot(&segments)),
        "vpype linesort",
        theirs.seconds,
        None,
    );
    let their_travel: f64 = theirs.output.parse().expect("the peer gives its travel");
    let title = format!("{title}: pen-up travel over that of vpype linesort");
    figure(
        &title,
        plot(&segments) / their_travel,
        "x",
        Target::AtMost(1.0),
    );
}

fn main() {
    let (count, words) = if is_quick() {
        (100_000, "100,000")
    } else {
        (1_000_000, "a million")
    };
    let shapes = [
        ("short", "short strokes"),
        ("long", "strokes across the page"),
        ("star", "strokes from one point"),
    ];
    for (shape, title) in shapes.into_iter().filter(|(shape, _)| wants(shape)) {
        let segments = segments(shape, count);
        figure(
            &format!("Ordering {words} {title}"),
            time(|| plot(&segments)),
            " s",
            Target::AtMost(2.0),
        );
    }
    if wants("vpype") {
        against_vpype(if is_quick() { 2_000 } else { 20_000 });
    }
}
