//! Lines and marks that suit the device and the size of the cloud, and the key to them.

use epure_pen::{Color, Dash, Feature, Stroke, TextStyle};
use kurbo::{BezPath, Circle, Line, Point, Shape};

use super::Epure;
use crate::Error;
use crate::sketch::{Sketch, add_polyline};
use crate::text::{ACROSS, Ruler};
use crate::theme::Theme;

/// With more points than this of one kind, full marks would bury the edges.
const MOST_MARKS: usize = 200;

const INNER: Color = Color::rgb(200, 45, 30);
const HIDDEN: Color = Color::rgb(25, 70, 140);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Symbol {
    Disc,
    Ring,
    Cross,
    Speck,
}

/// How one kind of point is shown.
pub(super) struct Mark {
    symbol: Symbol,
    pub stroke: Stroke,
    pub radius: f64,
    /// Of points closer together than about this, only one is marked.
    pub spacing: f64,
}

impl Mark {
    fn new(symbol: Symbol, stroke: Stroke, radius: f64) -> Self {
        Self {
            symbol,
            stroke,
            radius,
            spacing: radius / 2.0,
        }
    }

    /// Whether labels keep off it. Specks are a background, and are left out under a label.
    pub fn is_obstacle(&self) -> bool {
        self.symbol != Symbol::Speck
    }

    pub fn add(&self, path: &mut BezPath, at: Point) {
        let radius = self.radius;
        match self.symbol {
            Symbol::Disc | Symbol::Speck => add_polyline(path, [at, at]),
            Symbol::Ring => {
                path.extend(Circle::new(at, radius - self.stroke.width() / 2.0).path_elements(0.01))
            }
            Symbol::Cross => {
                add_polyline(path, [at - (radius, 0.0), at + (radius, 0.0)]);
                add_polyline(path, [at - (0.0, radius), at + (0.0, radius)]);
            }
        }
    }
}

pub(super) struct Look {
    pub outline: Stroke,
    /// A device with one width of line gets two more outlines, this far apart, outside the first.
    pub doubling: Option<f64>,
    pub seen: Stroke,
    pub hidden: Stroke,
    /// Projection lines.
    pub guide: Stroke,
    pub vertex: Option<Mark>,
    pub inner: Option<Mark>,
    pub vertex_label: TextStyle,
    pub inner_label: TextStyle,
}

impl Look {
    pub fn new(epure: &Epure<'_>, theme: &Theme) -> Self {
        let vertices = epure.hull.vertices().len();
        let inner_points = epure.shown_points() - vertices;
        let nib = theme.device.nib();
        // Many edges want finer lines.
        let weight = (60.0 / vertices as f64).sqrt().sqrt().clamp(0.35, 1.0);
        let dots = match nib {
            // A pen is slow to lift, and marks poorly without moving.
            Some(nib) if !theme.device.has(Feature::LineStyles) => {
                Dash::Pattern(vec![nib, 4.0 * nib])
            }
            _ => Dash::Dotted,
        };
        let inner_ink = theme.legible(INNER);
        let radius = 0.19 * theme.em;
        let vertex = match nib {
            Some(nib) => Mark::new(
                Symbol::Ring,
                theme.line(1.0).with_width(nib),
                radius.max(1.5 * nib).min(2.0 * nib),
            ),
            None => Mark::new(
                Symbol::Disc,
                theme.line(1.0).with_width(2.0 * radius * weight),
                radius * weight,
            ),
        };
        let inner = if inner_points <= MOST_MARKS {
            Mark::new(
                Symbol::Cross,
                theme.line(1.0).with_color(inner_ink),
                1.3 * radius,
            )
        } else {
            let ink = if nib.is_some() {
                inner_ink
            } else {
                inner_ink.mix(theme.device.paper(), 0.45)
            };
            let speck = theme
                .line(if inner_points < 5000 { 2.0 } else { 1.0 })
                .with_color(ink);
            Mark {
                spacing: nib.map_or(0.35, |nib| 6.0 * nib),
                ..Mark::new(Symbol::Speck, speck, 0.15)
            }
        };
        let hidden = theme.line(1.9 * weight).with_color(theme.legible(HIDDEN));
        Self {
            outline: epure.choice.apply(theme.line(2.8 * weight.max(0.65)), 2.0),
            doubling: nib.map(|nib| 0.8 * nib),
            seen: epure.choice.apply(theme.line(1.25 * weight), 1.0),
            hidden: epure.choice.apply(hidden, 1.5).with_dash(dots),
            guide: theme.line(0.45).with_color(theme.faint(0.74)),
            vertex: (vertices <= MOST_MARKS).then_some(vertex),
            inner: (inner_points > 0).then_some(inner),
            vertex_label: theme.text(0.95),
            inner_label: theme.text(0.95).with_color(inner_ink),
        }
    }

    /// The key's entries, each starting at the origin. There is no key to a single entry.
    pub fn key(
        &self,
        epure: &Epure<'_>,
        theme: &Theme,
        ruler: Ruler<'_>,
    ) -> Result<Vec<Sketch>, Error> {
        let em = theme.em;
        let mut samples = Vec::new();
        if epure.hull.dimension() == 3 && epure.hidden_edges {
            let line = Line::new((0.0, 0.0), (1.8 * em, 0.0)).to_path(0.1);
            samples.push(("seen edge", line.clone(), &self.seen));
            samples.push(("hidden edge", line, &self.hidden));
        }
        for (name, mark) in [("vertex", &self.vertex), ("inner point", &self.inner)] {
            if let Some(mark) = mark {
                let mut path = BezPath::new();
                mark.add(&mut path, Point::new(1.4 * em, 0.0));
                samples.push((name, path, &mark.stroke));
            }
        }
        if samples.len() < 2 || epure.keyless {
            return Ok(Vec::new());
        }
        let entries = samples.into_iter().map(|(name, path, stroke)| {
            let mut entry = Sketch::default();
            entry.line(path, stroke.clone());
            entry.text(ruler.caption(name, theme.text(0.9))?.at(
                Point::new(2.3 * em, 0.0),
                ACROSS,
                [0.0, 0.5],
            ));
            Ok(entry)
        });
        entries.collect()
    }
}
