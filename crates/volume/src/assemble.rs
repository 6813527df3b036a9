//! Joins slabs into one surface.

use std::collections::{HashMap, HashSet};

use foldhash::fast::RandomState;

use crate::cell::{EXTRA, Loose};
use crate::field::{Field, Samples};
use crate::slab::{self, Slab};
use crate::vector::Point;
use crate::{Error, MAX_VERTICES, Surface, memory, parallel, sheets};

/// Fewer samples than this do not repay a thread.
const SLAB_SAMPLES: usize = 1 << 14;

pub(crate) fn surface(field: &Field, samples: &dyn Samples) -> Result<Surface, Error> {
    let mut slabs = sweep(field, samples)?;
    let count = |slab: &Slab| slab.vertices.len() + slab.loose.extras.len() / 4;
    if slabs.iter().map(count).sum::<usize>() > MAX_VERTICES {
        return Err(Error::TooLarge);
    }
    let has_odd = slabs.iter().any(|slab| slab.has_odd);
    let is_open = slabs.iter().any(|slab| slab.is_open);
    let (extras, mut loose) = weld(&mut slabs);
    let (mut vertices, mut triangles) = concatenate(slabs, loose.len());
    sheets::part(&mut loose, &extras, &mut vertices, field.placement);
    triangles.append(&mut loose);
    if has_odd {
        drop_unused(&mut vertices, &mut triangles);
    }
    if field.placement.transform.is_some() {
        let place = |point: &mut Point| *point = field.placement.transformed(*point);
        vertices.iter_mut().for_each(place);
    }
    let is_closed = !is_open && (!has_odd || is_closed(&triangles, vertices.len()));
    let surface = Surface::new(field.level, vertices, triangles, is_closed);
    Ok(surface.facing_out(field.is_reversed()))
}

fn sweep(field: &Field, samples: &dyn Samples) -> Result<Vec<Slab>, Error> {
    let layers = field.size[2] - 1;
    let worth = field.size.iter().product::<usize>() / SLAB_SAMPLES;
    let count = match parallel::threads() {
        1 => 1,
        threads => (4 * threads).min(worth).clamp(1, layers.div_ceil(4)),
    };
    let ranges = (0..count).map(|slab| layers * slab / count..layers * (slab + 1) / count);
    let slabs = parallel::map(ranges.collect(), |range| slab::sweep(field, samples, range));
    slabs.into_iter().collect()
}

/// The distinct extra vertices, and the triangles that use them. Two that lie back to back
/// between ties enclose nothing, and are left out.
fn weld(slabs: &mut [Slab]) -> (Vec<Point>, Vec<[u32; 3]>) {
    let (mut points, mut triangles) = (Vec::new(), Vec::new());
    let (mut numbers, mut offset) = (HashMap::with_hasher(RandomState::default()), 0);
    for slab in slabs {
        let loose: Loose = std::mem::take(&mut slab.loose);
        let welded = Vec::from_iter(loose.extras.iter().map(|extra| {
            *numbers.entry(extra.identity).or_insert_with(|| {
                points.push(extra.point);
                EXTRA | (points.len() - 1) as u32
            })
        }));
        let renumber = |corner: u32| match corner.checked_sub(EXTRA) {
            Some(extra) => welded[extra as usize],
            None => corner + offset,
        };
        triangles.extend(loose.triangles.iter().map(|it| it.map(renumber)));
        offset += slab.vertices.len() as u32;
    }
    let is_all_extra = |triangle: &[u32; 3]| triangle.iter().all(|&corner| corner >= EXTRA);
    let from_least = |[a, b, c]: [u32; 3]| [a, b, c].min([b, c, a]).min([c, a, b]);
    let fronts = triangles.iter().copied().filter(is_all_extra);
    let fronts: HashSet<_, RandomState> = fronts.map(from_least).collect();
    triangles.retain(|&[a, b, c]| {
        !(is_all_extra(&[a, b, c]) && fronts.contains(&from_least([a, c, b])))
    });
    (points, triangles)
}

/// Leaves room for `spare` more triangles, and their vertices.
fn concatenate(mut slabs: Vec<Slab>, spare: usize) -> (Vec<Point>, Vec<[u32; 3]>) {
    if let [only] = &mut slabs[..] {
        return (
            std::mem::take(&mut only.vertices),
            std::mem::take(&mut only.triangles),
        );
    }
    let mut vertices =
        memory::zeroed(slabs.iter().map(|it| it.vertices.len()).sum::<usize>() + 3 * spare);
    let mut triangles =
        memory::zeroed(slabs.iter().map(|it| it.triangles.len()).sum::<usize>() + spare);
    let (mut points, mut faces, mut offset) = (&mut vertices[..], &mut triangles[..], 0);
    let mut parts = Vec::new();
    for slab in slabs {
        let count = slab.vertices.len();
        let points = points.split_off_mut(..count).unwrap_or_default();
        let faces = faces
            .split_off_mut(..slab.triangles.len())
            .unwrap_or_default();
        parts.push((slab, points, faces, offset));
        offset += count as u32;
    }
    parallel::map(parts, |(slab, points, faces, offset)| {
        points.copy_from_slice(&slab.vertices);
        for (to, from) in faces.iter_mut().zip(slab.triangles) {
            *to = from.map(|corner| corner + offset);
        }
    });
    vertices.truncate(vertices.len() - 3 * spare);
    triangles.truncate(triangles.len() - spare);
    (vertices, triangles)
}

fn drop_unused(vertices: &mut Vec<Point>, triangles: &mut [[u32; 3]]) {
    let mut numbers: Vec<u32> = memory::zeroed(vertices.len());
    for &corner in triangles.as_flattened() {
        numbers[corner as usize] = 1;
    }
    let mut kept = 0;
    for (old, number) in numbers.iter_mut().enumerate() {
        vertices[kept as usize] = vertices[old];
        kept += std::mem::replace(number, kept);
    }
    vertices.truncate(kept as usize);
    for corner in triangles.as_flattened_mut() {
        *corner = numbers[*corner as usize];
    }
}

/// Round a vertex inside the surface, the vertices that come next in its triangles are those that
/// come before. At a rim, one is left over on each side, and some vertex's two are different.
fn is_closed(triangles: &[[u32; 3]], vertices: usize) -> bool {
    // Sums and sums of squares tell apart any two sets of up to two.
    let mut sums = vec![[0_u64; 2]; vertices];
    for &[a, b, c] in triangles {
        for [at, next, before] in [[a, b, c], [b, c, a], [c, a, b]].map(|it| it.map(u64::from)) {
            let [sum, squares] = &mut sums[at as usize];
            *sum = sum.wrapping_add(next).wrapping_sub(before);
            *squares = squares
                .wrapping_add(next * next)
                .wrapping_sub(before * before);
        }
    }
    sums.iter().all(|&sums| sums == [0, 0])
}
