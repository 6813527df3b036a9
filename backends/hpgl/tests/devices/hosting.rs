//! The reader as a live plotter: its replies, and a series of plots.

use epure_hpgl::{Event, Model, Profile, Reader};
use epure_pen::{Call, Error};

use crate::{read, recorder};

/// A plotter that is fed a byte at a time.
struct Host(Reader);

impl Host {
    fn of(model: Model) -> Self {
        Self(Reader::emulating(Profile::new(model)))
    }

    fn ask(&mut self, bytes: impl AsRef<[u8]>) -> String {
        let mut pen = recorder();
        let events = bytes.as_ref().iter();
        let events = events.flat_map(|&byte| self.0.feed(&[byte], &mut pen).unwrap());
        String::from_utf8(events.flat_map(|event| event.reply()).collect()).unwrap()
    }
}

fn ask(bytes: impl AsRef<[u8]>) -> String {
    Host::of(Model::Hp7475A).ask(bytes)
}

#[test]
fn an_enquiry_is_acknowledged_as_the_handshake_says() {
    assert_eq!(ask("\x05"), "\x06");
    assert_eq!(ask("\x1b.I80;5;6:\x05\x05"), "\x06\x06");
    assert_eq!(ask("\x1b.H80;5;6:\x05"), "\x06\r");
    assert_eq!(ask("\x1b.I;18;79;75:\x05\x12"), "OK");
    assert_eq!(ask("\x1b.I80;5;6:\x1b.N;19:\x05"), "\x13\x06");
    assert_eq!(ask("\x1b.I81;;17:\x1b.N;19:PD9,9;\x05"), "");
    assert_eq!(ask("\x1b.M;;;13;10;2:\x1b.H;5;6:\x05"), "\x06\r\n");
    assert_eq!(ask("\x1b.M;17;;13;10;2:\x1b.H;5;6:\x1b.I;5;6:\x05"), "\x06");
    assert_eq!(
        ask("\x1b.H;18;49:\x1b.M;;;10:\x1b.R\x12\x05OF"),
        "\x0640,40\r"
    );
}

#[test]
fn an_enquiry_may_come_anywhere_and_leaves_no_trace() {
    assert_eq!(
        read("\x1b.I;63;6:P?D10?0,2\x1b.B00;LBa?b\x03"),
        read("PD100,200;LBab\x03")
    );
    assert_eq!(ask("\x1b*b2W\x05\x05"), "");
}

#[test]
fn replies_are_framed_as_the_host_asks() {
    assert_eq!(ask("\x1b.M;;;13;10:OI;\x1b.B"), "7475A\r\n1024\r\n");
    assert_eq!(ask("\x1b.M;;;10;;2:OF;\x1b.M:OF;"), "\x0240,40\n40,40\r");
    assert_eq!(ask("\x1b.M;;;0:OI;DP;"), "7475A");
    let far = "-1073741824,-1073741824,-1000000000,-1000000000";
    let reply = ask(format!("\x1b.M;;;13;10;2:IP{far};OP;"));
    assert_eq!(reply, format!("\x02{far}\r\n"));
    let events = Reader::new().feed(b"\x1b.M500:OI;", &mut recorder());
    assert_eq!(events.unwrap(), [Event::Identity(Model::Hp7475A)]);
}

#[test]
fn a_reply_waits_for_its_trigger() {
    let mut host = Host::of(Model::Hp7475A);
    assert_eq!(host.ask("\x1b.M;17:OI;OF;"), "");
    assert_eq!(host.ask("\x11"), "7475A\r");
    assert_eq!(host.ask("\x1b.B\x11\x11"), "40,40\r");
    assert_eq!(host.ask("\x1b.E\x11"), "10\r");
    assert_eq!(host.ask("OI;\x1b.J\x11"), "");
    assert_eq!(host.ask("\x1b.H;5;6:\x05"), "");
    assert_eq!(host.ask("\x11"), "\x06\r");
}

#[test]
fn an_echo_is_not_obeyed_and_a_host_that_gives_none_loses_nothing() {
    let line = read("PD9,9;");
    assert_eq!(read("\x1b.M;;10:OI;\r\n7475A\r\nPD9,9;"), line);
    assert_eq!(read("\x1b.M;;10:PD9,\x1b.B1024\r\n9;"), line);
    assert_eq!(read("\x1b.M;;10:OI;PD9,9;"), line);
}

#[test]
fn errors_in_device_control_are_reported_once() {
    for (fault, number) in [
        ("\x1b.X", 11),
        ("\x1b.A", 11),
        ("\x1b.M5,", 12),
        ("\x1b.M99999:", 13),
        ("\x1b.I;300:", 13),
        ("\x1b.@1;1;1:", 14),
        ("\x1b.N;1;1;1;1;1;1;1;1;1;1;1;1;1;1;1:", 14),
        ("\x1b.Y\x1b.(\x1b.@;0:\x1b.M;;;1\x1b.J\x1b.Z", 0),
    ] {
        let replies = ask(format!("{fault}\x1b.E\x1b.E"));
        assert_eq!(replies, format!("{number}\r0\r"), "{fault:?}");
    }
}

