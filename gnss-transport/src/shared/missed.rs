//! A record that a save could not get.

use gnss_proto::{Kind, Sat};

/// A record that a save lacks, although the receiver may hold it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Missed {
    /// The satellite.
    pub sat: Sat,
    /// Ephemeris or almanac.
    pub kind: Kind,
    /// Why.
    pub reason: MissedReason,
}

/// Why a record is [`Missed`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MissedReason {
    /// No answer came, though the poll was repeated.
    Unanswered,
    /// The answer held no usable record, twice. That is so while the module has subframes of two
    /// data sets, for up to half a minute after a satellite changes its ephemeris.
    Unusable,
    /// The save reached its time limit before this record's turn, because the receiver answers so late.
    OutOfTime,
}

impl MissedReason {
    /// Its name in JSON, such as `unanswered`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Unanswered => "unanswered",
            Self::Unusable => "unusable",
            Self::OutOfTime => "out-of-time",
        }
    }
}
