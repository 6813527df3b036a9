//! Layers that users write themselves.

use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};

use epure_iso::{Contours, Levels};
use epure_pen::{Call, Color, Device, Feature, Fill, FillRule, Pen, Recorder, Stroke};
use epure_render::Error;
use epure_render::map::{Canvas, ContourLayer, CustomLayer, Layer, LegendEntry, Map, Theme};
use kurbo::{Affine, BezPath, Circle, Line, Point, Rect, Shape, Size};

use crate::support::{Drawing, contours, draw, page, plotter, try_draw, tube};

type Draw = fn(&mut dyn Pen, &Canvas<'_>) -> Result<(), epure_pen::Error>;

/// A layer with only the required methods.
struct Plain(Option<Rect>, Draw);

impl fmt::Debug for Plain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Plain")
    }
}

impl CustomLayer for Plain {
    fn bounds(&self) -> Option<Rect> {
        self.0
    }

    fn draw(&self, pen: &mut dyn Pen, canvas: &Canvas<'_>) -> Result<(), Error> {
        Ok(self.1(pen, canvas)?)
    }
}

/// A layer with them all: an area that labels keep off.
#[derive(Debug)]
struct Lake(Rect);

impl CustomLayer for Lake {
    fn bounds(&self) -> Option<Rect> {
        Some(self.0)
    }

    fn draw(&self, pen: &mut dyn Pen, canvas: &Canvas<'_>) -> Result<(), Error> {
        let shore = canvas.transform() * self.0.to_path(0.1);
        Ok(pen.stroke(shore.elements(), &canvas.theme().line(1.0))?)
    }

    fn name(&self) -> &str {
        "Lake"
    }

    fn wants_margin(&self) -> bool {
        false
    }

    fn keep_clear(&self, canvas: &Canvas<'_>) -> Vec<Rect> {
        let nowhere = Rect::new(f64::NAN, 0.0, 1e300, 1e300);
        vec![canvas.transform().transform_rect_bbox(self.0), nowhere]
    }

    fn legend(&self, theme: &Theme) -> Vec<LegendEntry> {
        let buoy = Circle::new((500.0, 500.0), 100.0).to_path(0.1);
        vec![
            LegendEntry::area("Water", Color::rgb(0, 0, 200), theme.line(1.0)),
            LegendEntry::line("Shore", theme.line(1.0)),
            LegendEntry::line("", theme.line(1.0)),
            LegendEntry::symbol("Buoy", buoy, theme.line(1.0)),
        ]
    }
}

fn ramp() -> Contours {
    contours(&Levels::interval(0.25), |x, y| x + 0.2 * y)
}

fn over<'a>(contours: &'a Contours, layer: impl Into<Layer<'a>>) -> Map<'a> {
    Map::new()
        .with_layer(ContourLayer::new(contours))
        .with_layer(layer)
}

fn extent(drawing: &Drawing, group: &str) -> Rect {
    let lines = drawing.segments(group).into_iter();
    let boxes = lines.map(|line| line.bounding_box());
    boxes.reduce(|a, b| a.union(b)).unwrap()
}

fn is_near(a: Rect, b: Rect) -> bool {
    a.inset(0.01).contains_rect(b) && b.inset(0.01).contains_rect(a)
}

/// A plotter that cannot clip or hatch, so that what is cut shows in its strokes.
fn simple_plotter() -> Device {
    Device::new(Size::new(150.0, 120.0), 0.025)
        .with_nib(0.3)
        .with_features(&[Feature::Text, Feature::Groups])
}

#[test]
fn the_frame_takes_in_the_bounds_with_a_margin_unless_that_is_declined() {
    const AREA: Rect = Rect::new(500_000.0, 4e6, 500_300.0, 4e6 + 200.0);
    let lake = draw(&Map::new().with_layer(&Lake(AREA)), page(150.0, 120.0));
    assert!(is_near(extent(&lake, "Lake"), lake.frame()));

    let plain = Plain(Some(AREA), |pen, canvas| {
        assert_eq!(canvas.window(), AREA.inflate(9.0, 6.0));
        let corner = canvas.point([AREA.x0, AREA.y1]);
        assert!(corner.distance(canvas.transform() * Point::new(AREA.x0, AREA.y1)) < 1e-6);
        let line = Line::new(corner, canvas.frame().center()).to_path(0.1);
        pen.stroke(line.elements(), &canvas.theme().line(1.0))
    });
    for y_down in [false, true] {
        let map = Map::new().with_layer(&plain).with_y_down(y_down);
        let line = draw(&map, page(150.0, 120.0)).segments("Layer")[0];
        assert!(line.p0.x < line.p1.x && (line.p0.y < line.p1.y) == y_down);
    }
}

