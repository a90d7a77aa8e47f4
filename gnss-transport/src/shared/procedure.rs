//! What all procedures share.

use core::cell::Cell;

use gnss_codec::framer;
use gnss_codec::sentence::Sentence;
use gnss_proto::names::for_errors;
use gnss_proto::text::Text;

use super::replies::{Evidence, Replies};
use crate::{Event, Failure, Progress, Stage, Timeouts};

/// A conversation with a receiver, as a state machine that a [`Line`](crate::Line) runs.
pub trait Procedure: Logic {
    /// What it finds out.
    type Output;

    /// How it ended. Of use once the line has said [`Step::Done`](crate::Step::Done).
    fn result(&self) -> Result<Self::Output, Failure>;

    /// Ends it early, as with [`Failure::Cancelled`]. Go on polling until it is done: it may have to leave the
    /// receiver in order. Only the first reason counts, and a procedure that is already done keeps its result.
    fn stop(&mut self, reason: Failure) {
        self.ending().stop(reason);
    }
}

/// The side of a procedure that faces the line. It cannot be named outside this crate.
pub trait Logic: Ends {
    /// Takes the next piece of input, and says whether it was meant for the procedure.
    fn hear(&mut self, _input: &framer::Event<'_>, _cx: &mut Context<'_>) -> bool {
        false
    }

    /// Sees the input before it is framed, for dialects that are not sentences.
    fn hear_bytes(&mut self, _bytes: &[u8], _cx: &mut Context<'_>) {}

    /// The next step, until it is done or fails. It is called only while the line is free, so what it
    /// writes to `out` leaves at once.
    fn run(&mut self, out: &mut Text<'_>, cx: &mut Context<'_>) -> Result<Next, Failure>;

    /// The steps after that, on every way out, which leave the receiver in order.
    fn close(&mut self, _out: &mut Text<'_>, _cx: &mut Context<'_>) -> Next {
        Next::Done
    }

    /// When the message after the one just written may follow.
    fn pacing(&self) -> Pacing {
        Pacing::Gap
    }
}

/// The next step of a procedure, whether it is running, closing or done.
pub(crate) fn advance(procedure: &mut (impl Logic + ?Sized), out: &mut Text<'_>, cx: &mut Context<'_>) -> Next {
    if procedure.ending().phase == Phase::Running {
        match procedure.ending().failure.map_or_else(|| procedure.run(out, cx), Err) {
            Ok(Next::Done) => {}
            Ok(next) => return next,
            Err(failure) => procedure.ending().stop(failure),
        }
        procedure.ending().phase = Phase::Closing;
    }
    let next = if procedure.ending().phase == Phase::Closing { procedure.close(out, cx) } else { Next::Done };
    if next == Next::Done {
        procedure.ending().phase = Phase::Done;
    }
    next
}

/// How near a procedure is to its end, and why it ends early if it does.
#[derive(Clone, Copy, Debug, Default)]
pub struct Ending {
    pub(crate) phase: Phase,
    pub(crate) failure: Option<Failure>,
    pub(crate) started_us: Option<u64>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Phase {
    #[default]
    Running,
    Closing,
    /// A host may go on feeding and polling, which must not change the result.
    Done,
}

impl Ending {
    pub(crate) fn stop(&mut self, reason: Failure) {
        if self.phase != Phase::Done {
            self.failure.get_or_insert(reason);
        }
    }

    /// The time `limit_ms` after the first call of this.
    pub(crate) fn deadline_us(&mut self, limit_ms: u32, cx: &Context<'_>) -> u64 {
        after_ms(*self.started_us.get_or_insert(cx.now_us), limit_ms)
    }

    /// Fails once an injection has run for `timeout_ms`.
    pub(crate) fn check_timeout(&mut self, timeout_ms: u32, cx: &Context<'_>) -> Result<(), Failure> {
        if cx.is_before(self.deadline_us(timeout_ms, cx)) {
            Ok(())
        } else {
            Err(Failure::TimedOut(for_errors("the injection")))
        }
    }
}

pub trait Ends {
    fn ending(&mut self) -> &mut Ending;
}

/// Makes a [`Procedure`] of a type that has [`Logic`] and a field `ending`, given its result if it has not failed.
macro_rules! procedure {
    ($type:ty) => {
        procedure!($type, (), |_| Ok(()));
    };
    ($type:ty, $output:ty, $result:expr) => {
        impl $crate::shared::procedure::Ends for $type {
            fn ending(&mut self) -> &mut Ending {
                &mut self.ending
            }
        }

        impl $crate::shared::procedure::Procedure for $type {
            type Output = $output;

            fn result(&self) -> Result<$output, Failure> {
                let result: fn(&Self) -> Result<$output, Failure> = $result;
                self.ending.failure.map_or_else(|| result(self), Err)
            }
        }
    };
}
pub(crate) use procedure;

/// Implements [`Logic`] for a type that only passes each call on to `$inner`.
macro_rules! forward_logic {
    ([$($generics:tt)*] $type:ty, $this:ident => $inner:expr) => {
        const _: () = {
            use gnss_proto::text::Text;
            use $crate::shared::failure::Failure;
            use $crate::shared::procedure::{Context, Ending, Ends, Logic, Next, Pacing};

            impl<$($generics)*> Ends for $type {
                fn ending(&mut $this) -> &mut Ending {
                    $inner.ending()
                }
            }

            impl<$($generics)*> Logic for $type {
                fn hear(&mut $this, input: &gnss_codec::framer::Event<'_>, cx: &mut Context<'_>) -> bool {
                    $inner.hear(input, cx)
                }

                fn hear_bytes(&mut $this, bytes: &[u8], cx: &mut Context<'_>) {
                    $inner.hear_bytes(bytes, cx);
                }

                fn run(&mut $this, out: &mut Text<'_>, cx: &mut Context<'_>) -> Result<Next, Failure> {
                    $inner.run(out, cx)
                }

                fn close(&mut $this, out: &mut Text<'_>, cx: &mut Context<'_>) -> Next {
                    $inner.close(out, cx)
                }

                fn pacing(&$this) -> Pacing {
                    $inner.pacing()
                }
            }
        };
    };
}
pub(crate) use forward_logic;

forward_logic!([P: Logic + ?Sized] &mut P, self => **self);

impl<P: Procedure + ?Sized> Procedure for &mut P {
    type Output = P::Output;

