use epure_pen::kurbo::{Point, Shape, Size};
use epure_pen::{Call, Color, Dash, Device, Error, Feature, Pen, Recorder, Stroke};
use epure_tek4014::{Event, MAX_PAGES, Reader, SCREEN};
use proptest::prelude::*;

use crate::{address, lines, read, read_in_chunks, recorder, seeded};

/// Each word, with the middle of its baseline.
fn words(stream: &[u8]) -> Vec<(String, [u16; 2])> {
    let word = |call| {
        let Call::Text(text, style, place) = call else {
            return None;
        };
        let width = recorder().measure(&text, &style).unwrap().width();
        Some((text, address(place * Point::new(width / 2.0, 0.0))))
    };
    read(stream).into_iter().filter_map(word).collect()
}

fn word(text: &str, x: u16, y: u16) -> (String, [u16; 2]) {
    (text.to_owned(), [x, y])
}

fn styles(stream: &[u8]) -> Vec<Stroke> {
    let style = |call| {
        if let Call::Stroke(_, style) = call {
            Some(style)
        } else {
            None
        }
    };
    read(stream).into_iter().filter_map(style).collect()
}

#[test]
fn full_and_shortened_addresses_are_read() {
    assert_eq!(
        lines(b"\x1b\x0c\x1d&h#D8k?_\x1f"),
        [[[400, 800], [4092, 3116]]]
    );
    assert_eq!(lines(b"\x1d/it'Z8ok?_\x1f"), [[[1001, 2002], [4095, 3119]]]);
    assert_eq!(
        lines(b"\x1d&h#DTtTt'D)D"),
        [[[400, 800], [464, 800], [464, 848], [912, 848], [912, 1232]]]
    );
}

#[test]
fn a_missing_extra_byte_keeps_the_old_bits() {
    assert_eq!(lines(b"\x1d/it'Z["), [[[1001, 2002], [1005, 2002]]]);
}

#[test]
fn parity_is_ignored_and_del_has_a_stand_in() {
    assert_eq!(lines(b"\x9d&h#\xc4\x7fD"), [[[400, 800], [400, 892]]]);
    assert_eq!(lines(b"\x1d&h#D\x1b?D"), [[[400, 800], [400, 892]]]);
}

#[test]
fn a_bell_lights_the_first_vector() {
    assert_eq!(lines(b"\x1d&h#D\x1d\x07T"), [[[400, 800], [464, 800]]]);
}

#[test]
fn points_are_dots_and_special_points_have_a_brightness() {
    assert_eq!(lines(b"\x1c&h#DT"), [[[400, 800]; 2], [[464, 800]; 2]]);
    let stream = b"\x1b\x1cw&h#D[T7D";
    assert_eq!(
        lines(stream),
        [[[400, 800]; 2], [[464, 800]; 2], [[400, 800]; 2]]
    );
    let looks: Vec<_> = styles(stream)
        .iter()
        .map(|style| (style.color(), style.width()))
        .collect();
    assert_eq!(
        looks,
        [
            (Color::BLACK, 0.25),
            (Color::rgb(128, 128, 128), 0.25),
            (Color::BLACK, 0.5)
        ]
    );
}

#[test]
fn incremental_steps_draw_while_the_beam_is_on() {
    assert_eq!(
        lines(b"\x1d&h#D\x1e APEDJ BPH"),
        [
            vec![[401, 800], [402, 801], [402, 802], [401, 801]],
            vec![[400, 801], [400, 800]]
        ]
    );
}

#[test]
fn a_line_style_may_change_between_addresses() {
    let looks: Vec<_> = styles(b"\x1d&h#DT\x1baD\x1blT")
        .iter()
        .map(|style| (style.dash().clone(), style.width()))
        .collect();
    assert_eq!(
        looks,
        [
            (Dash::Solid, 0.25),
            (Dash::Dotted, 0.25),
            (Dash::LongDash, 0.5)
        ]
    );
}

#[test]
fn text_keeps_to_cells_of_four_sizes() {
    assert_eq!(
        words(b"ab c\r\nd"),
        [
            word("ab", 50, 2992),
            word("c", 190, 2992),
            word("d", 22, 2904)
        ]
    );
    let sizes = words(b"\x1d&h#D\x1f\x1b8a\x1b9b\x1b:c\x1b;d\x08\x0be");
    assert_eq!(
        sizes,
        [
            word("a", 422, 800),
            word("b", 476, 800),
            word("c", 521, 800),
            word("d", 553, 800),
            word("e", 553, 848)
        ]
    );
}

#[test]
fn text_wraps_at_the_right_and_goes_on_in_a_second_column() {
    assert_eq!(words(&[b'm'; 75])[1], word("m", 22, 2904));
    assert_eq!(
        words(&[&[b'\n'; 35][..], b"m"].concat()),
        [word("m", 2070, 2992)]
    );
}

#[test]
fn a_carriage_return_ends_graph_mode() {
    assert_eq!(words(b"\x1d&h#D\rT"), [word("T", 22, 800)]);
}

#[test]
fn erasing_starts_a_page_but_leaves_none_blank() {
    let calls = read(b"\x1b\x0c\x1c&h#D\x1b\x0c\x1b\x0c\x1cT\x1b\x0c");
    assert!(matches!(
        calls[..],
        [Call::Stroke(..), Call::NewPage, Call::Stroke(..)]
    ));
}

#[test]
fn pages_are_limited() {
    let pages = |count| read_in_chunks(&b"\x1cD\x1b\x0c".repeat(count), usize::MAX);
    assert!(pages(MAX_PAGES).is_ok());
    assert!(matches!(pages(MAX_PAGES + 1), Err(Error::Limit(_))));
}

