//! The report on a hull: what Maïti's program prints and keeps.

use epure_formats::note::{grouped, rounded};
use epure_formats::phrase;
use epure_hull3d::{Edge, Hull};
use epure_render::hull::Projection;

use crate::{Mention, Summary};

/// How many characters of a list go on one line.
const WIDTH: usize = 78;
/// Unless the report is in full, a list ends after this many lines.
const MOST_LINES: usize = 2;
/// Unless the report is in full, the table of vertices is shown only if it is no longer than this.
const MOST_VERTICES: usize = 20;

pub(super) fn summary(
    hull: &Hull,
    numbers: &[usize],
    views: &[Projection],
    in_full: bool,
) -> Summary {
    let mut report = Report {
        hull,
        numbers,
        in_full,
        is_cut: false,
        summary: Summary::new(),
    };
    report.add_lists();
    for view in views {
        report.add_view(view);
    }
    if in_full {
        // The paper gives the outline along each of the three axes.
        let axes = [Projection::Elevation, Projection::Plan, Projection::Side];
        for view in axes.iter().filter(|view| !views.contains(view)) {
            report.add_view(view);
        }
    }
    report.add_vertex_table();
    if report.is_cut {
        report.summary.add_row(
            "Note",
            phrase![Mention::Option("report"), " gives every list in full"],
        );
    }
    report.summary
}

struct Report<'a> {
    hull: &'a Hull,
    numbers: &'a [usize],
    in_full: bool,
    is_cut: bool,
    summary: Summary,
}

impl Report<'_> {
    fn add_lists(&mut self) {
        let (hull, numbers) = (self.hull, self.numbers);
        let (points, vertices) = (hull.point_count(), hull.vertices().len());
        let (edges, faces) = (hull.edges(), hull.faces());
        let (volume, area) = (hull.volume(), hull.area());
        self.summary
            .set_field("points", points)
            .set_field("dimension", hull.dimension())
            .set_field("vertices", vertices)
            .set_field("interior", points - vertices)
            .set_field("edges", edges.len())
            .set_field("faces", faces.len())
            .set_field("volume", volume)
            .set_field("area", area);

        let shape = [
            "0 (a single position)",
            "1 (the points lie on a line)",
            "2 (the points lie in a plane)",
            "3",
        ];
        self.summary
            .add_row("Points", grouped(points))
            .add_row("Dimension", shape[hull.dimension()]);
        let number = |point: usize| numbers[point].to_string();
        self.add_list(
            "Vertices",
            vertices,
            hull.vertices().iter().copied().map(number),
        );
        self.add_list(
            "Inner points",
            points - vertices,
            hull.interior().map(number),
        );
        if self.in_full {
            self.add_list("Edges", edges.len(), edges.map(|edge| pair(numbers, edge)));
            self.add_list(
                "Faces",
                faces.len(),
                faces.map(|face| joined(numbers, face.vertices(), "-")),
            );
        } else {
            self.summary
                .add_row("Edges", grouped(edges.len()))
                .add_row("Faces", grouped(faces.len()));
        }
        self.summary
            .add_row("Volume", measure(volume, hull.dimension() == 3));
        self.summary
            .add_row("Area", measure(area, hull.dimension() >= 2));
    }

    fn add_view(&mut self, projection: &Projection) {
        let (view, numbers) = (self.hull.view(projection.viewpoint()), self.numbers);
        let from = match projection {
            Projection::Elevation => "+x".to_owned(),
            Projection::Plan => "+z".to_owned(),
            Projection::Side => "-y".to_owned(),
            _ => projection.viewpoint().direction().map(rounded).join(", "),
        };
        self.summary
            .add_row("View", format!("{}, from {from}", projection.name()));
        let outline = view
            .outline()
            .iter()
            .map(|&point| numbers[point].to_string());
        self.add_list("  outline", outline.len(), outline);
        self.add_list(
            "  hidden edges",
            view.hidden().count(),
            view.hidden().map(|edge| pair(numbers, edge)),
        );
    }

    /// Each vertex with its supporting form and its neighbours in order.
    fn add_vertex_table(&mut self) {
        let (hull, numbers) = (self.hull, self.numbers);
        if hull.vertices().len() > MOST_VERTICES && !self.in_full {
            self.is_cut = true;
            return;
        }
        let heading = format!(
            "{:<32}  neighbours, anticlockwise from outside",
            "supporting form, least there"
        );
        self.summary.add_row("At each vertex", heading);
        for &vertex in hull.vertices() {
            let form = hull.support(vertex).map(|form| {
                form.map(|value| format!("{:10}", coefficient(value)))
                    .join(" ")
            });
            let neighbours = joined(numbers, hull.neighbours(vertex), " ");
            let text = format!(
                "{:<32}  {neighbours}",
                form.as_deref().unwrap_or("none in double precision")
            );
            self.summary
                .add_row(&format!("  {}", numbers[vertex]), text);
        }
    }

    /// A count, and the items on as many lines as are allowed.
    fn add_list(&mut self, label: &str, count: usize, items: impl Iterator<Item = String>) {
        let mut text = grouped(count) + if count > 0 { ":" } else { "" };
        let (mut lines, mut line_start) = (1, 0);
        for item in items {
            if text.len() - line_start + item.len() < WIDTH {
                text.push(' ');
            } else if lines < MOST_LINES || self.in_full {
                text.push('\n');
                (lines, line_start) = (lines + 1, text.len());
            } else {
                text.push_str(" ...");
                self.is_cut = true;
                break;
            }
            text.push_str(&item);
        }
        self.summary.add_row(label, text);
    }
}

fn joined(numbers: &[usize], points: impl Iterator<Item = usize>, separator: &str) -> String {
    Vec::from_iter(points.map(|point| numbers[point].to_string())).join(separator)
}

fn pair(numbers: &[usize], edge: Edge<'_>) -> String {
    joined(numbers, edge.vertices().into_iter(), "-")
}

fn coefficient(value: f64) -> String {
    match value == 0.0 || value.abs() >= 1e-3 {
        true => format!("{value:9.6}"),
        false => format!("{value:9.2e}"),
    }
}

/// A volume or an area, which may lie outside the range of `f64` although the coordinates do not.
fn measure(value: f64, is_positive: bool) -> String {
    match value {
        f64::INFINITY => "more than 1e308".to_owned(),
        0.0 if is_positive => "less than 1e-323".to_owned(),
        _ => rounded(value),
    }
}
