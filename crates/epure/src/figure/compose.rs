//! The job `figure`: runs each layer as a job of its own, and draws their maps together.

use epure_pen::Pen;
use epure_render::Text;
use epure_render::map::{Map, Panels};

use super::defaults::Defaults;
use super::keys::{self, Place};
use super::layers::Marked;
use super::plan::{self, Planned, Stack};
use super::report::{Origin, option_of};
use super::scope::Scope;
use super::{Figure, Kind, common, shared, view};
use crate::job::{Run, Setup};
use crate::options::Declaration;
use crate::output::{Drawing, Outputs};
use crate::{Error, Fact, Observer, Report, Stage, Summary, Task};

/// A layer that is ready to be drawn.
pub(super) struct Ready {
    pub plan: Planned,
    kind: &'static str,
    pub marked: Marked,
    pub summary: Summary,
    /// What names the file, if nothing else does.
    name: Option<String>,
}

pub(super) struct ReadyPanel {
    pub layers: Vec<Ready>,
    frame: usize,
    pub scope: Scope,
}

pub(crate) fn run(
    mut figure: Figure,
    setup: Setup,
    observer: &mut dyn Observer,
) -> Result<Report, Error> {
    let (file, path) = figure.file.take().unzip();
    let origin = Origin {
        file,
        path: Vec::new(),
    };
    let mut notes = setup.options.check(Task::Figure, None)?;
    let given = Scope::new(setup.options.clone());
    for option in Vec::from_iter(figure.scope.set()) {
        if Task::Figure.takes(option.name()) && given.overrules(option) {
            figure.scope.remove(option);
        }
    }
    for option in Task::Figure.options().filter(|it| given.has(it)) {
        figure.scope.adopt(option, &given);
    }
    let options = figure.scope.options.clone();
    let checked = options.check(Task::Figure, None);
    checked.map_err(|it| origin.error(&figure.scope, it))?;

    let (mut stacks, misplaced) = plan::stacks(&mut figure, &origin)?;
    let groups = match figure.has_shared_key {
        true => shared::groups(&mut stacks)?,
        false => Vec::new(),
    };
    let mut inputs = Vec::from_iter(path.flatten());
    for (kind, layer) in stacks.iter().flat_map(|it| &it.layers) {
        let checked = kind.check(&layer.scope.options);
        checked.map_err(|it| layer.origin.error(&layer.scope, it))?;
        inputs.extend(setup.inputs(kind.source(), &layer.scope.options));
    }
    inputs.extend(setup.inputs(None, &options));
    notes.extend(misplaced);
    let seen_in_space = view::take(&mut stacks)?;

    let mut run = Run::new(Task::Figure, &options, observer);
    run.stand_ins = setup.stand_ins;
    run.note_all(&notes);
    run.write(setup.targets, inputs, |run| {
        if let Some((source, plan)) = seen_in_space {
            run.note_all(&view::idle(
                [&figure.scope, &stacks[0].scope],
                &plan,
                &origin,
            ));
            return view::draw(run, source, &plan);
        }
        let mut defaults = Defaults::default();
        let prepare = |stack| prepare(run, stack, &mut defaults);
        let mut panels: Vec<_> = stacks.into_iter().map(prepare).collect::<Result<_, _>>()?;
        defaults.note_unused(run, &figure.scope, &panels, &origin);
        for group in &groups {
            common::share(run, &mut panels, group)?;
        }
        summarise(&panels, &mut run.summary);
        draw(run, &figure, &panels)?;
        for Ready { plan, marked, .. } in panels.iter().flat_map(|it| &it.layers) {
            if let Marked::Text(text) = marked {
                run.note_all(
                    text.omission()
                        .map(|it| plan.origin.note(&plan.scope, it))
                        .as_slice(),
                );
            }
            if let Some(plate) = marked.plate() {
                plate.overlays.report(run);
            }
        }
        Ok(())
    })
}

/// Passes on a layer's progress. Its notes wait until they can be told where they arose.
struct Progress<'a>(&'a mut dyn Observer);

impl Observer for Progress<'_> {
    fn stage(&mut self, stage: Stage) {
        self.0.stage(stage);
    }

    fn progress(&mut self, done: usize, total: usize) {
        self.0.progress(done, total);
    }
}

fn prepare(run: &mut Run<'_>, stack: Stack, defaults: &mut Defaults) -> Result<ReadyPanel, Error> {
    let Stack {
        mut layers,
        frame,
        scope,
    } = stack;
    let first = ready(run, layers.remove(frame), None, defaults)?;
    let others = layers
        .into_iter()
        .map(|it| ready(run, it, Some(&first.marked), defaults));
    let mut layers: Vec<_> = others.collect::<Result<_, _>>()?;
    layers.insert(frame, first);
    Ok(ReadyPanel {
        layers,
        frame,
        scope,
    })
}

