//! Where the samples of a slice lie.

use super::dimension::Dimension;
use super::file::{File, Indices};
use super::role::Role;
use super::variable::Variable;
use crate::Error;
use crate::note::Note;

/// The numbers that x or y has: along one side of the grid, or for each sample.
pub(super) struct Axis<'a> {
    pub(super) source: Option<&'a Variable>,
    pub(super) values: Vec<f64>,
    /// Whether the values run along the columns, and along the rows.
    pub(super) spans: [bool; 2],
}

/// The longitude and latitude, or x and y, among `candidates`: the first that make a pair.
pub(super) fn map_pair<'a>(candidates: &[&'a Variable]) -> Option<[&'a Variable; 2]> {
    let with = |role| {
        let all = candidates.iter().copied();
        all.filter(move |v| v.is_numeric() && v.role() == Some(role))
    };
    with(Role::X).find_map(|x| {
        let is_alike = |y: &&Variable| {
            y.geographic_axis().is_some() == x.geographic_axis().is_some()
                && y.details.ndim().min(2) == x.details.ndim().min(2)
        };
        Some([x, with(Role::Y).find(is_alike)?])
    })
}

/// The `values` of a variable that has been cut down to some of the dimensions `over`, repeated
/// along the others. The last of `over` runs fastest.
pub(super) fn spread(variable: &Variable, values: Vec<f64>, over: &[(&str, u64)]) -> Vec<f64> {
    let mut own = variable.dimensions();
    own.retain(|name| over.iter().any(|(known, _)| known == name));
    if own.iter().eq(over.iter().map(|(name, _)| name)) {
        return values;
    }
    let mut places = vec![0];
    for &(name, length) in over {
        let faster = own.iter().skip_while(|known| **known != name).skip(1);
        let stride: u64 = faster.filter_map(|name| variable.length(name)).product();
        let stride = stride * u64::from(own.contains(&name));
        let along = |place: u64| (0..length).map(move |index| place + index * stride);
        places = places.into_iter().flat_map(along).collect();
    }
    let at = |place: u64| values.get(place as usize).copied().unwrap_or(f64::NAN);
    places.into_iter().map(at).collect()
}

/// Finds the coordinates of one plane through a variable.
pub(super) struct Plane<'a, 'b> {
    pub(super) file: &'a File<'a>,
    pub(super) variable: &'a Variable,
    /// Those of the columns and of the rows.
    pub(super) dimensions: [&'b Dimension<'a>; 2],
    pub(super) indices: &'b Indices<'b>,
}

impl<'a> Plane<'a, '_> {
    /// The dimensions' own coordinates, unless they only count; or else auxiliary ones.
    pub(super) fn axes(&self, notes: &mut Vec<Note>) -> Result<[Axis<'a>; 2], Error> {
        let own = |side: usize| match self.dimensions[side].own {
            Some(own) if own.is_numeric() => self.read(own),
            _ => Ok(self.counting(side)),
        };
        let axes = [own(0)?, own(1)?];
        if !axes.iter().any(Axis::only_counts) {
            return Ok(axes);
        }
        let mut candidates = self.file.companions(self.variable);
        candidates.retain(|v| {
            v.is_numeric() && v.lies_within(self.variable) && self.spans(v) != [false; 2]
        });
        let mut auxiliary = candidates.clone();
        auxiliary.retain(|v| !v.is_coordinate());
        let is_level = |d: &&Dimension<'_>| !matches!(d.role, Some(Role::Vertical | Role::Time));
        if let Some(pair) = map_pair(&auxiliary) {
            let [a, b] = pair.map(|variable| self.spans(variable));
            // A swath's rows are times, but on a section the pair does not span both sides.
            if (a[0] || b[0]) && (a[1] || b[1]) && (a == b || self.dimensions.iter().all(is_level))
            {
                notes.extend(self.rivals(pair, &auxiliary));
                return Ok([self.read(pair[0])?, self.read(pair[1])?]);
            }
        }
        let [x, y] = axes;
        Ok([
            self.improve(x, 0, &auxiliary)?,
            self.improve(y, 1, &auxiliary)?,
        ])
    }

    /// A warning if the variable does not name its `pair`, and the file has another as good.
    fn rivals(&self, pair: [&Variable; 2], candidates: &[&Variable]) -> Option<Note> {
        let [x, y] = pair.map(Variable::name);
        let is_rival = |v: &&&Variable| {
            v.name() != x
                && v.geographic_axis() == Some(0)
                && v.dimensions() == pair[0].dimensions()
        };
        let is_listed = self
            .variable
            .listed("coordinates")
            .iter()
            .any(|name| name == x);
        let rival = candidates
            .iter()
            .find(is_rival)
            .filter(|_| !is_listed)?
            .name();
        let text = format!("it is placed by {x} and {y}, though the file has {rival} too");
        let note = Note::new("assumed-coordinates", text).with_fact("x", x);
        let remedy = "name the right ones in the variable's `coordinates` attribute";
        Some(note.with_fact("y", y).with_remedy(remedy))
    }

    /// In place of an axis that only counts, an auxiliary coordinate that can serve as one.
    fn improve(
        &self,
        axis: Axis<'a>,
        side: usize,
        candidates: &[&'a Variable],
    ) -> Result<Axis<'a>, Error> {
        if !axis.only_counts() {
            return Ok(axis);
        }
        let (role, listed) = (
            self.dimensions[side].role,
            self.variable.listed("coordinates"),
        );
        let is_listed = |v: &Variable| listed.iter().any(|name| name == v.name());
        let mut usable = candidates.to_vec();
        usable.retain(|v| match self.spans(v) {
            // Levels that follow the terrain.
            [true, true] => {
                let is_stated = is_listed(v) || v.lower("axis") == "z";
                is_stated && role == Some(Role::Vertical) && v.role() == role
            }
            spans if !spans[side] => false,
            _ if role.is_some() => v.role() == role && (is_listed(v) || v.is_named_for(role)),
            _ => is_listed(v) || v.geographic_axis().is_some(),
        });
        let mut found = Vec::new();
        for variable in usable {
            let mut axis = self.read(variable)?;
            if variable.geographic_axis() == Some(0) {
                let length = axis.values.len();
                unwrap_longitudes(&mut axis.values, length);
            }
            let values = &axis.values;
            let is_sorted = values.is_sorted_by(|a, b| a < b) || values.is_sorted_by(|a, b| a > b);
            if is_sorted || axis.spans == [true; 2] {
                found.push(axis);
            }
        }
        // Of a longitude and a latitude along a section, the one that changes more.
        let reach = |axis: &Axis<'_>| match (
            axis.source.and_then(Variable::geographic_axis),
            &axis.values[..],
        ) {
            (Some(_), [first, .., last]) => (last - first).abs(),
            _ => f64::INFINITY,
        };
        let best = found
            .into_iter()
            .rev()
            .max_by(|a, b| reach(a).total_cmp(&reach(b)));
        Ok(best.unwrap_or(axis))
    }

    fn spans(&self, variable: &Variable) -> [bool; 2] {
        self.dimensions.map(|d| variable.length(d.name).is_some())
    }

    fn counting(&self, side: usize) -> Axis<'a> {
        Axis {
            source: None,
            values: (0..self.dimensions[side].length)
                .map(|i| i as f64)
                .collect(),
            spans: [side == 0, side == 1],
        }
    }

    fn read(&self, variable: &'a Variable) -> Result<Axis<'a>, Error> {
        let (mut values, spans) = (
            self.file.coordinates(variable, self.indices)?,
            self.spans(variable),
        );
        if spans == [true; 2] {
            let [x, y] = self.dimensions.map(|d| (d.name, d.length));
            values = spread(variable, values, &[y, x]);
        }
        Ok(Axis {
            source: Some(variable),
            values,
            spans,
        })
    }
}

