//! What is written about a hull, in whichever format.

use epure_hull3d::{Hull, Viewpoint};

/// A hull, and what a file should say about it.
#[derive(Debug, Clone)]
#[must_use]
pub struct Export<'a> {
    pub(super) hull: &'a Hull,
    pub(super) numbers: Option<&'a [usize]>,
    pub(super) views: Vec<(String, Viewpoint)>,
}

impl<'a> Export<'a> {
    /// The hull with its points counted from 1, and the views `elevation` and `plan`.
    pub fn new(hull: &'a Hull) -> Self {
        let export = Self {
            hull,
            numbers: None,
            views: Vec::new(),
        };
        export.with_views([
            ("elevation", Viewpoint::ELEVATION),
            ("plan", Viewpoint::PLAN),
        ])
    }

    /// Gives each point of the cloud its number in JSON, for a cloud that is part of a file.
    pub fn with_numbers(mut self, numbers: &'a [usize]) -> Self {
        self.numbers = Some(numbers);
        self
    }

    /// Replaces the views that JSON lists.
    pub fn with_views(
        mut self,
        views: impl IntoIterator<Item = (impl Into<String>, Viewpoint)>,
    ) -> Self {
        self.views = Vec::from_iter(views.into_iter().map(|(name, from)| (name.into(), from)));
        self
    }
}
