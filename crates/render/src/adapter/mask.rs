//! Clips an image for a device that cannot.

use epure_pen::{Error, Image};
use kurbo::{Affine, Point};

use super::clip::Region;
use super::lines::Lines;

/// `image`, with the pixels whose centres lie outside any of the `clips` made transparent.
pub(super) fn masked(image: &Image, transform: Affine, clips: &[Region]) -> Result<Image, Error> {
    let (width, back) = (image.width(), transform.inverse());
    let mut pixels = Vec::from_iter((image.pixels().iter()).map(|&[r, g, b, _]| [r, g, b, 0]));
    let rows = pixels.chunks_mut(width).zip(image.pixels().chunks(width));
    for (index, (row, whole)) in rows.enumerate() {
        let y = 1.0 - (index as f64 + 0.5) / image.height() as f64;
        let mut line = Lines::default();
        line.push(&[0.0, 1.0].map(|x| transform * Point::new(x, y)));
        let parts = clips.iter().fold(line, |line, clip| clip.clip_lines(line));
        for ends in parts.iter().flat_map(<[Point]>::array_windows::<2>) {
            let [a, b] =
                ends.map(|end| (((back * end).x * width as f64 + 0.5) as usize).min(width));
            row[a.min(b)..a.max(b)].copy_from_slice(&whole[a.min(b)..a.max(b)]);
        }
    }
    Ok(Image::new(pixels, width)?.with_smooth(image.is_smooth()))
}
