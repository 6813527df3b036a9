//! Chains of border pixels.
//!
//! Every zone has one outer border and every enclosed patch of background makes one hole. So
//! joining runs into patches gives the start and the parent of every border, and following one
//! needs no marks in the image.

use super::frame::Frame;
use super::{Connectivity, Mask};
use crate::Lines;
use crate::sets::Sets;

/// The step in (column, row) of each direction code.
const STEPS: [[isize; 2]; 8] = [
    [1, 0],
    [1, -1],
    [0, -1],
    [-1, -1],
    [-1, 0],
    [-1, 1],
    [0, 1],
    [1, 1],
];

/// The code of a pixel without a neighbour.
const ALONE: u8 = 8;

/// For each code of arrival and each 3 x 3 neighbourhood, the code of departure.
type Turns = [[u8; 512]; 8];

static EIGHT: Turns = turns(1);
static FOUR: Turns = turns(2);

/// Looks round the pixel from the one just left, at every neighbour or every other one.
const fn turns(stride: usize) -> Turns {
    let mut table = [[ALONE; 512]; 8];
    let mut entry = 0;
    while entry < 8 * 512 {
        let (arrival, pixels) = (entry / 512, entry % 512);
        // From the last choice to the first, so that the first one found is the one that stays.
        let mut turn = 8;
        while turn > 0 {
            let code = (arrival + 12 - turn) % 8;
            if pixels >> (4 + STEPS[code][0] + 3 * STEPS[code][1]) & 1 == 1 {
                table[arrival][pixels] = code as u8;
            }
            turn -= stride;
        }
        entry += 1;
    }
    table
}

/// The borders of a mask as chains of pixels, in the row order of the zones and holes they bound.
#[derive(Debug, Clone, PartialEq)]
pub struct Chains {
    heads: Vec<Head>,
    codes: Vec<u8>,
    frame: Frame,
}

#[derive(Debug, Clone, Copy, PartialEq)]
struct Head {
    start: [u32; 2],
    hole: bool,
    parent: Option<u32>,
    /// Where its codes end.
    end: usize,
}

impl Chains {
    /// The number of chains.
    pub fn len(&self) -> usize {
        self.heads.len()
    }

    /// Whether there is no chain.
    pub fn is_empty(&self) -> bool {
        self.heads.is_empty()
    }

    /// One chain, or `None` past the end.
    pub fn get(&self, index: usize) -> Option<Chain<'_>> {
        (index < self.len()).then(|| self.chain(index))
    }

    /// The chains, in order. Each comes after its parent.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Chain<'_>> + DoubleEndedIterator + Clone {
        (0..self.len()).map(|index| self.chain(index))
    }

    /// The lowest and the highest corner of the box around the whole raster.
    pub fn bounds(&self) -> Option<[[f64; 2]; 2]> {
        self.frame.bounds()
    }

    /// The chains as closed lines of level 1 through the centres of their pixels, placed as the
    /// mask is. A hole is a [depression](crate::Line::is_depression), and a lone pixel one point.
    pub fn to_lines(&self) -> Lines {
        let (mut lines, mut points) = (Lines::default(), Vec::new());
        for chain in self.iter() {
            let closing = (!chain.codes.is_empty()).then_some(chain.start());
            points.clear();
            points.extend(
                chain
                    .pixels()
                    .chain(closing)
                    .map(|pixel| self.frame.centre(pixel)),
            );
            lines.push(1.0, &points, chain.is_hole());
        }
        lines
    }

    #[inline]
    fn chain(&self, index: usize) -> Chain<'_> {
        let start = index
            .checked_sub(1)
            .map_or(0, |before| self.heads[before].end);
        Chain {
            head: self.heads[index],
            codes: &self.codes[start..self.heads[index].end],
        }
    }
}

/// One border: a closed walk over the pixels of a zone that lie beside the background or the frame.
///
/// It has the zone on its left in (column, row), so an outer border runs clockwise on a screen.
/// Where the zone is one pixel thin, it passes twice.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Chain<'a> {
    head: Head,
    codes: &'a [u8],
}

impl<'a> Chain<'a> {
    /// The column and row at which it starts and ends: its first pixel in row order.
    #[inline]
    pub fn start(&self) -> [usize; 2] {
        self.head.start.map(|index| index as usize)
    }

    /// The direction of each step: 0 is east, and the codes up to 7 turn anticlockwise on a screen,
    /// so that 2 leads to the row before. A lone pixel has none.
    pub fn codes(&self) -> &'a [u8] {
        self.codes
    }

    /// The column and row of each pixel in turn, without the return to the start.
    #[inline]
    pub fn pixels(&self) -> impl ExactSizeIterator<Item = [usize; 2]> + Clone + use<'a> {
        let (codes, mut next) = (self.codes, self.start());
        (0..codes.len().max(1)).map(move |index| {
            let step = codes
                .get(index)
                .map_or([0; 2], |&code| STEPS[usize::from(code % 8)]);
            let moved = [
                next[0].wrapping_add_signed(step[0]),
                next[1].wrapping_add_signed(step[1]),
            ];
            std::mem::replace(&mut next, moved)
        })
    }

    /// Whether it runs round a hole in its zone, rather than round the zone.
    pub fn is_hole(&self) -> bool {
        self.head.hole
    }

    /// The chain that encloses it: for a hole, the outer border of its zone, and for an outer
    /// border, the hole in which the zone lies, if any.
    pub fn parent(&self) -> Option<usize> {
        self.head.parent.map(|index| index as usize)
    }
}

