//! Heights that are coded as colours, as in the terrain tiles of web maps.

use crate::note::{Mention, Note};
use crate::phrase;

/// From the deepest trench to the highest peak, in metres, with some to spare.
const ON_EARTH: std::ops::RangeInclusive<f64> = -11_100.0..=9_000.0;

/// Neighbouring pixels of a terrain seldom differ by more metres than this.
const STEEP: f64 = 128.0;

/// With fewer carries from one channel into the next, a picture tells nothing.
const FEWEST_CARRIES: usize = 8;

const CODINGS: [(RgbHeights, &str); 2] = [
    (RgbHeights::Terrarium, "terrarium"),
    (RgbHeights::Mapbox, "mapbox"),
];

/// How red, green and blue, each of 8 bits, give a height in metres.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RgbHeights {
    /// 256 red + green + blue / 256 − 32768.
    Terrarium,
    /// (65536 red + 256 green + blue) / 10 − 10000.
    Mapbox,
}

impl RgbHeights {
    #[inline]
    pub(super) fn height(self, [red, green, blue]: [u8; 3]) -> f64 {
        let code = f64::from(u32::from_be_bytes([0, red, green, blue]));
        match self {
            Self::Terrarium => code / 256.0 - 32_768.0,
            // One division rounds to the very number that the decimal stands for.
            Self::Mapbox => (code - 100_000.0) / 10.0,
        }
    }

    fn count_on_earth(self, pairs: &[[[u8; 3]; 2]]) -> usize {
        let heights = pairs.iter().map(|pair| self.height(pair[0]));
        heights.filter(|it| ON_EARTH.contains(it)).count()
    }

    /// Whether these pairs of neighbours make a terrain, whose channels carry as digits do.
    fn suits(self, pairs: &[[[u8; 3]; 2]]) -> bool {
        let heights = pairs.iter().map(|pair| pair.map(|it| self.height(it)));
        let on_earth = self.count_on_earth(pairs);
        let gentle = heights.filter(|[a, b]| (a - b).abs() < STEEP).count();
        let (mut steps, mut carries) = (0, 0);
        for (&[a, b], channel) in pairs.iter().flat_map(|pair| [(pair, 0), (pair, 1)]) {
            let [high, low] = [channel, channel + 1].map(|k| i32::from(b[k]) - i32::from(a[k]));
            steps += usize::from(high.abs() == 1);
            carries += usize::from(high.abs() == 1 && high * low < -128);
        }
        on_earth * 100 >= pairs.len() * 99
            && gentle * 5 >= pairs.len() * 4
            && carries >= FEWEST_CARRIES.max(steps / 20)
    }
}

/// A note if few of these pairs of pixels have a height on Earth in the `coding` that was named.
pub(super) fn misfit(coding: RgbHeights, pairs: &[[[u8; 3]; 2]]) -> Option<Note> {
    // Black and white fill the parts of a tile that have no data.
    let is_filler = |it: &[[u8; 3]; 2]| it[0] == [0; 3] || it[0] == [255; 3];
    let pairs = &Vec::from_iter(pairs.iter().copied().filter(|it| !is_filler(it)));
    if 2 * coding.count_on_earth(pairs) >= pairs.len() {
        return None;
    }
    let text = "in this coding, most of its colours are heights that no place on Earth has";
    let note = Note::new("unearthly-heights", text);
    let is_right = |it: &(RgbHeights, _)| 2 * it.0.count_on_earth(pairs) > pairs.len();
    Some(match CODINGS.into_iter().find(is_right) {
        Some((_, name)) => (note.with_fact("coding", name))
            .with_remedy(phrase!["try ", Mention::setting("rgb_heights", name)]),
        None => note,
    })
}

/// A note if a picture with these pairs of neighbouring pixels looks like coded heights.
pub(super) fn suspicion(pairs: &[[[u8; 3]; 2]]) -> Option<Note> {
    let (_, name) = CODINGS.into_iter().find(|it| it.0.suits(pairs))?;
    let text = "its colours look like coded heights, but their brightness is used";
    let remedy = phrase!["if they are, give ", Mention::setting("rgb_heights", name)];
    let note = Note::new("coded-heights", text).with_fact("coding", name);
    Some(note.with_remedy(remedy))
}

pub(in crate::raster) fn lossy() -> Note {
    let text = "JPEG changes colours, and so heights that are coded in them, by hundreds of metres \
                or more";
    Note::new("lossy-heights", text).with_remedy("get the tiles as PNG")
}
