//! The look of the tube: stored light, light that fades, their glow, and the flash of an erase.

mod glow;
mod plane;
mod tiles;

use std::time::{Duration, Instant};

use epure_pen::Color;
use epure_pen::kurbo::{Affine, Point, Rect};
use epure_tek4014::{Mark, SCREEN};

use glow::Glow;
use plane::Plane;
use tiles::{Tile, Tiles};

/// Millimetres of glass round the screen.
const BORDER: f64 = 2.4;
const HALF_LIFE: Duration = Duration::from_millis(40);
const FLASH: Duration = Duration::from_millis(450);
/// The beam shines as it writes. More new marks than this in a frame are too quick to see it.
const MOST_SHINING: usize = 1000;
/// The colours of no light, of a stored line, and of twice that.
const SHADES: [Color; 3] = [
    Color::rgb(2, 12, 7),
    Color::rgb(96, 246, 138),
    Color::rgb(225, 255, 230),
];
/// Amounts of light, where a stored line has 255. The flood guns keep the middle from being black.
const FLOOD_LIGHT: f64 = 15.0;
const FLASH_LIGHT: f64 = 215.0;
const CURSOR_LIGHT: u32 = 95;
const CROSSHAIR_LIGHT: u32 = 150;

/// What has happened since the last frame. Places are in millimetres on the screen.
pub(crate) struct Update<'a> {
    pub is_erased: bool,
    pub stored: &'a [Mark],
    pub passing: &'a [Mark],
    pub cursor: Option<Rect>,
    pub crosshair: Option<Point>,
}

#[derive(Debug)]
pub(crate) struct Tube {
    size: [usize; 2],
    to_pixels: Affine,
    stored: Plane,
    passing: Plane,
    glow: Glow,
    /// The cursor and the crosshair, with their light.
    overlays: Vec<(Tile, u32)>,
    /// How much of the flood guns' light reaches each column, and each row, out of 256.
    flood: [Vec<u32>; 2],
    palette: Vec<u32>,
    pixels: Vec<u32>,
    stale: Tiles,
    last_frame: Option<Instant>,
    flash_left: Duration,
}

impl Tube {
    pub fn new(size: [u32; 2]) -> Self {
        let to_pixels = Self::to_pixels(size);
        let size = size.map(|side| side as usize);
        let shade = |light: u32| {
            let step = (light / 256) as usize;
            let color = SHADES[step].mix(SHADES[step + 1], f64::from(light % 256) / 255.0);
            let [red, green, blue] = color.components();
            u32::from_be_bytes([0, red, green, blue])
        };
        let falling_off = |count: usize| {
            let off_centre = move |index| 2.0 * (index as f64 + 0.5) / count as f64 - 1.0;
            Vec::from_iter((0..count).map(|it| (256.0 - 130.0 * off_centre(it).powi(4)) as u32))
        };
        let mut stale = Tiles::new(size);
        stale.add_all();
        Self {
            size,
            to_pixels,
            stored: Plane::new(size, to_pixels),
            passing: Plane::new(size, to_pixels),
            glow: Glow::new(size, to_pixels.as_coeffs()[0]),
            overlays: Vec::new(),
            flood: size.map(falling_off),
            palette: (0..512).map(shade).collect(),
            pixels: vec![0; size[0] * size[1]],
            stale,
            last_frame: None,
            flash_left: Duration::ZERO,
        }
    }

    /// From millimetres on the screen. Its corner is a pixel's centre, which keeps lines sharp.
    pub fn to_pixels(size: [u32; 2]) -> Affine {
        let [width, height] = size.map(f64::from);
        // The last address has its width too.
        let [across, down] = [SCREEN.width, SCREEN.height].map(|side| side + 0.05);
        let scale = f64::min(
            width / (across + 2.0 * BORDER),
            height / (down + 2.0 * BORDER),
        );
        let left = ((width - across * scale) / 2.0).round() + 0.5;
        let bottom = ((height + down * scale) / 2.0).round() - 0.5;
        Affine::new([scale, 0.0, 0.0, -scale, left, bottom])
    }

    pub fn pixels(&self) -> &[u32] {
        &self.pixels
    }

    pub fn is_fading(&self) -> bool {
        !self.flash_left.is_zero() || !self.passing.touched.is_empty()
    }

    pub fn erase(&mut self) {
        self.stored.clear();
        self.passing.clear();
        self.flash_left = FLASH;
        self.stale.add_all();
    }

    pub fn store(&mut self, marks: &[Mark]) {
        self.stored.write(marks);
    }

