//! The flags that shape a mesh.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use crate::args::values;

#[derive(Debug, Clone, Default, Args)]
#[command(next_help_heading = "Mesh")]
pub struct MeshArgs {
    /// A table of triangles, three point numbers a row, to use instead of triangulating
    #[arg(long, value_name = "FILE", conflicts_with_all = ["breaklines", "diagonals"])]
    pub(super) triangles: Option<PathBuf>,

    /// The number of the first point in --triangles [default: judged from the table]
    #[arg(long, value_name = "0|1", requires = "triangles")]
    #[arg(value_parser = clap::value_parser!(u32).range(0..=1))]
    pub(super) index_base: Option<u32>,

    /// GeoJSON lines, with heights, that no triangle may cross: streams, ridges, kerbs
    #[arg(long, value_name = "FILE", conflicts_with = "diagonals")]
    pub(super) breaklines: Option<PathBuf>,

    /// GeoJSON polygons, holes allowed, to which the surface is cut
    #[arg(long, value_name = "FILE")]
    pub(super) boundary: Option<PathBuf>,

    /// Leave out triangles with an edge longer than D, in the units of x and y
    #[arg(long, value_name = "D", value_parser = values::positive, allow_hyphen_values = true)]
    pub(super) max_edge: Option<f64>,

    /// What to make of points at the same position
    #[arg(long, value_name = "RULE", value_enum, default_value_t)]
    pub(super) duplicates: Duplicates,

    /// Split each cell of a grid into two triangles
    #[arg(long, value_name = "RULE")]
    pub(super) diagonals: Option<Diagonals>,
}

#[derive(Debug, Clone, Copy, Default, ValueEnum)]
pub(super) enum Duplicates {
    #[default]
    Mean,
    Min,
    Max,
    Error,
}

impl From<Duplicates> for epure_mesh::Duplicates {
    fn from(rule: Duplicates) -> Self {
        match rule {
            Duplicates::Mean => Self::Mean,
            Duplicates::Min => Self::Min,
            Duplicates::Max => Self::Max,
            Duplicates::Error => Self::Error,
        }
    }
}

#[derive(Debug, Clone, Copy, Default, ValueEnum)]
pub(super) enum Diagonals {
    /// From lower left to upper right
    Rising,
    /// From upper left to lower right
    Falling,
    /// One way and the other, like a chessboard
    Alternating,
    /// Between the corners that differ less in height
    #[default]
    Data,
}

impl From<Diagonals> for epure_mesh::Diagonals {
    fn from(rule: Diagonals) -> Self {
        match rule {
            Diagonals::Rising => Self::Rising,
            Diagonals::Falling => Self::Falling,
            Diagonals::Alternating => Self::Alternating,
            Diagonals::Data => Self::Data,
        }
    }
}

impl MeshArgs {
    /// The further files that the flags name.
    pub fn inputs(&self) -> impl Iterator<Item = &Path> {
        [&self.triangles, &self.breaklines, &self.boundary]
            .into_iter()
            .filter_map(Option::as_deref)
    }

    /// Whether any flag asks for a mesh.
    pub fn is_set(&self) -> bool {
        self.inputs().next().is_some() || self.max_edge.is_some() || self.diagonals.is_some()
    }
}
