//! Any grid, image, survey or mesh as a filled contour map, in `map.pdf`: `figure DATA`.

use std::path::Path;

use epure::{Error, Job, Options};

/// Draws the map, and prints what had to be guessed.
pub fn draw(data: &Path, map: &Path) -> Result<(), Error> {
    let options = Options::new().with_fill(true);
    let job = Job::contour(data).with_options(options).with_output(map);
    for note in job.run()?.notes() {
        eprintln!("{note}");
    }
    Ok(())
}

fn main() -> Result<(), Error> {
    let data = std::env::args_os().nth(1).unwrap_or("dem.tif".into());
    draw(data.as_ref(), "map.pdf".as_ref())
}
