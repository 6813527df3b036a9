//! Chooses the reader for each part of a delivery, and joins what they give.

use super::{Delivery, Need, Options, features};
use crate::limits::MAX_POINTS;
use crate::note::{Mention, Note};
use crate::table::{Table, ValueName};
use crate::{Crs, Error, Format, Input, Kind, Label, phrase};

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
                Format::Las => {
                    whole.add(&part, lidar.add(&part)?)?;
                    continue;
                }
                #[cfg(not(feature = "lidar"))]
                Format::Las => return Err(part.needs_feature("lidar")),
                #[cfg(feature = "landxml")]
                Format::LandXml => super::landxml::read(&part, options)?,
                #[cfg(not(feature = "landxml"))]
                Format::LandXml => return Err(part.needs_feature("landxml")),
                format if format.kind() == Kind::Vector => features::read(&part, options)?,
                _ => table(&part, options)?,
            };
            whole.add(&part, delivery)?;
        }
        let delivery = whole.finish()?;
        #[cfg(feature = "lidar")]
        let delivery = lidar.read_into(delivery)?;
        Ok(delivery)
    }
}

fn table(input: &Input, options: &Options) -> Result<Delivery, Error> {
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
    /// The first part that states each of these, and what it states.
    system: Option<(String, Crs)>,
    quantity: Option<(String, String)>,
    unit: Option<(String, String)>,
    without_system: Option<String>,
    with_triangles: Option<String>,
    without_triangles: Option<String>,
}

impl<'a> Whole<'a> {
    fn new(input: &'a Input, options: &'a Options) -> Self {
        Self {
            input,
            options,
            joined: None,
            system: None,
            quantity: None,
            unit: None,
            without_system: None,
            with_triangles: None,
            without_triangles: None,
        }
    }

    fn add(&mut self, input: &Input, mut part: Delivery) -> Result<(), Error> {
        if self.input.parts().len() > 1 {
            self.check_system(input, &part)?;
            self.check_values(input, &part)?;
            self.check_triangles(input, &part)?;
            let notes = part.points.notes().iter().cloned();
            part.points.notes = notes.map(|it| it.in_file(input.name())).collect();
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

    fn check_system(&mut self, input: &Input, part: &Delivery) -> Result<(), Error> {
        let name = input.name();
        let degrees = (part.points.geographic).then(|| Crs::from_epsg(4326));
        match (&self.system, part.points.crs.clone().or(degrees)) {
            _ if self.options.ignores_systems => {}
            (_, None) => _ = self.without_system.get_or_insert_with(|| name.into()),
            (None, Some(own)) => self.system = Some((name.into(), own)),
            (Some((_, known)), Some(own)) if is_same_system(known, &own) => {}
            (Some((first, known)), Some(own)) => {
                let cause = format!("it is in {own}, but {first} is in {known}");
                let crs = Mention::Option("crs");
                let remedy = phrase![
                    "reproject one, or give ",
                    crs,
                    " if they are really in one system"
                ];
                return Err(input.invalid(cause).with_remedy(remedy));
            }
        }
        Ok(())
    }

    fn check_values(&mut self, input: &Input, part: &Delivery) -> Result<(), Error> {
        let [.., name] = part.points.column_names();
        let label = Label::new(name.unwrap_or("z"), part.points.units()[2]);
        let quantity = match ValueName::of(label.name(), None) {
            ValueName::Height => Some("heights".to_owned()),
            ValueName::Depth => Some("depths".to_owned()),
            ValueName::Other => Some(label.name().to_lowercase()),
            _ => None,
        };
        let unit = label.unit().map(|it| format!("in {it}"));
        for (known, own) in [(&mut self.quantity, quantity), (&mut self.unit, unit)] {
            let Some(own) = own.filter(|_| self.options.need != Need::Positions) else {
                continue;
            };
            let (first, known) = known.get_or_insert_with(|| (input.name().into(), own.clone()));
            if *known != own {
                let cause = format!("its values are {own}, but those of {first} are {known}");
                let remedy = "give only parts that hold the same quantity in the same unit";
                return Err(input.invalid(cause).with_remedy(remedy));
            }
        }
        Ok(())
    }

    fn check_triangles(&mut self, input: &Input, part: &Delivery) -> Result<(), Error> {
        let first = match part.triangles.is_empty() {
            true => &mut self.without_triangles,
            false => &mut self.with_triangles,
        };
        first.get_or_insert_with(|| input.name().into());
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
        if let (Some((first, system)), Some(without)) = (self.system, self.without_system) {
            let text = format!("it states no system, and is taken to be in {system} like {first}");
            let note = Note::new("part-without-system", text).in_file(without);
            whole.points.notes.push(note);
        }
        Ok(whole)
    }
}

fn is_same_system(a: &Crs, b: &Crs) -> bool {
    // Two pairs of codes differ if only their heights do.
    let pairs = [a, b]
        .map(|it| Some(it.to_string()).filter(|code| it.epsg().is_some() && code.contains('+')));
    if let [Some(a), Some(b)] = pairs {
        return a == b;
    }
    #[cfg(feature = "epsg")]
    if let (Ok(a), Ok(b)) = (a.system(), b.system()) {
        return a == b;
    }
    a == b || a.epsg().is_some() && a.epsg() == b.epsg()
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
        ours.planar &= theirs.planar;
        for (own, other) in ours.units.iter_mut().zip(theirs.units) {
            *own = own.take().or(other);
        }
    }
}
