use epure_hpgl::{MAX_PAGES, Model, Profile, Reader};
use epure_pen::kurbo::{PathEl, Point, Rect, Shape};
use epure_pen::{Call, Color, Dash, Device, Error, FillRule, Hatch, Pen, Stroke};
use proptest::prelude::*;

use crate::{lines, read, read_with, recorder, seeded, strokes, words};

fn replies(reader: &mut Reader, plot: &str) -> String {
    let events = reader.feed(plot.as_bytes(), &mut recorder()).unwrap();
    String::from_utf8(events.iter().flat_map(|event| event.reply()).collect()).unwrap()
}

#[test]
fn separators_terminators_and_case_are_free() {
    let expected = [[[10, 20], [30, -40], [35, -34]]];
    assert_eq!(lines("IN;SP1;PU10,20;PD30,-40;PR5,6;"), expected);
    assert_eq!(lines("insp1pu 10 20\r\npd30-40,PR+5+6"), expected);
    assert_eq!(
        lines("\x1b.Y\x1b.I81;;17:PA10,20PD;PA3\x1b.B0,-40.0,35,-34,99;\x1b.Z"),
        expected
    );
}

#[test]
fn lowering_the_pen_leaves_a_dot_and_no_pen_leaves_nothing() {
    assert_eq!(lines("PU5,5;PD;PU;SP0;PD9,9;"), [[[5, 5], [5, 5]]]);
}

#[test]
fn user_units_follow_the_scaling_points() {
    assert_eq!(
        lines("SC0,10,0,10;PU0,0;PD10,10;"),
        [[[603, 521], [10603, 7721]]]
    );
    assert_eq!(
        lines("PS0;SC0,1,0,1;PU0,0;PD1,1;"),
        [[[170, 602], [15370, 10602]]]
    );
    assert_eq!(
        lines("IP0,0,400,200;SC0,4,4,0;IP100,100;PU0,0;PR;PD1,1;"),
        [[[100, 300], [200, 250]]]
    );
    assert_eq!(
        lines("IP0,0,400,200;SC0,1,0,1,1;PU0,0;PD1,1;"),
        [[[100, 0], [300, 200]]]
    );
    assert_eq!(
        lines("IP0,0,400,200;SC1,40,1,20,2;PU1,1;PD2,2;"),
        [[[0, 0], [40, 20]]]
    );
    assert_eq!(lines("SC3,3,0,1;PU0,0;PD7,7;"), [[[0, 0], [7, 7]]]);
}

#[test]
fn rotation_turns_the_axes_within_the_paper() {
    assert_eq!(lines("RO90;PU0,0;PD100,10;"), [[[11040, 0], [11030, 100]]]);
    assert_eq!(
        lines("RO180;PU0,0;PD100,10;"),
        [[[11040, 7721], [10940, 7711]]]
    );
}

#[test]
fn a_window_clips_until_it_is_lifted() {
    let calls = read("IW40,40,400,400;PD800,800;IW;PD0,800;");
    let [
        Call::BeginClip(window, _),
        Call::Stroke(..),
        Call::EndClip,
        Call::Stroke(..),
    ] = &calls[..]
    else {
        panic!("{calls:?}")
    };
    assert_eq!(window.bounding_box(), Rect::new(1.0, 1.0, 10.0, 10.0));
}

#[test]
fn arcs_are_chords_that_continue_the_line() {
    let quarter = [[[0, 0], [100, 0], [71, 71], [0, 100]]];
    assert_eq!(lines("PD100,0;AA0,0,90,45;"), quarter);
    assert_eq!(lines("PD100,0;AR-100,0,90,45;"), quarter);
    assert_eq!(lines("PD100,0;AT60,80,0,100,45;"), quarter);
    assert_eq!(
        lines("PU100,0;PD;RT-100,-100,-200,0,90;"),
        [[[100, 0], [0, -100], [-100, 0]]]
    );
    assert_eq!(lines("PU50,50;CI10;")[0].len(), 73);
    assert_eq!(lines("CT1;CI100,30;")[0].len(), 5);
}

