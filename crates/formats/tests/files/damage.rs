//! Files that are cut short, spoiled, or promise too much.

use epure_formats::raster::Options;
use epure_formats::vector::Shapes;
use epure_formats::{ErrorKind, Input, limits};

use crate::samples::{self, ESRI, SURFER, gzip, npy, reals, zip};
use crate::support::*;

fn small_files() -> Vec<(&'static str, Vec<u8>)> {
    let matrix = reals("2, 2", &[1.0, 2.0, 3.0, 4.0]);
    vec![
        ("a.asc", ESRI.into()),
        ("a.asc.gz", gzip(ESRI.as_bytes())),
        ("a.grd", SURFER.into()),
        ("6.grd", samples::surfer_6()),
        ("7.grd", samples::surfer_7()),
        ("N44W072.hgt", samples::hgt()),
        (
            "a.npz",
            zip(&[
                ("z.npy", matrix.clone()),
                ("x.npy", reals("2,", &[0.0, 1.0])),
            ]),
        ),
        ("a.npy", matrix),
        ("f.npy", npy("|u1", true, "5, 2, 3", &[7; 30])),
        ("a.pgm", b"P5\n2 2\n255\n1234".into()),
        ("a.pbm", b"P1\n2 2\n0110".into()),
        #[cfg(feature = "images")]
        (
            "a.png",
            samples::png([2, 1], [4, 3], &[("PLTE", &[1, 2, 3, 4, 5, 6])], &[&[0x10]]),
        ),
        #[cfg(feature = "geotiff")]
        (
            "a.tif",
            samples::Tiff::new(2, 2, 8)
                .placed()
                .tag(259, &[8])
                .blocks(&[samples::zlib(&[1, 2, 3, 4])]),
        ),
        #[cfg(feature = "netcdf")]
        ("a.nc", samples::netcdf(3, 2)),
    ]
}

#[test]
fn a_file_cut_at_any_byte_gives_its_values_or_an_error_that_names_it() {
    for (name, bytes) in small_files() {
        let whole = values(&read(name, &bytes));
        for length in 0..bytes.len() {
            match try_read(name, &bytes[..length], &Options::new()) {
                Err(error) => assert!(error.to_string().starts_with(name), "{error}"),
                // Nothing shows that the last number of a text was longer, or a tile larger.
                Ok(_) if name == "a.asc" && length > bytes.len() - 5 => {}
                Ok(_) if name.ends_with(".hgt") && length == 8 => {}
                Ok(raster) => assert_eq!(values(&raster), whole, "{name} at {length}"),
            }
        }
    }
    for length in 0..samples::BOUNDARY.len() {
        let input = Input::from_bytes("a.geojson", &samples::BOUNDARY.as_bytes()[..length]);
        assert!(input.and_then(|input| Shapes::read(&input)).is_err());
    }
}

#[test]
fn a_file_with_any_byte_spoiled_gives_a_grid_or_an_error_that_names_it() {
    for (name, bytes) in small_files() {
        for (at, byte) in (0..bytes.len()).flat_map(|at| [0, b'9', 0xff].map(|byte| (at, byte))) {
            let mut spoiled = bytes.clone();
            spoiled[at] = byte;
            match try_read(name, spoiled, &Options::new()) {
                Ok(raster) => assert_eq!(
                    values(&raster).len(),
                    raster.header().columns() * raster.header().rows()
                ),
                Err(error) => assert!(error.to_string().starts_with(name), "{error}"),
            }
        }
    }
}

#[test]
fn a_header_that_promises_more_than_the_file_holds_is_refused() {
    let files = [
        ESRI.replace("ncols 3\nnrows 2", "ncols 40000\nnrows 40000")
            .into_bytes(),
        SURFER.replace("3 2", "40000 40000").into_bytes(),
        reals("40000, 40000", &[0.0]),
        b"P5\n20000 20000\n65535\n\0\0".into(),
        #[cfg(feature = "images")]
        samples::png([20_000, 20_000], [16, 6], &[], &[&[0]]),
        #[cfg(feature = "geotiff")]
        samples::Tiff::new(40_000, 40_000, 32)
            .tag(259, &[8])
            .blocks(&[samples::zlib(&[0; 99])]),
        #[cfg(feature = "netcdf")]
        samples::netcdf(20_000, 20_000),
    ];
    for bytes in files {
        let error = refusal("a", bytes);
        assert_eq!(error.kind(), ErrorKind::Invalid, "{error}");
    }
}

#[track_caller]
fn assert_limit(bytes: impl AsRef<[u8]>, limit: impl ToString) {
    let error = refusal("a", bytes);
    assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
    assert_says(error, &[&limit.to_string()]);
}

#[test]
fn the_side_of_a_raster_is_limited() {
    let wide = format!("ncols {}", limits::MAX_SIDE + 1);
    assert_limit(ESRI.replace("ncols 3", &wide), limits::MAX_SIDE);
}

#[test]
fn the_pixels_of_an_image_are_limited() {
    assert_limit("P5\n30000 30000\n255\n", limits::MAX_IMAGE_PIXELS);
    #[cfg(feature = "images")]
    assert_limit(
        samples::png([30_000, 30_000], [1, 0], &[], &[&[0]]),
        limits::MAX_IMAGE_PIXELS,
    );
}

#[cfg(feature = "geotiff")]
#[test]
fn the_cells_of_a_raster_are_limited_unless_it_is_streamed() {
    let sparse = samples::Tiff::new(100_000, 100_000, 8).blocks(&[[]]);
    assert_limit(&sparse, limits::MAX_CELLS);
    let input = Input::from_bytes("a", sparse).unwrap();
    assert!(epure_formats::raster::Rows::open(&input, &Options::new()).is_ok());
}

#[cfg(feature = "geotiff")]
#[test]
fn the_size_of_a_tile_is_limited() {
    let tiff = samples::Tiff::new(2, 2, 8)
        .tag(322, &[1 << 20])
        .tag(323, &[1 << 20]);
    assert_limit(tiff.blocks(&[[]]), limits::MAX_BLOCK_BYTES);
}
