//! The hull of a cloud.

use epure::formats::Input;
use epure::formats::table::{self, Table};
use epure::hull3d::Hull;
use epure::render::hull::Epure;
use epure::{Error, FIGURE_LIMIT};

use super::Wall;

pub fn epure(wall: &Wall) -> Result<(), Error> {
    let bytes = include_bytes!("../../../../data/particles.csv");
    let input = Input::from_bytes("particles.csv", bytes.to_vec())?;
    let cloud = Table::read(&input, &table::Options::new())?.cloud()?;
    let hull = Hull::new(cloud.xyz())?;
    let title = "The convex hull of Maïti's 15 particles";
    let epure = Epure::new(&hull, cloud.xyz()).with_title(title);
    wall.hang(title, epure.fit_page(FIGURE_LIMIT), &epure)
}
