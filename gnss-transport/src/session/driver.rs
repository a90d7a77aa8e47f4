//! The loop that joins a link, a line and a procedure.

use std::cell::Cell;
use std::io;
use std::ops::ControlFlow;
use std::panic::{self, AssertUnwindSafe};
use std::time::Duration;

use gnss_proto::text::Escaped;

use super::load::Load;
use super::transcript::{Tapped, Transcript};
use crate::link::Link;
use crate::shared::cancel::{CANCEL_CHECK, Canceller};
use crate::shared::plain::Plain;
use crate::shared::procedure::{Logic, after_ms};
use crate::shared::replies::{Evidence, Replies};
use crate::{
    AnyDialect, Diagnosis, Error, ErrorKind, Event, Failure, Line, LineOptions, Notice, Probe, Procedure, Receiver,
    Step,
};

/// How soon a write is tried again when the link had no room.
const WRITE_RETRY_US: u64 = 2000;
/// No receiver is sent a longer message.
const MAX_MESSAGE_LEN: usize = 1024;
/// The longest reply is a u-blox's list of its orbits, of up to 1546 bytes.
const MAX_REPLY_LEN: usize = 2048;
/// Long enough to ask every family who it is, and for the answer to queue behind a second of NMEA.
const PROBE_MS: u32 = 2000;
/// After so long a pause in a session, what was measured of the line no longer counts.
const MEASUREMENTS_LAST_MS: u32 = 60_000;
const READ_SIZE: usize = 4096;
/// While old input is drained, a read of fewer bytes than this has caught up with the receiver.
const DRAINED_BELOW: usize = READ_SIZE / 8;
/// A link that always has more is not drained beyond this.
const MAX_DRAIN_READS: usize = 64;

