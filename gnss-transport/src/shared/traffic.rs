//! What a line does, without its buffers and for any framing, so that firmware links one copy of it.

use gnss_codec::framer::{self, Cursor, Framing, Scan};
use gnss_proto::text::Text;

use super::event::Event;
use super::failure::Failure;
use super::line::{LineOptions, Step};
use super::procedure::{Context, Logic, Next, Pacing, Phase, advance, after_ms};
use super::replies::{Replies, millis};

/// A [`Framing`] as a value.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Frames {
    scan: fn(&[u8], usize, bool) -> Scan,
    has_lengths: bool,
}

impl Frames {
    pub(crate) const fn of<F: Framing>() -> Self {
        Self { scan: F::scan, has_lengths: F::HAS_LENGTHS }
    }
}

/// A [`Step`] without its bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Turn {
    /// Write a new message.
    Begin,
    /// Write the rest of the last one.
    Continue,
    WaitUntil(u64),
    Done,
}

/// The state of a [`Line`](super::line::Line). Each call must be given the same buffers.
#[derive(Clone, Debug)]
pub(crate) struct Traffic {
    pub(crate) options: LineOptions,
    /// When the last byte written will have left the wire.
    idle_us: u64,
    /// When the next message may start. While one is being written: when the write has stalled.
    due_us: u64,
    pub(crate) replies: Replies,
    /// Counts the chunks of input, and wraps.
    heard: u32,
    /// When the framer's unfinished message began, in milliseconds that wrap.
    unfinished_since_ms: u32,
    /// What the procedure wants after the message in the output buffer.
    pacing: Pacing,
    written: u16,
    length: u16,
    framer: Cursor,
}

impl Traffic {
    pub(crate) const fn new(options: LineOptions) -> Self {
        Self {
            options,
            idle_us: 0,
            due_us: 0,
            replies: Replies::UNKNOWN,
            heard: 0,
            unfinished_since_ms: 0,
            pacing: Pacing::Gap,
            written: 0,
            length: 0,
            framer: Cursor::new(),
        }
    }

    pub(crate) fn feed(
        &mut self,
        frames: &Frames,
        buffer: &mut [u8],
        procedure: &mut (impl Logic + ?Sized),
        mut bytes: &[u8],
        now_us: u64,
        events: &mut dyn FnMut(Event<'_>),
    ) {
        self.heard = self.heard.wrapping_add(u32::from(!bytes.is_empty()));
        let (timeouts, replies) = (&self.options.timeouts, &mut self.replies);
        let mut cx = Context {
            now_us,
            idle_us: self.idle_us,
            timeouts,
            replies,
            heard: self.heard,
            wake_us: u64::MAX.into(),
            events,
        };
        let listens = procedure.ending().phase != Phase::Done;
        if listens {
            procedure.hear_bytes(bytes, &mut cx);
        }
        let mut is_new = self.framer.unfinished_len() == 0;
        loop {
            bytes = bytes.get(self.framer.push(buffer, bytes)..).unwrap_or_default();
            while let Some(input) = self.framer.poll(buffer, frames.scan) {
                // Only the frame that was cut short is given up. A message that it hid may still be arriving.
                self.framer.resume();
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
            if frames.has_lengths && is_new {
                self.unfinished_since_ms = millis(now_us);
            }
            let waited_ms = millis(now_us).wrapping_sub(self.unfinished_since_ms);
            if !frames.has_lengths || !was_cut_short(self.framer.unfinished_len(), waited_ms, self.options.baud) {
                return;
            }
            self.framer.finish();
        }
    }

    pub(crate) fn note_written(&mut self, count: usize, now_us: u64) {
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

    /// A message that is due is written to `buffer`, as far as it fits. One of over `max_len` bytes ends the procedure.
    pub(crate) fn step(
        &mut self,
        buffer: &mut [u8],
        max_len: usize,
        procedure: &mut (impl Logic + ?Sized),
        now_us: u64,
        events: &mut dyn FnMut(Event<'_>),
    ) -> Turn {
        if self.written < self.length && now_us >= self.due_us {
            procedure.ending().stop(Failure::WriteStalled);
            self.abandon_message(now_us);
        }
        if self.written == self.length {
            if now_us < self.due_us {
                return Turn::WaitUntil(self.due_us);
            }
            let (timeouts, replies) = (&self.options.timeouts, &mut self.replies);
            let mut cx = Context {
                now_us,
                idle_us: self.idle_us,
                timeouts,
                replies,
                heard: self.heard,
                wake_us: u64::MAX.into(),
                events,
            };
            let mut out = Text::new(buffer);
            match advance(procedure, &mut out, &mut cx) {
                Next::Wait => return Turn::WaitUntil(cx.wake_us.get()),
                Next::Done => {
                    // Such a procedure has waited for its answers, so the wire is free even if it is
                    // faster than `baud` says, as behind a TCP server.
                    if self.pacing == Pacing::BackToBack {
                        self.idle_us = self.idle_us.min(now_us);
                    }
                    return Turn::Done;
                }
                Next::Send if out.needed() > max_len => {
                    procedure.ending().stop(Failure::TooLong);
                    return Turn::WaitUntil(now_us);
                }
                Next::Send => {}
            }
            (self.written, self.length, self.pacing) = (0, out.needed() as u16, procedure.pacing());
            self.due_us = cx.after_ms(cx.timeouts.write_ms);
            return Turn::Begin;
        }
        Turn::Continue
    }

    #[cfg(feature = "std")]
    pub(crate) fn has_unfinished_frame(&self) -> bool {
        self.framer.unfinished_len() > 0
    }

    /// The length of the message that is being written.
    pub(crate) fn message_len(&self) -> usize {
        self.length.into()
    }

    /// The step for a turn, given bytes that begin with the message.
    pub(crate) fn step_for<'b>(&self, turn: Turn, message: &'b [u8]) -> Step<'b> {
        match turn {
            Turn::WaitUntil(deadline_us) => Step::Wait { deadline_us },
            Turn::Done => Step::Done,
            Turn::Begin | Turn::Continue => {
                let bytes = message.get(self.written.into()..self.length.into()).unwrap_or_default();
                Step::Write { bytes, deadline_us: self.due_us }
            }
        }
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
