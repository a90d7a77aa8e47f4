//! What a simulated receiver is to its wire.

use std::collections::VecDeque;

use gnss_codec::sentence::{self, Sentence};
use gnss_codec::written;

use crate::Fault;

/// A simulated receiver. Times are microseconds since it was switched on, and never go back.
pub trait Receiver {
    /// Whether `bytes`, all that has come since the last message, are a whole one. If so, it gives how
    /// many of them [`Self::command`] is to have. By default that is a line, without its line end.
    fn message_length(&self, bytes: &[u8]) -> Option<usize> {
        bytes.ends_with(b"\n").then(|| bytes.trim_ascii_end().len())
    }

    /// Acts on a line from the host.
    fn command(&mut self, line: &Line<'_>, out: &mut Output);

    /// When [`Self::tick`] is next due, if ever.
    fn next_tick_us(&self) -> Option<u64>;

    /// Prints what is due at `now_us`, and moves [`Self::next_tick_us`] on.
    fn tick(&mut self, now_us: u64, out: &mut Output);

    /// Takes on a fault that is not the wire's; false if this receiver cannot have it.
    fn add_fault(&mut self, _fault: Fault) -> bool {
        false
    }

    /// Seeds whatever it does at random.
    fn seed(&mut self, _seed: u64) {}
}

impl<R: Receiver + ?Sized> Receiver for Box<R> {
    fn message_length(&self, bytes: &[u8]) -> Option<usize> {
        (**self).message_length(bytes)
    }

    fn command(&mut self, line: &Line<'_>, out: &mut Output) {
        (**self).command(line, out);
    }

    fn next_tick_us(&self) -> Option<u64> {
        (**self).next_tick_us()
    }

    fn tick(&mut self, now_us: u64, out: &mut Output) {
        (**self).tick(now_us, out);
    }

    fn add_fault(&mut self, fault: Fault) -> bool {
        (**self).add_fault(fault)
    }

    fn seed(&mut self, seed: u64) {
        (**self).seed(seed);
    }
}

/// A line or a binary message from the host, with its timing on the wire.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Line<'a> {
    /// Without its line end. It may begin with garbage.
    pub bytes: &'a [u8],
    /// The silence before its first byte. On a pseudo-terminal, the longest that it can have been.
    pub quiet_before_us: u64,
    /// When its first byte began.
    pub start_us: u64,
    /// When its last byte had arrived, which is the present.
    pub end_us: u64,
}

impl<'a> Line<'a> {
    /// The sentence from the last `$` on, if it is whole and its checksum, if any, matches.
    pub fn sentence(&self) -> Option<Sentence<'a>> {
        Sentence::parse(&self.bytes[self.bytes.iter().rposition(|&byte| byte == b'$')?..]).ok()
    }
}

/// A receiver's transmit buffer. Replies keep their order and are never dropped. Periodic messages
/// take turns with them, and those of a tick are dropped together if the line is too far behind.
#[derive(Debug, Default)]
pub struct Output {
    /// Each with the time before which it is held back.
    pub(crate) replies: VecDeque<(u64, Vec<u8>)>,
    pub(crate) periodic: VecDeque<Vec<u8>>,
    /// What the line carries, if this is a wire's buffer.
    pub(crate) bytes_per_s: Option<usize>,
}

impl Output {
    /// Queues a whole message that must not be lost.
    pub fn reply(&mut self, message: impl Into<Vec<u8>>) {
        self.reply_at(0, message);
    }

    /// The same, but it and the replies after it wait until `time_us`.
    pub fn reply_at(&mut self, time_us: u64, message: impl Into<Vec<u8>>) {
        self.replies.push_back((time_us, message.into()));
    }

    /// Queues a whole message of the periodic output.
    pub fn periodic(&mut self, message: impl Into<Vec<u8>>) {
        self.periodic.push_back(message.into());
    }

    /// Whether replies are waiting for the line.
    pub fn is_busy(&self) -> bool {
        !self.replies.is_empty()
    }
}

/// A whole sentence around `body`.
pub(crate) fn sentence(body: &str) -> Vec<u8> {
    written(|out| sentence::write(out, |out| _ = out.str(body)))
}
