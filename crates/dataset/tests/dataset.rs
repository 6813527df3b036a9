//! What files are taken to mean.

use epure_dataset::{Data, Dataset, ErrorKind, Extent, Form, Lattice, Opened, Options, Spacing};
use epure_formats::Input;
use epure_formats::note::Note;
use epure_formats::raster::Raster;
use epure_iso::Placement;
use epure_mesh::{Diagonals, Method};
use geo::Area;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const GRID: &str = "ncols 4\nnrows 3\nxllcenter 0\nyllcenter 0\ncellsize 10\nnodata_value -1\n1 2 3 4\n2 -1 4 5\n3 4 5 6\n";
/// The plane z = x + y, over a square of side 8.
const POINTS: &str = "x,y,depth\n0,0,0\n8,0,8\n8,8,16\n0,8,8\n3,2,5\n";
const TETRAHEDRON: &str =
    "v 0 0 0\nv 4 0 0\nv 0 4 0\nv 1 1 3\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 3 1 4\n";

fn input(name: &str, text: impl Into<Vec<u8>>) -> Input {
    Input::from_bytes(name, text).unwrap()
}

fn read(text: &str, options: &Options) -> Dataset {
    Dataset::read(&input("data", text), options).unwrap()
}

fn kinds(notes: &[Note]) -> Vec<&str> {
    notes.iter().map(Note::kind).collect()
}

fn cut_to(polygons: &str) -> Options {
    let json = format!(r#"{{"type":"MultiPolygon","coordinates":{polygons}}}"#);
    Options::new().with_boundary(input("site.geojson", json))
}

/// An `.npy` array of bytes, which count up along each row.
fn array(columns: usize, rows: usize) -> Input {
    let header =
        format!("{{'descr': '|u1', 'fortran_order': False, 'shape': ({rows}, {columns}), }}");
    let mut bytes = b"\x93NUMPY\x01\x00\x76\x00".to_vec();
    bytes.extend(format!("{header:117}\n").bytes());
    let row = Vec::from_iter((0..columns).map(|column| (column % 200) as u8));
    bytes.extend(row.repeat(rows));
    input("array.npy", bytes)
}

#[test]
fn each_file_takes_the_form_that_is_asked_for_or_is_refused() {
    let form_of = |name, text, form| {
        let dataset = Dataset::read(&input(name, text), &Options::new().with_form(form));
        dataset.map_or("refused", |dataset| match dataset.data() {
            Data::Grid(_) => "grid",
            Data::Mesh(_) => "mesh",
            Data::Surface(_) => "surface",
            _ => "points",
        })
    };
    for (name, text, forms) in [
        ("a.asc", GRID, ["grid", "grid", "mesh", "refused"]),
        ("a.csv", POINTS, ["mesh", "refused", "mesh", "points"]),
        (
            "a.obj",
            TETRAHEDRON,
            ["surface", "refused", "refused", "points"],
        ),
    ] {
        let asked = [Form::Heights, Form::Grid, Form::Mesh, Form::Points];
        assert_eq!(asked.map(|form| form_of(name, text, form)), forms);
    }
}

#[test]
fn a_raster_that_is_only_cut_keeps_its_gaps_and_one_that_is_meshed_bridges_them() {
    let area = |options: Options| read(GRID, &options).mesh().unwrap().area();
    assert_eq!(area(Options::new().with_form(Form::Mesh)), 600.0);
    assert!(area(cut_to("[[[[0,0],[30,0],[30,20],[0,20]]]]")) < 600.0);
    let split = read(GRID, &Options::new().with_diagonals(Diagonals::Rising));
    assert_eq!(split.header().unwrap().columns(), 4);
}

#[test]
fn a_window_crops_grids_and_meshes_alike() {
    let options = Options::new().with_window([10.0, 30.0], [0.0, 10.0]);
    let cropped = read(GRID, &options);
    let grid = cropped.grid().unwrap();
    assert_eq!([grid.columns(), grid.rows()], [3, 2]);
    let cut = read(POINTS, &Options::new().with_window([1.0, 5.0], [1.0, 3.0]));
    assert!((cut.mesh().unwrap().area() - 8.0).abs() < 1e-12);
    assert_eq!(cut.stations(), [[3.0, 2.0, 5.0]]);
    assert!(cut.grid().is_err() && cropped.mesh().is_err() && cut.cloud().is_err());
}

#[test]
fn a_named_system_overrules_what_the_columns_suggest() {
    let table = "lon,lat,z\n0,0,0\n8,0,8\n3,7,5\n";
    assert!(read(table, &Options::new()).axes().is_geographic());
    let utm = Options::new().with_crs("EPSG:32618".parse::<epure_formats::Crs>().unwrap());
    assert!(!read(table, &utm).axes().is_geographic());
    assert!(read(GRID, &utm).axes().is_in_metres());
}

#[test]
fn options_of_grids_are_refused_for_points() {
    for options in [
        Options::new().with_flip_y(true),
        Options::new().with_band(2),
        Options::new().with_band(0),
        Options::new().with_diagonals(Diagonals::Data),
        Options::new().with_extent([0.0, 1.0], [0.0, 1.0]),
    ] {
        let error = Dataset::read(&input("a.csv", POINTS), &options).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Options);
        assert_eq!(error.problem().mentions().count(), 1, "{error}");
    }
}

