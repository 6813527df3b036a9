//! A brightness for each pixel, and the beam that writes it.

use std::ops::Range;

use epure_pen::backend::dot_brightness;
use epure_pen::kurbo::{Affine, PathEl, Point, Size};
use epure_pen::{Device, Error, Pen, Stroke};
use epure_render::adapter::Adapter;
use epure_tek4014::{Mark, SCREEN};

use super::tiles::Tiles;

/// The finest that the beam is, in millimetres and in pixels.
const FINEST: [f64; 2] = [0.23, 1.0];
/// Marks to an adapter, so that they cannot use up its allowance of dashes.
const BATCH: usize = 2048;
/// The screen's corner on the pen's page, which has room for a letter that overhangs it.
const CORNER: Point = Point::new(5.0, 5.0);

#[derive(Debug)]
pub(super) struct Plane {
    pub light: Vec<u8>,
    /// Where the beam has been since this was last cleared.
    pub touched: Tiles,
    size: [usize; 2],
    to_pixels: Affine,
    pixels_per_millimetre: f64,
    device: Device,
}

impl Plane {
    /// `to_pixels` takes millimetres on the screen.
    pub fn new(size: [usize; 2], to_pixels: Affine) -> Self {
        let pixels_per_millimetre = to_pixels.as_coeffs()[0];
        let page = SCREEN + Size::new(2.0 * CORNER.x, 2.0 * CORNER.y);
        Self {
            light: vec![0; size[0] * size[1]],
            touched: Tiles::new(size),
            size,
            to_pixels: to_pixels.pre_translate(-CORNER.to_vec2()),
            pixels_per_millimetre,
            device: Device::new(page, 0.01),
        }
    }

    pub fn write(&mut self, marks: &[Mark]) {
        let frame = SCREEN.to_rect().with_origin(CORNER);
        for batch in marks.chunks(BATCH) {
            let mut pen = Adapter::new(&mut *self);
            // Each letter is set alone, so that a word looks the same however its letters came.
            for run in batch.chunk_by(|a, b| !a.is_letter() && !b.is_letter()) {
                let drawn = Mark::draw_all(run, frame, &mut pen);
                debug_assert!(drawn.is_ok(), "{drawn:?}");
            }
        }
    }

    /// Keeps this share of the light, rounded down so that it does go out.
    pub fn fade(&mut self, share: f64) {
        let share = (share * 256.0).min(255.0) as u32;
        for tile in self.touched.take() {
            let mut left = 0;
            for row in tile.rows.clone() {
                for light in &mut self.light[row * self.size[0]..][tile.columns.clone()] {
                    *light = ((u32::from(*light) * share) >> 8) as u8;
                    left |= *light;
                }
            }
            if left > 0 {
                self.touched.add(&tile.columns, &tile.rows);
            }
        }
    }

    pub fn clear(&mut self) {
        self.light.fill(0);
    }

    /// Raises each pixel within `reach` of the segment to `shade` of its old light and its cover.
    fn sweep(&mut self, from: Point, to: Point, reach: f64, shade: impl Fn(f32, f32) -> f32) {
        let [width, height] = self.size;
        // The pixels whose centres lie within reach of a range. Casts stop at 0.
        let near = |a: f64, b: f64, count: usize| -> Range<usize> {
            let end = ((a.max(b) + reach + 0.5) as usize).min(count);
            ((a.min(b) - reach + 0.5) as usize).min(end)..end
        };
        let along = to - from;
        let (per_length, per_height) = (1.0 / along.hypot2().max(1e-12), 1.0 / along.y);
        for row in near(from.y, to.y, height) {
            let down = row as f64 + 0.5 - from.y;
            let x_at = |y: f64| from.x + along.x * (y * per_height).clamp(0.0, 1.0);
            let columns = match along.y.abs() > reach {
                true => near(x_at(down - reach), x_at(down + reach), width),
                false => near(from.x, to.x, width),
            };
            self.touched.add(&columns, &(row..row + 1));
            let lights = &mut self.light[row * width..][columns.clone()];
            for (column, light) in columns.zip(lights) {
                let across = column as f64 + 0.5 - from.x;
                let share = ((across * along.x + down * along.y) * per_length).clamp(0.0, 1.0);
                let [x, y] = [across - share * along.x, down - share * along.y].map(|it| it as f32);
                let cover = (reach as f32 - (x * x + y * y).sqrt()).clamp(0.0, 1.0);
                *light = (*light).max(shade(f32::from(*light), cover) as u8);
            }
        }
    }
}

impl Pen for Plane {
    fn device(&self) -> &Device {
        &self.device
    }

    fn stroke(&mut self, path: &[PathEl], style: &Stroke) -> Result<(), Error> {
        let width = (style.width().max(FINEST[0]) * self.pixels_per_millimetre).max(FINEST[1]);
        let reach = width / 2.0 + 0.5;
        let full = (255.0 * dot_brightness(style.color())) as f32;
        let mut at = Point::ZERO;
        for element in path {
            let to = element.end_point().map_or(at, |to| self.to_pixels * to);
            match element {
                PathEl::MoveTo(_) => {}
                // The dots of a picture add up where they meet, and leave no grid between them.
                _ if to == at => self.sweep(at, to, reach, |old, cover| old + (full - old) * cover),
                _ => self.sweep(at, to, reach, |_, cover| full * cover),
            }
            at = to;
        }
        Ok(())
    }

    fn finish(&mut self) -> Result<(), Error> {
        Ok(())
    }
}
