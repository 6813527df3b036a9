use epure_pen::kurbo::{Point, Rect};
use epure_tek4014::{Action, Decoder, Event, Mark, SCREEN};

use crate::{read, recorder};

fn push(decoder: &mut Decoder, stream: &[u8]) -> Vec<Action> {
    Vec::from_iter(stream.iter().filter_map(|&byte| decoder.push(byte)))
}

fn marks(decoder: &mut Decoder, stream: &[u8]) -> Vec<Mark> {
    let mark = |action| match action {
        Action::Draw(mark) => Some(mark),
        _ => None,
    };
    push(decoder, stream).into_iter().filter_map(mark).collect()
}

#[test]
fn marks_draw_as_the_reader_does() {
    let stream = b"two words\x1d&h#DT\x1bitD\x1b\x1c[&h#D\x1f\x1b;small";
    let mut pen = recorder();
    let marks = marks(&mut Decoder::new(), stream);
    Mark::draw_all(&marks, SCREEN.to_rect(), &mut pen).unwrap();
    assert_eq!(pen.calls(), read(stream));
    assert_eq!(size_of::<Mark>(), 12);
}

#[test]
fn text_shows_after_an_xterms_switch_away() {
    assert_eq!(marks(&mut Decoder::new(), b"a\x1b[?38hb\x1b\x03c").len(), 3);
}

#[test]
fn the_cursor_shows_in_alpha_mode_only_and_has_the_size_of_a_cell() {
    let mut decoder = Decoder::new();
    push(&mut decoder, b"\x1d&h#D");
    assert_eq!(decoder.cursor(), None);
    push(&mut decoder, b"\x1f\x1b;");
    let cell = decoder.cursor().unwrap().scale_from_origin(20.0).round();
    assert_eq!(cell, Rect::new(400.0, 800.0, 431.0, 848.0));
    push(&mut decoder, b"\x1b\x1a");
    assert_eq!(decoder.cursor(), None);
}

#[test]
fn the_crosshair_shows_until_a_key_an_enquiry_or_an_erase() {
    let mut decoder = Decoder::new();
    decoder.move_crosshair(Point::new(-5.0, 1e9));
    push(&mut decoder, b"\x1b\x1a\r\n");
    assert_eq!(decoder.press(b'a'), b"a  8+\r");
    assert_eq!(decoder.press(b'a'), b"a");

    let actions = push(&mut decoder, b"\x1b\x1a\x1b\x05");
    assert!(matches!(actions[1], Action::Ask(Event::Status(it)) if it.reply() == b"  8+\r"));
    assert_eq!(decoder.crosshair(), None);
    push(&mut decoder, b"\x1b\x1a\x1b\x0c");
    assert_eq!(decoder.crosshair(), None);
}

#[test]
fn only_a_reset_ends_write_through() {
    let mut decoder = Decoder::new();
    push(&mut decoder, b"\x1bp");
    decoder.page();
    assert!(!marks(&mut decoder, b"a")[0].is_stored());
    decoder.reset();
    assert!(marks(&mut decoder, b"a")[0].is_stored());
}
