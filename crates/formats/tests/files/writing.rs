//! Writing rasters.

use epure_formats::raster::{Encoding, Raster};
use epure_formats::{Error, ErrorKind};
use epure_iso::Placement;

use crate::support::*;

fn raster(placement: Placement<'static>) -> Raster {
    Raster::new(
        vec![0.1, f64::NAN, -20_000.0, 4.0, 5.0, 6.0],
        3,
        2,
        placement,
    )
    .unwrap()
}

fn written(raster: &Raster, encoding: Encoding) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    raster.write_to(encoding, &mut bytes).map(|()| bytes)
}

#[test]
fn an_esri_grid_runs_from_the_north_with_a_nodata_below_its_values() {
    let bytes = written(
        &raster(Placement::regular([10.0, 20.0], [2.0, 2.0])),
        Encoding::EsriAscii,
    );
    assert_eq!(
        String::from_utf8(bytes.unwrap()).unwrap(),
        "ncols        3\nnrows        2\nxllcorner    9\nyllcorner    19\ncellsize     2\n\
         NODATA_value -99999\n4 5 6\n0.1 -99999 -20000\n"
    );
}

#[test]
fn an_array_runs_from_the_lowest_y() {
    let bytes = written(
        &raster(Placement::regular([0.0, 0.0], [1.0, -1.0])),
        Encoding::Npy,
    )
    .unwrap();
    assert_eq!(bytes.len(), 128 + 6 * 8);
    assert_eq!(
        values(&read("a.npy", bytes)),
        [4.0, 5.0, 6.0, 0.1, GAP, -20_000.0]
    );
}

#[cfg(feature = "geotiff")]
#[test]
fn a_geotiff_keeps_type_position_system_and_nodata() {
    let rotated = Placement::Affine {
        origin: [5.0, 6.0],
        column_step: [3.0, 4.0],
        row_step: [4.0, -3.0],
    };
    let custom = r#"PROJCS["Site",GEOGCS["WGS 84"]]"#;
    for (placement, crs) in [
        (Placement::regular([1.5, 50.0], [0.25, -0.5]), "EPSG:4326"),
        (rotated, custom),
    ] {
        let original = Raster::new(vec![1_i16, -2, 3, 4, 5, 6], 3, 2, placement).unwrap();
        let original = original.with_nodata(3.0).with_crs(crs.parse().ok());
        let again = read("a.tif", written(&original, Encoding::GeoTiff).unwrap());
        assert_eq!(
            (again.grid(), again.header().crs()),
            (original.grid(), original.header().crs())
        );
    }
}

#[test]
fn uneven_axes_fit_only_an_array() {
    let uneven = raster(Placement::axes(vec![0.0, 1.0, 5.0], vec![0.0, 1.0]));
    assert!(written(&uneven, Encoding::Npy).is_ok());
    assert_eq!(
        written(&uneven, Encoding::GeoTiff).unwrap_err().kind(),
        ErrorKind::Unsupported
    );
    let even = raster(Placement::axes(vec![0.0, 1.0, 2.0], vec![7.0, 4.0]));
    let again = read("a.asc", written(&even, Encoding::EsriAscii).unwrap());
    assert_eq!((values(&again), ends(&again)), (values(&even), ends(&even)));
}
