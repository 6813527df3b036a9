//! Names and contents choose x, y and z, and never an unrelated column.

use epure_formats::note::Mention;
use epure_formats::table::Options;

use crate::points::{XYZ, points, table};
use crate::remedy::assert_offers;
use crate::{assert_mentions, kinds, read, read_with, samples};

#[test]
fn the_easting_is_x_in_any_language_and_with_any_prefix() {
    for header in [
        "Point,Grid Northing,Grid Easting,Elevation",
        "Point,X (Northing),Y (Easting),Z",
        "Nr,X (N),Y (E),H",
        "Nr,X_Hochwert,Y_Rechtswert,Geländehöhe",
        "Punto,Norte,Este,Cota",
        "Ponto,Coordenada Norte (m),Coordenada Leste (m),Cota (m)",
        "Numéro,Nord,Est,Altitude",
        "Punt,Noord,Oost,Hoogte",
        "Punkt,Nord,Øst,Høyde",
        "Nr,Północ,Wschód,Wysokość",
        "Номер,Север,Восток,Отметка",
        "点号,北坐标,东坐标,高程",
        "番号,Y座標,X座標,標高",
        "SiteID,localNorthingFt,localEastingFt,elevFt",
        "id,Target Northing,Target Easting,z",
        "id,UTMN,UTME,ELEV_M",
        "id,centroid_y,centroid_x,rain",
        "id,NORTHING83,EASTING83,value",
        "id,stateplanenorthing,stateplaneeasting,value",
    ] {
        let points = points(table(header, |n, [x, y, z]| format!("{n},{y},{x},{z}")));
        assert_eq!(
            (points.xyz(), points.warnings()),
            (&XYZ[..], &[][..]),
            "{header}"
        );
        assert!(
            points.meaning().may_be_a_map() && !points.is_geographic(),
            "{header}"
        );
    }
}

#[test]
fn the_longitude_is_x_in_any_language_and_with_any_prefix() {
    for header in [
        "dec_lat_va,dec_long_va,alt_va",
        "GPSLatitude,GPSLongitude,GPSAltitude",
        "Breite,Länge,Höhe",
        "Szerokość geograficzna,Długość geograficzna,t",
        "Zeměpisná šířka,Zeměpisná délka,t",
        "Latitudine (°N),Longitudine (°E),Quota",
        "緯度,経度,標高",
        "站点纬度,站点经度,温度",
        "latitude,longitude,t\ndegrees_north,degrees_east,K",
    ] {
        let points = points(format!("{header}\n46,-72,1\n47,-71.5,2\n46.5,-70,3\n"));
        assert_eq!(
            (points.xyz()[0], points.warnings()),
            ([-72.0, 46.0, 1.0], &[][..]),
            "{header}"
        );
        assert!(
            points.is_geographic() && !points.meaning().units_differ(),
            "{header}"
        );
    }
}

#[test]
fn words_that_only_resemble_coordinates_leave_the_order_alone() {
    for header in [
        "time,vel_y,vel_x",
        "x1,x2,y1",
        "Breite,Länge,Gewicht",
        "flat,along,value",
        "lat,depth,temp",
    ] {
        let points = points(table(header, |_, [x, y, z]| format!("{x},{y},{z}")));
        assert_eq!(
            (points.xyz(), kinds(points.notes())),
            (&XYZ[..], vec!["guessed-columns"]),
            "{header}"
        );
        assert!(!points.is_geographic());
    }
}

#[test]
fn a_z_that_cannot_be_read_is_an_error_and_no_other_column_stands_in() {
    for (names, cell, cause) in [
        ("Elevation,Code", "", "column Elevation: it is empty"),
        ("Elevation,Rod", "TBD", "\"TBD\" in column Elevation"),
        ("Depth,pH", "2.5 rods", "\"2.5 rods\" in column Depth"),
        ("Benzene,Year", "<0.5", "\"<0.5\" in column Benzene"),
        ("Lead,Zinc", "ND", "\"ND\" in column Lead"),
        ("Ground elev,Rod", "", "column Ground elev: it is empty"),
        ("Nitrate,Year", "", "column Nitrate: it is empty"),
    ] {
        let text = table(&format!("x,y,{names}"), |n, [x, y, _]| {
            format!("{x},{y},{cell},200{n}")
        });
        assert_mentions(samples(&text).unwrap_err(), &["line 2", cause]);
    }
    let unnamed = table("a,b,c,d", |n, [x, y, _]| format!("{x},{y},<1,{n}"));
    assert_mentions(samples(unnamed).unwrap_err(), &["\"<1\" in column c"]);
    let short_rows = table("x,y,Rod,Elevation", |_, [x, y, z]| format!("{x},{y},{z}"));
    assert_mentions(
        samples(short_rows).unwrap_err(),
        &["column Elevation: it is empty"],
    );
}

