//! The two procedures, as the sender holds them. Each is reached only through a family's pointers, so a
//! program links the one that its family has.

use gnss_codec::bundle::Label;
use gnss_codec::teseo::{self, Format, Packed, Raw};
use gnss_proto::{Kind, Sat};

use super::intake::Intake;
use super::store::Store;
use crate::receivers::teseo::inject::{Injection, Progress, RecordSlot};
use crate::shared::acknowledged::{self, MessageSlot, Quirks};
use crate::shared::options::Clock;
use crate::shared::outcome::OutcomeCode;
use crate::shared::procedure::Logic;
use crate::shared::report::Report;

/// Room for the time, the position or a setting of any receiver that acknowledges. The longest is an
/// Airoha's position, of 72 bytes.
pub(super) const MAX_COMMAND_LEN: usize = 80;

/// A record that the sender has kept, and what became of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Record {
    label: Label,
    outcome: OutcomeCode,
    sends: u8,
}

impl Record {
    /// `None` for other data, such as the ionosphere or EPO.
    pub const fn kind(&self) -> Option<Kind> {
        self.label.kind()
    }

    /// Its satellite, if the bundle names one. A snapshot does not.
    pub fn sat(&self) -> Option<Sat> {
        self.label.sat()
    }

    /// The receiver's own id for the satellite, or 0.
    pub const fn receiver_id(&self) -> u16 {
        self.label.receiver_id()
    }

    /// Whether the bundle marks it as predicted.
    pub const fn is_predicted(&self) -> bool {
        self.label.is_predicted()
    }

    /// What became of it.
    pub const fn outcome(&self) -> OutcomeCode {
        self.outcome
    }

    /// How often it was sent.
    pub const fn sends(&self) -> u8 {
        self.sends
    }
}

#[derive(Debug)]
#[allow(clippy::large_enum_variant, reason = "there is no heap")]
pub(super) enum Stage<'a> {
    Taking(Intake<'a>),
    Teseo(Injection<'a, TeseoSlot<'a>>),
    Acknowledged(acknowledged::Inject<'a, 'a>),
}

pub(super) trait Running: Logic {
    fn report(&self) -> Report;
    fn record(&self, index: usize) -> Option<Record>;

    /// The record that was sent last, if it is kept as it goes on the wire.
    fn last_message(&self) -> Option<&[u8]> {
        None
    }
}

/// How to start one of the procedures, and how to find it in a [`Stage`].
#[derive(Debug)]
pub(super) struct Procedure {
    /// Replaces the intake, unless a record is not of a form that this procedure sends.
    pub(super) start: fn(&'static Self, &mut Stage<'_>),
    pub(super) find: for<'s> fn(&'s mut Stage<'_>) -> Option<&'s mut dyn Running>,
    pub(super) show: for<'s> fn(&'s Stage<'_>) -> Option<&'s dyn Running>,
    /// The longest message that it composes.
    pub(super) output_len: usize,
    quirks: Option<Quirks>,
}

impl Procedure {
    pub(super) const TESEO: Self = Self {
        start: start_teseo,
        find: |stage| if let Stage::Teseo(injection) = stage { Some(injection) } else { None },
        show: |stage| if let Stage::Teseo(injection) = stage { Some(injection) } else { None },
        output_len: teseo::MAX_SENTENCE_LEN,
        quirks: None,
    };

    pub(super) const fn acknowledged(quirks: Quirks) -> Self {
        Self {
            start: start_acknowledged,
            find: |stage| if let Stage::Acknowledged(injection) = stage { Some(injection) } else { None },
            show: |stage| if let Stage::Acknowledged(injection) = stage { Some(injection) } else { None },
            output_len: MAX_COMMAND_LEN,
            quirks: Some(quirks),
        }
    }
}

fn start_teseo(_: &Procedure, stage: &mut Stage<'_>) {
    let Stage::Taking(Intake { plan, clock, store, in_place, .. }) = stage else { return };
    let Some(slots) = Store::into_slots(core::mem::take(store), *in_place, TeseoSlot::new) else { return };
    *stage = Stage::Teseo(Injection::new(slots, plan, *clock));
}

fn start_acknowledged(procedure: &'static Procedure, stage: &mut Stage<'_>) {
    let (Stage::Taking(Intake { plan, clock, store, in_place, .. }), Some(quirks)) = (&mut *stage, &procedure.quirks)
    else {
        return;
    };
    let slots = Store::into_slots(core::mem::take(store), *in_place, |label, message| {
        (!label.is_packed() && !message.is_empty()).then_some(MessageSlot::labelled(message, label))
    });
    let Some(slots) = slots else { return };
    *stage = Stage::Acknowledged(acknowledged::Inject::planned(quirks, slots, plan, *clock));
}

impl Running for acknowledged::Inject<'_, '_> {
    fn last_message(&self) -> Option<&[u8]> {
        self.window.last_sent()
    }

    fn report(&self) -> Report {
        self.report()
    }

    fn record(&self, index: usize) -> Option<Record> {
        self.slots().get(index).map(|slot| Record { label: slot.label, outcome: slot.outcome, sends: slot.sends() })
    }
}

impl Running for Injection<'_, TeseoSlot<'_>> {
    fn report(&self) -> Report {
        self.report()
    }

    fn record(&self, index: usize) -> Option<Record> {
        let TeseoSlot { label, progress: Progress { outcome, sends, .. }, .. } = *self.slots().get(index)?;
        Some(Record { label, outcome, sends })
    }
}

/// A Teseo's record, which is judged by its bytes alone.
#[derive(Clone, Copy, Debug)]
pub(super) struct TeseoSlot<'a> {
    bytes: &'a [u8],
    label: Label,
    format: Format,
    progress: Progress,
}

impl<'a> TeseoSlot<'a> {
    fn new(label: Label, bytes: &'a [u8]) -> Option<Self> {
        let Raw { format, .. } = Raw::new(label.kind().filter(|_| label.is_packed())?, label.receiver_id(), bytes)?;
        Some(Self { bytes, label, format, progress: Progress::UNSENT })
    }
}

impl RecordSlot for TeseoSlot<'_> {
    fn raw(&self) -> Raw<'_> {
        Raw { format: self.format, id: self.label.receiver_id(), bytes: self.bytes }
    }

    fn progress(&self) -> &Progress {
        &self.progress
    }

    fn progress_mut(&mut self) -> &mut Progress {
        &mut self.progress
    }

    fn is_same(&self, held: &Packed) -> bool {
        self.raw().is_same(held.bytes())
    }

    fn is_superseded_by(&self, held: &Packed, _: &Clock, _: u64) -> bool {
        self.raw().is_followed_by(held.bytes()) && self.raw().differs_widely(held.bytes())
    }
}
