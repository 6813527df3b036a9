//! NetCDF, classic and version 4, by the CF conventions.

mod variable;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use epure_iso::{Placement, Samples};
use netcdf_reader::{NcFile, NcGroup, NcSliceInfo, NcSliceInfoElem, RangeRequestStorage};

use self::variable::{Variable, axis_of_name};
use super::number::gather;
use super::options::choose_variable;
use super::source::{Body, sized};
use super::{Header, Options};
use crate::limits::MAX_CELLS;
use crate::{Crs, Error, Input};

pub(super) fn open(input: &Input, options: &Options) -> Result<(Header, Body), Error> {
    // The parser is another crate's, and a damaged file must not take the caller down with it.
    catch_unwind(AssertUnwindSafe(|| Contents::open(input)?.raster(options)))
        .unwrap_or_else(|_| Err(damaged(input, "its structure is impossible")))
}

fn damaged(input: &Input, reason: impl std::fmt::Display) -> Error {
    (input.invalid(format_args!(
        "the NetCDF file is cut short, damaged or unusual ({reason})"
    )))
    .with_remedy("download it again, or convert it with `gdal_translate FILE out.tif`")
}

struct Contents<'a> {
    input: &'a Input,
    file: NcFile,
    variables: Vec<Variable>,
}

impl<'a> Contents<'a> {
    fn open(input: &'a Input) -> Result<Self, Error> {
        let source = input.clone();
        let storage = RangeRequestStorage::new(input.size(), move |offset, length| {
            let bytes = source
                .slice(offset, length as u64)
                .map_err(std::io::Error::other)?;
            Ok(bytes.into_owned())
        });
        let file =
            NcFile::from_storage(Arc::new(storage)).map_err(|error| damaged(input, error))?;
        let mut variables = Vec::new();
        collect(
            file.root_group().map_err(|error| damaged(input, error))?,
            "",
            &mut variables,
        );
        Ok(Self {
            input,
            file,
            variables,
        })
    }

    /// The variable of this name in the group of `near`, or else in any.
    fn find(&self, name: &str, near: &Variable) -> Option<&Variable> {
        let group = near
            .path
            .strip_suffix(&near.details.name)
            .unwrap_or_default();
        let mut named = self
            .variables
            .iter()
            .filter(|variable| variable.details.name == name);
        named
            .clone()
            .find(|variable| variable.path == format!("{group}{name}"))
            .or_else(|| named.next())
    }

    fn coordinate(&self, dimension: &str, near: &Variable) -> Option<&Variable> {
        self.find(dimension, near)
            .filter(|found| found.is_numeric() && found.dimensions() == [dimension])
    }

    fn choose(&self, wanted: Option<&str>) -> Result<&Variable, Error> {
        let attributes = [
            "bounds",
            "coordinates",
            "ancillary_variables",
            "climatology",
        ];
        let lists = self
            .variables
            .iter()
            .flat_map(|variable| attributes.map(|name| variable.text(name)));
        let helpers = Vec::from_iter(lists.flatten()).join(" ");
        let is_data = |variable: &Variable| {
            let name = &variable.details.name;
            let helper = helpers.split_whitespace().any(|helper| helper == name);
            !helper && !name.ends_with("_bnds") && variable.geographic_axis().is_none()
        };
        let grids = Vec::from_iter(
            self.variables
                .iter()
                .filter(|v| v.is_numeric() && v.details.ndim() >= 2),
        );
        let names = Vec::from_iter(grids.iter().map(|grid| (grid.path.as_str(), is_data(grid))));
        Ok(grids[choose_variable(self.input, &names, wanted)?])
    }

    /// Which dimensions are x and y: those that say so, or else the last two.
    fn plane(&self, variable: &Variable) -> [usize; 2] {
        let dimensions = variable.dimensions();
        let axis = |name: &&str| {
            self.coordinate(name, variable)
                .map_or_else(|| axis_of_name(name), Variable::axis)
        };
        match [0, 1].map(|wanted| {
            dimensions
                .iter()
                .position(|name| axis(name) == Some(wanted))
        }) {
            [Some(x), Some(y)] => [x, y],
            _ => [dimensions.len() - 1, dimensions.len() - 2],
        }
    }

    /// The values along the `kept` dimensions, in the `layer` that counts through all the others.
    fn read(&self, variable: &Variable, kept: &[&str], mut layer: u64) -> Result<Vec<f64>, Error> {
        let (mut selections, mut count) = (Vec::new(), 1_u64);
        for dimension in variable.details.dimensions.iter().rev() {
            selections.insert(
                0,
                if kept.contains(&dimension.name.as_str()) {
                    count = count.saturating_mul(dimension.size);
                    NcSliceInfoElem::Slice {
                        start: 0,
                        end: dimension.size,
                        step: 1,
                    }
                } else {
                    let index = layer % dimension.size.max(1);
                    layer /= dimension.size.max(1);
                    NcSliceInfoElem::Index(index)
                },
            );
        }
        self.input.check_limit(count, MAX_CELLS, "samples")?;
        if self.file.as_classic().is_some() {
            self.input.require(count)?;
        }
        // The reader cannot fail gently for want of memory, so ask for as much beforehand.
        self.input.reserve::<f64>(2 * count)?;
        let array = self
            .file
            .read_variable_slice_as_f64(&variable.path, &NcSliceInfo { selections });
        let mut values = Vec::from_iter(array.map_err(|error| damaged(self.input, error))?);
        if values.len() as u64 != count {
            return Err(damaged(
                self.input,
                "a variable is not of the size that it states",
            ));
        }
        variable.unpack(&mut values);
        Ok(values)
    }

