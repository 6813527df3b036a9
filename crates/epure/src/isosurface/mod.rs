//! The job `isosurface`.

mod drawing;
mod levels;
mod report;
mod sampling;

use std::borrow::Cow;

use epure_dataset::Volume;
use epure_formats::surface::{self, Encoding};
use epure_volume::{MAX_VERTICES, Surface};

use crate::job::Run;
use crate::options::Subject;
use crate::output::Content;
use crate::view::viewpoints;
use crate::{Error, Source, Stage};

pub(crate) fn run(run: &mut Run<'_>, source: Source) -> Result<(), Error> {
    let from = viewpoints(run.options)?;
    run.stage(Stage::Reading);
    let (volume, levels) = match source.subject() {
        Subject::Formula => sampling::sample(run, source.name())?,
        Subject::Data => {
            let volume = Volume::read(&source.open()?, &run.reading()?)?;
            run.note_all(volume.notes());
            let levels = levels::choose(run, &volume, None)?;
            (volume, levels)
        }
    };
    run.stage(Stage::Tracing);
    let (asked, mut surfaces, mut vertices) = (&run.options.levels, Vec::new(), 0);
    for &level in &levels {
        let (ties, saddle) = (
            asked.ties.unwrap_or_default(),
            asked.saddle.unwrap_or_default(),
        );
        let surface = volume.surface(level, ties, saddle)?;
        vertices += surface.vertices().len();
        if vertices > MAX_VERTICES {
            let cause = format!("the surfaces have more than {MAX_VERTICES} vertices");
            return Err(Error::data(cause)
                .with_remedy("take fewer levels")
                .in_file(volume.name()));
        }
        surfaces.push(surface);
        run.observer.progress(surfaces.len(), levels.len());
    }
    report::summarise(run, &volume, &levels, &surfaces);
    run.stage(Stage::Writing);
    write(run, &surfaces)?;
    drawing::draw(run, &volume, &levels, &surfaces, &from)
}

type Mesh<'a> = (Cow<'a, [[f64; 3]]>, Cow<'a, [[u32; 3]]>);

/// All the surfaces as one mesh, from the lowest level.
fn joined(surfaces: &[Surface]) -> Mesh<'_> {
    if let [only] = surfaces {
        return (only.vertices().into(), only.triangles().into());
    }
    let (mut vertices, mut triangles) = (Vec::new(), Vec::new());
    for surface in surfaces {
        let offset = vertices.len() as u32;
        triangles.extend(
            surface
                .triangles()
                .iter()
                .map(|it| it.map(|corner| corner + offset)),
        );
        vertices.extend(surface.vertices());
    }
    (vertices.into(), triangles.into())
}

fn write(run: &mut Run<'_>, surfaces: &[Surface]) -> Result<(), Error> {
    if !run.outputs.wants(Content::Mesh) {
        return Ok(());
    }
    let (vertices, triangles) = joined(surfaces);
    // Where single precision makes one point of two corners, the neighbours close the gap.
    let survives = |triangle: &&[u32; 3]| {
        let [a, b, c] = triangle.map(|corner| vertices[corner as usize].map(|it| it as f32));
        a != b && b != c && c != a
    };
    for open in run.outputs.of(Content::Mesh) {
        let Some(encoding) = open.format.mesh_encoding() else {
            continue;
        };
        let kept = (encoding == Encoding::Stl).then(|| triangles.iter().filter(survives).copied());
        // If most were lost, the writer is to say that STL is too coarse.
        let kept = kept
            .map(Vec::from_iter)
            .filter(|kept| 2 * kept.len() > triangles.len());
        surface::write(
            &vertices,
            kept.as_deref().unwrap_or(&triangles),
            encoding,
            &mut open.output,
        )?;
    }
    Ok(())
}
