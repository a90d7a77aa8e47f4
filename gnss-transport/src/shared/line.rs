//! The wire as a procedure sees it: framing of the input, and pacing of the output.

use gnss_codec::framer::{self, Framer, Framing};
use gnss_codec::sentence::Sentences;
use gnss_codec::teseo::MAX_SENTENCE_LEN;
use gnss_proto::text::Text;

use crate::shared::procedure::{Context, Logic, Next, Pacing, Phase, advance, after_ms};
use crate::shared::replies::{Replies, millis};
use crate::{Diagnosis, Event, Failure, Procedure};

/// The deadline of every wait.
///
/// A [`Line`] measures how late the receiver's replies come, and adds that delay for each reply that
/// a deadline covers. A receiver that talks has twice `command_ms` for its first answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Timeouts {
    /// For a reply, before the command is repeated; also the silence that ends a dump. 2 s.
    pub reply_ms: u32,
    /// For a command with all its repeats. 6 s.
    pub command_ms: u32,
    /// For the link to take another byte. 2 s.
    pub write_ms: u32,
    /// For one dump. 90 s.
    pub dump_ms: u32,
    /// For the receiver to answer again after a restart. 10 s.
    pub restart_ms: u32,
    /// For finding the receiver and its baud rate. 12 s.
    pub detect_ms: u32,
}

impl Default for Timeouts {
    fn default() -> Self {
        Self {
            reply_ms: 2000,
            command_ms: 6000,
            write_ms: 2000,
            dump_ms: 90_000,
            restart_ms: 10_000,
            detect_ms: 12_000,
        }
    }
}

/// How a [`Line`] keeps time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LineOptions {
    /// The wire's rate, from which follows when a written byte has left. `None` if a write returns
    /// only once its bytes are delivered, as on I2C.
    pub baud: Option<u32>,
    /// The quiet after each sentence to a receiver that needs one. A Teseo needs 20 ms, so less
    /// counts as that. Add the resolution of a coarse clock, and the jitter of a link that forwards
    /// in packets. A procedure that is paced by acknowledgements leaves no quiet.
    pub gap_us: u32,
    /// The deadlines.
    pub timeouts: Timeouts,
}

impl LineOptions {
    /// The least quiet between two sentences.
    pub const MIN_GAP_US: u32 = 20_000;

    /// The defaults for a wire of this rate.
    pub fn new(baud: Option<u32>) -> Self {
        Self { baud, gap_us: Self::MIN_GAP_US, timeouts: Timeouts::default() }
    }
}

/// What the host is to do next. It passes on input as it comes, whatever the step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step<'a> {
    /// Write as many of `bytes` as the link takes, and tell [`Line::handle_written`].
    Write {
        /// What is left of one message.
        bytes: &'a [u8],
        /// When to poll again at the latest, if the link has no room.
        deadline_us: u64,
    },
    /// Poll again when input has come, or at this time.
    Wait {
        /// On the clock that the host passes in.
        deadline_us: u64,
    },
    /// The procedure has its result, and the line is free for the next.
    Done,
}

/// Runs procedures, one after another: bytes and time in; bytes, events and a deadline out.
///
/// Times are microseconds on any clock that never steps. It reads messages of the protocols `F` and
/// of up to `N` bytes, and writes messages, text or binary, of up to `OUT` bytes. A longer one ends
/// the procedure with [`Failure::TooLong`]. [`inject`](crate::inject) has an example.
#[derive(Clone, Debug)]
pub struct Line<F = Sentences, const N: usize = 256, const OUT: usize = MAX_SENTENCE_LEN> {
    options: LineOptions,
    /// When the last byte written will have left the wire.
    idle_us: u64,
    /// When the next message may start. While one is being written: when the write has stalled.
    due_us: u64,
    pub(crate) replies: Replies,
    /// Counts the chunks of input, and wraps.
    heard: u32,
    /// When the framer's unfinished message began, in milliseconds that wrap.
    unfinished_since_ms: u32,
    /// What the procedure wants after the message in `output`.
    pacing: Pacing,
    written: u16,
    length: u16,
    output: [u8; OUT],
    framer: Framer<F, N>,
}

impl<F: Framing, const N: usize, const OUT: usize> Line<F, N, OUT> {
    /// A line that is free.
    pub const fn new(options: LineOptions) -> Self {
        const { assert!(OUT <= u16::MAX as usize) };
        let (pacing, output, framer) = (Pacing::Gap, [0; OUT], Framer::new());
        let replies = Replies::UNKNOWN;
        Self {
            options,
            idle_us: 0,
            due_us: 0,
            replies,
            heard: 0,
            unfinished_since_ms: 0,
            pacing,
            written: 0,
            length: 0,
            output,
            framer,
        }
    }

    /// Its options, which may change between procedures.
    pub fn options_mut(&mut self) -> &mut LineOptions {
        &mut self.options
    }

    /// The words for a procedure's failure, with advice that fits what the receiver has sent on this line.
    pub fn diagnose(&self, failure: Failure) -> Diagnosis {
        Diagnosis { failure, evidence: self.replies.evidence }
    }

