//! Draws a view, in named groups.

use epure_pen::{Image, Pen, Stroke};
use kurbo::{Affine, BezPath, Point};

use super::cage::{Bar, Cage};
use super::layout::Layout;
use super::picture::{joined, seen};
use super::vector::plus;
use super::{View, shading};
use crate::Error;
use crate::map::{SIENNA, thin};
use crate::sketch::{Sketch, add_polyline, grouped};

pub(super) fn draw(view: &View<'_>, layout: &Layout, pen: &mut dyn Pen) -> Result<(), Error> {
    let (picture, theme, viewport) = (view.picture(), &layout.theme, layout.viewport);
    let to_page = Affine::translate(viewport.origin.to_vec2()) * Affine::scale(viewport.scale);
    let page = Page {
        to_page,
        tolerance: theme.tolerance(),
        // A pen would only blot there.
        shortest: theme.device.nib().filter(|_| !view.bare).unwrap_or(0.0),
    };
    if !view.bare {
        walls(view, layout, &page).draw(pen, "Box")?;
    }
    if let Some(paint) = view.paint(theme).filter(|_| picture.extent.area() > 0.0) {
        let image = shading::image(
            view.solid,
            &picture.screen.places,
            &paint,
            picture.extent,
            viewport.scale,
        )?;
        let place = to_page * Image::onto(picture.extent);
        grouped(pen, "Shading", |pen| Ok(pen.image(&image, place)?))?;
    }
    let mut curves = Sketch::default();
    for (lines, stroke) in picture.curves.iter().zip(strokes(view, layout)) {
        curves.line(page.path(lines), stroke);
    }
    curves.draw(pen, "Level curves")?;
    let mut outlines = Sketch::default();
    let weight = if view.paint(theme).is_some() {
        0.7
    } else {
        1.3
    };
    outlines.line(
        page.path(&picture.outlines),
        view.choice.apply(theme.line(weight), 2.0),
    );
    outlines.draw(pen, "Outlines")?;
    layout
        .surround
        .iter()
        .try_for_each(|(name, sketch)| sketch.draw(pen, name))
}

struct Page {
    to_page: Affine,
    tolerance: f64,
    /// The length of the shortest line that is drawn.
    shortest: f64,
}

impl Page {
    fn path(&self, lines: &[Vec<Point>]) -> BezPath {
        let mut path = BezPath::new();
        for line in lines {
            let mut points = Vec::from_iter(line.iter().map(|&it| self.to_page * it));
            thin(&mut points, self.tolerance);
            if length(&points) >= self.shortest {
                add_polyline(&mut path, points);
            }
        }
        path
    }
}

fn length(line: &[Point]) -> f64 {
    line.windows(2)
        .map(|pair| (pair[1] - pair[0]).hypot2().sqrt())
        .sum()
}

/// What the solid leaves in sight of the box's far walls. They are ruled where lines can be faint.
fn walls(view: &View<'_>, layout: &Layout, page: &Page) -> Sketch {
    let (cage, theme) = (Cage::new(view, layout.viewport), &layout.theme);
    // A solid that lies on a wall hides it.
    let place = view.placer();
    let behind = |end| plus(place(end), [0.0, 0.0, -1e-6]);
    let path = |bars: Vec<Bar>| {
        let lines = Vec::from_iter(bars.into_iter().map(|bar| bar.map(behind)));
        page.path(&joined(&seen(&view.picture().screen, &lines, |_| true)))
    };
    let mut sketch = Sketch::default();
    if theme.device.nib().is_none() {
        sketch.line(
            path(cage.rules(&layout.ticks)),
            theme.line(0.45).with_color(theme.faint(0.84)),
        );
    }
    sketch.line(
        path(cage.frame(theme.em)),
        theme
            .line(0.6)
            .with_color(theme.faint(0.55))
            .with_dash(theme.receding()),
    );
    sketch
}

/// The stroke of each level.
fn strokes(view: &View<'_>, layout: &Layout) -> Vec<Stroke> {
    let (picture, theme) = (view.picture(), &layout.theme);
    let Some(layer) = view.layer_for(theme) else {
        let line = match view.paint(theme) {
            Some(_) => theme.line(0.45).with_color(theme.faint(0.35)),
            // Pens have one width, so there colour sets the outlines apart.
            None if theme.device.inks().len() > 1 => theme.line(0.55).with_color(SIENNA),
            None => theme.line(0.55).with_color(theme.faint(0.25)),
        };
        return vec![view.choice.apply(line, 1.0); picture.curves.len()];
    };
    // A solid covers about half of the box round its image.
    let total: f64 = picture
        .curves
        .iter()
        .flatten()
        .map(|line| length(line))
        .sum();
    layer.strokes(
        theme,
        0.5 * picture.extent.area() / total.max(1e-9) * layout.viewport.scale,
    )
}
