//! From channels, palettes and transparency to one number a pixel.

use epure_iso::{Sample, Samples};

use super::heights::{self, RgbHeights};
use crate::note::Mention;
use crate::raster::number::{gather, widen, with_values};
use crate::raster::{Header, Options, Pixels};
use crate::{Error, Input, phrase};

/// About this many pixels tell whether a picture is of coded heights.
const LOOKED_AT: usize = 1 << 15;

/// Decoded pixels.
pub(in crate::raster) struct Picture {
    /// Pixel after pixel: grey, or red, green and blue, and then perhaps alpha.
    samples: Samples<'static>,
    channels: usize,
    /// The value of white, and of opaque.
    white: f64,
    /// Red, green, blue and alpha for each value of a sole channel.
    pub(in crate::raster) palette: Option<Vec<[u8; 4]>>,
    /// Whether the palette only says how values look, so that they still count as values.
    pub(in crate::raster) keeps_values: bool,
}

/// Red, green, blue and alpha, each up to the picture's white.
type Colour = [f64; 4];

impl Picture {
    pub(in crate::raster) fn new(samples: Samples<'static>, channels: usize, white: f64) -> Self {
        Self {
            samples,
            channels,
            white,
            palette: None,
            keeps_values: false,
        }
    }

    /// Says how the values up to `last` look, where that is not as themselves: fewer than
    /// 8 bits, or ink that darkens as it grows.
    pub(in crate::raster) fn with_grey_ramp(mut self, last: u8, inverted: bool) -> Self {
        let grey = |value: u8| {
            let value = if inverted { last - value } else { value };
            let grey = (u32::from(value) * 255 / u32::from(last)) as u8;
            [grey, grey, grey, 255]
        };
        self.palette = Some((0..=last).map(grey).collect());
        self.keeps_values = true;
        self
    }

