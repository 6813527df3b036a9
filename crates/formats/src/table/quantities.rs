//! What kind of quantities the chosen columns are.

use super::Table;
use super::forms::{Form, is_same_unit};
use super::names::{self, Fit};
use super::vocabulary::Role;
use crate::Meaning;
use crate::meaning::Hint;

impl Table {
    pub(super) fn names_of(&self, columns: &[usize]) -> [Option<String>; 3] {
        each(columns, |column| self.columns.name(column))
    }

    /// The units that the cells have, and the names do not.
    pub(super) fn units_of(&self, columns: &[usize]) -> [Option<String>; 3] {
        each(columns, |column| {
            let contents = &self.body.contents[column];
            contents
                .unit()
                .filter(|_| contents.is_date() || self.columns.names[column].unit.is_none())
        })
    }

    pub(super) fn are_degrees(&self, columns: &[usize]) -> bool {
        let [x, y] = [0, 1].map(|axis| &self.columns.names[columns[axis]]);
        let is_pair = || self.pairs().iter().any(|pair| pair.columns == columns[..2]);
        x.fit(Role::Longitude) > Fit::None
            && y.fit(Role::Latitude) > Fit::None
            && (x.is_surely_angle() || y.is_surely_angle() || is_pair())
    }

    pub(super) fn meaning_of(&self, columns: &[usize]) -> Meaning {
        let pair = [columns[0], columns[1]];
        let dates = pair.map(|column| self.body.contents[column].is_date());
        let is_degrees = self.are_degrees(columns);
        let are_named = pair
            .iter()
            .all(|&column| self.columns.name(column).is_some())
            && !self.columns.are_bare(&pair);
        let is_map = is_degrees
            || !names::pairs(&pair.map(|column| self.columns.names[column].clone())).is_empty();
        let units_differ = match pair.map(|column| self.stated_unit(column)) {
            [Some(x), Some(y)] => !is_same_unit(x, y) && !is_degrees,
            _ => dates[0] != dates[1],
        };
        Meaning {
            sources: self.names_of(columns),
            measures: pair.map(|column| self.body.contents[column].measure()),
            period: columns.get(2).and_then(|&z| self.period(z)),
            single_precision: self.body.is_single,
            units_differ,
            on_the_ground: Hint(
                [0, 1]
                    .map(|axis| self.columns.names[pair[axis]].compass(axis))
                    .iter()
                    .all(|&fit| fit >= Fit::Qualified),
            ),
            not_a_map: dates.contains(&true) || are_named && !is_map,
            ..Meaning::default()
        }
    }

    fn stated_unit(&self, column: usize) -> Option<&str> {
        let contents = &self.body.contents[column];
        let in_degrees = matches!(contents.form, Form::Angle(None)).then_some("°");
        contents
            .unit()
            .or(self.columns.names[column].unit.as_deref())
            .or(in_degrees)
    }

    /// 360, for directions that lie within one turn and are evidently in degrees.
    pub(super) fn period(&self, column: usize) -> Option<f64> {
        if !self.columns.names[column].is_direction() {
            return None;
        }
        let values = self
            .body
            .numbers(column)
            .filter(|&value| Some(value) != self.options.nodata);
        let (low, high) = values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| {
            (low.min(value), high.max(value))
        });
        let fits_a_turn = low >= 0.0 && high <= 360.0 || low >= -180.0 && high <= 180.0;
        // Radians, sectors, classes and percentages all span less than half a turn of degrees.
        let is_degrees = self
            .stated_unit(column)
            .map_or(high - low > 180.0, |unit| unit == "°");
        (fits_a_turn && is_degrees).then_some(360.0)
    }
}

fn each<'a>(columns: &[usize], text: impl Fn(usize) -> Option<&'a str>) -> [Option<String>; 3] {
    [0, 1, 2].map(|axis| text(*columns.get(axis)?).map(str::to_owned))
}
