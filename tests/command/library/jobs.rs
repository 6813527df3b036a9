//! Notes, errors and outputs of jobs.

use std::io::{self, Write};

use epure::options::Language;
use epure::{Contouring, ErrorKind, Format, Job, Mention, Note, Observer, Options, Source, Target};

use crate::support::Folder;

const TWICE: &str = "x,y,z\n0,0,1\n9,0,2\n0,9,3\n0,0,5\n8,7,4\n";

fn twice() -> Source {
    Source::bytes("twice.csv", TWICE)
}

fn options_named(remedy: Option<&epure::Phrase>) -> Vec<&str> {
    let mentions = remedy.into_iter().flat_map(epure::Phrase::mentions);
    mentions.filter_map(Mention::option).collect()
}

#[derive(Default)]
struct Log {
    notes: Vec<Note>,
    steps: Vec<[usize; 2]>,
}

impl Observer for Log {
    fn note(&mut self, note: &Note) {
        self.notes.push(note.clone());
    }

    fn progress(&mut self, done: usize, total: usize) {
        self.steps.push([done, total]);
    }
}

#[test]
fn a_note_has_a_kind_facts_and_a_remedy_that_names_an_option() {
    let mut log = Log::default();
    let report = Job::contour(twice()).run_observed(&mut log).unwrap();
    let [note] = report.notes() else {
        panic!("{:?}", report.notes());
    };
    assert_eq!((note.kind(), note.file()), ("points-merged", "twice.csv"));
    assert_eq!(note.fact("heights"), Some(&vec![1.0, 5.0].into()));
    assert_eq!(options_named(note.remedy()), ["duplicates"]);
    assert!(note.to_string().contains("`duplicates`"));
    assert_eq!(log.notes, report.notes());
}

#[test]
fn an_error_keeps_the_notes_that_came_before_it() {
    let mut log = Log::default();
    let line = Source::bytes("line.csv", "0,0,1\n1,1,2\n2,2,3\n3,3,5\n4,4,\n");
    let job = Job::contour(line).with_options(Options::new().with_columns(["1", "2", "3"]));
    let error = job.run_observed(&mut log).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Data);
    assert_eq!(options_named(error.remedy()), ["columns"]);
    assert_eq!(error.notes().len(), 1);
    assert_eq!(log.notes, error.notes());
}

#[test]
fn each_curve_of_a_family_is_a_step_of_progress() {
    let (mut log, mut options) = (Log::default(), Options::new());
    options.set("param", "a=1,2,3").unwrap();
    let job = Job::curve("y = a x").with_options(options);
    job.run_observed(&mut log).unwrap();
    assert_eq!(log.steps, [[1, 3], [2, 3], [3, 3]]);
}

#[test]
fn an_option_of_another_job_is_noted_and_changes_nothing() {
    let options = Options::new()
        .with_boundary("absent.geojson")
        .with_nodata(2.0)
        .with_window([0.0, 1.0], [0.0, 1.0]);
    let hull = |options| {
        let job = Job::hull(twice()).with_options(options);
        job.with_output(Format::Json).run().unwrap()
    };
    let (plain, noted) = (hull(Options::new()), hull(options));
    assert_eq!(plain.bytes(Format::Json), noted.bytes(Format::Json));
    let unused = noted
        .notes()
        .iter()
        .filter(|note| note.kind() == "unused-option");
    let unused = Vec::from_iter(unused.map(|note| note.fact("option").unwrap()));
    assert_eq!(unused, ["window", "nodata", "boundary"]);
}

#[test]
fn a_source_stands_in_for_a_file_that_an_option_names() {
    let square = r#"{"type":"Polygon","coordinates":[[[1,1,2],[4,1,2],[4,4,2],[1,4,2],[1,1,2]]]}"#;
    let report = Job::contour(twice())
        .with_options(Options::new().with_boundary("site").with_breaklines("site"))
        .with_file("site", Source::bytes("site", square))
        .run()
        .unwrap();
    let area = report.summary().field("area").unwrap().as_f64().unwrap();
    assert!((area - 9.0).abs() < 1e-9);
}

#[test]
fn a_formula_is_contoured_but_is_no_file() {
    let options = Options::new().with_extent([0.0, 1.0], [0.0, 1.0]);
    let job = Job::contour(Source::formula("x + y")).with_options(options.with_size([3, 4]));
    assert_eq!(job.run().unwrap().summary().field("rows").unwrap(), 4);
    for job in [Job::grid, Job::trace, Job::hull, Job::replay] {
        let error = job(Source::formula("x")).run().unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Options);
    }
}

