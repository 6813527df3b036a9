//! Units after numbers, hemispheres, and degrees with minutes and seconds.

use epure_formats::ErrorKind;

use crate::matrices::{bounds, grid, values};
use crate::points::{XYZ, points, table};
use crate::{assert_mentions, kinds, samples};

#[test]
fn a_unit_after_a_number_is_read_and_passed_on() {
    for (written, unit) in [
        ("'", "ft"),
        (" ft", "ft"),
        ("m", "m"),
        ("°C", "°C"),
        (" mg/L", "mg/L"),
        (" W", "W"),
        ("%", "%"),
    ] {
        let text = table("x,y,value,Code", |n, [x, y, z]| {
            format!("{x},{y},{z}{written},{n}")
        });
        for text in [text.replace(',', ";").replace('.', ","), text] {
            let points = points(&text);
            assert_eq!(
                (points.xyz(), points.units()[2]),
                (&XYZ[..], Some(unit)),
                "{text}"
            );
        }
    }
    for header in ["x,y,z", ""] {
        assert_eq!(
            points(table(header, |_, [x, y, z]| format!("{x} m,{y} m,{z} m"))).xyz(),
            XYZ
        );
    }
}

#[test]
fn unlike_units_in_one_column_are_an_error_only_if_it_is_used() {
    let text = "x,y,z,rod\n0,0,12 m,1 m\n4,1,13 m,2 ft\n1,3,40 ft,1 m\n";
    let error = samples(text).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Ambiguous);
    assert_mentions(error, &["line 4", "column z is in m", "\"40 ft\""]);
    assert_eq!(
        points(text.replace("40 ft", "14 metres")).warnings(),
        [""; 0]
    );
    assert_mentions(
        samples("x,y,z (m)\n0,0,12\n4,1,13\n1,3,40'\n").unwrap_err(),
        &["is in ft"],
    );
    assert_mentions(
        samples("1 m,2 m,3 ft,4 m\n2 m,3 m,4 ft,5 m\n").unwrap_err(),
        &["in ft"],
    );
}

#[test]
fn numbers_with_units_may_have_their_own_decimal_mark() {
    let text = "x;y;z\n0,5;0,5;40.357'\n4,5;1,5;35.76'\n1,5;3,5;32.035'\n".to_owned()
        + &"2,5;2,5;33.125'\n".repeat(9);
    assert_eq!(points(text).xyz()[0], [0.5, 0.5, 40.357]);
}

#[test]
fn a_unit_on_only_some_numbers_gets_a_note() {
    let points = points("x,y,z\n0,0,1.2 km\n4,1,900\n1,3,800\n");
    assert_eq!(
        (points.xyz().len(), kinds(points.notes())),
        (3, vec!["guessed-unit"])
    );
}

#[test]
fn the_axes_and_values_of_a_matrix_may_have_units() {
    let raster = grid("y\\x,0 m,5 m,20 m\n1 s,1°C,5°C,2°C\n2 s,4°C,3°C,6°C\n");
    assert_eq!(values(&raster), [1.0, 5.0, 2.0, 4.0, 3.0, 6.0]);
    assert_eq!(bounds(&raster), [[0.0, 1.0], [20.0, 2.0]]);
    assert_eq!(raster.header().units(), ["m", "s", "°C"].map(Some));
}

#[test]
fn a_header_of_quantities_over_named_rows_is_no_row_of_data() {
    assert_eq!(
        points(table("site,10m,20m,30m", |n, [x, y, z]| format!(
            "S{n},{x},{y},{z}"
        )))
        .xyz(),
        XYZ
    );
}

#[test]
fn hemispheres_minutes_and_seconds_give_signed_degrees() {
    for (header, row) in [
        ("lat,lon,z", "46°07'30\"S,7#°15'00\"W,#"),
        ("lat,lon,z", "\"46°07'30\"\"S\",\"7#°15'00\"\"W\",#"),
        ("lat,lon,z", "S46°07.5',W7#°15',#"),
        ("lat,lon,z", "46 07 30 S,7# 15 00 W,#"),
        ("lat,lon,z", "-46 07 30,-7# 15 00,#"),
        ("lat,lon,z", "-46:07:30,-7#:15:00,#"),
        ("lat;lon;z", "46,125 S;7#,25 W;#"),
        ("lat lon z", "46.125S 7#.25W #"),
        ("a,b,c", "46.125°S,7#.25°W,#"),
        ("", "46.125S,7#.25W,#"),
        ("Latitude,N/S,Longitude,E/W,Height", "46.125,S,7#.25,W,#"),
        ("lat,lon,z,lat_ref,lon_ref", "46.125,-7#.25,#,South,West"),
        ("", "S,46.125,W,7#.25,#"),
        ("", "46.125 S 7#.25 W #"),
        ("", "4607.5,S,07#15.0,W,#"),
        (
            "lat_deg,lat_min,lat_sec,lon_deg,lon_min,lon_sec,z",
            "-46,7,30,-7#,15,0,#",
        ),
        ("Lat,Min,NS,Lon,Min,EW,z", "46,7.5,S,7#,15,W,#"),
        ("Latitude (°S),Longitude West,z", "46.125,7#.25,#"),
    ] {
        let rows = [1, 2, 4].map(|n| row.replace('#', &n.to_string()) + "\n");
        let points = points(format!("{header}\n{}", rows.concat()));
        assert_eq!(
            points.xyz(),
            [1.0, 2.0, 4.0].map(|n| [-70.25 - n, -46.125, n]),
            "{row}"
        );
        assert!(points.is_geographic(), "{row}");
    }
}

#[test]
fn each_row_has_its_own_hemisphere_and_one_without_is_skipped() {
    let points = points("lat,NS,lon,EW,z\n1,N,2,W,5\n3,S,4,E,6\n5,,6,E,7\n7,N,8,E,8\n");
    assert_eq!(
        points.xyz(),
        [[-2.0, 1.0, 5.0], [4.0, -3.0, 6.0], [8.0, 7.0, 8.0]]
    );
    assert_eq!(kinds(points.notes()), ["skipped-rows"]);
}

#[test]
fn letters_that_are_no_hemispheres_change_no_sign() {
    for (header, row) in [
        ("Easting,Northing,Hemisphere,z", "#,5,S,9"),
        ("lon,lat,z,aspect", "#,5,9,W"),
        ("well,x,y,z", "W#,#,5,9"),
    ] {
        let rows = [1, 2, 4].map(|n| row.replace('#', &n.to_string()) + "\n");
        assert_eq!(
            points(format!("{header}\n{}", rows.concat())).xyz()[0],
            [1.0, 5.0, 9.0],
            "{header}"
        );
    }
}

#[test]
fn an_o_that_could_be_east_or_west_is_not_guessed() {
    assert_mentions(
        samples("lat,NS,lon,EO,z\n1,N,2,O,5\n3,N,4,O,6\n").unwrap_err(),
        &["east or for west"],
    );
    assert_mentions(
        samples("lat,lon,z\n1°N,2°O,5\n3°N,4°O,6\n").unwrap_err(),
        &["\"2°O\" in column lon"],
    );
}
