//! What `epure replay` keeps of a plotter's file: its size, origin, pens, speeds and scaling.

use serde_json::json;

use crate::support::Folder;

const SQUARE: &str = "IN;SP1;PU400,400;PD2400,400,2400,2400,400,2400,400,400;PU;SP0;";
const SLOW: &str = "IN;SP1;VS5;FS2;PU0,0;PD4000,0,4000,2000;PU;SP2;VS20;PU0,500;PD3000,500;PU;";

fn rectangle([width, height]: [u32; 2]) -> String {
    format!("IN;SP1;PW0;PU0,0;PD{width},0,{width},{height},0,{height},0,0;")
}

/// The instructions with these names, in order.
fn instructions(plot: &str, names: &str) -> String {
    let wanted = |line: &&str| names.contains(&line[..2]);
    plot.lines().filter(wanted).collect()
}

#[test]
fn the_summary_gives_the_scale_that_was_used() {
    let folder = Folder::new()
        .with("long.plt", rectangle([60_000, 20_000]))
        .with("small.plt", rectangle([5450, 2000]));
    let summary = folder.summary("replay long.plt -o out.pdf");
    assert_eq!(summary["size_mm"], json!([1500.0, 500.0]));
    assert_eq!(summary["scale"], json!(250.0 / 1500.0));
    assert_eq!(folder.summary("replay small.plt")["scale"], json!(1.0));
    let line = "replay small.plt -o out.hpgl --plotter 7470a -o out.svg";
    assert_eq!(folder.summary(line)["scale"], json!(2.0));
    let printed = folder.run(line).stdout;
    assert!(printed.contains("2 (272.5 x 100.0 mm)") && printed.contains("1 (true size)"));
}

