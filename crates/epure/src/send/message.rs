//! What each kind of device needs on a line, besides its plot.

use std::time::Duration;

use epure_link::{Handshake, Message};

use super::instructions::{instructions, without_device_controls};

/// Drops what the plotter has not yet drawn, ends any instruction, and puts the pen away.
const PUT_PEN_AWAY: &[u8] = b"\x1b.K;PU;SP0;";

/// Take a plotter that shares its line with a terminal on and off that line.
const ON_LINE: &[u8] = b"\x1b.(";
const OFF_LINE: &[u8] = b"\x1b.)";

const ERASE: [u8; 2] = [0x1b, 0x0c];
const ALPHA_MODE: &[u8] = b"\x1f";
const LEAVE_XTERM_TEK: &[u8] = b"\x1f\x1b\x03";

/// A tube takes a second to erase, and loses what comes meanwhile.
const ERASE_TIME: Duration = Duration::from_millis(1100);

/// A plot that is ready for a line.
pub(super) struct Prepared {
    pub message: Message,
    /// How many of the plot's own handshake commands and requests were left out.
    pub left_out: usize,
    /// To be sent once all else is drawn.
    pub closing: &'static [u8],
}

/// Under a handshake of ours, the plot's own would clash with it, and the answers to its requests
/// would be taken for part of it.
pub(super) fn for_plotter(plot: &[u8], handshake: Handshake) -> Prepared {
    let is_verbatim = handshake == Handshake::None || is_pcl(plot);
    let (plot, mut controls) = match is_verbatim {
        true => (plot.to_vec(), Vec::new()),
        false => without_device_controls(plot),
    };
    let mut take = |letters: &[u8]| controls.extract_if(.., |it| letters.contains(it)).count() > 0;
    let (goes_on, goes_off) = (take(b"Y("), take(b"Z)"));
    let mut opening = Vec::from(if goes_on { ON_LINE } else { &[] });
    if handshake == Handshake::XonXoff {
        opening.extend(Handshake::XON_XOFF_SETUP);
    }
    let mut message = Message::new()
        .with_opening(opening)
        .with_abort(PUT_PEN_AWAY);
    let mut left_out = controls.len();
    let mut is_ended = true;
    for instruction in instructions(&plot) {
        let bytes: &[u8] = match instruction.is_request() && !is_verbatim {
            false => instruction.bytes,
            true => {
                left_out += 1;
                // The request may be all that ends the instruction before it.
                if is_ended { b"" } else { b";" }
            }
        };
        is_ended = bytes.last().is_none_or(|last| matches!(last, b';' | 0x03));
        message.push(bytes);
    }
    Prepared {
        message,
        left_out,
        closing: if goes_off { OFF_LINE } else { &[] },
    }
}

/// Whether the HP-GL/2 is wrapped in a printer's language, whose text and pixels may spell anything.
fn is_pcl(plot: &[u8]) -> bool {
    plot.windows(2).any(|pair| pair == b"\x1b%")
}

pub(super) fn for_tube(plot: &[u8]) -> Prepared {
    // An xterm erases at once, and must be given back its text window.
    let is_for_xterm = plot.windows(6).any(|bytes| bytes == b"\x1b[?38h");
    let abort = if is_for_xterm {
        LEAVE_XTERM_TEK
    } else {
        ALPHA_MODE
    };
    let (mut message, mut rest) = (Message::new().with_abort(abort), plot);
    // The eighth bit may be parity.
    let erases = |pair: &[u8]| [pair[0] & 0x7f, pair[1] & 0x7f] == ERASE;
    while let Some(at) = rest.windows(2).position(erases).filter(|_| !is_for_xterm) {
        message.push(rest.split_off(..at + ERASE.len()).unwrap_or_default());
        message.pause(ERASE_TIME);
    }
    message.push(rest);
    Prepared {
        message,
        left_out: 0,
        closing: &[],
    }
}