pub(super) fn trace(mask: &Mask, connectivity: Connectivity) -> Chains {
    let eight = connectivity == Connectivity::Eight;
    let (seeds, patches) = patches(mask, eight);
    let mut chains = Chains {
        heads: Vec::new(),
        codes: Vec::new(),
        frame: mask.frame().clone(),
    };
    // Patch 0 is the background outside, and each further one has a chain.
    for (seed, &patch) in seeds.iter().zip(&patches[1..]) {
        if patch as usize != chains.len() + 1 {
            continue;
        }
        let [column, row] = seed.pixel;
        // The pretended arrival makes the search begin in the background.
        let (start, arrival) = match (seed.background, eight) {
            (false, _) => (seed.pixel, 0),
            (true, true) => ([column, row - 1], 2),
            (true, false) => ([column - 1, row - 1], 4),
        };
        follow(
            mask,
            if eight { &EIGHT } else { &FOUR },
            start,
            arrival,
            &mut chains.codes,
        );
        chains.heads.push(Head {
            start,
            hole: seed.background,
            parent: patches[seed.left as usize].checked_sub(1),
            end: chains.codes.len(),
        });
    }
    chains
}

/// Walks until it is about to repeat its first step. Merely being back at the start is not
/// enough, because a thin zone leads through it more than once.
#[inline]
fn follow(mask: &Mask, turns: &Turns, [column, row]: [u32; 2], arrival: u8, codes: &mut Vec<u8>) {
    let pitch = mask.pitch() as isize;
    let turn = |address: usize, arrival: u8| {
        turns[usize::from(arrival % 8)][mask.neighbourhood(address) % 512]
    };
    let start = mask.address(column as usize, row as usize);
    let first = turn(start, arrival);
    if first == ALONE {
        return;
    }
    let offsets = STEPS.map(|[right, down]| right + down * pitch);
    let (mut address, mut code) = (start, first);
    loop {
        codes.push(code);
        address = address.wrapping_add_signed(offsets[usize::from(code % 8)]);
        code = turn(address, code);
        if address == start && code == first {
            return;
        }
    }
}

/// A run that touches none of its kind in the row above, and so may be the first of a patch.
struct Seed {
    pixel: [u32; 2],
    background: bool,
    /// The label of the run to its left, whose patch surrounds this one if it is the first.
    left: u32,
}

/// The runs of one row: background and zone in turn, with background at both ends.
#[derive(Default)]
struct Row {
    /// Where each run ends.
    ends: Vec<u32>,
    labels: Vec<u32>,
}

/// The seeds, which bear the labels from 1 on, and the patch of each label.
fn patches(mask: &Mask, eight: bool) -> (Vec<Seed>, Vec<u32>) {
    const BEYOND: u32 = u32::MAX - 1;
    let (mut sets, mut seeds) = (Sets::new(1), Vec::new());
    let mut above = Row {
        ends: vec![BEYOND],
        labels: vec![0],
    };
    let mut here = Row::default();
    for row in 0..=mask.rows() {
        here.ends.clear();
        here.labels.clear();
        mask.transitions(row, &mut here.ends);
        here.ends.push(BEYOND);
        // The first run above that ends after the start of the run in hand.
        let (mut cursor, mut start) = (0, 0);
        for (run, &end) in here.ends.iter().enumerate() {
            let background = run % 2 == 0;
            // Corners join either the zone or the background, never both.
            let reach = u32::from(background != eight);
            while above.ends[cursor] <= start && run > 0 {
                cursor += 1;
            }
            let mut other = cursor;
            if other % 2 != run % 2 {
                let corner = reach == 1 && other > 0 && above.ends[other - 1] == start;
                other = if corner { other - 1 } else { other + 1 };
            }
            let mut label = None;
            while other < above.ends.len() && (other == 0 || above.ends[other - 1] < end + reach) {
                let met = above.labels[other];
                label = Some(
                    label
                        .filter(|&known| known != met)
                        .map_or(met, |known| sets.join(known, met)),
                );
                other += 2;
            }
            let label = label.unwrap_or_else(|| {
                seeds.push(Seed {
                    pixel: [start, row as u32],
                    background,
                    left: here.labels[run - 1],
                });
                sets.add()
            });
            here.labels.push(label);
            start = end;
        }
        std::mem::swap(&mut above, &mut here);
    }
    (seeds, sets.numbered())
}
