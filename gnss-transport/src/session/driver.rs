//! Runs one procedure on the session's line, by the host's calls.

use gnss_proto::text::Escaped;

use super::exchange::{Call, Exchange, Request};
use super::load::Load;
use crate::shared::cancel::Canceller;
use crate::shared::plain::Plain;
use crate::shared::procedure::{Logic, after_ms};
use crate::shared::replies::{Evidence, Replies};
use crate::{
    AnyDialect, Diagnosis, Error, ErrorKind, Event, Failure, Line, LineOptions, Notice, Probe, Procedure, Receiver,
};

/// No receiver is sent a longer message.
const MAX_MESSAGE_LEN: usize = 1024;
/// The longest reply is a u-blox's list of its orbits, of up to 1546 bytes.
const MAX_REPLY_LEN: usize = 2048;
/// Long enough to ask every family who it is, and for the answer to queue behind a second of NMEA.
const PROBE_MS: u32 = 2000;
/// After so long a pause in a session, what was measured of the line no longer counts.
const MEASUREMENTS_LAST_MS: u32 = 60_000;
/// So many bytes at one poll are a backlog, however long the host took to read them.
const BACKLOG_BYTES: usize = 512;
/// The most that a link with no baud rate carries: that of fast I2C.
const FASTEST_BUS_BAUD: u32 = 400_000;
/// A link that always has more is not drained beyond so many bytes, or for longer than this.
const MAX_DRAIN_BYTES: usize = 256 << 10;
const MAX_DRAIN_MS: u32 = 2000;
/// How soon to look again at a frame that has not ended. It may have been cut short, and hide what follows.
const UNFINISHED_FRAME_MS: u32 = 100;

