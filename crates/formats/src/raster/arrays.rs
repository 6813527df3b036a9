//! NumPy's files as tables of points rather than as rasters.

use super::npy::{Array, is_point_list};
use super::npz::{self, NamedArray};
use crate::limits::MAX_POINTS;
use crate::{Error, Format, Input};

/// The numbers of an array, or of several vectors side by side, row after row.
pub(crate) struct Cells {
    pub width: usize,
    pub values: Vec<f64>,
    /// Those of the vectors, or none.
    pub names: Vec<String>,
    pub is_single: bool,
}

/// An `.npy` or `.npz` file as a table.
pub(crate) fn table(input: &Input) -> Result<Cells, Error> {
    let array = if input.format() == Format::Npz {
        let entries = npz::entries(input)?;
        match vectors(&entries)[..] {
            [] => npz::choose(input, &entries, None)?.array(input)?,
            ref vectors => return side_by_side(input, vectors),
        }
    } else {
        Array::open(input)?
    };
    let (width, values) = array.table()?;
    Ok(Cells {
        width,
        values,
        names: Vec::new(),
        is_single: array.is_single(),
    })
}

/// Whether the shapes in an `.npy` or `.npz` file are enough to show a list of points.
pub(crate) fn holds_points(input: &Input) -> Result<bool, Error> {
    if let Some(Matrix {
        size: [columns, rows],
        ..
    }) = sole_matrix(input)?
    {
        return Ok(is_point_list(&[rows as u64, columns as u64]));
    }
    if input.format() != Format::Npz {
        return Ok(false);
    }
    let entries = npz::entries(input)?;
    Ok(entries.iter().all(|entry| entry.shape.len() < 2) && vectors(&entries).len() >= 3)
}

/// An array of two dimensions that nothing else in its file places.
pub(crate) struct Matrix {
    /// Its columns and rows.
    pub size: [usize; 2],
    entry: Option<NamedArray>,
}

pub(crate) fn sole_matrix(input: &Input) -> Result<Option<Matrix>, Error> {
    let (shape, entry) = if input.format() == Format::Npz {
        let entries = npz::entries(input)?;
        let has_axes = entries.iter().any(NamedArray::is_axis);
        let mut matrices = entries.into_iter().filter(|entry| entry.shape.len() >= 2);
        match (matrices.next(), matrices.next()) {
            (Some(only), None) if !has_axes => (only.shape.clone(), Some(only)),
            _ => return Ok(None),
        }
    } else {
        (Array::open(input)?.shape, None)
    };
    Ok(match shape[..] {
        [rows, columns] => Some(Matrix {
            size: [columns as usize, rows as usize],
            entry,
        }),
        _ => None,
    })
}

impl Matrix {
    /// Its first rows and columns, up to `most` of each.
    pub(crate) fn corner(&self, input: &Input, most: usize) -> Result<Cells, Error> {
        let array = match &self.entry {
            Some(entry) => entry.array(input)?,
            None => Array::open(input)?,
        };
        let size = self.size.map(|size| size.min(most));
        Ok(Cells {
            width: size[0],
            values: array.corner(size)?,
            names: Vec::new(),
            is_single: array.is_single(),
        })
    }
}

/// The vectors that are the columns of a table: those as long as x, or else as the longest. Beside
/// a matrix there must be x, y and another, or they are its axes.
fn vectors(entries: &[NamedArray]) -> Vec<&NamedArray> {
    let all = entries.iter().filter(|entry| entry.shape.len() == 1);
    let model = all
        .clone()
        .max_by_key(|entry| (entry.is_axis(), entry.shape[0]));
    let alike: Vec<_> = all
        .filter(|entry| model.is_some_and(|model| model.shape == entry.shape))
        .collect();
    let axes = alike.iter().filter(|entry| entry.is_axis()).count();
    let has_matrix = entries.iter().any(|entry| entry.shape.len() >= 2);
    let are_columns = if has_matrix {
        axes >= 2 && alike.len() > axes
    } else {
        alike.len() >= 2
    };
    if are_columns { alike } else { Vec::new() }
}

fn side_by_side(input: &Input, vectors: &[&NamedArray]) -> Result<Cells, Error> {
    input.check_limit(vectors[0].shape[0], MAX_POINTS, "points")?;
    let (mut columns, mut is_single) = (Vec::new(), true);
    for vector in vectors {
        let array = vector.array(input)?;
        is_single &= array.is_single() || vector.is_axis();
        columns.push(array.reals()?);
    }
    let rows = columns.iter().map(Vec::len).min().unwrap_or(0);
    let values = (0..rows).flat_map(|row| columns.iter().map(move |column| column[row]));
    let name = |vector: &&NamedArray| {
        if vector.name.starts_with("arr_") {
            String::new()
        } else {
            crate::text::printable(&vector.name)
        }
    };
    Ok(Cells {
        width: columns.len(),
        values: values.collect(),
        names: vectors.iter().map(name).collect(),
        is_single,
    })
}
