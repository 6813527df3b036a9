//! Coastlines and borders, from Natural Earth 4.1.0 (naturalearthdata.com), which is in the public
//! domain. `xtask/atlas.py` makes the files, and states their format.

use geo_types::{Coord, LineString, MultiLineString};

const PER_DEGREE: f64 = 256.0;

/// A kind of line that is built in, from [Natural Earth](https://www.naturalearthdata.com).
///
/// ```
/// use epure_globe::Atlas;
///
/// let for_a_world_map = Atlas::Coastlines.lines(200_000_000.0);
/// let for_a_country = Atlas::Coastlines.lines(10_000_000.0);
/// assert!(for_a_country.0.len() > 5 * for_a_world_map.0.len());
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Atlas {
    /// The shores of the oceans and of the Caspian Sea.
    Coastlines,
    /// The land borders between countries, as they were held on the ground in 2018.
    Borders,
}

impl Atlas {
    /// The finer lines are good to about this many metres.
    pub const ACCURACY: f64 = 3000.0;

    /// The lines in WGS 84, at the detail that suits a map of 1 to `scale`: Natural Earth's 1:110
    /// million, or its 1:50 million. Longitudes run on past 180° rather than jump.
    pub fn lines(self, scale: f64) -> MultiLineString {
        let packed: &[u8] = match (self, scale > 75e6) {
            (Self::Coastlines, true) => include_bytes!("coastlines-110m.bin"),
            (Self::Coastlines, false) => include_bytes!("coastlines-50m.bin"),
            (Self::Borders, true) => include_bytes!("borders-110m.bin"),
            (Self::Borders, false) => include_bytes!("borders-50m.bin"),
        };
        // The top bit of a byte says that more of the number follow, from its low end.
        let mut numbers = packed
            .split_inclusive(|byte| byte & 0x80 == 0)
            .map(|bytes| {
                let parts = bytes.iter().rev();
                parts.fold(0, |number, byte| number << 7 | i32::from(byte & 0x7f))
            });
        let (mut lines, mut at) = (Vec::new(), [0; 2]);
        while let Some(count) = numbers.next() {
            let points = (0..count).map(|_| {
                for (part, zigzag) in at.iter_mut().zip(&mut numbers) {
                    *part += (zigzag >> 1) ^ -(zigzag & 1); // the lowest bit is the sign
                }
                Coord::from(at.map(|part| f64::from(part) / PER_DEGREE))
            });
            lines.push(LineString(points.collect()));
        }
        MultiLineString(lines)
    }
}
