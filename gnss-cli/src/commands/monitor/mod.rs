//! `agnss monitor`: a receiver's fix and satellites as they change, or its messages as JSON.

mod recording;
mod status;
mod view;

use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use gnss_codec::decoder::{Body, Cause, Decoder, Message, Problem};
use gnss_codec::framer::{Fault, Protocol};
use gnss_codec::nmea::weeks_behind;
use gnss_transport::{ErrorKind, Failure};
use serde_json::{Value, json};
use terminal_size::{Height, Width, terminal_size};

use self::recording::Recording;
use self::status::Status;
use super::Run;
use crate::args::Monitor;
use crate::diagnostics::printable;
use crate::exit::{Context, Done, Result};
use crate::output::Output;
use crate::receiver::{Receiver, StandIn};
use crate::{interrupt, json};

/// A receiver that has said nothing for so long is reported.
const SILENCE: Duration = Duration::from_secs(10);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Json,
    Screen,
    Lines,
}

pub(crate) fn run(args: &Monitor, run: &Run) -> Result<Done> {
    let mut receiver = Receiver::open(&args.connection, StandIn { position: None, tracking: true }, &run.clock)?;
    let recording = args.record.as_deref().map(Recording::open).transpose()?;
    // With the baud rate given nothing is sent, and a receiver of another dialect is still heard.
    if args.connection.baud.is_none() {
        // The last two are a gpsd that is too old to write, or is read-only.
        let can_be_heard = [ErrorKind::Unrecognised, ErrorKind::Unsupported, ErrorKind::PermissionDenied];
        match receiver.identify_briefly() {
            Err(error) if can_be_heard.contains(&error.kind()) && !args.raw => log::debug!("{error}"),
            result => drop(result?),
        }
    }
    let before = args.raw.then(|| receiver.with_progress(|session| session.raw_output())).transpose()?;
    let switched =
        before.map(|(nmea, _)| receiver.with_progress(|session| session.set_raw_output(nmea && !args.no_nmea, true)));
    let result = switched.transpose().map_err(Into::into).and_then(|_| watch(&mut receiver, recording, args, run));
    if let Some((nmea, raw)) = before.filter(|&(nmea, raw)| !raw || (nmea && args.no_nmea)) {
        receiver.session.canceller().reset();
        if let Err(error) = receiver.with_progress(|session| session.set_raw_output(nmea, raw)) {
            log::warn!("the output setting may not be back as it was; see `agnss raw`: {error}");
        }
    }
    result
}

