//! Options as a map from their names to plain values.

use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, Visitor};
use serde::ser::SerializeMap;
use serde::{Deserialize, Serialize, Serializer};

use super::{Arity, Declaration, Options, declarations, invalid};
use crate::Fact;

/// Only the options that are set.
impl Serialize for Options {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let set = declarations().filter_map(|option| Some((option.name(), option.get(self)?)));
        let set: Vec<_> = set.collect();
        let mut map = serializer.serialize_map(Some(set.len()))?;
        for (name, value) in &set {
            map.serialize_entry(name, value)?;
        }
        map.end()
    }
}

/// A value may also be given as its text, and one value may stand for a list. An unknown name is
/// an error.
impl<'de> Deserialize<'de> for Options {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Entries)
    }
}

struct Entries;

impl<'de> Visitor<'de> for Entries {
    type Value = Options;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a map of options")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Options, A::Error> {
        let (mut options, mut seen) = (Options::new(), Vec::new());
        while let Some(Key(option)) = map.next_key()? {
            if seen.contains(&option.name()) {
                return Err(de::Error::duplicate_field(option.name()));
            }
            seen.push(option.name());
            map.next_value_seed(Entry(option, &mut options))?;
        }
        Ok(options)
    }
}

// Keys and values fail while they are being read, so that a format can say where they stand.
struct Key(&'static Declaration);

impl<'de> Deserialize<'de> for Key {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let name = String::deserialize(deserializer)?;
        let unknown = || de::Error::custom(format!("there is no option {name:?}"));
        Declaration::named(&name).map(Self).ok_or_else(unknown)
    }
}

struct Entry<'a>(&'static Declaration, &'a mut Options);

impl<'de> DeserializeSeed<'de> for Entry<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        let Self(option, options) = self;
        let set = option.put(options, &Fact::deserialize(deserializer)?);
        set.map_err(|cause| de::Error::custom(invalid(option, &cause)))
    }
}

impl Declaration {
    /// Sets it from plain data, or says what is wrong with that.
    pub(crate) fn put(&self, options: &mut Options, value: &Fact) -> Result<(), String> {
        let takes_many = matches!(self.arity(), Arity::List | Arity::Repeated);
        match value {
            Fact::Null => Ok(()),
            Fact::Array(items) if takes_many && !is_one_value(self, items) => items
                .iter()
                .try_for_each(|item| self.set_item(options, text(self, item)?.as_ref())),
            _ => self.set(options, text(self, value)?.as_ref()),
        }
    }
}

/// Whether `items` are the numbers of one value, as those of a direction are.
fn is_one_value(option: &Declaration, items: &[Fact]) -> bool {
    option.joiner.is_some() && items.first().is_some_and(Fact::is_number)
}

fn text(option: &Declaration, value: &Fact) -> Result<String, String> {
    match (value, option.joiner) {
        (Fact::String(text), _) => Ok(text.clone()),
        (Fact::Bool(_) | Fact::Number(_), _) => Ok(value.to_string()),
        (Fact::Array(items), Some(joiner)) if items.iter().all(Fact::is_number) => {
            Ok(Vec::from_iter(items.iter().map(Fact::to_string)).join(joiner))
        }
        (Fact::Array(items), Some(joiner)) if option.is_listed => {
            let texts: Result<Vec<_>, _> = items.iter().map(|it| text(option, it)).collect();
            Ok(texts?.join(joiner))
        }
        _ => Err(format!("{value} is not one value")),
    }
}
