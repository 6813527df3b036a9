//! Lays an image on the picture. Each pixel takes the mean of what it covers.

use epure_pen::Image;
use epure_pen::kurbo::{Affine, Point, Rect};
use tiny_skia::{Mask, Pixmap};

/// The most samples along a side of one pixel.
const MOST_SAMPLES: f64 = 64.0;

/// `place` takes the image's unit square to the pixels of `pixmap`.
pub(crate) fn paste(image: &Image, place: Affine, pixmap: &mut Pixmap, clip: Option<&Mask>) {
    let size = [image.width(), image.height()].map(|it| it as f64);
    let of_image = Affine::new([1.0 / size[0], 0.0, 0.0, -1.0 / size[1], 0.0, 1.0]);
    let back = (place * of_image).inverse();
    if !back.is_finite() {
        return;
    }
    let [a, b, c, d, ..] = back.as_coeffs();
    let steps = [a.hypot(b), c.hypot(d)].map(|it| (it - 0.05).ceil().clamp(1.0, MOST_SAMPLES));
    let sampler = Sampler {
        image,
        reach: [[a, c], [b, d]].map(|[x, y]| (x / steps[0]).hypot(y / steps[1]).min(1.0)),
    };
    let [across, down] =
        steps.map(|count| (0..count as u32).map(move |it| (f64::from(it) + 0.5) / count));
    let offsets = down.flat_map(|y| across.clone().map(move |x| (x, y)));
    let offsets = Vec::from_iter(offsets);

    let width = pixmap.width() as usize;
    let page = Rect::new(0.0, 0.0, width as f64, pixmap.height().into());
    let area = place.transform_rect_bbox(Rect::new(0.0, 0.0, 1.0, 1.0));
    let area = area.expand().intersect(page);
    let pixels = pixmap.data_mut().as_chunks_mut::<4>().0;
    for y in area.y0 as usize..area.y1 as usize {
        for x in area.x0 as usize..area.x1 as usize {
            let open = clip.map_or(u8::MAX, |clip| clip.data()[y * width + x]);
            if open == 0 {
                continue;
            }
            let mut sum = [0.0; 4];
            for &offset in &offsets {
                sampler.add(back * (Point::new(x as f64, y as f64) + offset), &mut sum);
            }
            let share = f32::from(open) / (255.0 * 255.0 * offsets.len() as f32);
            let pixel = &mut pixels[y * width + x];
            for channel in 0..3 {
                let beneath = f32::from(pixel[channel]) * (1.0 - sum[3] * share);
                pixel[channel] = (beneath + sum[channel] * share + 0.5) as u8;
            }
        }
    }
}

struct Sampler<'a> {
    image: &'a Image,
    /// How many of the image's columns, and rows, a sample covers: one at most.
    reach: [f64; 2],
}

impl Sampler<'_> {
    /// Adds the colour at a point, times its opacity, and that opacity.
    fn add(&self, at: Point, sum: &mut [f32; 4]) {
        let (width, pixels) = (self.image.width(), self.image.pixels());
        let columns = self.neighbours(at.x, width, self.reach[0]);
        for (row, row_share) in self.neighbours(at.y, self.image.height(), self.reach[1]) {
            for (column, share) in columns {
                let [red, green, blue, alpha] = pixels[row * width + column];
                let weight = row_share * share * f32::from(alpha);
                sum[0] += weight * f32::from(red);
                sum[1] += weight * f32::from(green);
                sum[2] += weight * f32::from(blue);
                sum[3] += weight;
            }
        }
    }

    /// The two columns, or rows, beside a place, with their shares of it.
    fn neighbours(&self, at: f64, count: usize, reach: f64) -> [(usize, f32); 2] {
        let within = (at.min(count as f64 - at) / reach + 0.5).clamp(0.0, 1.0);
        let border = ((at + 0.5) as usize).min(count);
        let blend = if self.image.is_smooth() { 1.0 } else { reach };
        let past = ((at - border as f64) / blend + 0.5).clamp(0.0, 1.0);
        [
            (border.saturating_sub(1), (within * (1.0 - past)) as f32),
            (border.min(count - 1), (within * past) as f32),
        ]
    }
}
