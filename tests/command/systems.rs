//! Coordinate systems survive from every reader to every writer.

use epure::formats::raster::{Options, Raster};
use epure::formats::{Crs, Input};
use epure::globe::System;

use crate::netcdf::writer::NetCdf;
use crate::support::Folder;

const SURVEY: &str = "x,y,z\n1000,5000,1\n1040,5000,2\n1000,5040,3\n1040,5040,5\n";
const GRID: &str = "ncols 2\nnrows 2\nxllcorner 1000\nyllcorner 5000\ncellsize 1\n1 2\n3 5\n";
const CUSTOM: &str = "+proj=laea +lat_0=47 +lon_0=12 +datum=NAD83 +units=us-ft";

fn survey() -> Folder {
    Folder::new().with("a.csv", SURVEY)
}

fn system(text: &str) -> System {
    text.parse().unwrap()
}

fn holds(folder: &Folder, name: &str, part: impl AsRef<[u8]>) -> bool {
    let part = part.as_ref();
    folder.bytes(name).windows(part.len()).any(|it| it == part)
}

fn in_geojson(folder: &Folder) -> System {
    system(
        folder.json("out.geojson")["crs"]["properties"]["name"]
            .as_str()
            .unwrap(),
    )
}

fn in_grid(folder: &Folder, name: &str) -> Crs {
    let raster = Raster::read(&Input::open(folder.path(name)).unwrap(), &Options::new());
    raster.unwrap().header().crs().unwrap().clone()
}

#[test]
fn a_system_in_any_form_reaches_every_output() {
    let wkt2 = system(CUSTOM).to_wkt2();
    for (given, meant) in [
        ("ESRI:54030", "+proj=robin"),
        ("EPSG:32618+5703", "EPSG:32618"),
        (CUSTOM, CUSTOM),
        (&wkt2, CUSTOM),
        ("site.prj", CUSTOM),
    ] {
        let folder = survey().with("site.prj", system(CUSTOM).to_wkt());
        for job in [
            "contour a.csv -o out.geojson -o out.gpkg",
            "grid a.csv -o out.tif -o out.asc",
        ] {
            let output = folder.command(job).args(["--crs", given]).output().unwrap();
            assert!(
                output.status.success() && output.stderr.is_empty(),
                "{output:?}"
            );
        }
        let grids = ["out.tif", "out.asc"].map(|name| in_grid(&folder, name).system().unwrap());
        for found in grids.into_iter().chain([in_geojson(&folder)]) {
            assert_eq!(found, system(meant));
        }
        assert!(
            holds(&folder, "out.gpkg", folder.text("out.prj")),
            "{given}"
        );
    }
}

#[test]
fn the_keywords_of_arc_info_name_a_system_and_other_text_is_warned_of() {
    let keywords = "Projection    UTM\r\nZone  18\r\nDatum WGS84\r\nUnits METERS\r\nParameters\r\n";
    let folder = Folder::new().with("a.asc", GRID).with("a.prj", keywords);
    assert_eq!(folder.summary("contour a.asc")["epsg"], 32618);
    let folder = folder
        .with("a.csv", SURVEY)
        .with("a.prj", "Projection CHAMBERLIN\nDatum WGS84\n");
    for job in ["contour a.asc", "contour a.csv"] {
        assert!(folder.run(job).stderr.contains("CHAMBERLIN"));
    }
}

#[test]
fn a_surface_with_overhangs_keeps_its_system() {
    let tetrahedron = "v 0 0 0\nv 4 0 1\nv 0 4 1\nv 1 1 5\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 3 1 4\n";
    let folder = Folder::new().with("a.obj", tetrahedron);
    let printed = folder.run("contour a.obj --crs EPSG:32618 -o out.geojson");
    assert!(printed.stdout.contains("overhangs"));
    assert_eq!(in_geojson(&folder), system("EPSG:32618"));
}

#[test]
fn degrees_without_a_datum_are_taken_for_wgs_84_where_a_file_must_say() {
    let file = NetCdf::new("lat=2 lon=2").axis("lat", [40, 41], "degrees_north");
    let file = file
        .axis("lon", [10, 11], "degrees_east")
        .var("t lat lon", [1, 2, 3, 5]);
    let folder = Folder::new()
        .with("a.nc", file.bytes())
        .with("a.csv", "lon,lat,z\n10,40,1\n11,40,2\n10,41,3\n");
    for input in ["a.nc", "a.csv"] {
        assert!(
            folder
                .run(&format!("contour {input} -o out.gpkg"))
                .stderr
                .contains("EPSG:4326")
        );
        // Each geometry starts with its flags and its system.
        assert!(holds(
            &folder,
            "out.gpkg",
            [b"GP\0\x03", &4326_i32.to_le_bytes()[..]].concat()
        ));
        assert_eq!(
            folder
                .run(&format!("contour {input} -o out.geojson"))
                .stderr,
            ""
        );
    }
    assert!(
        folder
            .run("grid a.csv -o out.tif")
            .stderr
            .contains("EPSG:4326")
    );
    assert_eq!(in_grid(&folder, "out.tif").epsg(), Some(4326));
}

