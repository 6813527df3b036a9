use epure_formats::Input;
use epure_formats::vector::Shapes;

use crate::support::*;

/// A drawing from codes and values that spaces part.
fn drawing(blocks: &str, entities: &str) -> String {
    let words = format!(
        "999 test 0 SECTION 2 BLOCKS {blocks} 0 ENDSEC 0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 EOF"
    );
    String::from_iter(words.split_whitespace().map(|it| format!("{it}\r\n")))
}

fn block(name: &str, entities: &str) -> String {
    format!("0 BLOCK 2 {name} 10 1 20 0 {entities} 0 ENDBLK ")
}

const ENTITIES: [(&str, &str); 9] = [
    ("0 POINT 10 1 20 2 30 3", "1 2 3"),
    ("0 LINE 10 1 20 2 11 3 21 4", "(1 2,3 4)"),
    (
        "0 LWPOLYLINE 38 5 70 1 10 0 20 0 10 4 20 0 10 0 20 3",
        "(0 0 5,4 0 5,0 3 5,0 0 5)",
    ),
    (
        "0 LWPOLYLINE 38 5 10 1 20 2 10 3 20 4 210 0 220 0 230 -1",
        "(-1 2 -5,-3 4 -5)",
    ),
    (
        "0 POLYLINE 30 7 0 VERTEX 10 1 20 2 0 VERTEX 70 16 10 9 20 9 0 VERTEX 10 3 20 4 0 SEQEND",
        "(1 2 7,3 4 7)",
    ),
    (
        "0 3DFACE 10 0 20 0 11 4 21 0 12 0 22 3 32 1 13 0 23 3 33 1",
        "[(0 0 0,4 0 0,0 3 1,0 0 0)]",
    ),
    (
        "0 POLYLINE 70 64 0 VERTEX 70 192 10 1 0 VERTEX 70 192 20 1 0 VERTEX 70 192 30 1 \
         0 VERTEX 70 128 71 1 72 -2 73 3 0 SEQEND",
        "[(1 0 0,0 1 0,0 0 1,1 0 0)]",
    ),
    (
        "0 POLYLINE 70 16 71 2 72 2 0 VERTEX 10 0 0 VERTEX 10 1 0 VERTEX 20 1 0 VERTEX 10 1 20 1 0 SEQEND",
        "[(0 0,1 0,1 1,0 1,0 0)]",
    ),
    (
        "0 SPLINE 71 1 40 0 40 0 40 1 40 1 10 0 20 0 10 2 20 2",
        "(0 0,2 2)",
    ),
];

#[test]
fn entities_come_into_the_world_with_their_heights() {
    for (entity, sketch) in ENTITIES {
        let text = drawing("", entity);
        assert_eq!(sketches(&read("a.dxf", &text)), [sketch]);
        assert_survives_damage("a.dxf", text.as_bytes());
    }
}

#[test]
fn every_way_to_draw_a_quarter_circle_gives_the_same_curve() {
    for entity in [
        "0 ARC 10 0 20 0 40 5 50 360 51 90",
        "0 ELLIPSE 10 0 20 0 11 5 21 0 40 1 41 0 42 1.5707963267948966",
        "0 LWPOLYLINE 10 5 20 0 42 0.41421356237309503 10 0 20 5",
        "0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 41 1 41 0.7071067811865476 41 1 \
         10 5 20 0 10 5 20 5 10 0 20 5",
    ] {
        let text = drawing("", entity);
        let features = read("a.dxf", &text);
        let line = &features.as_slice()[0].lines()[0];
        let is_on_it = |&[x, y, _]: &[f64; 3]| (x.hypot(y) - 5.0).abs() < 1e-9 && x.min(y) > -1e-9;
        assert!(line.len() > 16 && line.iter().all(is_on_it), "{entity}");
        assert!(line[0][1].abs() < 1e-9 && line[line.len() - 1][0].abs() < 1e-9);
        assert_survives_damage("a.dxf", text.as_bytes());
    }
}