    pub(in crate::raster) fn into_samples(
        self,
        input: &Input,
        options: &Options,
        header: &mut Header,
    ) -> Result<Samples<'static>, Error> {
        let (pixels, size) = (options.pixels, header.size());
        if let Some(coding) = options.rgb_heights {
            return self.into_heights(input, coding, header);
        }
        if options.band.is_some() {
            let band = options.choose_band(input, self.channels as u64, header)?;
            let index = |column, row| (row * size[0] + column) * self.channels + band;
            return Ok(gather(&self.samples, size, index));
        }
        if matches!(pixels, Pixels::Values | Pixels::Brightness)
            && self.may_code_heights()
            && let Some(note) = heights::suspicion(&self.neighbours(size))
        {
            header.notes.push(note);
        }
        let pixels = match pixels {
            Pixels::Translucent if !self.is_translucent() => Pixels::Classes,
            _ => pixels,
        };
        let own_values = match (&self.palette, pixels) {
            (_, Pixels::Colors | Pixels::Translucent) => false,
            (None, _) => self.channels < 3,
            (Some(_), Pixels::Values) => self.keeps_values,
            (Some(_), _) => pixels == Pixels::Classes,
        };
        header.color_values = !own_values && !matches!(pixels, Pixels::Values | Pixels::Brightness);
        header.palette = self
            .palette
            .clone()
            .filter(|_| own_values)
            .unwrap_or_default();
        let see_through = self.palette.iter().flatten().any(|colour| colour[3] < 255);
        if own_values && self.channels == 1 && !see_through {
            return Ok(self.samples);
        }
        let nodata = header.nodata.take().unwrap_or(f64::NAN);
        with_values!(&self.samples, values => {
            self.convert(input, values, pixels, own_values, nodata)
        })
    }

    /// Whether it has colours of 8 bits a channel.
    fn may_code_heights(&self) -> bool {
        let is_whole = matches!(self.samples, Samples::U8(_) | Samples::U16(_));
        match &self.palette {
            Some(palette) => palette.iter().any(|it| it[0] != it[1] || it[1] != it[2]),
            None => is_whole && self.channels >= 3 && self.white == 255.0,
        }
    }

    /// The colour of such a pixel, unless it is transparent.
    #[inline]
    fn code<T: Sample>(&self, pixel: &[T]) -> Option<[u8; 3]> {
        let [colour @ .., alpha] = self.colour(pixel).map(|it| it as u8);
        (alpha > 0).then_some(colour)
    }

    fn into_heights(
        self,
        input: &Input,
        coding: RgbHeights,
        header: &mut Header,
    ) -> Result<Samples<'static>, Error> {
        if !self.may_code_heights() {
            return Err(input
                .invalid("it has no red, green and blue of 8 bits each, which could code heights")
                .with_remedy(phrase!["leave out ", Mention::Option("rgb_heights")]));
        }
        if let Some(note) = heights::misfit(coding, &self.neighbours(header.size())) {
            header.notes.push(note);
        }
        let nodata = header.nodata.take();
        header.names[2] = Some("elevation".into());
        header.units[2] = Some("m".into());
        let mut heights = input.reserve::<f64>((self.samples.len() / self.channels) as u64)?;
        with_values!(&self.samples, values => {
            heights.extend(values.chunks_exact(self.channels).map(|pixel| {
                let is_marked = pixel.iter().take(3).all(|&it| Some(widen(it)) == nodata);
                let code = self.code(pixel).filter(|_| !is_marked);
                code.map_or(f64::NAN, |it| coding.height(it))
            }));
        });
        Ok(heights.into())
    }

    /// The colours of some pixels, each with that to its right and with that below it.
    fn neighbours(&self, [columns, rows]: [usize; 2]) -> Vec<[[u8; 3]; 2]> {
        let at = |index: usize| {
            let span = index * self.channels..(index + 1) * self.channels;
            with_values!(&self.samples, values => self.code(values.get(span)?))
        };
        // An odd stride keeps them out of any one column of a tile.
        let pixels = (0..columns * rows).step_by((columns * rows / LOOKED_AT) | 1);
        let pairs = pixels.flat_map(|it| [[it, it + 1], [it, it + columns]]);
        pairs.filter_map(|[a, b]| Some([at(a)?, at(b)?])).collect()
    }

    /// Whether any of it is partly transparent. Beside a map's values, alpha only marks gaps.
    fn is_translucent(&self) -> bool {
        match (&self.palette, self.channels) {
            (Some(palette), _) => palette.iter().any(|it| (1..255).contains(&it[3])),
            (None, 1 | 3) => false,
            (None, 2) if self.keeps_values => false,
            (None, channels) => with_values!(&self.samples, values => {
                let mut alphas = values.chunks_exact(channels).map(|it| self.colour(it)[3]);
                alphas.any(|it| 0.0 < it && it < self.white)
            }),
        }
    }

    fn convert<T: Sample>(
        &self,
        input: &Input,
        values: &[T],
        pixels: Pixels,
        own_values: bool,
        nodata: f64,
    ) -> Result<Samples<'static>, Error> {
        let white = if self.palette.is_some() {
            255.0
        } else {
            self.white
        };
        let all = || values.chunks_exact(self.channels);
        let paper = match pixels {
            Pixels::Brightness => paper(all().map(|pixel| self.colour(pixel)), white),
            _ => white,
        };
        let number = |pixel: &[T]| {
            let colour = self.colour(pixel);
            let opacity = (colour[3] / white).min(1.0);
            match pixels {
                _ if pixel.iter().take(3).all(|&value| widen(value) == nodata) => f64::NAN,
                Pixels::Brightness if opacity < 1.0 => {
                    (luma(colour) * opacity + paper * (1.0 - opacity)).round()
                }
                _ if opacity == 0.0 => f64::NAN,
                _ if own_values => widen(pixel[0]),
                Pixels::Values | Pixels::Brightness => luma(colour),
                Pixels::Classes | Pixels::Colors => packed(colour, white),
                Pixels::Translucent => {
                    (255.0 * (1.0 - opacity)).round() * f64::from(1 << 24) + packed(colour, white)
                }
            }
        };
        let count = all().len() as u64;
        if size_of::<T>() > 2 || pixels == Pixels::Translucent {
            let mut numbers = input.reserve::<f64>(count)?;
            numbers.extend(all().map(number));
            return Ok(numbers.into());
        }
        // Single precision holds 24 bits of colour exactly, and NaN besides.
        let mut numbers = input.reserve::<f32>(count)?;
        numbers.extend(all().map(|pixel| number(pixel) as f32));
        if numbers
            .iter()
            .all(|&number| f32::from(number as u8) == number)
        {
            return Ok(Vec::from_iter(numbers.iter().map(|&number| number as u8)).into());
        }
        Ok(numbers.into())
    }

    #[inline]
    fn colour<T: Sample>(&self, pixel: &[T]) -> Colour {
        let at = |channel: usize| widen(pixel[channel]);
        match (&self.palette, pixel.len()) {
            (Some(palette), _) => palette
                .get(at(0) as usize)
                .unwrap_or(&[0, 0, 0, 255])
                .map(f64::from),
            (None, 1) => [at(0), at(0), at(0), self.white],
            (None, 2) => [at(0), at(0), at(0), at(1)],
            (None, 3) => [at(0), at(1), at(2), self.white],
            (None, _) => [at(0), at(1), at(2), at(3)],
        }
    }
}

/// The grey of ITU-R BT.601, a whole number unless the colour is grey already.
#[inline]
fn luma([red, green, blue, _]: Colour) -> f64 {
    if red == green && green == blue {
        return red;
    }
    ((299.0 * red + 587.0 * green + 114.0 * blue + 500.0) / 1000.0) as i64 as f64
}

#[inline]
fn packed([red, green, blue, _]: Colour, white: f64) -> f64 {
    let byte = |value: f64| u32::from((value * 255.0 / white + 0.5) as u8);
    f64::from(byte(red) << 16 | byte(green) << 8 | byte(blue))
}

/// What to lay a picture on: white, unless nothing in it is dark enough to show there.
fn paper(colours: impl Iterator<Item = Colour>, white: f64) -> f64 {
    let mut solid = colours.filter(|colour| colour[3] > white / 2.0).peekable();
    let light = solid.peek().is_some() && solid.all(|colour| luma(colour) > 0.75 * white);
    if light { 0.0 } else { white }
}
