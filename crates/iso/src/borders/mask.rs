//! Masks, at one bit a pixel.

use super::frame::Frame;
use super::labels::Runs;
use crate::{Error, Grid, Placement};

/// Which pixels of a raster are inside the zones to be traced.
///
/// Unless it is placed, pixel (column, row) has its centre at (x, y) and reaches 0.5 either side.
#[derive(Clone, PartialEq)]
pub struct Mask {
    /// Rows of bits, lowest first, with an empty word before and after each row and an empty row
    /// above and below. So every pixel has eight neighbours, and no border needs the frame tested.
    bytes: Vec<u8>,
    /// The bytes in a row.
    stride: usize,
    frame: Frame,
}

/// The bits before the first pixel of a row.
const MARGIN: usize = 64;

impl Mask {
    /// The pixels for whose column and row `inside` holds.
    ///
    /// # Errors
    /// If there is no pixel, or more than [`MAX_PIXELS`](super::MAX_PIXELS).
    pub fn from_fn(
        columns: usize,
        rows: usize,
        inside: impl FnMut(usize, usize) -> bool,
    ) -> Result<Self, Error> {
        Ok(Self::of_pixels(Frame::new(columns, rows)?, inside))
    }

    /// The `pixels`, given row after row, for which `inside` holds. They may be of any type.
    ///
    /// # Errors
    /// If there are not `columns * rows` pixels, or none, or more than
    /// [`MAX_PIXELS`](super::MAX_PIXELS).
    pub fn from_slice<T>(
        pixels: &[T],
        columns: usize,
        rows: usize,
        mut inside: impl FnMut(&T) -> bool,
    ) -> Result<Self, Error> {
        if columns.checked_mul(rows) != Some(pixels.len()) {
            return Err(Error::Shape {
                samples: pixels.len(),
                columns,
                rows,
            });
        }
        Ok(Self::of_rows(Frame::new(columns, rows)?, |row, flags| {
            let pixels = &pixels[row * columns..][..columns];
            flags
                .iter_mut()
                .zip(pixels)
                .for_each(|(flag, pixel)| *flag = inside(pixel).into());
        }))
    }

    /// The samples of a grid for whose value `inside` holds, placed as the grid is. Missing
    /// samples are outside.
    ///
    /// # Errors
    /// If there are more than [`MAX_PIXELS`](super::MAX_PIXELS).
    pub fn from_grid(grid: &Grid<'_>, mut inside: impl FnMut(f64) -> bool) -> Result<Self, Error> {
        Ok(Self::of_pixels(Frame::of_grid(grid)?, |column, row| {
            grid.value(column, row).is_some_and(&mut inside)
        }))
    }

    /// Says where the centres of the pixels lie.
    ///
    /// # Errors
    /// If the positions do not match the mask in number, are not finite, or coincide.
    pub fn with_placement(self, placement: Placement<'_>) -> Result<Self, Error> {
        Ok(Self {
            frame: self.frame.with_placement(&placement)?,
            ..self
        })
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.frame.size[0]
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.frame.size[1]
    }

    /// Whether a pixel is inside. None beyond the mask is.
    pub fn contains(&self, column: usize, row: usize) -> bool {
        column < self.columns()
            && row < self.rows()
            && self.neighbourhood(self.address(column, row)) & 0o020 != 0
    }

    pub(super) fn of_runs(frame: Frame, runs: &Runs) -> Self {
        let mut rows = runs.rows();
        Self::of_rows(frame, |_, flags| {
            flags.fill(0);
            for run in rows.next().iter().flat_map(|row| &runs.all[row.1.clone()]) {
                flags[run.start as usize..run.end as usize].fill(1);
            }
        })
    }

    fn of_pixels(frame: Frame, mut inside: impl FnMut(usize, usize) -> bool) -> Self {
        let columns = frame.size[0];
        Self::of_rows(frame, |row, flags| {
            (0..columns)
                .zip(flags)
                .for_each(|(column, flag)| *flag = inside(column, row).into());
        })
    }

    /// A mask from a function that writes a 0 or 1 for each pixel of a row.
    fn of_rows(frame: Frame, mut read: impl FnMut(usize, &mut [u8])) -> Self {
        let [columns, rows] = frame.size;
        let stride = (columns.next_multiple_of(64) + 2 * MARGIN) / 8;
        let mut bytes = vec![0; stride * (rows + 2)];
        let mut flags = vec![0; columns.next_multiple_of(8)];
        for (row, packed) in (0..rows).zip(bytes[stride..].chunks_mut(stride)) {
            read(row, &mut flags[..columns]);
            for (byte, &eight) in packed[MARGIN / 8..].iter_mut().zip(flags.as_chunks().0) {
                // The product gathers the lowest bit of each byte in the highest byte.
                *byte = (u64::from_le_bytes(eight).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8;
            }
        }
        Self {
            bytes,
            stride,
            frame,
        }
    }

    pub(super) fn frame(&self) -> &Frame {
        &self.frame
    }

    /// The number of a pixel's bit. That of the pixel below is [`pitch`](Self::pitch) greater.
    #[inline]
    pub(super) fn address(&self, column: usize, row: usize) -> usize {
        (row + 1) * self.pitch() + MARGIN + column
    }

    #[inline]
    pub(super) fn pitch(&self) -> usize {
        self.stride * 8
    }

    /// The 3 x 3 pixels around an address, in row order from the lowest bit.
    #[inline]
    pub(super) fn neighbourhood(&self, address: usize) -> usize {
        let (byte, shift) = ((address - 1) / 8, (address - 1) % 8);
        let three = |byte: usize| {
            let pair = self.bytes[byte..byte + 2]
                .first_chunk()
                .map_or(0, |&pair| u16::from_le_bytes(pair));
            usize::from(pair) >> shift & 7
        };
        three(byte - self.stride) | three(byte) << 3 | three(byte + self.stride) << 6
    }

    /// Appends the columns at which a row passes into the zone and out of it, in turn. The row
    /// after the last is empty.
    pub(super) fn transitions(&self, row: usize, columns: &mut Vec<u32>) {
        let bytes = &self.bytes[(row + 1) * self.stride..][MARGIN / 8..self.stride];
        let mut carry = 0;
        for (&word, first) in bytes.as_chunks().0.iter().zip((0..).step_by(64)) {
            let word = u64::from_le_bytes(word);
            let mut changes = word ^ (word << 1 | carry);
            carry = word >> 63;
            while changes != 0 {
                columns.push(first + changes.trailing_zeros());
                changes &= changes - 1;
            }
        }
    }
}

impl std::fmt::Debug for Mask {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Mask")
            .field("columns", &self.columns())
            .field("rows", &self.rows())
            .finish_non_exhaustive()
    }
}
