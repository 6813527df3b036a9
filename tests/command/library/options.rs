//! Options are the same data, whether typed, spelled or deserialized.

use epure::options::{Arity, Declaration};
use epure::{ErrorKind, Format, Job, Options, Source, Task};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::json;

use crate::support::TASKS;

/// Between them, these hold a value for every option that has no choices.
const TEXTS: [&str; 28] = [
    "true",
    "0",
    "1",
    "7",
    "300",
    "-0.1",
    "1e-300",
    "1e300",
    "nan",
    "-inf",
    "-2,2,0.1,5",
    "35,25",
    "-5,20",
    "1,2,-3",
    "3x4",
    "a4-landscape",
    "85.5x60mm",
    "#ff8800",
    "EPSG:32618",
    r#"LOCAL_CS["Site"]"#,
    "a=-1:1:0.5",
    "b=1e-20",
    "orthographic:-30,45.5",
    "lambert",
    "hp7550",
    "viridis_r",
    "1996-01-06T12:00",
    "none",
];

fn all() -> impl Iterator<Item = &'static Declaration> {
    TASKS
        .into_iter()
        .chain([Task::Draw])
        .flat_map(Task::options)
}

fn texts(option: &Declaration) -> impl Iterator<Item = &'static str> {
    TEXTS
        .into_iter()
        .chain(option.choices().iter().map(|choice| choice.name()))
}

#[test]
fn every_value_of_every_option_survives_serde() {
    for option in all() {
        let mut accepted = 0;
        for text in texts(option) {
            let mut options = Options::new();
            if options.set(option.name(), text).is_err() {
                assert_eq!(options, Options::new());
                continue;
            }
            accepted += 1;
            let stored = serde_json::to_string(&options).unwrap();
            let loaded: Options = serde_json::from_str(&stored).unwrap();
            // NaN equals nothing, but prints alike.
            assert_eq!(format!("{loaded:?}"), format!("{options:?}"), "{stored}");
            assert!(options.get(option.name()).is_some());
        }
        assert!(accepted > 0, "{}", option.name());
        assert_eq!(
            option.placeholder().is_empty(),
            option.arity() == Arity::Switch
        );
    }
}

#[test]
fn data_may_be_plain_or_spelled_and_one_value_may_stand_for_a_list() {
    let load = |data| serde_json::from_value::<Options>(data).unwrap();
    let typed = Options::new()
        .with_levels([5.0])
        .with_window([0.0, 1.0], [2.0, 3.0])
        .with_page((210.0, 297.0))
        .with_from([epure::hull3d::Viewpoint::new([1.0, 2.0, 3.0]).unwrap()]);
    let plain = json!({"levels": 5, "window": [0, 1, 2, 3], "page": [210, 297], "from": [1, 2, 3]});
    let spelled = json!({"levels": ["5"], "window": "0,1,2,3", "page": "A4", "from": ["1,2,3"]});
    assert_eq!(load(plain), typed);
    assert_eq!(load(spelled), typed);
    assert_eq!(load(json!({"fill": false, "title": null})), Options::new());
}

#[test]
fn bad_data_is_refused_by_name() {
    for (data, words) in [
        (r#"{"intervall": 1}"#, "no option \"intervall\""),
        (r#"{"interval": 0}"#, "`interval`: it must be more than 0"),
        (r#"{"interval": [1, 2]}"#, "not one value"),
        (r#"{"smooth": "splin"}"#, "none of spline, surface"),
        (r#"{"max_edge": 1, "max-edge": 2}"#, "duplicate"),
    ] {
        let error = serde_json::from_str::<Options>(data)
            .unwrap_err()
            .to_string();
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn typed_options_are_held_to_the_same_rules() {
    for (options, name) in [
        (Options::new().with_interval(f64::NAN), "`interval`"),
        (Options::new().with_band(0), "`band`"),
        (Options::new().with_count(usize::MAX), "`count`"),
        (
            Options::new().with_window([1.0, 1.0], [0.0, 1.0]),
            "`window`",
        ),
        (Options::new().with_page((-1.0, 50.0)), "`page`"),
        (Options::new().with_colormap("rainbow"), "`colormap`"),
        (Options::new().with_levels([1.0]).with_log(true), "`log`"),
        (Options::new().with_subdivide(2), "`smooth`"),
    ] {
        let error = Job::contour("absent.tif")
            .with_options(options)
            .run()
            .unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Options);
        assert!(error.to_string().contains(name), "{error}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 300,
        rng_seed: RngSeed::Fixed(14),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn no_mix_of_options_makes_a_job_panic_or_name_a_flag(
        kind in 0..7_usize,
        format in prop::sample::select(vec![Format::Svg, Format::Tek]),
        picks in prop::collection::vec(any::<[prop::sample::Index; 2]>(), 0..4),
        table in prop::sample::select(vec!["0,1,2,1\n2,3,9,1\n1,1,0,4\n", "x,y,z\n0,0,1\n4,0,2\n0,5,3\n0,0,7\n3,3,0\n"]),
    ) {
        let source = Source::bytes("data.csv", table);
        let (task, job) = match kind {
            0 | 1 => (Task::Contour, Job::contour(source)),
            2 => (Task::Grid, Job::grid(source)),
            3 => (Task::Trace, Job::trace(source)),
            4 => (Task::Hull, Job::hull(source)),
            5 => (Task::Curve, Job::curve("y = x")),
            _ => (Task::Replay, Job::replay(Source::bytes("a.plt", "IN;SP1;PD900,400,0,700;"))),
        };
        let job = job.with_output(if task == Task::Grid { Format::Npy } else { format });
        let (known, mut options) = (Vec::from_iter(task.options()), Options::new());
        for [option, text] in picks {
            let option = option.get(&known);
            let is_valid = |text: &&str| Options::new().set(option.name(), text).is_ok();
            let valid = Vec::from_iter(texts(option).filter(is_valid));
            options.set(option.name(), text.get(&valid)).unwrap();
        }
        let said = match job.with_options(options).run() {
            Ok(report) => format!("{}{:?}", report.summary(), Vec::from_iter(report.notes().iter().map(ToString::to_string))),
            Err(error) => error.to_string(),
        };
        prop_assert!(!said.contains("--") && !said.contains("epure "), "{said}");
    }
}
