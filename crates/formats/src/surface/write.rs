//! Writes polygons in space as OBJ, PLY and STL.

use std::io::{self, Write};

use crate::digits::{push_integer, push_real};
use crate::output::Output;
use crate::{Error, ErrorKind};

const TITLE: &str = "Mesh written by Epure";

/// The most that single precision may move a vertex, as a part of the mean length of an edge.
const STL_TOLERANCE: f64 = 1e-2;

/// A file format for meshes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Encoding {
    /// Wavefront OBJ, with all the digits of each vertex.
    Obj,
    /// ASCII PLY, likewise.
    Ply,
    /// Binary STL, in single precision.
    Stl,
}

impl Encoding {
    /// The format for `obj`, `ply` or `stl`, in any letter case.
    pub fn from_extension(extension: &str) -> Option<Self> {
        match extension.to_ascii_lowercase().as_str() {
            "obj" => Some(Self::Obj),
            "ply" => Some(Self::Ply),
            "stl" => Some(Self::Stl),
            _ => None,
        }
    }
}

/// Writes triangles, whose corners are indices into `vertices`. Commit the output afterwards.
///
/// ```
/// use epure_formats::output::Output;
/// use epure_formats::surface::{self, Encoding};
///
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("slope.obj");
/// let mut output = Output::create(&path)?;
/// let vertices = [[0.0, 0.0, 1.0], [4.0, 0.0, 2.5], [0.0, 3.0, 1.0]];
/// surface::write(&vertices, &[[0, 1, 2]], Encoding::Obj, &mut output)?;
/// output.commit()?;
/// assert!(std::fs::read_to_string(&path)?.ends_with("f 1 2 3\n"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If writing fails, a corner is no vertex, a coordinate is not finite, or STL is asked for a mesh
/// that single precision would visibly spoil.
pub fn write(
    vertices: &[[f64; 3]],
    triangles: &[[u32; 3]],
    encoding: Encoding,
    output: &mut Output,
) -> Result<(), Error> {
    let name = output.name().to_owned();
    let is_vertex = |&corner: &u32| (corner as usize) < vertices.len();
    if !triangles.as_flattened().iter().all(is_vertex)
        || !vertices
            .as_flattened()
            .iter()
            .all(|value| value.is_finite())
    {
        let cause = "a triangle names no vertex, or a coordinate is not finite";
        return Err(Error::new(ErrorKind::Invalid, name, cause));
    }
    let faces = triangles.iter().map(|face| face.map(|it| it as usize));
    let corners = faces.clone().map(|face| face.map(|it| vertices[it]));
    if encoding == Encoding::Stl && !triangles.is_empty() {
        let edges = corners.clone().map(|[a, b, _]| length(minus(a, b)));
        let tolerance = STL_TOLERANCE * edges.sum::<f64>() / triangles.len() as f64;
        check_precision(vertices, tolerance, "mesh").map_err(|error| error.in_file(&name))?;
    }
    match encoding {
        Encoding::Obj => write_obj(TITLE, vertices, faces, output),
        Encoding::Ply => write_ply(TITLE, vertices, faces, output),
        Encoding::Stl => {
            let facets = corners.map(|[a, b, c]| [normal(a, b, c), a, b, c]);
            write_stl(TITLE, triangles.len(), facets, output)
        }
    }
    .and_then(|()| output.flush())
    .map_err(|error| Error::writing(name, &error))
}

pub(crate) fn write_obj(
    title: &str,
    vertices: &[[f64; 3]],
    faces: impl Iterator<Item = impl AsRef<[usize]>>,
    sink: &mut impl Write,
) -> io::Result<()> {
    writeln!(sink, "# {title}")?;
    let mut line = Vec::new();
    for vertex in vertices {
        line.extend(b"v ");
        end_line(&mut line, vertex.iter().copied(), push_real, sink)?;
    }
    for face in faces {
        line.extend(b"f ");
        let numbers = face.as_ref().iter().map(|index| index + 1);
        end_line(&mut line, numbers, push_integer, sink)?;
    }
    Ok(())
}

pub(crate) fn write_ply(
    title: &str,
    vertices: &[[f64; 3]],
    faces: impl Iterator<Item = impl AsRef<[usize]>> + Clone,
    sink: &mut impl Write,
) -> io::Result<()> {
    // Some readers know only the usual type of count.
    let is_usual = faces.clone().all(|face| face.as_ref().len() < 256);
    writeln!(
        sink,
        "ply\nformat ascii 1.0\ncomment {title}\nelement vertex {}\n\
         property double x\nproperty double y\nproperty double z\nelement face {}\n\
         property list {} int vertex_indices\nend_header",
        vertices.len(),
        faces.clone().count(),
        if is_usual { "uchar" } else { "int" },
    )?;
    let mut line = Vec::new();
    for vertex in vertices {
        end_line(&mut line, vertex.iter().copied(), push_real, sink)?;
    }
    for face in faces {
        let numbers = [face.as_ref().len()].into_iter();
        let numbers = numbers.chain(face.as_ref().iter().copied());
        end_line(&mut line, numbers, push_integer, sink)?;
    }
    Ok(())
}

/// Adds `numbers` to `line`, writes it, and leaves it empty.
fn end_line<T>(
    line: &mut Vec<u8>,
    numbers: impl Iterator<Item = T>,
    push: impl Fn(&mut Vec<u8>, T),
    sink: &mut impl Write,
) -> io::Result<()> {
    for number in numbers {
        push(line, number);
        line.push(b' ');
    }
    line.pop();
    line.push(b'\n');
    sink.write_all(line)?;
    line.clear();
    Ok(())
}

/// Each of the `count` facets is a normal and three corners.
pub(crate) fn write_stl(
    title: &str,
    count: usize,
    facets: impl Iterator<Item = [[f64; 3]; 4]>,
    sink: &mut impl Write,
) -> io::Result<()> {
    write!(sink, "{title:80}")?;
    sink.write_all(
        &u32::try_from(count)
            .map_err(io::Error::other)?
            .to_le_bytes(),
    )?;
    for facet in facets {
        for &value in facet.as_flattened() {
            sink.write_all(&(value as f32).to_le_bytes())?;
        }
        sink.write_all(&[0; 2])?;
    }
    Ok(())
}

/// Refuses a `thing` whose vertices STL would move by more than `tolerance`, such as a small one far
/// from the origin.
pub(crate) fn check_precision(
    vertices: &[[f64; 3]],
    tolerance: f64,
    thing: &str,
) -> Result<(), Error> {
    let is_kept = |&value: &f64| {
        let shift = (f64::from(value as f32) - value).abs();
        shift.is_finite() && shift <= tolerance
    };
    if vertices.as_flattened().iter().all(is_kept) {
        return Ok(());
    }
    let cause = format!("the single precision of STL is too coarse for this {thing}'s coordinates");
    Err(Error::new(ErrorKind::Unsupported, "", cause).with_remedy("write OBJ instead"))
}

fn minus(a: [f64; 3], b: [f64; 3]) -> [f64; 3] {
    [0, 1, 2].map(|k| a[k] - b[k])
}

fn length([x, y, z]: [f64; 3]) -> f64 {
    x.hypot(y).hypot(z)
}

/// Of unit length, or zero for a triangle without area.
fn normal(a: [f64; 3], b: [f64; 3], c: [f64; 3]) -> [f64; 3] {
    let (u, v) = (minus(b, a), minus(c, a));
    let across = [[1, 2], [2, 0], [0, 1]].map(|[i, j]| u[i] * v[j] - u[j] * v[i]);
    let size = length(across).max(f64::MIN_POSITIVE);
    across.map(|part| part / size)
}
