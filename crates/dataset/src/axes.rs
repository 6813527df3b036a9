//! What x, y and the values stand for.

use epure_formats::delivery::Classes;
use epure_formats::raster::{Header, Raster};
use epure_formats::table::Points;
use epure_formats::{Crs, Meaning, Scaling};
use epure_globe::System;
use epure_iso::{Placement, Samples};

/// The names, units and coordinate system of x, y and the values. By default nothing is known.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Axes {
    names: [Option<String>; 3],
    units: [Option<String>; 3],
    crs: Option<Crs>,
    is_geographic: bool,
    is_in_metres: bool,
    is_y_down: bool,
    /// Whether y lies more below zero than above.
    pub(crate) is_y_negative: bool,
    meaning: Meaning,
    pub(crate) period: Option<f64>,
    scaling: Option<Scaling>,
    pub(crate) is_stored_single: bool,
    pub(crate) classes: Option<Classes>,
}

impl Axes {
    /// Those of data of which nothing is known but perhaps its system.
    pub fn in_system(crs: Option<Crs>) -> Self {
        Self {
            is_geographic: crs.as_ref().is_some_and(Crs::is_geographic),
            crs,
            ..Self::default()
        }
    }

    /// Those of a table. A system that the user `named` overrules the table's own.
    pub(crate) fn of_table(points: &Points, named: Option<&Crs>) -> Self {
        Self {
            names: owned(points.column_names()),
            units: owned(points.units()),
            is_y_negative: is_negative(points.xyz().iter().map(|point| point[1])),
            meaning: points.meaning().clone(),
            is_stored_single: points.meaning().is_single_precision(),
            crs: named.or(points.crs()).cloned(),
            is_geographic: named.map_or(points.is_geographic(), Crs::is_geographic),
            ..Self::default()
        }
    }

    /// Gives x and y the unit of their system, if they have none and that is a metre or a foot.
    pub(crate) fn take_unit_of_system(&mut self) {
        let metres = self.system().and_then(|it| it.ok()?.metres_per_unit());
        // The survey foot is two millionths longer.
        let is_it = |unit: &(f64, _)| metres.is_some_and(|it| (it / unit.0 - 1.0).abs() < 1e-5);
        let symbol = [(1.0, "m"), (0.3048, "ft")].into_iter().find(is_it);
        if self.units[..2] == [None, None] {
            self.units[..2].fill(symbol.map(|it| it.1.to_owned()));
        }
    }

    /// The same x and y, with their density for the values.
    pub(crate) fn of_density(mut self) -> Self {
        self.names[2] = Some("Density".to_owned());
        self.units[2] = None;
        self.is_stored_single = false;
        self
    }

    /// Records that the values are no longer the file's, nor in its unit.
    pub(crate) fn scale(&mut self, scaling: Scaling) {
        self.scaling = Some(scaling);
        if self.keeps_unit() {
            return;
        }
        self.units[2] = None;
        if let Some(name) = self.names[2].as_mut().filter(|it| it.ends_with([')', ']'])) {
            let unit = name.rfind(['(', '[']).filter(|&start| start > 0);
            name.truncate(unit.map_or(name.len(), |start| name[..start].trim_end().len()));
        }
    }

    /// Whether the values are in the file's unit: they are unscaled, or only turned over.
    pub(crate) fn keeps_unit(&self) -> bool {
        self.scaling
            .is_none_or(|scaling| scaling == Scaling::new(-1.0, 0.0))
    }

    pub(crate) fn scaling(&self) -> Scaling {
        self.scaling.unwrap_or(Scaling::new(1.0, 0.0))
    }

    /// Which columns or variables were read, and which slice of them.
    pub fn meaning(&self) -> &Meaning {
        &self.meaning
    }

    /// Which points of a lidar cloud were read.
    pub fn classes(&self) -> Option<&Classes> {
        self.classes.as_ref()
    }

    /// The full turn, if the values wrap round.
    pub fn period(&self) -> Option<f64> {
        self.period
    }

    /// Whether the values have only single precision.
    pub fn is_single_precision(&self) -> bool {
        self.is_stored_single && self.scaling.is_none()
    }

    /// What the file calls x, y and the values.
    pub fn names(&self) -> [Option<&str>; 3] {
        self.names.each_ref().map(Option::as_deref)
    }

    /// Their units, where the file gives them apart from the names.
    pub fn units(&self) -> [Option<&str>; 3] {
        self.units.each_ref().map(Option::as_deref)
    }

    /// The coordinate system.
    pub fn crs(&self) -> Option<&Crs> {
        self.crs.as_ref()
    }

    /// The system as one that points can be taken from and to, or why it is none. Longitudes and
    /// latitudes that name no system are those of WGS 84.
    pub fn system(&self) -> Option<Result<System, epure_globe::Error>> {
        let unnamed = || self.is_geographic.then(|| Ok(System::wgs84()));
        self.crs.as_ref().map(Crs::system).or_else(unnamed)
    }

    /// Whether x and y are longitude and latitude, in degrees.
    pub fn is_geographic(&self) -> bool {
        self.is_geographic
    }

    /// Whether x and y are known to be metres.
    pub fn is_in_metres(&self) -> bool {
        self.is_in_metres
    }

    /// Whether this is an image, whose y must point down the page for it to look upright.
    pub fn is_y_down(&self) -> bool {
        self.is_y_down
    }
}

impl From<&Raster> for Axes {
    fn from(raster: &Raster) -> Self {
        let axes = Self::from(raster.header());
        Self {
            is_stored_single: axes.is_stored_single || matches!(raster.samples(), Samples::F32(_)),
            ..axes
        }
    }
}

impl From<&Header> for Axes {
    fn from(header: &Header) -> Self {
        Self {
            names: owned(header.names()),
            units: owned(header.units()),
            crs: header.crs().cloned(),
            is_geographic: header.is_geographic(),
            is_in_metres: !header.is_geographic() && header.is_in_metres(),
            is_y_down: header.is_y_down(),
            is_y_negative: match header.placement() {
                Placement::Axes { y, .. } | Placement::Curvilinear { y, .. } => {
                    is_negative(y.iter().copied())
                }
                Placement::Extent { y, .. } => is_negative(*y),
                _ => false,
            },
            meaning: header.meaning().clone(),
            period: header.meaning().period(),
            scaling: None,
            classes: None,
            is_stored_single: header.meaning().is_single_precision(),
        }
    }
}

fn is_negative(values: impl IntoIterator<Item = f64>) -> bool {
    values.into_iter().sum::<f64>() < 0.0
}

fn owned(names: [Option<&str>; 3]) -> [Option<String>; 3] {
    names.map(|name| name.map(str::to_owned))
}
