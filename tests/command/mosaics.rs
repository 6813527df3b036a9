//! Several inputs as one raster, and windows on large ones.

use epure::dataset::{Dataset, Opened, Options};
use epure::formats::Input;
use epure::formats::raster::{self, Raster};

use crate::netcdf::writer::NetCdf;
use crate::support::Folder;

/// The columns from `left` on of a hill whose top is at column 9.5, as an ESRI grid.
fn part_of_hill(left: u32, columns: u32) -> String {
    let height = |x: u32, y: u32| 100.0 - 8.0 * (f64::from(x) - 9.5).hypot(f64::from(y) - 9.5);
    let row = |y| String::from_iter((left..left + columns).map(|x| format!("{} ", height(x, y))));
    let rows = Vec::from_iter((0..20).map(row)).join("\n");
    format!("ncols {columns}\nnrows 20\nxllcorner {left}\nyllcorner 0\ncellsize 1\n{rows}\n")
}

fn tiles() -> Folder {
    let folder = Folder::new().with("whole.asc", part_of_hill(0, 20));
    std::fs::create_dir(folder.path("tiles")).unwrap();
    (folder.with("tiles/w.asc", part_of_hill(0, 10))).with("tiles/e.asc", part_of_hill(10, 10))
}

const VRT: &str = r#"<VRTDataset rasterXSize="10" rasterYSize="20"><VRTRasterBand dataType="Float64">
<SimpleSource><SourceFilename relativeToVRT="1">tiles/w.asc</SourceFilename></SimpleSource>
</VRTRasterBand></VRTDataset>"#;

#[test]
fn rings_close_across_the_seam_of_two_tiles() {
    let folder = tiles();
    folder.run("contour whole.asc --levels 40,60,80 -o whole.csv");
    for inputs in [
        "tiles/w.asc tiles/e.asc",
        "tiles/e.asc --threads 1 tiles/w.asc",
        "tiles",
    ] {
        let summary = folder.summary(&format!("contour {inputs} --levels 40,60,80 -o a.csv"));
        assert_eq!([&summary["closed"], &summary["mosaic_tiles"]], [3, 2]);
        assert_eq!(folder.text("a.csv"), folder.text("whole.csv"));
    }
    let printed = folder.run("trace tiles --threshold 50").stdout;
    assert!(
        printed.contains("2 tiles, joined into 20 x 20"),
        "{printed}"
    );
}

#[test]
fn a_figure_takes_a_list_of_tiles() {
    let figure = |input| format!("version = 1\n[[panel]]\n[[panel.layer]]\ncontour = {input}\n");
    let folder = tiles().with("a.toml", figure("['tiles/w.asc', 'tiles/e.asc']"));
    let folder = folder.with("b.toml", figure("'whole.asc'"));
    folder.run("figure a.toml -o a.hpgl");
    folder.run("figure b.toml -o b.hpgl");
    assert_eq!(folder.text("a.hpgl"), folder.text("b.hpgl"));
}

#[test]
fn no_output_replaces_a_tile() {
    let folder = tiles().with("m.vrt", VRT);
    for inputs in ["tiles", "tiles/e.asc tiles/w.asc", "m.vrt"] {
        let message = folder.refusal(2, &format!("grid {inputs} -o tiles/w.asc"));
        assert!(message.contains("also an input"), "{message}");
    }
    assert!(folder.refusal(2, "contour whole.asc -").contains("several"));
}

#[cfg(unix)]
#[test]
fn more_tiles_than_handles_lie_side_by_side() {
    let tile = |folder: Folder, x| folder.with(&format!("{x}.asc"), part_of_hill(x, 1));
    let folder = (0..400).fold(Folder::new(), tile);
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", "ulimit -n 100 && \"$0\" contour . --levels 50 --json"]);
    let output = shell
        .arg(env!("CARGO_BIN_EXE_epure"))
        .current_dir(folder.path(""));
    let output = output.output().unwrap();
    let summary: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!([&summary["columns"], &summary["closed"]], [400, 1]);
}

#[test]
fn a_streamed_mosaic_tells_of_overlaps_that_differ() {
    let corner = "ncols 2\nnrows 2\nxllcorner 2100\nyllcorner 2100\ncellsize 1\n1 2\n3 4\n";
    let folder = tiles().with("far.asc", corner);
    let folder = folder.with("patch.asc", corner.replace("2100", "0"));
    let printed = folder.run("contour tiles far.asc patch.asc --levels 50 -o a.csv");
    assert!(
        printed.stderr.contains("differ at 4 samples"),
        "{}",
        printed.stderr
    );
}

/// The globe in cells of 7.5 minutes, which is just too large to be read whole for a window.
fn globe() -> Vec<u8> {
    let centres =
        |first: f64, count| Vec::from_iter((0..count).map(|it| first + f64::from(it) / 8.0));
    let heights = (0..2880 * 1460_u32).map(|at| (at % 2880 * 3 + at / 2880 * 7) as i16);
    NetCdf::new("lat=1460 lon=2880")
        .axis(
            "lat",
            Vec::from_iter((0..1460).map(|it| f64::from(it) * 0.12 - 88.0)),
            "degrees_north",
        )
        .axis("lon", centres(0.0625, 2880), "degrees_east")
        .var("z lat lon", Vec::from_iter(heights))
        .bytes()
}

