//! Chooses the reader for each part of a delivery, and joins what they give.

use super::{Delivery, Need, Options, Vertex, features};
use crate::crs::shared::SharedSystem;
use crate::limits::MAX_POINTS;
use crate::note::{Mention, Note};
use crate::table::{Table, ValueName};
use crate::{Crs, Error, ErrorKind, Format, Input, Kind, Label, phrase, text};

impl Delivery {
    /// Reads LAS, LAZ, LandXML, a file of features, a table of points, or several such parts.
    ///
    /// # Errors
    /// If a part is damaged or lacks what the `options` ask for, or if the parts differ in their
    /// system or in what their values are.
    pub fn read(input: &Input, options: &Options) -> Result<Self, Error> {
        let mut whole = Whole::new(input, options);
        #[cfg(feature = "lidar")]
        let mut lidar = super::lidar::Cloud::new(input, options);
        for part in input.parts() {
            let part = part?;
            let delivery = match part.format() {
                #[cfg(feature = "lidar")]
                Format::Las => lidar.add(&part),
                #[cfg(not(feature = "lidar"))]
                Format::Las => Err(part.needs_feature("lidar")),
                #[cfg(feature = "landxml")]
                Format::LandXml => super::landxml::read(&part, options),
                #[cfg(not(feature = "landxml"))]
                Format::LandXml => Err(part.needs_feature("landxml")),
                format if format.kind() == Kind::Vector => features::read(&part, options),
                _ => table(&part, options),
            };
            // Several parts may be layers of one file.
            match part.layer().filter(|_| input.parts().len() > 1) {
                Some(layer) => {
                    let name = format!("{}:{}", part.name(), text::excerpt(layer));
                    whole.add(&name, delivery.map_err(|it| it.in_file(&name))?)?;
                }
                None => whole.add(part.name(), delivery?)?,
            }
        }
        let delivery = whole.finish()?;
        #[cfg(feature = "lidar")]
        let delivery = lidar.read_into(delivery)?;
        Ok(delivery)
    }
}

fn table(input: &Input, options: &Options) -> Result<Delivery, Error> {
    let format = input.format();
    if format.kind() != Kind::Table && !matches!(format, Format::Npy | Format::Npz) {
        let cause = format!("a {format} file cannot be a part of a cloud");
        return Err(input.invalid(cause).with_remedy("name it alone"));
    }
    let table = Table::read(input, &options.table)?;
    if table.is_matrix() {
        let remedy = phrase![
            "name it alone, or give ",
            Mention::Option("columns"),
            " if it lists points"
        ];
        return Err(input
            .invalid("this is a matrix, and only points can be parts of a cloud")
            .with_remedy(remedy));
    }
    Ok(Delivery::of_points(match options.need {
        Need::Surface => table.points(),
        Need::Cloud => table.into_cloud(),
        Need::Positions => table.positions(),
    }?))
}

/// The parts so far.
struct Whole<'a> {
    input: &'a Input,
    options: &'a Options,
    joined: Option<Delivery>,
    system: SharedSystem,
    /// The first part that states each of these, and what it states.
    quantity: Option<(String, String)>,
    unit: Option<(String, String)>,
    without_system: Option<String>,
    /// The first part without a system whose x and y cannot be degrees.
    beyond_degrees: Option<String>,
    with_boundary: Option<String>,
    with_triangles: Option<String>,
    without_triangles: Option<String>,
}

impl<'a> Whole<'a> {
    fn new(input: &'a Input, options: &'a Options) -> Self {
        Self {
            input,
            options,
            joined: None,
            system: SharedSystem::default(),
            beyond_degrees: None,
            with_boundary: None,
            quantity: None,
            unit: None,
            without_system: None,
            with_triangles: None,
            without_triangles: None,
        }
    }

    fn add(&mut self, name: &str, mut part: Delivery) -> Result<(), Error> {
        if self.input.parts().len() > 1 {
            self.check_system(name, &part)?;
            self.check_values(name, &part)?;
            self.check_triangles(name, &part)?;
            if !part.boundary.is_empty() {
                self.with_boundary.get_or_insert_with(|| name.into());
            }
            let notes = part.points.notes().iter().cloned();
            part.points.notes = notes.map(|it| it.in_file(name)).collect();
        }
        match &mut self.joined {
            Some(joined) => {
                let count = joined.points.xyz.len() + part.points.xyz.len();
                (self.input).check_limit(count as u64, MAX_POINTS, "points")?;
                joined.append(part);
            }
            None => self.joined = Some(part),
        }
        Ok(())
    }

    fn check_system(&mut self, name: &str, part: &Delivery) -> Result<(), Error> {
        if self.options.ignores_systems {
            return Ok(());
        }
        let degrees = (part.points.geographic).then(|| Crs::from_epsg(4326));
        let Some(own) = part.points.crs.clone().or(degrees) else {
            self.without_system.get_or_insert_with(|| name.into());
            let is_beyond = |&[x, y, _]: &Vertex| x.abs() > 720.0 || y.abs() > 90.0;
            if part.points.xyz.iter().any(is_beyond) {
                self.beyond_degrees.get_or_insert_with(|| name.into());
            }
            return Ok(());
        };
        self.system.add(name, &own).map_err(|(first, known)| {
            other_system(name, format!("it is in {own}, but {first} is in {known}"))
        })
    }

