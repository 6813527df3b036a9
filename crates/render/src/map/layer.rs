//! What every layer of a map has in common.

use kurbo::Rect;

use super::key::Key;
use super::scene::{Group, Setting};
use super::{
    ContourLayer, CurveLayer, CustomLayer, Map, PathLayer, PointLayer, SpotLayer, TextLayer,
    ZoneLayer,
};
use crate::Error;
use crate::theme::Theme;

/// What say a layer has in the frame.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Standing {
    /// The frame takes it in.
    Data,
    /// Likewise, but it is no reason to leave out a guest.
    Note,
    /// The frame takes it in only where there is no data.
    Guest,
}

/// Something that a map can show.
pub(super) trait Content {
    /// The part of the data's plane that it covers.
    fn bounds(&self) -> Option<Rect>;

    /// Whether it would look cramped if it touched the frame.
    fn wants_margin(&self) -> bool {
        true
    }

    fn standing(&self) -> Standing {
        Standing::Data
    }

    /// Adds what a reader needs to understand it.
    fn explain(&self, _map: &Map<'_>, _theme: &Theme, _key: &mut Key) {}

    /// Its marks on the page, from the bottom up.
    fn groups(&self, setting: &Setting<'_>) -> Result<Vec<Group>, Error>;
}

/// Any layer of a [`Map`]. Each of the `…Layer` types converts into it, and so does a reference
/// to a [`CustomLayer`].
///
/// So does a whole map in the same plane. Its layers keep its colours, labels and name of the
/// values, and share the frame, the axes and the key of the map that holds it.
#[derive(Debug, Clone)]
pub struct Layer<'a>(Kind<'a>);

// A boxed trait object would do, but then data would have to be declared before its map.
macro_rules! layers {
    ($($(#[$gate:meta])? $kind:ident($layer:ty)),*) => {
        #[derive(Debug, Clone)]
        enum Kind<'a> {
            $($(#[$gate])? $kind($layer)),*
        }

        impl Layer<'_> {
            pub(super) fn content(&self) -> &dyn Content {
                match &self.0 {
                    $($(#[$gate])? Kind::$kind(layer) => layer),*
                }
            }
        }

        $($(#[$gate])? impl<'a> From<$layer> for Layer<'a> {
            fn from(layer: $layer) -> Self {
                Self(Kind::$kind(layer))
            }
        })*
    };
}

layers!(
    #[cfg(feature = "globe")]
    Atlas(super::AtlasLayer),
    Features(super::FeatureLayer<'a>),
    Contours(ContourLayer<'a>),
    Curves(CurveLayer<'a>),
    Custom(&'a dyn CustomLayer),
    Map(Box<Map<'a>>),
    Paths(PathLayer<'a>),
    Points(PointLayer<'a>),
    Raster(super::RasterLayer<'a>),
    Spots(SpotLayer),
    Text(TextLayer),
    Zones(ZoneLayer<'a>)
);

impl<'a> From<Map<'a>> for Layer<'a> {
    fn from(map: Map<'a>) -> Self {
        Box::new(map).into()
    }
}

impl Content for Box<Map<'_>> {
    fn bounds(&self) -> Option<Rect> {
        None
    }

    fn explain(&self, _: &Map<'_>, theme: &Theme, key: &mut Key) {
        key.others.push(Key::of(self, theme));
    }

    fn groups(&self, setting: &Setting<'_>) -> Result<Vec<Group>, Error> {
        let setting = Setting {
            map: self,
            ..*setting
        };
        let mut groups = Vec::new();
        for layer in &self.layers {
            groups.extend(layer.content().groups(&setting)?);
        }
        Ok(groups)
    }
}

impl<'a, T: CustomLayer> From<&'a T> for Layer<'a> {
    fn from(layer: &'a T) -> Self {
        Self(Kind::Custom(layer))
    }
}