    /// Makes the frame for `now`, and gives a box round what changed.
    pub fn show(&mut self, update: &Update<'_>, now: Instant) -> Option<Rect> {
        let last_frame = self.last_frame.replace(now);
        self.age(now.saturating_duration_since(last_frame.unwrap_or(now)));
        if update.is_erased {
            self.erase();
        }
        self.store(update.stored);
        self.passing.write(update.passing);
        if last_frame.is_some() && update.stored.len() <= MOST_SHINING {
            self.passing.write(update.stored);
        }
        self.stale.include(&self.passing.touched);
        for tile in self.stored.touched.take() {
            self.stale.add(&tile.columns, &tile.rows);
        }
        self.spread_glow();
        self.place_overlays(update);

        let tiles = self.stale.take();
        tiles.iter().for_each(|tile| self.compose(tile));
        let bounds = |Tile { columns, rows }: &Tile| {
            let sides = [columns.start, rows.start, columns.end, rows.end];
            let [x0, y0, x1, y1] = sides.map(|side| side as f64);
            Rect::new(x0, y0, x1, y1)
        };
        tiles.iter().map(bounds).reduce(|a, b| a.union(b))
    }

    fn age(&mut self, time: Duration) {
        if !self.flash_left.is_zero() {
            self.flash_left = self.flash_left.saturating_sub(time);
            self.stale.add_all();
        }
        self.stale.include(&self.passing.touched);
        self.passing
            .fade(0.5_f64.powf(time.div_duration_f64(HALF_LIFE)));
    }

    /// Renews the glow of what is stale, which makes its surroundings stale too.
    fn spread_glow(&mut self) {
        let (width, reach) = (self.size[0], self.glow.reach());
        let (stored, passing) = (&self.stored.light, &self.passing.light);
        for tile in self.stale.take() {
            self.glow.gather(&tile, |column, row| {
                let index = row * width + column;
                u32::from(stored[index]) + u32::from(passing[index])
            });
            let [columns, rows] =
                [tile.columns, tile.rows].map(|it| it.start.saturating_sub(reach)..it.end + reach);
            self.stale.add(&columns, &rows);
        }
        for tile in self.stale.clone().take() {
            self.glow.spread(&tile);
        }
    }

    fn place_overlays(&mut self, update: &Update<'_>) {
        let thickness = (self.to_pixels.as_coeffs()[0] / 5.0).round().max(1.0) as usize;
        let tile = |area: Rect| {
            let Rect { x0, y0, x1, y1 } = self.to_pixels.transform_rect_bbox(area);
            Tile {
                columns: x0 as usize..x1 as usize + thickness,
                rows: y0 as usize..y1 as usize + thickness,
            }
        };
        let cursor = update.cursor.map(|cell| {
            let capital = cell.with_size((0.72 * cell.width(), 0.64 * cell.height()));
            (tile(capital), CURSOR_LIGHT)
        });
        let hairs = update.crosshair.into_iter().flat_map(|Point { x, y }| {
            let hairs = [
                Rect::new(0.0, y, SCREEN.width, y),
                Rect::new(x, 0.0, x, SCREEN.height),
            ];
            hairs.map(|hair| (tile(hair), CROSSHAIR_LIGHT))
        });
        let overlays = Vec::from_iter(hairs.chain(cursor));
        if overlays != self.overlays {
            for (tile, _) in overlays.iter().chain(&self.overlays) {
                self.stale.add(&tile.columns, &tile.rows);
            }
            self.overlays = overlays;
        }
    }

    fn compose(&mut self, tile: &Tile) {
        let flash = FLASH_LIGHT * self.flash_left.div_duration_f64(FLASH).powi(3);
        let flood = (FLOOD_LIGHT + flash) as u32;
        for row in tile.rows.clone() {
            let (glow, start) = (self.glow.row(row), row * self.size[0]);
            let flood = flood * self.flood[1][row];
            let is_crossed = self.overlays.iter().any(|(it, _)| it.rows.contains(&row));
            for column in tile.columns.clone() {
                let stored = u32::from(self.stored.light[start + column]);
                let passing = u32::from(self.passing.light[start + column]);
                // Most of it shows only beside something brighter, so that a picture keeps its tones.
                let glow = glow(column);
                let halo = (glow * 3 / 4).saturating_sub(stored) + glow / 12;
                let flood = (flood * self.flood[0][column]) >> 16;
                let mut light = stored + passing * 3 / 4 + halo + flood;
                for (over, added) in self.overlays.iter().filter(|_| is_crossed) {
                    if over.rows.contains(&row) && over.columns.contains(&column) {
                        light += added;
                    }
                }
                self.pixels[start + column] = self.palette[light.min(511) as usize];
            }
        }
    }
}
