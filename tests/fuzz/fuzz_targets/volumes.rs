//! Any bytes, read as a volume or as a slice of one, give a result or an error.

#![no_main]

use epure_formats::raster::{Options, Raster};
use epure_formats::volume::Voxels;
use epure_formats::{Format, Input};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // Half of the inputs are given NIfTI's marks, which a search would be slow to find.
    let (mut bytes, choice) = (bytes.to_vec(), bytes.len());
    if choice > 540 && choice % 2 == 0 {
        let (length, place, mark) = [(348_u32, 344, b"n+1\0"), (540, 4, b"n+2\0")][choice / 2 % 2];
        bytes[..4].copy_from_slice(&[length.to_le_bytes(), length.to_be_bytes()][choice / 4 % 2]);
        bytes[place..place + 4].copy_from_slice(mark);
    }
    let Ok(input) = Input::from_bytes("input", bytes) else {
        return;
    };
    if !matches!(input.format(), Format::Nifti | Format::Npy | Format::Npz) {
        return;
    }
    let options = Options::new().with_time((choice % 5).to_string().parse().ok());
    if let Ok(voxels) = Voxels::read(&input, &options) {
        assert_eq!(voxels.samples().len(), voxels.size().iter().product::<usize>());
    }
    let selection = ["x=1", "y=-3", "z=1e300"][choice % 3].parse().expect("it is one");
    for options in [options.clone(), options.with_selection(selection)] {
        drop(Raster::read(&input, &options).map(|raster| raster.grid().range()));
    }
});
