//! The overlays of one map, from their files to its layers.

use std::sync::Arc;

use epure_dataset::Dataset;
use epure_formats::vector::Features;
use epure_formats::{Crs, phrase};
use epure_pen::Color;
use epure_render::map::{Feature, FeatureLayer, Map, Tally};
use epure_render::{Colormap, Filling, Text};

use super::notes::{self, Origin};
use super::stations::{Stations, for_table};
use super::{labels, placing};
use crate::cartography::Cartography;
use crate::error::About;
use crate::job::Run;
use crate::map::POINT;
use crate::{Error, Mention, Options};

/// What `overlay` and `label` add to a map. They are read, brought [`onto`](Self::onto) it and
/// [added](Self::add_to); once it is drawn, they [`report`](Self::report).
#[derive(Debug, Clone, Default)]
pub(crate) struct Overlays {
    /// The files that have been read, and their names, until they are placed.
    files: Vec<(String, Features)>,
    stations: Option<Stations>,
    placed: Vec<Placed>,
    /// The number of the first one's look.
    first_look: usize,
    /// The system that the user has named for them, in place of their own.
    named: Option<Crs>,
}

/// Features in the map's plane.
#[derive(Debug, Clone)]
struct Placed {
    name: String,
    features: Vec<Feature>,
    /// Stations have none.
    origin: Option<Origin>,
    tally: Arc<Tally>,
}

impl Overlays {
    /// Reads all the files that the option `overlay` names.
    pub fn read(run: &mut Run<'_>) -> Result<Self, Error> {
        Self::read_with(run, false)
    }

    /// Likewise where there is no other data, so that the options for tables are theirs.
    pub fn alone(run: &mut Run<'_>) -> Result<Self, Error> {
        Self::read_with(run, true)
    }

    fn read_with(run: &mut Run<'_>, is_alone: bool) -> Result<Self, Error> {
        let asked = &run.options.overlays;
        if asked.legend.len() > asked.overlay.len() && !asked.overlay.is_empty() {
            let [legend, overlay] = ["legend", "overlay"].map(Mention::Option);
            let problem = phrase![legend, " is given more often than ", overlay];
            return Err(Error::options(problem));
        }
        let mut overlays = Self {
            first_look: run.company.overlays_below,
            ..Self::default()
        };
        for path in &asked.overlay {
            let input = run.open_further(path)?;
            let features = match is_alone {
                true => Features::read_with(&input, &for_table(run.options))?,
                false => Features::read(&input).map_err(notes::of_table)?,
            };
            let name = match input.layer() {
                Some(layer) => format!("{}:{layer}", input.name()),
                None => input.name().to_owned(),
            };
            for note in features.notes() {
                let note = note.clone().in_file(&name);
                run.note(if is_alone {
                    note
                } else {
                    note.without_remedy()
                });
            }
            overlays.files.push((name, features));
        }
        Ok(overlays)
    }

    /// Has the stations of `dataset` bear those labels that no overlay has a column for.
    pub fn with_stations(mut self, run: &mut Run<'_>, dataset: &Dataset) -> Result<Self, Error> {
        let wanted = self.unknown_labels(run.options);
        if !wanted.is_empty() {
            self.stations = Stations::of(run, dataset, &wanted)?;
        }
        Ok(self)
    }

