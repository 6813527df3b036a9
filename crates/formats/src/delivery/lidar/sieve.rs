//! Keeps the points of some classes, and counts all.

use las::PointData;

use super::super::{Class, Vertex};
use super::file::Ranges;
use super::margin::holds;

pub(super) const GROUND: u8 = 2;
pub(super) const NOISE: [u8; 2] = [7, 18];

/// Which points to keep.
#[derive(Clone)]
pub(super) struct Sieve {
    pub classes: [bool; 256],
    pub within: Option<Ranges>,
    /// Whether to record the places of the others.
    pub is_numbered: bool,
}

pub(super) fn chosen(classes: &[Class]) -> [bool; 256] {
    std::array::from_fn(|number| {
        let number = number as u8;
        classes.contains(&Class::Number(number))
            || classes.contains(&Class::All) && !NOISE.contains(&number)
    })
}

/// What has come of some points.
pub(super) struct Sifted {
    pub xyz: Vec<Vertex>,
    pub skipped: Vec<usize>,
    /// For each class, the points that are not withheld, wherever they lie.
    pub counts: [usize; 256],
    pub total: usize,
    /// Those beyond the bounds of their header.
    pub strays: usize,
}

impl Sifted {
    pub fn new() -> Self {
        Self {
            xyz: Vec::new(),
            skipped: Vec::new(),
            counts: [0; 256],
            total: 0,
            strays: 0,
        }
    }

    pub fn sift(&mut self, points: &PointData, sieve: &Sieve, stated: Option<Ranges>) {
        let withheld = if points.format().is_extended {
            1 << 2
        } else {
            1 << 7
        };
        let flags = points
            .raw_bytes()
            .chunks_exact(points.record_len())
            .map(|it| it[15]);
        let places = points.x().zip(points.y()).zip(points.z());
        for ((((x, y), z), class), flags) in places.zip(points.classification()).zip(flags) {
            let (point, is_sound) = ([x, y, z], flags & withheld == 0);
            self.counts[class as usize] += usize::from(is_sound);
            self.strays += usize::from(stated.is_some_and(|it| !holds(it, point)));
            if is_sound
                && sieve.classes[class as usize]
                && sieve.within.is_none_or(|it| holds(it, point))
            {
                self.xyz.push(point);
            } else if sieve.is_numbered {
                self.skipped.push(self.total);
            }
            self.total += 1;
        }
    }

    /// Drops the points so far, whose classes have turned out not to be wanted.
    pub fn discard(&mut self, is_numbered: bool) {
        self.xyz = Vec::new();
        self.skipped = (0..if is_numbered { self.total } else { 0 }).collect();
    }

    pub fn append(&mut self, other: &Self) {
        self.xyz.extend_from_slice(&other.xyz);
        self.skipped
            .extend(other.skipped.iter().map(|it| it + self.total));
        (self.counts.iter_mut().zip(other.counts)).for_each(|(own, more)| *own += more);
        self.total += other.total;
        self.strays += other.strays;
    }

    /// The classes that have any point.
    pub fn present(&self) -> Vec<u8> {
        (0..=u8::MAX)
            .filter(|&it| self.counts[it as usize] > 0)
            .collect()
    }
}