    fn result(&self) -> Result<Self::Output, Failure> {
        (**self).result()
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
pub enum Next {
    Send,
    /// For input, or for the earliest time that was given to [`Context::is_before`] in this step.
    Wait,
    Done,
}

/// What a procedure may know of the world.
#[allow(missing_debug_implementations)]
pub struct Context<'a> {
    pub(crate) now_us: u64,
    /// When the last byte written so far leaves the wire. A reply cannot be due before that.
    pub(crate) idle_us: u64,
    /// As the host set them. A wait for the receiver takes [`Self::reply_ms`] or [`Self::command_ms`].
    pub(crate) timeouts: &'a Timeouts,
    pub(crate) replies: &'a mut Replies,
    /// Counts the chunks of input, and wraps.
    pub(crate) heard: u32,
    /// When the procedure is to run again if no input comes.
    pub(crate) wake_us: Cell<u64>,
    pub(crate) events: &'a mut dyn FnMut(Event<'_>),
}

impl Context<'_> {
    /// Whether `until_us` is still to come. If it is, no [`Next::Wait`] of this step lasts beyond it.
    #[inline(never)]
    pub(crate) fn is_before(&self, until_us: u64) -> bool {
        let is_before = self.now_us < until_us;
        if is_before {
            self.wake_us.set(self.wake_us.get().min(until_us));
        }
        is_before
    }

    /// [`Self::is_before`] for the time `duration_ms` after `since_us`.
    #[inline(never)]
    pub(crate) fn is_within(&self, duration_ms: u32, since_us: u64) -> bool {
        self.is_before(after_ms(since_us, duration_ms))
    }

    /// When the next message would begin to leave the wire.
    pub(crate) fn free_us(&self) -> u64 {
        self.idle_us.max(self.now_us)
    }

    pub(crate) fn after_ms(&self, duration_ms: u32) -> u64 {
        after_ms(self.now_us, duration_ms)
    }

    /// How late the receiver's replies have come.
    pub(crate) fn delay_ms(&self) -> u32 {
        self.replies.delay_ms.into()
    }

    /// How long to wait for a reply before a command is repeated.
    pub(crate) fn reply_ms(&self) -> u32 {
        self.timeouts.reply_ms.saturating_add(self.delay_ms())
    }

    /// How long a command may take with its repeats. A receiver that talks has twice as long for its
    /// first answer, since its delay is not known yet: an ATGM332D is reported to take 6 s.
    pub(crate) fn command_ms(&self) -> u32 {
        let command_ms = self.timeouts.command_ms;
        command_ms.saturating_add(if self.is_delay_unknown() { command_ms } else { 3 * self.delay_ms() })
    }

    /// Whether the receiver talks, but has not answered yet.
    pub(crate) fn is_delay_unknown(&self) -> bool {
        self.replies.evidence == Evidence::Output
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
    pub(crate) last_us: u64,
}

impl Retry {
    /// Says when to send it. Once [`Timeouts::command_ms`] have passed, the error says what to check.
    pub(crate) fn poll(&mut self, cx: &Context<'_>, command: &'static str) -> Result<Next, Failure> {
        let interval_ms =
            cx.reply_ms().min(if self.is_silent(cx) { SILENT_RETRY_MS + cx.delay_ms() } else { u32::MAX });
        let failure = if self.is_silent(cx) { Failure::Mute } else { Failure::NoAnswer(command) };
        self.every(interval_ms, cx.command_ms(), cx).ok_or(failure)
    }

    /// Has `write` write the command whenever it is due, for up to [`Timeouts::command_ms`].
    pub(crate) fn ask(
        &mut self,
        command: &'static str,
        cx: &Context<'_>,
        write: impl FnOnce(),
    ) -> Result<Next, Failure> {
        let next = self.poll(cx, command)?;
        if next == Next::Send {
            write();
        }
        Ok(next)
    }

    /// `None` once `limit_ms` have passed.
    pub(crate) fn every(&mut self, interval_ms: u32, limit_ms: u32, cx: &Context<'_>) -> Option<Next> {
        if self.tries == 0 {
            (self.first_us, self.heard) = (cx.now_us, cx.heard);
        } else if !cx.is_within(limit_ms, self.first_us) {
            return None;
        } else if cx.is_within(interval_ms, self.last_us) {
            return Some(Next::Wait);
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
