//! A shapefile is several files, none of which may be an input or another output.

use std::path::{Path, PathBuf};

use epure_formats::Crs;
use epure_formats::output::same_file;
use epure_formats::vector::Layer;

use super::{Format, Outputs};
use crate::Error;
use crate::options::Named;

/// Formats that name their own system, so that a `.prj` beside them is seldom theirs.
const WITH_OWN_SYSTEM: [&str; 9] = [
    "tif", "tiff", "nc", "hgt", "vrt", "las", "laz", "gpkg", "geojson",
];

impl Outputs {
    /// Refuses a shapefile that could not be written as the set of files that it is.
    pub(super) fn check_shapefiles(&self) -> Result<(), Error> {
        for open in self.open.iter().filter(|it| it.format == Format::Shapefile) {
            let refusal = |problem: String, remedy: &str| {
                let error = Error::options(problem).with_remedy(remedy);
                Err(error.in_file(open.output.name()))
            };
            let is_named = |path: &&PathBuf| Format::of_extension(path) == Some(Format::Shapefile);
            let Some(path) = open.path.as_ref().filter(is_named) else {
                let problem = "a shapefile is several files, so it needs a name that ends in .shp";
                return refusal(problem.into(), "give one, or write FlatGeobuf (.fgb)");
            };
            let parts = ["shp", "shx", "dbf", "prj", "cpg"].map(|it| in_either_case(path, it));
            for part in parts.into_iter().flatten() {
                let outputs = self
                    .open
                    .iter()
                    .flat_map(|it| &it.place)
                    .filter(|it| *it != path);
                if outputs.chain(&self.inputs).any(|it| same_file(it, &part)) {
                    let problem = format!("its {} is also an input or an output", part.display());
                    return refusal(problem, "choose another name");
                }
            }
        }
        Ok(())
    }

    /// Keeps the `.prj` that a shapefile of this `layer` shares with an input, as `dem.shp` does
    /// with `dem.asc`, or refuses if they cannot share it.
    pub(super) fn share_systems(&mut self, layer: &Layer) -> Result<(), Error> {
        let shapefiles = self.open.iter().filter(|it| it.format == Format::Shapefile);
        for path in shapefiles.flat_map(|it| &it.path) {
            let both = in_either_case(path, "prj");
            let prj = both.iter().find(|it| it.exists()).unwrap_or(&both[0]);
            let is_its = |input: &&PathBuf| same_file(input.with_extension("prj"), &both[0]);
            let Some(input) = self.inputs.iter().find(is_its) else {
                continue;
            };
            let is_shared = match std::fs::read(prj) {
                // That of an older shapefile.
                Ok(_) if has_own_system(input) && path.exists() => continue,
                Ok(text) => is_same(String::from_utf8_lossy(&text).parse().ok(), layer.crs()),
                Err(_) if has_own_system(input) || !self.are_reprojected => continue,
                Err(_) => false,
            };
            if !is_shared {
                let [prj, input] = [prj, input].map(|it| it.display());
                let problem =
                    format!("it would share {prj} with {input}, which is in another system");
                let error = Error::options(problem).with_remedy("choose another name");
                return Err(error.in_file(path.display()));
            }
            self.kept.extend(both);
        }
        Ok(())
    }
}

/// Readers take either for a part of the shapefile at `path`, so both make way for the new one.
fn in_either_case(path: &Path, extension: &str) -> [PathBuf; 2] {
    [extension, &extension.to_ascii_uppercase()].map(|it| path.with_extension(it))
}

fn has_own_system(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    (WITH_OWN_SYSTEM.iter()).any(|it| extension.eq_ignore_ascii_case(it))
}

fn is_same(theirs: Option<Crs>, ours: Option<&Crs>) -> bool {
    let system = |crs: Option<&Crs>| crs?.system().ok();
    let theirs = theirs.as_ref();
    theirs == ours || system(ours).is_some_and(|it| Some(it) == system(theirs))
}
