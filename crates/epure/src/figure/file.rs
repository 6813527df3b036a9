//! Reads the figure file, version 1.

use std::ops::Range;
use std::path::{Path, PathBuf};

use toml::Spanned;
use toml::de::{DeString, DeTable, DeValue};

use super::keys::{self, Place};
use super::report::Origin;
use super::scope::Scope;
use super::{Coordinate, Figure, Kind, Layer, MAX_PANELS, Panel, text};
use crate::error::About;
use crate::options::Declaration;
use crate::{Error, Fact, Source, Task};

const VERSION: u64 = 1;

/// The keys that are no options: of the figure, of a panel and of a layer.
const OF_FIGURE: [&str; 5] = [
    "version",
    "panel",
    "panels-per-row",
    "shared-key",
    "letters",
];
const OF_PANEL: [&str; 1] = ["layer"];
const OF_LAYER: [&str; 6] = ["contour", "formula", "trace", "curve", "text", "at"];

type Value<'a> = Spanned<DeValue<'a>>;

pub(super) fn read(source: Source) -> Result<Figure, Error> {
    let (name, path) = (source.name().to_owned(), source.path().map(Path::to_owned));
    let folder = path.as_deref().filter(|_| source.is_path());
    let folder = folder.and_then(Path::parent).unwrap_or(Path::new(""));
    let text = source.raw_stream().and_then(text::read).about(&name)?;
    let reader = Reader {
        origin: Origin {
            file: Some(name.clone()),
            path: Vec::new(),
        },
        starts: text.match_indices('\n').map(|it| it.0 + 1).collect(),
        text: &text,
        folder,
    };
    let table = DeTable::parse(&text).map_err(|error| reader.syntax(&error))?;
    let figure = reader.figure(table.get_ref())?;
    let file = Some((name, path));
    Ok(Figure { file, ..figure })
}

struct Reader<'a> {
    origin: Origin,
    text: &'a str,
    /// Where each line but the first starts.
    starts: Vec<usize>,
    folder: &'a Path,
}

