//! What every layer of a map has in common.

use std::fmt::Debug;
use std::sync::Arc;

use kurbo::Rect;

use super::key::Key;
use super::scene::{Group, Setting};
use super::{
    ContourLayer, CurveLayer, Map, PathLayer, PointLayer, SpotLayer, TextLayer, ZoneLayer,
};
use crate::Error;
use crate::theme::Theme;

/// Something that a map can show.
pub(super) trait Content: Debug + Send + Sync {
    /// The part of the data's plane that it covers.
    fn bounds(&self) -> Option<Rect>;

    /// Whether it would look cramped if it touched the frame.
    fn wants_margin(&self) -> bool {
        true
    }

    /// Adds what a reader needs to understand it.
    fn explain(&self, _map: &Map<'_>, _theme: &Theme, _key: &mut Key) {}

    /// Its marks on the page, from the bottom up.
    fn groups(&self, setting: &Setting<'_>) -> Result<Vec<Group>, Error>;
}

/// Any layer of a [`Map`]. Each of the `…Layer` types converts into it.
#[derive(Debug, Clone)]
pub struct Layer<'a>(pub(super) Arc<dyn Content + 'a>);

macro_rules! into_layer {
    ($($kind:ty),*) => {$(
        impl<'a> From<$kind> for Layer<'a> {
            fn from(layer: $kind) -> Self {
                Self(Arc::new(layer))
            }
        }
    )*};
}

into_layer!(
    ContourLayer<'a>,
    CurveLayer<'a>,
    PathLayer<'a>,
    ZoneLayer<'a>
);
into_layer!(PointLayer<'a>, SpotLayer, TextLayer);
