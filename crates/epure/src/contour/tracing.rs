//! The contours of a dataset, whatever its kind.

use std::fmt::Display;

use epure_dataset::{Data, Dataset};
use epure_formats::note::grouped;
use epure_formats::phrase;
use epure_iso::smooth::Bicubic;
use epure_iso::{Contours, triangles};

use super::levels;
use super::tally::{self, Range};
use crate::error::About;
use crate::job::Run;
use crate::options::Smooth;
use crate::{Error, Mention, Options, Task};

/// The contours that [`Job::contour`](crate::Job::contour) makes of a dataset: at the options'
/// levels, and smoothed or thinned as they ask.
///
/// # Errors
/// If the options make no sense or do not suit the data, or the result would be too large.
pub fn contours(dataset: &Dataset, options: &Options) -> Result<Contours, Error> {
    let (contours, _) = trace(&mut Run::start(Task::Contour, options, None)?, dataset)?;
    Ok(contours)
}

pub(super) fn trace(run: &mut Run<'_>, dataset: &Dataset) -> Result<(Contours, Range), Error> {
    let (options, name) = (run.options, dataset.name());
    let levels = levels::chosen(options);
    let is_smooth = options.smoothing.smooth == Some(Smooth::Surface);
    let pieces = is_smooth.then(|| options.subdivisions());
    let (contours, range) = match dataset.data() {
        Data::Grid(raster) => {
            let saddle = options.levels.saddle.unwrap_or_default();
            let grid = dataset.grid()?.with_saddle(saddle);
            let size = [grid.columns(), grid.rows()];
            tally::summarise_grid(size, raster.header(), &mut run.summary);
            let finer = pieces.map(|pieces| Bicubic::new().with_subdivisions(pieces).apply(&grid));
            let finer = finer.transpose().map_err(too_fine).about(name)?;
            let contours = finer.as_ref().unwrap_or(&grid).contours(&levels);
            (contours, grid.range())
        }
        Data::Mesh(mesh) => {
            run.summarise_mesh(dataset)?;
            let finer = pieces.map(|pieces| mesh.refine(pieces));
            let finer = finer.transpose().map_err(too_fine).about(name)?;
            let contours = triangles::contours(finer.as_ref().unwrap_or(mesh), &levels);
            (contours, Some(mesh.bounds().map(|corner| corner[2])))
        }
        Data::Surface(_) if options.levels.fill || is_smooth => {
            let problem =
                "the surface overhangs, so it has level curves but no bands and no smooth surface";
            let (fill, smooth) = (
                Mention::Option("fill"),
                Mention::setting("smooth", "surface"),
            );
            let remedy = phrase!["leave out ", fill, " and ", smooth];
            return Err(Error::data(problem).with_remedy(remedy).in_file(name));
        }
        Data::Surface(surface) => {
            let count = surface.triangles().len();
            let text = format!("{} triangles, with overhangs", grouped(count));
            run.summary
                .add_row("Surface", text)
                .set_field("triangles", count);
            let range = surface.bounds().map(|corner| corner[2]);
            (triangles::slices(surface, &levels), Some(range))
        }
        _ => return Err(Error::data("loose points have no contours").in_file(name)),
    };
    let contours = contours.and_then(|contours| run.reshape(contours));
    Ok((contours.about(name)?, range))
}

fn too_fine(error: impl Display) -> Error {
    let (subdivide, spline) = (
        Mention::Option("subdivide"),
        Mention::setting("smooth", "spline"),
    );
    Error::data(error.to_string()).with_remedy(phrase!["try a lower ", subdivide, ", or ", spline])
}
