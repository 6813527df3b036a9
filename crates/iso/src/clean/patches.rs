//! Drops the specks of contours by merging the patches of ground between their lines.
//!
//! A small patch that is a summit or a pit, and has only specks around it, joins its neighbours.
//! That may make a summit of them in turn, so a nest of rings is peeled from the inside.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use super::Sieve;
use super::seam::Seam;
use crate::Contours;
use crate::rect::Rect;
use crate::sets::Sets;
use crate::topology::fill;

/// Connected ground of one band.
#[derive(Debug, Clone)]
struct Patch {
    band: usize,
    area: f64,
    bounds: Rect,
    /// Whether it is next to a line that stays.
    is_held: bool,
    /// Its specks, some of which may be gone.
    lines: Vec<usize>,
    /// Of how many of those that are left it is the higher side, and the lower.
    sides: [usize; 2],
}

struct Patches {
    /// Those at the roots of `sets` count.
    all: Vec<Patch>,
    sets: Sets,
    /// The patches left and right of each speck that is still there.
    beside: Vec<Option<[u32; 2]>>,
    /// The patch of each segment of the outline.
    along_rim: Vec<Option<u32>>,
}

/// Sifts `contours`, but keeps each patch whose box has a side longer than `reach`.
pub(crate) fn sift(sieve: &Sieve, contours: &Contours, reach: f64) -> Contours {
    let lines = &contours.lines;
    let is_speck = sieve.specks(lines);
    if !is_speck.contains(&true) {
        return contours.clone();
    }
    if contours.rim_bands.is_empty() {
        return contours.with_lines(lines.only(|line| !is_speck[line]));
    }
    let mut patches = Patches::new(contours, &is_speck);
    if let Some(seam) = sieve.seam {
        patches.join_across(seam, contours);
    }
    let could_go = Vec::from_iter(patches.beside.iter().map(Option::is_some));
    patches.peel(sieve.min_area.max(sieve.min_length.powi(2)), reach);

    let stays = |line: usize| !could_go[line] || patches.beside[line].is_some();
    let mut sifted = contours.with_lines(lines.only(stays));
    for (band, patch) in sifted.rim_bands.iter_mut().zip(patches.along_rim) {
        if let Some(patch) = patch {
            *band = patches.all[patches.sets.root(patch) as usize].band as u32;
        }
    }
    sifted
}

impl Patches {
    fn new(contours: &Contours, is_speck: &[bool]) -> Self {
        let (paths, count) = (&contours.lines.paths, is_speck.len());
        let mut patches = Self {
            all: Vec::new(),
            sets: Sets::default(),
            beside: vec![None; count],
            along_rim: vec![None; contours.rim_bands.len()],
        };
        // For each line, the faces on its two sides, and the segments that those account for.
        let (mut faces, mut covered) = (vec![[None; 2]; count], vec![0; count]);
        let mut parted = Vec::new();
        fill::for_each_face(contours, |band, borders| {
            let (face, mut origin) = (patches.sets.add(), None);
            let mut patch = Patch::new(band);
            for border in borders {
                let [x, y] = *origin.get_or_insert(border.points[0]);
                let sweep =
                    |[a, b]: &[[f64; 2]; 2]| (a[0] - x) * (b[1] - y) - (b[0] - x) * (a[1] - y);
                let area = border.points.array_windows().map(sweep).sum::<f64>() / 2.0;
                patch.area += if border.is_reversed { -area } else { area };
                patch.bounds = patch.bounds.union(Rect::around(border.points, 0.0));
                if let Some(vertex) = border.first.checked_sub(paths.points.len()) {
                    patches.along_rim[vertex / 2] = Some(face);
                    continue;
                }
                let line = paths.ends.partition_point(|&end| end <= border.first);
                covered[line] += border.points.len() - 1;
                let known = faces[line][usize::from(border.is_reversed)].replace(face);
                parted.extend(known.filter(|&it| it != face).map(|it| [it, face]));
            }
            patches.all.push(patch);
        });
        for (line, faces) in faces.into_iter().enumerate() {
            // At a cliff, a line lies on another and lacks a face on one side.
            let is_whole = covered[line] == 2 * (paths.range(line).len() - 1);
            match faces {
                [Some(left), Some(right)] if is_speck[line] && is_whole => {
                    patches.add_speck(line, [left, right]);
                }
                _ => (faces.into_iter().flatten())
                    .for_each(|face| patches.all[face as usize].is_held = true),
            }
        }
        // A line is dropped whole, so the faces that a touch has parted along it go together.
        for [face, other] in parted {
            patches.merge(face, other);
        }
        patches
    }

