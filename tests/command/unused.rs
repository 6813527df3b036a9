//! An option either changes the run, or is named in a warning or an error.

use epure::options::Arity;

use crate::support::{Folder, TASKS, doubles, sampled, scattered};

/// A value for each option that takes one, which is not its default and suits the files below.
const VALUES: &[(&str, &str)] = &[
    ("levels", "-0.3,0.4"),
    ("interval", "0.7"),
    ("offset", "0.03"),
    ("count", "3"),
    ("blur", "1.5"),
    ("smooth", "spline"),
    ("subdivide", "2"),
    ("simplify", "0.9"),
    ("min_area", "9"),
    ("min_length", "12"),
    ("precision", "0"),
    ("tile", "4"),
    ("method", "akima"),
    ("size", "7x9"),
    ("cell", "1.5"),
    ("threshold", "0.77"),
    ("color", "ff0000"),
    ("border", "pixels"),
    ("views", "side"),
    ("from", "35,25"),
    ("sections", "0.3"),
    ("window", "2,9,2,9"),
    ("band", "2"),
    ("time", "2"),
    ("select", "level=5"),
    ("variable", "t"),
    ("rgb_heights", "mapbox"),
    ("z_scale", "3"),
    ("z_offset", "3"),
    ("period", "1"),
    ("extent", "3,8,3,9"),
    ("columns", "2,1,3"),
    ("class", "2"),
    ("names", "1"),
    ("sheet", "2"),
    ("theta", "0,pi"),
    ("tolerance", "0.5"),
    ("work_limit", "9"),
    ("max_edge", "3"),
    ("diagonals", "data"),
    ("index_base", "0"),
    ("format", "dxf"),
    ("to_crs", "EPSG:3857"),
    ("longitudes", "360"),
    ("title", "Title"),
    ("xlabel", "Across"),
    ("ylabel", "Up"),
    ("zlabel", "Out"),
    ("colormap", "magma"),
    ("color_range", "-0.2,0.3"),
    ("color_center", "0.3"),
    ("level_names", "a,b"),
    ("line_width", "2"),
    ("line_color", "ff00ff"),
    ("font", "serif.ttf"),
    ("text_size", "14"),
    ("show", "mesh"),
    ("index_every", "2"),
    ("min_bend", "60"),
    ("scale", "0.5"),
    ("rotate", "90"),
    ("xscale", "log"),
    ("yscale", "log"),
    ("projection", "robinson"),
    ("image", "grid.npy"),
    ("exaggeration", "3"),
    ("enclosing", "50,90"),
    ("map_scale", "100"),
    ("overlay", "wells.csv"),
    ("label", "z"),
    ("legend", "Wells"),
    ("page", "200x150"),
    ("width", "100"),
    ("dpi", "30"),
    ("theme", "phosphor"),
    ("plotter", "7550a"),
    ("pens", "ff0000"),
    ("pen_speed", "10"),
    ("terminal", "4010"),
    ("port", "nowhere"),
    ("baud", "300"),
    ("handshake", "none"),
];

/// These always apply, and may still change nothing in data that has no tie, no repeated point and
/// so on, or that is read as they say anyway. The files of the last three are tested elsewhere.
const UP_TO_THE_DATA: &[&str] = &[
    "ties",
    "saddle",
    "connectivity",
    "nodata",
    "duplicates",
    "no_rescale",
    "aspect",
    "crs",
    "layout",
    "decimal",
    "language",
    "param",
    "triangles",
    "breaklines",
    "boundary",
];

fn files() -> Folder {
    let waves = |x: f64, y: f64| (x * 0.9).sin() * (y * 0.8).cos() + 0.2 * (x * y).sin();
    let point = |u: f64, v: f64| [12.0 * u, 9.0 * v, waves(12.0 * u, 9.0 * v)];
    Folder::new()
        .with("grid.npy", doubles(&sampled(12, waves)))
        .with("wells.csv", "x,y\n3,4\n")
        .with("spot.npy", crate::volumes::array(false))
        .with("serif.ttf", dejavu::serif::regular())
        .with("points.csv", scattered("x,y,z", 40, point))
        .with(
            "plot.hpgl",
            "IN;SP1;PU0,0;PD900,700;PU50,900;PD0,10;PU990,0;PD901,700,902,700,902,702;",
        )
}

