use epure_formats::ErrorKind;
use epure_formats::note::Mention;
use epure_formats::table::{Decimal, Options, Points, Samples};

use crate::remedy::assert_offers;
use crate::{assert_mentions, read, read_with, resaved, samples};

pub const CLEAN: &str = "x,y,z\n1000.5,-2.25,3\n2,3.125,1234.5\n5,1,7\n4,4,0.5\n";
pub const XYZ: [[f64; 3]; 4] = [
    [1000.5, -2.25, 3.0],
    [2.0, 3.125, 1234.5],
    [5.0, 1.0, 7.0],
    [4.0, 4.0, 0.5],
];

#[track_caller]
pub fn points(text: impl AsRef<[u8]>) -> Points {
    match samples(&text) {
        Ok(Samples::Points(points)) => points,
        other => panic!(
            "{other:?} from:\n{}",
            String::from_utf8_lossy(text.as_ref())
        ),
    }
}

/// The clean points under another header, each row written by `row` from its number and cells.
pub fn table(header: &str, row: impl Fn(usize, [f64; 3]) -> String) -> String {
    let rows = XYZ
        .into_iter()
        .enumerate()
        .map(|(n, xyz)| row(n + 1, xyz) + "\n");
    format!("{header}\n{}", rows.collect::<String>())
}

#[test]
fn every_way_of_saving_gives_the_clean_points_without_a_warning() {
    for (way, bytes) in resaved(CLEAN) {
        let points = points(bytes);
        assert_eq!(
            (points.xyz(), points.warnings()),
            (&XYZ[..], &[][..]),
            "{way}"
        );
    }
}

#[test]
fn three_unnamed_columns_are_points_with_a_note() {
    for (way, bytes) in resaved(CLEAN.split_once('\n').unwrap().1) {
        let points = points(bytes);
        assert_eq!(points.xyz(), XYZ, "{way}");
        assert_mentions(points.warnings().last().unwrap(), &["1, 2 and 3"]);
        assert_offers(
            points.notes().last().unwrap().remedy(),
            &[Mention::Option("columns")],
        );
    }
}

#[test]
fn columns_are_found_by_name_in_any_order_and_company() {
    for text in [
        table(
            "Point,Northing,Easting,Elevation,Description",
            |n, [x, y, z]| format!("{n},{y},{x},{z},\"oak, 12\"\" wide\nby the gate\""),
        ),
        table("P N E Z D", |n, [x, y, z]| {
            format!("{n} {y} {x} {z} {}", "fence post ".repeat(n))
        }),
        table("id\tX (m)\tY (m)\tzinc", |n, [x, y, z]| {
            format!("BM {n}0001\t{x}\t{y}\t{z}")
        }),
        table("x [m]  y [m]  ground level", |_, [x, y, z]| {
            format!("{x} {y} {z} # checked")
        }),
        table("x\t\ty\t\tz", |n, [x, y, z]| {
            format!("{x}{}{y}\t{z}", "\t".repeat(1 + n % 2))
        }),
        table(",x,y,rain", |n, [x, y, z]| format!("{n},{x},{y},{z}")),
        table("\"x\" \"y\" \"rain\"", |n, [x, y, z]| {
            format!("\"{n}\" {x} {y} {z}")
        }),
        table("# y x z", |_, [x, y, z]| format!("{y},{x},{z}")),
        table("# z y x", |_, [x, y, z]| format!("{z} {y} {x}")),
        table("Position,,Reading\nx,y,2020\nm,m,mg/kg", |_, [x, y, z]| {
            format!("{x},{y},{z}")
        }),
        table("lat,lon,UTM_X,UTM_Y,rain,day", |n, [x, y, z]| {
            format!("46,7,{x},{y},{z},2024-01-0{n}")
        }),
        table("class,x,y,z,intensity", |n, [x, y, z]| {
            format!("2,{x},{y},{z},{n}")
        }),
    ] {
        let points = points(&text);
        assert_eq!(
            (points.xyz(), points.warnings()),
            (&XYZ[..], &[][..]),
            "{text}"
        );
    }
}

