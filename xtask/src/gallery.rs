//! Redraws the pictures that the docs show.

use std::fs;
use std::process::Command;

use crate::{Options, Result, project};

pub fn run(options: &Options) -> Result {
    let (drawn, images) = (
        project::target().join("gallery"),
        project::root().join("docs/images"),
    );
    let command = project::build_command(options.dev)?;
    // Shaded relief does not pack well, and the README shows it small.
    for figures in [&[][..], &["terrain", "--dpi", "140"]] {
        let mut demo = Command::new(&command);
        project::run(
            demo.args(["demo", "--quiet", "-o"])
                .arg(&drawn)
                .args(figures),
        )?;
    }

    let mut manual = fs::read_to_string(project::root().join("README.md"))?;
    let docs = project::root().join("docs");
    for page in project::stems(&docs, ".md")? {
        manual += &fs::read_to_string(docs.join(page + ".md"))?;
    }
    fs::create_dir_all(&images)?;
    for picture in project::stems(&drawn, ".png")? {
        let name = picture + ".png";
        if manual.contains(&format!("images/{name}")) {
            fs::copy(drawn.join(&name), images.join(&name))?;
            println!("docs/images/{name}");
        }
    }
    Ok(())
}
