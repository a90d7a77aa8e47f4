//! What came of an injection.

use gnss_proto::Systems;
use gnss_proto::time::WEEK_S;

use super::outcome::{Outcome, OutcomeCode};

/// How far a receiver's clock may be from ours: what the vendors allow. Its sentences are up to a second late.
pub(crate) const CLOCK_TOLERANCE_S: i64 = 3;

/// What came of an injection.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// What the receiver said to the time.
    pub time: Answer,
    /// What it said to the position. A Teseo refuses it unless a cold start came just before.
    pub position: Answer,
    /// Whether the time last sent was GPS time rather than UTC.
    pub sent_gps_time: bool,
    /// What the receiver's own clock showed afterwards.
    pub clock: ClockCheck,
    /// What became of the engine.
    pub engine: Engine,
    /// Whether a read-back was to follow.
    pub read_back: bool,
    /// The records given.
    pub total: usize,
    /// Those sent at least once.
    pub sent: usize,
    /// Those that are [`Outcome::Verified`].
    pub verified: usize,
    /// Those that are [`Outcome::Superseded`].
    pub superseded: usize,
    /// Those that are [`Outcome::Refused`].
    pub refused: usize,
    /// Those that are [`Outcome::Missing`].
    pub missing: usize,
    /// Those that are [`Outcome::Different`].
    pub different: usize,
    /// Those that are [`Outcome::Unsupported`].
    pub unsupported: usize,
    /// How many times a record was sent again.
    pub resent: usize,
    /// The systems whose records all came back missing while others were stored. They may be
    /// switched off in the receiver.
    pub missing_systems: Systems,
    /// Whether the receiver is of a kind that acknowledges each record.
    pub acknowledged: bool,
    /// The records that are [`Outcome::Accepted`].
    pub accepted: usize,
    /// For how many of the records a u-blox lists an orbit that came from assistance, if it gave its
    /// list. That may be an earlier injection's, since the list does not show the content.
    pub held: Option<usize>,
    /// The sky check was made, and agreed for every system sent.
    pub(crate) sky_agrees: bool,
}

impl Report {
    /// Counts records, each given as its outcome and how often it was sent.
    pub(crate) fn count(records: impl Iterator<Item = (OutcomeCode, u8)>, read_back: bool) -> Self {
        let (mut report, mut counts) = (Self { read_back, ..Self::default() }, [0; OutcomeCode::COUNT]);
        for (outcome, sends) in records {
            counts[outcome as usize] += 1;
            report.total += 1;
            report.sent += usize::from(sends > 0);
            report.resent += usize::from(sends.saturating_sub(1));
        }
        let [_, _, accepted, verified, superseded, refused, missing, different, unsupported] = counts;
        Self { accepted, verified, superseded, refused, missing, different, unsupported, ..report }
    }

    #[cfg(feature = "std")]
    pub(crate) fn unsent(total: usize, read_back: bool) -> Self {
        Self { total, read_back, ..Self::default() }
    }

    /// Whether all went well: the receiver has the time, its engine runs, and every record has the
    /// best proof that was to be had. That is verified or superseded after a read-back. From a
    /// receiver that acknowledges, it is accepted or superseded, and a record that its firmware
    /// cannot load is no fault. Otherwise it is sent and not refused. A refused position is no fault.
    pub fn is_complete(&self) -> bool {
        // Some u-blox firmware does not acknowledge the time, but refuses orbits until it has one.
        let has_time = matches!(self.time, Answer::NotSent | Answer::Accepted)
            || self.clock == ClockCheck::Confirmed
            || (self.time == Answer::Unanswered && self.accepted + self.superseded > 0 && self.acknowledged);
        self.are_records_good() && has_time && self.engine != Engine::Unconfirmed
    }

    /// The proof that was had for the records as a whole. If even one lacks it, that is [`Proof::None`];
    /// a record that is superseded, or that the firmware cannot load, needs none.
    pub fn proof(&self) -> Proof {
        match self {
            _ if !self.are_records_good() => Proof::None,
            Self { sky_agrees: true, .. } => Proof::SkyAgrees,
            Self { verified: 1.., .. } => Proof::Verified,
            Self { accepted: 1.., acknowledged: true, .. } => Proof::Accepted,
            _ => Proof::None,
        }
    }

    /// Whether a record with this outcome is no fault, as in [`Self::is_complete`].
    #[doc(hidden)]
    pub fn is_good(&self, outcome: Outcome) -> bool {
        match outcome {
            Outcome::Verified | Outcome::Superseded | Outcome::Accepted => true,
            Outcome::Unsupported => self.accepted + self.superseded > 0,
            outcome => outcome == Outcome::Sent && !self.read_back && !self.acknowledged,
        }
    }

    fn are_records_good(&self) -> bool {
        let good = match (self.read_back, self.acknowledged) {
            (true, _) => self.verified + self.superseded,
            (false, true) if !self.is_good(Outcome::Unsupported) => 0,
            (false, true) => self.accepted + self.superseded + self.unsupported,
            (false, false) => self.sent - self.refused,
        };
        good == self.total
    }
}

/// What shows that a receiver has the records of an injection.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Proof {
    /// Nothing shows it for all of them, though they may have arrived; or no record needed a proof.
    None,
    /// The receiver acknowledged them.
    Accepted,
    /// A read-back shows that it holds these bytes.
    Verified,
    /// It puts the satellites of every system sent where we do. The counts tell whether the records
    /// were accepted or verified too. Only a session makes this check.
    SkyAgrees,
}

impl Proof {
    /// A fixed name for scripts, such as `sky-agrees`.
    pub const fn name(self) -> &'static str {
        ["none", "accepted", "verified", "sky-agrees"][self as usize]
    }
}

/// What a receiver said to the time or the position.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Answer {
    /// It was not sent.
    #[default]
    NotSent,
    /// Nothing.
    Unanswered,
    /// It took it.
    Accepted,
    /// It answered with an error.
    Refused,
}

impl Answer {
    /// In lower-case words.
    pub const fn name(self) -> &'static str {
        const NAMES: &[&str; 4] = &["not sent", "unanswered", "accepted", "refused"];
        NAMES[self as usize]
    }
}

/// The date and time in the receiver's own output, against the host's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ClockCheck {
    /// It showed none. That is no fault.
    #[default]
    Unconfirmed,
    /// It was within 3 s, and so was its date if it showed one.
    Confirmed,
    /// At best it was so many seconds ahead; negative if behind.
    Off(i32),
    /// Its date was so many weeks behind, a multiple of 1024: it has missed a GPS week rollover.
    WeeksBehind(u32),
}

impl ClockCheck {
    pub(crate) fn off_by(ahead_s: i64) -> Self {
        Self::Off(ahead_s.clamp((-i32::MAX).into(), i32::MAX.into()) as i32)
    }

    /// One lower-case word.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Unconfirmed => "unconfirmed",
            Self::Confirmed => "confirmed",
            Self::Off(_) => "off",
            Self::WeeksBehind(_) => "weeks-behind",
        }
    }

    /// How far a clock that disagrees is ahead; negative if behind.
    pub const fn error_s(self) -> Option<i64> {
        match self {
            Self::Unconfirmed | Self::Confirmed => None,
            Self::Off(ahead_s) => Some(ahead_s as i64),
            Self::WeeksBehind(weeks) => Some(-(weeks as i64) * WEEK_S),
        }
    }
}

/// What became of the receiver's engine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// It was never suspended.
    #[default]
    Untouched,
    /// It was suspended, and runs again.
    Restarted,
    /// It was suspended, and has given no sign of running again.
    Unconfirmed,
}
