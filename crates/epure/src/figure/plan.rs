//! Settles the options of every layer, from its own and the defaults around it.

use epure_formats::phrase;

use super::keys::{self, Place};
use super::report::Origin;
use super::scope::Scope;
use super::{Figure, Kind, Layer, MAX_LAYERS, MAX_PANELS, Panel};
use crate::colors::DISTINCT;
use crate::job::Company;
use crate::options::Declaration;
use crate::{Error, Mention, Note};

/// A layer with all its options.
#[derive(Debug)]
pub(super) struct Planned {
    pub scope: Scope,
    pub origin: Origin,
    /// The options that are not its own.
    pub defaults: Vec<&'static str>,
    pub company: Company,
}

/// A panel's layers, from the bottom up.
#[derive(Debug)]
pub(super) struct Stack {
    pub layers: Vec<(Kind, Planned)>,
    /// Which of them sets the system and the frame.
    pub frame: usize,
    /// With only the options that are its own.
    pub scope: Scope,
}

/// Gives each panel's layers, and notes on options that have no use where they stand.
pub(super) fn stacks(
    figure: &mut Figure,
    origin: &Origin,
) -> Result<(Vec<Stack>, Vec<Note>), Error> {
    let panels = std::mem::take(&mut figure.panels);
    if let Some(excess) = panels.get(MAX_PANELS) {
        let problem = format!("a figure can have {MAX_PANELS} panels at most");
        return Err(origin.error_at(excess.scope.line, Error::options(problem)));
    }
    if panels.is_empty() {
        return Err(origin.error_at(None, Error::options("the figure has no panel")));
    }
    let mut notes = Vec::new();
    let mut defaults = figure.scope.clone();
    // Over several panels, or one that has its own, the title is the whole figure's.
    if panels.len() > 1 {
        defaults.options.figure.title = None;
    }
    let stack = |(index, panel)| stack(panel, &defaults, origin.within(index), &mut notes);
    let stacks = panels
        .into_iter()
        .enumerate()
        .map(stack)
        .collect::<Result<Vec<_>, _>>()?;
    notes.extend(idle_sizes(&stacks, origin));
    Ok((stacks, notes))
}

/// A note for each panel whose size of text is not that of the first to have one.
fn idle_sizes(stacks: &[Stack], origin: &Origin) -> Vec<Note> {
    let size = |it: &Stack| it.layers[it.frame].1.scope.options.figure.text_size;
    let first = stacks.iter().find_map(size);
    let idle = (stacks.iter().enumerate()).filter(|it| size(it.1).is_some() && size(it.1) != first);
    let note = |(index, stack): (usize, &Stack)| {
        let note = Note::unused(
            "text_size",
            " here, as the first panel that has one sets that of all",
        );
        origin.within(index).note(&stack.scope, note)
    };
    idle.map(note).collect()
}

fn stack(
    mut panel: Panel,
    figure: &Scope,
    origin: Origin,
    notes: &mut Vec<Note>,
) -> Result<Stack, Error> {
    if let Some(excess) = panel.layers.get(MAX_LAYERS) {
        let problem = format!("a panel can have {MAX_LAYERS} layers at most");
        return Err(origin.error_at(excess.scope.line, Error::options(problem)));
    }
    drop_misplaced(&mut panel.scope, &origin, None, notes);
    for (index, layer) in panel.layers.iter_mut().enumerate() {
        let origin = origin.within(index);
        lift(layer, &mut panel.scope).map_err(|it| origin.error(&layer.scope, it))?;
        drop_misplaced(&mut layer.scope, &origin, Some(&layer.kind), notes);
    }
    let rank = |&index: &usize| panel.layers[index].kind.claim_to_frame();
    let Some(frame) = (0..panel.layers.len())
        .rev()
        .max_by_key(rank)
        .filter(|it| rank(it) > 0)
    else {
        let error = Error::options("the panel has no layer with data");
        return Err(origin.error_at(panel.scope.line, error));
    };
    let mut defaults = panel.scope.clone();
    for option in figure.set().filter(|it| !panel.scope.overrules(it)) {
        defaults.adopt(option, figure);
    }
    let mut layers = Vec::new();
    for (index, Layer { mut scope, kind }) in panel.layers.into_iter().enumerate() {
        kind.name_file_in(&mut scope.options);
        let inherits = |it: &&Declaration| kind.inherits(it) && !scope.overrules(it);
        let inherited = Vec::from_iter(defaults.set().filter(inherits));
        inherited.iter().for_each(|it| scope.adopt(it, &defaults));
        let planned = Planned {
            scope,
            origin: origin.within(index),
            defaults: inherited.iter().map(|it| it.name()).collect(),
            company: Company::default(),
        };
        layers.push((kind, planned));
    }
    let mut stack = Stack {
        layers,
        frame,
        scope: panel.scope,
    };
    stack.draw_once();
    stack.frame_curves();
    stack.tell_apart();
    stack.introduce();
    Ok(stack)
}

/// Moves to the panel what a layer says of the whole frame.
fn lift(layer: &mut Layer, panel: &mut Scope) -> Result<(), Error> {
    let is_text = matches!(layer.kind, Kind::Text(..));
    let is_panels = |it: &&Declaration| {
        keys::place(it) == Some(Place::Panel) && !(is_text && it.name() == "text_size")
    };
    for option in keys::options().filter(is_panels) {
        let value = option.get(&layer.scope.options);
        if value.is_none() && !layer.scope.takes_back(option.name()) {
            continue;
        }
        if panel.overrules(option) && option.get(&panel.options) != value {
            let other = panel
                .line_of(option.name())
                .map(|line| format!(" on line {line}"));
            let problem = " holds for the whole panel, which has another value";
            return Err(Error::options(phrase![
                Mention::Option(option.name()),
                problem,
                other.unwrap_or_default()
            ]));
        }
        panel.adopt(option, &layer.scope);
        if value.is_none() {
            panel.take_back(option.name());
        }
        layer.scope.remove(option);
    }
    Ok(())
}