#[test]
fn a_roll_is_drawn_at_true_size() {
    let folder = Folder::new().with("roll.plt", rectangle([800_000, 36_000]));
    folder.run("replay roll.plt --scale 1 -o out.svg -o out.pdf");
    assert!(folder.text("out.svg").contains(r#"width="20010mm""#));
    let pdf = String::from_utf8_lossy(&folder.bytes("out.pdf")).into_owned();
    assert!(
        pdf.contains("/UserUnit 20") && pdf.contains(" 2836.06"),
        "{pdf}"
    );
    let refusal = folder.refusal(1, "replay roll.plt --scale 5.2 -o out.svg");
    assert!(refusal.contains("100 m") && refusal.contains("--scale"));
}

#[test]
fn a_plotter_gets_the_files_own_coordinates_on_request() {
    let folder = Folder::new().with("in.plt", SQUARE);
    for plotter in ["7475a", "7470a", "large"] {
        let line = format!("replay in.plt -o out.hpgl --keep-origin --no-sort --plotter {plotter}");
        assert_eq!(folder.summary(&line)["scale"], json!(1.0));
        assert_eq!(
            instructions(&folder.text("out.hpgl"), "PU PD"),
            "PU400,400;PD2400,400,2400,2400,400,2400,400,400;PU;"
        );
    }
}

#[test]
fn layers_that_keep_their_origin_share_a_page() {
    let folder = Folder::new()
        .with("a.plt", SQUARE)
        .with("b.plt", "IN;PU400,400;PD500,400;");
    for name in ["a", "b"] {
        folder.run(&format!("replay {name}.plt --keep-origin -o out.svg"));
        let svg = folder.text("out.svg");
        assert!(
            svg.contains(r#"height="210mm""#) && svg.contains("M10 200"),
            "{svg}"
        );
    }
}

#[test]
fn a_plot_that_keeps_its_origin_is_never_cut() {
    let folder = Folder::new()
        .with("centred.plt", "IN;PU-4000,-2000;PD4000,2000;")
        .with("long.plt", rectangle([60_000, 20_000]));
    let printed = folder.run("replay centred.plt --keep-origin -o out.svg");
    assert!(
        printed.stderr.contains("origin lies 105.2, 55.1 mm"),
        "{}",
        printed.stderr
    );
    folder.run("replay centred.plt --keep-origin -o out.hpgl --plotter large");
    assert!(folder.text("out.hpgl").contains("-4000,-2000;"));
    for name in ["centred", "long"] {
        let refusal = folder.refusal(1, &format!("replay {name}.plt --keep-origin -o no.hpgl"));
        assert!(refusal.contains("leave out --keep-origin"), "{refusal}");
    }
}

#[test]
fn pictures_take_the_colours_of_the_pens_and_a_plotter_its_nearest() {
    let plot = "IN;SP1;PD900,0;SP2;PD900,900;SP3;PC3,1,2,3;PD0,900;";
    let folder = Folder::new().with("in.plt", plot);
    let colours = |pens: &str| {
        let printed = folder.run(&format!(
            "replay in.plt -o out.svg -o out.hpgl --pens {pens}"
        ));
        assert_eq!(printed.stderr, "");
        let svg = folder.text("out.svg");
        Vec::from_iter(svg.split("stroke=\"#").skip(1).map(|it| it[..6].to_owned()))
    };
    assert_eq!(colours("123456"), ["123456"]);
    assert_eq!(colours("dd1100,111122"), ["dd1100", "111122", "dd1100"]);
    let plot = folder.text("out.hpgl");
    assert!(
        plot.contains("SP1;\nPU9330,51;\nPD9330,7670;\nPU;"),
        "{plot}"
    );
}

#[test]
fn speeds_survive_and_what_the_plotter_lacks_is_named() {
    let folder = Folder::new().with("in.plt", SLOW);
    let replay = |flags: &str| {
        let printed = folder.run(&format!("replay in.plt -o out.hpgl {flags}"));
        (
            instructions(&folder.text("out.hpgl"), "SP VS FS"),
            printed.stderr,
        )
    };
    let (plot, warning) = replay("");
    assert_eq!(plot, "SP1;VS5;SP2;VS20;SP0;");
    assert!(warning.contains("HP 7475A: FS"), "{warning}");
    let (plot, warning) = replay("--plotter 7550a");
    assert_eq!(plot, "SP1;VS5,1;FS2,1;SP2;VS20,2;FS2,2;SP0;");
    assert_eq!(warning, "");
    assert_eq!(replay("--pen-speed 9.5").0, "SP1;VS9.5;SP2;SP0;");
    assert_eq!(folder.run("replay in.plt -o out.pdf").stderr, "");
}

#[test]
fn a_speed_beyond_the_plotter_is_refused() {
    let folder = Folder::new();
    let line = "curve 'x^2+y^2=1' -o out.hpgl --pen-speed 60";
    let refusal = folder.refusal(2, line);
    assert!(refusal.contains("0.38 to 38.1 cm/s") && refusal.contains("--pen-speed"));
    folder.run(&format!("{line} --plotter 7550a"));
    assert!(folder.text("out.hpgl").contains("VS60,1;"));
}

#[test]
fn a_lost_scaling_is_inferred_and_said() {
    let label = |row| format!("PU10,{};LBlevel {row}\x03", 40 * row);
    let labels: String = (1..10).map(label).collect();
    let plot = format!("SP1;PU100,0;PD500,0,500,400,100,400,100,0;{labels}");
    let folder = Folder::new().with("in.plt", plot);
    let warning = folder.run("replay in.plt").stderr;
    assert!(warning.contains("SC0,500,0,400 was inferred"), "{warning}");
    let width = |line| folder.summary(line)["size_mm"][0].as_f64().unwrap().round();
    assert_eq!(width("replay in.plt"), 244.0);
    assert!(width("replay in.plt --keep-origin") < 30.0);
}

#[test]
fn a_plot_with_parity_is_recognised() {
    let even = |byte: u8| byte | (byte.count_ones() as u8 % 2) << 7;
    let plot = Vec::from_iter(rectangle([4000, 2000]).bytes().map(even));
    let summary = Folder::new().with("log", plot).summary("replay log");
    assert_eq!(summary["size_mm"], json!([100.0, 50.0]));
}

#[test]
fn a_stream_for_a_raster_terminal_is_named() {
    let vectors = "\x1bML1\x1bLF!kc\"R\x1bLG[\x1bLFic>Y\x1bLGP";
    let folder = Folder::new()
        .with("a.tek", format!("\x1b%!0\x1b\x0c{vectors}"))
        .with("b", vectors)
        .with("c", format!("\x1b%%!0{vectors}"))
        .with("old", "\x1b%!0\x1b\x0c\x1d&h#D8k?_\x1f");
    for name in ["a.tek", "b", "c"] {
        assert!(
            folder
                .refusal(1, &format!("replay {name}"))
                .contains("41xx")
        );
    }
    assert_eq!(folder.summary("replay old")["language"], "tek");
}
