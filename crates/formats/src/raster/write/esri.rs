//! Writes ESRI ASCII grids.

use std::io::{self, Write};

use epure_iso::Grid;

use super::frame::{Frame, write_rows};
use crate::digits::{push_integer, push_real};

pub(super) fn write(grid: &Grid<'_>, frame: &Frame, sink: &mut dyn Write) -> io::Result<()> {
    let (columns, rows) = (grid.columns(), grid.rows());
    let [dx, dy] = [frame.column_step[0], -frame.row_step[1]];
    let [west, south] = grid.bounds()[0];
    writeln!(sink, "ncols        {columns}\nnrows        {rows}")?;
    writeln!(
        sink,
        "xllcorner    {}\nyllcorner    {}",
        west - dx / 2.0,
        south - dy / 2.0
    )?;
    // Cells that differ only by rounding are square, as ArcGIS needs them to be.
    if (dx - dy).abs() * rows as f64 <= dx * 1e-7 {
        writeln!(sink, "cellsize     {dx}")?;
    } else {
        writeln!(sink, "dx           {dx}\ndy           {dy}")?;
    }
    let nodata = grid
        .nodata()
        .unwrap_or_else(|| below(grid.range().map_or(0.0, |[min, _]| min)));
    let mut line = Vec::from(b"NODATA_value ");
    push_number(&mut line, nodata);
    line.push(b'\n');
    sink.write_all(&line)?;
    write_rows(rows, frame.reversed, sink, |row, bytes| {
        for column in 0..columns {
            push_number(bytes, grid.value(column, row).unwrap_or(nodata));
            bytes.push(if column + 1 == columns { b'\n' } else { b' ' });
        }
    })
}

/// The customary -9999, or more nines where the data goes as low as that.
fn below(min: f64) -> f64 {
    let mut nines =
        std::iter::successors(Some(-9999.0), |nines| Some(nines * 10.0 - 9.0)).take(300);
    nines.find(|&nines| nines < min * 1.001).unwrap_or(f64::MIN)
}

fn push_number(bytes: &mut Vec<u8>, value: f64) {
    match value as i32 {
        whole if f64::from(whole) == value => push_integer(bytes, whole),
        _ => push_real(bytes, value),
    }
}
