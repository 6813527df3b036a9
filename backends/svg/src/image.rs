//! Images, as PNG files within the document.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use epure_pen::kurbo::Affine;
use epure_pen::{Error, Image};
use svg::Node;
use svg::node::element::Image as Element;

use crate::data::decimal;

/// Readers refuse an attribute of ten million bytes, and base 64 adds a third to this.
const MOST_BYTES: usize = 6_000_000;

/// The rows by which a strip runs on under the next, so that no paper shows between them.
const OVERLAP: usize = 8;

/// Elements that together show `image`: one, or strips of it if it is too large for that.
pub(crate) fn elements(
    image: &Image,
    transform: Affine,
    page_height: f64,
) -> Result<Vec<Element>, Error> {
    let (width, height) = (image.width(), image.height());
    let channels: &[usize] = match (image.is_grey(), image.is_opaque()) {
        (true, true) => &[0],
        (true, false) => &[0, 3],
        (false, true) => &[0, 1, 2],
        (false, false) => &[0, 1, 2, 3],
    };
    let of_pixels = Affine::new([1.0 / width as f64, 0.0, 0.0, -1.0 / height as f64, 0.0, 1.0]);
    let matrix = Affine::new([1.0, 0.0, 0.0, -1.0, 0.0, page_height]) * transform * of_pixels;
    let matrix = matrix.as_coeffs().map(|it| decimal(it, 8)).join(" ");
    let element = |top: usize, rows: usize, file: &[u8]| {
        let address = format!("data:image/png;base64,{}", STANDARD.encode(file));
        let mut element = Element::new()
            .set("y", top)
            .set("width", width)
            .set("height", rows)
            .set("preserveAspectRatio", "none")
            .set("transform", format!("matrix({matrix})"))
            .set("xlink:href", address);
        if !image.is_smooth() {
            // The first is for readers of SVG 1.1, and the second for browsers.
            element.assign("image-rendering", "optimizeSpeed");
            element.assign("style", "image-rendering:pixelated");
        }
        element
    };
    let whole = png(image.pixels(), width, channels)?;
    if whole.len() <= MOST_BYTES {
        return Ok(vec![element(0, height, &whole)]);
    }
    let rows = (MOST_BYTES / (width * channels.len() + 1)).saturating_sub(OVERLAP);
    if rows == 0 {
        return Err(Error::Limit("an image is too wide for SVG".into()));
    }
    let strip = |top: usize| {
        let end = height.min(top + rows + OVERLAP);
        let mut pixels = image.pixels()[top * width..end * width].to_vec();
        // Only what is opaque can be painted twice.
        let twice = pixels.iter_mut().skip(rows * width);
        twice.filter(|it| it[3] < u8::MAX).for_each(|it| it[3] = 0);
        Ok(element(top, end - top, &png(&pixels, width, channels)?))
    };
    (0..height).step_by(rows).map(strip).collect()
}

/// The text of an element. libxml2 counts long tags together against its limit, unless it comes to
/// the end of a block of input between them, so a long one gets more than a block of spaces around it.
pub(crate) fn spaced(element: &Element) -> String {
    let text = element.to_string();
    let spaces = " ".repeat(if text.len() > 200_000 { 8192 } else { 0 });
    format!("{spaces}{text}{spaces}")
}

fn png(pixels: &[[u8; 4]], width: usize, channels: &[usize]) -> Result<Vec<u8>, Error> {
    let failed = |cause: png::EncodingError| Error::Other(cause.into());
    let mut bytes = Vec::with_capacity(pixels.len() * channels.len());
    for pixel in pixels {
        bytes.extend(channels.iter().map(|&channel| pixel[channel]));
    }
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, width as u32, (pixels.len() / width) as u32);
    encoder.set_color(match channels.len() {
        1 => png::ColorType::Grayscale,
        2 => png::ColorType::GrayscaleAlpha,
        3 => png::ColorType::Rgb,
        _ => png::ColorType::Rgba,
    });
    encoder.set_deflate_compression(png::DeflateCompression::Level(3));
    let mut writer = encoder.write_header().map_err(failed)?;
    writer.write_image_data(&bytes).map_err(failed)?;
    writer.finish().map_err(failed)?;
    Ok(file)
}
