//! An injection from the program's own loop, which prints the receiver's fixes meanwhile:
//! `polled PORT FILE [TIME [LAT LON ALT]]`.

mod common;

use std::process::ExitCode;
use std::time::Duration;

use common::{Arguments, Outcome};
use gnss_assist::{Event, Finished, PolledSession, Report, SessionOptions, Set, Solution, Step, Uptime};

/// The receiver's rate. `PolledSession::with_baud_search` can find a rate that is not known.
const BAUD: u32 = 115_200;

fn now_us() -> u64 {
    Uptime::now().as_micros()
}

fn print_fix(event: Event<'_>) {
    let Event::Message(frame) = event else { return };
    if let Some(Solution { has_fix: Some(true), coordinates: Some(place), .. }) = Solution::in_frame(&frame) {
        println!("fix at {:.6}, {:.6}", place.latitude_deg(), place.longitude_deg());
    }
}

fn inject(arguments: Arguments) -> Outcome<Report> {
    let mut set = arguments.time.map_or_else(Set::new, |time| Ok(Set::at(time)))?;
    set.set_position(arguments.position);
    for problem in set.add_file(&arguments.file)?.problems {
        eprintln!("warning: {problem}");
    }
    // This stands for the port that the program already has.
    let mut port = gnss_assist::link::open(&arguments.port, Some(BAUD))?;
    let mut options = SessionOptions::default();
    options.baud = Some(BAUD);
    let mut session = PolledSession::new(&options)?;
    set.start_inject(&mut session, &set.options(), now_us())?;

    let mut buffer = [0; 1024];
    loop {
        let wait_us = match session.poll(now_us(), &mut print_fix) {
            Step::Write { bytes, .. } => {
                let count = port.write(bytes)?;
                session.handle_written(count, now_us());
                if count == 0 { 1000 } else { 0 }
            }
            Step::Wait { deadline_us } => deadline_us.saturating_sub(now_us()),
            Step::Done => break,
        };
        // A real program waits here for its other work too.
        let count = port.read(&mut buffer, Duration::from_micros(wait_us))?;
        session.handle_input(&buffer[..count], now_us(), &mut print_fix);
    }
    match session.result() {
        Some(Ok(Finished::Assisted(report))) => Ok(*report),
        Some(Err(error)) => Err(error.clone().into()),
        other => unreachable!("an injection gave {other:?}"),
    }
}

fn main() -> ExitCode {
    common::run(inject)
}
