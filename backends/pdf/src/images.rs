//! Images as external objects: their colours, and their opacity as a soft mask.

use epure_pen::Image;
use lopdf::{Dictionary, Document, Object, Stream, dictionary};

/// The number of Paeth's filter, which begins each row.
const PAETH: u8 = 4;

/// The name of the image that has this place in the file.
pub(crate) fn name(index: usize) -> String {
    format!("Im{index}")
}

/// Adds the images, and offers them to every page.
pub(crate) fn embed(file: &mut Document, images: &[Image]) {
    if images.is_empty() {
        return;
    }
    let mut names = Dictionary::new();
    for (index, image) in images.iter().enumerate() {
        let mut colors = plane(image, if image.is_grey() { 0..1 } else { 0..3 });
        if !image.is_opaque() {
            colors
                .dict
                .set("SMask", file.add_object(plane(image, 3..4)));
        }
        names.set(name(index), file.add_object(colors));
    }
    let names = file.add_object(names);
    let is_blended = !images.iter().all(Image::is_opaque);
    for id in Vec::from_iter(file.page_iter()) {
        let Ok(page) = file.get_dictionary_mut(id) else {
            continue;
        };
        if is_blended {
            // Some viewers would blend in CMYK, and shift all the colours of the page.
            let group = dictionary! { "S" => "Transparency", "CS" => "DeviceRGB" };
            page.set("Group", group);
        }
        let resources = page.get(b"Resources").and_then(Object::as_reference);
        if let Ok(resources) = resources.and_then(|id| file.get_dictionary_mut(id)) {
            resources.set("XObject", names);
        }
    }
}

fn plane(image: &Image, channels: std::ops::Range<usize>) -> Stream {
    let (count, width) = (channels.len(), image.width());
    let mut bytes = Vec::with_capacity(image.pixels().len() * count + image.height());
    let blank = vec![[0; 4]; width];
    let mut above = &blank[..];
    for row in image.pixels().chunks_exact(width) {
        bytes.push(PAETH);
        let (mut left, mut corner) = ([0; 4], [0; 4]);
        for (&pixel, &up) in row.iter().zip(above) {
            for at in channels.clone() {
                bytes.push(pixel[at].wrapping_sub(likeliest(left[at], up[at], corner[at])));
            }
            (left, corner) = (pixel, up);
        }
        above = row;
    }
    let entries = dictionary! {
        "Type" => "XObject",
        "Subtype" => "Image",
        "Width" => width as i64,
        "Height" => image.height() as i64,
        "ColorSpace" => if count == 3 { "DeviceRGB" } else { "DeviceGray" },
        "BitsPerComponent" => 8,
        "Interpolate" => image.is_smooth(),
        "Filter" => "FlateDecode",
        "DecodeParms" => dictionary! {
            "Predictor" => 14,
            "Colors" => count as i64,
            "Columns" => width as i64,
        },
    };
    Stream::new(entries, crate::deflate::zlib(&bytes))
}

/// The neighbour that is nearest to the plane through all three; the first of equals.
fn likeliest(left: u8, up: u8, corner: u8) -> u8 {
    let plane = i16::from(left) + i16::from(up) - i16::from(corner);
    let off = |value: u8| (plane - i16::from(value)).abs();
    let nearer = if off(up) < off(left) { up } else { left };
    if off(corner) < off(nearer) {
        corner
    } else {
        nearer
    }
}
