//! The flags that settle a table.

use crate::support::Folder;

#[test]
fn each_doubt_is_settled_by_the_flag_that_its_message_names() {
    for (table, flag, value) in [
        (
            "x,y,zinc,lead\n0,0,1,5\n4,0,2,6\n0,4,3,9\n",
            "--columns",
            "x,y,lead",
        ),
        (
            "x\ty\tz\n0\t0\t5\n4,000\t0\t6\n0\t4\t9\n",
            "--decimal",
            "comma",
        ),
        ("a,b\n5,6\n9,5\n", "--as", "grid"),
    ] {
        let folder = Folder::new().with("t.csv", table);
        let message = folder.refusal(1, "contour t.csv -o t.geojson");
        assert!(
            message.contains("t.csv") && message.contains(flag),
            "{message}"
        );
        assert_eq!(
            folder.summary(&format!("contour t.csv --levels 7 {flag} {value}"))["lines"],
            1
        );
    }
}

#[test]
fn skipped_rows_are_counted_in_a_warning() {
    let folder = Folder::new().with("t.csv", "x;y;z\n0;0;1,5\n4;0;2\n9;9;NA\n0;4;3\n;1;1\n");
    assert!(
        folder
            .run("contour t.csv")
            .stderr
            .contains("skipped 2 rows of 5, first on line 4")
    );
}
