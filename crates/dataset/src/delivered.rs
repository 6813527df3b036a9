//! Datasets from lidar, LandXML, files of features, and clouds in several parts.

use epure_formats::delivery::{self, Delivery, Need};
use epure_formats::note::{Mention, Note};
use epure_formats::table::Layout;
use epure_formats::{Input, Kind, phrase};
use epure_mesh::{Builder, Surface};

use crate::boundary::Boundary;
use crate::mesh_messages::{explain, overhang};
use crate::meshing::Plan;
use crate::reading::Reading;
use crate::{Axes, Data, Dataset, Error, Form, Options};

/// Whether the input is read as a [`Delivery`].
pub(crate) fn is_delivery(input: &Input, options: &Options) -> bool {
    match input.format().kind() {
        Kind::Survey | Kind::Vector => true,
        Kind::Table => input.parts().len() > 1 && options.layout != Some(Layout::Grid),
        _ => false,
    }
}

impl Reading<'_> {
    /// Reads a delivery, and takes its notes.
    pub(crate) fn delivery(
        &mut self,
        input: &Input,
        need: Need,
    ) -> Result<(Delivery, Axes), Error> {
        let options = self.options;
        let mut wanted = delivery::Options::new()
            .with_need(need)
            .with_classes(options.classes.iter().copied())
            .with_table(options.for_table())
            .with_one_system(options.crs.is_some());
        // Otherwise points at any distance may shape the triangles in the window.
        let is_plain = need == Need::Surface
            && !options.has_log_axis()
            && options.rescale != Some(true)
            && !options.crs.as_ref().is_some_and(|it| it.is_geographic());
        if let Some(window) = self.window.filter(|_| is_plain) {
            wanted = wanted.with_window(window.x(), window.y());
        }
        let delivery = Delivery::read(input, &wanted)?;
        let is_settled = |note: &&Note| {
            let kinds = ["unread-system", "unit-overrules-system"];
            options.crs.is_some() && kinds.contains(&note.kind())
        };
        for note in delivery
            .points()
            .notes()
            .iter()
            .filter(|it| !is_settled(it))
        {
            let part = Some(note.file()).filter(|it| !it.is_empty());
            self.note_about(part.unwrap_or(self.name), std::slice::from_ref(note));
        }
        let mut axes = Axes::of_table(delivery.points(), options.crs.as_ref());
        axes.take_unit_of_system();
        axes.classes = delivery.classes().cloned();
        Ok((delivery, axes))
    }

    /// The surface of a delivery: its own triangles, or its points with its breaklines.
    pub(crate) fn delivered_surface(&mut self, input: &Input) -> Result<Dataset, Error> {
        self.refuse_options_of_grids(input.format())?;
        self.refuse_triangles()?;
        let (delivery, axes) = self.delivery(input, Need::Surface)?;
        self.own_breaklines = delivery.breaklines().to_vec();
        let boundary = Some(delivery.boundary()).filter(|it| !it.is_empty());
        self.own_boundary = boundary.map(|it| Boundary::new(it.to_vec()));
        let (points, triangles) = (delivery.points().xyz(), delivery.triangles());
        let plan = Plan {
            table: (input.format().kind() == Kind::Table).then(|| delivery.points()),
            ..Plan::new(points, triangles)
        };
        let mesh = self.mesh_of_stations(plan, axes.clone());
        match triangles {
            Some(triangles) if mesh.is_err() && overlap(points, triangles) => {
                let options = self.options;
                if options.shapes_mesh() || options.window.is_some() || options.form == Form::Mesh {
                    return Err(overhang(self.name));
                }
                let text = "its triangles overlap, so they are sliced as a surface in space";
                let note = Note::new("overlapping-faces", text);
                self.note(&[
                    note.with_remedy("if they are several surfaces, name one as FILE:LAYER")
                ]);
                let surface =
                    Surface::new(points, triangles).map_err(|it| explain(&it, self, None))?;
                Ok(self.dataset(Data::Surface(surface), axes))
            }
            _ => mesh,
        }
    }

    fn refuse_triangles(&self) -> Result<(), Error> {
        let option = Mention::Option("triangles");
        match self.options.triangles {
            Some(_) => Err(Error::options(
                self.name,
                phrase![option, " refers to the rows of one table, and this is none"],
            )),
            None => Ok(()),
        }
    }
}

fn overlap(points: &[[f64; 3]], triangles: &[[u32; 3]]) -> bool {
    let mesh = Builder::new(points).with_triangles(triangles).build();
    matches!(mesh, Err(epure_mesh::Error::Overlap { .. }))
}
