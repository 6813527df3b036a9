//! Chooses the reader for a volume.

use super::stack::NAMES;
use super::{array, nifti};
use crate::note::{Mention, Note};
use crate::raster::voxels::Voxels;
use crate::raster::{Options, npz};
use crate::{Error, Format, Input, phrase};

impl Voxels {
    /// Reads a NIfTI scan, an `.npy` or `.npz` array of the shape (z, y, x), or a NetCDF variable.
    ///
    /// Of the `options`, those apply that choose a variable, a time and selections of further
    /// dimensions, and the nodata value.
    ///
    /// # Errors
    /// If the file is damaged or too large, or holds no volume.
    pub fn read(input: &Input, options: &Options) -> Result<Self, Error> {
        let format = input.format();
        let mut voxels = match format {
            Format::Nifti | Format::Npy if options.variable.is_some() => {
                let error = input.invalid(format_args!("a {format} file has no named variables"));
                return Err(error.with_remedy(phrase!["leave out ", Mention::Option("variable")]));
            }
            Format::Nifti => nifti::open(input)?.whole(options)?,
            Format::Npy => array::open(input)?.whole(options)?,
            Format::Npz => archive(input, options)?,
            #[cfg(feature = "netcdf")]
            Format::NetCdf => crate::raster::netcdf::volume(input, options)?,
            #[cfg(not(feature = "netcdf"))]
            Format::NetCdf => return Err(input.needs_feature("netcdf")),
            _ => {
                let error = input.invalid(format_args!(
                    "this is a {format} file, which holds no volume"
                ));
                return Err(
                    error.with_remedy("give NIfTI, NetCDF, or an .npy array of three dimensions")
                );
            }
        };
        voxels.header.nodata = options.nodata.filter(|it| it.is_finite());
        Ok(voxels)
    }

    /// Says where the first and the last sample lie along x, y and z, unless the file has.
    /// Returns whether it did.
    pub fn spread_over(&mut self, ranges: [[f64; 2]; 3]) -> bool {
        if self.header.georeferenced {
            return false;
        }
        for (axis, [first, last]) in ranges.into_iter().enumerate() {
            let values = self.along(axis);
            let steps = values.len().max(2) as f64 - 1.0;
            for (index, value) in (0_u32..).map(f64::from).zip(values) {
                *value = first * ((steps - index) / steps) + last * (index / steps);
            }
        }
        true
    }

    /// The coordinates along x, y or z, of an array whose transform only exchanges its axes.
    fn along(&mut self, axis: usize) -> &mut Vec<f64> {
        let stored = self
            .transform
            .and_then(|rows| rows[axis].iter().position(|&it| it != 0.0));
        &mut self.axes[stored.unwrap_or(axis)]
    }
}

/// An array of an `.npz` file, placed by its vectors x, y and z if it has all three.
fn archive(input: &Input, options: &Options) -> Result<Voxels, Error> {
    let entries = npz::entries(input)?;
    let chosen = npz::choose(input, &entries, options.variable.as_deref())?;
    let mut voxels = array::stack(chosen.array(input)?)?.whole(options)?;
    voxels.header.names[2] = Some(chosen.name.clone()).filter(|name| !name.starts_with("arr_"));
    voxels.header.meaning.sources[2] = Some(chosen.name.clone());
    let named = |name| {
        entries
            .iter()
            .find(|it| it.shape.len() == 1 && it.name.eq_ignore_ascii_case(name))
    };
    let [Some(x), Some(y), Some(z)] = NAMES.map(named) else {
        return Ok(voxels);
    };
    let lengths = [z.shape[0], y.shape[0], x.shape[0]];
    if lengths[..] != chosen.shape {
        let text = format!(
            "the arrays x, y and z do not fit {} as (z, y, x), and are not used",
            chosen.name
        );
        voxels.header.notes.push(Note::new("unused-axes", text));
        return Ok(voxels);
    }
    for (axis, vector) in [x, y, z].into_iter().enumerate() {
        *voxels.along(axis) = vector.array(input)?.reals()?;
    }
    voxels.header.georeferenced = true;
    voxels.header.meaning.sources[..2]
        .clone_from_slice(&[Some(x.name.clone()), Some(y.name.clone())]);
    voxels.upright.source = Some(z.name.clone());
    Ok(voxels)
}
