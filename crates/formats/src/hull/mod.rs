//! Convex hulls as JSON, OBJ and STL.
//!
//! ```
//! use epure_formats::hull::{Encoding, Export};
//!
//! let hull = epure_hull3d::Hull::new(&[[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]])?;
//! let mut obj = Vec::new();
//! Export::new(&hull).write_to(Encoding::Obj, &mut obj)?;
//! assert!(String::from_utf8(obj)?.contains("f 2 3 4\n"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod json;
mod mesh;

use std::io::{BufWriter, Write};

use epure_hull3d::{Hull, Viewpoint};

use crate::output::Output;
use crate::{Error, ErrorKind};

/// A file format for hulls.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Encoding {
    /// One object with `dimension`, `vertices`, `interior`, `faces`, `edges`, `neighbours`,
    /// `support`, `volume`, `area` and `views`. Points are counted from 1.
    Json,
    /// Wavefront OBJ: the vertices with all their digits, and each face as one polygon. A hull
    /// without a face is a line or a point.
    Obj,
    /// Binary STL: triangles in single precision. A flat hull gets both its sides.
    Stl,
}

impl Encoding {
    /// The format for `json`, `obj` or `stl`, in any letter case.
    pub fn from_extension(extension: &str) -> Option<Self> {
        match extension.to_ascii_lowercase().as_str() {
            "json" => Some(Self::Json),
            "obj" => Some(Self::Obj),
            "stl" => Some(Self::Stl),
            _ => None,
        }
    }
}

/// A hull, and what a file should say about it.
#[derive(Debug, Clone)]
#[must_use]
pub struct Export<'a> {
    hull: &'a Hull,
    numbers: Option<&'a [usize]>,
    views: Vec<(String, Viewpoint)>,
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

    /// Writes to an [`Output`], which errors then name. Commit the output afterwards.
    ///
    /// # Errors
    /// As [`write_to`](Self::write_to).
    pub fn write(&self, encoding: Encoding, output: &mut Output) -> Result<(), Error> {
        self.write_to(encoding, &mut *output)
            .map_err(|error| error.in_file(output.name()))
    }

    /// Writes to any writer, which needs no buffer of its own.
    ///
    /// # Errors
    /// If writing fails, if there is not one number for each point, or if STL is asked for a hull
    /// that has no face or that single precision cannot hold.
    pub fn write_to(&self, encoding: Encoding, sink: impl Write) -> Result<(), Error> {
        let points = self.hull.point_count();
        if let Some(numbers) = self.numbers.filter(|numbers| numbers.len() != points) {
            let cause = format!("there are {} numbers for {points} points", numbers.len());
            return Err(Error::new(ErrorKind::Invalid, "", cause));
        }
        if encoding == Encoding::Stl {
            mesh::check_stl(self.hull)?;
        }
        let mut sink = BufWriter::new(sink);
        match encoding {
            Encoding::Json => json::write(self, &mut sink),
            Encoding::Obj => mesh::write_obj(self.hull, &mut sink),
            Encoding::Stl => mesh::write_stl(self.hull, &mut sink),
        }
        .and_then(|()| sink.flush())
        .map_err(|error| Error::writing("", &error))
    }
}
