//! How long the messages wait for the answers to the setting, the time and the position.

use crate::shared::procedure::Context;

/// On a quiet line a receiver answers well within this, even at 9600 baud.
const PROMPT_MS: u32 = 80;

/// The vendors have a host wait for each answer. But on a full line an answer queues behind a second
/// of NMEA, and the orbits are of use as soon as they arrive. So the wait ends once the receiver has
/// sent other output and the answer is not prompt. A receiver that is silent may still be starting up.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct HeadStart {
    /// The receiver has sent a message that was no answer.
    pub(super) receiver_talks: bool,
    is_over: bool,
    /// The receiver has missed or lost the time once, so nothing goes ahead of an answer again.
    pub(super) is_endless: bool,
}

impl HeadStart {
    /// Whether the records are still held back for the answer to the time, and a timeout may release them.
    pub(super) fn may_end(&self) -> bool {
        !self.is_over && !self.is_endless
    }

    /// Whether to go on waiting for an answer that is due.
    pub(super) fn waits(&mut self, cx: &Context<'_>) -> bool {
        if self.is_endless || !self.receiver_talks {
            return true;
        }
        self.is_over = self.is_over || !cx.is_within(PROMPT_MS, cx.idle_us);
        !self.is_over
    }
}
