//! Files that are cut short or damaged.

use epure::formats::delivery::Options;

use super::landxml::{KITE, document};
use super::lidar::{Cloud, read};
use crate::support::Folder;

fn samples() -> Vec<Vec<u8>> {
    let cloud = |(format, is_compressed)| {
        let cloud = Cloud::new(12, 50.0, &[2, 2, 5]).with_keys(&[[3072, 26910], [4096, 5703]]);
        Cloud {
            format,
            is_compressed,
            ..cloud
        }
        .bytes()
    };
    let clouds = [(1, false), (6, false), (3, true), (7, true)].map(cloud);
    let folder = Folder::new().with("a.csv", "x,y,z\n0,0,1\n9,1,2\n4,8,5\n");
    folder.run("contour a.csv --levels 3,4 -o a.fgb");
    clouds
        .into_iter()
        .chain([folder.bytes("a.fgb")])
        .chain([document("", KITE).trim().into()])
        .collect()
}

#[test]
fn a_file_that_is_cut_short_is_an_error_or_loses_no_point() {
    for bytes in samples() {
        let whole = read(bytes.clone(), &Options::new()).unwrap();
        for length in 0..bytes.len() {
            let cut = read(bytes[..length].to_vec(), &Options::new());
            assert!(
                cut.is_err() || cut.unwrap() == whole,
                "{length} of {}",
                bytes.len()
            );
        }
    }
}

#[test]
fn no_overwritten_run_of_bytes_gives_a_panic_or_many_points() {
    for bytes in samples() {
        for (at, (value, run)) in
            (0..bytes.len()).flat_map(|at| [(0, 1), (0xff, 4)].map(|it| (at, it)))
        {
            let mut damaged = bytes.clone();
            damaged
                .iter_mut()
                .skip(at)
                .take(run)
                .for_each(|it| *it = value);
            if let Ok(delivery) = read(damaged, &Options::new()) {
                assert!(delivery.points().xyz().len() <= 12, "{at}");
            }
        }
    }
}
