//! Choosing and overriding what a raster holds.

use epure_iso::Placement;

use super::{Header, RgbHeights, Selection, Time};
use crate::note::{Mention, Note};
use crate::{Crs, Error, Input, phrase};

/// How the pixels of a picture become numbers. Rasters without colour or transparency give their
/// own values in every case but [`Colors`](Self::Colors).
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Pixels {
    /// As a surface: the luma of a colour. Wholly transparent pixels are missing.
    #[default]
    Values,
    /// As they look: the luma with the picture laid on white, or on black if it is all light.
    Brightness,
    /// As classes: the palette index, the grey value, or `0xRRGGBB`. Transparent pixels are
    /// missing.
    Classes,
    /// As `0xRRGGBB`, also for grey and palette pixels. Transparent pixels are missing.
    Colors,
    /// As [`Classes`](Self::Classes), unless some pixels are partly transparent. All are then
    /// `0xTTRRGGBB`, where `TT` is 0 for an opaque one.
    Translucent,
}

/// How to read a raster. The default reads what the file itself says.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Options {
    pub(super) band: Option<usize>,
    pub(super) variable: Option<String>,
    pub(super) time: Option<Time>,
    pub(super) selections: Vec<Selection>,
    pub(super) pixels: Pixels,
    pub(super) rgb_heights: Option<RgbHeights>,
    pub(super) nodata: Option<f64>,
    pub(super) extent: Option<[[f64; 2]; 2]>,
    pub(super) crs: Option<Crs>,
    pub(super) flip_y: bool,
    pub(super) positions_on_globe: bool,
    /// Whether the file's scale is left out, as it is by a virtual raster.
    pub(super) as_stored: bool,
    /// Whether the file is a tile of a mosaic, and so may be one of thousands.
    pub(super) is_nested: bool,
}

impl Options {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses, counting from 0, a band, a colour channel, or a time step or other layer.
    #[must_use]
    pub fn with_band(mut self, band: impl Into<Option<usize>>) -> Self {
        self.band = band.into();
        self
    }

    /// Chooses a variable of a NetCDF file, or an array of an `.npz` archive.
    #[must_use]
    pub fn with_variable(mut self, name: impl Into<String>) -> Self {
        self.variable = Some(name.into());
        self
    }

    /// Chooses a step of the time axis. Where there is no such axis, a step is a band.
    #[must_use]
    pub fn with_time(mut self, time: impl Into<Option<Time>>) -> Self {
        self.time = time.into();
        self
    }

    /// Cuts one more dimension of a NetCDF variable or a volume. The two that remain are x and y.
    #[must_use]
    pub fn with_selection(mut self, selection: Selection) -> Self {
        self.selections.push(selection);
        self
    }

    /// Accepts a curved NetCDF grid that no plane of longitude and latitude holds, such as one over
    /// a pole. The caller must then heed [`Header::positions_on_globe`].
    #[must_use]
    pub fn with_positions_on_globe(mut self, accept: bool) -> Self {
        self.positions_on_globe = accept;
        self
    }

    /// Chooses how colours and transparency become numbers.
    #[must_use]
    pub fn with_pixels(mut self, pixels: Pixels) -> Self {
        self.pixels = pixels;
        self
    }

    /// Reads a picture's colours as heights in metres, whatever its band and pixels are to be.
    /// Transparent pixels are missing.
    #[must_use]
    pub fn with_rgb_heights(mut self, coding: impl Into<Option<RgbHeights>>) -> Self {
        self.rgb_heights = coding.into();
        self
    }

    /// Declares the value that marks a missing sample, in place of the file's.
    #[must_use]
    pub fn with_nodata(mut self, nodata: impl Into<Option<f64>>) -> Self {
        self.nodata = nodata.into();
        self
    }

    /// Says where the first and last column (`x`) and row (`y`) of a matrix or image lie.
    /// A georeferenced raster is then refused.
    #[must_use]
    pub fn with_extent(mut self, x: [f64; 2], y: [f64; 2]) -> Self {
        self.extent = Some([x, y]);
        self
    }

    /// Names the coordinate system, in place of the file's.
    #[must_use]
    pub fn with_crs(mut self, crs: impl Into<Option<Crs>>) -> Self {
        self.crs = crs.into();
        self
    }

    /// Reverses the rows: the first lies where the last would.
    #[must_use]
    pub fn with_flip_y(mut self, flip: bool) -> Self {
        self.flip_y = flip;
        self
    }

    pub(super) fn has_extent(&self) -> bool {
        self.extent.is_some()
    }

    /// These options for a file without a time axis, where a step is a band.
    pub(super) fn with_step_as_band(&self, input: &Input) -> Result<Self, Error> {
        let [band, time] = ["band", "time"].map(Mention::Option);
        match self.time.as_ref().map(Time::index) {
            None => Ok(self.clone()),
            Some(None) => Err(input
                .invalid("it has no time axis, and so no dates")
                .with_remedy(phrase!["leave out ", time, ", or give ", band])),
            Some(step) if self.band.is_none() || self.band == step => {
                Ok(self.clone().with_band(step))
            }
            Some(_) => Err(input
                .invalid("it has no time axis, so a step is a band, and two are chosen")
                .with_remedy(phrase!["leave out ", time, " or ", band])),
        }
    }