    /// Makes one patch of those that face each other across the `seam`.
    fn join_across(&mut self, seam: Seam, contours: &Contours) {
        let mut facing = HashMap::new();
        for (index, &[from, to]) in contours.rim.points.as_chunks().0.iter().enumerate() {
            let is_on_seam = seam.edge_of(from).is_some() && seam.edge_of(from) == seam.edge_of(to);
            if let Some(patch) = self.along_rim[index].filter(|_| is_on_seam) {
                let span = [from[1].min(to[1]), from[1].max(to[1])].map(f64::to_bits);
                if let Some(other) = facing.insert((span, contours.rim_bands[index]), patch) {
                    self.merge(patch, other);
                }
            }
        }
    }

    fn add_speck(&mut self, line: usize, faces: [u32; 2]) {
        self.beside[line] = Some(faces);
        for (side, face) in faces.into_iter().enumerate() {
            let patch = &mut self.all[face as usize];
            patch.lines.push(line);
            patch.sides[side] += 1;
        }
    }

    /// Makes two patches one, of the band of `into`, and gives its root.
    fn merge(&mut self, patch: u32, into: u32) -> u32 {
        let [patch, into] = [patch, into].map(|it| self.sets.root(it));
        if patch == into {
            return into;
        }
        let band = self.all[into as usize].band;
        let root = self.sets.join(patch, into);
        let gone = &mut self.all[patch.max(into) as usize];
        let mut gone = std::mem::replace(gone, Patch::new(band));
        let kept = &mut self.all[root as usize];
        if kept.lines.len() < gone.lines.len() {
            std::mem::swap(&mut kept.lines, &mut gone.lines);
        }
        kept.lines.append(&mut gone.lines);
        kept.band = band;
        kept.area += gone.area;
        kept.bounds = kept.bounds.union(gone.bounds);
        kept.is_held |= gone.is_held;
        kept.sides = [0, 1].map(|side| kept.sides[side] + gone.sides[side]);
        root
    }

    /// Merges summits and pits under an `area` into their neighbours, the smallest first.
    fn peel(&mut self, area: f64, reach: f64) {
        // The bits of positive numbers are ordered as the numbers are.
        let entry = |patch: &Patch, root: u32| {
            let Rect { low, high } = patch.bounds;
            let is_small = patch.area < area && (high[0] - low[0]).max(high[1] - low[1]) <= reach;
            let is_extreme = (patch.sides[0] == 0) != (patch.sides[1] == 0);
            (is_small && is_extreme && !patch.is_held)
                .then(|| Reverse((patch.area.abs().to_bits(), root)))
        };
        let entries = (0..)
            .zip(&self.all)
            .filter_map(|(root, it)| entry(it, root));
        let mut queue = BinaryHeap::from_iter(entries);
        while let Some(next @ Reverse((_, mut root))) = queue.pop() {
            let patch = &mut self.all[root as usize];
            if entry(patch, root) != Some(next) {
                continue;
            }
            let far_side = usize::from(patch.sides[0] > 0);
            for line in std::mem::take(&mut patch.lines) {
                if let Some(faces) = self.beside[line].take() {
                    root = self.merge(root, faces[far_side]);
                    let sides = &mut self.all[root as usize].sides;
                    *sides = sides.map(|count| count - 1);
                }
            }
            queue.extend(entry(&self.all[root as usize], root));
        }
    }
}

impl Patch {
    fn new(band: usize) -> Self {
        Self {
            band,
            area: 0.0,
            bounds: Rect::EMPTY,
            is_held: false,
            lines: Vec::new(),
            sides: [0; 2],
        }
    }
}