#[test]
fn an_arc_has_a_bounded_number_of_chords() {
    assert!(lines("PU100,0;PD;AA0,0,999999999,0.0000001;")[0].len() <= 1441);
}

#[test]
fn rectangles_and_wedges_are_edged_or_filled_and_leave_the_pen_where_it_was() {
    assert_eq!(
        lines("PU10,10;ER20,30;PD0,0;"),
        [
            vec![[10, 10], [30, 10], [30, 40], [10, 40]],
            vec![[10, 10], [0, 0]]
        ]
    );
    assert_eq!(lines("EW100,0,90,90;"), [[[0, 0], [100, 0], [0, 100]]]);
    let calls = read("RA40,40;FT4,80,30;WG100,0,90;FT10,50;RR9,9;");
    let [
        Call::Fill(_, solid),
        Call::Hatch(_, first),
        Call::Hatch(_, second),
        Call::Fill(_, shade),
    ] = &calls[..]
    else {
        panic!("{calls:?}")
    };
    assert_eq!(
        (solid.color(), shade.color()),
        (Color::BLACK, Color::rgb(128, 128, 128))
    );
    assert_eq!(
        [first, second].map(|hatch| (hatch.spacing(), hatch.angle().to_degrees().round())),
        [(2.0, 30.0), (2.0, 120.0)]
    );
}

#[test]
fn a_polygon_is_drawn_only_on_request_and_closed_only_with_the_pen_down() {
    assert!(read("PM0;PD9,0,9,9;PM2;").is_empty());
    let closed = |plot| strokes(plot)[0].0.elements().last() == Some(&PathEl::ClosePath);
    assert!(closed("PM0;PD9,0,9,9;PM2;EP;") && !closed("PM0;PD9,0,9,9;PU;PM2;EP;"));
    let calls = read("PM0;PD90,0,90,90;PM1;PD60,10,80,10,80,30;PM2;FP1;");
    let [Call::Fill(path, fill)] = &calls[..] else {
        panic!("{calls:?}")
    };
    assert_eq!(
        (path.subpaths().count(), fill.rule()),
        (2, FillRule::NonZero)
    );
}

#[test]
fn line_types_scale_with_the_diagonal_or_come_in_millimetres() {
    let dash = |plot: &str| {
        strokes(format!("IP0,0,3000,4000;{plot};PD99,99;"))[0]
            .1
            .dash()
            .clone()
    };
    assert_eq!(dash("LT2"), Dash::Pattern(vec![2.5, 2.5]));
    assert_eq!(dash("LT3,10,1;LT;LT99"), Dash::Pattern(vec![7.0, 3.0]));
    assert_eq!(dash("UL8,1,3;LT8,8"), Dash::Pattern(vec![2.5, 7.5]));
    assert_eq!(dash("LT2;LT"), Dash::Solid);
    assert_eq!(lines("LT0;PD9,9;"), [[[0, 0], [0, 0], [9, 9], [9, 9]]]);
}

#[test]
fn pens_take_colours_and_widths() {
    let style =
        &strokes("IP0,0,3000,4000;CR0,100,0,100,0,100;PC3,100,0,20;WU1;PW2,3;SP3;PD9,9;")[0].1;
    assert_eq!(
        (style.color(), style.width()),
        (Color::rgb(255, 0, 51), 2.5)
    );
}

#[test]
fn packed_coordinates_are_unpacked_in_both_bases() {
    // 10525 is 21050 once the sign is added: the digits 58, 8 and 5 in base 64.
    assert_eq!(
        lines(b"PE<=yG\xc4\xbf\xc3\xc2;"),
        [[[10525, 0], [10527, -1]]]
    );
    assert_eq!(lines(b"PE7>a<=YPs_ge;"), [[[5263, 0], [5265, 2]]]);
    assert_eq!(
        strokes(b"PE:\xc3\xc3\xc3;")[0].1.color(),
        Profile::default().pens()[1]
    );
}

