//! ESRI ASCII, Surfer, SRTM and NetCDF, and the options that all rasters share.

use epure_formats::note::Mention;
use epure_formats::raster::{Options, Raster, Rows};
use epure_formats::{Crs, Input};
use epure_iso::Levels;

use crate::remedy::assert_offers;
use crate::samples::{self, ESRI, SURFER, gzip, utf16, zip};
use crate::support::*;

#[test]
fn an_esri_sample_sits_at_its_pixels_centre() {
    for (key, x) in [("xllcorner", 600_030.0), ("xllcenter", 600_015.0)] {
        let text =
            format!("ncols 3\nnrows 2\n{key} 600000\nyllcorner 0\ncellsize 30\n0 10 20\n0 10 20");
        let contours = read("a.asc", text)
            .grid()
            .contours(&Levels::list([5.0]))
            .unwrap();
        assert_eq!(contours.lines().points(), [[x, 45.0], [x, 15.0]]);
    }
}

#[test]
fn an_esri_grid_reads_the_same_however_it_was_saved() {
    let clean = read("a.asc", ESRI);
    assert_eq!(values(&clean), [0.0, 10.5, 20.0, -5.0, GAP, 1500.0]);
    assert_eq!(ends(&clean), [[600_015.0, 145.5], [600_075.0, 115.5]]);
    let texts = [
        ("Windows lines", ESRI.replace('\n', "\r\n")),
        ("old Mac lines", ESRI.replace('\n', "\r")),
        ("one line", ESRI.replace('\n', " ")),
        (
            "empty lines",
            format!("\n\n{}", ESRI.replace('\n', " \n\n  ")),
        ),
        ("no last newline", ESRI.trim_end().to_owned()),
        ("Ctrl-Z", format!("{ESRI}\x1a")),
        ("byte-order mark", format!("\u{feff}{ESRI}")),
        ("capitals", ESRI.to_uppercase()),
        ("tabs", ESRI.replace(' ', "\t")),
        ("no-break spaces", ESRI.replace(' ', "\u{a0}")),
        ("decimal commas", ESRI.replace('.', ",")),
        (
            "a spreadsheet's commas",
            ESRI.replace(' ', ",").replace('\n', ",,\n"),
        ),
        (
            "a spreadsheet's semicolons",
            ESRI.replace(' ', ";").replace('.', ","),
        ),
        (
            "quotes",
            format!("\"{}\"", ESRI.replace(' ', "\" \"").replace('\n', "\"\n\"")),
        ),
        (
            "a title",
            format!("Survey of 2024, sheet 7\n2024 edition\n{ESRI}"),
        ),
        (
            "comments",
            format!(
                "# made by hand\n{}# end\n",
                ESRI.replace("\n-5", "\n# 2nd row\n-5")
            ),
        ),
        (
            "equals signs",
            ESRI.replace("ncols ", "ncols = ")
                .replace("nrows ", "nrows: "),
        ),
        ("dx and dy", ESRI.replace("cellsize 30", "dx 30\ndy 30")),
        (
            "keys in another order",
            format!("nrows 2\n{}", ESRI.replace("nrows 2\n", "")),
        ),
        (
            "Fortran",
            ESRI.replace("1500", "1.5D+03")
                .replace(" 30\n", " .300E+02\n"),
        ),
        ("Unicode minus", ESRI.replace('-', "\u{2212}")),
        ("NaN for nodata", ESRI.replace("-9999", "nan")),
        (
            "NA for nodata",
            ESRI.replace("NODATA_value -9999\n", "")
                .replace("-9999", "NA"),
        ),
        ("#N/A for nodata", ESRI.replace("-9999 ", "#N/A ")),
        (
            "nodata in fewer digits",
            ESRI.replace("-9999\n", "-3.4028234663852886e+38\n")
                .replace("-9999", "-3.40282e38"),
        ),
    ];
    let others = [
        (
            "UTF-16",
            utf16(&format!("\u{feff}{ESRI}"), u16::to_le_bytes),
        ),
        (
            "UTF-16, big-endian and unmarked",
            utf16(ESRI, u16::to_be_bytes),
        ),
        (
            "a code page",
            [b"Mod\xe8le num\xe9rique\n", ESRI.as_bytes()].concat(),
        ),
        ("gzip", gzip(ESRI.as_bytes())),
        ("zip", zip(&[("dem.asc", ESRI.into())])),
    ];
    for (way, bytes) in texts
        .map(|(way, text)| (way, text.into_bytes()))
        .into_iter()
        .chain(others)
    {
        let raster =
            try_read("a.txt", bytes, &Options::new()).unwrap_or_else(|e| panic!("{way}: {e}"));
        assert_eq!(
            (values(&raster), ends(&raster)),
            (values(&clean), ends(&clean)),
            "{way}"
        );
    }
}