#[test]
fn the_screen_fills_the_middle_of_any_page() {
    let page = Size::new(2.0 * SCREEN.width, 2.0 * SCREEN.height + 10.0);
    let mut pen = Recorder::new(Device::new(page, 0.1).with_features(Feature::ALL));
    Reader::new().feed(b"\x1d `` @8ok?_\x1f", &mut pen).unwrap();
    let [Call::Stroke(path, _)] = pen.calls() else {
        panic!()
    };
    let bounds = path.bounding_box();
    assert!(
        bounds.origin().distance((0.0, 5.0).into()) < 1e-9
            && (bounds.width() - page.width).abs() < 1e-9
    );
}

#[test]
fn the_host_gets_its_answers_and_their_echo_is_not_shown() {
    let mut pen = recorder();
    let events = Reader::new()
        .feed(
            b"\x1d&h#D\x1f\x1b\x05echo\x07\x1b\x17\x1b\x1aecho\x1b\x0c",
            &mut pen,
        )
        .unwrap();
    let [
        Event::Status(status),
        Event::Bell,
        Event::HardCopy,
        Event::Crosshair(crosshair),
        Event::Erase,
    ] = events[..]
    else {
        panic!("{events:?}")
    };
    assert_eq!(status.reply(), b"\x34\x23\x24\x26\x28\r");
    assert_eq!(
        crosshair.reply(b'k', Point::new(20.0, 40.0), pen.device()),
        b"k\x23\x24\x26\x28\r"
    );
    assert!(pen.calls().is_empty());
}

#[test]
fn unknown_escapes_are_counted_and_named_but_xterms_switches_are_not() {
    let (mut reader, mut pen) = (Reader::new(), recorder());
    reader
        .feed(
            b"\x1b[?38h\x1b1\x1b[1;31m\x1b]0;title\x07\x1b1\x1b[?38l\x1b\x03",
            &mut pen,
        )
        .unwrap();
    reader.flush(&mut pen).unwrap();
    assert_eq!(
        reader.skipped().collect::<Vec<_>>(),
        [("ESC 1", 2), ("ESC [ m", 1)]
    );
    assert!(pen.calls().is_empty());
}

#[test]
fn write_through_is_not_stored_in_any_mode_or_style() {
    for style in b'p'..=b'w' {
        let passing = b"\x1d&h#DT\x1ftext\x1c&h#D\x1b\x1cw&h#D\x1ePAAA";
        let stream = [&[0x1b, style][..], passing, b"\x1b`\x1d&h#DtD"].concat();
        assert_eq!(read(&stream), read(b"\x1d&h#DtD"));
    }
}

#[test]
fn a_page_of_write_through_alone_is_no_page() {
    let calls = read(b"\x1cD\x1b\x0c\x1bp\x1cD\x1b\x0c\x1b`\x1cD");
    assert_eq!(calls.len(), 3);
}

#[test]
fn the_text_of_an_xterm_session_is_no_part_of_the_plot() {
    let plot = "\x1d&h#DT\x1flabel";
    let shell = "\x1b]0;me\x07\x1b[1;32m\u{276f}\x1b[m \u{201d}gnuplot\u{201d}\r\n".repeat(50);
    for (erase, leave) in [("\x1b\x0c", "\x1b\x03"), ("", "\x1b[?38l")] {
        let session = format!("{shell}\x1b[?38h{erase}{plot}{leave}{shell}");
        assert_eq!(read(session.as_bytes()), read(plot.as_bytes()));

        let mut reader = Reader::new();
        reader.feed(session.as_bytes(), &mut recorder()).unwrap();
        assert_eq!(reader.skipped().count(), 0);
    }
}

#[test]
fn the_tube_goes_on_where_it_was_after_a_spell_in_the_text_window() {
    assert_eq!(
        read(b"\x1b[?38hab\x1b\x03$ ls\r\n\x1b9\x1b[?38h cd"),
        read(b"\x1b[?38hab\x1f cd")
    );
}

#[test]
fn graphics_after_a_switch_away_are_still_drawn() {
    for plot in ["\x1d&h#DT", "\x1b\x0cword", "\x1b\x1c[&h#D"] {
        let joined = read(format!("\x1cD\x1f\x1b\x03$ cat\r\n{plot}").as_bytes());
        assert_eq!(joined, read(format!("\x1cD\x1f{plot}").as_bytes()));
    }
}

#[test]
fn text_before_graphics_stays_where_no_switch_follows() {
    assert_eq!(words(b"title\x1d&h#DT").len(), 1);
    assert_eq!(read(b"title\x1b\x0c\x1cD").len(), 3);
}

#[test]
fn with_the_crosshair_up_an_enquiry_gets_its_position_and_no_status() {
    let replies = |stream: &[u8]| {
        let events = Reader::new().feed(stream, &mut recorder()).unwrap();
        Vec::from_iter(events.iter().filter_map(|event| match event {
            Event::Status(status) => Some(status.reply()),
            _ => None,
        }))
    };
    let (middle, beam) = (&b"0 ,&\r"[..], &b"4#$&(\r"[..]);
    assert_eq!(replies(b"\x1d&h#D\x1b\x1a\x1b\x05\x1b\x05"), [middle, beam]);
    assert_eq!(replies(b"\x1b\x1a\x1d&h#D\x1f\x1b\x05"), [beam]);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn any_bytes_make_valid_calls_however_they_are_cut(
        stream in prop::collection::vec(prop_oneof![4 => any::<u8>(), 1 => 0x1a..0x20_u8], 0..600),
        chunk in 1..9_usize,
    ) {
        prop_assert_eq!(read(&stream), read_in_chunks(&stream, chunk).unwrap());
    }
}
