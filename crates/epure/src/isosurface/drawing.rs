//! Level surfaces, drawn in space.

use epure_dataset::Volume;
use epure_formats::note::rounded;
use epure_formats::{Measure, phrase};
use epure_hull3d::Viewpoint;
use epure_iso::Levels;
use epure_pen::Color;
use epure_render::space::Solid;
use epure_render::{Colormap, Filling};
use epure_volume::Surface;

use super::joined;
use crate::axes::notation;
use crate::contour::told_apart;
use crate::job::Run;
use crate::output::Content;
use crate::view::{LATTICE_BEND, Setting};
use crate::{Error, Mention, Options};

/// The azimuth and the altitude unless the options say: x grows to the right, and y into the page.
const ASKEW: [f64; 2] = [-55.0, 25.0];

/// More sections than these would be a blot on any page, and would fill the memory.
const MOST_SECTIONS: f64 = 2000.0;

/// The colour of a lone surface.
const PLASTER: Color = Color::rgb(236, 224, 204);

pub(super) fn draw(
    run: &mut Run<'_>,
    volume: &Volume,
    levels: &[f64],
    surfaces: &[Surface],
    from: &[Viewpoint],
) -> Result<(), Error> {
    let options = run.options;
    if !run.outputs.wants(Content::Drawing) {
        run.note_unused(&["from", "fill"], " without a drawing among the outputs");
        return Ok(());
    }
    let (vertices, triangles) = joined(surfaces);
    let solid = Solid::new(vertices, triangles).map_err(|_| {
        let error = Error::data("there is no surface to draw").in_file(volume.name());
        match volume.range() {
            Some([min, max]) if min < max => {
                error.with_remedy(phrase!["give other ", Mention::Option("levels")])
            }
            _ => error,
        }
    })?;
    let (upright, label) = (volume.voxels().upright(), volume.z_label());
    let clock = upright
        .measure()
        .filter(|it| matches!(it, Measure::Time(_)));
    let setting = Setting {
        axes: volume.axes(),
        proportions: volume.proportions(solid.bounds()),
        reversed: [false, false, volume.is_upside_down()],
        upright: Some(clock.map_or_else(|| label.to_string(), |_| label.name().to_owned())),
        upright_notation: notation(clock, upright.unit()),
        is_counted: false,
    };
    let askew = Viewpoint::from_angles(ASKEW[0], ASKEW[1])?;
    let view = run.view(&solid, *from.first().unwrap_or(&askew), setting)?;
    let mut view = view.with_min_bend(options.figure.min_bend.unwrap_or(LATTICE_BEND));
    if options.levels.fill && options.figure.no_lines {
        view = view.with_levels(Levels::list([]));
    } else if let Some(interval) = options.view.sections {
        let [low, high] = solid.bounds().map(|it| it[2]);
        if (high - low) / interval > MOST_SECTIONS {
            let (height, sections) = (rounded(high - low), Mention::Option("sections"));
            let cause =
                format!("the surface is {height} high, which makes over {MOST_SECTIONS} sections");
            let error = Error::data(cause).in_file(volume.name());
            return Err(error.with_remedy(phrase!["give a larger ", sections]));
        }
        view = view.with_levels(Levels::interval(interval));
    }
    if options.levels.fill {
        let looks = colors(options, levels.len())?
            .into_iter()
            .zip(told_apart(levels));
        for (surface, (color, name)) in surfaces.iter().zip(looks) {
            view = view.with_part(surface.triangles().len(), color, name);
        }
    } else {
        run.note_unused(&["colormap"], phrase![" without ", Mention::Option("fill")]);
    }
    run.draw_view(&view, from)
}

/// A colour for each of so many levels.
fn colors(options: &Options, count: usize) -> Result<Vec<Color>, Error> {
    let colormap: Colormap = match &options.figure.colormap {
        None if count == 1 => return Ok(vec![PLASTER]),
        name => name.as_deref().unwrap_or("viridis").parse()?,
    };
    let plain = |filling: &Filling| match *filling {
        Filling::Color(color) => Ok(color),
        _ => Err(Error::options(phrase![
            "a surface takes only colours in ",
            Mention::Option("colormap")
        ])),
    };
    let listed: Vec<_> = colormap
        .list()
        .iter()
        .flatten()
        .map(plain)
        .collect::<Result<_, _>>()?;
    let spread = (0..count).map(|index| colormap.color((index as f64 + 0.5) / count as f64));
    Ok(if listed.len() == count {
        listed
    } else {
        spread.collect()
    })
}