#[test]
fn a_layer_without_usable_bounds_or_marks_changes_nothing() {
    let ramp = ramp();
    let alone = Map::new().with_layer(ContourLayer::new(&ramp));
    let alone = draw(&alone, page(150.0, 120.0));
    for bounds in [None, Some(Rect::new(5.0, 5.0, f64::NAN, 9.0))] {
        let layer = Plain(bounds, |_, _| Ok(()));
        let layer: &dyn CustomLayer = &layer;
        let both = draw(&over(&ramp, layer), page(150.0, 120.0));
        assert_eq!(both.calls, alone.calls);
    }
}

#[test]
fn on_a_plotter_a_fill_is_hatched_within_the_frame_and_around_the_labels() {
    let flood = Plain(None, |pen, canvas| {
        let disc = Circle::new(canvas.frame().center(), 500.0).to_path(0.1);
        pen.fill(disc.elements(), &Fill::new(Color::rgb(150, 150, 150)))?;
        let mut rules = BezPath::new();
        for y in 0..120 {
            rules.extend(Line::new((-50.0, f64::from(y)), (200.0, f64::from(y))).to_path(0.1));
        }
        pen.stroke(rules.elements(), &canvas.theme().line(1.0))
    });
    let ramp = ramp();
    let drawing = draw(&over(&ramp, &flood), simple_plotter());
    assert!(is_near(extent(&drawing, "Layer"), drawing.frame()));
    let (labels, lines) = (drawing.texts("Labels"), drawing.segments("Layer"));
    assert!(!labels.is_empty() && lines.iter().any(|line| line.p0.y != line.p1.y));
    for label in labels {
        assert!(!lines.iter().any(|&line| label.is_crossed_by(line)));
    }

    let mut pen = Recorder::new(Device::new(Size::new(150.0, 120.0), 0.1).with_nib(0.3));
    over(&ramp, &flood).draw(&mut pen).unwrap();
    assert!(pen.calls().iter().all(|it| matches!(it, Call::Stroke(..))));
}

#[test]
fn labels_turn_white_on_a_dark_fill_even_if_its_path_is_left_open() {
    let night = Plain(None, |pen, canvas| {
        let path = canvas.frame().inset(5.0).to_path(0.1);
        pen.fill(&path.elements()[..4], &Fill::new(Color::BLACK))
    });
    let labels = draw(&over(&ramp(), &night), page(150.0, 120.0)).texts("Labels");
    assert!(!labels.is_empty() && labels.iter().all(|it| it.color == Color::WHITE));
}

#[test]
fn labels_see_a_fill_through_its_clips_and_by_its_rule() {
    let clipped = Plain(None, |pen, canvas| {
        let frame = canvas.frame();
        let west = Rect {
            x1: frame.center().x,
            ..frame
        };
        pen.begin_clip(&west.to_path(0.1).elements()[..4], FillRule::EvenOdd)?;
        pen.begin_clip(frame.to_path(0.1).elements(), FillRule::EvenOdd)?;
        pen.fill(frame.to_path(0.1).elements(), &Fill::new(Color::BLACK))?;
        pen.end_clip()?;
        pen.end_clip()
    });
    let wound_twice = Plain(None, |pen, canvas| {
        let frame = canvas.frame();
        let west = Rect {
            x1: frame.center().x,
            ..frame
        };
        pen.begin_clip(&[], FillRule::EvenOdd)?;
        pen.end_clip()?;
        let twice = west.to_path(0.1).elements().repeat(2);
        pen.fill(
            &twice,
            &Fill::new(Color::BLACK).with_rule(FillRule::NonZero),
        )
    });
    for layer in [clipped, wound_twice] {
        let drawing = draw(&over(&ramp(), &layer), page(150.0, 120.0));
        let middle = drawing.frame().center().x;
        let labels = drawing.texts("Labels");
        for (side, ink) in [(-1.0, Color::WHITE), (1.0, Color::BLACK)] {
            let on_side =
                (labels.iter()).filter(|it| side * (it.place.translation().x - middle) > 10.0);
            let inks = Vec::from_iter(on_side.map(|it| it.color));
            assert!(
                !inks.is_empty() && inks.iter().all(|&it| it == ink),
                "{inks:?}"
            );
        }
    }
}

