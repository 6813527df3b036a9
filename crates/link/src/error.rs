//! Why a message did not arrive whole.

use std::io;

/// What stopped a [`Sender`](crate::Sender).
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The device never answered a poll.
    #[error("the device does not answer")]
    NoAnswer,
    /// The device answered with these bytes, which are no number.
    #[error("the device's answer makes no sense: \"{}\"", .0.escape_ascii())]
    Garbled(Vec<u8>),
    /// The device answered at first, and then no more.
    #[error("the device has stopped answering")]
    FellSilent,
    /// The device never raised its wire.
    #[error("the device never signals that it is ready")]
    NeverReady,
    /// The line has no wires for a hardware handshake, as a pty has none.
    #[error("the port has no wires for a hardware handshake")]
    NoWires,
    /// The caller stopped the sending, and the device was sent the message's abort.
    #[error("the sending was interrupted")]
    Interrupted,
    /// The caller stopped the sending, and the line would not take the message's abort.
    #[error("the sending was interrupted")]
    Abandoned,
    /// The line failed.
    #[error(transparent)]
    Io(#[from] io::Error),
}