/// Takes out what has no use in a panel, or in a layer of this `kind`.
fn drop_misplaced(scope: &mut Scope, origin: &Origin, kind: Option<&Kind>, notes: &mut Vec<Note>) {
    for option in Vec::from_iter(scope.set()) {
        let reason = match (keys::place(option), kind) {
            (None | Some(Place::Figure), _) => " within a panel".into(),
            (_, Some(kind)) if !kind.takes(option) => format!(" on a layer of {}", kind.name()),
            _ => continue,
        };
        notes.push(origin.note(scope, Note::unused(option.name(), reason)));
        scope.remove(option);
    }
}

impl Stack {
    /// Leaves to one layer each of the defaults that would otherwise be drawn again and again.
    fn draw_once(&mut self) {
        let last = |is_it: &dyn Fn(&Kind, &Planned) -> bool| {
            let found = self.layers.iter().rposition(|(kind, it)| is_it(kind, it));
            found.unwrap_or(self.frame)
        };
        let painted = last(&|kind, it| kind.paints(&it.scope.options)).max(self.frame);
        let top = last(&|kind, _| kind.task().is_some());
        // A window is in the coordinates of the first data, and the frame crops the rest.
        let hosts = [
            (
                &["window", "image", "hillshade", "exaggeration", "map_scale"][..],
                self.frame,
            ),
            (&["coastlines", "borders"], painted),
            (&["overlay"], top),
        ];
        for (index, (_, layer)) in self.layers.iter_mut().enumerate() {
            let elsewhere = hosts.iter().filter(|it| it.1 != index).flat_map(|it| it.0);
            elsewhere.for_each(|option| layer.disinherit(option));
        }
        let has_overlay = |it: &Planned| it.scope.options.get("overlay").is_some();
        let any_has_overlay = self.layers.iter().any(|it| has_overlay(&it.1));
        for (index, (_, layer)) in self.layers.iter_mut().enumerate() {
            if !has_overlay(layer) && (any_has_overlay || index != self.frame) {
                ["label", "legend"]
                    .iter()
                    .for_each(|option| layer.disinherit(option));
            }
        }
    }

    /// For a curve the window is where to look, and so another name of the extent.
    fn frame_curves(&mut self) {
        for (_, layer) in self
            .layers
            .iter_mut()
            .filter(|it| matches!(it.0, Kind::Curve(_)))
        {
            let input = &mut layer.scope.options.input;
            if input.extent.is_none() || layer.defaults.contains(&"extent") {
                input.extent = input.window.take().or(input.extent);
            }
        }
    }

    /// Tells each layer what else there is.
    fn introduce(&mut self) {
        let is_lined = |it: &(Kind, Planned)| {
            matches!(it.0, Kind::Contour(_)) && !it.1.scope.options.levels.fill
        };
        let has_paint = self
            .layers
            .iter()
            .any(|(kind, it)| kind.paints(&it.scope.options));
        let mut company = Company {
            overlays_below: 0,
            has_lines_on_bands: has_paint && self.layers.iter().any(is_lined),
        };
        for (_, layer) in &mut self.layers {
            layer.company = company;
            company.overlays_below += layer.scope.options.overlays.overlay.len();
        }
    }

    /// Keeps the lines of one field from passing for those of another, unless their look is given:
    /// bands and patterns go without theirs, and further fields of lines, and curves, each get a colour.
    fn tell_apart(&mut self) {
        let is_field = |it: &&mut (Kind, Planned)| matches!(it.0, Kind::Contour(_));
        let fields = self.layers.iter_mut().filter(is_field).map(|it| &mut it.1);
        let (filled, lined): (Vec<_>, Vec<_>) = fields.partition(|it| it.scope.options.levels.fill);
        let is_alone = filled.len() + lined.len() == 1;
        for layer in filled.into_iter().filter(|_| !is_alone) {
            let scope = &layer.scope;
            let wants_lines =
                scope.takes_back("no_lines") || scope.set().any(|it| it.is_idle_with("no_lines"));
            if !wants_lines && (!lined.is_empty() || super::shared::is_patterned(&scope.options)) {
                layer.scope.options.figure.no_lines = true;
            }
        }
        let is_line = |(kind, it): &&mut (Kind, Planned)| match kind {
            Kind::Contour(_) => !it.scope.options.levels.fill,
            Kind::Curve(source) => {
                let mut parameters = it.scope.options.formula.param.iter();
                source.formulas().len() == 1 && parameters.all(|it| it.values().len() == 1)
            }
            _ => false,
        };
        let mut lines = self.layers.iter_mut().filter(is_line);
        // The first keeps its own colour, and that of a curve is a blue already.
        let is_blue = matches!(lines.next(), Some((Kind::Curve(_), _)));
        for ((_, layer), &color) in lines.zip(&DISTINCT[usize::from(is_blue)..]) {
            let colored_by = ["line_color", "colormap", "color_range", "color_center"];
            if colored_by
                .iter()
                .all(|it| layer.scope.options.get(it).is_none())
            {
                layer.scope.options.colors.line_color = Some(color);
                layer.defaults.push("line_color");
            }
        }
    }
}

impl Planned {
    fn disinherit(&mut self, name: &str) {
        if let Some(option) = Declaration::named(name).filter(|_| self.defaults.contains(&name)) {
            self.scope.remove(option);
            self.defaults.retain(|it| *it != name);
        }
    }
}
