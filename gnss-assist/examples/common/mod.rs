//! What the examples share: their arguments and their last line.

use std::error::Error;
use std::process::ExitCode;

use gnss_assist::{Position, Report, UtcTime};

pub(crate) type Outcome<T> = Result<T, Box<dyn Error>>;

/// `PORT FILE [TIME [LAT LON ALT]]`, with TIME as 2026-12-20T12:00:00Z.
pub(crate) struct Arguments {
    pub(crate) port: String,
    pub(crate) file: String,
    pub(crate) time: Option<UtcTime>,
    pub(crate) position: Option<Position>,
}

fn arguments() -> Outcome<Arguments> {
    let words: Vec<_> = std::env::args().skip(1).collect();
    let position = match &words[..] {
        [_, _] | [_, _, _] => None,
        [_, _, _, lat, lon, alt] => Some(Position::new(lat.parse()?, lon.parse()?, alt.parse()?)?),
        _ => return Err("the arguments are PORT FILE [TIME [LAT LON ALT]]".into()),
    };
    let time = words.get(2).map(UtcTime::parse).transpose()?;
    Ok(Arguments { port: words[0].clone(), file: words[1].clone(), time, position })
}

/// Gives `inject` the arguments, and prints its report or its error.
pub(crate) fn run(inject: fn(Arguments) -> Outcome<Report>) -> ExitCode {
    match arguments().and_then(inject) {
        Ok(report) => {
            // A Teseo and a u-blox 6 or 7 let records be verified. Other receivers only accept them.
            let accepted = if report.accepted > 0 { format!(", {} accepted", report.accepted) } else { String::new() };
            println!("{} records sent, {} verified{accepted}", report.sent, report.verified);
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}