#[test]
fn names_and_degrees_are_passed_on() {
    let degrees = points(table("Latitude;Longitude;Höhe (m)", |_, [x, y, z]| {
        format!("{y};{x};{z}")
    }));
    assert_eq!(
        degrees.column_names(),
        ["Longitude", "Latitude", "Höhe (m)"].map(Some)
    );
    assert!(degrees.is_geographic() && !points(CLEAN).is_geographic());
}

#[test]
fn columns_are_chosen_by_name_or_number() {
    let text = table("a,B (cm),c,d", |n, [x, y, z]| format!("{z},{y},{n},{x}"));
    let chosen = |columns| read_with(&text, &Options::new().with_columns(columns))?.points();
    assert_eq!(chosen(["4", "b", "A"]).unwrap().xyz(), XYZ);
    assert_mentions(
        chosen(["5", "b", "a"]).unwrap_err(),
        &["\"5\"", "a, B (cm), c and d"],
    );
}

#[test]
fn doubt_about_columns_names_them_and_the_option() {
    for (header, last, cause, example) in [
        ("a,b,c,d", "1", "a, b, c and d", "a,b,c"),
        ("x,y,zinc,lead", "1", "zinc and lead", "x,y,zinc"),
        ("", "1,tree", "no matrix", "3,2,4"),
    ] {
        let error =
            samples(table(header, |_, [x, y, z]| format!("{x},{y},{z},{last}"))).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Ambiguous);
        assert_mentions(&error, &[cause]);
        let first = error.remedy().unwrap().mentions().next();
        assert_eq!(first, Some(&Mention::setting("columns", example)));
    }
}

#[test]
fn grouped_thousands_are_read_where_the_table_shows_its_decimal_mark() {
    for text in [
        "x,y,z\n\"1,234\",2.5,3\n",
        "x;y;z\n1.234;2,5;3\n",
        "x;y;z\n1\u{a0}234;2,5;3\n",
        "x\ty\tz\n1,234.0\t2.5\t3\n",
    ] {
        assert_eq!(points(text).xyz(), [[1234.0, 2.5, 3.0]], "{text}");
    }
}

#[test]
fn a_mark_that_could_be_either_is_not_guessed() {
    let text = "x\ty\tz\n1\t2\t3\n1,234\t2\t3\n";
    let error = read(text).unwrap_err();
    assert_mentions(&error, &["t.csv, line 3", "1,234"]);
    assert_offers(
        error.remedy(),
        &["comma", "point"].map(|mark| Mention::setting("decimal", mark)),
    );
    for (decimal, x) in [(Decimal::Point, 1234.0), (Decimal::Comma, 1.234)] {
        let table = read_with(text, &Options::new().with_decimal(decimal)).unwrap();
        assert_eq!(table.points().unwrap().xyz()[1][0], x);
    }
}

#[test]
fn a_decimal_comma_far_down_the_file_counts() {
    let text = format!("x;y;z\n1.250;2;3\n{}1;2;3,5\n", "1;2;3\n".repeat(2000));
    let points = points(text);
    assert_eq!((points.xyz()[0][0], points.xyz()[2001][2]), (1250.0, 3.5));
}

#[test]
fn decimal_commas_between_commas_are_refused() {
    assert_mentions(
        read("x,y,z\n1,5,2,5,3,5\n4,5,5,5,6,5\n").unwrap_err(),
        &["semicolons"],
    );
    assert_mentions(read(CLEAN.replace('.', ",")).unwrap_err(), &["semicolons"]);
}