/// The options that do nothing and say nothing in the run `base`, which writes `output`.
fn silent(folder: &Folder, base: &str, output: &str) -> Vec<String> {
    let result = |flag: &str| {
        let run = folder
            .command(&format!("{base} -o {output} {flag}"))
            .output()
            .unwrap();
        let stderr = String::from_utf8_lossy(&run.stderr).into_owned();
        (
            (run.status.success(), run.stdout, folder.bytes(output)),
            stderr,
        )
    };
    let (plain, _) = result("");
    let task = TASKS.iter().find(|it| base.starts_with(it.name())).unwrap();
    let mut silent = Vec::new();
    for option in task
        .options()
        .filter(|it| !UP_TO_THE_DATA.contains(&it.name()))
    {
        let flag = format!("--{}", option.name().replace('_', "-"));
        let value = VALUES.iter().find(|(name, _)| *name == option.name());
        let value = match option.arity() {
            _ if base.contains(&flag) => continue,
            Arity::Switch => "",
            _ => {
                value
                    .unwrap_or_else(|| panic!("{flag} needs a value here"))
                    .1
            }
        };
        let (changed, warning) = result(&format!("{flag} {value}"));
        let is_called_idle = warning.contains(&format!("{flag} has no effect"));
        if (changed == plain) != is_called_idle {
            silent.push(format!("{base} -o {output} {flag}: {warning}"));
        }
    }
    silent
}

fn check(runs: &[(&str, &str)]) {
    let folder = files();
    let found = runs
        .iter()
        .flat_map(|(base, output)| silent(&folder, base, output));
    assert_eq!(Vec::from_iter(found), [""; 0]);
}

#[test]
fn each_option_of_a_contouring_has_an_effect_or_a_warning() {
    check(&[
        ("contour grid.npy", "a.geojson"),
        ("contour grid.npy --fill", "a.csv"),
        ("contour points.csv --fill", "a.csv"),
        ("contour grid.npy", "a.svg"),
        ("contour grid.npy --fill --no-lines", "a.svg"),
        ("contour grid.npy --bare", "a.svg"),
        ("contour grid.npy --from -60,30", "a.svg"),
        ("contour points.csv --fill", "a.svg"),
        (
            "contour --formula 'sin(x)*cos(y)+0.2sin(x*y)' --extent 0,11,0,11 --size 12x12",
            "a.csv",
        ),
    ]);
}

#[test]
fn each_option_of_the_other_jobs_has_an_effect_or_a_warning() {
    check(&[
        ("grid points.csv", "a.npy"),
        ("trace grid.npy", "a.csv"),
        ("trace grid.npy", "a.svg"),
        ("curve 'x^2+2y^2=30'", "a.csv"),
        ("curve 'x^2+2y^2=30'", "a.svg"),
        ("isosurface spot.npy --levels 30", "a.obj"),
        ("isosurface spot.npy --levels 30 --min-bend 99", "a.svg"),
        ("hull points.csv", "a.json"),
        ("hull points.csv", "a.svg"),
        ("replay plot.hpgl", "a.hpgl"),
        ("replay plot.hpgl", "a.tek"),
        ("replay plot.hpgl", "a.svg"),
    ]);
}

#[test]
fn options_for_another_kind_of_file_or_data_are_named() {
    let folder = files().with("top.obj", "v 0 0 1\nv 2 0 1\nv 1 2 3\nf 1 2 3\n");
    for (line, flag) in [
        ("contour grid.npy --duplicates max", "--duplicates"),
        ("contour grid.npy --decimal comma", "--decimal"),
        ("contour grid.npy --no-rescale", "--no-rescale"),
        ("contour top.obj --saddle bilinear", "--saddle"),
        ("contour top.obj --nodata 1", "--nodata"),
        ("contour top.obj --flip-y", "--flip-y"),
        ("contour top.obj --columns 1,2,3", "--columns"),
        ("hull top.obj --sheet 1", "--sheet"),
    ] {
        let warning = folder.run(line).stderr;
        assert!(
            warning.contains(&format!("{flag} has no effect")),
            "{line}: {warning}"
        );
    }
}
