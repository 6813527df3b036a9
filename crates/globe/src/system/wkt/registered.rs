//! The texts that define the codes. They are taken at their word, since it is they that are looked up.

use super::read::{self, GEOGRAPHIC, PROJECTED, VERTICAL};
use super::tree::Node;
use crate::system::datum::Datum;
use crate::system::definition::{Definition, Order, Vertical};
use crate::system::method::Role;

pub(in crate::system) const DEPRECATED: &str = " (deprecated)";

pub(in crate::system) struct Registered(Node);

impl Registered {
    pub(in crate::system) fn parse(text: &str) -> Option<Self> {
        Node::parse(text).ok()?.pop().map(Self)
    }

    pub(in crate::system) fn name(&self) -> &str {
        self.0.text(0).trim_end_matches(DEPRECATED)
    }

    /// The code of the system that this one is projected from, or adds heights to.
    pub(in crate::system) fn base(&self) -> Option<u32> {
        (self.0.child(PROJECTED))
            .or(self.0.child(GEOGRAPHIC))?
            .code()
    }

    /// The datum of a geographic system, without its code or shift.
    pub(in crate::system) fn datum(&self) -> Option<Datum> {
        let system = read::source(&self.0).unwrap_or(&self.0);
        let (node, meridian) = (system.child(&["DATUM"])?, system.child(&["PRIMEM"])?);
        Some(Datum {
            system_name: system.text(0).trim_end_matches(DEPRECATED).into(),
            system_code: None,
            name: match node.text(0) {
                "WGS_1984" => "World Geodetic System 1984".into(),
                name => name.replace('_', " "),
            },
            key: node.code(),
            ellipsoid: read::ellipsoid(node).ok()?,
            meridian_name: meridian.text(0).into(),
            meridian: meridian.number(1).ok()?,
            degrees_per_unit: read::degrees(system).ok()??,
            shift: None,
        })
    }

    /// The parameters of its `TOWGS84`.
    pub(in crate::system) fn shift(&self) -> Option<[f64; 7]> {
        let system = self.0.child(GEOGRAPHIC).unwrap_or(&self.0);
        let shift = system.child(&["DATUM"])?.child(&["TOWGS84"])?;
        Some(std::array::from_fn(|at| shift.number(at).unwrap_or(0.0)))
    }

    pub(in crate::system) fn projected(&self, datum: Datum) -> Option<Definition> {
        let definition = read::projected_on(&self.0, datum.clone()).ok()?;
        let conversion = definition.conversion.as_ref()?;
        let is_polar = conversion.key() == "stere-parallel"
            || ["stere", "laea", "aeqd"].contains(&conversion.proj_name())
                && conversion.value(Role::Latitude).abs() == 90.0;
        Some(Definition {
            name: self.name().into(),
            code: self.0.code(),
            datum,
            // GDAL left the axes out of these texts wherever the northing comes first.
            order: match self.0.child(&["AXIS"]) {
                _ if is_polar => Order::Polar,
                Some(_) => definition.order,
                None => Order::NorthFirst,
            },
            ..definition
        })
    }

    /// The heights of a compound system.
    pub(in crate::system) fn vertical(&self) -> Option<Vertical> {
        read::stated_vertical(self.0.child(VERTICAL)?).ok()
    }
}