#[test]
fn a_window_on_a_large_globe_is_that_of_the_globe_in_memory() {
    let input = Input::from_bytes("globe.nc", globe()).unwrap();
    let whole = Raster::read(&input, &raster::Options::new()).unwrap();
    for x in [
        [10.0, 12.0],
        [-1.0, 1.5],
        [-100.0, -99.0],
        [359.0, 362.0],
        [-180.0, 180.0],
    ] {
        let options = Options::new().with_window(x, [45.0, 46.1]);
        let part = Dataset::read(&input, &options).unwrap();
        assert!(part.header().unwrap().rows() < 20);
        let all = Dataset::from_raster("globe.nc", whole.clone(), &options).unwrap();
        let seen = |dataset: &Dataset| {
            let grids = [dataset.grid().ok(), dataset.grid_to_draw().unwrap()];
            let samples = grids.into_iter().flatten().map(|grid| {
                let nodes = (0..grid.rows()).flat_map(|j| (0..grid.columns()).map(move |i| (i, j)));
                Vec::from_iter(nodes.map(|(i, j)| (grid.position(i, j), grid.value(i, j))))
            });
            (Vec::from_iter(samples), dataset.window(), dataset.seam())
        };
        assert!(seen(&part) == seen(&all), "{x:?}");
    }
    let outside = Dataset::read(
        &input,
        &Options::new().with_window([0.0, 9.0], [95.0, 99.0]),
    );
    assert!(outside.unwrap_err().to_string().contains("y -88 to 87.0"));
}

#[test]
fn a_large_window_is_streamed() {
    let input = Input::from_bytes("globe.nc", globe()).unwrap();
    let options = Options::new().with_window([-180.0, 179.9], [-87.9, 87.0]);
    let Ok(Opened::Stream(mut stream)) = Dataset::open(&input, &options) else {
        panic!("it is not streamed");
    };
    let whole = Dataset::read(&input, &options).unwrap();
    let (grid, mut at) = (whole.grid().unwrap(), 0);
    assert_eq!(stream.grid_size(), whole.grid_size().unwrap());
    assert_eq!(stream.bounds(), Some(grid.bounds()));
    while let Some(batch) = stream.next_batch().unwrap() {
        for index in (0..batch.len()).step_by(101) {
            let (column, row) = ((at + index) % grid.columns(), (at + index) / grid.columns());
            assert_eq!(batch.get(index), grid.value(column, row));
        }
        at += batch.len();
    }
    assert_eq!(
        [at, stream.rows_read()],
        [grid.columns() * grid.rows(), grid.rows()]
    );
}

#[test]
fn the_limit_on_samples_applies_to_the_window() {
    let vast = VRT
        .replace("\"10\"", "\"86400\"")
        .replace("\"20\"", "\"43200\"");
    let folder = tiles().with("vast.vrt", vast);
    assert!(
        folder
            .refusal(1, "contour vast.vrt -o a.svg")
            .contains("--window")
    );
    let summary = folder.summary("contour vast.vrt --window 0,239,0,239 -o a.csv");
    assert_eq!([&summary["columns"], &summary["rows"]], [240, 240]);
}

#[test]
fn netcdf_tiles_may_have_their_dimensions_either_way_round() {
    let tile = |x: [f64; 3], order: &str| {
        let [i, j] = if order == "z y x" { [1, 0] } else { [0, 1] };
        let file = NetCdf::new("y=2 x=3")
            .axis("y", [0.0, 1.0], "m")
            .axis("x", x, "m");
        file.field(order, |at| x[at[i] as usize] + 10.0 * at[j])
            .bytes()
    };
    let folder = Folder::new().with("a.nc", tile([0.0, 1.0, 2.0], "z y x"));
    let folder = folder.with("b.nc", tile([5.0, 4.0, 3.0], "z x y"));
    let rows = raster::Rows::open(
        &Input::open(folder.path("")).unwrap(),
        &raster::Options::new(),
    );
    let part = rows
        .unwrap()
        .cropped(2..5, 0..2)
        .unwrap()
        .into_raster()
        .unwrap();
    let values = Vec::from_iter((0..6).filter_map(|at| part.samples().get(at)));
    assert_eq!(values, [2.0, 3.0, 4.0, 12.0, 13.0, 14.0]);
}

#[test]
fn tables_are_tiles_if_they_share_a_lattice_and_otherwise_a_cloud() {
    let table = |left: f64| {
        let nodes = (0..40 * 70).map(|at| (left + f64::from(at % 40), at / 40));
        String::from_iter(nodes.map(|(x, y)| format!("{x} {y} {}\n", x + f64::from(y))))
    };
    let folder = Folder::new()
        .with("a.xyz", table(0.0))
        .with("b.xyz", table(40.0));
    let joined = folder.summary("contour a.xyz b.xyz --count 2 -o a.svg");
    assert_eq!([&joined["columns"], &joined["mosaic_tiles"]], [80, 2]);
    let folder = folder.with("c.xyz", table(40.5));
    assert_eq!(
        folder.summary("contour a.xyz c.xyz --count 2")["points"],
        5600
    );
}

#[test]
fn damage_beyond_a_window_is_no_error_however_small_the_raster() {
    let spoilt = |text: String| text[..text.len() - 9].to_owned() + "spoilt\n";
    let folder = tiles()
        .with("spoilt.asc", spoilt(part_of_hill(0, 20)))
        .with("tiles/e.asc", spoilt(part_of_hill(10, 10)));
    let flags = "--levels 40,60,80 --window 0,5,10,20";
    folder.run(&format!("contour whole.asc {flags} -o whole.csv"));
    for input in ["spoilt.asc", "tiles"] {
        folder.refusal(1, &format!("contour {input}"));
        folder.run(&format!("contour {input} {flags} -o a.csv"));
        assert_eq!(folder.text("a.csv"), folder.text("whole.csv"));
    }
}