impl Reader<'_> {
    fn line(&self, span: Range<usize>) -> usize {
        self.starts.partition_point(|&start| start <= span.start) + 1
    }

    fn mistake(&self, span: Range<usize>, problem: impl Into<String>) -> Error {
        self.at(span, Error::data(problem.into()))
    }

    fn at(&self, span: Range<usize>, error: Error) -> Error {
        self.origin.error_at(Some(self.line(span)), error)
    }

    fn syntax(&self, error: &toml::de::Error) -> Error {
        let span = error.span().unwrap_or(0..0);
        let line = self.text.lines().nth(self.line(span.clone()) - 1);
        let error = self.mistake(span, error.message().trim().replace('\n', "; "));
        match line.and_then(text::remedy) {
            Some(remedy) => error.with_remedy(remedy),
            None => error,
        }
    }

    fn figure(&self, table: &DeTable<'_>) -> Result<Figure, Error> {
        // A later version may have keys that this one would call mistakes.
        let Some(version) = table.get("version") else {
            let error = self.mistake(
                0..0,
                "the file does not say which version of the format it has",
            );
            return Err(error.with_remedy(format!("begin it with `version = {VERSION}`")));
        };
        match self.fact(version)?.as_u64() {
            Some(VERSION) => {}
            Some(later @ VERSION..) => {
                let problem = format!(
                    "version {later} is newer than this program, which reads version {VERSION}"
                );
                return Err(self.mistake(version.span(), problem));
            }
            _ => {
                return Err(self.mistake(
                    version.span(),
                    format!("`version` must be {VERSION}, without quotes"),
                ));
            }
        }
        let mut figure = Figure {
            scope: self.scope(table, Place::Figure)?,
            has_shared_key: self.switch(table, "shared-key")? == Some(true),
            is_unlettered: self.switch(table, "letters")? == Some(false),
            ..Figure::default()
        };
        if let Some(value) = table.get("panels-per-row") {
            let count = self
                .fact(value)?
                .as_u64()
                .filter(|it| (1..=MAX_PANELS as u64).contains(it));
            let problem = format!("`panels-per-row` must be a whole number from 1 to {MAX_PANELS}");
            figure.panels_per_row =
                Some(count.ok_or_else(|| self.mistake(value.span(), problem))? as usize);
        }
        for (line, table) in self.tables(table, "panel")? {
            let scope = Scope {
                line,
                ..self.scope(table, Place::Panel)?
            };
            let layers = self.tables(table, "panel.layer")?.into_iter();
            let layers = layers.map(|(line, table)| self.layer(line, table));
            let layers = layers.collect::<Result<_, _>>()?;
            figure.panels.push(Panel { scope, layers });
        }
        Ok(figure)
    }

    /// The tables of this `name` within `outer`, each with its line. One may stand alone.
    fn tables<'t>(
        &self,
        outer: &'t DeTable<'t>,
        name: &str,
    ) -> Result<Vec<(Option<usize>, &'t DeTable<'t>)>, Error> {
        let key = name.rsplit('.').next().unwrap_or(name);
        let table = |value: &'t Value<'t>| match value.get_ref() {
            DeValue::Table(table) => Ok((Some(self.line(value.span())), table)),
            _ => Err(self.mistake(
                value.span(),
                format!("each {key} begins with a line `[[{name}]]`"),
            )),
        };
        outer
            .get(key)
            .map_or(&[][..], items)
            .iter()
            .map(table)
            .collect()
    }

    fn layer(&self, line: Option<usize>, table: &DeTable<'_>) -> Result<Layer, Error> {
        let mut scope = self.scope(table, Place::Layer)?;
        let kinds = OF_LAYER[..5]
            .iter()
            .filter_map(|&key| Some((key, table.get(key)?)));
        let mut kinds = Vec::from_iter(kinds);
        kinds.sort_by_key(|it| it.1.span().start);
        let by_option = |name| scope.line_of(name);
        scope.line = match kinds.first() {
            Some((_, value)) => Some(self.line(value.span())),
            None => by_option("image").or(by_option("overlay")).or(line),
        };
        let kind = match kinds[..] {
            [(first, _), (second, value), ..] => {
                let error = self.mistake(
                    value.span(),
                    format!("a layer cannot be both `{first}` and `{second}`"),
                );
                return Err(error.with_remedy("begin another with `[[panel.layer]]`"));
            }
            [("contour", value)] => Kind::Contour(self.files(value)?),
            [("formula", value)] => Kind::Contour(Source::formula(self.text(value)?)),
            [("trace", value)] => Kind::Trace(self.files(value)?),
            [("curve", value)] => {
                let texts = items(value)
                    .iter()
                    .map(|it| self.text(it).map(str::to_owned));
                Kind::Curve(Source::of_formulas(texts.collect::<Result<_, _>>()?))
            }
            [(_, value)] => Kind::Text(self.text(value)?.to_owned(), self.place(table, value)?),
            [] if scope.options.get("image").is_some() => Kind::Image(None),
            [] if scope.options.get("overlay").is_some() => Kind::Overlay(None),
            [] => {
                let error = Error::data("this layer does not say what it shows");
                let remedy = "give it one of `contour`, `formula`, `trace`, `curve`, `overlay`, `image` and `text`";
                return Err(self.origin.error_at(line, error.with_remedy(remedy)));
            }
        };
        match table.get("at") {
            Some(at) if !matches!(kind, Kind::Text(..)) => {
                Err(self.mistake(at.span(), "`at` is only for a layer of `text`"))
            }
            _ => Ok(Layer { scope, kind }),
        }
    }

    /// Where a layer's `text` stands.
    fn place(&self, table: &DeTable<'_>, text: &Value<'_>) -> Result<[Coordinate; 2], Error> {
        let Some(at) = table.get("at") else {
            return Err(self.mistake(text.span(), "`text` needs its place, as `at = [X, Y]`"));
        };
        let coordinate = |value| {
            let fact = self.fact(value).ok()?;
            let date = || fact.as_str()?.parse().ok().map(Coordinate::Date);
            fact.as_f64().map(Coordinate::Number).or_else(date)
        };
        let place = match items(at) {
            [x, y] => coordinate(x).zip(coordinate(y)).map(Into::into),
            _ => None,
        };
        place.ok_or_else(|| self.mistake(at.span(), "`at` takes two numbers or dates, as `[X, Y]`"))
    }

    /// The options in the table of a figure, a panel or a layer.
    fn scope(&self, table: &DeTable<'_>, here: Place) -> Result<Scope, Error> {
        let mut scope = Scope::default();
        for (key, value) in in_order(table) {
            if own_keys(here).contains(&&**key.get_ref()) {
                continue;
            }
            let option = option(key.get_ref(), here).map_err(|it| self.at(key.span(), it))?;
            let mut fact = match value.get_ref() {
                DeValue::Table(pairs) if option.placeholder().contains('=') => self.pairs(pairs)?,
                _ => self.fact(value)?,
            };
            self.resolve_paths(option, &mut fact);
            match &fact {
                // That takes back an outer default, of any kind.
                Fact::Bool(false) => scope.take_back(option.name()),
                Fact::Array(items) if items.is_empty() => scope.take_back(option.name()),
                _ => option.put(&mut scope.options, &fact).map_err(|cause| {
                    let problem = format!("invalid value for `{}`: {cause}", key.get_ref());
                    self.mistake(key.span(), problem)
                })?,
            }
            scope.lines.push((option.name(), self.line(key.span())));
        }
        Ok(scope)
    }

    /// Makes the names of files start from the figure's folder. A font or a system may also be
    /// given in other ways.
    fn resolve_paths(&self, option: &Declaration, fact: &mut Fact) {
        let placeholder = option.placeholder();
        match fact {
            Fact::Array(items) => items
                .iter_mut()
                .for_each(|it| self.resolve_paths(option, it)),
            Fact::String(text)
                if placeholder.contains("FILE") || placeholder.contains("SYSTEM") =>
            {
                let path = self.path(text);
                let is_named_so = |ending| text.to_lowercase().ends_with(ending);
                let is_file = !(placeholder.contains('|') || placeholder.contains("SYSTEM"))
                    || path.is_file()
                    || [".prj", ".ttf", ".otf", ".ttc"]
                        .into_iter()
                        .any(is_named_so);
                if is_file {
                    *text = path.to_string_lossy().into_owned();
                }
            }
            _ => {}
        }
    }

    /// One file or folder, or a list of them.
    fn files(&self, value: &Value<'_>) -> Result<Source, Error> {
        let paths = items(value).iter().map(|it| Ok(self.path(self.text(it)?)));
        match paths.collect::<Result<Vec<_>, Error>>()? {
            paths if paths.is_empty() => Err(self.mistake(value.span(), "this list names no file")),
            paths => Ok(Source::files(paths)),
        }
    }

    fn path(&self, text: &str) -> PathBuf {
        self.folder.join(text)
    }

    fn switch(&self, table: &DeTable<'_>, key: &str) -> Result<Option<bool>, Error> {
        let switch = |value: &Value<'_>| {
            let not_so = || self.mistake(value.span(), format!("`{key}` must be true or false"));
            value.get_ref().as_bool().ok_or_else(not_so)
        };
        table.get(key).map(switch).transpose()
    }

    fn text<'v>(&self, value: &'v Value<'_>) -> Result<&'v str, Error> {
        let Some(text) = value.get_ref().as_str() else {
            return Err(self.mistake(value.span(), "text in quotes is needed here"));
        };
        text::check(text).map_err(|it| self.at(value.span(), it))?;
        Ok(text)
    }

    /// `{ level = 500 }` as `["level=500"]`, in the order in which they are written.
    fn pairs(&self, table: &DeTable<'_>) -> Result<Fact, Error> {
        let pair = |(name, value): (&Spanned<DeString<'_>>, &Value<'_>)| {
            let word = |item| {
                Ok(self.fact(item)?)
                    .map(|it: Fact| it.as_str().map_or_else(|| it.to_string(), str::to_owned))
            };
            let words: Result<Vec<_>, Error> = items(value).iter().map(word).collect();
            Ok(format!("{}={}", name.get_ref(), words?.join(",")))
        };
        in_order(table).into_iter().map(pair).collect()
    }

    fn fact(&self, value: &Value<'_>) -> Result<Fact, Error> {
        Ok(match value.get_ref() {
            DeValue::String(_) => self.text(value)?.into(),
            DeValue::Integer(number) => i64::from_str_radix(number.as_str(), number.radix())
                .map_err(|_| self.mistake(value.span(), "this number is too large"))?
                .into(),
            // The option says what it thinks of `inf` and `nan`.
            DeValue::Float(number) => match number.as_str().parse::<f64>() {
                Ok(number) if number.is_finite() => number.into(),
                _ => number.as_str().into(),
            },
            DeValue::Boolean(switch) => (*switch).into(),
            DeValue::Datetime(date) => date.to_string().into(),
            DeValue::Array(items) => items
                .iter()
                .map(|it| self.fact(it))
                .collect::<Result<_, _>>()?,
            DeValue::Table(_) => {
                return Err(
                    self.mistake(value.span(), "a value is needed here, and this is a table")
                );
            }
        })
    }
}

