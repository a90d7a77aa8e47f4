//! One record of an injection, and what became of it.

use gnss_codec::teseo::Packed;

use crate::shared::outcome::Outcome;

/// A record to send, with room for its outcome.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct Slot {
    pub(super) packed: Packed,
    pub(super) outcome: Outcome,
    pub(super) sends: u8,
    /// Copies sent that have not come back. An echo looks just like a dumped record.
    pub(super) echoes_owed: u8,
    pub(super) queued: bool,
    pub(super) awaits_reply: bool,
    /// A copy came during the current dump while an echo was still owed, so it may be either.
    pub(super) maybe_dumped: bool,
}

impl Slot {
    /// A record that is not yet sent.
    pub const fn new(packed: Packed) -> Self {
        let outcome = Outcome::Unsent;
        Self { packed, outcome, sends: 0, echoes_owed: 0, queued: true, awaits_reply: false, maybe_dumped: false }
    }

    /// The record.
    pub const fn packed(&self) -> &Packed {
        &self.packed
    }

    /// What became of it.
    pub const fn outcome(&self) -> Outcome {
        self.outcome
    }

    /// How often it was sent.
    pub const fn sends(&self) -> u8 {
        self.sends
    }

    /// Forgets an earlier injection, and takes this outcome and count of sends.
    pub(crate) fn restart_as(&mut self, (outcome, sends): (Outcome, u8)) {
        *self = Self { outcome, sends, ..Self::new(self.packed) };
    }

    pub(crate) fn is_for(&self, packed: &Packed) -> bool {
        (self.packed.id(), self.packed.kind()) == (packed.id(), packed.kind())
    }

    /// Whether it was sent, and no dump has said what the receiver holds.
    pub(super) fn awaits_dump(&self) -> bool {
        matches!(self.outcome, Outcome::Sent | Outcome::Refused)
    }
}

impl From<Packed> for Slot {
    fn from(packed: Packed) -> Self {
        Self::new(packed)
    }
}
