//! A hull as a mesh for other programs.

use std::io::{self, Write};

use epure_hull3d::Hull;

use crate::digits::{push_integer, push_real};
use crate::{Error, ErrorKind};

const TITLE: &str = "Convex hull written by Epure";

/// The most that single precision may move a vertex, as a part of the hull's size.
const STL_TOLERANCE: f64 = 1e-3;

pub(super) fn write_obj(hull: &Hull, sink: &mut impl Write) -> io::Result<()> {
    writeln!(sink, "# {TITLE}")?;
    let mut line = Vec::new();
    for position in hull.positions() {
        line.push(b'v');
        for &coordinate in position {
            line.push(b' ');
            push_real(&mut line, coordinate);
        }
        end_line(&mut line, sink)?;
    }
    for face in hull.faces() {
        line.push(b'f');
        for index in face.vertices().filter_map(|point| hull.vertex_index(point)) {
            line.push(b' ');
            push_integer(&mut line, index + 1);
        }
        end_line(&mut line, sink)?;
    }
    match hull.dimension() {
        0 => writeln!(sink, "p 1"),
        1 => writeln!(sink, "l 1 2"),
        _ => Ok(()),
    }
}

fn end_line(line: &mut Vec<u8>, sink: &mut impl Write) -> io::Result<()> {
    line.push(b'\n');
    sink.write_all(line)?;
    line.clear();
    Ok(())
}

/// Refuses a hull that STL would lose or visibly spoil, such as a small one far from the origin.
pub(super) fn check_stl(hull: &Hull) -> Result<(), Error> {
    let (mut size, mut shift) = (0.0_f64, 0.0_f64);
    for position in hull.positions() {
        for (&value, first) in position.iter().zip(hull.positions()[0]) {
            size = size.max((value - first).abs());
            shift = shift.max((f64::from(value as f32) - value).abs());
        }
    }
    let cause = if hull.dimension() < 2 {
        "STL holds only triangles, and this hull is a segment or a point"
    } else if shift.is_infinite() || shift > STL_TOLERANCE * size {
        "the single precision of STL is too coarse for this hull's coordinates"
    } else {
        return Ok(());
    };
    Err(Error::new(ErrorKind::Unsupported, "", cause).with_remedy("write OBJ instead"))
}

pub(super) fn write_stl(hull: &Hull, sink: &mut impl Write) -> io::Result<()> {
    let is_flat = hull.dimension() == 2;
    let count: usize = hull.faces().map(|face| face.triangles().len()).sum();
    write!(sink, "{TITLE:80}")?;
    sink.write_all(&(count as u32 * if is_flat { 2 } else { 1 }).to_le_bytes())?;
    for face in hull.faces() {
        let normal = face.normal();
        let corners: Vec<[f64; 3]> = face.positions().collect();
        for &[b, c] in corners[1..].array_windows() {
            write_facet([normal, corners[0], b, c], sink)?;
            if is_flat {
                write_facet([normal.map(|value| -value), corners[0], c, b], sink)?;
            }
        }
    }
    Ok(())
}

fn write_facet(normal_and_corners: [[f64; 3]; 4], sink: &mut impl Write) -> io::Result<()> {
    for &value in normal_and_corners.as_flattened() {
        sink.write_all(&(value as f32).to_le_bytes())?;
    }
    sink.write_all(&[0; 2])
}
