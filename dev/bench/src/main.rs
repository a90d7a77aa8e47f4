//! Measures agnss beside its peers: `gnss-bench FOLDER AGNSS [NAME...]`, with the programs of `c/`
//! in `FOLDER`. Each ratio is of two medians, from runs taken in turn.

mod acknowledged;
mod allocations;
mod files;
mod line;
mod measure;
mod predict;
mod proof;
mod streams;

use std::path::PathBuf;
use std::process::ExitCode;

use measure::Programs;

type Benchmark = fn(&Programs);

const BENCHMARKS: [(&str, Benchmark); 10] = [
    ("convert", files::convert),
    ("rinex", files::rinex),
    ("nmea", streams::nmea),
    ("rtcm", streams::rtcm),
    ("predict", predict::predict),
    ("injection", line::injection),
    ("first-six", line::first_six),
    ("acknowledged", acknowledged::injection),
    ("first-fix", proof::first_fix),
    ("predicted-fixes", proof::predicted_fixes),
];

fn main() -> ExitCode {
    if std::env::var_os("AGNSS_CORPUS").is_none() {
        eprintln!("the benchmarks read real files: set AGNSS_CORPUS, as docs/testing.md describes");
        return ExitCode::FAILURE;
    }
    let mut arguments = std::env::args().skip(1);
    let mut path = || PathBuf::from(arguments.next().expect("usage: gnss-bench FOLDER AGNSS [NAME...]"));
    let programs = Programs { folder: path(), tool: path() };
    let names: Vec<_> = arguments.collect();
    for (name, run) in BENCHMARKS {
        if names.is_empty() || names.iter().any(|wanted| wanted == name) {
            println!("{name}");
            run(&programs);
        }
    }
    ExitCode::SUCCESS
}
