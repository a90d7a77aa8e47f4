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
    /// The receiver holds a newer one that is valid now or, in a u-blox M8 or later, one that it received from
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

/// An [`Outcome`] in one byte, without the member in which a record differs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "they are those of `Outcome`")]
pub enum OutcomeCode {
    Unsent,
    Sent,
    Accepted,
    Verified,
    Superseded,
    Refused,
    Missing,
    Different,
    Unsupported,
}

impl OutcomeCode {
    pub(crate) const COUNT: usize = Self::Unsupported as usize + 1;

    /// A record cannot be called different without its `difference`, and is then only known to be sent.
    pub(crate) const fn with(self, difference: Option<Difference>) -> Outcome {
        match (self, difference) {
            (Self::Unsent, _) => Outcome::Unsent,
            (Self::Sent, _) | (Self::Different, None) => Outcome::Sent,
            (Self::Accepted, _) => Outcome::Accepted,
            (Self::Verified, _) => Outcome::Verified,
            (Self::Superseded, _) => Outcome::Superseded,
            (Self::Refused, _) => Outcome::Refused,
            (Self::Missing, _) => Outcome::Missing,
            (Self::Different, Some(difference)) => Outcome::Different(difference),
            (Self::Unsupported, _) => Outcome::Unsupported,
        }
    }
}

impl From<Outcome> for OutcomeCode {
    fn from(outcome: Outcome) -> Self {
        match outcome {
            Outcome::Unsent => Self::Unsent,
            Outcome::Sent => Self::Sent,
            Outcome::Accepted => Self::Accepted,
            Outcome::Verified => Self::Verified,
            Outcome::Superseded => Self::Superseded,
            Outcome::Refused => Self::Refused,
            Outcome::Missing => Self::Missing,
            Outcome::Different(_) => Self::Different,
            Outcome::Unsupported => Self::Unsupported,
        }
    }
}