type SessionLine = Line<AnyDialect, MAX_REPLY_LEN, MAX_MESSAGE_LEN>;
/// Sees the events of one procedure.
pub(super) type Collect<'a> = &'a mut (dyn FnMut(Event<'_>) + Send);

pub(super) struct Driver {
    pub(super) exchange: Exchange,
    pub(super) line: Box<SessionLine>,
    pub(super) canceller: Canceller,
    /// What errors call the link.
    pub(super) link_name: String,
    /// The family that the caller named, if any.
    named: Option<Receiver>,
    /// A notice that the running call has already logged in fuller words. The host still gets it.
    pub(super) explained: Option<Notice>,
    /// What the last probe found to be the reason why the receiver does not answer.
    pub(super) cause_of_silence: Option<&'static str>,
    /// The most that the receiver has shown at this baud rate, however long ago.
    evidence: Evidence,
    load: Load,
    last_end_us: u64,
}

impl Driver {
    pub(super) fn new(line: LineOptions, named: Option<Receiver>) -> Self {
        Self {
            exchange: Exchange::default(),
            line: Box::new(Line::new(line)),
            canceller: Canceller::default(),
            link_name: "link".into(),
            named,
            explained: None,
            cause_of_silence: None,
            evidence: Evidence::Nothing,
            load: Load::default(),
            last_end_us: 0,
        }
    }

    /// Runs a procedure to its end. Its events go to `collect` as well as to the host.
    pub(super) async fn run(&mut self, procedure: &mut (dyn Logic + Send), collect: Collect<'_>) -> Result<(), Error> {
        self.run_once(procedure, collect).await?;
        let Some(failure) = procedure.ending().failure else { return Ok(()) };
        let other_family = match (self.named, failure) {
            (Some(named), Failure::NoAnswer(_)) => self.other_family(named).await,
            _ => None,
        };
        Err(other_family.unwrap_or_else(|| self.explain(failure)))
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

    /// Adds the link's name, and notes which advice of the link's still holds.
    pub(super) fn locate(&self, error: Error) -> Error {
        error.asking_advice(self.evidence == Evidence::Answer).at(&self.link_name)
    }

    /// False if the port has no such rate.
    pub(super) async fn set_baud(&mut self, baud: u32) -> bool {
        matches!(self.exchange.next_call(Some(Request::SetBaud(baud))).await, Call::BaudSet(true))
    }

    /// Forgets all that the line has shown, for another baud rate.
    pub(super) fn forget_line(&mut self) {
        self.evidence = Evidence::Nothing;
        self.forget_measurements();
    }

    fn forget_measurements(&mut self) {
        (self.line.traffic.replies, self.load) = (Replies::UNKNOWN, Load::default());
    }

    /// Takes input while no operation runs.
    pub(super) fn overhear(&mut self, bytes: &[u8], now_us: u64, events: &mut dyn FnMut(Event<'_>)) {
        self.line.feed(&mut Plain::default(), bytes, now_us, events);
    }

    /// The error to give if the receiver that left a command unanswered is not of the family named.
    async fn other_family(&mut self, named: Receiver) -> Option<Error> {
        let limit_ms = PROBE_MS + u32::from(self.line.traffic.replies.delay_ms);
        let mut probe = Probe::new(None, limit_ms, limit_ms);
        self.run_once(&mut probe, &mut |_| {}).await.ok()?;
        self.cause_of_silence = probe.cause_of_silence();
        let found = probe.result().ok().and(probe.other_than(named))?;
        let [expected, actual] = [named, found].map(|receiver| format!("{} {receiver} receiver", receiver.article()));
        let message = format!("no answer as {expected}: this is {actual} (\"{}\")", found.name());
        Some(Error::new(ErrorKind::NoAnswer, message).at(&self.link_name))
    }

    /// Only a failure of the link is an error here.
    async fn run_once(&mut self, procedure: &mut (dyn Logic + Send), collect: Collect<'_>) -> Result<(), Error> {
        if self.exchange.now_us() > after_ms(self.last_end_us, MEASUREMENTS_LAST_MS) {
            self.forget_measurements();
        }
        let (exchange, explained) = (self.exchange.clone(), self.explained);
        let events = &mut |event: Event<'_>| {
            collect(event);
            log_event(event, explained);
            exchange.emit(event);
        };
        let mut outcome = self.drain(events).await;
        if outcome.is_ok() {
            outcome = self.drive(procedure, events).await;
        }
        let rate = exchange.rate();
        if let Some(notice) = rate.baud.and_then(|baud| self.load.notice(baud, rate.adds_sentences)) {
            events(Event::Notice(notice));
        }
        (self.evidence, self.last_end_us) = (self.evidence.max(self.line.traffic.replies.evidence), exchange.now_us());
        outcome.map_err(|error| self.locate(error))
    }

    /// Gives the input from before a procedure to the host alone, or it could pass for an answer.
    async fn drain(&mut self, events: Collect<'_>) -> Result<(), Error> {
        let baud = self.exchange.rate().baud.unwrap_or(FASTEST_BUS_BAUD);
        let (mut drained, until_us) = (0, after_ms(self.exchange.now_us(), MAX_DRAIN_MS));
        while drained < MAX_DRAIN_BYTES && self.exchange.now_us() < until_us {
            let since_us = self.exchange.now_us();
            let count =
                self.until_next_poll(Request::Wait { deadline_us: since_us }, &mut Plain::default(), events).await?;
            // A host that has caught up brings no more than the wire has carried meanwhile.
            let carried = self.exchange.now_us().saturating_sub(since_us).saturating_mul(baud.into()) / 10_000_000;
            if (count < BACKLOG_BYTES && count as u64 <= carried) || self.canceller.is_pending() {
                break;
            }
            drained += count;
        }
        Ok(())
    }

    async fn drive(&mut self, procedure: &mut (dyn Logic + Send), events: Collect<'_>) -> Result<(), Error> {
        self.line.options_mut().baud = self.exchange.rate().pacing_baud;
        let (mut load, started_us, mut outcome) = (std::mem::take(&mut self.load), self.exchange.now_us(), Ok(()));
        loop {
            if self.canceller.reset() {
                procedure.ending().stop(Failure::Cancelled);
            }
            let now_us = self.exchange.now_us();
            let Some(mut request) = Request::of(self.line.step(procedure, now_us, events)) else { break };
            if let (Request::Wait { deadline_us }, true) = (&mut request, self.line.traffic.has_unfinished_frame()) {
                *deadline_us = after_ms(now_us, UNFINISHED_FRAME_MS).min(*deadline_us);
            }
            let measure = &mut |event: Event<'_>| {
                if let Event::Message(frame) = &event {
                    load.note_unasked(frame);
                }
                events(event);
            };
            match self.until_next_poll(request, procedure, measure).await {
                Ok(count) => load.bytes += count as u64,
                // One error may pass, so the procedure gets its chance to leave the receiver in order.
                Err(error) => {
                    procedure.ending().stop(Failure::Link);
                    self.line.traffic.abandon_message(self.exchange.now_us());
                    // A second error ends the call, and the first is reported as the cause.
                    if outcome.is_err() {
                        break;
                    }
                    outcome = Err(error);
                }
            }
        }
        load.duration_us += self.exchange.now_us().saturating_sub(started_us);
        self.load = load;
        outcome
    }

    /// Answers the host's poll, and takes its other calls until it polls again. Gives the bytes of input.
    async fn until_next_poll(
        &mut self,
        request: Request,
        procedure: &mut (dyn Logic + Send),
        events: Collect<'_>,
    ) -> Result<usize, Error> {
        let (mut request, mut outcome) = (Some(request), Ok(0));
        loop {
            match self.exchange.next_call(request.take()).await {
                Call::Poll | Call::BaudSet(_) => {
                    // The line gives up an unfinished frame only when it is fed.
                    self.line.feed(procedure, &[], self.exchange.now_us(), events);
                    return outcome;
                }
                Call::Input(bytes) => {
                    self.line.feed(procedure, &bytes, self.exchange.now_us(), events);
                    outcome = outcome.map(|count| count + bytes.len());
                }
                Call::Written(count) => self.line.handle_written(count, self.exchange.now_us()),
                Call::Failed(error) => outcome = outcome.and(Err(error)),
            }
        }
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