#[test]
fn aborting_drops_what_is_half_read() {
    assert_eq!(read("PD9,9;PD50,5\x1b.K0;LBnever\x1b.K"), read("PD9,9;"));
}

#[test]
fn each_model_describes_itself() {
    let requests = "\x1b.AOO;OT;BLab\r\ncde\x03OL;\x1b.L\x1b.@200:\x1b.B\x1b.R\x1b.L\x1b.OOE;";
    let replies = |model| Host::of(model).ask(requests).replace('\r', " ");
    assert_eq!(replies(Model::Hp7470A), "0,1,0,0,1,0,0,0 255 255 255 8 1 ");
    assert_eq!(
        replies(Model::Hp7475A),
        "0,1,0,0,1,0,0,0 1024 200 1024 8 1 "
    );
    assert_eq!(
        replies(Model::Hp7550A),
        "7550A,1 1,1,0,0,1,1,0,1 1,255 3.000,3,1 1024 200 1024 8 0 "
    );
}

#[test]
fn errors_in_instructions_have_their_numbers() {
    for (fault, number) in [
        ("IN;SP1;PA1,2,3,4;LT2,4;SC0,1,0,1;CS3;VS10;DT\x03;", 0),
        ("ZZ;", 1),
        ("PA1;", 2),
        ("PD1,2,3;", 2),
        ("SC1,2;", 2),
        ("CI;", 2),
        ("PA40000,0;", 3),
        ("VS-1;", 3),
        ("VS97;", 3),
        ("DI0,0;", 3),
        ("CS77;", 5),
        ("CA33;", 5),
        ("PR30000,0,30000,0;", 6),
        ("ZZ;PA1;", 2),
    ] {
        let status = if number == 0 { 24 } else { 56 };
        let replies = Host::of(Model::Hp7470A).ask(format!("{fault}PU;OS;OE;OE;OS;"));
        assert_eq!(replies, format!("{status}\r{number}\r0\r16\r"), "{fault}");
    }
    assert_eq!(Host::of(Model::Hp7550A).ask("ZZ;PA1;OE;"), "1\r");
}

#[test]
fn a_request_needs_no_terminator() {
    assert_eq!(ask("OI"), "7475A\r");
    assert_eq!(ask("\x1bEOI\r"), "7475A\r");
    assert_eq!(ask("PA5,6oaOF;"), "5,6,0\r40,40\r");
}

#[test]
fn parity_of_any_kind_is_stripped() {
    let plot = "PU0,0;\x1b.M;;;10:DT#;PD30,40;CO\"PD\";LBOhm 50#\x05PE7=ge;OI";
    let kinds: [fn(u8) -> bool; 3] = [
        |byte| byte.count_ones() % 2 == 1,
        |byte| byte.count_ones() % 2 == 0,
        |_| true,
    ];
    for is_set in kinds {
        let sent = plot.bytes().map(|byte| byte | u8::from(is_set(byte)) << 7);
        let sent: Vec<u8> = sent.collect();
        assert_eq!(read(&sent), read(plot));
        assert_eq!(ask(&sent), "\x067475A\n");
    }
}

#[test]
fn marks_and_ended_pages_show_as_they_come() {
    let mut host = Host::of(Model::Hp7550A);
    let mut after = |bytes| {
        host.ask(bytes);
        (host.0.is_marked(), host.0.pages_ended())
    };
    assert_eq!(after("IN;PG;OP;PU5,5;SP0;PD7,7;PU;SP1;LB \x03"), (false, 0));
    assert_eq!(after("PD9,9;"), (true, 0));
    assert_eq!(after("PU;PG;"), (true, 1));
    assert_eq!(after("PG;AF;LBa\x03"), (true, 1));
    assert_eq!(after("\x1bE"), (true, 2));
}

#[test]
fn the_next_plot_keeps_the_settings_and_forgets_the_rest() {
    let setup = "\x1b.M;;;10:IP0,0,400,400;SC0,4,0,4;IW0,0,300,300;SP2;";
    let mut host = Host(Reader::new());
    host.ask(format!("{setup}RO90;ZZ;PD1,1;PU;RO;PG;PD2,2;PU;PM0;"));
    let endless = "CI9,.5;".repeat(1400);
    let refusal = host.0.feed(endless.as_bytes(), &mut recorder());
    assert!(matches!(refusal, Err(Error::Limit(_))));

    let reader = &mut host.0;
    reader.next_plot();
    assert!(!reader.is_marked() && reader.pages_ended() == 0);
    assert!(reader.skipped().count() == 0 && reader.rotation() == 0.0);
    let mut pen = recorder();
    reader.feed(b"PD3,1;", &mut pen).unwrap();
    reader.finish(&mut pen).unwrap();
    assert!(matches!(pen.calls()[0], Call::BeginClip(..)));
    assert_eq!(pen.calls(), read(format!("{setup}PU2,2;PD3,1;")));
    assert_eq!(host.ask("OF"), "40,40\n");
}