    fn raster(&self, options: &Options) -> Result<(Header, Body), Error> {
        let variable = self.choose(options.variable.as_deref())?;
        let (shape, dimensions) = (variable.details.shape(), variable.dimensions());
        let [x, y] = self.plane(variable);
        let mut header = sized(self.input, shape[x], shape[y])?;
        let others = (0..shape.len()).filter(|index| ![x, y].contains(index));
        let layers = others.fold(1, |count: u64, index| count.saturating_mul(shape[index]));
        let layer = options.choose_band(self.input, layers, &mut header)?;
        let kept = [dimensions[x], dimensions[y]];
        let mut samples = narrowed(self.read(variable, &kept, layer as u64)?);
        if samples.len() != header.columns * header.rows {
            return Err(damaged(self.input, "a dimension is used more than once"));
        }
        if x < y {
            samples = gather(&samples, header.size(), |column, row| {
                column * header.rows + row
            });
        }
        (header.names[2], header.units[2]) = (Some(variable.label()), variable.text("units"));
        self.place(variable, kept, &mut header)?;
        Ok((header, Body::Whole(samples)))
    }

    /// Places the grid by its coordinate variables, or else by longitudes and latitudes for each
    /// of its samples.
    fn place(
        &self,
        variable: &Variable,
        kept: [&str; 2],
        header: &mut Header,
    ) -> Result<(), Error> {
        let listed = variable.text("coordinates").unwrap_or_default();
        let auxiliary = |axis: usize| {
            let mut found = listed
                .split_whitespace()
                .filter_map(|name| self.find(name, variable));
            let spans = |found: &Variable| {
                found.dimensions().ends_with(&[kept[1], kept[0]])
                    || found.dimensions() == [kept[axis]]
            };
            found.find(|found| found.axis() == Some(axis) && spans(found))
        };
        let axes = match kept.map(|dimension| self.coordinate(dimension, variable)) {
            [Some(x), Some(y)] => [x, y],
            _ => match [0, 1].map(auxiliary) {
                [Some(x), Some(y)] if (x.details.ndim() == 1) == (y.details.ndim() == 1) => [x, y],
                _ => return Ok(()),
            },
        };
        let (mut x, y) = (self.read(axes[0], &kept, 0)?, self.read(axes[1], &kept, 0)?);
        header.geographic = axes.map(Variable::geographic_axis) == [Some(0), Some(1)];
        if header.geographic {
            unwrap_longitudes(&mut x, header.columns);
        }
        header.place(if axes[0].details.ndim() == 1 {
            Placement::axes(x, y)
        } else {
            Placement::curvilinear(x, y)
        });
        for (index, axis) in axes.iter().enumerate() {
            (header.names[index], header.units[index]) = (Some(axis.label()), axis.text("units"));
        }
        let mapping = variable
            .text("grid_mapping")
            .and_then(|name| self.find(&name, variable));
        let stated = |name: &str| mapping?.text(name)?.parse::<Crs>().ok();
        let crs = ["crs_wkt", "spatial_ref", "epsg_code"]
            .into_iter()
            .find_map(stated);
        // A system in metres does not describe axes in kilometres, or in degrees.
        header.crs = crs.filter(|crs| {
            crs.is_geographic() == header.geographic && header.units[0].as_deref() != Some("km")
        });
        header.unnamed_crs = mapping.is_some() && header.crs.is_none() && !header.geographic;
        Ok(())
    }
}

fn collect(group: &NcGroup, prefix: &str, variables: &mut Vec<Variable>) {
    variables.extend(group.variables.iter().map(|details| Variable {
        path: format!("{prefix}{}", details.name),
        details: details.clone(),
    }));
    for child in &group.groups {
        collect(child, &format!("{prefix}{}/", child.name), variables);
    }
}

/// Lets longitudes run on past the antimeridian, or past 360.
fn unwrap_longitudes(longitudes: &mut [f64], columns: usize) {
    for index in 1..longitudes.len() {
        let before = longitudes[index
            - if index.is_multiple_of(columns) {
                columns
            } else {
                1
            }];
        if (longitudes[index] - before).abs() > 270.0 && columns > 2 {
            longitudes[index] -= 360.0 * ((longitudes[index] - before) / 360.0).round();
        }
    }
}

/// The values in single precision, if that loses nothing.
fn narrowed(values: Vec<f64>) -> Samples<'static> {
    if values
        .iter()
        .all(|&value| f64::from(value as f32) == value || value.is_nan())
    {
        return Vec::from_iter(values.iter().map(|&value| value as f32)).into();
    }
    values.into()
}
