//! Opaque sRGB colours.

use std::fmt;

/// An opaque sRGB colour. It displays as `#rrggbb`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Color([u8; 3]);

impl Color {
    /// Black.
    pub const BLACK: Self = Self::rgb(0, 0, 0);
    /// White.
    pub const WHITE: Self = Self::rgb(255, 255, 255);

    /// The colour with these sRGB components.
    pub const fn rgb(red: u8, green: u8, blue: u8) -> Self {
        Self([red, green, blue])
    }

    /// The colour that `RRGGBB` spells, with or without `#` before it.
    pub fn from_hex(text: &str) -> Option<Self> {
        let digits = text.strip_prefix('#').unwrap_or(text);
        let is_sound = digits.len() == 6 && digits.bytes().all(|byte| byte.is_ascii_hexdigit());
        let value = u32::from_str_radix(digits, 16).ok().filter(|_| is_sound)?;
        let [_, red, green, blue] = value.to_be_bytes();
        Some(Self::rgb(red, green, blue))
    }

    /// Red, green and blue.
    pub const fn components(self) -> [u8; 3] {
        self.0
    }

    /// Relative luminance, from 0 for black to 1 for white.
    pub fn luminance(self) -> f64 {
        let [red, green, blue] = self.0.map(|component| {
            let encoded = f64::from(component) / 255.0;
            if encoded <= 0.04045 {
                encoded / 12.92
            } else {
                ((encoded + 0.055) / 1.055).powf(2.4)
            }
        });
        0.2126 * red + 0.7152 * green + 0.0722 * blue
    }

    /// Lightness as the eye judges it (CIE L\* over 100), from 0 for black to 1 for white.
    pub fn lightness(self) -> f64 {
        let luminance = self.luminance();
        if luminance <= 216.0 / 24389.0 {
            luminance * 243.89 / 27.0
        } else {
            1.16 * luminance.cbrt() - 0.16
        }
    }

    /// The colour that lies `share` (0 to 1) of the way from this one to `other`.
    #[must_use]
    pub fn mix(self, other: Self, share: f64) -> Self {
        Self(std::array::from_fn(|channel| {
            let (from, to) = (f64::from(self.0[channel]), f64::from(other.0[channel]));
            (from + (to - from) * share.clamp(0.0, 1.0)).round() as u8
        }))
    }

    /// Weighs hue above lightness, so that a grey goes to a black pen and a dark blue to a blue one.
    pub(crate) fn distance(self, other: Self) -> i32 {
        let [red, green, blue]: [i32; 3] =
            std::array::from_fn(|channel| i32::from(self.0[channel]) - i32::from(other.0[channel]));
        let hue = (red - green).pow(2) + (green - blue).pow(2) + (blue - red).pow(2);
        8 * hue + (red + green + blue).pow(2)
    }
}

impl From<[u8; 3]> for Color {
    fn from(components: [u8; 3]) -> Self {
        Self(components)
    }
}

impl fmt::Display for Color {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, green, blue] = self.0;
        write!(formatter, "#{red:02x}{green:02x}{blue:02x}")
    }
}
