//! Prints the vertices and triangles of a PLY, OBJ or STL file as JSON.

use std::error::Error;
use std::io::Write;

use epure::formats::Input;
use epure::formats::surface::Surface;

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os().nth(1).ok_or("name a mesh file")?;
    let (vertices, triangles) = Surface::read(&Input::open(path)?)?.into_parts();
    let json = serde_json::json!({ "vertices": vertices, "triangles": triangles });
    Ok(writeln!(std::io::stdout(), "{json}")?)
}
