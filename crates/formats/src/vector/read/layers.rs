//! Chooses among the layers of a file.

use crate::{Error, Input, text};

/// The place among `names` of the layer that the input asks for, or of the only one.
pub(crate) fn choose(input: &Input, names: &[impl AsRef<str>]) -> Result<usize, Error> {
    /// A message lists this many.
    const MOST: usize = 24;
    let names = || names.iter().map(AsRef::as_ref);
    let mut shown = Vec::from_iter(names().take(MOST).map(text::excerpt));
    let Some(first) = names().next() else {
        return Err(input.invalid("it has no layer of points, lines or polygons"));
    };
    let count = names().count();
    shown.extend((count > MOST).then(|| format!("and {} more", count - MOST)));
    let (listed, file) = (shown.join(", "), input.name());
    let quote = if first.contains(' ') { "\"" } else { "" };
    let remedy = format!("name one, as in {quote}{file}:{first}{quote}");
    match input.layer() {
        None if count == 1 => Ok(0),
        None => {
            let cause = format!("it has {count} layers: {listed}");
            Err(input.ambiguous(cause).with_remedy(remedy))
        }
        Some(wanted) => {
            let lower = wanted.to_lowercase();
            let exact = names().position(|name| name == wanted);
            let found = exact.or_else(|| names().position(|name| name.to_lowercase() == lower));
            let cause = format!("there is no layer \"{wanted}\", only {listed}");
            found.ok_or_else(|| input.invalid(cause).with_remedy(remedy))
        }
    }
}
