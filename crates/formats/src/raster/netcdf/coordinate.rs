//! The numbers, dates or labels along one dimension, and the nearest of them to what is asked.

use super::file::File;
use super::variable::Variable;
use crate::Clock;
use crate::date::Date;
use crate::note::{Note, rounded};
use crate::raster::selection;
use crate::{Cut, Error, Input, text};

/// Within an axis, no value is more than half a step from the nearest. Months differ a little.
const FAR: f64 = 0.6;

#[derive(Clone)]
pub(super) struct Coordinate {
    name: String,
    length: u64,
    /// Empty if it only counts from 0.
    pub(super) values: Vec<f64>,
    labels: Vec<String>,
    units: Option<String>,
    clock: Option<Clock>,
    is_longitude: bool,
}

impl Coordinate {
    pub(super) fn counting(name: &str, length: u64) -> Self {
        Self {
            name: name.to_owned(),
            length,
            values: Vec::new(),
            labels: Vec::new(),
            units: None,
            clock: None,
            is_longitude: false,
        }
    }

    /// These `values` of a variable.
    pub(super) fn new(variable: &Variable, values: Vec<f64>) -> Self {
        Self {
            units: variable.units(),
            clock: variable.clock(),
            is_longitude: variable.geographic_axis() == Some(0),
            length: values.len() as u64,
            values,
            ..Self::counting(variable.name(), 0)
        }
    }

    pub(super) fn read(file: &File<'_>, variable: &Variable, length: u64) -> Result<Self, Error> {
        if variable.is_numeric() {
            return Ok(Self::new(variable, file.coordinates(variable, &[])?));
        }
        let mut coordinate = Self::counting(variable.name(), length);
        coordinate.labels = file.labels(variable)?;
        coordinate.labels.resize(length as usize, String::new());
        // WRF writes its times as text.
        let days = |label: &String| Date::parse_iso(label)?.days_since_1970();
        if let Some(days) = coordinate.labels.iter().map(days).collect() {
            (coordinate.values, coordinate.clock) = (days, Some(Clock::DAYS));
        }
        Ok(coordinate)
    }

    pub(super) fn length(&self) -> u64 {
        self.length
    }

    /// Whether `wanted` is of a kind that this coordinate can look up.
    pub(super) fn understands(&self, wanted: &str) -> bool {
        self.label(wanted).is_some()
            || self.number(wanted).is_some()
            || (self.clock.is_some() && selection::date(wanted).is_some())
    }

    fn label(&self, wanted: &str) -> Option<usize> {
        let labels = || self.labels.iter();
        (labels().position(|label| label == wanted))
            .or_else(|| labels().position(|label| label.eq_ignore_ascii_case(wanted)))
    }

    fn number(&self, wanted: &str) -> Option<f64> {
        let bare = self.units.as_ref().and_then(|u| wanted.strip_suffix(&**u));
        let number = text::number(bare.unwrap_or(wanted).trim());
        number.filter(|number| number.is_finite() && self.labels.is_empty())
    }

    fn value(&self, index: u64) -> f64 {
        let stated = self.values.get(index as usize);
        stated.copied().unwrap_or(index as f64)
    }

    /// The place at `index`, as a user would give it.
    pub(super) fn spell(&self, index: u64) -> String {
        let date = || self.clock?.spell(self.value(index));
        let label = || self.labels.get(index as usize).cloned();
        (date().or_else(label)).unwrap_or_else(|| rounded(self.value(index)))
    }

    pub(super) fn cut(&self, dimension: &str, index: u64) -> Cut {
        let units = self.units.as_ref().filter(|_| self.clock.is_none());
        let units = units.map_or(String::new(), |units| format!(" {units}"));
        Cut {
            dimension: dimension.to_owned(),
            index,
            length: self.length,
            value: match self.labels[..] {
                [] => self.value(index),
                _ => index as f64,
            },
            text: self.spell(index) + &units,
        }
    }

    /// What there is to choose from.
    fn offer(&self) -> String {
        const SHOWN: usize = 20;
        match self.length {
            0 => "is empty".into(),
            1 => format!("is only {}", self.spell(0)),
            _ if self.clock.is_none() && !self.labels.is_empty() => {
                let more = if self.labels.len() > SHOWN {
                    ", .."
                } else {
                    ""
                };
                let shown = &self.labels[..self.labels.len().min(SHOWN)];
                format!("has {}{more}", shown.join(", "))
            }
            length => format!("runs from {} to {}", self.spell(0), self.spell(length - 1)),
        }
    }

    /// The index of a label, or the nearest to a number or a date.
    pub(super) fn find(
        &self,
        input: &Input,
        wanted: &str,
        notes: &mut Vec<Note>,
    ) -> Result<u64, Error> {
        if let Some(index) = self.label(wanted) {
            return Ok(index as u64);
        }
        let name = &self.name;
        let refusal = |cause: String| {
            (input.invalid(cause))
                .with_remedy(format!("choose within {name}, which {}", self.offer()))
        };
        let found = match (self.number(wanted), selection::date(wanted), self.clock) {
            (Some(number), ..) if self.values.is_empty() => {
                let index = (number.round() as u64).min(self.length.saturating_sub(1));
                Some((index, (number - index as f64).abs() > FAR))
            }
            (Some(number), ..) => self.nearest(&self.values, number),
            (_, Some(date), Some(clock)) => {
                let calendar = clock.calendar;
                let instant = calendar
                    .instant(date)
                    .ok_or_else(|| refusal(format!("its {calendar} calendar has no {wanted}")))?;
                let instant_of = |&value: &f64| clock.instant(value).unwrap_or(f64::NAN);
                self.nearest(&Vec::from_iter(self.values.iter().map(instant_of)), instant)
            }
            (_, Some(_), None) => return Err(refusal(format!("{name} does not hold dates"))),
            _ => None,
        };
        let (index, is_far) =
            found.ok_or_else(|| refusal(format!("{name} has no \"{}\"", text::excerpt(wanted))))?;
        if is_far {
            let (offer, used) = (self.offer(), self.spell(index));
            let text = format!("{wanted} lies outside {name}, which {offer}, and {used} is used");
            let note = Note::new("outside-axis", text).with_fact("coordinate", &**name);
            notes.push(note.with_fact("wanted", wanted).with_fact("used", used));
        }
        Ok(index)
    }

    /// The index of the place nearest to `wanted`, and whether even that is far.
    fn nearest(&self, places: &[f64], wanted: f64) -> Option<(u64, bool)> {
        let beyond = |place: f64, from: f64| match place - from {
            step if self.is_longitude && step.abs() > 180.0 => {
                step - 360.0 * (step / 360.0).round()
            }
            step => step,
        };
        // Of two as near, the later: the mean of a day is stamped at its noon. Of -180 and 180,
        // the one that was asked for.
        let rank = |index: usize| {
            let step = beyond(places[index], wanted);
            (step.abs(), step < 0.0, (places[index] - wanted).abs())
        };
        let known = (0..places.len()).filter(|&index| places[index].is_finite());
        let index = known.reduce(|best, next| if rank(next) < rank(best) { next } else { best })?;
        let near = &places[index.saturating_sub(1)..places.len().min(index + 2)];
        let steps = near.iter().map(|&place| beyond(place, places[index]).abs());
        // A lone value still stands for itself in single precision.
        let reach = (FAR * steps.fold(0.0, f64::max)).max(wanted.abs() * 1e-7);
        let is_within = places.iter().any(|&p| p < wanted) && places.iter().any(|&p| p > wanted);
        Some((index as u64, rank(index).0 > reach && !is_within))
    }
}
