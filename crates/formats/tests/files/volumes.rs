//! NIfTI scans, whole and in slices.

#[path = "../common/nifti.rs"]
mod writer;

use epure_formats::raster::{Options, Raster};
use epure_formats::volume::Voxels;
use epure_formats::{Error, ErrorKind, Input};

use self::writer::Nifti;

/// Each value's digits are its indices, the last first.
fn scan(size: &[usize]) -> Nifti {
    Nifti::new(size, |at| {
        at.iter()
            .rev()
            .fold(0, |number, &index| 10 * number + index as i16)
    })
}

fn whole(bytes: Vec<u8>, options: &Options) -> Result<Voxels, Error> {
    Voxels::read(&Input::from_bytes("a.nii", bytes)?, options)
}

fn slice(scan: &Nifti, selections: &[&str]) -> Result<Raster, Error> {
    let selections = selections.iter().map(|it| it.parse().unwrap());
    let options = selections.fold(Options::new(), Options::with_selection);
    Raster::read(&Input::from_bytes("a.nii", scan.bytes())?, &options)
}

fn kinds(notes: &[epure_formats::note::Note]) -> Vec<&str> {
    notes.iter().map(|note| note.kind()).collect()
}

#[test]
fn both_versions_and_byte_orders_give_the_same_scaled_volume() {
    for (version, is_big_endian) in [(1, false), (1, true), (2, false), (2, true)] {
        let scan = Nifti {
            version,
            is_big_endian,
            scaling: [0.1, 5.0],
            ..scan(&[4, 3, 2])
        };
        let voxels = whole(scan.bytes(), &Options::new()).unwrap();
        assert_eq!((voxels.size(), voxels.transform()), ([4, 3, 2], scan.sform));
        assert_eq!(voxels.samples().get(23), Some(17.3));
        assert_eq!(voxels.upright().unit(), Some("mm"));
        assert!(voxels.header().notes().is_empty());
    }
}

#[test]
fn the_sform_goes_before_the_qform_and_that_before_the_voxel_size() {
    let read = |scan: &Nifti| whole(scan.bytes(), &Options::new()).unwrap();
    let mut scan = Nifti {
        qform: Some([0.0, 1.0, 0.0, 1.0, 2.0, 3.0]),
        ..scan(&[2, 2, 2])
    };
    assert_eq!(read(&scan).transform(), scan.sform);
    assert_eq!(kinds(read(&scan).header().notes()), ["forms-differ"]);
    (scan.sform, scan.voxel) = (None, [-1.0, 2.0, 3.0, 4.0]);
    let mirrored = [
        [-2.0, 0.0, 0.0, 1.0],
        [0.0, 3.0, 0.0, 2.0],
        [0.0, 0.0, 4.0, 3.0],
    ];
    assert_eq!(read(&scan).transform(), Some(mirrored));
    scan.qform = None;
    assert_eq!(read(&scan).transform().unwrap()[0], [2.0, 0.0, 0.0, 0.0]);
    assert_eq!(kinds(read(&scan).header().notes()), ["unplaced-scan"]);
}

#[test]
fn a_step_of_a_series_is_chosen_by_its_number() {
    let at = |time: &str| {
        let options = Options::new().with_time(time.parse().ok());
        whole(scan(&[2, 2, 2, 3]).bytes(), &options)
    };
    assert_eq!(at("3").unwrap().samples().get(7), Some(2111.0));
    assert_eq!(kinds(at("").unwrap().header().notes()), ["first-band"]);
    assert!(at("4").unwrap_err().to_string().contains("from 1 to 3"));
}

#[test]
fn a_slice_is_named_by_the_axes_of_space_however_they_are_stored() {
    let mut scan = scan(&[4, 3, 5]);
    let sagittal = slice(&scan, &["x=5.8"]).unwrap();
    assert_eq!(sagittal.header().names()[..2], [Some("y"), Some("z")]);
    assert_eq!(
        sagittal.header().meaning().slice()[0].to_string(),
        "x 6 mm (3 of 4)"
    );
    assert_eq!(sagittal.grid().value(1, 4), Some(412.0));
    assert_eq!(sagittal.grid().position(1, 4), Some([22.0, 38.0]));

    scan.sform = Some([
        [0.0, 0.0, -1.0, 0.0],
        [2.0, 0.0, 0.0, 0.0],
        [0.0, 3.0, 0.0, 0.0],
    ]);
    let axial = slice(&scan, &["z=6"]).unwrap();
    assert_eq!(axial.grid().value(4, 3), Some(423.0));
    assert_eq!(axial.grid().position(4, 3), Some([-4.0, 6.0]));
}

#[test]
fn a_slice_that_is_assumed_distant_or_tilted_is_noted() {
    let mut scan = scan(&[4, 3, 5]);
    assert_eq!(
        kinds(slice(&scan, &[]).unwrap().header().notes()),
        ["middle-slice"]
    );
    assert_eq!(
        kinds(slice(&scan, &["z=0"]).unwrap().header().notes()),
        ["outside-axis"]
    );
    assert!(
        [&["w=1"][..], &["z=top"], &["x=6", "y=22"]]
            .iter()
            .all(|it| slice(&scan, it).is_err())
    );
    scan.sform = Some([
        [1.0, 0.0, 0.0, 0.0],
        [0.0, 4.0, -3.0, 0.0],
        [0.0, 3.0, 4.0, 0.0],
    ]);
    let tilted = slice(&scan, &["z=3"]).unwrap();
    assert_eq!(kinds(tilted.header().notes()), ["oblique-slice"]);
    assert!((tilted.grid().position(0, 2).unwrap()[1] - 10.0).abs() < 1e-12);
}

#[test]
fn a_header_that_promises_too_much_is_refused_at_once() {
    let refusal = |version, size: &[usize]| {
        let scan = Nifti {
            version,
            size: size.to_vec(),
            ..scan(&[2, 2, 2])
        };
        whole(scan.bytes(), &Options::new()).unwrap_err().kind()
    };
    assert_eq!(refusal(1, &[1000, 1000, 1000]), ErrorKind::Invalid);
    assert_eq!(refusal(1, &[32_000; 3]), ErrorKind::Limit);
    assert_eq!(refusal(2, &[1 << 60; 7]), ErrorKind::Limit);
    assert_eq!(refusal(2, &[2, 2, 2, 1 << 60, 1 << 60]), ErrorKind::Invalid);
}

#[test]
fn no_cut_or_changed_byte_makes_the_reader_panic() {
    for version in [1, 2] {
        let qform = Some([0.5, 0.5, 0.5, 0.0, 0.0, 0.0]);
        let bytes = Nifti {
            version,
            qform,
            ..scan(&[3, 2, 2, 2])
        }
        .bytes();
        for at in 0..bytes.len() {
            assert!(whole(bytes[..at].to_vec(), &Options::new()).is_err());
            for byte in [0, 1, 0x7f, 0xff] {
                let mut changed = bytes.clone();
                changed[at] = byte;
                if let Ok(input) = Input::from_bytes("a.nii", changed) {
                    drop((
                        Voxels::read(&input, &Options::new()),
                        Raster::read(&input, &Options::new()),
                    ));
                }
            }
        }
    }
}
