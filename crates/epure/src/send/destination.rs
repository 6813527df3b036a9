//! A device on an open port, and what is said when it fails.

use std::io::{self, ErrorKind};
use std::ops::ControlFlow;
use std::path::Path;
use std::time::Duration;

use epure_formats::note::grouped;
use epure_formats::phrase;
use epure_link::{Handshake, Line, Message, Port, Progress, Sender};

use super::message::{self, Prepared};
use crate::job::Run;
use crate::options::{Language, Link, Named};
use crate::{Error, Mention, Note, Phrase, Stage};

/// No stroke takes this long, so a device that takes nothing for so long has been paused.
const PAUSED_AFTER: Duration = Duration::from_secs(30);

/// Opens the port that the options name.
pub(crate) fn open_port(path: &Path, link: &Link) -> Result<Port, Error> {
    Port::open(path, link.baud()).map_err(|cause| {
        let remedy = match cause.kind() {
            ErrorKind::PermissionDenied => "join the port's group, which is often `dialout`",
            ErrorKind::ResourceBusy => "close the program that is using it",
            _ => "serial ports have names such as /dev/ttyUSB0 or COM3",
        };
        Error::from(cause)
            .with_remedy(remedy)
            .in_file(path.display())
    })
}

#[derive(Debug)]
pub(crate) struct Destination {
    name: String,
    port: Port,
    language: Language,
    handshake: Handshake,
}

impl Destination {
    pub fn open(path: &Path, language: Language, link: &Link) -> Result<Self, Error> {
        let handshake = match (language, link.handshake) {
            (Language::Tek, Some(Handshake::Poll)) => {
                let [poll, none] = ["poll", "none"].map(|it| Mention::setting("handshake", it));
                let problem = phrase![poll, " is for HP plotters, and this is a Tektronix stream"];
                return Err(Error::options(problem).with_remedy(phrase!["give ", none]));
            }
            (_, Some(handshake)) => handshake,
            (Language::Hpgl, None) => Handshake::Poll,
            (Language::Tek, None) => Handshake::None,
        };
        Ok(Self {
            name: path.display().to_string(),
            port: open_port(path, link)?,
            language,
            handshake,
        })
    }

    /// An output that turns out to be a serial port, whose owner has set its speed and flow control.
    pub fn of_output(path: &Path, language: Language) -> Option<Self> {
        #[cfg(unix)]
        let is_device =
            |it: std::fs::Metadata| std::os::unix::fs::FileTypeExt::is_char_device(&it.file_type());
        #[cfg(not(unix))]
        let is_device = |_| false;
        // Merely to open a pipe would end it for its reader.
        let port = (path.metadata().is_ok_and(is_device)).then(|| Port::open_as_set(path));
        Some(Self {
            name: path.display().to_string(),
            port: port?.ok()?,
            language,
            handshake: Handshake::None,
        })
    }

    pub fn send(mut self, plot: &[u8], run: &mut Run<'_>) -> Result<(), Error> {
        let Prepared {
            message,
            left_out,
            closing,
        } = match self.language {
            Language::Hpgl => message::for_plotter(plot, self.handshake),
            Language::Tek => message::for_tube(plot),
        };
        let (total, mut done, mut is_paused) = (message.len(), 0, false);
        run.stage(Stage::Sending);
        let sender = Sender::new(self.handshake);
        let sent = sender.send(&message, &mut self.port, |progress: Progress| {
            done = progress.done();
            if progress.held() > PAUSED_AFTER && !is_paused {
                let text = "the device takes no more, as when it is paused; waiting for it";
                run.note(Note::new("device-paused", text).in_file(&self.name));
            }
            is_paused = progress.held() > PAUSED_AFTER;
            run.observer.progress(done, total);
            match run.observer.is_interrupted() {
                true => ControlFlow::Break(()),
                false => ControlFlow::Continue(()),
            }
        });
        run.observer.progress(total, total);
        let sent = sent.and_then(|()| {
            let last = Message::new().with_opening(closing);
            Sender::new(Handshake::None).send(&last, &mut self.port, |_| ControlFlow::Continue(()))
        });
        sent.map_err(|error| self.explained(error, 100 * done / total.max(1)))?;

        let (baud, handshake) = (self.port.baud(), self.handshake.name());
        let mut text = format!("{} bytes to {}", grouped(total), self.name);
        if left_out > 0 {
            text += &format!("\nwithout the file's own handshakes and requests ({left_out})");
        }
        run.summary
            .add_row("Sent", text)
            .add_row("Line", format!("{baud} baud, handshake {handshake}"))
            .set_field("port", self.name.as_str())
            .set_field("baud", baud)
            .set_field("handshake", handshake)
            .set_field("bytes_sent", total);
        Ok(())
    }

    fn explained(&self, error: epure_link::Error, percent: usize) -> Error {
        use epure_link::Error::{
            Abandoned, FellSilent, Garbled, Interrupted, Io, NeverReady, NoWires,
        };
        let (baud, handshake) = (Mention::Option("baud"), Mention::Option("handshake"));
        let speed = phrase![baud, format!(" (now {})", self.port.baud())];
        let cable = "check that it is switched on, and the cable";
        let (kind, remedy): (_, Phrase) = match &error {
            Interrupted => (ErrorKind::Interrupted, self.state_after_abort().into()),
            Abandoned => (
                ErrorKind::Interrupted,
                "the device could not be told to stop".into(),
            ),
            Io(cause) => (cause.kind(), cable.into()),
            FellSilent => (ErrorKind::TimedOut, cable.into()),
            NoWires => (ErrorKind::Unsupported, phrase!["give another ", handshake]),
            NeverReady => {
                let wire = ", which must take the device's DTR to CTS or DSR; or give another ";
                (ErrorKind::TimedOut, phrase![cable, wire, handshake])
            }
            Garbled(_) => {
                let rest = " is the baud rate of its switches, and that they say no parity; or try \
                            another cable or ";
                (
                    ErrorKind::InvalidData,
                    phrase!["check that ", speed, rest, handshake],
                )
            }
            _ => {
                let rest = " is the baud rate of its switches, and that the cable crosses the data \
                            wires (a null modem); a plotter that is not HP's needs another ";
                let first = "check that it is switched on, that ";
                (ErrorKind::TimedOut, phrase![first, speed, rest, handshake])
            }
        };
        let problem = match error {
            Io(cause) => format!("the line failed at {percent}% ({cause})"),
            Interrupted | Abandoned | FellSilent => format!("{error} at {percent}%"),
            _ => error.to_string(),
        };
        // A device that has gone is not a reader that has had enough.
        let kind = match kind {
            ErrorKind::BrokenPipe => ErrorKind::ConnectionAborted,
            other => other,
        };
        let error = Error::from(io::Error::new(kind, problem));
        error.with_remedy(remedy).in_file(&self.name)
    }

    fn state_after_abort(&self) -> &'static str {
        match self.language {
            Language::Hpgl => "the plotter was told to put its pen away",
            Language::Tek => "the terminal was put back in alpha mode",
        }
    }
}
