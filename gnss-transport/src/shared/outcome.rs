//! What became of one record of an injection.

use gnss_codec::teseo::Difference;

/// What became of a record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[repr(u8)]
pub enum Outcome {
    /// The procedure ended before its turn.
    Unsent,
    /// It was sent, and neither acknowledged nor read back.
    Sent,
    /// The receiver holds it.
    Verified,
    /// The receiver holds a newer one that is valid now or, in a u-blox, one that it received from
    /// the satellite. That is no fault.
    Superseded,
    /// The receiver answered with an error.
    Refused,
    /// The receiver holds none for this satellite.
    Missing,
    /// The receiver holds something else.
    Different(Difference),
    /// This kind of receiver cannot load it.
    Unsupported,
    /// The receiver acknowledged it. That does not show what it holds.
    Accepted,
}

impl Outcome {
    /// One lower-case word.
    pub const fn name(&self) -> &'static str {
        match self {
            Self::Unsent => "unsent",
            Self::Sent => "sent",
            Self::Verified => "verified",
            Self::Superseded => "superseded",
            Self::Refused => "refused",
            Self::Missing => "missing",
            Self::Different(_) => "different",
            Self::Unsupported => "unsupported",
            Self::Accepted => "accepted",
        }
    }
}