    /// Takes bytes from the receiver, in any chunking. Poll afterwards.
    pub fn handle_input(
        &mut self,
        procedure: &mut impl Procedure,
        bytes: &[u8],
        now_us: u64,
        events: &mut dyn FnMut(Event<'_>),
    ) {
        self.feed(procedure, bytes, now_us, events);
    }

    pub(crate) fn feed(
        &mut self,
        procedure: &mut (impl Logic + ?Sized),
        mut bytes: &[u8],
        now_us: u64,
        events: &mut dyn FnMut(Event<'_>),
    ) {
        self.heard = self.heard.wrapping_add(u32::from(!bytes.is_empty()));
        let (timeouts, replies) = (&self.options.timeouts, &mut self.replies);
        let mut cx = Context { now_us, idle_us: self.idle_us, timeouts, replies, heard: self.heard, wake_us: u64::MAX.into(), events };
        let listens = procedure.ending().phase != Phase::Done;
        if listens {
            procedure.hear_bytes(bytes, &mut cx);
        }
        let mut is_new = self.framer.unfinished_len() == 0;
        loop {
            bytes = bytes.get(self.framer.push(bytes)..).unwrap_or_default();
            while let Some(input) = self.framer.poll() {
                is_new = true;
                #[cfg(feature = "std")]
                match &input {
                    framer::Event::Frame(frame) => log::trace!("< {}", gnss_proto::text::Escaped(frame.bytes)),
                    framer::Event::Damaged(damage) => log::trace!("< ({damage})"),
                    framer::Event::Noise(_) => {}
                }
                if listens && procedure.hear(&input, &mut cx) {
                    cx.replies.note_answer(now_us);
                } else if let framer::Event::Frame(frame) = input {
                    cx.replies.note_output();
                    cx.emit(Event::Message(frame));
                }
            }
            if !bytes.is_empty() {
                continue;
            }
            if F::HAS_LENGTHS && is_new {
                self.unfinished_since_ms = millis(now_us);
            }
            let waited_ms = millis(now_us).wrapping_sub(self.unfinished_since_ms);
            if !F::HAS_LENGTHS || !was_cut_short(self.framer.unfinished_len(), waited_ms, self.options.baud) {
                return;
            }
            self.framer.finish();
        }
    }

    /// Says that the link took `count` bytes of a [`Step::Write`]. Read `now_us` after the write
    /// has returned: then a late write cannot shorten the gap.
    pub fn handle_written(&mut self, count: usize, now_us: u64) {
        let count = count.min(usize::from(self.length - self.written)) as u16;
        if count == 0 {
            return;
        }
        self.written += count;
        // A start bit, eight data bits and a stop bit.
        let wire_us = match self.options.baud {
            Some(baud @ 1..) => (u64::from(count) * 10_000_000).div_ceil(baud.into()),
            _ => 0,
        };
        self.idle_us = self.idle_us.max(now_us).saturating_add(wire_us);
        self.replies.note_written(self.idle_us);
        self.due_us = if self.written < self.length {
            after_ms(self.idle_us, self.options.timeouts.write_ms)
        } else {
            self.next_message_us(now_us)
        };
    }

    /// Says what to do now.
    pub fn poll(&mut self, procedure: &mut impl Procedure, now_us: u64, events: &mut dyn FnMut(Event<'_>)) -> Step<'_> {
        self.step(procedure, now_us, events)
    }

    pub(crate) fn step(
        &mut self,
        procedure: &mut (impl Logic + ?Sized),
        now_us: u64,
        events: &mut dyn FnMut(Event<'_>),
    ) -> Step<'_> {
        if self.written < self.length && now_us >= self.due_us {
            procedure.ending().stop(Failure::WriteStalled);
            self.abandon_message(now_us);
        }
        if self.written == self.length {
            if now_us < self.due_us {
                return Step::Wait { deadline_us: self.due_us };
            }
            let (timeouts, replies) = (&self.options.timeouts, &mut self.replies);
            let mut cx = Context { now_us, idle_us: self.idle_us, timeouts, replies, heard: self.heard, wake_us: u64::MAX.into(), events };
            let mut out = Text::new(&mut self.output);
            match advance(procedure, &mut out, &mut cx) {
                Next::Wait => return Step::Wait { deadline_us: cx.wake_us.get() },
                Next::Done => {
                    // Such a procedure has waited for its answers, so the wire is free even if it is
                    // faster than `baud` says, as behind a TCP server.
                    if self.pacing == Pacing::BackToBack {
                        self.idle_us = self.idle_us.min(now_us);
                    }
                    return Step::Done;
                }
                Next::Send if out.needed() > OUT => {
                    procedure.ending().stop(Failure::TooLong);
                    return Step::Wait { deadline_us: now_us };
                }
                Next::Send => {}
            }
            let message = out.written();
            cx.emit(Event::Sending(if message.is_ascii() { message.trim_ascii() } else { message }));
            (self.written, self.length, self.pacing) = (0, message.len() as u16, procedure.pacing());
            self.due_us = cx.after_ms(cx.timeouts.write_ms);
        }
        let bytes = self.output.get(self.written.into()..self.length.into()).unwrap_or_default();
        Step::Write { bytes, deadline_us: self.due_us }
    }

    /// No line end follows the part written: the receiver would take it for a whole command that
    /// has no checksum. It drops it at the next `$`.
    pub(crate) fn abandon_message(&mut self, now_us: u64) {
        self.written = self.length;
        self.idle_us = self.idle_us.max(now_us);
        self.due_us = self.next_message_us(now_us);
    }

    fn next_message_us(&self, now_us: u64) -> u64 {
        match self.pacing {
            Pacing::Gap => self.idle_us.saturating_add(self.options.gap_us.max(LineOptions::MIN_GAP_US).into()),
            Pacing::BackToBack => now_us,
        }
    }
}

/// Whether a frame has fallen a second behind the line's speed. A reboot has then cut it short, and it
/// is swallowing what follows, such as the banner.
fn was_cut_short(length: usize, waited_ms: u32, baud: Option<u32>) -> bool {
    length > 0 && waited_ms > 1000 + length as u32 * 10_000 / baud.unwrap_or(4800).max(1)
}
