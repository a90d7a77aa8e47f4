//! The loop that joins a link, a line and a procedure.

use std::io;
use std::ops::ControlFlow;
use std::panic::{self, AssertUnwindSafe};
use std::time::Duration;

use gnss_proto::text::Escaped;

use super::transcript::{Tapped, Transcript};
use crate::link::Link;
use crate::shared::cancel::{CANCEL_CHECK, Canceller};
use crate::shared::plain::Plain;
use crate::shared::procedure::Logic;
use crate::{AnyDialect, Error, ErrorKind, Event, Failure, Line, Notice, Probe, Procedure, Receiver, Step};

/// How soon a write is tried again when the link had no room.
const WRITE_RETRY_US: u64 = 2000;
/// No receiver is sent a longer message.
const MAX_MESSAGE_LEN: usize = 1024;
/// The longest reply is a u-blox's list of its orbits, of up to 1546 bytes.
const MAX_REPLY_LEN: usize = 2048;
/// Long enough to ask every family who it is, and for the answer to queue behind a second of NMEA.
const PROBE_MS: u32 = 2000;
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
    pub(super) named: Option<Receiver>,
    /// A notice that the running call has already logged in fuller words. The observer still gets it.
    pub(super) explained: Option<Notice>,
}

impl<L: Link> Driver<L> {
    /// Runs a procedure to its end. Its events go to `collect` as well as to the observer.
    pub(super) fn run(&mut self, procedure: &mut dyn Logic, collect: &mut dyn FnMut(Event<'_>)) -> Result<(), Error> {
        let result = self.run_once(procedure, collect);
        match (self.named, procedure.ending().failure) {
            (Some(named), Some(Failure::NoAnswer(_))) => self.other_family(named).map_or(result, Err),
            _ => result,
        }
    }

    /// The error to give if the receiver that left a command unanswered is not of the family named.
    fn other_family(&mut self, named: Receiver) -> Option<Error> {
        let mut probe = Probe::new(None, PROBE_MS, PROBE_MS);
        self.run_once(&mut probe, &mut |_| {}).ok()?;
        let found = probe.result().ok()?.filter(|&found| found != named)?;
        let [expected, actual] = [named, found].map(|receiver| format!("{} {receiver} receiver", receiver.article()));
        let message = format!("no answer as {expected}: this is {actual} (\"{}\")", found.name());
        Some(Error::new(ErrorKind::NoAnswer, message).at(self.link.name()))
    }

    fn run_once(&mut self, procedure: &mut dyn Logic, collect: &mut dyn FnMut(Event<'_>)) -> Result<(), Error> {
        let Self { link, line, canceller, observer, transcript, explained, .. } = self;
        line.options_mut().baud = link.pacing().baud;
        // A panic in the observer is one more way out on which the engine must be restarted.
        let (panicked, mut payload) = (std::cell::Cell::new(false), None);
        let mut events = |event: Event<'_>| {
            collect(event);
            log_event(event, *explained);
            if !panicked.get() {
                payload =
                    panic::catch_unwind(AssertUnwindSafe(|| observer.iter_mut().for_each(|observer| observer(event))))
                        .err();
                panicked.set(payload.is_some());
            }
        };
        let outcome =
            drive(&mut Tapped(link, transcript), line, procedure, &|| canceller.reset() || panicked.get(), &mut events);
        if let Some(payload) = payload {
            panic::resume_unwind(payload);
        }
        match outcome {
            Ok(()) => procedure.ending().failure.map_or(Ok(()), |failure| Err(failure.into())),
            Err(error) => Err(Error::from_io(&error)),
        }
        .map_err(|error| error.on(link))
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

/// Reads and writes until the procedure is done. Only an error of the link is returned.
fn drive(
    link: &mut dyn Link,
    line: &mut SessionLine,
    procedure: &mut dyn Logic,
    cancelled: &dyn Fn() -> bool,
    events: &mut dyn FnMut(Event<'_>),
) -> io::Result<()> {
    let mut buffer = [0; READ_SIZE];
    // Input from before the call goes to the observer alone, or it could pass for an answer.
    for _ in 0..MAX_DRAIN_READS {
        let bytes = read(link, &mut buffer, 0)?;
        line.feed(&mut Plain::default(), bytes, link.now_us(), events);
        if bytes.len() < DRAINED_BELOW {
            break;
        }
    }
    let mut outcome = Ok(());
    loop {
        if cancelled() {
            procedure.ending().stop(Failure::Cancelled);
        }
        let until_us = match line.step(procedure, link.now_us(), events) {
            Step::Done => return outcome,
            Step::Wait { deadline_us } => Ok(deadline_us),
            Step::Write { bytes, deadline_us } => checked_count(link.write(bytes), bytes.len()).map(|count| {
                line.handle_written(count, link.now_us());
                if count > 0 { 0 } else { deadline_us.min(link.now_us() + WRITE_RETRY_US) }
            }),
        };
        match until_us.and_then(|until_us| read(link, &mut buffer, until_us)) {
            Ok(bytes) => line.feed(procedure, bytes, link.now_us(), events),
            // One error may pass, so the procedure gets its chance to leave the receiver in order.
            Err(error) => {
                procedure.ending().stop(Failure::Link);
                line.abandon_message(link.now_us());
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
