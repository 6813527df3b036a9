//! Chooses the reader for a mesh.

use super::{Surface, obj, ply, stl};
use crate::{Error, Format, Input};

impl Surface {
    /// Reads PLY (ASCII or binary, in either byte order), OBJ or STL (ASCII or binary).
    ///
    /// Faces with more than three corners are cut into triangles. Normals, colours and textures
    /// are passed over. Numbers in text keep all their digits, whatever type a header declares.
    ///
    /// # Errors
    /// If the input has another format, is damaged or cut short, has no vertex, or passes a limit.
    pub fn read(input: &Input) -> Result<Self, Error> {
        let surface = match input.format() {
            Format::Ply => ply::read(input)?,
            Format::Obj => obj::read(input)?,
            Format::Stl => stl::read(input)?,
            other => {
                let cause = format!("this is a {other} file, not a mesh");
                return Err(input.invalid(cause).with_remedy("give PLY, OBJ or STL"));
            }
        };
        if surface.vertices.is_empty() {
            let remedy = "select the object and export it again";
            return Err(input.invalid("it has no vertices").with_remedy(remedy));
        }
        Ok(surface)
    }
}