#[test]
fn labels_keep_off_what_a_layer_reserves() {
    let (ramp, lake) = (ramp(), Lake(Rect::new(-1.0, -0.7, 1.0, 0.7)));
    let drawing = draw(&over(&ramp, &lake), page(150.0, 120.0));
    let (water, labels) = (extent(&drawing, "Lake"), drawing.texts("Labels"));
    assert!(!labels.is_empty());
    for label in labels {
        assert!(!label.place.transform_rect_bbox(label.ink).overlaps(water));
    }
}

#[test]
fn labels_keep_off_a_layers_text_and_a_bare_map_has_none() {
    let names = Plain(None, |pen, canvas| {
        (0..8).try_for_each(|row| {
            let at = canvas.point([-0.95, -0.9 + 0.15 * f64::from(row)]);
            let place = Affine::translate(at.to_vec2());
            pen.text(&"Moor ".repeat(9), &canvas.theme().text(1.0), place)
        })
    });
    let ramp = ramp();
    let drawing = draw(&over(&ramp, &names), page(150.0, 120.0));
    assert_eq!(drawing.words("Layer").len(), 8);
    assert!(!drawing.words("Labels").is_empty());
    assert_eq!(drawing.fault(), None);
    let bare = draw(&over(&ramp, &names).with_bare(true), page(150.0, 120.0));
    assert!(bare.words("").is_empty());
}

#[test]
fn a_legend_has_the_entries_in_the_ink_of_the_device() {
    let lake = Lake(Rect::new(0.0, 0.0, 3.0, 2.0));
    for device in [page, plotter, tube].map(|device| device(200.0, 150.0)) {
        let dark = device.paper() == Color::BLACK;
        let drawing = draw(&Map::new().with_layer(&lake), device);
        assert_eq!(drawing.words("Legend"), ["Water", "Shore", "Buoy"]);
        let (buoy, stroke) = *drawing.strokes("Legend").last().unwrap();
        assert!(buoy.bounding_box().width() < 4.0);
        assert_eq!(stroke.color() == Color::WHITE, dark);
        assert_eq!(drawing.fault(), None);
    }
}

#[test]
fn a_layer_that_misuses_its_pen_gives_an_error() {
    fn line_to(pen: &mut dyn Pen, x: f64) -> Result<(), epure_pen::Error> {
        let line = Line::new((0.0, 0.0), (x, 0.0)).to_path(0.1);
        pen.stroke(line.elements(), &Stroke::new(Color::BLACK, 0.3))
    }
    let misuses: [Draw; 8] = [
        |pen, _| pen.finish(),
        |pen, _| pen.new_page(),
        |pen, _| pen.end_clip(),
        |pen, _| pen.end_group(),
        |pen, _| pen.begin_group("Open"),
        |pen, _| pen.begin_clip(&[], FillRule::EvenOdd),
        |pen, _| line_to(pen, f64::NAN),
        |pen, _| line_to(pen, 1e300),
    ];
    for misuse in misuses {
        let layer = Plain(None, misuse);
        let drawn = try_draw(&Map::new().with_layer(&layer), page(150.0, 120.0));
        assert!(matches!(drawn, Err(Error::Pen(_))));
    }
}

#[test]
fn a_map_keeps_its_traits_and_may_be_declared_before_its_layer() {
    fn check<T: Clone + fmt::Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>(_: &T) {}
    fn shortened<'a>(map: Map<'static>) -> Map<'a> {
        map
    }
    let mut map = shortened(Map::new());
    let lake = Lake(Rect::ZERO);
    map = map.with_layer(&lake);
    check(&map);
}