pub(super) type SessionLine = Line<AnyDialect, MAX_REPLY_LEN, MAX_MESSAGE_LEN>;
pub(super) type Observer = Box<dyn FnMut(Event<'_>) + Send>;

pub(super) struct Driver<L> {
    pub(super) link: L,
    pub(super) line: Box<SessionLine>,
    pub(super) canceller: Canceller,
    pub(super) observer: Option<Observer>,
    pub(super) transcript: Option<Transcript>,
    /// The family that the caller named, if any.
    named: Option<Receiver>,
    /// A notice that the running call has already logged in fuller words. The observer still gets it.
    pub(super) explained: Option<Notice>,
    /// What the last probe found to be the reason why the receiver does not answer.
    pub(super) cause_of_silence: Option<&'static str>,
    /// The most that the receiver has shown at this baud rate, however long ago.
    evidence: Evidence,
    load: Load,
    last_end_us: u64,
    /// The turn is not ended between procedures.
    keeps_turn: bool,
}

impl<L: Link> Driver<L> {
    pub(super) fn new(link: L, line: LineOptions, named: Option<Receiver>) -> Self {
        Self {
            link,
            line: Box::new(Line::new(line)),
            canceller: Canceller::default(),
            observer: None,
            transcript: None,
            named,
            explained: None,
            cause_of_silence: None,
            evidence: Evidence::Nothing,
            load: Load::default(),
            last_end_us: 0,
            keeps_turn: false,
        }
    }

    /// Runs a procedure to its end. Its events go to `collect` as well as to the observer.
    pub(super) fn run(&mut self, procedure: &mut dyn Logic, collect: &mut dyn FnMut(Event<'_>)) -> Result<(), Error> {
        self.run_in_turn(procedure, collect)?;
        let Some(failure) = procedure.ending().failure else { return Ok(()) };
        let named = self.named.filter(|_| matches!(failure, Failure::NoAnswer(_)));
        Err(named.and_then(|named| self.other_family(named)).unwrap_or_else(|| self.explain(failure)))
    }

    /// The error for a failure, by all that the receiver has shown.
    pub(super) fn explain(&self, failure: Failure) -> Error {
        self.locate(match (failure, self.cause_of_silence) {
            (Failure::NoAnswer(command), Some(cause)) => {
                Error::new(ErrorKind::NoAnswer, format!("no answer to {command}; {cause}"))
            }
            _ => Diagnosis { failure, evidence: self.evidence }.into(),
        })
    }

    /// Adds the link's name, and such advice of the link's as still holds.
    pub(super) fn locate(&self, error: Error) -> Error {
        error.on(&self.link, self.evidence == Evidence::Answer)
    }

    /// Forgets all that the line has shown, for another baud rate.
    pub(super) fn forget_line(&mut self) {
        self.evidence = Evidence::Nothing;
        self.forget_measurements();
    }

    fn forget_measurements(&mut self) {
        (self.line.traffic.replies, self.load) = (Replies::UNKNOWN, Load::default());
    }

    /// The error to give if the receiver that left a command unanswered is not of the family named.
    fn other_family(&mut self, named: Receiver) -> Option<Error> {
        let limit_ms = PROBE_MS + u32::from(self.line.traffic.replies.delay_ms);
        let mut probe = Probe::new(None, limit_ms, limit_ms);
        self.run_in_turn(&mut probe, &mut |_| {}).ok()?;
        self.cause_of_silence = probe.cause_of_silence();
        let found = probe.result().ok()?.filter(|&found| found != named)?;
        let [expected, actual] = [named, found].map(|receiver| format!("{} {receiver} receiver", receiver.article()));
        let message = format!("no answer as {expected}: this is {actual} (\"{}\")", found.name());
        Some(Error::new(ErrorKind::NoAnswer, message).at(self.link.name()))
    }

    /// Runs a procedure while no other session on this host runs one on the same receiver, since each
    /// would take the other's answers for its own. A failure of the procedure itself is no error here.
    fn run_in_turn(&mut self, procedure: &mut dyn Logic, collect: &mut dyn FnMut(Event<'_>)) -> Result<(), Error> {
        if self.link.now_us() > after_ms(self.last_end_us, MEASUREMENTS_LAST_MS) {
            self.forget_measurements();
        }
        self.await_turn()?;
        let outcome = self.run_once(procedure, collect);
        self.keep_turn(self.keeps_turn && outcome.is_ok());
        (self.evidence, self.last_end_us) = (self.evidence.max(self.line.traffic.replies.evidence), self.link.now_us());
        outcome.unwrap_or_else(|panic| panic::resume_unwind(panic)).map_err(|error| self.locate(Error::from_io(&error)))
    }

    /// With `true`, the next procedure's turn lasts until this is called with `false`.
    pub(super) fn keep_turn(&mut self, keeps: bool) {
        self.keeps_turn = keeps;
        if !keeps {
            self.link.end_turn();
        }
    }

    fn await_turn(&mut self) -> Result<(), Error> {
        let limit_ms = self.line.options_mut().timeouts.dump_ms;
        let (deadline_us, mut has_waited) = (after_ms(self.link.now_us(), limit_ms), false);
        while !self.link.take_turn() {
            if !std::mem::replace(&mut has_waited, true) {
                log::info!("waiting for another program on this host, which is talking to the receiver");
            }
            if self.link.now_us() >= deadline_us {
                let text = format!("busy: another program on this host has used it for {} s", limit_ms.div_ceil(1000));
                return Err(self.locate(Error::new(ErrorKind::Busy, text)));
            }
            // The other's answers are read and passed by.
            self.listen(Some(CANCEL_CHECK), &mut |_| ControlFlow::Continue(()))?;
        }
        Ok(())
    }

    /// The outer error is a panic of the observer's.
    fn run_once(
        &mut self,
        procedure: &mut dyn Logic,
        collect: &mut dyn FnMut(Event<'_>),
    ) -> std::thread::Result<io::Result<()>> {
        let Self { link, line, canceller, observer, transcript, explained, load, .. } = self;
        line.options_mut().baud = link.pacing().baud;
        // A panic in the observer is one more way out on which the engine must be restarted.
        let (panicked, mut payload) = (Cell::new(false), None);
        let mut events = |event: Event<'_>| {
            collect(event);
            log_event(event, *explained);
            if let Some(observer) = observer.as_mut().filter(|_| !panicked.get()) {
                payload = panic::catch_unwind(AssertUnwindSafe(|| observer(event))).err();
                panicked.set(payload.is_some());
            }
        };
        let cancelled = || canceller.reset() || panicked.get();
        let mut tapped = Tapped(link, transcript);
        let outcome = drain(&mut tapped, line, &mut events)
            .and_then(|()| drive(&mut tapped, line, procedure, &cancelled, load, &mut events));
        if let Some(notice) = link.baud().and_then(|baud| load.notice(baud, link.adds_sentences())) {
            events(Event::Notice(notice));
        }
        payload.map_or(Ok(outcome), Err)
    }

    /// Gives `input` all that comes, and an empty slice at least every 50 ms.
    pub(super) fn listen(
        &mut self,
        duration: Option<Duration>,
        input: &mut dyn FnMut(&[u8]) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        let Self { link, line, canceller, observer, .. } = self;
        let duration_us = duration.and_then(|duration| u64::try_from(duration.as_micros()).ok());
        let deadline_us = link.now_us().saturating_add(duration_us.unwrap_or(u64::MAX));
        let mut buffer = [0; READ_SIZE];
        while !canceller.reset() {
            let bytes = read(link, &mut buffer, deadline_us).map_err(|error| Error::from_io(&error).at(link.name()))?;
            line.feed(&mut Plain::default(), bytes, link.now_us(), &mut |event| {
                observer.iter_mut().for_each(|observer| observer(event))
            });
            if input(bytes).is_break() || link.now_us() >= deadline_us {
                return Ok(());
            }
        }
        Err(Error::from(Failure::Cancelled).at(link.name()))
    }
}

/// Gives the input from before a procedure to the observer alone, or it could pass for an answer.
fn drain(link: &mut dyn Link, line: &mut SessionLine, events: &mut dyn FnMut(Event<'_>)) -> io::Result<()> {
    let mut buffer = [0; READ_SIZE];
    for _ in 0..MAX_DRAIN_READS {
        let bytes = read(link, &mut buffer, 0)?;
        line.feed(&mut Plain::default(), bytes, link.now_us(), events);
        if bytes.len() < DRAINED_BELOW {
            break;
        }
    }
    Ok(())
}

/// Reads and writes until the procedure is done. Only an error of the link is returned.
fn drive(
    link: &mut dyn Link,
    line: &mut SessionLine,
    procedure: &mut dyn Logic,
    cancelled: &dyn Fn() -> bool,
    load: &mut Load,
    events: &mut dyn FnMut(Event<'_>),
) -> io::Result<()> {
    let (mut buffer, started_us, mut outcome) = ([0; READ_SIZE], link.now_us(), Ok(()));
    loop {
        if cancelled() {
            procedure.ending().stop(Failure::Cancelled);
        }
        let until_us = match line.step(procedure, link.now_us(), events) {
            Step::Done => {
                load.duration_us += link.now_us() - started_us;
                return outcome;
            }
            Step::Wait { deadline_us } => Ok(deadline_us),
            Step::Write { bytes, deadline_us } => checked_count(link.write(bytes), bytes.len()).map(|count| {
                line.handle_written(count, link.now_us());
                if count > 0 { 0 } else { deadline_us.min(link.now_us() + WRITE_RETRY_US) }
            }),
        };
        match until_us.and_then(|until_us| read(link, &mut buffer, until_us)) {
            Ok(bytes) => {
                load.bytes += bytes.len() as u64;
                line.feed(procedure, bytes, link.now_us(), &mut |event| {
                    if let Event::Message(frame) = &event {
                        load.note_unasked(frame);
                    }
                    events(event);
                });
            }
            // One error may pass, so the procedure gets its chance to leave the receiver in order.
            Err(error) => {
                procedure.ending().stop(Failure::Link);
                line.traffic.abandon_message(link.now_us());
                // A second error ends the call, and the first is reported as the cause.
                outcome?;
                outcome = Err(error);
            }
        }
    }
}

fn read<'a>(link: &mut dyn Link, buffer: &'a mut [u8], until_us: u64) -> io::Result<&'a [u8]> {
    let timeout = Duration::from_micros(until_us.saturating_sub(link.now_us())).min(CANCEL_CHECK);
    let count = checked_count(link.read(buffer, timeout), buffer.len())?;
    Ok(&buffer[..count])
}

/// The count of a link's read or write of `length` bytes. An error that only means "try again" is a
/// count of 0, and a count beyond `length` is an error.
fn checked_count(result: io::Result<usize>, length: usize) -> io::Result<usize> {
    use io::ErrorKind::{Interrupted, TimedOut, WouldBlock};
    match result {
        Ok(count) if count > length => Err(io::Error::other(format!("it gave a count of {count} for {length} bytes"))),
        Err(error) if matches!(error.kind(), Interrupted | TimedOut | WouldBlock) => Ok(0),
        result => result,
    }
}

fn log_event(event: Event<'_>, explained: Option<Notice>) {
    match event {
        Event::Sending(bytes) => log::debug!("> {}", Escaped(bytes)),
        Event::Notice(notice) if explained == Some(notice) => log::debug!("{notice}"),
        Event::Notice(notice) => log::warn!("{notice}"),
        Event::Message(_) | Event::Record(_) | Event::Progress(_) => {}
    }
}
