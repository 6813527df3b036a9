//! Borders of 4096 x 4096 masks, against OpenCV's `findContours` with nesting.

use epure_benches::{Array, Random, compare, in_turn, is_quick, peer, scratch, time, wants};
use epure_iso::borders::{Mask, Tracer};

/// From bytes to the coordinates of every border pixel, as OpenCV gives them.
fn chains(pixels: &[u8], side: usize) -> Vec<[u32; 2]> {
    let mask = Mask::from_slice(pixels, side, side, |&pixel| pixel != 0).unwrap();
    let mut points = Vec::new();
    for chain in Tracer::new().chains(&mask).iter() {
        points.extend(chain.pixels().map(|pixel| pixel.map(|index| index as u32)));
    }
    points
}

/// The mask of a workload, which is given a column and a row.
fn workload(name: &str) -> Option<Box<dyn FnMut(usize, usize) -> bool>> {
    let mut random = Random(1985);
    Some(match name {
        "terrain" => {
            let Array {
                values,
                columns,
                rows,
                ..
            } = Array::workload("terrain")?;
            Box::new(move |column, row| values[row % rows * columns + column % columns] > 500.0)
        }
        "blobs" => {
            Box::new(|column, row| (column as f64 / 90.0).sin() + (row as f64 / 70.0).cos() > 0.4)
        }
        _ => Box::new(move |_, _| random.uniform() < 0.1),
    })
}

fn main() {
    let side = if is_quick() { 1024 } else { 4096 };
    let workloads = [
        ("terrain", "`terrain` above 500 m"),
        ("blobs", "a few large blobs"),
        ("specks", "10% random specks"),
    ];
    for (name, description) in workloads.into_iter().filter(|(name, _)| wants(name)) {
        let Some(mut inside) = workload(name) else {
            continue;
        };
        let pixels: Vec<u8> = (0..side * side)
            .map(|k| inside(k % side, k / side).into())
            .collect();
        let path = scratch("mask.bin");
        std::fs::write(&path, &pixels).unwrap();
        // OpenCV takes minutes to nest a million borders, so there it is spared the nesting.
        let (mode, peer_name) = match name {
            "specks" => ("RETR_LIST", "OpenCV, without nesting"),
            _ => ("RETR_TREE", "OpenCV"),
        };
        let found = Tracer::new()
            .chains(&Mask::from_slice(&pixels, side, side, |&pixel| pixel != 0).unwrap());
        let opencv = || {
            let theirs = peer("borders", "chains", &[&path.display(), &side, &mode]);
            let count = found.len().to_string();
            assert_eq!(theirs.output, count, "the numbers of borders differ");
            theirs.seconds
        };
        let [ours, theirs] = in_turn(|| time(|| chains(&pixels, side)), opencv);
        compare(
            &format!("Pixel chains, {side} x {side}, {description}"),
            ours,
            peer_name,
            theirs,
            Some(1.5),
        );
    }
}
