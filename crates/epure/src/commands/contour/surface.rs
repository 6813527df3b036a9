//! The three kinds of surface that can be contoured, behind one face.

use epure_formats::raster::Raster;
use epure_formats::vector::Layer;
use epure_iso::smooth::Bicubic;
use epure_iso::{Contours, Grid, triangles};

use super::{Args, tally};
use crate::args::Smooth;
use crate::failure::Failure;
use crate::summary::{Summary, grouped};
use crate::survey::{Loaded, Source};

/// The lowest and the highest value, unless all are missing.
pub type Range = Option<[f64; 2]>;

#[derive(Debug)]
pub struct Surface {
    name: String,
    data: Loaded,
}

impl Surface {
    pub fn read(args: &Args, source: Source<'_>) -> Result<Self, Failure> {
        let name = source.input.name().to_owned();
        let data = args.mesh.load(source)?;
        if let Loaded::Grid(raster) = &data {
            source.console.warn_about(&name, raster.header().warnings());
        }
        Ok(Self { name, data })
    }

    pub fn of_formula(args: &Args) -> Result<Self, Failure> {
        let extent = args
            .raster
            .extent
            .ok_or_else(|| Failure::usage("--formula needs --extent"))?;
        let raster = args.formula.sample(extent)?;
        Ok(Self {
            name: args.formula.text().to_owned(),
            data: Loaded::Grid(
                raster
                    .with_nodata(args.raster.nodata)
                    .with_crs(args.raster.crs.clone()),
            ),
        })
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn data(&self) -> &Loaded {
        &self.data
    }

    /// Traces the levels, on the smooth surface if that was asked for.
    pub fn contours(
        &self,
        args: &Args,
        summary: &mut Summary,
    ) -> Result<(Contours, Range), Failure> {
        let levels = args.levels.levels();
        let pieces = (args.shape.smooth == Some(Smooth::Surface)).then_some(args.shape.subdivide);
        let too_fine = |error: &dyn std::fmt::Display| {
            Failure::input(format!(
                "{error}; try a lower --subdivide, or --smooth spline"
            ))
        };
        match &self.data {
            Loaded::Grid(raster) => {
                let grid = cropped(args, raster)?;
                tally::summarise_grid([grid.columns(), grid.rows()], raster.header(), summary);
                let contours = match pieces {
                    None => grid.contours(&levels)?,
                    Some(pieces) => Bicubic::new()
                        .with_subdivisions(pieces)
                        .apply(&grid)
                        .map_err(|error| too_fine(&error))?
                        .contours(&levels)?,
                };
                Ok((contours, grid.range()))
            }
            Loaded::Mesh(survey) => {
                survey.summarise(summary);
                let refined = pieces.map(|pieces| survey.mesh.refine(pieces));
                let refined = refined.transpose().map_err(|error| too_fine(&error))?;
                let mesh = refined.as_ref().unwrap_or(&survey.mesh);
                let range = survey.mesh.bounds().map(|corner| corner[2]);
                Ok((triangles::contours(mesh, &levels)?, Some(range)))
            }
            Loaded::Surface(_) if args.fill || pieces.is_some() => Err(Failure::input(
                "the surface overhangs, so it has level curves but no bands and no smooth \
                 surface; leave out --fill and --smooth surface",
            )),
            Loaded::Surface(surface) => {
                let count = surface.triangles().len();
                let text = format!("{} triangles, with overhangs", grouped(count));
                summary.row("Surface", text).field("triangles", count);
                let range = surface.bounds().map(|corner| corner[2]);
                Ok((triangles::slices(surface, &levels)?, Some(range)))
            }
        }
    }

    /// `layer` with this surface's coordinate system and orientation.
    pub fn describe(&self, layer: Layer) -> Layer {
        match &self.data {
            Loaded::Grid(raster) => layer.for_raster(raster.header()),
            Loaded::Mesh(survey) => match &survey.header {
                Some(header) => layer.for_raster(header),
                None => layer.with_crs(survey.crs.clone()),
            },
            Loaded::Surface(_) => layer,
        }
    }
}

/// The part of `raster` that the flags ask for.
pub fn cropped<'a>(args: &Args, raster: &'a Raster) -> Result<Grid<'a>, Failure> {
    let grid = raster.grid().with_saddle(args.levels.saddle());
    Ok(match args.window {
        Some(window) => grid.window(window.x, window.y)?,
        None => grid,
    })
}