#[test]
fn a_faulty_esri_grid_is_refused_with_its_line() {
    let says = |from, to, parts| assert_says(refusal("a.asc", ESRI.replace(from, to)), parts);
    says(
        "1500",
        "15O0",
        &["a.asc, line 8", "\"15O0\" is not a number"],
    );
    says(" 1500", "", &["line 8", "5 of the 6 values"]);
    says("1500", "1500 7", &["line 8", "more than the 6 values"]);
    says("cellsize 30\n", "", &["no cellsize"]);
    says("cellsize 30", "cellsize 0", &["above 0"]);
    says("nrows 2", "nrows 2.5", &["line 2", "whole number"]);
    says("NODATA_value", "NODATA_valeu", &["line 6", "NODATA_valeu"]);
}

#[test]
fn cells_of_arc_seconds_betray_degrees() {
    let grid = |x, cell| {
        format!("ncols 2\nnrows 2\nxllcorner {x}\nyllcorner 40\ncellsize {cell}\n1 2 3 4")
    };
    let geographic = |x, cell| read("a.asc", grid(x, cell)).header().is_geographic();
    assert!(geographic(-105.0, 0.000_833_333_333));
    assert!(
        !geographic(-105.0, 0.5)
            && !geographic(-105.0, 0.001)
            && !geographic(500.0, 0.000_833_333_333)
    );
}

#[test]
fn text_grids_and_tiles_stream() {
    let row = Vec::from_iter((0..1000).map(|value| (value % 11).to_string())).join(" ");
    let header = "ncols 1000\nnrows 1100\nxllcorner 0\nyllcorner 0\ncellsize 1\n";
    assert_streams(
        "a.asc",
        (header.to_owned() + &(row + "\n").repeat(1100)).as_bytes(),
    );
    assert_streams(
        "N44W072.hgt",
        &Vec::from_iter((0..2 * 1201 * 1201).map(|i| (i % 251) as u8)),
    );
}

#[test]
fn rows_stay_failed_after_an_error() {
    let input = Input::from_bytes("a.asc", ESRI.replace("10.5", "x")).unwrap();
    let mut rows = Rows::open(&input, &Options::new()).unwrap();
    assert!(rows.next_batch().is_err() && rows.next_batch().is_err());
}

#[test]
fn surfers_three_formats_agree() {
    for bytes in [
        SURFER.into(),
        SURFER.replace('.', ",").into(),
        samples::surfer_6(),
        samples::surfer_7(),
    ] {
        let raster = read("a.grd", bytes);
        assert_eq!(values(&raster), [1.0, 2.0, 3.0, 4.0, GAP, 6.0]);
        assert_eq!(ends(&raster), [[10.0, 5.0], [30.0, 6.0]]);
    }
}

#[test]
fn an_srtm_tile_is_placed_by_its_name() {
    let raster = read("tiles/s09e117.SRTMGL1.HGT", samples::hgt());
    assert_eq!(
        values(&raster),
        [1.0, 2.0, 300.0, 4.0, GAP, 6.0, -7.0, 8.0, 9.0]
    );
    assert_eq!(ends(&raster), [[117.0, -8.0], [118.0, -9.0]]);
    assert_eq!(raster.header().crs(), Some(&Crs::from_epsg(4326)));
    let zipped = read("download.zip", zip(&[("N44W072.hgt", samples::hgt())]));
    assert_eq!(ends(&zipped), [[-72.0, 45.0], [-71.0, 44.0]]);
    let renamed = read("tile.hgt", samples::hgt());
    assert_eq!(ends(&renamed), [[0.0, 2.0], [2.0, 0.0]]);
    assert_says(&renamed.header().warnings()[0], &["N44W072"]);
    assert_offers(
        renamed.header().notes()[0].remedy(),
        &[Mention::Option("extent")],
    );
}

