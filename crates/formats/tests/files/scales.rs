//! Scales, offsets and nodata values, as GDAL applies them.

use epure_formats::Input;
use epure_formats::raster::{Options, Raster};

use crate::samples::npy;
use crate::support::*;

/// Reads a file that has an `.aux.xml` file with these bands beside it.
fn read_beside(name: &str, bytes: &[u8], bands: &str, options: &Options) -> Raster {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    std::fs::write(&path, bytes).unwrap();
    let xml = format!("<PAMDataset>{bands}</PAMDataset>");
    std::fs::write(folder.path().join(format!("{name}.aux.xml")), xml).unwrap();
    Raster::read(&Input::open(path).unwrap(), options).unwrap()
}

const TENTHS: &str = r#"<PAMRasterBand band="1"><NoDataValue>4</NoDataValue>
    <Offset>100</Offset><Scale>0.1</Scale></PAMRasterBand>"#;

#[test]
fn a_scale_beside_any_raster_applies() {
    let esri = "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2 3 4";
    for (name, bytes) in [
        ("a.grd", b"DSAA\n2 2\n0 1\n0 1\n1 4\n1 2 3 4".to_vec()),
        ("a.asc", esri.into()),
        ("N00E000.hgt", [1, 2, 3, 4].map(i16::to_be_bytes).concat()),
        ("a.npy", npy("|u1", false, "2, 2", &[1, 2, 3, 4])),
    ] {
        let found = values(&read_beside(name, &bytes, TENTHS, &Options::new()));
        assert_eq!(found[..3], [100.1, 100.2, 100.3], "{name}");
    }
}

#[test]
fn each_band_has_its_own_scale_and_nodata() {
    let stack = npy("|u1", false, "2, 2, 2", &[1, 2, 3, 4, 1, 2, 3, 4]);
    let band = |band| {
        values(&read_beside(
            "a.npy",
            &stack,
            TENTHS,
            &Options::new().with_band(band),
        ))
    };
    assert_eq!([band(0)[3], band(1)[3]], [GAP, 4.0]);
}

#[test]
fn single_precision_is_known_by_the_type_or_by_its_digits_in_text() {
    let is_single = |bytes: &[u8]| read("a", bytes).header().meaning().is_single_precision();
    let esri =
        |value| format!("ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n{value} 1\n");
    assert!(is_single(esri("0.60000002384185791016").as_bytes()));
    assert!(!is_single(esri("0.5999999999999999778").as_bytes()));
    assert!(is_single(&npy("<f4", false, "2, 2", &[0; 16])));
    assert!(!is_single(&npy("<f8", false, "2, 2", &[0; 32])));
}

#[cfg(feature = "geotiff")]
mod tiff {
    use super::*;
    use crate::samples::Tiff;

    fn singles(values: [f32; 4]) -> impl Fn(&str) -> Vec<u8> {
        let block = values.map(f32::to_le_bytes).concat();
        move |nodata| {
            Tiff::new(2, 2, 32)
                .tag(339, &[3])
                .text(42113, nodata)
                .blocks(&[&block])
        }
    }

    fn packed(scale: &str, stored: [i16; 4]) -> Vec<u8> {
        let item = format!(r#"<Item name="SCALE" sample="0" role="scale">{scale}</Item>"#);
        let tiff = Tiff::new(2, 2, 16).tag(339, &[2]).text(42112, &item);
        tiff.blocks(&[stored.map(i16::to_le_bytes).concat()])
    }

    #[test]
    fn the_third_pixel_scale_applies_beside_a_vertical_system() {
        let with = |revision, key| {
            let tiff = Tiff::new(2, 2, 8)
                .reals(33550, &[1.0, 1.0, 0.5])
                .reals(33922, &[0.0, 0.0, 10.0, 0.0, 0.0, 100.0])
                .tag(34735, &[1, 1, revision, 1, key, 0, 1, 5703]);
            let raster = read("a.tif", tiff.blocks(&[[1, 2, 3, 4]]));
            (values(&raster)[0], raster.header().notes().len())
        };
        assert_eq!(
            [with(1, 4096), with(0, 4096), with(1, 1026)],
            [(95.5, 0), (1.0, 1), (1.0, 0)]
        );
    }

    #[test]
    fn nodata_may_be_written_with_too_few_digits() {
        for (stored, written) in [
            (f32::MIN, "-3.402823e+38"),
            (f32::MIN, "-3.40282e+38"),
            (-3.402_823e38, "-3.4028234663852886e+38"),
            (9.969_21e36, "9.9692e+36"),
            (-1_234.567_7, "-1234.568"),
        ] {
            let raster = read("a.tif", singles([1.0, 2.0, 3.0, stored])(written));
            assert_eq!(values(&raster), [1.0, 2.0, 3.0, GAP], "{written}");
            assert!(raster.header().meaning().is_single_precision());
        }
    }

    #[test]
    fn packed_decimals_are_exact_and_nodata_may_be_stored_or_scaled() {
        for (scale, nodata) in [("0.1", -9999.0), ("0.100000001490116", -999.9)] {
            let options = Options::new().with_nodata(nodata);
            let raster = try_read("a.tif", packed(scale, [3, 6, 7, -9999]), &options).unwrap();
            assert_eq!(values(&raster), [0.3, 0.6, 0.7, GAP]);
        }
        let both = try_read(
            "a.tif",
            packed("0.1", [3, 30, 0, 0]),
            &Options::new().with_nodata(3.0),
        );
        assert_eq!(values(&both.unwrap())[..2], [0.3, GAP]);
    }

    #[test]
    fn the_files_own_scale_prevails_with_a_warning() {
        let raster = read_beside("a.tif", &packed("2", [1, 2, 3, 4]), TENTHS, &Options::new());
        assert_eq!(values(&raster), [2.0, 4.0, 6.0, GAP]);
        assert_eq!(raster.header().notes()[0].kind(), "unused-scale");
    }
}