fn watch(receiver: &mut Receiver, recording: Option<Recording>, args: &Monitor, run: &Run) -> Result<Done> {
    let form = match (run.json, io::stdout().is_terminal()) {
        (true, _) => Form::Json,
        (_, true) if std::env::var_os("TERM").is_none_or(|term| term != "dumb") => Form::Screen,
        _ => Form::Lines,
    };
    let (port, started) = (printable(receiver.session.link().name()), Instant::now());
    let mut watcher = Watcher::new(run, form, &port, receiver.label(), recording);
    let mut taken = Ok(());
    let listened = receiver.session.listen(args.duration, |bytes| {
        taken = watcher.take(bytes);
        let is_mute = watcher.heard.is_none() && started.elapsed() > SILENCE;
        if taken.is_err() || is_mute { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    let finished = watcher.finish();
    // Ctrl-C is the usual way to end.
    listened.or_else(|error| if error.kind() == ErrorKind::Cancelled { Ok(()) } else { Err(error) })?;
    taken.and(finished)?;
    if watcher.heard.is_none() && !interrupt::happened() {
        return Err(Failure::Mute).about(&port);
    }
    Ok(Done::Fully)
}

struct Watcher<'a> {
    run: &'a Run,
    form: Form,
    port: &'a str,
    label: &'a str,
    decoder: Box<Decoder>,
    status: Status,
    out: Output,
    recording: Option<Recording>,
    /// How many bytes have come, and how many of them up to the last line end.
    taken: u64,
    in_whole_lines: u64,
    heard: Option<Instant>,
    shown: Instant,
    rows_drawn: usize,
}

impl<'a> Watcher<'a> {
    fn new(run: &'a Run, form: Form, port: &'a str, label: &'a str, recording: Option<Recording>) -> Self {
        Self {
            run,
            form,
            port,
            label,
            decoder: Box::new(Decoder::new(run.clock.now(), *run.clock.leap())),
            status: Status::default(),
            out: Output::stdout(),
            recording,
            taken: 0,
            in_whole_lines: 0,
            heard: None,
            shown: Instant::now(),
            rows_drawn: 0,
        }
    }

    fn take(&mut self, mut bytes: &[u8]) -> Result<()> {
        let now = Instant::now();
        self.recording.as_mut().map_or(Ok(()), |recording| recording.append(bytes))?;
        if let Some(last) = bytes.iter().rposition(|byte| b"\r\n".contains(byte)) {
            self.in_whole_lines = self.taken + last as u64 + 1;
        }
        self.taken += bytes.len() as u64;
        self.decoder.set_reference(self.run.clock.now());
        while !bytes.is_empty() {
            self.heard = Some(now);
            bytes = &bytes[self.decoder.push(bytes)..];
            self.decode(now, false)?;
        }
        if now - self.shown >= Duration::from_millis(if self.form == Form::Screen { 250 } else { 1000 }) {
            self.shown = now;
            self.status.forget_old(now);
            self.show()?;
        }
        self.out.flush()
    }

    fn finish(&mut self) -> Result<()> {
        self.decoder.finish();
        self.decode(Instant::now(), true)?;
        self.out.flush()
    }

    fn decode(&mut self, now: Instant, ending: bool) -> Result<()> {
        let is_json = self.form == Form::Json;
        while let Some(outcome) = self.decoder.poll() {
            if let Some(offset) = unfinished(&outcome, self.in_whole_lines).filter(|_| ending) {
                self.recording.take().inspect(|recording| recording.end_at(offset));
                break;
            }
            let lines = match outcome {
                Ok(message) => note(&message, &mut self.status, is_json, self.run, now),
                Err(problem) => {
                    self.status.damaged += 1;
                    vec![json!({"type": "problem", "byte": problem.place.offset, "message": problem.to_string()})]
                }
            };
            for mut line in lines.into_iter().filter(|_| is_json) {
                if !self.label.is_empty() {
                    line["simulated"] = true.into();
                }
                self.out.line(line)?;
            }
        }
        Ok(())
    }

    fn show(&mut self) -> Result<()> {
        let silent_s = self.heard.map(|heard| heard.elapsed().as_secs()).filter(|&seconds| seconds >= 3);
        let silent = silent_s.map(|seconds| format!(" (silent for {seconds} s)")).unwrap_or_default();
        match self.form {
            Form::Json => Ok(()),
            Form::Lines => self.out.line(format_args!("{}{silent}{}", view::line(&self.status), self.label)),
            Form::Screen => {
                let (Width(width), Height(height)) = terminal_size().unwrap_or((Width(80), Height(24)));
                let title = format!("{}{}{silent}; Ctrl-C ends", self.port, self.label);
                let lines = view::screen(&title, &self.status, width.into(), usize::from(height).saturating_sub(1));
                // Drawn over the last picture with no terminal mode set, so there is none to restore.
                let back = if self.rows_drawn > 0 { format!("\x1b[{}A", self.rows_drawn) } else { String::new() };
                self.rows_drawn = lines.len();
                let text: String = lines.iter().flat_map(|line| [line, "\x1b[K\n"]).collect();
                self.out.write(|out| write!(out, "\r{back}{text}\x1b[J"))
            }
        }
    }
}

/// Where the message began, if listening stopped within it. A sentence need not have a checksum, so
/// half of one can pass for a whole one with a shorter last number.
fn unfinished(outcome: &Result<Message<'_>, Problem>, in_whole_lines: u64) -> Option<u64> {
    let (protocol, place) = match outcome {
        Err(problem) if problem.cause == Cause::Damaged(Fault::CutShort) => return Some(problem.place.offset),
        Err(problem) => (problem.protocol, problem.place),
        Ok(message) if message.frame.bytes.is_empty() => return None,
        Ok(message) => (message.frame.protocol, message.frame.place),
    };
    (protocol == Protocol::Sentence && place.offset >= in_whole_lines).then_some(place.offset)
}

/// Updates the status, and gives the message's JSON if that is wanted.
fn note(message: &Message<'_>, status: &mut Status, is_json: bool, run: &Run, now: Instant) -> Vec<Value> {
    let leap = run.clock.leap();
    status.messages += 1;
    status.note_frame(&message.frame, now);
    let mut behind = 0;
    if let Body::Nmea(sentence) = &message.body {
        status.note_nmea(sentence, now);
    }
    if matches!(message.body, Body::Nmea(_) | Body::Ublox(_) | Body::Casic(_)) {
        let today = run.clock.now().to_utc(leap).date();
        status.weeks_behind = status.date.filter(|_| status.fix.is_some()).map_or(0, |date| weeks_behind(date, today));
        behind = status.weeks_behind;
    }
    if let Body::Unistar(unistar) = &message.body {
        status.note_unistar(unistar);
    }
    if let Some(epoch) = message.epoch {
        status.note_epoch(epoch, leap, now);
    }
    if !is_json {
        return Vec::new();
    }
    let flag = |line: Value| match line.get("date") {
        Some(_) if behind > 0 => json::join(line, json!({"weeks_behind": behind})),
        _ => line,
    };
    json::message(message, leap).map(flag).collect()
}

#[cfg(test)]
mod tests {
    use gnss_assist::time::JudgedClock;
    use gnss_proto::LeapSeconds;
    use gnss_testkit::Scratch;

    use super::*;

    #[test]
    fn a_sentence_that_the_end_cuts_is_neither_shown_nor_recorded() {
        let (whole, next) = ("$GPGSV,1,1,01,12,40,100,35,1*55\r\n", "$GPGSV,1,1,01,13,40,100,35,1*54");
        let run = Run { clock: JudgedClock::system(LeapSeconds::BUILT_IN), json: false };
        let scratch = Scratch::new("cut-sentence");
        for length in 0..next.len() {
            let path = scratch.join(&length.to_string());
            let mut watcher = Watcher::new(&run, Form::Lines, "port", "", Some(Recording::open(&path).unwrap()));
            let stream = [whole, &next[..length]].concat();
            stream.as_bytes().chunks(7).for_each(|chunk| watcher.take(chunk).unwrap());
            watcher.finish().unwrap();
            assert_eq!((watcher.status.messages, watcher.status.damaged), (1, 0), "{stream}");
            assert_eq!(std::fs::read_to_string(path).unwrap(), whole, "{stream}");
        }
    }
}
