//! A traced picture, and the hull of a cloud.

use epure::formats::Input;
use epure::formats::raster::{Options, Pixels};
use epure::formats::table::{self, Table};
use epure::hull3d::Hull;
use epure::iso::borders::{Mask, Tracer};
use epure::iso::smooth::Spline;
use epure::pen::kurbo::Size;
use epure::pen::{Color, Stroke};
use epure::render::Figure;
use epure::render::hull::Epure;
use epure::render::map::{Map, PathLayer, ZoneLayer};
use epure::{Error, FIGURE_LIMIT};

use super::{Wall, embedded};

pub fn silhouette(wall: &Wall) -> Result<(), Error> {
    let bytes = include_bytes!("../../../../data/horse.png");
    let picture = embedded(
        "horse.png",
        bytes,
        &Options::new().with_pixels(Pixels::Brightness),
    )?;
    let [darkest, lightest] = picture.grid().range().unwrap_or_default();
    let mask = Mask::from_grid(&picture.grid(), |value| 2.0 * value < darkest + lightest)?;
    let stairs = Tracer::new().zones(&mask)?;
    let smooth = Spline::new()
        .apply(&Tracer::new().with_straightening(true).zones(&mask)?)?
        .into_inner();

    let whole = Map::new()
        .with_title("A traced silhouette")
        .with_y_down(true)
        .with_layer(ZoneLayer::new().with_zone("", smooth.polygons().iter()));
    let red = Stroke::new(Color::rgb(178, 24, 43), 0.35);
    let head = Map::new()
        .with_title("Its ears")
        .with_y_down(true)
        .with_window([336.0, 368.0], [5.0, 42.0])
        .with_layer(ZoneLayer::new().with_zone("Pixels", stairs.polygons().iter()))
        .with_layer(
            PathLayer::polygons(smooth.polygons())
                .with_stroke(red)
                .with_legend("Spline"),
        );
    let figure = Figure::new().with_panel(whole).with_panel(head);
    wall.hang("A traced silhouette", Size::new(230.0, 102.0), &figure)
}

pub fn epure(wall: &Wall) -> Result<(), Error> {
    let bytes = include_bytes!("../../../../data/particles.csv");
    let input = Input::from_bytes("particles.csv", bytes.to_vec())?;
    let cloud = Table::read(&input, &table::Options::new())?.cloud()?;
    let hull = Hull::new(cloud.xyz())?;
    let title = "The convex hull of Maïti's 15 particles";
    let epure = Epure::new(&hull, cloud.xyz()).with_title(title);
    wall.hang(title, epure.fit_page(FIGURE_LIMIT), &epure)
}
