//! The summary of level surfaces.

use epure_dataset::Volume;
use epure_formats::note::{grouped, rounded};
use epure_volume::Surface;

use crate::contour::{list_levels, told_apart};
use crate::job::Run;
use crate::{Fact, Note, parallel};

/// Of more levels than this, the text gives only the totals.
const MOST_LISTED: usize = 12;

#[derive(Clone, Copy)]
struct Measures {
    vertices: usize,
    triangles: usize,
    components: usize,
    area: f64,
    volume: Option<f64>,
}

impl Measures {
    const NONE: Self = Self {
        vertices: 0,
        triangles: 0,
        components: 0,
        area: 0.0,
        volume: Some(0.0),
    };

    fn of(surface: &Surface) -> Self {
        let (components, area) = parallel::join(|| surface.components(), || surface.area());
        Self {
            vertices: surface.vertices().len(),
            triangles: surface.triangles().len(),
            components,
            area,
            volume: surface.volume(),
        }
    }

    fn plus(self, other: &Self) -> Self {
        Self {
            vertices: self.vertices + other.vertices,
            triangles: self.triangles + other.triangles,
            components: self.components + other.components,
            area: self.area + other.area,
            volume: self.volume.zip(other.volume).map(|(a, b)| a + b),
        }
    }

    fn fields(&self) -> [(&'static str, Fact); 5] {
        [
            ("vertices", self.vertices.into()),
            ("triangles", self.triangles.into()),
            ("components", self.components.into()),
            ("area", self.area.into()),
            ("volume", self.volume.into()),
        ]
    }
}

pub(super) fn summarise(run: &mut Run<'_>, volume: &Volume, levels: &[f64], surfaces: &[Surface]) {
    describe(run, volume);
    let each = Vec::from_iter(surfaces.iter().map(Measures::of));
    let all = each.iter().fold(Measures::NONE, Measures::plus);
    let unit = volume
        .z_label()
        .unit()
        .filter(|_| volume.is_uniform())
        .map(str::to_owned);
    let amount = |value: f64, power: char| match &unit {
        Some(unit) => format!("{} {unit}{power}", rounded(value)),
        None if volume.is_uniform() => rounded(value),
        None => format!("{}, in the axes' unlike units", rounded(value)),
    };
    let enclosed = all.volume.map(|it| amount(it, '³'));
    run.summary
        .add_row("Levels", list_levels(levels))
        .add_row(
            "Mesh",
            format!(
                "{} vertices, {} triangles",
                grouped(all.vertices),
                grouped(all.triangles)
            ),
        )
        .add_row("Components", grouped(all.components))
        .add_row("Area", amount(all.area, '²'))
        .add_row(
            "Volume",
            enclosed.unwrap_or("none: a surface reaches the frame or a gap".into()),
        )
        .set_field("levels", levels);
    for (name, value) in all.fields() {
        run.summary.set_field(name, value);
    }
    let record = |(&level, it): (&f64, &Measures)| {
        Fact::from_iter([("level", level.into())].into_iter().chain(it.fields()))
    };
    run.summary.set_field(
        "surfaces",
        Fact::from_iter(levels.iter().zip(&each).map(record)),
    );
    if (2..=MOST_LISTED).contains(&levels.len()) {
        for (level, it) in told_apart(levels).iter().zip(&each) {
            let volume = it
                .volume
                .map_or("open".into(), |it| format!("volume {}", rounded(it)));
            let text = format!(
                "components {}, area {}, {volume}",
                grouped(it.components),
                rounded(it.area)
            );
            run.summary.add_row(&format!("At {level}"), text);
        }
    }
    if all.triangles == 0 {
        run.note(no_surface(volume));
    }
}

/// Tells what was read.
fn describe(run: &mut Run<'_>, volume: &Volume) {
    let (meaning, size) = (volume.axes().meaning(), volume.voxels().size());
    let ([x, y, values], z) = (meaning.sources(), volume.voxels().upright().source());
    let sources = [("x", x), ("y", y), ("z", z), ("variable", values)];
    run.summary.add_row("Input", volume.name());
    run.summarise_sources(&sources, meaning);
    run.summary
        .add_row("Samples", size.map(grouped).join(" x "));
}

fn no_surface(volume: &Volume) -> Note {
    let range = volume.range();
    let cause = match range {
        None => "every sample is missing".into(),
        Some([min, max]) if min == max => format!("the data is constant, at {}", rounded(min)),
        Some(range) => format!(
            "no level cuts the data, which runs from {}",
            told_apart(&range).join(" to ")
        ),
    };
    let note = Note::new("no-surface", format!("{cause}, so there is no surface"));
    note.with_fact("range", range.map(Vec::from))
        .in_file(volume.name())
}
