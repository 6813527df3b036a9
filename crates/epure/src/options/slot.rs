//! The fields that hold options: a switch, one value, or several.

use std::ffi::OsStr;

use super::rules::Rule;
use super::values::Value;
use crate::Fact;

pub(super) trait Slot {
    type Item: Value;

    fn put(&mut self, item: Self::Item);

    /// What was put, which is nothing for a switch that is off.
    fn items(&self) -> &[Self::Item];

    fn data(&self) -> Option<Fact> {
        self.items().first().map(Value::data)
    }

    /// Puts the values of all `texts`, or of none.
    fn set(&mut self, texts: &[&OsStr], rules: &[Rule<Self::Item>]) -> Result<(), String> {
        let parse = |text: &&OsStr| {
            let item = Self::Item::parse_native(text)?;
            rules.iter().try_for_each(|rule| rule(&item))?;
            Ok(item)
        };
        let items: Result<Vec<_>, String> = texts.iter().map(parse).collect();
        items?.into_iter().for_each(|item| self.put(item));
        Ok(())
    }

    fn check(&self, rules: &[Rule<Self::Item>]) -> Result<(), String> {
        let check = |item| rules.iter().try_for_each(|rule| rule(item));
        self.items().iter().try_for_each(check)
    }
}

impl Slot for bool {
    type Item = bool;

    fn put(&mut self, on: bool) {
        *self = on;
    }

    fn items(&self) -> &[bool] {
        if *self { &[true] } else { &[] }
    }
}

impl<T: Value> Slot for Option<T> {
    type Item = T;

    fn put(&mut self, item: T) {
        *self = Some(item);
    }

    fn items(&self) -> &[T] {
        self.as_slice()
    }
}

impl<T: Value> Slot for Vec<T> {
    type Item = T;

    fn put(&mut self, item: T) {
        self.push(item);
    }

    fn items(&self) -> &[T] {
        self
    }

    fn data(&self) -> Option<Fact> {
        (!self.is_empty()).then(|| self.iter().map(Value::data).collect())
    }
}