    fn unknown_labels<'a>(&self, options: &'a Options) -> Vec<&'a str> {
        let is_known = |name: &str| self.files.iter().any(|it| it.1.column(name).is_some());
        let asked = options.overlays.label.iter().map(String::as_str);
        asked.filter(|name| !is_known(name)).collect()
    }

    /// Takes them all to be in a system that was `named`, if one was.
    pub fn in_system(self, named: Option<Crs>) -> Self {
        Self { named, ..self }
    }

    fn crs_of(&self, features: &Features) -> Option<Crs> {
        self.named.clone().or_else(|| placing::crs_of(features))
    }

    /// Whether it marks the stations of the map's data.
    pub fn has_stations(&self) -> bool {
        self.placed.iter().any(|it| it.origin.is_none())
    }

    /// The system and the bounds of the first that has any geometry, before it is placed.
    pub fn extent(&self) -> Option<(Option<Crs>, [[f64; 2]; 2])> {
        let extent = |(_, it): &(_, Features)| Some((self.crs_of(it), it.bounds()?));
        self.files.iter().find_map(extent)
    }

    /// Brings all into the plane of `map`, with their labels.
    pub fn onto(mut self, run: &mut Run<'_>, map: &Cartography) -> Result<Self, Error> {
        self.check_labels(run)?;
        let asked = &run.options.overlays.label;
        for (file, features) in std::mem::take(&mut self.files) {
            let (system, origin) =
                notes::system_for(run, &file, self.crs_of(&features), features.bounds(), map);
            let way = map.for_layer(run, system.as_ref()).about(&file)?;
            let label = labels::of(&features, asked);
            let all = features.as_slice().iter();
            self.placed.push(Placed {
                name: features.name().to_owned(),
                features: all
                    .map(|it| placing::placed(&features, it, &label(it), &way))
                    .collect(),
                origin: Some(origin),
                tally: Arc::default(),
            });
        }
        if let Some(stations) = self.stations.take() {
            let way = map.for_layer(run, stations.system.as_ref())?;
            let placed = |(at, label): &([f64; 2], String)| {
                Some(Feature::new().with_point(way.point(*at)?).with_label(label))
            };
            self.placed.push(Placed {
                name: "Stations".to_owned(),
                features: stations.labelled.iter().filter_map(placed).collect(),
                origin: None,
                tally: Arc::default(),
            });
        }
        Ok(self)
    }

    fn check_labels(&self, run: &mut Run<'_>) -> Result<(), Error> {
        let mut unknown = self.unknown_labels(run.options);
        unknown.retain(|name| !self.stations.as_ref().is_some_and(|it| it.has(name)));
        let files = self
            .files
            .iter()
            .map(|(file, it)| (file.as_str(), it.columns()));
        let stations = self
            .stations
            .iter()
            .map(|it| (it.file.as_str(), &it.columns[..]));
        match (unknown.first(), &Vec::from_iter(files.chain(stations))[..]) {
            (None, _) => Ok(()),
            (Some(_), []) => {
                let reason = phrase![" without stations or ", Mention::Option("overlay")];
                run.note_unused(&["label"], reason);
                Ok(())
            }
            (Some(name), known) => Err(labels::unknown(name, known)),
        }
    }

    /// Adds a layer for each. With `own_style`, the options for lines, fills and the key are theirs
    /// and not the data's.
    pub fn add_to<'a>(
        &'a self,
        mut map: Map<'a>,
        options: &Options,
        own_style: bool,
    ) -> Result<Map<'a>, Error> {
        for (index, placed) in self.placed.iter().enumerate() {
            let mut layer = FeatureLayer::new(&placed.features[..])
                .with_name(&placed.name)
                .with_tally(placed.tally.clone());
            if placed.origin.is_none() {
                map = map.with_layer(layer.with_line_color(Color::BLACK).with_framing(true));
                continue;
            }
            let own_name = options.figure.zlabel.as_ref().filter(|_| own_style);
            let legend = match options.overlays.legend.get(index).or(own_name) {
                _ if options.colors.no_key => Text::default(),
                Some(text) => Text::parse(text)?,
                None => Text::from(&placed.name),
            };
            layer = layer.with_look(self.first_look + index).with_legend(legend);
            if own_style {
                layer = styled(layer, options)?;
            }
            map = map.with_layer(layer);
        }
        Ok(map)
    }

    /// Tells what the drawings so far have left out.
    pub fn report(&self, run: &mut Run<'_>) {
        for Placed { origin, tally, .. } in &self.placed {
            let outside = origin.as_ref().filter(|_| tally.is_outside());
            run.note_all(outside.map(Origin::outside).as_slice());
            run.note_all(notes::omitted(origin.as_ref(), tally).as_slice());
        }
    }
}

fn styled<'a>(mut layer: FeatureLayer<'a>, options: &Options) -> Result<FeatureLayer<'a>, Error> {
    if let Some(points) = options.colors.line_width {
        layer = layer.with_line_width(points * POINT);
    }
    if let Some(color) = options.colors.line_color {
        layer = layer.with_line_color(color);
    }
    if let Some(colormap) = &options.figure.colormap {
        let colormap: Colormap = colormap.parse()?;
        let first = colormap.list().and_then(|list| list.first().copied());
        layer = layer.with_filling(first.unwrap_or(Filling::Color(colormap.color(0.5))));
    }
    Ok(layer.with_fill(options.levels.fill))
}