#[test]
fn a_column_without_numbers_in_the_place_of_z_gets_a_note() {
    for (names, cell) in [("Nitrate,Crew", ""), ("Nitrate,Year", "dry")] {
        let points = points(table(&format!("x,y,{names}"), |_, [x, y, z]| {
            format!("{x},{y},{cell},{z}")
        }));
        assert_mentions(&points.warnings()[0], &["since Nitrate lacks numbers"]);
    }
}

#[test]
fn wide_gaps_part_names_with_spaces_in_them() {
    let text = table("Grid Northing  Grid Easting  Elevation", |_, [x, y, z]| {
        format!("{y} {x} {z}")
    });
    assert_eq!(points(text).xyz(), XYZ);
}

#[test]
fn a_few_bad_cells_are_skipped() {
    let text = table("x,y,Benzene,Year", |n, [x, y, z]| {
        format!("{x},{y},{z},200{n}")
    }) + "8,8,<0.5,2009\n";
    let points = points(text);
    assert_eq!(
        (points.xyz(), kinds(points.notes())),
        (&XYZ[..], vec!["guessed-z", "skipped-rows"])
    );
}

#[test]
fn text_and_empty_columns_beside_z_do_not_matter() {
    for (names, cells) in [
        ("level,Notes", "low,"),
        ("Code,address", "EP,12 Main St"),
        ("lead,taken", ",03/04/2020"),
    ] {
        let points = points(table(&format!("x,y,zinc,{names}"), |_, [x, y, z]| {
            format!("{x},{y},{z},{cells}")
        }));
        assert_eq!(
            (points.xyz(), points.warnings()),
            (&XYZ[..], &[][..]),
            "{names}"
        );
    }
}

#[test]
fn of_two_heights_the_one_that_varies_is_z() {
    for (names, other) in [
        ("Z,ELEV", "0"),
        ("Elevation,Ground height", "1.5"),
        ("z,depth_m", ""),
    ] {
        let points = points(table(&format!("X,Y,{names}"), |_, [x, y, z]| {
            format!("{x},{y},{other},{z}")
        }));
        assert_eq!(
            (points.xyz(), kinds(points.notes())),
            (&XYZ[..], vec!["guessed-z"]),
            "{names}"
        );
    }
}

#[test]
fn empty_coordinates_give_way_to_filled_ones_but_an_empty_elevation_does_not() {
    let text = "Name,Easting,Northing,Elevation,Longitude,Latitude,Ellipsoidal height,Easting RMS,Northing RMS\n\
                1,,,,-72.1,46.1,35,0.01,0.02\n2,,,,-72.2,46.3,36,0.02,0.01\n3,,,,-72.4,46.2,38,0.01,0.01\n";
    let error = samples(text).unwrap_err();
    assert_mentions(&error, &["Elevation", "empty"]);
    assert_offers(
        error.remedy(),
        &[Mention::setting("columns", "Longitude,Latitude,7")],
    );
    assert_eq!(
        points(text.replace(",,,,", ",,,9,")).xyz()[0],
        [-72.1, 46.1, 35.0]
    );
}

#[test]
fn points_may_be_named_with_a_hash() {
    for (separator, plain) in [(",", 2), (",", 0), (" ", 1), (";", 0)] {
        let text = table("Point,x,y,z", |n, [x, y, z]| {
            format!("{}{n},{x},{y},{z}", if n > plain { "#" } else { "BM" })
        });
        assert_eq!(
            points(text.replace(',', separator) + "#2 was moved\n").xyz(),
            XYZ,
            "{text}"
        );
    }
}

#[test]
fn a_row_that_is_commented_out_stays_so() {
    for (prefix, comment) in [
        ("", "#5,8,8,8\n"),
        ("P", "#P5,8,8,8\n"),
        ("P", "# 5,8,8,8\n"),
    ] {
        let text = table("Point,x,y,z", |n, [x, y, z]| {
            format!("{prefix}{n},{x},{y},{z}")
        });
        assert_eq!(points(text + comment).xyz(), XYZ);
    }
}

#[test]
fn names_with_slashes_are_told_from_units() {
    for (header, first) in [
        ("T/K,p/bar,rho/(kg/m3)", "T/K"),
        ("u (m/s),v (m/s),w (m/s)", "u (m/s)"),
        ("Mg/Ca,Sr/Ca,Ba/Ca", "Mg/Ca"),
        ("a,b,c\nm/s,counts/pixel,mg/kg", "a"),
        ("speed,load,gain\nrpm,kN,dB", "speed"),
    ] {
        let points = points(table(header, |_, [x, y, z]| format!("{x},{y},{z}")));
        assert_eq!(
            (points.xyz(), points.meaning().sources()[0]),
            (&XYZ[..], Some(first))
        );
    }
    let four = table("u (m/s),v (m/s),w (m/s),speed (m/s)", |n, [x, y, z]| {
        format!("{x},{y},{z},{n}")
    });
    assert_mentions(samples(four).unwrap_err(), &["u (m/s), v (m/s)"]);
}

