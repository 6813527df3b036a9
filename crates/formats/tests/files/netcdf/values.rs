//! Packing, fill values, directions and compression.

use epure_formats::ErrorKind;
use epure_formats::raster::Options;

use super::writer::{NetCdf, Values};
use super::{kinds, slice};
use crate::support::*;

fn four(stored: impl Into<Values>) -> NetCdf {
    NetCdf::new("y=2 x=2").var("v y x", stored)
}

#[track_caller]
fn assert_reads(file: NetCdf, expected: [f64; 4]) {
    let raster = slice(&file, "");
    assert_eq!(values(&raster), expected);
    assert_eq!(raster.header().notes(), []);
}

const LAST_MISSING: [f64; 4] = [1.0, 2.0, 3.0, GAP];

#[test]
fn what_was_never_written_is_missing_in_every_type() {
    for file in [
        four([1, 2, 3, -32_767_i16]),
        four([1, 2, 3, u16::MAX]),
        four([1, 2, 3, i32::MIN + 1]),
        four([1, 2, 3, u32::MAX]),
        four([1, 2, 3, i64::MIN + 2]),
        four([1, 2, 3, u64::MAX - 1]),
        four([1.0, 2.0, 3.0, 9.969_21e36_f32]),
        four([1.0, 2.0, 3.0, 9.969_209_968_386_869e36]),
    ] {
        assert_reads(file, LAST_MISSING);
    }
}

#[test]
fn the_default_fill_of_bytes_is_missing_only_where_it_stands_apart() {
    for file in [four([1, 2, 3, 255_u8]), four([1, 2, 3, -127_i8])] {
        let raster = slice(&file, "");
        assert_eq!(values(&raster), LAST_MISSING);
        assert_eq!(kinds(raster.header().notes()), ["default-fill"]);
    }
    assert_reads(four([0, 0, 255, 255_u8]), [0.0, 0.0, 255.0, 255.0]);
    assert_reads(four([0, 99, 250, 255_u8]), [0.0, 99.0, 250.0, 255.0]);
}

#[test]
fn a_fill_value_need_not_have_the_variables_type() {
    for file in [
        four([1.0, 2.0, 3.0, 1e20_f32]).with("missing_value", [1e20]),
        four([1.0, 2.0, 3.0, -999.9]).with("missing_value", [-999.9_f32]),
        four([1, 2, 3, -9999]).with("missing_value", "-9999.f"),
        four([1, 2, 3, -8_i16]).with("missing_value", [-9.0, -8.0]),
        four([1, 2, 3, 254_u8]).with("_FillValue", [-2_i8]),
        four([1, 2, 3, 101]).with("valid_max", [100.0]),
        four([1, 2, 3, -1]).with("valid_range", [100, 0]),
        (four([10, 20, 30, -9999_i16]).with("scale_factor", [0.1]))
            .with("missing_value", [-999.9_f32]),
    ] {
        assert_reads(file, LAST_MISSING);
    }
}

#[test]
fn signed_types_may_stand_for_unsigned_ones() {
    let bytes = || four([1, -56, -2, -1_i8]);
    let marked = bytes()
        .with("_Unsigned", "true")
        .with("_FillValue", [-1_i8]);
    assert_reads(marked.clone(), [1.0, 200.0, 254.0, GAP]);
    assert_reads(
        marked.with("valid_range", [0, -6_i8]),
        [1.0, 200.0, GAP, GAP],
    );
    assert_reads(
        bytes().with("valid_range", [0, 254_i16]),
        [1.0, 200.0, 254.0, GAP],
    );
}

#[test]
fn a_valid_range_may_be_in_packed_or_unpacked_units() {
    let packed = || four([10_400, 15_000, 17_270, 32_000_i16]).with("scale_factor", [0.01_f32]);
    let ranges: [Values; 5] = [
        [1000, 20_000_i16].into(),
        [1000.0, 20_000.0].into(),
        [104.0, 172.7_f32].into(),
        [0.0, 200.0].into(),
        [0, 200_i16].into(),
    ];
    for range in ranges {
        assert_reads(
            packed().with("valid_range", range),
            [104.0, 150.0, 172.7, GAP],
        );
    }
    let doubtful = slice(&packed().with("valid_range", [0.0, 20_000.0]), "");
    assert_eq!(kinds(doubtful.header().notes()), ["doubtful-range"]);
}

#[test]
fn packed_numbers_become_the_decimals_that_they_stand_for() {
    let file = four([3, 6, 7, -9999_i16]).with("scale_factor", [0.1_f32]);
    for nodata in [-9999.0, -999.9] {
        let raster = try_read("a.nc", file.bytes(), &Options::new().with_nodata(nodata)).unwrap();
        assert_eq!(values(&raster), [0.3, 0.6, 0.7, GAP]);
    }
}

#[test]
fn only_floats_are_in_single_precision() {
    let is_single = |file| slice(&file, "").header().meaning().is_single_precision();
    assert!(is_single(four([0.5_f32; 4])));
    assert!(!is_single(four([0.5; 4])) && !is_single(four([5_i16; 4])));
}

#[test]
fn directions_and_phases_have_a_period() {
    for (name, units, period) in [
        ("wind_from_direction", "degree", Some(360.0)),
        ("sea_surface_wave_to_direction", "", Some(360.0)),
        ("Mean wave", "Degree true", Some(360.0)),
        ("M2 phase", "radians", Some(std::f64::consts::TAU)),
        ("unwrapped phase", "radians", None),
        ("wave directional spread", "degree", None),
        ("cloud phase", "1", None),
        ("wind speed in the x direction", "m s-1", None),
        ("temperature", "degrees", None),
    ] {
        let file = four([1, 2, 3, 4])
            .with("long_name", name)
            .with("units", units);
        assert_eq!(
            slice(&file, "").header().meaning().period(),
            period,
            "{name}"
        );
    }
}

/// Written by netCDF4: the numbers 0 to 1023 in 32 rows, under each of three filters.
const FILTERED: &[u8] = include_bytes!("filters.nc");

#[test]
fn zstandard_is_read_and_other_filters_are_named() {
    let read = |name| try_read("a.nc", FILTERED, &Options::new().with_variable(name));
    assert_eq!(
        values(&read("zstd").unwrap()),
        Vec::from_iter((0..1024).map(f64::from))
    );
    for (variable, name) in [("bzip2", "bzip2"), ("blosc_lz4", "Blosc")] {
        let error = read(variable).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Unsupported);
        assert_says(error, &[name, "nccopy"]);
    }
}

#[test]
fn a_slice_that_is_read_in_parts_is_whole() {
    let stored = Vec::from_iter((0..2_200_000).map(|index| (index % 251) as u8));
    let file = NetCdf::new("time=2 y=1100 x=1000").var("v time y x", stored.clone());
    let second = stored[1_100_000..].iter().map(|&byte| f64::from(byte));
    assert!(values(&slice(&file, "2")).into_iter().eq(second));
}
