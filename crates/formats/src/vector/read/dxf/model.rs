//! The entities of a drawing as features.

use std::collections::{BTreeMap, BTreeSet};

use super::super::attribute::Attribute;
use super::super::features::{COPY_AGAIN, Feature, Features};
use super::super::layers;
use super::blocks::{Drawing, Piece};
use super::frame::Frame;
use super::groups::{self, Record, entities};
use super::lettering;
use crate::note::{Note, grouped};
use crate::{Error, Input, text};

/// The columns that every drawing has. The attributes of its blocks follow.
const COLUMNS: [&str; Features::OF_EVERY_DRAWING] = ["Layer", "Text", "EntityHandle"];

pub(crate) fn read(input: &Input) -> Result<Features, Error> {
    let bytes = input.bytes()?;
    let text = groups::decode(&bytes);
    let records = groups::records(&text)
        .map_err(|(line, cause)| input.invalid(cause).at_line(line).with_remedy(COPY_AGAIN))?;
    let [blocks, model] = ["BLOCKS", "ENTITIES"].map(|name| section(&records, name));
    let mut features = Features::new(input);
    features.look_for_system(input);
    for name in COLUMNS {
        features.add_column(name);
    }
    let wanted = chosen_layer(input, blocks, model)?;
    features.name = wanted.as_deref().map_or(features.name, text::printable);
    let wanted = wanted.map(|it| it.to_uppercase());
    let is_wanted = |layer: &str| {
        (wanted.as_ref()).is_none_or(|it| *it == lettering::unescaped(layer).to_uppercase())
    };
    let mut drawing = Drawing::new(input, blocks);
    for (entity, parts) in entities(model) {
        let is_whole = is_wanted(entity.layer());
        if entity.number(67) == Some(1.0) {
            if is_whole && entity.kind != "VIEWPORT" {
                drawing.skip("in paper space");
            }
        } else if is_whole || entity.kind == "INSERT" {
            let mut pieces = drawing.pieces(entity, parts, 0)?;
            pieces.retain(|piece| is_whole || is_wanted(piece.layer));
            add(input, entity, parts, pieces, &mut features)?;
        }
    }
    features.notes.extend(left_out(&drawing.skipped));
    Ok(features)
}

fn section<'r, 'a>(records: &'r [Record<'a>], name: &str) -> &'r [Record<'a>] {
    let sections = records.split(|it| it.kind == "ENDSEC");
    let mut sections = sections.filter_map(<[_]>::split_first);
    let found = sections.find(|(head, _)| head.kind == "SECTION" && head.text(2) == name);
    found.map_or(&[], |(_, body)| body)
}

fn chosen_layer(
    input: &Input,
    blocks: &[Record<'_>],
    model: &[Record<'_>],
) -> Result<Option<String>, Error> {
    if input.layer().is_none() {
        return Ok(None);
    }
    let in_blocks = blocks.iter().map(Record::layer).filter(|&it| it != "0");
    let drawn = model
        .iter()
        .filter(|it| !matches!(it.kind, "VERTEX" | "SEQEND"));
    let names = BTreeSet::from_iter(drawn.map(Record::layer).chain(in_blocks));
    let mut names = Vec::from_iter(names.into_iter().map(lettering::unescaped));
    Ok(Some(names.swap_remove(layers::choose(input, &names)?)))
}

/// All the geometry of an entity is one feature, and each of its texts another.
fn add(
    input: &Input,
    entity: &Record<'_>,
    parts: &[Record<'_>],
    pieces: Vec<Piece<'_>>,
    features: &mut Features,
) -> Result<(), Error> {
    let described = |layer: &str, text: Option<&str>| {
        let mut feature = Feature::default();
        let values = [
            &lettering::unescaped(layer),
            text.unwrap_or(""),
            entity.text(5),
        ];
        for (column, value) in values.into_iter().enumerate() {
            feature.set(column, Attribute::of_text(value));
        }
        feature.is_text = text.is_some();
        feature
    };
    let mut all = vec![described(entity.layer(), None)];
    all[0].anchor = (entity.kind == "INSERT").then(|| Frame::of(entity).in_world(entity.point(10)));
    for attribute in parts.iter().filter(|it| it.kind == "ATTRIB") {
        let column = features.place_of(&lettering::unescaped(attribute.text(2)));
        let value = lettering::of(attribute);
        all[0].set(column, Attribute::of_cell(&value, text::number(&value)));
    }
    for piece in pieces {
        if let Some(text) = &piece.text {
            all.push(described(piece.layer, Some(text)));
        }
        let place = if piece.text.is_some() {
            all.len() - 1
        } else {
            0
        };
        all[place].absorb(piece.shape);
    }
    let has_heights = |it: &Record<'_>| (30..=38).any(|code| it.number(code).is_some());
    let has_heights = has_heights(entity) || parts.iter().any(has_heights);
    for mut feature in all.into_iter().filter(|it| it.vertices().next().is_some()) {
        if !has_heights && feature.vertices().all(|[_, _, z]| z == 0.0) {
            feature.vertices_mut().for_each(|it| it[2] = f64::NAN);
        }
        features.push(input, feature)?;
    }
    Ok(())
}

fn left_out(skipped: &BTreeMap<&str, usize>) -> Option<Note> {
    /// A message lists this many kinds.
    const MOST: usize = 12;
    let counted =
        |(kind, &count): (&&str, _)| format!("{} {}", grouped(count), text::printable(kind));
    let mut kinds = Vec::from_iter(skipped.iter().take(MOST).map(counted));
    kinds.extend((skipped.len() > MOST).then(|| "and others".into()));
    let note = Note::new(
        "skipped-entities",
        format!("left out: {}", kinds.join(", ")),
    );
    (!skipped.is_empty()).then(|| note.with_fact("entities", skipped.values().sum::<usize>()))
}