#[test]
fn incomplete_rows_are_skipped_counted_and_keep_their_numbers() {
    for (row, reason) in [
        ("9,9,NA", "column z has no value"),
        ("9,,9", "column y has no value"),
        ("inf,9,9", "column x has no value"),
        ("#DIV/0!,9,9", "column x has no value"),
        ("9,9", "column z has no value"),
        ("about 9,9,9", "\"about 9\" in column x"),
        ("9,9,1,234.5", "4 fields, not 3"),
    ] {
        let points = points(CLEAN.replace("\n5,", &format!("\n{row}\n5,")));
        assert_eq!(
            (points.xyz(), &points.numbers()[..]),
            (&XYZ[..], &[1, 2, 4, 5][..]),
            "{row}"
        );
        assert_mentions(&points.warnings()[0], &["1 row of 5", "line 4", reason]);
    }
}

#[test]
fn a_gap_in_the_first_row_is_counted_too() {
    let points = points(CLEAN.replace("z\n", "z\nNA,1,2\n"));
    assert_mentions(&points.warnings()[0], &["1 row of 5", "line 2"]);
}

#[test]
fn a_short_row_between_spaces_does_not_shift_its_cells() {
    let text = table("x y z w", |n, [x, y, z]| format!("{x} {y} {z} {n}")) + "7 8 9\n";
    assert_eq!(points(text).xyz(), XYZ);
}

#[test]
fn totals_and_repeated_headers_are_no_points() {
    let text = table("site,x,y,z", |n, [x, y, z]| format!("S{n},{x},{y},{z}"));
    let points = points(text + "site,x,y,z\nTotal,1011.5,5.875,1245\n");
    assert_eq!(points.xyz(), XYZ);
    assert_mentions(&points.warnings()[0], &["2 rows", "line 6"]);
}

#[test]
fn the_nodata_value_is_missing() {
    let table = read_with(CLEAN, &Options::new().with_nodata(7.0)).unwrap();
    assert_eq!(table.points().unwrap().numbers(), [1, 2, 4]);
    assert!(table.nodes().unwrap().xyz()[2][2].is_nan());
}

#[test]
fn a_node_without_a_position_is_an_error() {
    let error = read(CLEAN.replace("5,1,", "5,,"))
        .unwrap()
        .nodes()
        .unwrap_err();
    assert_mentions(error, &["line 4", "column y"]);
}

#[test]
fn clouds_are_named_by_text_that_differs_or_by_choice() {
    let names = |text: &str, options| {
        read_with(text, &options)
            .unwrap()
            .cloud()
            .unwrap()
            .names()
            .map(|n| n.join(" "))
    };
    let distinct = table("x,y,z,who", |n, [x, y, z]| format!("{x},{y},{z},π{n}"));
    let alike = table("no,x,y,z,kind", |n, [x, y, z]| {
        format!("0{n},{x},{y},{z},oak")
    });
    assert_eq!(names(&distinct, Options::new()).unwrap(), "π1 π2 π3 π4");
    assert_eq!(names(&alike, Options::new()), None);
    assert_eq!(
        names(&alike, Options::new().with_names("no")).unwrap(),
        "01 02 03 04"
    );
}

#[test]
fn tables_without_enough_numbers_say_so() {
    assert_mentions(read("x,y,z\n").unwrap_err(), &["no rows of numbers"]);
    let error = samples("a,b\n1,2\n3,4\n").unwrap_err();
    assert_mentions(&error, &["three columns"]);
    assert_offers(error.remedy(), &[Mention::setting("layout", "grid")]);
    assert_mentions(
        samples("x,y,z\n1,2,\n3,4,\n").unwrap_err(),
        &["no row has numbers", "z"],
    );
}

#[test]
fn a_table_that_gives_up_its_memory_gives_the_same_cloud() {
    let rows = "1,2,3\n4,5,7\n8,6,9\n2,9,-1\n7,1,5\n";
    for options in [Options::new(), Options::new().with_nodata(-1.0)] {
        for header in ["", "x,y,z\n", "z,y,x\n", "lat,lon,depth\n"] {
            for last in ["", "3,3,\n", "3,3,inf\n"] {
                let table = read_with(format!("{header}{rows}{last}"), &options).unwrap();
                assert_eq!(table.cloud().unwrap(), table.into_cloud().unwrap());
            }
        }
    }
}
