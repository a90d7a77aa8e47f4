//! What a line has learnt of its receiver: whether it talks, whether it answers, and how late.

/// No measured delay counts for more. A full output queue of 4 KiB takes 8.5 s at 4800 baud.
const MAX_DELAY_MS: u32 = 20_000;

/// The most that has come from the receiver.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Evidence {
    /// Nothing, or only noise.
    #[default]
    Nothing,
    /// A whole message, so the RX wire and the baud rate are right.
    Output,
    /// An answer, so the TX wire is sound too.
    Answer,
}

/// Measures how late replies come.
///
/// A reply does not say which copy of a repeated message it answers. The first reply is timed from
/// the first message, which may overstate the delay, but only once. Each later reply is timed from
/// the last message, which can only understate it, so lost messages never lengthen the deadlines.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Replies {
    /// When the message that is timed had left the wire, in milliseconds that wrap.
    asked_ms: u32,
    pub(crate) delay_ms: u16,
    is_timing: bool,
    pub(crate) evidence: Evidence,
}

impl Replies {
    pub(crate) const UNKNOWN: Self = Self { asked_ms: 0, delay_ms: 0, is_timing: false, evidence: Evidence::Nothing };

    pub(crate) fn note_written(&mut self, idle_us: u64) {
        // A receiver that is silent may not have been listening yet.
        let keeps_first = self.is_timing && self.evidence == Evidence::Output && self.waited_ms(idle_us) < MAX_DELAY_MS;
        if !keeps_first {
            (self.asked_ms, self.is_timing) = (millis(idle_us), true);
        }
    }

    pub(crate) fn note_output(&mut self) {
        self.evidence = self.evidence.max(Evidence::Output);
    }

    pub(crate) fn note_answer(&mut self, now_us: u64) {
        if core::mem::take(&mut self.is_timing) {
            (self.delay_ms, self.evidence) = (self.delay_ms.max(self.waited_ms(now_us) as u16), Evidence::Answer);
        }
    }

    /// For when a procedure knows that a reply took no longer than this.
    pub(crate) fn limit_delay(&mut self, delay_us: u64) {
        self.delay_ms = (delay_us / 1000).min(self.delay_ms.into()) as u16;
    }

    fn waited_ms(&self, now_us: u64) -> u32 {
        (millis(now_us).wrapping_sub(self.asked_ms) as i32).clamp(0, MAX_DELAY_MS as i32) as u32
    }
}

/// A time in milliseconds that wrap.
pub(crate) fn millis(time_us: u64) -> u32 {
    (time_us / 1000) as u32
}
