//! The options of a serial line.

use std::path::PathBuf;

use epure_link::Handshake;

use super::rules::{from_one, is_baud, is_silence};
use crate::Task::{
    self, Capture, Contour, Curve, Draw, Hull, Isosurface, Replay, Send, Terminal, Trace,
};

const SENDERS: &[Task] = &[Contour, Trace, Curve, Hull, Isosurface, Replay, Draw, Send];
const ON_A_LINE: &[Task] = &[
    Contour, Trace, Curve, Hull, Isosurface, Replay, Draw, Send, Capture, Terminal,
];

options! {
    link: Link, "Serial line";

    /// Also send the drawing to the plotter on this serial port, or with `terminal` to a Tektronix.
    with_port(port: text PathBuf, "PATH") for ON_A_LINE,
        about_in(&[
            (Send, "The serial port of the plotter or terminal"),
            (Capture, "The serial port on which to listen"),
            (Terminal, "The serial port of the host, in place of a program"),
        ]);

    /// The line's speed, with 8 bits, no parity and 1 stop bit [default: 9600].
    with_baud(baud: one u32, "N", is_baud) for ON_A_LINE,
        about_in(&[(Terminal, "The port's speed [default: 9600], or the pace of a program's output")]);

    /// How the device says that it has room [default: poll for HP-GL, none for Tektronix].
    with_handshake(handshake: one Handshake, "KIND") for SENDERS;

    /// A plot ends after this much silence, if not at a page feed [default: 3.5].
    with_idle(idle: one f64, "SECONDS", is_silence) for &[Capture];

    /// Stop after this many plots [default: go on until interrupted].
    with_plots(plots: one usize, "N", from_one) for &[Capture];
}

impl Link {
    pub fn baud(&self) -> u32 {
        self.baud.unwrap_or(9600)
    }
}