#[test]
fn a_raster_in_memory_takes_the_options_too() {
    let raster = || Raster::new(vec![1.0, 2.0, 3.0, 9.0], 2, 2, Placement::default()).unwrap();
    let dataset = Dataset::from_raster("a", raster(), &Options::new().with_nodata(9.0)).unwrap();
    assert_eq!(dataset.grid().unwrap().range(), Some([1.0, 3.0]));
    assert!(Dataset::from_raster("a", raster(), &Options::new().with_form(Form::Points)).is_err());
}

#[test]
fn only_a_large_raster_that_is_wanted_whole_and_as_it_is_is_streamed() {
    let is_streamed =
        |input, options| matches!(Dataset::open(input, &options), Ok(Opened::Stream(_)));
    let (large, small) = (array(2049, 2048), array(2048, 2048));
    assert!(!is_streamed(&small, Options::new()));
    assert!(!is_streamed(
        &large,
        Options::new().with_window([0.0, 9.0], [0.0, 9.0])
    ));

    let Ok(Opened::Stream(mut stream)) = Dataset::open(&large, &Options::new()) else {
        panic!("it was read whole");
    };
    let (mut rows, mut samples) = (0, 0);
    assert_eq!(
        stream.survey_ahead(|done| rows = done).unwrap().range(),
        Some([0.0, 199.0])
    );
    while let Some(batch) = stream.next_batch().unwrap() {
        samples += batch.len();
    }
    assert_eq!(
        (rows, stream.rows_read(), samples),
        (2048, 2048, 2049 * 2048)
    );
}

#[test]
fn slips_in_a_boundary_are_noted() {
    let notes = |polygons| read(POINTS, &cut_to(polygons)).notes().to_vec();
    let bow = notes("[[[[1,1],[5,5],[5,1],[1,5],[1,1]]]]");
    assert_eq!(kinds(&bow), ["boundary-crosses-itself"]);
    assert_eq!(bow[0].fact("at"), Some(&vec![3.0, 3.0].into()));
    assert_eq!(bow[0].file(), "site.geojson");
    let apart = notes("[[[[1,1],[3,1],[3,3],[1,1]],[[5,5],[7,5],[7,7],[5,5]]]]");
    assert_eq!(kinds(&apart), ["boundary-hole-outside"]);
    let pinched = "[[[[1,1],[3,1],[3,3],[5,3],[5,5],[3,5],[3,3],[1,3],[1,1]]]]";
    let notched = "[[[[1,1],[5,1],[5,5],[1,5]],[[0,2],[2,2],[2,3],[0,3]]]]";
    assert!(notes(pinched).is_empty() && notes(notched).is_empty());
}

#[test]
fn a_lattice_is_the_data_s_own_or_as_asked() {
    let mended = read(GRID, &Options::new().with_form(Form::Mesh));
    let own = Lattice::fit(&mended, None, Spacing::Natural).unwrap();
    assert_eq!((own.size(), own.steps()), ([4, 3], [10.0, 10.0]));

    let plane = read(POINTS, &Options::new());
    let extent = Extent::new([6.0, 2.0], [1.0, 3.0]);
    let lattice = Lattice::fit(&plane, Some(extent), Spacing::Cell(2.0)).unwrap();
    assert_eq!(
        (lattice.size(), lattice.extent()),
        ([3, 2], extent.ascending())
    );
    let raster = lattice.interpolate(&plane, Method::Linear).unwrap();
    assert!((raster.grid().value(2, 1).unwrap() - 9.0).abs() < 1e-12);

    let endless = Some(Extent::new([0.0, f64::INFINITY], [0.0, 1.0]));
    for (extent, spacing) in [
        (None, Spacing::Cell(f64::NAN)),
        (None, Spacing::Cell(1e-300)),
        (None, Spacing::Size([0, 5])),
        (endless, Spacing::Natural),
    ] {
        assert!(Lattice::fit(&plane, extent, spacing).is_err());
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 200,
        rng_seed: RngSeed::Fixed(14),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    /// Rings on a small lattice touch, overlap and cross themselves.
    #[test]
    fn the_combined_boundary_is_what_the_cut_keeps(
        polygons in prop::collection::vec(
            prop::collection::vec(prop::collection::vec([1..7_u8, 1..7], 4..6), 1..3),
            1..4,
        ),
    ) {
        let options = cut_to(&format!("{polygons:?}"));
        if let Ok(dataset) = Dataset::read(&input("a.csv", POINTS), &options) {
            let combined = dataset.boundary().unwrap().unsigned_area();
            prop_assert!((combined - dataset.mesh().unwrap().area()).abs() < 1e-5);
        }
    }
}
