//! What a variable's attributes mean.

use netcdf_reader::{NcType, NcVariable};

use crate::raster::number::is_nodata;

/// A variable, named with the path of its group.
pub(super) struct Variable {
    pub(super) path: String,
    pub(super) details: NcVariable,
}

impl Variable {
    pub(super) fn text(&self, attribute: &str) -> Option<String> {
        let text = self.details.attribute(attribute)?.value.as_string()?;
        Some(text.trim_matches(['\0', ' ']).to_owned()).filter(|text| !text.is_empty())
    }

    fn numbers(&self, attribute: &str) -> Vec<f64> {
        let values = self
            .details
            .attribute(attribute)
            .and_then(|found| found.value.as_f64_vec());
        values.unwrap_or_default()
    }

    fn number(&self, attribute: &str) -> Option<f64> {
        self.numbers(attribute).first().copied()
    }

    pub(super) fn dimensions(&self) -> Vec<&str> {
        self.details
            .dimensions
            .iter()
            .map(|dimension| dimension.name.as_str())
            .collect()
    }

    pub(super) fn is_numeric(&self) -> bool {
        self.details.dtype.is_primitive()
            && !matches!(self.details.dtype, NcType::Char | NcType::String)
    }

    /// 0 for a longitude and 1 for a latitude, on the true globe and not a rotated one.
    pub(super) fn geographic_axis(&self) -> Option<usize> {
        let units = self.text("units").unwrap_or_default().to_ascii_lowercase();
        let direction = units
            .strip_prefix("degree")
            .map(|rest| rest.trim_start_matches(['s', '_', ' ']));
        match (direction, self.details.name.to_ascii_lowercase().as_str()) {
            (Some("east" | "e"), _) | (_, "lon" | "longitude") => Some(0),
            (Some("north" | "n"), _) | (_, "lat" | "latitude") => Some(1),
            _ => None,
        }
    }

    /// 0 if this is a coordinate along x, and 1 along y.
    pub(super) fn axis(&self) -> Option<usize> {
        let stated = self.text("axis").or_else(|| self.text("standard_name"));
        (self.geographic_axis().or_else(|| axis_of_name(&stated?)))
            .or_else(|| axis_of_name(&self.details.name))
    }

    /// Turns stored numbers into values, and those that mark a gap into NaN.
    pub(super) fn unpack(&self, values: &mut [f64]) {
        let dtype = &self.details.dtype;
        let unsigned = self
            .text("_Unsigned")
            .is_some_and(|text| text.eq_ignore_ascii_case("true"));
        let wrap = match dtype {
            NcType::Byte if unsigned => 256.0,
            NcType::Short if unsigned => 65_536.0,
            NcType::Int if unsigned => 4_294_967_296.0,
            _ => 0.0,
        };
        let stored = |value: f64| if value < 0.0 { value + wrap } else { value };
        let fill = self
            .number("_FillValue")
            .or_else(|| default_fill(dtype).filter(|_| !unsigned));
        let gaps = Vec::from_iter(
            self.numbers("missing_value")
                .into_iter()
                .chain(fill)
                .map(stored),
        );
        let (scale, offset) = (
            self.number("scale_factor").unwrap_or(1.0),
            self.number("add_offset").unwrap_or(0.0),
        );
        let (range, bounds_unpacked) = self.valid_range();
        let range = range.map(|bound| {
            if bound.is_finite() {
                stored(bound)
            } else {
                bound
            }
        });
        let single = *dtype == NcType::Float;
        for value in values {
            let raw = stored(*value);
            let unpacked = raw * scale + offset;
            let judged = if bounds_unpacked { unpacked } else { raw };
            let gap = gaps
                .iter()
                .any(|&gap| raw == gap || (single && is_nodata(raw, gap)));
            *value = if gap || judged < range[0] || judged > range[1] {
                f64::NAN
            } else {
                unpacked
            };
        }
    }

    /// The valid range, and whether it is one of unpacked values. CF wants it in the stored type,
    /// but many files give real bounds for packed integers.
    fn valid_range(&self) -> ([f64; 2], bool) {
        use netcdf_reader::NcAttrValue::{Doubles, Floats};
        let range = match self.numbers("valid_range")[..] {
            [min, max] => [min, max],
            _ => [
                self.number("valid_min").unwrap_or(f64::NEG_INFINITY),
                self.number("valid_max").unwrap_or(f64::INFINITY),
            ],
        };
        let mut bounds = self
            .details
            .attributes
            .iter()
            .filter(|found| found.name.starts_with("valid_"));
        let real = bounds.any(|found| matches!(found.value, Floats(_) | Doubles(_)));
        (
            range,
            real && !matches!(self.details.dtype, NcType::Float | NcType::Double),
        )
    }

    pub(super) fn label(&self) -> String {
        let short = self.text("long_name").filter(|name| name.len() <= 60);
        short.unwrap_or_else(|| self.details.name.clone())
    }
}

pub(super) fn axis_of_name(name: &str) -> Option<usize> {
    match name.to_ascii_lowercase().as_str() {
        "x" | "lon" | "longitude" | "easting" | "projection_x_coordinate" | "grid_longitude" => {
            Some(0)
        }
        "y" | "lat" | "latitude" | "northing" | "projection_y_coordinate" | "grid_latitude" => {
            Some(1)
        }
        _ => None,
    }
}

/// What the NetCDF library leaves where nothing was written.
fn default_fill(dtype: &NcType) -> Option<f64> {
    match dtype {
        NcType::Short => Some(-32767.0),
        NcType::UShort => Some(65535.0),
        NcType::Int => Some(-2_147_483_647.0),
        NcType::UInt => Some(4_294_967_295.0),
        NcType::Float | NcType::Double => Some(9.969_209_968_386_869e36),
        _ => None,
    }
}
