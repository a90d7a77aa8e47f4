//! One message of an injection, and what became of it.

use gnss_codec::bundle::Label;
use gnss_codec::teseo::Difference;

use super::quirks::Verdict;
use crate::shared::outcome::{Outcome, OutcomeCode};

/// One message for a receiver that acknowledges each, with room for its outcome.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MessageSlot<'m> {
    bytes: &'m [u8],
    /// Since when an answer to its last copy is awaited.
    pub(super) awaited_us: u64,
    /// The place of its last copy among all that were sent.
    pub(super) order: u32,
    pub(crate) outcome: OutcomeCode,
    pub(super) state: State,
    pub(super) sends: u8,
    /// The resends that count against the limit. Those after "not ready" do not.
    resends: u8,
    /// It was queued again after "not ready".
    pub(super) was_put_off: bool,
    /// Copies that have had no answer.
    pub(super) unanswered: u8,
    /// What a bundle said of it. Only the sender reads this.
    pub(crate) label: Label,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum State {
    Queued,
    /// It went before the receiver would acknowledge. It goes again for its proof, after all others.
    Unproven,
    InFlight,
    /// This answer is its own only if none of the answers that look alike turns out to be missing.
    Presumed(Verdict),
    Settled,
}

impl<'m> MessageSlot<'m> {
    /// A message that is not yet sent: all of it as it goes on the wire.
    pub const fn new(bytes: &'m [u8]) -> Self {
        Self::labelled(bytes, Label::NONE)
    }

    pub(crate) const fn labelled(bytes: &'m [u8], label: Label) -> Self {
        Self {
            bytes,
            awaited_us: 0,
            order: 0,
            outcome: OutcomeCode::Unsent,
            state: State::Queued,
            sends: 0,
            resends: 0,
            was_put_off: false,
            unanswered: 0,
            label,
        }
    }

    /// The message.
    pub const fn bytes(&self) -> &'m [u8] {
        self.bytes
    }

    /// What became of it.
    pub const fn outcome(&self) -> Outcome {
        self.outcome.with(Some(Difference::IN_CONTENT))
    }

    /// How often it was sent.
    pub const fn sends(&self) -> u8 {
        self.sends
    }

    /// Gives it its last outcome. It is not sent again.
    pub(crate) fn settle(&mut self, outcome: OutcomeCode) {
        (self.outcome, self.state) = (outcome, State::Settled);
    }

    pub(super) fn is_in_flight(&self) -> bool {
        self.state == State::InFlight
    }

    /// Whether the message still awaits an answer, or its outcome depends on the answers to other messages.
    pub(super) fn is_open(&self) -> bool {
        self.unanswered > 0 || matches!(self.state, State::InFlight | State::Presumed(_))
    }

    /// Forgets what the receiver said to it, and queues it.
    pub(super) fn start_over(&mut self) {
        if self.sends > 0 {
            self.outcome = OutcomeCode::Sent;
            (self.state, self.resends, self.was_put_off) = (State::Queued, 0, false);
        }
    }

    /// Queues it again, unless it has been resent `max_resends` times, and says whether it did.
    pub(crate) fn resend(&mut self, max_resends: u8) -> bool {
        let may_resend = self.resends < max_resends;
        self.resends += u8::from(may_resend);
        self.state = if may_resend { State::Queued } else { State::Settled };
        may_resend
    }
}
