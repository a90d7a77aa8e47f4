//! One record as a source gave it.

use gnss_proto::Record;
use gnss_proto::select::Origin;

use crate::decoder::Original;
use crate::receivers::teseo::{self, Packed};
use crate::shared::framer::Protocol;

/// A record, with what is needed to send it back unchanged if it came from a receiver.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry {
    record: Record,
    original: Option<Original>,
    /// Its source gave no day, so it was dated by the reference time.
    day_is_guessed: bool,
}

impl Entry {
    /// Keeps a Teseo's own bytes, so that they go back unchanged.
    pub fn from_packed(packed: Packed) -> Result<Self, teseo::Error> {
        Ok(Self::with_original(packed.to_record()?, Original::Packed(packed)))
    }

    pub(crate) fn with_original(record: Record, original: Original) -> Self {
        Self { original: Some(original), ..record.into() }
    }

    pub(crate) fn with_guessed_day(record: Record) -> Self {
        Self { day_is_guessed: true, ..record.into() }
    }

    /// Whether its source gave no day, so that it was dated by the reference time.
    #[doc(hidden)]
    pub fn has_guessed_day(&self) -> bool {
        self.day_is_guessed
    }

    /// Whether predictions may be fitted to it. A wrong day would spoil every one of them.
    pub(super) fn is_fit_to_predict_from(&self) -> bool {
        self.origin() == Origin::Broadcast && !self.day_is_guessed
    }

    /// The bits that the record has no place for, if it came in a frame of this protocol; or else 0.
    pub(super) fn remainder(&self, protocol: Protocol) -> u32 {
        match self.original {
            Some(Original::Remainder(own, bits)) if own == protocol => bits,
            _ => 0,
        }
    }

    pub(super) fn original(&self) -> Option<&Original> {
        self.original.as_ref()
    }

    /// The record.
    pub fn record(&self) -> &Record {
        &self.record
    }

    /// The bytes that it came as, if it came from a Teseo.
    pub fn packed(&self) -> Option<&Packed> {
        if let Some(Original::Packed(packed)) = &self.original { Some(packed) } else { None }
    }

    /// Whether the record was computed, by a receiver or by us, and not heard from the satellite.
    pub fn is_predicted(&self) -> bool {
        self.packed().map_or_else(|| self.record.is_predicted(), Packed::is_predicted)
    }

    pub(super) fn origin(&self) -> Origin {
        match self.packed() {
            _ if self.is_predicted() => Origin::Predicted,
            Some(packed) if packed.is_misfiled() => Origin::Misfiled,
            _ => Origin::Broadcast,
        }
    }
}

impl From<Record> for Entry {
    fn from(record: Record) -> Self {
        Self { record, original: None, day_is_guessed: false }
    }
}

impl AsRef<Record> for Entry {
    fn as_ref(&self) -> &Record {
        &self.record
    }
}
