//! What all procedures share.

use gnss_codec::framer;
use gnss_codec::sentence::Sentence;
use gnss_proto::text::Text;

use crate::{Event, Failure, Progress, Stage, Timeouts};

/// A conversation with a receiver, as a state machine that a [`Line`](crate::Line) runs.
pub trait Procedure: Logic {
    /// What it finds out.
    type Output;

    /// How it ended. Of use once the line has said [`Step::Done`](crate::Step::Done).
    fn result(&self) -> Result<Self::Output, Failure>;

    /// Ends it early, as with [`Failure::Cancelled`]. Go on polling until it is done: it may have
    /// to leave the receiver in order. The first reason given stands.
    fn stop(&mut self, reason: Failure) {
        self.failure().get_or_insert(reason);
    }
}

/// The side of a procedure that faces the line. It cannot be named outside this crate.
pub trait Logic {
    /// Takes the next piece of input, and says whether it was meant for the procedure.
    fn hear(&mut self, input: &framer::Event<'_>, cx: &mut Context<'_>) -> bool;

    /// Sees the input before it is framed, for dialects that are not sentences.
    fn hear_bytes(&mut self, _bytes: &[u8], _cx: &mut Context<'_>) {}

    /// Called only while the line is free, so what it writes to `out` leaves at once.
    fn advance(&mut self, out: &mut Text<'_>, cx: &mut Context<'_>) -> Next;

    /// When the message after the one just given by `advance` may follow.
    fn pacing(&self) -> Pacing {
        Pacing::Gap
    }

    /// Why it is ending early, if it is.
    fn failure(&mut self) -> &mut Option<Failure>;

    /// The `advance` of a procedure that has nothing to put in order when it fails.
    fn unless_failed(&mut self, run: impl FnOnce(&mut Self) -> Result<Next, Failure>) -> Next
    where
        Self: Sized,
    {
        if self.failure().is_some() {
            return Next::Done;
        }
        run(self).unwrap_or_else(|failure| {
            *self.failure() = Some(failure);
            Next::Done
        })
    }
}

impl<P: Logic + ?Sized> Logic for &mut P {
    fn hear(&mut self, input: &framer::Event<'_>, cx: &mut Context<'_>) -> bool {
        (**self).hear(input, cx)
    }

    fn hear_bytes(&mut self, bytes: &[u8], cx: &mut Context<'_>) {
        (**self).hear_bytes(bytes, cx);
    }

    fn advance(&mut self, out: &mut Text<'_>, cx: &mut Context<'_>) -> Next {
        (**self).advance(out, cx)
    }

    fn pacing(&self) -> Pacing {
        (**self).pacing()
    }

    fn failure(&mut self) -> &mut Option<Failure> {
        (**self).failure()
    }
}

impl<P: Procedure + ?Sized> Procedure for &mut P {
    type Output = P::Output;

    fn result(&self) -> Result<Self::Output, Failure> {
        (**self).result()
    }

    fn stop(&mut self, reason: Failure) {
        (**self).stop(reason);
    }
}

/// When a procedure's next message may follow its last.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pacing {
    /// Once the last has left the wire, and the line has been quiet for
    /// [`LineOptions::gap_us`](crate::LineOptions::gap_us).
    Gap,
    /// At once. The procedure itself limits how much is in flight.
    BackToBack,
}

/// What a procedure wants of the line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Next {
    Send,
    WaitUntil(u64),
    Done,
}

impl Next {
    /// The same, but waiting no longer than until `deadline_us`.
    pub(crate) fn by(self, deadline_us: u64) -> Self {
        match self {
            Self::WaitUntil(until_us) => Self::WaitUntil(until_us.min(deadline_us)),
            other => other,
        }
    }

    /// The end of its wait, or never.
    pub(crate) fn until_us(self) -> u64 {
        if let Self::WaitUntil(until_us) = self { until_us } else { u64::MAX }
    }
}

/// What a procedure may know of the world.
#[allow(missing_debug_implementations)]
pub struct Context<'a> {
    pub(crate) now_us: u64,
    /// When the last byte written so far leaves the wire. A reply cannot be due before that.
    pub(crate) idle_us: u64,
    pub(crate) timeouts: &'a Timeouts,
    /// Counts the chunks of input, and wraps.
    pub(crate) heard: u32,
    pub(crate) events: &'a mut dyn FnMut(Event<'_>),
}

impl Context<'_> {
    pub(crate) fn after_ms(&self, duration_ms: u32) -> u64 {
        after_ms(self.now_us, duration_ms)
    }

    pub(crate) fn emit(&mut self, event: Event<'_>) {
        (self.events)(event);
    }

    pub(crate) fn progress(&mut self, stage: Stage, done: usize, total: usize) {
        self.emit(Event::Progress(Progress { stage, done, total }));
    }
}

#[inline(never)]
pub(crate) fn after_ms(time_us: u64, duration_ms: u32) -> u64 {
    time_us.saturating_add(u64::from(duration_ms) * 1000)
}

/// The sentence in a piece of input. One without a checksum is a receiver's line cut short.
pub(crate) fn sentence<'a>(input: &framer::Event<'a>) -> Option<Sentence<'a>> {
    match input {
        framer::Event::Frame(frame) => Sentence::from_frame(frame).filter(Sentence::has_checksum),
        _ => None,
    }
}

/// How often a receiver that has been silent is asked again. It may be starting up.
pub(crate) const SILENT_RETRY_MS: u32 = 300;

/// The timing of a command that is repeated until it is answered.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Retry {
    pub(crate) tries: u16,
    heard: u32,
    first_us: u64,
    last_us: u64,
}

impl Retry {
    /// Says when to send it. Once `limit_ms` have passed, the error says what to check.
    pub(crate) fn poll(&mut self, cx: &Context<'_>, command: &'static str, limit_ms: u32) -> Result<Next, Failure> {
        let interval_ms = cx.timeouts.reply_ms.min(if self.is_silent(cx) { SILENT_RETRY_MS } else { u32::MAX });
        self.every(interval_ms, limit_ms, cx).ok_or(if self.is_silent(cx) {
            Failure::Mute
        } else {
            Failure::NoAnswer(command)
        })
    }

    /// `None` once `limit_ms` have passed.
    pub(crate) fn every(&mut self, interval_ms: u32, limit_ms: u32, cx: &Context<'_>) -> Option<Next> {
        if self.tries == 0 {
            (self.first_us, self.heard) = (cx.now_us, cx.heard);
        } else {
            let (again_us, give_up_us) = (after_ms(self.last_us, interval_ms), after_ms(self.first_us, limit_ms));
            if cx.now_us >= give_up_us {
                return None;
            }
            if cx.now_us < again_us {
                return Some(Next::WaitUntil(again_us.min(give_up_us)));
            }
        }
        self.tries = self.tries.saturating_add(1);
        self.last_us = cx.now_us;
        Some(Next::Send)
    }

    /// Whether nothing at all has come since the first try.
    pub(crate) fn is_silent(&self, cx: &Context<'_>) -> bool {
        self.heard == cx.heard
    }

    /// Starts the wait afresh: the receiver is still working through what it was sent before.
    pub(crate) fn postpone(&mut self, now_us: u64) {
        (self.first_us, self.last_us) = (now_us, now_us);
    }
}
