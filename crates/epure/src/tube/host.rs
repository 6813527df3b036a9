//! What the terminal is attached to: a program on a pty, or a serial port.

use std::ffi::OsString;
use std::io;
use std::num::NonZeroU32;

#[cfg(unix)]
use epure_link::Pty;
use epure_terminal::Connection;

use crate::Error;
use crate::error::About;
use crate::options::Link;
use crate::send::open_port;

pub(super) struct Host {
    pub connection: Connection,
    title: String,
    /// Whether it is the user's shell, whose end is the user's own doing.
    #[cfg_attr(
        not(feature = "window"),
        expect(dead_code, reason = "only a window outlasts it")
    )]
    pub is_shell: bool,
    #[cfg(unix)]
    pty: Option<Pty>,
}

impl Host {
    /// The port, the program, or else the user's shell.
    pub fn name(program: &[OsString], link: &Link) -> OsString {
        let shell = || std::env::var_os("SHELL").filter(|it| !it.is_empty());
        (link.port.clone().map(OsString::from))
            .or_else(|| program.first().cloned())
            .or_else(shell)
            .unwrap_or_else(|| "/bin/sh".into())
    }

    pub fn connect(program: &[OsString], link: &Link) -> Result<Self, Error> {
        let Some(path) = &link.port else {
            return Self::start(program, link);
        };
        let (port, title) = (open_port(path, link)?, path.display().to_string());
        Ok(Self {
            connection: Connection::new(port.try_clone().about(&title)?, port, None)?,
            title,
            is_shell: false,
            #[cfg(unix)]
            pty: None,
        })
    }

    #[cfg(unix)]
    fn start(program: &[OsString], link: &Link) -> Result<Self, Error> {
        let name = Self::name(program, link);
        let title = name.display().to_string();
        let mut variables = vec![("TERM", "tek4014")];
        // gnuplot does not know that name, and would open a window of its own.
        if std::env::var_os("GNUTERM").is_none() {
            variables.push(("GNUTERM", "tek40xx"));
        }
        let (arguments, size) = (program.get(1..), epure_terminal::Screen::TEXT_SIZE);
        let pty = Pty::spawn(name, arguments.unwrap_or_default(), size, &variables);
        let pty = pty.about(format!("cannot run {title}"))?;
        let pace = link.baud.and_then(NonZeroU32::new);
        Ok(Self {
            connection: Connection::new(pty.clone(), pty.clone(), pace)?,
            title,
            is_shell: program.is_empty(),
            pty: Some(pty),
        })
    }

    #[cfg(not(unix))]
    fn start(_: &[OsString], _: &Link) -> Result<Self, Error> {
        let port = crate::Mention::Option("port");
        let error = Error::options("this system has no ptys to run a program on");
        Err(error.with_remedy(epure_formats::phrase!["give ", port]))
    }

    pub fn title(&self) -> &str {
        &self.title
    }

    /// The exit status of a program that has ended.
    pub fn status(&self) -> Option<u8> {
        #[cfg(unix)]
        return self.pty.as_ref().and_then(Pty::status);
        #[cfg(not(unix))]
        None
    }

    /// Tells a program that waits for keys that none will come.
    pub fn offer_end_of_input(&self) -> io::Result<()> {
        #[cfg(unix)]
        return self.pty.iter().try_for_each(Pty::offer_end_of_input);
        #[cfg(not(unix))]
        Ok(())
    }

    pub fn fault(&self, cause: io::Error) -> Error {
        Error::line_failed(&cause).in_file(&self.title)
    }
}

#[cfg(unix)]
impl Drop for Host {
    /// The connection's threads share the pty, and may outlive the process.
    fn drop(&mut self) {
        self.pty.iter().for_each(Pty::hang_up);
    }
}