#[test]
fn blocks_are_placed_and_lend_their_attributes() {
    let blocks = block(
        "Peg",
        "0 LINE 10 1 20 0 11 2 21 0 0 POINT 8 Nails 10 1 20 1",
    ) + &block("Pair", "0 INSERT 2 PEG 10 1 20 0 70 2 44 5");
    let insert = "0 INSERT 8 Survey 2 Pair 10 10 20 20 41 2 50 90 \
                  0 ATTRIB 2 ELEV 1 12.50 10 3 20 4 0 ATTRIB 2 CODE 1 hidden 70 1 0 SEQEND";
    let text = drawing(&blocks, insert);
    let features = read("a.dxf", &text);
    assert_eq!(
        sketches(&features),
        ["9 20;9 30;(10 20,10 22);(10 30,10 32)", "3 4"]
    );
    assert_eq!(column(&features, "ELEV"), ["12.50", ""]);
    assert_eq!(column(&features, "Text"), ["", "12.50"]);
    assert!(features.as_slice()[1].is_text());
    assert_eq!(sketches(&read("a.dxf:nails", &text)), ["9 20;9 30"]);
    assert_refused(
        "a.dxf:Roads",
        &text,
        "no layer \"Roads\", only 0, Nails, Survey",
    );
}

#[test]
fn what_is_left_out_is_counted() {
    let entities = "0 HATCH 0 HATCH 0 POINT 67 1 10 1 20 1 0 INSERT 2 Lost 0 TEXT 1 5%%d\\U+00E9";
    let features = read("a.dxf", drawing("", entities));
    assert_eq!(column(&features, "Text"), ["5°é"]);
    let told = "left out: 2 HATCH, 1 INSERT of a block that is not in the file, 1 in paper space";
    assert_eq!(notes(&features), told);
}

#[test]
fn blocks_cannot_make_a_small_drawing_endless() {
    let chain = |count: usize, insert: &str| {
        let link = |it: usize| {
            block(
                &format!("B{it}"),
                &format!("0 INSERT 2 B{} {insert}", it + 1),
            )
        };
        let blocks =
            String::from_iter((0..count).map(link)) + &block(&format!("B{count}"), "0 POINT");
        drawing(&blocks, "0 INSERT 2 B0")
    };
    assert_eq!(read("a.dxf", chain(31, "")).as_slice().len(), 1);
    assert_refused("a.dxf", chain(32, ""), "blocks nest over 32 deep");
    assert_refused("a.dxf", chain(3, "70 100 71 100"), "the limit is 50000000");
    let circle = drawing(&block("A", "0 INSERT 2 A"), "0 INSERT 2 A");
    assert_refused("a.dxf", circle, "the block \"A\" holds itself");
}

#[test]
fn a_drawing_that_is_cut_short_or_garbled_is_refused() {
    let text = drawing("", ENTITIES[2].0);
    for length in text.find("BLOCKS").unwrap()..text.rfind("ENDSEC").unwrap() + 6 {
        assert_refused("a.dxf", &text[..length], "cut short or damaged");
    }
    assert_refused(
        "a.dxf",
        drawing("", "0 POINT 10 1,5"),
        "line 16: \"1,5\" is no number",
    );
}

#[test]
fn a_closed_line_within_another_is_a_hole_in_a_boundary() {
    let circle = |radius| format!("0 CIRCLE 10 0 20 0 40 {radius} ");
    let input = Input::from_bytes("a.dxf", drawing("", &[5, 9, 2].map(circle).concat())).unwrap();
    let boundary = Shapes::read(&input).unwrap().boundary().unwrap();
    let radii = |rings: &Vec<Vec<[f64; 2]>>| Vec::from_iter(rings.iter().map(|it| it[0][0]));
    assert_eq!(
        Vec::from_iter(boundary.iter().map(radii)),
        [vec![9.0, 5.0], vec![2.0]]
    );
}