    fn check_values(&mut self, file: &str, part: &Delivery) -> Result<(), Error> {
        let [.., name] = part.points.column_names();
        let label = Label::new(name.unwrap_or("z"), part.points.units()[2]);
        let quantity = match ValueName::of(label.name(), None) {
            ValueName::Height => Some("heights".to_owned()),
            ValueName::Depth => Some("depths".to_owned()),
            // A column that the user has chosen may have any name.
            ValueName::Other if self.options.table.columns().is_empty() => {
                Some(label.name().to_lowercase())
            }
            _ => None,
        };
        let unit = label.unit().map(|it| format!("in {it}"));
        for (known, own) in [(&mut self.quantity, quantity), (&mut self.unit, unit)] {
            let Some(own) = own.filter(|_| self.options.need != Need::Positions) else {
                continue;
            };
            let (first, known) = known.get_or_insert_with(|| (file.into(), own.clone()));
            if *known != own {
                let cause = format!("its values are {own}, but those of {first} are {known}");
                let remedy = phrase![
                    "give only parts that hold the same quantity in the same unit, or choose the values with ",
                    Mention::Option("columns")
                ];
                return Err(Error::new(ErrorKind::Invalid, file, cause).with_remedy(remedy));
            }
        }
        Ok(())
    }

    fn check_triangles(&mut self, name: &str, part: &Delivery) -> Result<(), Error> {
        let first = match part.triangles.is_empty() {
            true => &mut self.without_triangles,
            false => &mut self.with_triangles,
        };
        first.get_or_insert_with(|| name.into());
        match (&self.with_triangles, &self.without_triangles) {
            (Some(with), Some(without)) if self.options.need == Need::Surface => {
                let cause = format!(
                    "{with} has triangles of its own, which the points of {without} cannot join"
                );
                Err((self.input.invalid(cause)).with_remedy("give one or the other"))
            }
            _ => Ok(()),
        }
    }

    fn finish(self) -> Result<Delivery, Error> {
        let mut whole = (self.joined).ok_or_else(|| self.input.invalid("it has no parts"))?;
        if let (Some((first, system)), Some(without)) = (self.system.first(), self.without_system) {
            if let Some(name) = self.beyond_degrees.filter(|_| system.is_geographic()) {
                let cause = format!("its x and y are no degrees, as those of {first} are");
                return Err(other_system(&name, cause));
            }
            let text = format!("it states no system, and is taken to be in {system} like {first}");
            let note = Note::new("part-without-system", text).in_file(without);
            whole.points.notes.push(note);
        }
        let is_lost = whole.boundary.is_empty() && self.options.need == Need::Surface;
        if let Some(name) = self.with_boundary.filter(|_| is_lost) {
            let text = "its boundaries and voids are not used, since other parts have none";
            let remedy = phrase!["cut the whole with ", Mention::Option("boundary")];
            let note = Note::new("part-boundary-unused", text).with_remedy(remedy);
            whole.points.notes.push(note.in_file(name));
        }
        Ok(whole)
    }
}

fn other_system(name: &str, cause: String) -> Error {
    Error::new(ErrorKind::Invalid, name, cause).with_remedy(phrase![
        "reproject one, or give ",
        Mention::Option("crs"),
        " if they are really in one system"
    ])
}

impl Delivery {
    /// Adds another part, whose points are numbered on from these.
    pub(super) fn append(&mut self, other: Self) {
        /// A thousand tiles get the same warning only so often.
        const MOST_ALIKE: usize = 3;
        let (ours, theirs) = (&mut self.points, other.points);
        let (first, rows) = (ours.xyz.len(), ours.xyz.len() + ours.skipped.len());
        for note in theirs.notes() {
            let alike = ours.notes().iter().filter(|it| it.kind() == note.kind());
            if alike.count() < MOST_ALIKE {
                ours.notes.push(note.clone());
            }
        }
        let moved = |corners: &[u32; 3]| corners.map(|it| it + first as u32);
        self.triangles.extend(other.triangles.iter().map(moved));
        self.breaklines.extend(other.breaklines);
        // One part's boundary would cut the others away.
        self.boundary = match self.boundary.is_empty() || other.boundary.is_empty() {
            true => Vec::new(),
            false => [std::mem::take(&mut self.boundary), other.boundary].concat(),
        };
        ours.skipped
            .extend(theirs.skipped.iter().map(|row| row + rows));
        match first {
            0 => ours.xyz = theirs.xyz,
            _ => ours.xyz.extend(theirs.xyz),
        }
        ours.names = (ours.names.take().zip(theirs.names)).map(|(a, b)| [a, b].concat());
        ours.crs = ours.crs.take().or(theirs.crs);
        ours.geographic |= theirs.geographic;
        ours.meaning.on_the_ground.0 |= theirs.meaning.on_the_ground.0;
        ours.planar &= theirs.planar;
        for (own, other) in ours.units.iter_mut().zip(theirs.units) {
            *own = own.take().or(other);
        }
    }
}
