//! Convex hulls as JSON, OBJ, PLY and STL.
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

mod export;
mod json;
mod mesh;

use std::io::{BufWriter, Write};

pub use export::Export;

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
    /// ASCII PLY: the vertices with all their digits, and each face as one polygon.
    Ply,
}

impl Encoding {
    /// The format for `json`, `obj`, `ply` or `stl`, in any letter case.
    pub fn from_extension(extension: &str) -> Option<Self> {
        match extension.to_ascii_lowercase().as_str() {
            "json" => Some(Self::Json),
            "obj" => Some(Self::Obj),
            "ply" => Some(Self::Ply),
            "stl" => Some(Self::Stl),
            _ => None,
        }
    }
}

impl Export<'_> {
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
            Encoding::Ply => mesh::write_ply(self.hull, &mut sink),
            Encoding::Stl => mesh::write_stl(self.hull, &mut sink),
        }
        .and_then(|()| sink.flush())
        .map_err(|error| Error::writing("", &error))
    }
}
