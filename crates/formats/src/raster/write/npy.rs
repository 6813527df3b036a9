//! Writes `.npy`.

use std::io::{self, Write};

use epure_iso::Grid;

use super::frame::write_rows;

pub(super) fn write(grid: &Grid<'_>, sink: &mut dyn Write) -> io::Result<()> {
    let (columns, rows) = (grid.columns(), grid.rows());
    let dictionary =
        format!("{{'descr': '<f8', 'fortran_order': False, 'shape': ({rows}, {columns}), }}");
    // The data starts at byte 128, since NumPy aligns it to 64.
    sink.write_all(b"\x93NUMPY\x01\x00\x76\x00")?;
    writeln!(sink, "{dictionary:117}")?;
    let y = |row| grid.position(0, row).map(|[_, y]| y);
    write_rows(rows, y(0) > y(rows - 1), sink, |row, bytes| {
        let values = (0..columns).map(|column| grid.value(column, row).unwrap_or(f64::NAN));
        bytes.extend(values.flat_map(f64::to_le_bytes));
    })
}
