//! Fields, devices, and ways to look at a recorded drawing.

use epure_iso::{Contours, Grid, Levels, Placement};
use epure_pen::{Call, Color, Device, Feature, Pen, Recorder, Stroke, font};
use epure_render::Error;
use epure_render::adapter::Adapter;
use epure_render::map::Map;
use kurbo::{Affine, BezPath, Line, Point, Rect, Shape, Size};

/// `side` by `side` samples of a function.
pub fn sampled(
    side: usize,
    x: [f64; 2],
    y: [f64; 2],
    f: impl Fn(f64, f64) -> f64,
) -> Grid<'static> {
    let at = |[from, to]: [f64; 2], i: usize| from + (to - from) * i as f64 / (side - 1) as f64;
    let values: Vec<f64> = (0..side * side)
        .map(|i| f(at(x, i % side), at(y, i / side)))
        .collect();
    let grid = Grid::new(values, side, side).unwrap();
    grid.with_placement(Placement::Extent { x, y }).unwrap()
}

/// The contours of a function on the square from -1 to 1.
pub fn contours(levels: &Levels, f: impl Fn(f64, f64) -> f64) -> Contours {
    sampled(41, [-1.0, 1.0], [-1.0, 1.0], f)
        .contours(levels)
        .unwrap()
}

/// A device like a PDF.
pub fn page(width: f64, height: f64) -> Device {
    Device::new(Size::new(width, height), 0.01).with_features(Feature::ALL)
}

/// A plotter, but one that keeps text and groups so that a test can see them.
pub fn plotter(width: f64, height: f64) -> Device {
    Device::new(Size::new(width, height), 0.025)
        .with_nib(0.3)
        .with_inks(&[Color::BLACK, Color::rgb(200, 0, 0)])
        .with_features(&[
            Feature::Text,
            Feature::Groups,
            Feature::Clipping,
            Feature::Hatching,
        ])
}

/// The same for a storage tube.
pub fn tube(width: f64, height: f64) -> Device {
    plotter(width, height)
        .with_paper(Color::BLACK)
        .with_inks(&[Color::rgb(80, 255, 120)])
}

pub fn recorder(device: Device) -> Recorder {
    Recorder::new(device).with_measure(font::measure)
}

/// Draws with the strokes in their own order, by which the tests find them.
pub fn try_draw(map: &Map<'_>, device: Device) -> Result<Drawing, Error> {
    let mut pen = Adapter::new(recorder(device)).with_sorting(false);
    map.draw(&mut pen)?;
    Ok(Drawing::of(pen.into_inner()))
}

pub fn draw(map: &Map<'_>, device: Device) -> Drawing {
    try_draw(map, device).unwrap()
}

/// A piece of text with the box around its ink.
#[derive(Debug)]
pub struct Text {
    pub text: String,
    pub color: Color,
    pub size: f64,
    pub place: Affine,
    pub ink: Rect,
}

impl Text {
    pub fn centre(&self) -> Point {
        self.place * self.ink.center()
    }

    pub fn is_within(&self, rect: Rect) -> bool {
        rect.contains_rect(self.place.transform_rect_bbox(self.ink))
    }

    /// Whether a line on the page passes through the box.
    pub fn is_crossed_by(&self, line: Line) -> bool {
        let line = self.place.inverse() * line;
        let mut sides = self.ink.path_segments(0.1);
        self.ink.contains(line.p0) || sides.any(|side| !side.intersect_line(line).is_empty())
    }

    fn sides(&self) -> impl Iterator<Item = Line> {
        segments(&(self.place * self.ink.to_path(0.1))).into_iter()
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        other.sides().any(|side| self.is_crossed_by(side))
            || self.sides().any(|side| other.is_crossed_by(side))
    }
}

/// The chords of a path's segments.
pub fn segments(path: &BezPath) -> Vec<Line> {
    let chord = |segment: kurbo::PathSeg| Line::new(segment.to_cubic().p0, segment.to_cubic().p3);
    path.segments().map(chord).collect()
}

