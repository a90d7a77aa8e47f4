//! One record of an injection, and what became of it.

use gnss_codec::teseo::{Packed, Raw};
use gnss_proto::Kind;

use crate::shared::options::Clock;
use crate::shared::outcome::OutcomeCode;

/// A record with its [`Progress`]. The procedure does not know what its bytes mean, so each kind of slot
/// judges a read-back as well as it can afford.
pub(crate) trait RecordSlot {
    fn raw(&self) -> Raw<'_>;
    fn progress(&self) -> &Progress;
    fn progress_mut(&mut self) -> &mut Progress;

    /// Whether `held` is this record, but for the bits that a receiver may use for itself. A host's slot
    /// and the sender's each use the tables that they link anyway, and a test holds them to one answer.
    fn is_same(&self, held: &Packed) -> bool;

    /// Whether `held`, which the receiver has in place of this record, is a newer orbit and not a damaged one.
    fn is_superseded_by(&self, held: &Packed, clock: &Clock, now_us: u64) -> bool;

    /// Is told of `held` when the outcome becomes [`OutcomeCode::Different`].
    fn note_difference(&mut self, _held: &Packed) {}

    fn kind(&self) -> Kind {
        self.raw().format.kind()
    }

    /// The receiver has room for one record of each kind and id.
    fn is_for(&self, other: &Packed) -> bool {
        (self.raw().id, self.kind()) == (other.id(), other.kind())
    }
}

/// How far one record has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Progress {
    pub(crate) outcome: OutcomeCode,
    pub(crate) sends: u8,
    /// Copies sent that have not come back. An echo looks just like a dumped record.
    pub(super) echoes_owed: u8,
    pub(super) queued: bool,
    pub(super) awaits_reply: bool,
    /// A copy came during the current dump while an echo was still owed, so it may be either.
    pub(super) maybe_dumped: bool,
}

impl Progress {
    pub(crate) const UNSENT: Self = Self {
        outcome: OutcomeCode::Unsent,
        sends: 0,
        echoes_owed: 0,
        queued: true,
        awaits_reply: false,
        maybe_dumped: false,
    };

    /// Whether it was sent, and no dump has said what the receiver holds.
    pub(super) fn awaits_dump(&self) -> bool {
        matches!(self.outcome, OutcomeCode::Sent | OutcomeCode::Refused)
    }
}
