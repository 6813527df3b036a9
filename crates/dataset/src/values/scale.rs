//! The user's scale and offset.

use epure_formats::Scaling;
use epure_formats::note::Mention;
use epure_formats::phrase;
use epure_iso::Samples;
use epure_mesh::Surface;

use super::widened;
use crate::{Data, Dataset, Error};

/// The values of `samples`, with NaN for the missing ones.
pub(crate) fn scaled(
    name: &str,
    samples: &Samples<'_>,
    nodata: Option<f64>,
    scaling: Scaling,
) -> Result<Vec<f64>, Error> {
    let is_single = matches!(samples, Samples::F32(_));
    let values = widened(samples, nodata, |z| value(scaling, is_single, z));
    match values.iter().any(|value| value.is_infinite()) {
        true => Err(overflow(name)),
        false => Ok(values),
    }
}

fn value(scaling: Scaling, is_single: bool, stored: f64) -> f64 {
    // Heights that a mesh has added between single-precision ones are not of that precision.
    match is_single && f64::from(stored as f32) == stored {
        true => scaling.apply_to_single(stored as f32),
        false => scaling.apply(stored),
    }
}

fn overflow(name: &str) -> Error {
    let [scale, offset] = ["z_scale", "z_offset"].map(Mention::Option);
    let cause = phrase![scale, " and ", offset, " take the values past 1e308"];
    Error::data(name, cause)
}

impl Dataset {
    pub(crate) fn scaled(mut self, scaling: Scaling) -> Result<Self, Error> {
        if scaling.is_identity() {
            return Ok(self);
        }
        let (name, is_single) = (&self.name, self.axes.is_stored_single);
        let value = |z| value(scaling, is_single, z);
        self.data = match self.data {
            Data::Grid(raster) if raster.header().has_color_values() => {
                let cause = "these values are colours, which cannot be scaled";
                return Err(Error::options(name, cause));
            }
            Data::Grid(raster) => {
                let values = scaled(name, raster.samples(), raster.header().nodata(), scaling)?;
                Data::Grid(raster.with_samples(values)?)
            }
            Data::Mesh(mesh) => Data::Mesh(
                mesh.with_heights(|_, z| value(z))
                    .map_err(|_| overflow(name))?,
            ),
            Data::Surface(surface) => {
                let points = surface.points().iter().map(|&[x, y, z]| [x, y, value(z)]);
                let surface = Surface::new(&Vec::from_iter(points), surface.triangles());
                Data::Surface(surface.map_err(|_| overflow(name))?)
            }
            Data::Points(cloud) => Data::Points(cloud),
        };
        for [_, _, z] in self.sphere.iter_mut().flat_map(|it| &mut it.points) {
            *z = value(*z);
        }
        self.axes.scale(scaling);
        Ok(self)
    }
}
