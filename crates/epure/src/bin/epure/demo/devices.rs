//! One map as a page, and as it is read back from a plotter's and a storage tube's streams.

use epure::Error;
use epure::hpgl::{HpglPen, Profile};
use epure::pen::kurbo::{Affine, Rect, Shape, Size};
use epure::pen::{Call, Color, Fill, Pen, Recorder};
use epure::render::adapter::Adapter;
use epure::render::map::{ContourLayer, Coordinates, Map, Quantity};
use epure::render::{self, Figure, Panel};
use epure::tek4014::TekPen;

use super::{Wall, jacksboro};

/// The strokes that a device made, shrunk to fit a panel.
#[derive(Debug)]
struct Photograph {
    strokes: Recorder,
    paper: Color,
    /// The colour of all lines, in place of their own.
    glow: Option<Color>,
}

impl Panel for Photograph {
    fn draw_in(&self, pen: &mut dyn Pen, area: Rect) -> Result<(), render::Error> {
        let (page, room) = (self.strokes.device().page().to_rect(), area.inset(-1.0));
        let scale = (room.width() / page.width()).min(room.height() / page.height());
        let place = Affine::translate(-page.center().to_vec2())
            .then_scale(scale)
            .then_translate(area.center().to_vec2());
        pen.fill(
            (place * page.to_path(0.1)).elements(),
            &Fill::new(self.paper),
        )?;
        let width = scale * self.strokes.device().nib().unwrap_or(0.3);
        for call in self.strokes.calls() {
            if let Call::Stroke(path, stroke) = call {
                let color = self.glow.unwrap_or(stroke.color());
                let stroke = stroke.clone().with_color(color).with_width(width);
                pen.stroke((place * path).elements(), &stroke)?;
            }
        }
        Ok(())
    }
}

pub fn devices(wall: &Wall) -> Result<(), Error> {
    let (contours, spots) = jacksboro::detail(50.0)?;
    let map = |title: &str, fill: bool| {
        Map::new()
            .with_title(title)
            .with_coordinates(Coordinates::Degrees)
            .with_layer(
                ContourLayer::new(&contours)
                    .with_quantity(Quantity::Heights)
                    .with_fill(fill),
            )
            .with_layer(spots.clone())
    };

    let mut plotter = HpglPen::new(Vec::new(), Profile::default());
    map("HP 7475A pen plotter", true)
        .with_text_size(5.0)
        .draw(&mut plotter)?;
    plotter.finish()?;
    let mut plot = Adapter::new(Recorder::new(plotter.device().clone()));
    let mut reader = epure::hpgl::Reader::new();
    reader.feed(&plotter.into_inner(), &mut plot)?;
    reader.finish(&mut plot)?;
    plot.finish()?;

    let mut tube = TekPen::new(Vec::new(), epure::tek4014::Options::new());
    map("Tektronix 4014", false)
        .with_text_size(4.0)
        .draw(&mut tube)?;
    tube.finish()?;
    let mut screen = Adapter::new(Recorder::new(tube.device().clone()));
    let mut reader = epure::tek4014::Reader::new();
    reader.feed(&tube.into_inner(), &mut screen)?;
    reader.flush(&mut screen)?;
    screen.finish()?;

    let figure = Figure::new()
        .with_columns(2)
        .with_panel(map("PDF, SVG and PNG", true))
        .with_panel(map("The same without bands", false))
        .with_panel(Photograph {
            strokes: plot.into_inner(),
            paper: Color::rgb(250, 247, 238),
            glow: None,
        })
        .with_panel(Photograph {
            strokes: screen.into_inner(),
            paper: Color::rgb(4, 20, 10),
            glow: Some(Color::rgb(110, 255, 150)),
        });
    wall.hang(
        "One map on three kinds of device",
        Size::new(260.0, 184.0),
        &figure,
    )
}
