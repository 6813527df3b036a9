//! Character sets, overstriking, terminators and the placing of labels.

use epure_pen::kurbo::Rect;
use epure_pen::{Call, Pen};

use crate::{lines, read, recorder, skipped, words};

fn texts(plot: impl AsRef<[u8]>) -> Vec<String> {
    Vec::from_iter(words(plot).into_iter().map(|(word, _)| word))
}

#[test]
fn the_first_plotters_character_sets_are_known() {
    assert_eq!(texts("LB1\x03CS3;LB[\x03CS;LB dB\x03"), ["1", "Ø", "dB"]);
    for (set, plot, text) in [
        (1, "\\2{}^", "√2π→↑"),
        (2, "#fran\\aise'e^u}", "£françaiséêü"),
        (3, "[\\]^A|o}", "ØÆøæÅö"),
        (4, "#n~a'\\N{", "¿ñá¡Ñ"),
    ] {
        let plot = format!("CS{set};LB{plot}\x03");
        assert_eq!(
            (texts(&plot).concat(), skipped(&plot)),
            (text.into(), "".into())
        );
    }
    assert_eq!(texts("CA2;LBcafe\x0e'\x0fs\x03"), ["cafés"]);
    assert_eq!(texts(b"LBa\x80b\x03"), ["ab"]);
}

#[test]
fn an_accent_takes_no_cell() {
    let [letter, accent, next] = &words("SI1,1;CS1;LBx_y\x03")[..] else {
        panic!()
    };
    assert_eq!((&*accent.0, accent.1), ("_", letter.1));
    assert_eq!(*next, words("SI1,1;LB y\x03")[0]);
}

#[test]
fn a_slashed_zero_keeps_within_its_cell() {
    // Cells are 15 mm wide.
    let calls = read("SI1,1.5;LB0\x08/\x03LB0\x08/0\x03");
    let ink = |call: &Call| {
        let Call::Text(text, style, place) = call else {
            panic!("{call:?}")
        };
        let width = recorder().measure(text, style).unwrap().width();
        place.transform_rect_bbox(Rect::new(0.0, 0.0, width, 1.0))
    };
    let inks = Vec::from_iter(calls.iter().map(ink));
    let middles = Vec::from_iter(inks.iter().map(|ink| ink.center().x.round()));
    assert_eq!(middles, [6.0, 6.0, 21.0, 21.0, 36.0]);
    assert!(inks[1].width() <= 10.0);
}

#[test]
fn a_line_break_may_end_labels() {
    for end in ["\n", "\r\n"] {
        let plot = "DT\nPU5,5;LBfirst\nLBsecond one\nSP2\nPU0,0\nPD9,9\nLBthird\x03PD9,0;LBlast\n";
        let plot = plot.replace('\n', end);
        assert_eq!(texts(&plot), ["first", "second", "one", "third", "last"]);
        assert_eq!((lines(&plot)[0][1], skipped(&plot)), ([9, 9], "".into()));
    }
    assert_eq!(texts("DT\nLBonly\nPG"), ["only"]);
    assert_eq!(texts("DT\r\nLBa\nPU5,5;LBb\nPU;LBc\r\n"), ["a", "b", "c"]);
}

#[test]
fn labels_that_end_in_etx_may_hold_line_breaks_whatever_follows_dt() {
    let plot = "LBin 10,5 Hz\r\nPAGE 2\x03PD9,9;LBtwo\r\nPA1,1;\x03";
    for end in ["\n", "\r\n"] {
        assert_eq!(read(format!("DT{end}{plot}")), read(plot));
    }
}

#[test]
fn a_line_is_placed_as_a_whole() {
    for origin in [4, 7, 15, 19] {
        let plot = |text| words(format!("SI0.5,1;LO{origin};LB{text}\x03LBend\x03"));
        assert_eq!(plot("AAAA \x0eBB\x0f C\r\nD"), plot("AAAA BB C\r\nD"));
    }
    let plot = words("SI0.5,1;LO7;LBAAAA\x0eBBBB\x0f\x03");
    assert_eq!(plot[1].1[0] - plot[0].1[0], 1200);
}