#[test]
fn breaklines_with_a_system_of_heights_are_in_the_datas_system() {
    let line = r#"{"type":"Feature","crs":{"properties":{"name":"urn:ogc:def:crs,crs:EPSG::32618,crs:EPSG::5703"}},
        "geometry":{"type":"LineString","coordinates":[[1010,5010,2],[1030,5020,3]]}}"#;
    let folder = survey().with("b.geojson", line);
    assert_eq!(
        folder
            .run("contour a.csv --crs EPSG:32618 --breaklines b.geojson")
            .stderr,
        ""
    );
}

#[test]
fn a_system_that_cannot_be_transformed_is_passed_on_and_an_unknown_one_is_warned_of() {
    let folder = survey();
    for (code, part) in [
        ("EPSG:27200", "New_Zealand_Map_Grid"),
        ("ESRI:54012", "Eckert_IV"),
    ] {
        assert_eq!(
            folder
                .run(&format!("contour a.csv --crs {code} -o out.gpkg"))
                .stderr,
            ""
        );
        assert!(holds(&folder, "out.gpkg", part));
    }
    for (given, cause) in [
        ("EPSG:99999", "not a known"),
        ("ESRI:102718", "ESRI:102718 is not a known"),
        ("EPSG:32618+9390", "heights of EPSG:32618+9390"),
        ("EPSG:3167", "out of date"),
        ("EPSG:5703", "heights only"),
        ("PROJCS[\"a\"", "ends inside"),
    ] {
        let output = folder
            .command("contour a.csv -o out.geojson --crs")
            .arg(given)
            .output()
            .unwrap();
        assert!(output.status.success() && String::from_utf8_lossy(&output.stderr).contains(cause));
    }
    assert!(
        folder
            .refusal(2, "contour a.csv --crs +proj=nonesuch")
            .contains("nonesuch")
    );
    assert!(
        folder
            .refusal(2, "contour a.csv --crs lost.prj")
            .contains("lost.prj")
    );
}

#[test]
fn each_format_gets_the_version_of_text_that_it_allows() {
    let folder = survey();
    for (code, start, is_second) in [
        (4979, "GEOGCS[", true),
        (8857, "PROJCS[", true),
        (7415, "COMPD_CS[", false),
    ] {
        folder.run(&format!(
            "grid a.csv --crs EPSG:{code} -o {code}.asc -o out.tif"
        ));
        assert!(folder.text(&format!("{code}.prj")).starts_with(start));
        folder.run(&format!("contour a.csv --crs EPSG:{code} -o out.gpkg"));
        assert_eq!(holds(&folder, "out.gpkg", "gpkg_crs_wkt"), is_second);
    }
    let keys = [3072_u16, 0, 1, 28992, 4096, 0, 1, 5709].map(u16::to_le_bytes);
    assert!(holds(&folder, "out.tif", keys.as_flattened()));

    let folder = folder.with("pole.txt", "+proj=ob_tran +o_proj=longlat +o_lat_p=40");
    let printed = folder.run("grid a.csv --crs pole.txt -o out.asc -o out.tif");
    assert!(printed.stderr.contains("cannot hold") && !folder.path("out.prj").exists());
    assert!(in_grid(&folder, "out.tif").system().unwrap().is_rotated());
}

#[test]
fn geojson_without_a_system_is_warned_of_where_it_cannot_be_degrees() {
    let folder = survey()
        .with("a.asc", GRID)
        .with("m.csv", "1,2,3,4\n5,6,7,9\n5,6,7,9\n");
    for job in [
        "contour a.csv",
        "contour a.asc",
        "contour a.asc --fill",
        "trace a.asc",
    ] {
        assert!(
            folder
                .run(&format!("{job} -o out.geojson"))
                .stderr
                .contains("--crs"),
            "{job}"
        );
        assert!(folder.json("out.geojson")["crs"].is_null());
        assert!(
            !folder
                .run(&format!("{job} -o out.dxf"))
                .stderr
                .contains("--crs")
        );
    }
    assert!(
        !folder
            .run("contour m.csv --extent 0,500,0,500 -o out.geojson")
            .stderr
            .contains("--crs")
    );
}
