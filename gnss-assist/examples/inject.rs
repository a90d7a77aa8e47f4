//! A whole injection that blocks: `inject PORT FILE [TIME [LAT LON ALT]]`.

mod common;

use std::process::ExitCode;

use common::{Arguments, Outcome};
use gnss_assist::{Report, Session, SessionOptions, Set};

fn inject(arguments: Arguments) -> Outcome<Report> {
    let mut set = arguments.time.map_or_else(Set::new, |time| Ok(Set::at(time)))?;
    set.set_position(arguments.position);
    for problem in set.add_file(&arguments.file)?.problems {
        eprintln!("warning: {problem}");
    }
    let mut session = Session::open(&arguments.port, &SessionOptions::default())?;
    Ok(set.inject(&mut session)?)
}

fn main() -> ExitCode {
    common::run(inject)
}