impl Axis<'_> {
    /// Whether it numbers the cells, and does not say where they lie.
    pub(super) fn only_counts(&self) -> bool {
        let Some(source) = self.source else {
            return true;
        };
        let is_measured = source.units().is_some()
            || source.geographic_axis().is_some()
            || source.lower("standard_name").ends_with("_coordinate");
        let counts = self.values.windows(2).all(|pair| pair[1] - pair[0] == 1.0);
        let says_so =
            matches!(source.name(), "i" | "j") || source.lower("long_name").contains("index");
        !is_measured && (counts || says_so)
    }

    /// The value at each sample of a grid of this size.
    pub(super) fn everywhere(self, [columns, rows]: [usize; 2]) -> Vec<f64> {
        match self.spans {
            [true, false] => self.values.repeat(rows),
            [false, true] => (self.values.iter())
                .flat_map(|&value| std::iter::repeat_n(value, columns))
                .collect(),
            _ => self.values,
        }
    }
}

/// Makes NaN of the marks that files leave, undeclared, where they know no longitude and latitude.
pub(super) fn drop_false_positions(x: &mut [f64], y: &mut [f64]) {
    let is_on_globe = |x: f64, y: f64| x.abs() <= 720.0 && y.abs() <= 90.5;
    let positions = || x.iter().copied().zip(y.iter().copied());
    if !positions().any(|(x, y)| is_on_globe(x, y)) {
        return;
    }
    // NEMO leaves these where it left out a processor that had only land.
    let mut marks = vec![(0.0, 0.0), (-1.0, -1.0)];
    marks.retain(|&mark| positions().filter(|&position| position == mark).count() > 1);
    for (x, y) in x.iter_mut().zip(y) {
        if !is_on_globe(*x, *y) || marks.contains(&(*x, *y)) {
            (*x, *y) = (f64::NAN, f64::NAN);
        }
    }
}

/// Lets longitudes run on past the antimeridian, or past 360.
pub(super) fn unwrap_longitudes(longitudes: &mut [f64], columns: usize) {
    if columns <= 2 {
        return;
    }
    let mut above = f64::NAN;
    for row in longitudes.chunks_mut(columns) {
        let mut before = above;
        for longitude in row.iter_mut().filter(|longitude| longitude.is_finite()) {
            if (*longitude - before).abs() > 270.0 {
                *longitude -= 360.0 * ((*longitude - before) / 360.0).round();
            }
            before = *longitude;
        }
        above = row.iter().copied().find(|l| l.is_finite()).unwrap_or(above);
    }
}