/// The calls on a pen, each with the name of its group.
pub struct Drawing {
    pub page: Rect,
    pub calls: Vec<(String, Call)>,
}

impl Drawing {
    pub fn of(mut pen: Recorder) -> Self {
        pen.finish().unwrap();
        let mut group = String::new();
        let named = pen.calls().iter().map(|call| {
            if let Call::BeginGroup(name) = call {
                group.clone_from(name);
            }
            (group.clone(), call.clone())
        });
        Self {
            page: pen.device().page().to_rect(),
            calls: named.collect(),
        }
    }

    /// The calls in all groups whose names end so.
    pub fn calls_in(&self, group: &str) -> impl Iterator<Item = &Call> {
        let calls = self
            .calls
            .iter()
            .filter(move |(name, _)| name.ends_with(group));
        calls.map(|(_, call)| call)
    }

    pub fn texts(&self, group: &str) -> Vec<Text> {
        let text = |call: &Call| match call {
            Call::Text(text, style, place) => {
                let room = font::measure(text, style);
                Some(Text {
                    text: text.clone(),
                    color: style.color(),
                    size: style.size(),
                    place: *place,
                    ink: Rect::new(0.0, -room.descent(), room.width(), room.ascent()),
                })
            }
            _ => None,
        };
        self.calls_in(group).filter_map(text).collect()
    }

    pub fn words(&self, group: &str) -> Vec<String> {
        self.texts(group)
            .into_iter()
            .map(|text| text.text)
            .collect()
    }

    pub fn strokes(&self, group: &str) -> Vec<(&BezPath, &Stroke)> {
        let strokes = self.calls_in(group).filter_map(|call| match call {
            Call::Stroke(path, stroke) => Some((path, stroke)),
            _ => None,
        });
        strokes.collect()
    }

    pub fn segments(&self, group: &str) -> Vec<Line> {
        self.strokes(group)
            .iter()
            .flat_map(|(path, _)| segments(path))
            .collect()
    }

    pub fn fills(&self, group: &str) -> Vec<(&BezPath, Color)> {
        let fills = self.calls_in(group).filter_map(|call| match call {
            Call::Fill(path, fill) => Some((path, fill.color())),
            _ => None,
        });
        fills.collect()
    }

    /// The colour that the fills leave at a point.
    pub fn color_at(&self, point: Point) -> Color {
        let mut fills = self.fills("").into_iter().rev();
        let top = fills.find(|(path, _)| path.winding(point) % 2 != 0);
        top.map_or(Color::WHITE, |(_, color)| color)
    }

    /// The first map's frame: the first rectangle among its axes.
    pub fn frame(&self) -> Rect {
        let strokes = self.strokes("Axes");
        BezPath::from_vec(strokes[0].0.elements()[..4].to_vec()).bounding_box()
    }

    /// What is wrong with the text, if any of it overlaps or leaves the page.
    pub fn fault(&self) -> Option<String> {
        let texts = self.texts("");
        texts.iter().enumerate().find_map(|(index, text)| {
            let near = |other: &&Text| {
                text.centre().distance(other.centre())
                    < text.ink.width() + other.ink.width() + text.size + other.size
            };
            match texts[..index]
                .iter()
                .filter(near)
                .find(|other| text.overlaps(other))
            {
                Some(other) => Some(format!("{text:?} overlaps {other:?}")),
                None => (!text.is_within(self.page)).then(|| format!("{text:?} leaves the page")),
            }
        })
    }
}

/// So many cases of a property, the same on every run.
pub fn seeded(cases: u32) -> proptest::test_runner::Config {
    proptest::test_runner::Config {
        cases,
        max_shrink_iters: 32,
        rng_seed: proptest::test_runner::RngSeed::Fixed(7),
        failure_persistence: None,
        ..Default::default()
    }
}