#[test]
fn a_stream_s_language_is_judged_from_its_content() {
    let language = |stream: &'static [u8], options| {
        let job = Job::replay(Source::reader("plot", stream)).with_options(options);
        job.run()
            .map(|report| report.summary().field("language").cloned())
    };
    let (hpgl, tek) = (b"IN;SP1;PU0,0;PD900,900;", b"\x1b\x0c\x1d ` @7\x7f?_\x1f");
    assert_eq!(language(hpgl, Options::new()).unwrap().unwrap(), "hpgl");
    assert_eq!(language(tek, Options::new()).unwrap().unwrap(), "tek");
    let error = language(tek, Options::new().with_language(Language::Hpgl)).unwrap_err();
    assert_eq!(options_named(error.remedy()), ["language"]);
}

#[test]
fn a_writer_that_fails_leaves_no_file() {
    struct Full;
    impl Write for Full {
        fn write(&mut self, _: &[u8]) -> io::Result<usize> {
            Err(io::ErrorKind::StorageFull.into())
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    let folder = Folder::new();
    let error = Job::contour(twice())
        .with_output(folder.path("lines.dxf"))
        .with_output(Target::writer("socket", Full).with_format(Format::Csv))
        .run()
        .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Io(io::ErrorKind::StorageFull));
    assert!(error.to_string().starts_with("socket: "), "{error}");
    assert!(folder.names().is_empty());
}

#[test]
fn a_report_lists_the_numbered_files_of_a_plot() {
    let folder = Folder::new();
    let plot = || Source::bytes("two.plt", "IN;SP1;PD900,900;PG;SP1;PU0,0;PD900,0;");
    let report = Job::replay(plot()).with_output(folder.path("a.svg")).run();
    assert_eq!(
        report.unwrap().files(),
        ["a-1.svg", "a-2.svg"].map(|it| folder.path(it))
    );
    let error = Job::replay(plot())
        .with_output(Format::Svg)
        .run()
        .unwrap_err();
    assert!(error.to_string().contains("2 pages"), "{error}");
}

#[test]
fn only_a_drawing_s_format_has_a_pen() {
    let open = |format| epure::open_pen(format, io::sink(), (90.0, 60.0), &Options::new());
    for format in [
        Format::Svg,
        Format::Pdf,
        Format::Png,
        Format::Hpgl,
        Format::Tek,
    ] {
        open(format).unwrap().finish().unwrap();
    }
    assert!(open(Format::Dxf).is_err_and(|error| error.kind() == ErrorKind::Options));
}

#[test]
fn a_contouring_has_the_notes_of_the_job() {
    let options = Options::new().with_levels([100.0]).with_threshold(1.0);
    let report = Job::contour(twice())
        .with_options(options.clone())
        .run()
        .unwrap();
    let contouring = Contouring::new(twice(), &options).unwrap();
    let kinds = Vec::from_iter(contouring.notes().iter().map(Note::kind));
    assert_eq!(kinds, ["unused-option", "points-merged", "no-line"]);
    assert_eq!(contouring.notes(), report.notes());
    assert_eq!(contouring.summary().field("points").unwrap(), 4);
}

#[test]
fn a_raster_in_memory_gives_what_its_file_gives() {
    let file = "ncols 3\nnrows 2\nxllcorner 5\nyllcorner 7\ncellsize 2\n1 5 2\n3 9 4\n";
    let input = epure::formats::Input::from_bytes("a.asc", file).unwrap();
    let raster = epure::formats::raster::Raster::read(&input, &Default::default()).unwrap();
    let jobs = [
        (Job::contour as fn(Source) -> Job, Format::GeoJson),
        (Job::trace, Format::Dxf),
        (Job::grid, Format::EsriAscii),
    ];
    for (job, format) in jobs {
        let run = |source| {
            let job = job(source).with_options(Options::new().with_band(1).with_nodata(2.0));
            job.with_output(format).run().unwrap()
        };
        let read = run(Source::bytes("a.asc", file));
        let given = run(Source::raster("a", raster.clone()));
        assert_eq!(given.bytes(format), read.bytes(format));
        assert_eq!(given.notes()[0].fact("option").unwrap(), "band");
    }
    assert!(Job::hull(Source::raster("a", raster)).run().is_err());
}

#[test]
fn a_job_can_be_sent_to_another_thread() {
    let job = Job::contour(twice())
        .with_output(Target::writer("buffer", Vec::new()).with_format(Format::Csv))
        .with_output(Target::writer("buffer", Vec::new()).with_format(Format::Dxf));
    let report = std::thread::spawn(|| job.run()).join().unwrap().unwrap();
    assert!(report.files().is_empty());
}