fn in_order<'t>(table: &'t DeTable<'t>) -> Vec<(&'t Spanned<DeString<'t>>, &'t Value<'t>)> {
    let mut entries = Vec::from_iter(table.iter());
    entries.sort_by_key(|(key, _)| key.span().start);
    entries
}

/// The items of an array, or the one value that stands for it.
fn items<'t>(value: &'t Value<'t>) -> &'t [Value<'t>] {
    value
        .get_ref()
        .as_array()
        .map_or(std::slice::from_ref(value), |it| it)
}

fn own_keys(place: Place) -> &'static [&'static str] {
    match place {
        Place::Figure => &OF_FIGURE,
        Place::Panel => &OF_PANEL,
        Place::Layer => &OF_LAYER,
    }
}

/// The option that a key names, if it may stand `here`.
fn option(key: &str, here: Place) -> Result<&'static Declaration, Error> {
    let named = Declaration::named(if key == "as" { "layout" } else { key });
    let named = named.filter(|it| keys::key(it.name()) == key);
    let home = [Place::Figure, Place::Panel, Place::Layer].into_iter();
    let home = home.into_iter().find(|&it| own_keys(it).contains(&key));
    let problem = match (named, named.and_then(keys::place).or(home)) {
        (Some(option), Some(place)) if place != Place::Figure || here == Place::Figure => {
            return Ok(option);
        }
        (_, Some(Place::Figure)) => "belongs at the top of the file, before the first `[[panel]]`",
        (_, Some(Place::Panel)) => {
            "belongs to a panel: write `[[panel]]`, and then `[[panel.layer]]`"
        }
        (_, Some(Place::Layer)) => "belongs to a layer, under a line `[[panel.layer]]`",
        (Some(option), None) if Task::Figure.takes(option.name()) => {
            "is not for the file: give it where the figure is drawn"
        }
        (Some(_), None) => "has no use in a figure",
        (None, None) => {
            let own = own_keys(here).iter().map(|&it| it.to_owned());
            let known = keys::options().map(|it| keys::key(it.name())).chain(own);
            let error = Error::data(format!("there is no key `{key}`"));
            let nearest = keys::nearest(key, known).unwrap_or_default();
            return Err(error.with_remedy(format!("the nearest is `{nearest}`")));
        }
    };
    Err(Error::data(format!("`{key}` {problem}")))
}
