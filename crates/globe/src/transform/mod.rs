//! From one system to another.

use geo_types::Coord;

use crate::{Error, System, system};

/// Takes points from one system to another.
#[derive(Debug, Clone)]
pub struct Transform {
    from: System,
    to: System,
    identity: bool,
}

impl Transform {
    /// The transform between two systems.
    pub fn new(from: &System, to: &System) -> Result<Self, Error> {
        Ok(Self {
            from: from.clone(),
            to: to.clone(),
            identity: from == to,
        })
    }

    /// Where a point lies in the second system, if it is on both maps.
    pub fn point(&self, point: Coord) -> Option<Coord> {
        match self.identity {
            true => Some(point),
            false => system::convert(self.from.proj(), self.to.proj(), point),
        }
    }

    /// The way back.
    pub fn inverse(&self) -> Self {
        Self {
            from: self.to.clone(),
            to: self.from.clone(),
            identity: self.identity,
        }
    }

    /// Whether points stay as they are.
    pub fn is_identity(&self) -> bool {
        self.identity
    }

    /// The metres by which a change of datum may be off, for want of a grid or of parameters.
    pub fn uncertainty(&self) -> Option<f64> {
        None
    }
}

const _: fn() = || {
    fn shared<T: Send + Sync>() {}
    shared::<Transform>();
};
