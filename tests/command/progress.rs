//! The stages of jobs, and the bar that shows them.

use epure::{Format, Job, Observer, Options, Source, Stage};

use crate::support::{doubles, sampled, scattered};

#[derive(Default)]
struct Stages(Vec<String>);

impl Observer for Stages {
    fn stage(&mut self, stage: Stage) {
        self.0.push(stage.to_string());
    }
}

fn stages(job: Job) -> String {
    let mut stages = Stages::default();
    job.run_observed(&mut stages).unwrap();
    stages.0.dedup();
    stages.0.join(" ")
}

#[test]
fn each_long_part_of_a_job_is_a_stage() {
    let ramp = |side| Source::bytes("ramp.npy", doubles(&sampled(side, |x, y| x + y)));
    let options = Options::new().with_blur(1.0).with_simplify(0.1);
    let map = Job::contour(ramp(9))
        .with_options(options)
        .with_output(Format::Csv);
    let expected = "reading blurring tracing smoothing writing drawing";
    assert_eq!(stages(map.with_output(Format::Hpgl)), expected);

    let stream = Job::contour(ramp(2050)).with_output(Format::FlatGeobuf);
    assert_eq!(stages(stream), "reading surveying tracing writing");

    let points = Source::bytes("points.csv", scattered("x,y,z", 20, |u, v| [u, v, u * v]));
    let grid = Job::grid(points).with_output(Format::Npy);
    assert_eq!(stages(grid), "reading triangulating interpolating writing");
}
