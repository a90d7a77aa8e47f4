//! The benchmarks of `dev/proof`, which measure fixes. `make bench` sets their environment.

use std::process::Command;

use crate::measure::Programs;

pub(crate) fn first_fix(_: &Programs) {
    run("proof.first_fix");
}

pub(crate) fn predicted_fixes(_: &Programs) {
    run("proof.predicted_fixes");
}

fn run(module: &str) {
    assert!(Command::new("python3").args(["-m", module]).status().expect("python3").success(), "{module} failed");
}