#[test]
fn labels_keep_to_their_cells() {
    let at = |text: &str, x, y| (text.to_owned(), [x, y]);
    // Cells are 300 by 800 units.
    let plot = "SI0.5,1;PU1000,1000;LBab c;\r\nd\x03CP1,1;LBe\x03DI0,1;LBf\x03";
    let expected = [
        at("ab", 1270, 1000),
        at("c;", 2170, 1000),
        at("d", 1120, 200),
        at("e", 1720, 1000),
        at("f", 1900, 1120),
    ];
    assert_eq!(words(plot), expected);
    assert_eq!(words("SI0.5,1;LO9;LBab\x03"), [at("ab", -230, -400)]);
    assert_eq!(words("SI0.5,1;SM*;PU9,9;SM;PU0,0;"), [at("*", 29, -191)]);
}

#[test]
fn terminators_and_character_sets_can_be_changed() {
    let text = |plot: &[u8]| {
        words(plot)
            .into_iter()
            .map(|word| word.0)
            .collect::<String>()
    };
    assert_eq!(text(b"DT#;LBa#DT$,1;LBb$IN;LBc#\x03"), "a#bc#");
    assert_eq!(text(b"CA33;LB[\x0e[\x0f\xc5\x03LB\xc2\xb5m\x03"), "[Äéµm");
}

#[test]
fn ticks_and_user_characters_are_strokes() {
    assert_eq!(
        lines("IP0,0,1000,1000;TL10,5;XT;YT;"),
        [[[0, 100], [0, -50]], [[100, 0], [-50, 0]]]
    );
    assert_eq!(
        lines("SI1,2;UC99,4,8,-99;PD;"),
        [[[0, 0], [400, 800]], [[600, 0], [600, 0]]]
    );
}

#[test]
fn pcl_and_pjl_round_the_plot_are_passed_over() {
    let plot = b"\x1b%-12345X@PJL SET PD=1\r\n\x1bE\x1b&l1O\x1b%0BPD5,5\x1b%0APD7,7\x1b*b3W\x1b%B\x0c\x1bE";
    assert_eq!(lines(plot), [[[0, 0], [5, 5]]]);
}

#[test]
fn no_page_is_left_blank() {
    let calls = read("PG;PD1,1;PU;PG;PG;PD2,2;PU;PG;");
    assert!(matches!(
        calls[..],
        [Call::Stroke(..), Call::NewPage, Call::Stroke(..)]
    ));
}

#[test]
fn unknown_instructions_are_counted_and_named() {
    let mut reader = Reader::new();
    assert_eq!(
        replies(
            &mut reader,
            "ZZ1,2;VS10;CO\"PD;XX\";CO a remark;zz;QQ;OE;OE;"
        ),
        "1\r0\r"
    );
    assert_eq!(reader.skipped().collect::<Vec<_>>(), [("QQ", 1), ("ZZ", 2)]);
}

#[test]
fn the_host_gets_its_answers() {
    let mut reader = Reader::emulating(Profile::new(Model::Hp7470A));
    let mut ask = |plot| replies(&mut reader, plot);
    assert_eq!(
        ask("OI;OP;OH;OF;\x1b.B"),
        "7470A\r250,279,10250,7479\r0,0,10900,7650\r40,40\r255\r"
    );
    assert_eq!(
        ask("OS;IP0,0,100,100;SC0,1,0,1;PD.5,.25;OS;OA;OC;"),
        "24\r19\r50,25,1\r0.5,0.25,1\r"
    );
    assert_eq!(ask("PU;IW1,2,3,4;OW;DP;"), "1,2,3,4\r");
    reader.digitize(Point::new(10.0, 20.0));
    assert_eq!(replies(&mut reader, "OS;OD;OS;"), "22\r400,800,0\r18\r");
}

/// Takes every line and keeps none.
struct Blotter(Device);

impl Pen for Blotter {
    fn device(&self) -> &Device {
        &self.0
    }
    fn stroke(&mut self, _: &[PathEl], _: &Stroke) -> Result<(), Error> {
        Ok(())
    }
    fn hatch(&mut self, _: &[PathEl], _: &Hatch) -> Result<(), Error> {
        Ok(())
    }
    fn new_page(&mut self) -> Result<(), Error> {
        Ok(())
    }
    fn finish(&mut self) -> Result<(), Error> {
        Ok(())
    }
}