#[test]
fn names_tell_unlike_units_and_what_is_no_map() {
    for (header, units_differ, may_be_a_map) in [
        ("speed (rpm),load_kN,gain", true, false),
        ("T/K,p/bar,rho", true, false),
        ("speed,load,gain\nrpm,kN,dB", true, false),
        ("x (km),y (m),z", true, true),
        ("length_mm,width [mm],mass", false, false),
        ("rpm,load,gain", false, false),
        ("Easting (m),Northing (metres),z", false, true),
        ("V1,V2,V3", false, true),
        ("", false, true),
    ] {
        let points = points(table(header, |_, [x, y, z]| format!("{x},{y},{z}")));
        let meaning = points.meaning();
        assert_eq!(
            (meaning.units_differ(), meaning.may_be_a_map()),
            (units_differ, may_be_a_map),
            "{header}"
        );
    }
}

#[test]
fn only_directions_in_degrees_have_a_period() {
    for (name, values, period) in [
        ("wind_dir", [350, 10, 20], Some(360.0)),
        ("Phase (deg)", [-30, 10, 20], Some(360.0)),
        ("direction of flow", [5, 200, 300], Some(360.0)),
        ("phase", [1, 2, 3], None),
        ("azimuth (gon)", [5, 200, 300], None),
        ("azimuth", [5, 200, 399], None),
        ("bearing temperature", [20, 150, 300], None),
        ("aspect ratio", [1, 100, 300], None),
    ] {
        let [a, b, c] = values;
        let points = points(format!("x,y,{name}\n0,0,{a}\n4,1,{b}\n1,3,{c}\n"));
        assert_eq!(points.meaning().period(), period, "{name}");
    }
}

#[test]
fn two_columns_are_a_cloud_in_the_plane() {
    let flat = XYZ.map(|[x, y, _]| [x, y, 0.0]);
    for header in ["x,y", "eruptions,waiting", ""] {
        let cloud = read(table(header, |_, [x, y, _]| format!("{x},{y}")))
            .unwrap()
            .cloud()
            .unwrap();
        assert_eq!(
            (cloud.xyz(), cloud.is_planar()),
            (&flat[..], true),
            "{header}"
        );
    }
    let chosen = read_with(
        crate::points::CLEAN,
        &Options::new().with_columns(["x", "y"]),
    )
    .unwrap();
    assert_eq!(chosen.cloud().unwrap().xyz(), flat);
    assert!(chosen.points().is_err());
    assert!(
        !read(crate::points::CLEAN)
            .unwrap()
            .cloud()
            .unwrap()
            .is_planar()
    );
    assert!(read("x,y,z\n1,2,\n3,4,\n").unwrap().cloud().is_err());
}

#[test]
fn a_column_beside_whole_degrees_is_no_part_of_them() {
    let expected = [[10.0, 40.0, 1.5], [12.0, 41.0, 2.5], [11.0, 43.0, 3.5]];
    for z in ["min", "m", "NO", "index"] {
        let text = format!("lat,lon,{z}\n40,10,1.5\n41,12,2.5\n43,11,3.5\n");
        assert_eq!(points(text).xyz(), expected, "{z}");
    }
    for text in [
        "lat,lon,Type,z\n40,10,W,1.5\n41,12,E,2.5\n43,11,W,3.5\n",
        "LONGDD,LATDD,Size,z\n10,40,S,1.5\n12,41,S,2.5\n11,43,S,3.5\n",
    ] {
        assert_eq!(points(text).xyz(), expected, "{text}");
    }
}

#[test]
fn minutes_run_together_with_degrees_and_hemisphere_are_unpacked() {
    let points = points("Lat,Lon,H\n4630.0N,07215.0W,1\n4645.0N,07230.0W,2\n4615.0N,07245.0W,3\n");
    assert_eq!(points.xyz()[0], [-72.25, 46.5, 1.0]);
    assert_eq!(kinds(points.notes()), ["packed-minutes"]);
}

#[test]
fn geocentric_coordinates_yield_to_those_of_a_map() {
    let points = points(
        "X,Y,Z,Lat,Lon,Height\n1370001,-4218001,4565001,46,-72,1\n\
         1370002,-4218003,4565002,46.1,-72.2,2\n1370003,-4218002,4565004,46.2,-72.1,3\n",
    );
    assert_eq!(points.xyz()[0], [-72.0, 46.0, 1.0]);
}

#[test]
fn passing_over_a_column_of_numbers_and_remarks_gets_a_note() {
    let points = points("x,y,Lead,Sample\n0,0,12,1\n4,1,not measured,2\n1,3,lost,3\n5,5,lost,4\n");
    assert_eq!(kinds(points.notes()), ["guessed-z"]);
}
