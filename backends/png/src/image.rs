//! Work on the finished pixels: the phosphor's halo, and encoding.

use std::io::Write;

use epure_pen::{Color, Error};
use tiny_skia::Pixmap;

/// `length` zeros, or an error where the system has no room for them.
pub(crate) fn buffer(length: usize) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(length).map_err(|_| {
        Error::Limit(format!(
            "the picture takes {} MB, which is not free: use a smaller page or fewer dots per inch",
            length / 1_000_000
        ))
    })?;
    bytes.resize(length, 0);
    Ok(bytes)
}

/// Adds a blurred copy of the lines, as light scatters in a tube's glass.
pub(crate) fn glow(pixmap: &mut Pixmap, radius: usize, screen: Color) -> Result<(), Error> {
    let (width, height) = (pixmap.width() as usize, pixmap.height() as usize);
    let dark = screen.components()[1];
    let mut light = buffer(width * height)?;
    for (light, pixel) in light.iter_mut().zip(pixmap.pixels()) {
        *light = pixel.green().saturating_sub(dark);
    }
    // Two box blurs each way come close to a Gaussian.
    for length in [width, height, width, height] {
        light = blur_and_transpose(&light, length, radius)?;
    }
    for (pixel, light) in pixmap.data_mut().chunks_exact_mut(4).zip(light) {
        for (component, tint) in pixel.iter_mut().zip([20, 110, 45]) {
            let room = u32::from(u8::MAX - *component);
            *component += (room * tint * u32::from(light) / (255 * 255)) as u8;
        }
    }
    Ok(())
}

fn blur_and_transpose(values: &[u8], width: usize, radius: usize) -> Result<Vec<u8>, Error> {
    let height = values.len() / width;
    let mut blurred = buffer(values.len())?;
    for (y, row) in values.chunks_exact(width).enumerate() {
        let value = |x: usize| row.get(x).copied().map_or(0, usize::from);
        let mut sum: usize = (0..radius).map(value).sum();
        for x in 0..width {
            sum += value(x + radius);
            blurred[x * height + y] = (sum / (2 * radius + 1)) as u8;
            sum -= x.checked_sub(radius).map_or(0, value);
        }
    }
    Ok(blurred)
}

/// An RGB file that records its physical size.
pub(crate) fn encode(pixmap: &Pixmap, pixels_per_millimetre: f64) -> Result<Vec<u8>, Error> {
    let failed = |cause: png::EncodingError| Error::Other(cause.into());
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, pixmap.width(), pixmap.height());
    let per_metre = (pixels_per_millimetre * 1000.0).round() as u32;
    encoder.set_color(png::ColorType::Rgb);
    // Drawings are mostly flat colour, which packs best unfiltered.
    encoder.set_filter(png::Filter::NoFilter);
    encoder.set_pixel_dims(Some(png::PixelDimensions {
        xppu: per_metre,
        yppu: per_metre,
        unit: png::Unit::Meter,
    }));
    let mut writer = encoder.write_header().map_err(failed)?;
    let mut rows = writer.stream_writer_with_size(1 << 16).map_err(failed)?;
    let mut rgb = vec![[0; 3]; pixmap.width() as usize];
    for row in pixmap.data().as_chunks::<4>().0.chunks(rgb.len()) {
        for (to, [from @ .., _]) in rgb.iter_mut().zip(row) {
            *to = *from;
        }
        rows.write_all(rgb.as_flattened())?;
    }
    rows.finish().map_err(failed)?;
    writer.finish().map_err(failed)?;
    Ok(file)
}