#[test]
fn pages_hatch_lines_and_points_are_limited() {
    let feed = |plot: String| {
        Reader::new().feed(plot.as_bytes(), &mut Blotter(recorder().device().clone()))
    };
    let refusal = |plot| {
        if let Err(Error::Limit(message)) = feed(plot) {
            message
        } else {
            String::new()
        }
    };
    assert!(feed("PD;PU;PG;".repeat(MAX_PAGES)).is_ok());
    assert!(refusal("PD;PU;PG;".repeat(MAX_PAGES + 1)).contains("pages"));
    assert!(refusal("FT3,1;RA9000000,9000000;".into()).contains("hatch lines"));
    assert!(refusal(format!("PM0;{}", "CI9,.5;".repeat(1400))).contains("polygon"));
    assert!(
        refusal(format!(
            "PM0;{}PM2;{}",
            "CI9,.5;".repeat(100),
            "EP;".repeat(80)
        ))
        .contains("points")
    );
}

fn likely_plot() -> impl Strategy<Value = Vec<u8>> {
    const NAMES: &str = "AAARATBLBPBRBZCACICPCRCSCTDFDIDRDTEAEPERESEWFPFTINIPIRIWLALBLOLTOAOCPAPBPCPDPDPEPGPMPRPSPUPWRARORRRTSCSDSISLSMSPSRTLTRUCULWGWUXT";
    const NUMBERS: &[&str] = &[
        "0",
        "1",
        "2",
        "3",
        "4",
        "-1",
        "90",
        "99",
        ".00000000000000001",
        "-99999999999999999999",
        "2000",
        "\x03",
    ];
    let name = prop::sample::select(NAMES.as_bytes().chunks(2).collect::<Vec<_>>());
    let numbers = prop::collection::vec(prop::sample::select(NUMBERS), 0..8);
    let instruction = (name, numbers)
        .prop_map(|(name, numbers)| [name, numbers.join(",").as_bytes(), b";"].concat());
    prop::collection::vec(instruction, 0..40).prop_map(|instructions| instructions.concat())
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn any_bytes_make_valid_calls_however_they_are_cut(
        plot in prop_oneof![1 => prop::collection::vec(any::<u8>(), 0..400), 3 => likely_plot()],
        chunk in 1..9_usize,
    ) {
        match read_with(Reader::new(), &plot, usize::MAX) {
            Ok(calls) => prop_assert_eq!(calls, read_with(Reader::new(), &plot, chunk).unwrap()),
            Err(error) => prop_assert!(matches!(error, Error::Limit(_)), "{error}"),
        }
    }
}

#[test]
fn numbers_may_have_exponents() {
    assert_eq!(
        lines("PU6.1e-15,1E2;PD4.5e+03,-25e-999,1e1,20;"),
        [[[0, 100], [4500, 0], [10, 20]]]
    );
    assert_eq!(lines("PU10,20EA30,40"), lines("PU10,20;EA30,40;"));
    assert_eq!(lines("PU1e1,2e1ER20,20"), lines("PU10,20;EA30,40;"));
}

#[test]
fn padding_is_passed_over() {
    let plot = "IN;PU10,20;PD300,-40;LBtext\x03";
    let padded: Vec<u8> = plot.bytes().flat_map(|byte| [byte, 0]).collect();
    assert_eq!(read(padded), read(plot));
}

#[test]
fn a_request_that_ends_its_line_is_answered_at_once() {
    for request in ["OI\n", "OI\r"] {
        assert_eq!(replies(&mut Reader::new(), request), "7475A\r");
    }
}

#[test]
fn damaged_instructions_are_counted() {
    let (mut reader, mut pen) = (Reader::new(), recorder());
    let plot = b"PD1,2,3;PD1,2,\n;PU;EA5;AA1,2;BZ1,2,3,4,5,6\n;LBopen;PD9,9;";
    reader.feed(plot, &mut pen).unwrap();
    reader.finish(&mut pen).unwrap();
    assert_eq!(
        reader.skipped().collect::<Vec<_>>(),
        [
            ("AA with too few numbers", 1),
            ("EA with too few numbers", 1),
            ("LB with no terminator", 1),
            ("PD with too few numbers", 1)
        ]
    );
}
