//! The one system that the tiles of a raster, or the parts of a cloud, must share.

use super::Crs;

/// A file's name, and the system that it states.
pub(crate) type Stated = (String, Crs);

/// What the files so far have stated. Some name the system of their heights, and some do not.
#[derive(Default)]
pub(crate) struct SharedSystem {
    first: Option<Stated>,
    with_heights: Option<Stated>,
}

impl SharedSystem {
    pub fn first(&self) -> Option<&Stated> {
        self.first.as_ref()
    }

    /// Adds the system of a `file`, or gives an earlier one that it contradicts.
    pub fn add(&mut self, file: &str, crs: &Crs) -> Result<(), Stated> {
        let mut known = self.first.iter().chain(&self.with_heights);
        let differs =
            |it: &&Stated| !share_plan(&it.1, crs) || share_heights(&it.1, crs) == Some(false);
        if let Some(other) = known.find(differs) {
            return Err(other.clone());
        }
        let stated = || (file.to_owned(), crs.clone());
        self.first.get_or_insert_with(stated);
        if share_heights(crs, crs).is_some() {
            self.with_heights.get_or_insert_with(stated);
        }
        Ok(())
    }
}

fn share_plan(a: &Crs, b: &Crs) -> bool {
    #[cfg(feature = "epsg")]
    if let (Some(a), Some(b)) = (&a.system, &b.system) {
        return a == b;
    }
    a == b || a.epsg().is_some() && a.epsg() == b.epsg()
}

/// `None` unless both name their heights.
fn share_heights(a: &Crs, b: &Crs) -> Option<bool> {
    #[cfg(feature = "epsg")]
    if let (Some(a), Some(b)) = (&a.system, &b.system) {
        return a.shares_heights_with(b);
    }
    let [a, b] = [a, b].map(|it| Some(it.code.as_ref()?.split_once('+')?.1));
    Some(a? == b?)
}