#[cfg(feature = "netcdf")]
#[test]
fn netcdf_is_unpacked_and_placed_by_its_coordinates() {
    let raster = read("a.nc", samples::netcdf(3, 2));
    assert_eq!(values(&raster), [1.0, 2.0, 3.0, 4.0, GAP, 6.5]);
    assert_eq!(raster.grid().position(1, 1), Some([1.0, 10.0]));
    assert_eq!(raster.header().names(), [Some("x"), Some("y"), Some("z")]);
    let missing = try_read(
        "a.nc",
        samples::netcdf(3, 2),
        &Options::new().with_variable("depth"),
    );
    let error = missing.unwrap_err();
    assert_says(&error, &["\"depth\"", "among z with"]);
    assert_offers(error.remedy(), &[Mention::Option("variable")]);
}

#[test]
fn options_override_the_file_or_are_refused() {
    let with = |options: Options| try_read("a.asc", ESRI, &options);
    assert_eq!(
        values(&with(Options::new().with_nodata(0.0)).unwrap())[..2],
        [GAP, 10.5]
    );
    let flipped = with(Options::new().with_flip_y(true)).unwrap();
    assert_eq!(ends(&flipped), [[600_015.0, 115.5], [600_075.0, 145.5]]);
    let error = with(Options::new().with_extent([0.0, 1.0], [0.0, 1.0])).unwrap_err();
    assert_offers(
        error.remedy(),
        &[Mention::Option("extent"), Mention::Option("window")],
    );
    assert_says(
        with(Options::new().with_band(1)).unwrap_err(),
        &["no band 2"],
    );
    let error = with(Options::new().with_variable("z")).unwrap_err();
    assert_offers(error.remedy(), &[Mention::Option("variable")]);
}

#[test]
fn a_prj_file_names_the_system_unless_an_option_does() {
    let folder = tempfile::tempdir().unwrap();
    let wkt = r#"PROJCS["WGS_1984_UTM_Zone_18N",GEOGCS["GCS_WGS_1984"],UNIT["Meter",1.0]]"#;
    std::fs::write(folder.path().join("a.asc.gz"), gzip(ESRI.as_bytes())).unwrap();
    std::fs::write(folder.path().join("a.PRJ"), wkt).unwrap();
    let input = Input::open(folder.path().join("a.asc.gz")).unwrap();
    let epsg = |options| {
        Raster::read(&input, &options)
            .unwrap()
            .header()
            .crs()
            .unwrap()
            .epsg()
    };
    assert_eq!(epsg(Options::new()), Some(32618));
    assert_eq!(
        epsg(Options::new().with_crs(Crs::from_epsg(2154))),
        Some(2154)
    );
}

#[test]
fn coordinate_systems_parse_from_codes_urns_and_text() {
    let parse = |text: &str| {
        text.parse()
            .ok()
            .map(|crs: Crs| (crs.epsg(), crs.is_geographic()))
    };
    assert_eq!(parse("epsg:4269"), Some((Some(4269), true)));
    assert_eq!(
        parse("urn:ogc:def:crs:EPSG::4647"),
        Some((Some(4647), false))
    );
    assert_eq!(
        parse("urn:ogc:def:crs:OGC:1.3:CRS84"),
        Some((Some(4326), true))
    );
    let inner = r#"PROJCS["Site",GEOGCS["WGS 84",AUTHORITY["EPSG","4326"]]"#;
    assert_eq!(parse(&format!("{inner}]")), Some((None, false)));
    assert_eq!(
        parse(&format!(r#"{inner},AUTHORITY["EPSG","32601"]]"#)),
        Some((Some(32601), false))
    );
    assert_eq!((parse("ESRI:102100"), parse("UTM")), (None, None));
}

#[test]
fn a_system_may_cross_threads_and_panics() {
    fn plain<T: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe>() {}
    plain::<Crs>();
}

#[test]
fn rows_become_a_raster_only_before_any_is_handed_out() {
    let input = Input::from_bytes("a.asc", ESRI).unwrap();
    let open = || Rows::open(&input, &Options::new()).unwrap();
    assert_eq!(open().into_raster().unwrap(), read("a.asc", ESRI));
    let mut started = open();
    started.next_batch().unwrap();
    assert_says(started.into_raster().unwrap_err(), &["handed out"]);
}

#[test]
fn some_systems_are_known_to_be_in_metres() {
    let raster = read("a.asc", ESRI);
    assert!(!raster.header().is_in_metres());
    let in_metres = |&code: &u32| {
        let named = raster.clone().with_crs(Crs::from_epsg(code));
        named.header().is_in_metres()
    };
    let metres = [
        2056, 2154, 2193, 3035, 21781, 23030, 25832, 26718, 27700, 28992, 32618, 32760,
    ];
    assert!(metres.iter().all(in_metres));
    assert!(![0, 2263, 4269, 4326, 32699].iter().any(in_metres));
}
