//! A hull as JSON, one member a line.

use std::io::{self, Write};

use epure_hull3d::{Edge, Viewpoint};
use serde_json::to_writer;

use super::Export;

pub(super) fn write(export: &Export<'_>, sink: &mut impl Write) -> io::Result<()> {
    let hull = export.hull;
    let mut json = Json { export, sink };
    write!(json.sink, "{{\n  \"dimension\": {}", hull.dimension())?;
    json.member("vertices")?
        .points(hull.vertices().iter().copied())?;
    json.member("interior")?.points(hull.interior())?;
    json.member("faces")?
        .list(*b"[]", hull.faces(), |json, face| {
            json.points(face.vertices())
        })?;
    json.member("edges")?.edges(hull.edges())?;
    json.member("neighbours")?
        .by_vertex(|json, vertex| json.points(hull.neighbours(vertex)))?;
    json.member("support")?
        .by_vertex(|json, vertex| Ok(to_writer(&mut json.sink, &hull.support(vertex))?))?;
    // Infinity is written as null.
    to_writer(&mut json.member("volume")?.sink, &hull.volume())?;
    to_writer(&mut json.member("area")?.sink, &hull.area())?;
    json.member("views")?
        .list(*b"[]", &export.views, |json, (name, from)| {
            json.view(name, *from)
        })?;
    json.sink.write_all(b"\n}\n")
}

struct Json<'a, W> {
    export: &'a Export<'a>,
    sink: W,
}

impl<W: Write> Json<'_, W> {
    fn member(&mut self, name: &str) -> io::Result<&mut Self> {
        write!(self.sink, ",\n  \"{name}\": ")?;
        Ok(self)
    }

    fn list<T>(
        &mut self,
        [open, close]: [u8; 2],
        items: impl IntoIterator<Item = T>,
        mut write_item: impl FnMut(&mut Self, T) -> io::Result<()>,
    ) -> io::Result<()> {
        self.sink.write_all(&[open])?;
        for (place, item) in items.into_iter().enumerate() {
            if place > 0 {
                self.sink.write_all(b",")?;
            }
            write_item(self, item)?;
        }
        self.sink.write_all(&[close])
    }

    fn point(&mut self, point: usize) -> io::Result<()> {
        let number = self
            .export
            .numbers
            .map_or(point + 1, |numbers| numbers[point]);
        self.sink
            .write_all(itoa::Buffer::new().format(number).as_bytes())
    }

    fn points(&mut self, points: impl IntoIterator<Item = usize>) -> io::Result<()> {
        self.list(*b"[]", points, Self::point)
    }

    fn edges<'h>(&mut self, edges: impl Iterator<Item = Edge<'h>>) -> io::Result<()> {
        self.list(*b"[]", edges, |json, edge| json.points(edge.vertices()))
    }

    /// An object with a member for each vertex.
    fn by_vertex(
        &mut self,
        write_value: impl Fn(&mut Self, usize) -> io::Result<()>,
    ) -> io::Result<()> {
        self.list(*b"{}", self.export.hull.vertices(), |json, &vertex| {
            json.sink.write_all(b"\"")?;
            json.point(vertex)?;
            json.sink.write_all(b"\":")?;
            write_value(json, vertex)
        })
    }

    fn view(&mut self, name: &str, viewpoint: Viewpoint) -> io::Result<()> {
        let view = self.export.hull.view(viewpoint);
        self.sink.write_all(b"\n    {\"name\":")?;
        to_writer(&mut self.sink, name)?;
        self.sink.write_all(b",\"outline\":")?;
        self.points(view.outline().iter().copied())?;
        self.sink.write_all(b",\"hidden\":")?;
        self.edges(view.hidden())?;
        self.sink.write_all(b"}")
    }
}
