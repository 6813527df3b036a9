//! Takes one weight out of a variable font.

use allsorts::binary::read::ReadScope;
use allsorts::font_data::FontData;
use allsorts::tables::variable_fonts::fvar::{FvarTable, VariationAxisRecord};
use allsorts::tables::{Fixed, FontTableProvider};
use allsorts::tag;

use super::{Face, FontError};

impl Face {
    /// The instance of a variable font that is nearest this weight: 400 is regular and 700 bold.
    /// It keeps the kerning of the default instance. Any other face is returned as it is.
    ///
    /// # Errors
    /// If the font's variations are damaged.
    pub fn with_weight(self, weight: u16) -> Result<Self, FontError> {
        let (bytes, index) = self.source();
        let instance = instance(bytes, index, Fixed::from(i32::from(weight.min(1000))));
        match instance.map_err(|cause| FontError::Unusable(cause.to_string()))? {
            Some(bytes) => Self::named_by(bytes.into(), 0, ttf_parser::name_id::TYPOGRAPHIC_FAMILY),
            None => Ok(self),
        }
    }
}

/// A static font, unless this one has the weight already or cannot be given it.
fn instance(
    bytes: &[u8],
    index: u32,
    weight: Fixed,
) -> Result<Option<Vec<u8>>, Box<dyn std::error::Error>> {
    let file = ReadScope::new(bytes).read::<FontData<'_>>()?;
    let tables = file.table_provider(index as usize)?;
    let Some(axes) = tables.table_data(tag::FVAR)? else {
        return Ok(None);
    };
    let axes = ReadScope::new(&axes).read::<FvarTable<'_>>()?;
    let wanted = |axis: VariationAxisRecord| match axis.axis_tag {
        // Apple's older fonts count weights about 1.
        tag::WGHT if axis.max_value >= Fixed::from(100) => {
            weight.max(axis.min_value).min(axis.max_value)
        }
        _ => axis.default_value,
    };
    let place = Vec::from_iter(axes.axes().map(wanted));
    if axes
        .axes()
        .map(|axis| axis.default_value)
        .eq(place.iter().copied())
    {
        return Ok(None);
    }
    Ok(Some(allsorts::variations::instance(&tables, &place)?.0))
}
