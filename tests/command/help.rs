//! The command's help, and the flags that its messages name.

use epure::Task;

use crate::support::{Folder, TASKS};

fn help(task: Task, flag: &str) -> String {
    let folder = Folder::new();
    let mut command = folder.command(&format!("{} {flag}", task.name()));
    String::from_utf8(command.env("COLUMNS", "100").output().unwrap().stdout).unwrap()
}

#[test]
fn short_help_fits_on_a_screen() {
    for task in TASKS {
        let help = help(task, "-h");
        assert!(help.lines().count() <= 50, "{help}");
        assert!(
            help.contains("--output") != (task == Task::Send) && help.contains("Examples"),
            "{help}"
        );
    }
}

#[test]
fn long_help_has_every_option_and_spells_the_others_as_flags() {
    for task in TASKS {
        let help = help(task, "--help");
        for option in task.options() {
            let flag = match option.name() {
                "layout" | "language" => "--as".to_owned(),
                name => format!("--{}", name.replace('_', "-")),
            };
            assert!(help.contains(&format!("      {flag}")), "{flag}");
            assert!(!help.contains(&format!("`{}`", option.name())), "{help}");
        }
    }
    assert!(help(Task::Contour, "--help").contains("With --fill, draw"));
}

#[test]
fn rules_between_options_name_their_flags() {
    let folder = Folder::new().with("ramp.csv", "0,1\n2,3\n");
    for (flags, words) in [
        ("--subdivide 3", "--subdivide needs --smooth"),
        ("--index-base 1", "--index-base needs --triangles"),
        ("--log --offset 1", "--offset cannot be used with --log"),
        ("--size 3x3", "--size is for a formula"),
        ("--max-edge -1", "--max-edge: it must be more than 0"),
        ("--band 0", "--band: it counts from 1"),
    ] {
        let message = folder.refusal(2, &format!("contour ramp.csv {flags} -o a.svg"));
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn a_flag_that_could_not_be_given_is_not_demanded() {
    let folder = Folder::new().with("ramp.csv", "0,1\n2,3\n");
    for data in ["ramp.csv --diagonals data", "--formula x --extent 0,1,0,1"] {
        let said = folder.run(&format!("contour {data} --index-base 1")).stderr;
        assert!(
            said.contains("--index-base has no effect without --triangles"),
            "{said}"
        );
    }
}
