//! A variable and its attributes.

use netcdf_reader::{NcAttrValue, NcType, NcVariable};

use crate::Clock;
use crate::raster::number::Number;
use crate::text;

/// A variable, named with the path of its group.
#[derive(Clone)]
pub(super) struct Variable {
    pub(super) path: String,
    pub(super) details: NcVariable,
}

impl Variable {
    pub(super) fn name(&self) -> &str {
        &self.details.name
    }

    /// The path of its group, which ends in `/` unless it is empty.
    pub(super) fn group(&self) -> &str {
        self.path.strip_suffix(self.name()).unwrap_or_default()
    }

    pub(super) fn attribute(&self, name: &str) -> Option<&NcAttrValue> {
        self.details.attribute(name).map(|found| &found.value)
    }

    pub(super) fn text(&self, attribute: &str) -> Option<String> {
        let text = self.attribute(attribute)?.as_string()?;
        Some(text.trim_matches(['\0', ' ']).to_owned()).filter(|text| !text.is_empty())
    }

    /// An attribute's text in lower case, which is empty if there is none.
    pub(super) fn lower(&self, attribute: &str) -> String {
        self.text(attribute).unwrap_or_default().to_lowercase()
    }

    /// The names of the variables that an attribute lists, without their groups.
    pub(super) fn listed(&self, attribute: &str) -> Vec<String> {
        let list = self.text(attribute).unwrap_or_default();
        let names = list.split([' ', ',', '\t', '\n']);
        let names = names.filter_map(|path| path.rsplit('/').next());
        names.map(str::to_owned).collect()
    }

    /// An attribute's numbers, also where they were written as text, such as `-9999.f`.
    pub(super) fn numbers(&self, attribute: &str) -> Vec<f64> {
        let Some(text) = self.text(attribute) else {
            let numbers = self.attribute(attribute).and_then(NcAttrValue::as_f64_vec);
            return numbers.unwrap_or_default();
        };
        let words = text.split([' ', ',', '[', ']']);
        let numbers = words.filter_map(|word| text::number(word.trim_end_matches('f')));
        numbers.collect()
    }

    pub(super) fn number(&self, attribute: &str) -> Option<f64> {
        self.numbers(attribute).first().copied()
    }

    /// The names of the dimensions, but for the one that counts the letters of a text.
    pub(super) fn dimensions(&self) -> Vec<&str> {
        let all = &self.details.dimensions;
        let letters = usize::from(self.details.dtype == NcType::Char);
        let counted = all.iter().take(all.len().saturating_sub(letters));
        counted.map(|dimension| dimension.name.as_str()).collect()
    }

    pub(super) fn length(&self, dimension: &str) -> Option<u64> {
        let mut all = self.details.dimensions.iter();
        Some(all.find(|known| known.name == dimension)?.size)
    }

    /// The start and end along each dimension, where some are cut at `indices`.
    pub(super) fn spans(&self, indices: &[(&str, u64)]) -> Vec<[u64; 2]> {
        Vec::from_iter(self.details.dimensions.iter().map(|dimension| {
            let cut = indices.iter().find(|(name, _)| *name == dimension.name);
            cut.map_or([0, dimension.size], |&(_, index)| [index, index + 1])
        }))
    }

    /// Whether each of its dimensions is one of `other`'s.
    pub(super) fn lies_within(&self, other: &Self) -> bool {
        (self.dimensions().iter()).all(|name| self.length(name) == other.length(name))
    }

    /// Whether it is named after its one dimension.
    pub(super) fn is_coordinate(&self) -> bool {
        self.dimensions() == [self.name()]
    }

    /// The type of its numbers, if it holds numbers.
    pub(super) fn stored(&self) -> Option<Number> {
        Some(match self.details.dtype {
            NcType::Byte => Number::I8,
            NcType::UByte => Number::U8,
            NcType::Short => Number::I16,
            NcType::UShort => Number::U16,
            NcType::Int => Number::I32,
            NcType::UInt => Number::U32,
            NcType::Int64 => Number::I64,
            NcType::UInt64 => Number::U64,
            NcType::Float => Number::F32,
            NcType::Double => Number::F64,
            _ => return None,
        })
    }

    /// The valid range as it is written, with an infinity for a bound that is left out.
    pub(super) fn stated_range(&self) -> Option<[f64; 2]> {
        let [least, most] = match self.numbers("valid_range")[..] {
            [least, most] => [Some(least), Some(most)],
            _ => ["valid_min", "valid_max"].map(|name| self.number(name)),
        }
        .map(|bound| bound.filter(|bound| !bound.is_nan()));
        least.or(most).map(|_| {
            [
                least.unwrap_or(f64::NEG_INFINITY),
                most.unwrap_or(f64::INFINITY),
            ]
        })
    }

    /// Classic files have no unsigned types, and say so in an attribute or by a range past 127.
    pub(super) fn meant_type(&self, stored: Number) -> Number {
        let is_high = |[least, most]: [f64; 2]| least >= 0.0 && (128.0..256.0).contains(&most);
        let is_plain = self.attribute("scale_factor").is_none();
        match (self.lower("_Unsigned").as_str(), stored) {
            ("true", Number::I8) => Number::U8,
            ("true", Number::I16) => Number::U16,
            ("true", Number::I32) => Number::U32,
            ("true", Number::I64) => Number::U64,
            ("false", Number::U8) => Number::I8,
            ("", Number::I8) if is_plain && self.stated_range().is_some_and(is_high) => Number::U8,
            _ => stored,
        }
    }

    pub(super) fn is_numeric(&self) -> bool {
        self.stored().is_some()
    }

    pub(super) fn is_text(&self) -> bool {
        matches!(self.details.dtype, NcType::Char | NcType::String)
    }

    pub(super) fn clock(&self) -> Option<Clock> {
        let calendar = self.text("calendar").or_else(|| self.text("calendar_type"));
        Clock::new(&self.text("units")?, calendar.as_deref())
    }

    /// Its units, unless they only say that it has none.
    pub(super) fn units(&self) -> Option<String> {
        const NONE: [&str; 6] = ["1", "-", "none", "count", "index", "dimensionless"];
        self.text("units")
            .filter(|units| !NONE.contains(&units.to_lowercase().as_str()))
    }

    pub(super) fn label(&self) -> String {
        let short = self.text("long_name").filter(|name| name.len() <= 60);
        short.unwrap_or_else(|| self.details.name.clone())
    }
}