/// Reads a layer's data, and brings it onto the map of `frame` or else makes its own.
fn ready(
    outer: &mut Run<'_>,
    (kind, plan): (Kind, Planned),
    frame: Option<&Marked>,
    defaults: &mut Defaults,
) -> Result<Ready, Error> {
    let (options, formats) = (&plan.scope.options, outer.outputs.formats());
    let (task, mut progress) = (
        kind.task().unwrap_or(Task::Contour),
        Progress(&mut *outer.observer),
    );
    let name = kind
        .source()
        .filter(|_| task == Task::Curve)
        .map(|it| it.name().to_owned());
    let mut run = Run::new(task, options, &mut progress);
    run.stand_ins = std::mem::take(&mut outer.stand_ins);
    run.frame = frame
        .and_then(Marked::plate)
        .map(|it| it.cartography.clone());
    run.company = plan.company;
    run.note_all(&kind.check(options)?);
    run.note_all(&options.unseen(task, &formats));
    run.outputs = Outputs::of_layer();
    run.note_doubtful_texts();
    let (kind, marked) = (kind.name(), kind.mark(&mut run, frame));
    let Run {
        stand_ins,
        mut notes,
        summary,
        ..
    } = run;
    outer.stand_ins = stand_ins;

    defaults.take_from(&plan, &mut notes);
    let is_figures =
        |name: &str| Declaration::named(name).and_then(keys::place) == Some(Place::Figure);
    for note in notes {
        let is_told = option_of(&note).is_some_and(is_figures);
        let note = plan.origin.note(&plan.scope, note);
        if !is_told && !outer.notes.contains(&note) {
            outer.note(note);
        }
    }
    let marked = marked.map_err(|it| plan.origin.error(&plan.scope, it))?;
    Ok(Ready {
        plan,
        kind,
        marked,
        summary,
        name,
    })
}

fn summarise(panels: &[ReadyPanel], summary: &mut Summary) {
    let mut fields = Vec::new();
    for (index, panel) in panels.iter().enumerate() {
        let letter = if panels.len() > 1 {
            Panels::letter(index)
        } else {
            "Layer ".into()
        };
        let mut layers = Vec::new();
        for (number, layer) in (1..).zip(&panel.layers) {
            summary.add_row(&format!("{letter}{number}"), layer.summary.choices());
            let mut own = layer.summary.clone();
            layers.extend(serde_json::to_value(own.set_field("kind", layer.kind)));
        }
        fields.push(Fact::from_iter([("layers", layers)]));
    }
    summary.set_field("panels", fields);
}

impl ReadyPanel {
    fn map(&self) -> Result<Map<'_>, Error> {
        let map = |index: usize| {
            let Ready { plan, marked, .. } = &self.layers[index];
            let map = marked.map(&plan.scope.options);
            map.map_err(|it| plan.origin.error(&plan.scope, it))
        };
        let mut whole = map(self.frame)?;
        for below in (0..self.frame).rev() {
            whole = whole.with_layer_below(map(below)?);
        }
        for above in self.frame + 1..self.layers.len() {
            whole = whole.with_layer(map(above)?);
        }
        Ok(whole)
    }
}

fn draw(run: &mut Run<'_>, figure: &Figure, panels: &[ReadyPanel]) -> Result<(), Error> {
    let maps: Vec<_> = panels
        .iter()
        .map(ReadyPanel::map)
        .collect::<Result<_, _>>()?;
    let title = run.options.figure.title.as_deref();
    if let ([panel], [map]) = (panels, &maps[..]) {
        let Ready { plan, name, .. } = &panel.layers[panel.frame];
        let own = plan.scope.options.figure.title.as_deref();
        if title.is_none_or(|it| own == Some(it)) {
            return run.draw_map(own.or(name.as_deref()), map);
        }
    }
    let mut sheet = maps
        .into_iter()
        .fold(Panels::new(), Panels::with_map)
        .with_title(Text::parse(title.unwrap_or_default())?)
        .with_shared_key(figure.has_shared_key)
        .with_letters(!figure.is_unlettered);
    if let Some(columns) = figure.panels_per_row {
        sheet = sheet.with_columns(columns);
    }
    let page = run.page(|limit, gauge| {
        gauge.map_or_else(
            || sheet.fit_page(limit),
            |it| sheet.fit_page_with(limit, it),
        )
    });
    let draw = &|_, pen: &mut dyn Pen| Ok(sheet.draw(pen)?);
    let fit = &|width, pen: &mut dyn Pen| sheet.fit_width(width, pen);
    run.draw(&Drawing::one_page(title, page, draw).with_fit(fit))
}
