//! `agnss sim`: a simulated receiver on a pseudo-terminal.

use std::ffi::{OsStr, OsString};
use std::io::{self, Write};
use std::path::Path;
use std::process::Command;
use std::thread;
use std::time::{Duration, Instant};

use gnss_codec::source::Item;
use gnss_codec::teseo::Packed;
use gnss_sim::{Device, Teseo, Wire};
use gnss_transport::LineOptions;
use serde_json::json;

use super::Run;
use crate::args::Sim;
use crate::exit::{Context, Done, Result, Stop};
use crate::output::{self, counted};
use crate::simulator::{self, PORT_VARIABLE, Simulator};
use crate::{interrupt, platform, sources};

/// After Ctrl-C, which reaches the command too, it has this long to put the receiver in order.
const GRACE: Duration = Duration::from_secs(10);

pub(crate) fn run(args: &Sim, run: &Run) -> Result<Done> {
    simulator::require().map_err(|reason| Stop::Usage(reason.into()))?;
    let mut orbits = Vec::new();
    for source in &args.orbits {
        sources::read(source, &args.network, &run.clock, |item| {
            if let Item::Record(entry) = item {
                orbits.push(*entry.record());
            }
            Ok(())
        })?;
    }
    if orbits.is_empty() && !args.orbits.is_empty() {
        return Err(Stop::failed("the sources of --orbits hold no ephemeris or almanac"));
    }
    let simulator = Simulator::start(&args.setup, args.position, &orbits, &run.clock)?;
    let waiting = thread::current();
    let _catching = interrupt::catch(move || waiting.unpark())?;
    let done = if let Some((program, arguments)) = args.command.split_first() {
        execute(program, arguments, simulator.path()).about(Path::new(program).display())?
    } else {
        let path = simulator.path().to_string_lossy();
        output::report(|out| if run.json { out.line(json!({"type": "port", "path": path})) } else { out.line(&path) })?;
        while !interrupt::happened() && !simulator.is_unplugged() {
            thread::park_timeout(Duration::from_millis(250));
        }
        Done::Fully
    };
    print_statistics(&simulator.stop(), run.json);
    Ok(done)
}

fn execute(program: &OsString, arguments: &[OsString], port: &Path) -> io::Result<Done> {
    let arguments = arguments.iter().map(|argument| with_port(argument, port));
    let mut child = Command::new(program).args(arguments).env(PORT_VARIABLE, port).spawn()?;
    let mut interrupted = None;
    loop {
        if let Some(status) = child.try_wait()? {
            return Ok(Done::Status(platform::exit_code(status)));
        }
        if interrupt::happened() && interrupted.get_or_insert_with(Instant::now).elapsed() > GRACE {
            child.kill()?;
        }
        thread::park_timeout(Duration::from_millis(20));
    }
}

#[allow(unsafe_code, reason = "the standard library cannot replace text in an `OsStr`")]
fn with_port(argument: &OsStr, port: &Path) -> OsString {
    let (mut argument, mut filled) = (argument.as_encoded_bytes(), Vec::new());
    while let Some(at) = argument.windows(2).position(|pair| pair == b"{}") {
        filled.extend([&argument[..at], port.as_os_str().as_encoded_bytes()].concat());
        argument = &argument[at + 2..];
    }
    // SAFETY: every piece is from an `OsStr`, and was cut only next to ASCII, as this call requires.
    unsafe { OsString::from_encoded_bytes_unchecked([&filled, argument].concat()) }
}

/// Standard output belongs to the command, so this goes to standard error even as JSON.
fn print_statistics(wire: &Wire<Box<dyn Device>>, json: bool) {
    let (taken, given) = (wire.stats().bytes_from_host, wire.stats().bytes_to_host);
    let mut members = json!({"type": "sim", "baud": wire.baud(), "bytes_in": taken, "bytes_out": given});
    let mut text = format!("took {taken} bytes and sent {given}");
    if let Some(teseo) = wire.receiver().as_ref().as_any().downcast_ref::<Teseo>() {
        let stats = teseo.stats();
        let (stored, lost, refused) = (stats.records_stored, stats.records_lost, stats.records_refused);
        text = format!("stored {}, lost {lost}, refused {refused}", counted(stored as usize, "record"));
        (members["stored"], members["lost"], members["refused"]) = (stored.into(), lost.into(), refused.into());
        members["suspended"] = teseo.is_suspended().into();
        if let Some(gap_ms) = stats.smallest_gap_us.map(|gap_us| gap_us as f64 / 1e3) {
            text += &format!("; smallest gap {gap_ms:.1} ms");
            members["smallest_gap_ms"] = gap_ms.into();
        }
        if let Some((line_s, limit_s)) = line_time_s(teseo, wire.baud()) {
            text += &format!("; {line_s:.2} s on the line, {:.3} times its limit of {limit_s:.2} s", line_s / limit_s);
            (members["line_s"], members["limit_s"]) = (line_s.into(), limit_s.into());
        }
        if teseo.is_suspended() {
            text += "; its engine was left suspended";
        }
    }
    if json {
        let _ = writeln!(io::stderr(), "{members}");
    } else {
        log::info!("the simulator {text}");
    }
}

/// From the first record to the last, and the least that the line allows for that. Known only if
/// the receiver holds just what it was sent, once each.
fn line_time_s(teseo: &Teseo, baud: u32) -> Option<(f64, f64)> {
    let stats = teseo.stats();
    let line_us = stats.last_record_us? - stats.first_record_us?;
    let count = teseo.records().count() as u32;
    let length = |packed: &Packed| gnss_codec::written(|out| packed.write(out)).len() as f64;
    let sending_s = teseo.records().map(length).sum::<f64>() * 10.0 / f64::from(baud);
    let gaps_s = f64::from(count.checked_sub(1)?) * f64::from(LineOptions::MIN_GAP_US) / 1e6;
    (count == stats.records_stored).then_some((line_us as f64 / 1e6, sending_s + gaps_s))
}
