//! The programs that the whole command is timed against.

use std::env;
use std::path::PathBuf;
use std::process::Command;

use crate::measure::output_of;

/// A peer that is run as a command.
#[derive(Debug)]
pub struct Program {
    path: PathBuf,
    /// Its name and version, for the table.
    pub title: String,
}

impl Program {
    /// `gdal_contour`, where `cargo xtask bench` was told that it is, or else on the path.
    pub fn gdal_contour() -> Self {
        let path = env::var_os("EPURE_GDAL_CONTOUR").map_or("gdal_contour".into(), PathBuf::from);
        Self::at(path, "GDAL")
    }

    /// `gmt`, if `cargo xtask bench` was told where it is.
    pub fn gmt() -> Option<Self> {
        env::var_os("EPURE_GMT").map(|path| Self::at(path.into(), "GMT"))
    }

    fn at(path: PathBuf, name: &str) -> Self {
        let printed = output_of(Command::new(&path).arg("--version"));
        let mut words = printed.split([' ', ',', '\n']);
        let version = words.find(|word| word.starts_with(|c: char| c.is_ascii_digit()));
        let title = format!("{name} {}", version.expect("it prints its version"));
        Self { path, title }
    }

    /// The program, with what an environment of conda's would give it if it were activated.
    pub fn command(&self) -> Command {
        let mut command = Command::new(&self.path);
        command.env("OMP_NUM_THREADS", "1");
        let Some(folder) = self.path.parent().filter(|folder| folder.is_dir()) else {
            return command;
        };
        let usual = env::var_os("PATH").unwrap_or_default();
        let folders = [folder.to_owned()]
            .into_iter()
            .chain(env::split_paths(&usual));
        command.env("PATH", env::join_paths(folders).expect("it was a path"));
        for (name, data) in [
            ("PROJ_DATA", "../share/proj"),
            ("GDAL_DATA", "../share/gdal"),
        ] {
            command.envs(folder.join(data).canonicalize().map(|data| (name, data)));
        }
        command
    }
}