    /// The band to read, of the `count` that the file has, with a warning if none was chosen.
    pub(super) fn choose_band(
        &self,
        input: &Input,
        count: u64,
        header: &mut Header,
    ) -> Result<usize, Error> {
        if self.band.is_none() && count > 1 {
            let text = format!("it has {count} bands or steps, and the first is used");
            header.notes.push(
                Note::new("first-band", text)
                    .with_fact("bands", count)
                    .with_remedy(phrase!["choose another with ", Mention::Option("band")]),
            );
        }
        self.checked_band(input, count)
    }

    /// The band to read, if it is among the `count` that the file has.
    pub(super) fn checked_band(&self, input: &Input, count: u64) -> Result<usize, Error> {
        let band = self.band.unwrap_or(0);
        if band as u64 >= count {
            let (asked, plural) = (band as u128 + 1, if count == 1 { "" } else { "s" });
            let error = input.invalid(format_args!(
                "it has {count} band{plural}, so there is no band {asked}"
            ));
            let option = Mention::Option(if self.time.is_some() { "time" } else { "band" });
            return Err(match count {
                0 => error,
                1 => error.with_remedy(phrase!["leave out ", option]),
                // People count bands from 1, as GDAL does, but `with_band` takes an index.
                _ => error
                    .with_remedy(phrase!["give ", option, format!(" from 1 to {count}")])
                    .with_aside("`with_band` takes one less"),
            });
        }
        Ok(band)
    }

    /// Lays the overrides, and a `.prj` file, over what a reader found.
    pub(crate) fn apply(&self, input: &Input, header: &mut Header) -> Result<(), Error> {
        header.nodata = self.nodata.or(header.nodata).filter(|v| v.is_finite());
        let stated = self.crs.clone().or(header.crs.take());
        header.crs = stated.or_else(|| super::sidecars::system(input, header));
        if let (Some(cause), None) = (&header.unnamed_crs, &header.crs) {
            let text =
                format!("its coordinate system has no EPSG code, and is not passed on: {cause}");
            header.notes.push(
                Note::new("unnamed-crs", text)
                    .with_remedy(phrase!["name one with ", Mention::Option("crs")]),
            );
        }
        if let Some([x, y]) = self.extent {
            if header.georeferenced {
                return Err(input
                    .invalid("the file itself says where its samples lie")
                    .with_remedy(phrase![
                        "leave out ",
                        Mention::Option("extent"),
                        ", or crop with ",
                        Mention::Option("window")
                    ]));
            }
            header.placement = Placement::Extent { x, y };
            header.y_down &= y[0] < y[1];
        }
        if self.flip_y && header.georeferenced {
            let [flip, down, up] = ["flip_y", "reverse_y", "no_reverse_y"].map(Mention::Option);
            let text = phrase![
                "the file says where its rows lie, and ",
                flip,
                " moves their values to other places"
            ];
            let remedy = phrase!["to turn only the axis over, give ", down, " or ", up];
            header
                .notes
                .push(Note::new("rows-moved", text).with_remedy(remedy));
        }
        if self.flip_y {
            reverse_rows(header);
        }
        Ok(())
    }
}

/// Which of the named grids to read. Unless one is `wanted`, it must be the only one that is
/// marked as data rather than as coordinates, or be called z.
pub(super) fn choose_variable(
    input: &Input,
    grids: &[(&str, bool)],
    wanted: Option<&str>,
) -> Result<usize, Error> {
    let all = 0..grids.len();
    if all.is_empty() {
        return Err(input
            .invalid("it holds no array of two or more dimensions")
            .with_remedy("save the grid as one"));
    }
    let mut data = Vec::from_iter(all.clone().filter(|&index| grids[index].1));
    if data.is_empty() {
        data.extend(all.clone());
    }
    let named = |name: &str| {
        let exact = all
            .clone()
            .find(|&index| grids[index].0 == name.trim_start_matches('/'));
        exact.or_else(|| {
            all.clone()
                .find(|&index| grids[index].0.eq_ignore_ascii_case(name))
        })
    };
    let names = Vec::from_iter(data.iter().take(40).map(|&index| grids[index].0)).join(", ");
    let remedy = phrase![
        format!("choose among {names} with "),
        Mention::Option("variable")
    ];
    match (wanted, &data[..]) {
        (Some(name), _) => named(name).ok_or_else(|| {
            input
                .invalid(format_args!("it holds no grid called \"{name}\""))
                .with_remedy(remedy)
        }),
        (None, [only]) => Ok(*only),
        (None, _) => named("z").ok_or_else(|| {
            input
                .ambiguous(format_args!("it holds {} grids", data.len()))
                .with_remedy(remedy)
        }),
    }
}

fn reverse_rows(header: &mut Header) {
    for values in header.positions_on_globe.iter_mut().flatten() {
        values.reverse();
        values.chunks_mut(header.columns).for_each(<[f64]>::reverse);
    }
    match &mut header.placement {
        Placement::Affine {
            origin, row_step, ..
        } => {
            let last = header.rows.saturating_sub(1) as f64;
            *origin = [0, 1].map(|k| origin[k] + last * row_step[k]);
            *row_step = row_step.map(|step| 0.0 - step);
        }
        Placement::Extent { y, .. } => y.reverse(),
        Placement::Axes { y, .. } => y.to_mut().reverse(),
        Placement::Curvilinear { x, y } => {
            for values in [x.to_mut(), y.to_mut()] {
                values.reverse();
                values.chunks_mut(header.columns).for_each(<[f64]>::reverse);
            }
        }
        _ => {}
    }
}
